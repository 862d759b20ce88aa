"""Appendix A: Eqs. 92 to 104, against mpmath's own elliptic functions."""

from operator import attrgetter

from colormeasures.audit.checks import both, defined, equal
from colormeasures.audit.claims import Claim, eq
from colormeasures.audit.formulas import as_written, integral, known, named
from colormeasures.audit.points import arguments
from colormeasures.audit.symbols import *

MN = arguments("m=0.3 n=0.6", "m=0.85 n=-2", "m=0.5 n=0")
XYZP = arguments("x=0.5 y=2 z=3 p=0.7", "x=4 y=0.2 z=1 p=5", "x=0 y=0.3 z=1 p=2")
m, n, x, y, z, p = (known(name, attrgetter(name)) for name in "mnxyzp")

# fmt: off
with as_written():
    s_t, q = named("s(t)", sqrt((t + x) * (t + y) * (t + z))), named("q", y * z / p)
    CLAIMS = [
        eq(92, "K as an integral.", equal(K(m), integral(1 / sqrt(1 - m * sin(θ) ** 2), θ, 0, π / 2), at=MN)),
        eq(93, "E as an integral.", equal(E(m), integral(sqrt(1 - m * sin(θ) ** 2), θ, 0, π / 2), at=MN)),
        eq(94, "Π as an integral.", equal(Π(n, m), integral(1 / ((1 - n * sin(θ) ** 2) * sqrt(1 - m * sin(θ) ** 2)), θ, 0, π / 2), at=MN)),
        eq(95, "R_F as an integral.", equal(R_F(x, y, z), frac(1, 2) * integral(1 / s_t, t, 0, infinity), at=XYZP)),
        eq(96, "The square root in the symmetric integrals.", defined(s_t)),
        eq(
            97,
            "R_G as an integral.",
            equal(R_G(x, y, z), frac(1, 4) * integral(1 / s_t * (x / (t + x) + y / (t + y) + z / (t + z)) * t, t, 0, infinity), at=XYZP),
        ),
        eq(98, "R_J as an integral.", equal(R_J(x, y, z, p), frac(3, 2) * integral(1 / ((t + p) * s_t), t, 0, infinity), at=XYZP)),
        Claim("r_d", "After Eq. 98", "R_D is a case of R_J.", equal(R_D(x, y, z), R_J(x, y, z, z), at=XYZP)),
        eq(
            99,
            "Two R_J add up to R_F.",
            both(equal(p / 3 * R_J(0, y, z, p) + q / 3 * R_J(0, y, z, q), R_F(0, y, z), at=XYZP), defined(p * q, y * z)),
        ),
        eq(100, "K through R_F.", equal(K(1 - m), R_F(0, m, 1), at=MN)),
        eq(101, "E through R_G.", equal(E(1 - m), 2 * R_G(0, m, 1), at=MN)),
        eq(102, "Π − K through R_J.", equal(Π(n, 1 - m) - K(1 - m), frac(1, 3) * n * R_J(0, m, 1, 1 - n), at=MN)),
        eq(103, "K − E through R_D.", equal(K(1 - m) - E(1 - m), frac(1, 3) * (1 - m) * R_D(0, m, 1), at=MN)),
        eq(104, "E − mK through R_D.", equal(E(1 - m) - m * K(1 - m), frac(1, 3) * m * (1 - m) * R_D(0, 1, m), at=MN)),
    ]
