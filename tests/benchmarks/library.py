"""Speed against peers, scaling and memory of the measures. Input checks are included."""

import math
import os
import platform
import subprocess
import sys
import time
import timeit
import warnings
from functools import partial

# Idle BLAS threads spin, which would count as CPU time.
os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy as np
from pyriemann.geometry.distance import distance_riemann
from scipy.integrate import IntegrationWarning, lebedev_rule, quad
from scipy.spatial.transform import Rotation
from scipy.special import elliprf, elliprg

import colormeasures as cm

with warnings.catch_warnings(action="ignore"):
    import colour

RNG = np.random.default_rng(0)
MEASURES = {
    f"{module.__name__.split('.')[1]}.{name}": getattr(module, name)
    for module in (cm.continuous, cm.transformed, cm.eigenvalue, cm.geometric)
    for name in module.__all__
}
NODES, WEIGHTS = lebedev_rule(131)
HALF = [1, np.e, np.pi**2] @ NODES > 0
SQUARES, WEIGHTS = (NODES[:, None] * NODES).reshape(9, -1)[:, HALF], WEIGHTS[HALF] / (2 * np.pi)
FLAT = 5, 20, 100, 1000, 100_000  # axis ratios
MEMORY = """
import numpy as np, colormeasures as cm
rng = np.random.default_rng(0)
g, ref = (cm.tensor_from_eccentricity(*rng.uniform(0, 0.95, (2, 10**6))) for _ in "gr")
cm.{}(g, ref)
print([line.split()[1] for line in open("/proc/self/status") if "VmHWM" in line][0])
"""


def seconds(*jobs, repeat=5):
    """The least CPU time of each job. They take turns, so that a busy spell hits all alike."""
    timed = partial(timeit.timeit, timer=time.process_time, number=1)
    return np.min([[timed(job) for job in jobs] for _ in range(repeat)], axis=0)


def ellipses(n):
    return cm.tensor_from_eccentricity(RNG.uniform(0, 0.95, n), RNG.uniform(0, np.pi, n))


def ellipsoids(n):
    a = RNG.normal(size=(n, 3, 3))
    return a @ a.mT + 0.3 * np.eye(3)


def by_quad(name, g, ref):
    """The definition in scalar arithmetic, with no more integrals than it needs."""
    (a, b), (_, c) = g.tolist()
    (p, q), (_, r) = ref.tolist()

    def mean(f):
        def integrand(angle):
            x, y = math.cos(angle), math.sin(angle)
            return f(a * x * x + 2 * b * x * y + c * y * y, p * x * x + 2 * q * x * y + r * y * y)

        return quad(integrand, 0, math.pi, epsabs=1e-12, epsrel=1e-12, limit=200)[0] / math.pi

    if name == "continuous.v_ab":
        product = mean(lambda s, t: math.sqrt(s / t)) * mean(lambda s, t: math.sqrt(t / s))
        return math.sqrt(2 * (math.sqrt(product) - 1))
    if name == "continuous.gamma_bar":
        variance = mean(lambda s, t: math.log(s / t) ** 2) - mean(lambda s, t: math.log(s / t)) ** 2
        return math.expm1(math.sqrt(variance) / 2)
    if name == "continuous.stress":
        norms = mean(lambda s, t: 1 / s) * mean(lambda s, t: 1 / t)
        return math.sqrt(1 - mean(lambda s, t: 1 / math.sqrt(s * t)) ** 2 / norms)
    shared = mean(lambda s, t: 1 / max(s, t))  # both areas are π
    return 1 - shared / (2 - shared)


def row(*cells):
    print("| " + " | ".join(cells) + " |", flush=True)


def against_peers():
    row("Work", "Against", "ns a pair", "Times faster")
    row(*["---"] * 4)
    n = 10**5
    for build, dimension in (ellipses, 2), (ellipsoids, 3):
        pair = build(n), build(n)
        ours, peer = seconds(partial(cm.eigenvalue.d_ev, *pair), partial(distance_riemann, *pair))
        speeds = f"{ours / n * 1e9:.0f}", f"{peer / ours:.1f}"
        row(f"eigenvalue.d_ev, {dimension}-D", "pyriemann", *speeds)
    g, ref = ellipses(n), ellipses(n)
    for name in "continuous.v_ab", "continuous.gamma_bar", "continuous.stress", "geometric.pant":

        def slow(name=name):
            return [by_quad(name, *pair) for pair in zip(g[:500], ref[:500])]

        np.testing.assert_allclose(MEASURES[name](g[:500], ref[:500]), slow(), atol=1e-4)
        ours, peer = seconds(partial(MEASURES[name], g, ref), slow) / [n, 500]
        row(name, "quad", f"{ours * 1e9:.0f}", f"{peer / ours:.0f}")
    v = RNG.uniform(0.5, 2, 10**6)
    for level in 0.3, 0.01:  # a near-perfect fit takes a second pass, over the residuals
        pair = v * RNG.lognormal(0, level, len(v)), v
        jobs = partial(cm.discrete.stress, *pair), partial(colour.index_stress, *pair)
        ours, peer = seconds(*jobs, repeat=25)
        row(
            f"discrete.stress near {level}",
            "colour",
            f"{ours * 1e3:.1f}",
            f"{peer / ours:.1f}",
        )


def scaling():
    row("Measure", "Time a pair, 1e6 over 1e5", "With one thin ellipse", "Peak MB at 1e6")
    row(*["---"] * 4)
    g, ref = ellipses(10**6), ellipses(10**6)
    small = g[: 10**5], ref[: 10**5]
    thin = small[0].copy(), small[1]
    thin[0][7] = cm.tensor_from_axes(1000, 1, 0.3)
    for name, measure in MEASURES.items():
        jobs = (partial(measure, *pair) for pair in (small, (g, ref), thin))
        base, large, mixed = seconds(*jobs, repeat=3)
        peak = int(subprocess.check_output([sys.executable, "-c", MEMORY.format(name)])) / 1024
        row(name, f"{large / base / 10:.2f}", f"{mixed / base:.2f}", f"{peak:.0f}")


def shaped(n, ratio, exactly=False):
    """Randomly turned, with semi-axes from 1 to `ratio`."""
    powers = RNG.uniform(size=(n, 3))
    if exactly:
        powers[:, :2] = 0, 1
    turn = Rotation.random(n, rng=RNG).as_matrix()
    return turn * ratio ** (2 * powers[:, None]) @ turn.mT


def by_lebedev(name, g, ref):
    """Order 131 on half the sphere, as a matrix product, 100 pairs at a time."""
    found = []
    for k in range(0, len(g), 100):
        e, v = (1 / np.sqrt(m[k : k + 100].reshape(-1, 9) @ SQUARES) for m in (g, ref))
        if name == "v_ab":
            found.append(np.sqrt(2 * np.sqrt(((e / v) @ WEIGHTS) * ((v / e) @ WEIGHTS)) - 2))
        elif name == "gamma_bar":
            log = np.log(e / v)
            found.append(np.expm1(np.sqrt((log * log) @ WEIGHTS - (log @ WEIGHTS) ** 2)))
        else:
            if name == "r_bar":
                e, v = e - (e @ WEIGHTS)[:, None], v - (v @ WEIGHTS)[:, None]
            ee, vv, ev = (e * e) @ WEIGHTS, (v * v) @ WEIGHTS, (e * v) @ WEIGHTS
            size = (e @ WEIGHTS) ** 2 if name == "cv" else ee
            found.append(
                1 - ev / np.sqrt(ee * vv) if name == "r_bar" else np.sqrt((ee - ev**2 / vv) / size)
            )
    return np.concatenate(found)


def by_carlson(name, g, ref):
    whiten = np.linalg.inv(np.linalg.cholesky(ref))
    x, y, z = np.linalg.eigvalsh(whiten @ g @ whiten.mT).T
    mean = elliprf(x, y, z)
    if name == "v_ab":
        return np.sqrt(2 * np.sqrt(mean * elliprg(x, y, z)) - 2)
    square = elliprf(x * y, y * z, z * x)
    return np.sqrt((square - mean**2) / (square if name == "stress" else mean**2))


def on_round_ellipsoids():
    row("Measure", "Axis ratios", "Against", "µs a pair", "Times faster")
    row(*["---"] * 5)
    work = [
        ("continuous", "stress", ratio, exactly)
        for ratio, exactly in ((2, False), (4, False), (4, True))
    ]
    work += [("continuous", name, 4, False) for name in ("cv", "v_ab", "gamma_bar", "r_bar")]
    work += [("transformed", name, 4, False) for name in ("v_ab", "stress", "cv")]
    for family, name, ratio, exactly in work:
        n, peer, against = (
            (4000, by_lebedev, "Lebedev")
            if family == "continuous"
            else (10**5, by_carlson, "Carlson")
        )
        pair, measure = (
            (shaped(n, ratio, exactly), shaped(n, ratio, exactly)),
            MEASURES[f"{family}.{name}"],
        )
        np.testing.assert_allclose(measure(*pair), peer(name, *pair), atol=1e-10)
        ours, theirs = seconds(partial(measure, *pair), partial(peer, name, *pair))
        ratios = f"{'exactly' if exactly else 'up to'} {ratio}"
        row(f"{family}.{name}", ratios, against, f"{ours / n * 1e6:.1f}", f"{theirs / ours:.1f}")
    print()
    row("Measure", "Axis ratios", "µs a pair")
    row(*["---"] * 3)
    pair = shaped(300, 4, True), shaped(300, 4, True)
    for name in "transformed.gamma_bar", "geometric.pant":
        row(name, "exactly 4", f"{seconds(partial(MEASURES[name], *pair))[0] / 300 * 1e6:.0f}")


def deformed(g, size):
    factor = np.linalg.cholesky(g) @ (np.eye(3) + size * RNG.uniform(-1, 1, g.shape))
    return factor @ factor.mT


def on_flat_ellipsoids():
    """Each time is over that of Lebedev's rule for STRESS on round pairs, which takes its turn."""
    n, names = 1000, ["stress", "cv", "v_ab", "gamma_bar", "r_bar"]
    row("Axis ratio", "Other tensor", "Lebedev, µs a pair", *names)
    row(*["---"] * 8)
    lebedev = partial(by_lebedev, "stress", shaped(n, 4), shaped(n, 4))
    work = [(x, "as flat, askew", shaped(n, x, True), shaped(n, x, True)) for x in FLAT]
    for ratio in 20, 1000:
        g = shaped(n, ratio, True)
        work.append((ratio, "nearly equal", g, deformed(g, 0.01)))
    work.append((1000, "nearly a ball", shaped(n, 1000, True), shaped(n, 1.1, True)))
    for ratio, other, *pair in work:
        jobs = [partial(MEASURES[f"continuous.{name}"], *pair) for name in names]
        unit, *ours = seconds(lebedev, *jobs)
        row(str(ratio), other, f"{unit / n * 1e6:.1f}", *(f"{x / unit:.1f}" for x in ours))
    g, ref = shaped(4000, 4), shaped(4000, 4)
    flat = np.concatenate([g[1:], shaped(1, 100, True)])
    base, mixed = seconds(*(partial(cm.continuous.stress, x, ref) for x in (g, flat)))
    print(f"\nOne flat ellipsoid among 4000 multiplies the time by {mixed / base:.2f}.")


if __name__ == "__main__":
    print(f"{platform.platform()}, Python {platform.python_version()}, NumPy {np.__version__}\n")
    warnings.simplefilter("ignore", IntegrationWarning)  # quad at the kinks of Pant's integrand
    against_peers()
    print()
    if sys.platform == "linux":  # peak memory is read from /proc
        scaling()
    print()
    on_round_ellipsoids()
    print()
    on_flat_ellipsoids()
