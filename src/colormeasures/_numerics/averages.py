"""What each measure needs to know of two sets of values e and v, at each colour point.

For measured pairs e is ΔE and v is ΔV. For tensors they are the radii of `g` and of `g_ref`.
"""

from typing import NamedTuple

import numpy as np

from colormeasures._numerics.checks import FloatArray


class Ratios(NamedTuple):
    """For V_AB (Eqs. 3 to 5)."""

    v_ab: FloatArray  # at the optimal F
    log_scale: FloatArray  # ln of that F

    @staticmethod
    def of_means(ratio: FloatArray, inverse: FloatArray, log_unit: FloatArray) -> "Ratios":
        """From ⟨e / v⟩ and ⟨v / e⟩, with e / v in units of e^`log_unit`. Cancels near a match."""
        v_ab = np.sqrt(2 * abs(np.sqrt(ratio * inverse) - 1))  # Eq. 25
        return Ratios(v_ab, log_scale=np.log(ratio / inverse) / 2 + log_unit)


class Logs(NamedTuple):
    """For γ and d_ev (Eqs. 6 to 8, 74 to 76)."""

    spread: FloatArray  # the standard deviation of ln(e / v)
    log_scale: FloatArray  # ln of the optimal F


class Products(NamedTuple):
    """For STRESS and CV (Eqs. 9 to 11, 14 to 16)."""

    sine: FloatArray  # of the angle between e and v, which is STRESS at the optimal F
    cosine: FloatArray
    flatness: FloatArray  # ⟨e⟩ / rms e
    log_ratio: FloatArray  # ln(rms e / rms v)
    log_v: FloatArray  # ln rms v


class Moments(NamedTuple):
    """For r̄ (Eq. 12)."""

    r_bar: FloatArray
    mean_e: FloatArray
    spread_e: FloatArray  # the standard deviation
    mean_v: FloatArray
    spread_v: FloatArray
