"""A report as headings, paragraphs and tables of plain text, and the markups it is written in."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from boilbench.support.escaping import for_latex, for_markdown, for_terminal


@dataclass(frozen=True)
class Heading:
    text: str
    level: int = 2


@dataclass(frozen=True)
class Grid:
    headers: Sequence[str]
    rows: Sequence[Sequence[str]]
    align: str = ""  # `l` or `r` for each column; left if not given
    cites: Sequence[str] = ()  # BibTeX keys of the data behind it

    @property
    def alignment(self) -> str:
        return self.align.ljust(len(self.headers), "l")


@dataclass(frozen=True)
class Verbatim:
    text: str


Block: TypeAlias = Heading | Grid | Verbatim | str


def as_markdown(blocks: Iterable[Block]) -> str:
    return "\n\n".join(map(_markdown, blocks)) + "\n"


def _markdown(block: Block) -> str:
    if isinstance(block, Heading):
        return f"{'#' * block.level} {for_markdown(block.text)}"
    if isinstance(block, Verbatim):
        return "\n".join(f"    {line}" for line in for_terminal(block.text).splitlines())
    if isinstance(block, str):
        return for_markdown(block)
    lines = [[for_markdown(cell) for cell in row] for row in (block.headers, *block.rows)]
    lines.insert(1, ["--:" if side == "r" else "---" for side in block.alignment])
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def as_latex(blocks: Iterable[Block]) -> str:
    """Tables with booktabs rules, each under the last heading as its caption."""
    parts, caption = ["% Needs \\usepackage{booktabs}."], ""
    for block in blocks:
        if isinstance(block, Heading):
            caption = for_latex(block.text)
        elif isinstance(block, Grid):
            parts.append(_latex_table(block, caption))
        else:
            text = block if isinstance(block, str) else block.text
            parts.append(f"\\par\\noindent{{\\footnotesize {for_latex(text)}}}")
    return "\n\n".join(parts) + "\n"


def _latex_table(grid: Grid, caption: str) -> str:
    def line(cells: Sequence[str]) -> str:
        # The braces keep a leading [ or * from being read as an option of the row break.
        return "{}" + " & ".join(map(for_latex, cells)) + r" \\"

    cite = f"~\\cite{{{','.join(grid.cites)}}}" if grid.cites else ""
    return "\n".join(
        [
            r"\begin{table}[htbp]",
            r"\centering\footnotesize",
            f"\\caption{{{caption}{cite}}}",
            f"\\begin{{tabular}}{{{grid.alignment}}}",
            r"\toprule",
            line(grid.headers),
            r"\midrule",
            *map(line, grid.rows),
            r"\bottomrule",
            r"\end{tabular}",
            r"\end{table}",
        ]
    )
