"""The continuous measures of flat, askew ellipsoids in mpmath, for which the sphere is too slow.

These are the plain integrals over t of docs/numerics.md, with Carlson's integrals in the
eigenframe of g + t g_ref. The library has other integrands, another frame and other nodes.
"""

from mpmath import mp

from colormeasures.reference.measures import Pairs


def _along_the_pencil(g, g_ref, t):
    """⟨1 / m⟩, ⟨a / m⟩ and ⟨b / m⟩ for m = a + t b."""
    m, axes = mp.eigsy(g + t * g_ref)
    inverse, root = [1 / x for x in m], mp.sqrt(mp.fprod(m))
    shares = [  # ⟨x_i² / m⟩
        mp.elliprd(inverse[i - 1], inverse[i - 2], inverse[i]) / (3 * m[i] * root) for i in (0, 1)
    ]
    shares.append((1 - m[0] * shares[0] - m[1] * shares[1]) / m[2])  # as ⟨m / m⟩ = 1
    a, b = axes.T * g * axes, axes.T * g_ref * axes
    of_a, of_b = (mp.fsum(form[i, i] * shares[i] for i in range(3)) for form in (a, b))
    return mp.fsum(shares), of_a, of_b


class PencilPairs(Pairs):
    """The reference's measures, on averages from the pencil with about `digits` digits."""

    def __init__(self, g, g_ref, digits):
        x, y = (list(mp.eigsy(tensor, eigvals_only=True)) for tensor in (g, g_ref))
        # The poles are at t = −a / b, and for the logarithms at t = −1.
        low, high = min(mp.ln(x[0] / y[2]), 0), max(mp.ln(x[2] / y[0]), 0)
        half, tail = (high - low) / 2, 2 * (digits + 1) * mp.ln(10)
        step = 2 * mp.pi**2 / ((digits + 2) * mp.ln(10))
        stretch = mp.exp(-half / 2)
        count = int((half + 2 * mp.ln(2 * tail)) / step) + 1
        product = ratio = inverse = log = square = 0
        for k in range(-count, count + 1):
            t = mp.exp(low + half + k * step + stretch * mp.sinh(k * step / 2))
            dt = t * step * (1 + stretch * mp.cosh(k * step / 2) / 2)
            whole, of_a, of_b = _along_the_pencil(g, g_ref, t)
            product += whole * dt / (mp.pi * mp.sqrt(t))
            ratio += of_b * dt / (mp.pi * mp.sqrt(t))
            inverse += of_a * dt / (mp.pi * mp.sqrt(t))
            log += (of_a - of_b) * dt / (1 + t)
            square += 2 * (of_a - of_b) * mp.ln(t) * dt / (1 + t)
        ee, vv = (mp.elliprf(p * q, q * r, r * p) for p, q, r in (x, y))
        self.moments = ee, vv, product, mp.elliprf(*x), mp.elliprf(*y)
        self.ratios = ratio, inverse
        self.logs = -log / 2, square / 4
