"""Each built-in model's ΔE for one pair, from colour-science or from its formula in mpmath."""

import numpy as np
from mpmath import mp

from colormeasures.evaluation.models import colour_science

PAIR, WHITE = np.array([[30, 20, 10], [31, 20.5, 10.9]]), np.array([98.07, 100, 118.23])


@mp.workdps(30)
def fmc1(first, second):
    """Chickering (1967), as the quadratic form in ΔP, ΔQ and ΔS at the midpoint."""

    def cones(x, y, z):
        return 0.724 * x + 0.382 * y - 0.098 * z, -0.48 * x + 1.37 * y + 0.1276 * z, 0.686 * z

    middle = [(mp.mpf(a) + b) / 2 for a, b in zip(first, second)]
    (p, q, s), (dp, dq, ds) = cones(*middle), cones(*(mp.mpf(b) - a for a, b in zip(first, second)))
    d2 = p**2 + q**2
    a2 = 17.3e-6 * d2 / (1 + 2.73 * p**2 * q**2 / (p**4 + q**4))
    b2 = 3.098e-4 * (s**2 + 0.2015 * middle[1] ** 2)
    along = 0.279**2 / (a2 * d2) + s**2 / (b2 * d2**2)
    return mp.sqrt(
        (along * p**2 + q**2 / (a2 * d2)) * dp**2
        + 2 * p * q * (along - 1 / (a2 * d2)) * dp * dq
        + (along * q**2 + p**2 / (a2 * d2)) * dq**2
        - 2 * s / (b2 * d2) * (p * dp + q * dq) * ds
        + ds**2 / b2
    )


def differences():
    """By the model's name, with any parameters."""
    colour = colour_science()
    xy, xyz = colour.XYZ_to_xy(WHITE), PAIR / 100
    lab, d65 = colour.XYZ_to_Lab(xyz, xy), colour.xy_to_XYZ([0.3127, 0.329])
    adapted = colour.chromatic_adaptation(xyz, WHITE / 100, d65, transform="Bradford")

    def apart(pair):
        return np.linalg.norm(np.subtract(*pair))

    def ucs(name, **seen):
        convert = getattr(colour, f"XYZ_to_{name}UCS")
        return colour.delta_E(*convert(xyz, XYZ_w=WHITE / 100, **seen), method=f"{name}-UCS")

    return {
        "xy": apart(colour.XYZ_to_xy(xyz)),
        "cielab": apart(lab),
        "cieluv": apart(colour.XYZ_to_Luv(xyz, xy)),
        "cie94": colour.delta_E(*lab, method="CIE 1994"),
        "cmc": colour.delta_E(*lab, method="CMC"),
        "cmc:l=1,c=1": colour.delta_E(*lab, method="CMC", l=1, c=1),
        "ciede2000": colour.delta_E(*lab),
        "CIEDE2000:kL=2": colour.delta_E(*lab, textiles=True),
        "ciede2000:kl=2,kc=2,kh=2,power=0.7": (colour.delta_E(*lab) / 2) ** 0.7,
        "din99": colour.delta_E(*lab, method="DIN99"),
        "cam16-ucs": ucs("CAM16"),
        "cam16-ucs:la=100,yb=18": ucs("CAM16", L_A=100, Y_b=18),
        "cam02-ucs": ucs("CAM02"),
        "cam02-ucs:la=100,yb=18": ucs("CAM02", L_A=100, Y_b=18),
        "oklab": apart(colour.XYZ_to_Oklab(adapted)),
        "fmc1": float(fmc1(*PAIR.tolist())),
    }
