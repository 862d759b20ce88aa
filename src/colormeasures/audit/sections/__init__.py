"""The claims, by section of the paper. A function's argument `s` is a test point."""

from colormeasures.audit.claims import Claim
from colormeasures.audit.sections import (
    additions,
    appendix_a,
    appendix_b,
    continuous,
    correlation,
    data_sets,
    discussion,
    eigenvalues,
    expansions,
    figures_2_and_3,
    introduction,
    pant,
    table1,
    transformation,
)

SECTIONS: dict[str, list[Claim]] = {
    "1. Introduction": introduction.CLAIMS,
    "2.1–2.2. Continuous measures": continuous.CLAIMS,
    "2.2–2.3. Figures 2 and 3": figures_2_and_3.CLAIMS,
    "2.4. Small eccentricities": expansions.CLAIMS,
    "2.5. Correlation": correlation.CLAIMS,
    "3. Transformed measures": transformation.CLAIMS,
    "4. Eigenvalue measure": eigenvalues.CLAIMS,
    "5 and appendix C. Pant's measure": pant.CLAIMS,
    "6. Discussion and abstract": discussion.CLAIMS,
    "Table 1": table1.CLAIMS + data_sets.CLAIMS,
    "Appendix A. Elliptic integrals": appendix_a.CLAIMS,
    "Appendix B. The integrals I₀ and I₂": appendix_b.CLAIMS,
    "Additions to the paper": additions.CLAIMS,
}
