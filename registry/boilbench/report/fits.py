"""A fit laid out for reading."""

from collections.abc import Iterator, Sequence

from boilbench.report.blocks import Block, Grid, Heading
from boilbench.report.score_text import percent
from boilbench.scoring.results import Record


def fit_blocks(records: Sequence[Record]) -> Iterator[Block]:
    for fit in records:
        group = f", {fit['group']}" if fit["group"] else ""
        verdict = "" if fit["converged"] else " (NOT CONVERGED)"
        yield Heading(
            f"{fit['correlation']} fitted on {', '.join(fit['datasets'])}{group}{verdict}"
        )
        constants = [
            [name, f"{fit['initial'][name]:.6g}", f"{value:.6g}"]
            for name, value in fit["constants"].items()
        ]
        yield Grid(["Constant", "Before", "Fitted"], constants, "lrr", fit["datasets"])
        stages = {"initial_": "before", "": "in sample"}
        if fit["held_out"]:
            stages["held_out_"] = f"held out (one {fit['held_out']} at a time)"
        errors = [
            [
                label,
                f"{fit[prefix + 'n_scored']}/{fit['n']}",
                percent(fit[prefix + "aad"]),
                percent(fit[prefix + "rms"]),
            ]
            for prefix, label in stages.items()
        ]
        yield Grid(["Error, %", "Scored", "AAD", "RMS"], errors, "lrrr")
