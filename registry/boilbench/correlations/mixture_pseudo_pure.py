"""Mixture boiling with no correction: the mixture as one more pure fluid."""

from boilbench.arrays import Array
from boilbench.registry import correlation


@correlation(
    "pseudo-pure",
    task="mixture-boiling",
    reference="The first of the two approaches in Nemade and Khandekar (2013)",
    equation=r"h = h_{base}(q, p, \text{properties of the mixture})",
    checked="its description in the introduction of Nemade and Khandekar (2013)",
    notes=[
        "`base` names the pure-fluid correlation. One with constants for each fluid is skipped.",
        "The properties are those at the bubble point, and the critical point is the mole average. "
        "Two fluids of different classes count as an organic liquid.",
        "It knows nothing of mass transfer, so expect it to lie too high where the boiling range "
        "is wide.",
    ],
)
def pseudo_pure(h_pseudo: Array) -> Array:
    """A pure-fluid correlation on the mixture's properties."""
    return h_pseudo
