"""How often the 95% intervals hold the true value, and how far a fit's axes are biased."""

import sys
from pathlib import Path

import numpy as np

from colormeasures import fit_tensor
from colormeasures.evaluation.scores.ranking import RANKED

sys.path.insert(0, str(Path(__file__).parents[1]))
from simulation import centres_of, coverage, noisy_ellipses, noisy_pairs

TRIALS = 2000
SETS = (
    "rit-dupont",
    "leeds",
    "witt",
    "bfd-p",
    "combvd",
    "macadam1942-raw",
    "macadam1942",
    "luo-rigg",
)


def simulated(rng):
    print("| Simulated experiment | Held |\n| --- | --- |")
    kinds = ("pairs", noisy_pairs, (20, 100)), ("ellipses", noisy_ellipses, (5, 25))
    for name, make, counts in kinds:
        population = make(rng)
        for count in counts:
            print(f"| {count} {name} | {coverage(population, count, TRIALS, rng).item():.1%} |")


def built_in(rng):
    print("\n| Set | Centres | CIEDE2000 | Worst model | CIELAB less it | Worst difference |")
    print("| --- " * 6 + "|")
    lab, de2000 = RANKED.index("cielab"), RANKED.index("ciede2000")
    for name in SETS:
        population = centres_of(name, *RANKED)
        count = len(population.units)
        held = coverage(population, count, TRIALS, rng)
        scores, differences = held.diagonal(), held[np.triu_indices_from(held, 1)]
        shown = scores[de2000], scores.min(), held[lab, de2000], differences.min()
        print(f"| `{name}` | {count} | {' | '.join(f'{x:.1%}' for x in shown)} |")


def fits(rng):
    axes = np.array([3.0, 2, 1])
    print("\n| Noise in ln ΔV | Loss | Median error of each axis |\n| --- | --- | --- |")
    for noise in 0.2, 0.3:
        directions = rng.normal(size=(TRIALS, 80, 3))
        directions /= np.linalg.norm(directions, axis=-1, keepdims=True)
        delta_v = rng.lognormal(0, noise, (TRIALS, 80))
        for loss in "linear", "stress":
            found = []
            for x, v in zip(directions * axes, delta_v):
                try:
                    found.append(np.linalg.eigvalsh(fit_tensor(x, v, loss=loss)) ** -0.5)
                except ValueError:
                    found.append(np.full(3, np.nan))
            errors = ", ".join(f"{x:+.1%}" for x in np.nanmedian(found, axis=0) / axes - 1)
            print(f"| {noise} | {loss} | {errors} |")


if __name__ == "__main__":
    simulated(np.random.default_rng(0))
    built_in(np.random.default_rng(0))
    fits(np.random.default_rng(0))
