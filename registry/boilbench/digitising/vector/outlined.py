"""Text that was turned into outlines. It cannot be read, but it must not pass for markers."""

from collections.abc import Sequence

from boilbench.digitising.geometry import Box
from boilbench.digitising.vector.drawing import LARGEST_MARKER, Trace, around
from boilbench.digitising.vector.shapes import CONCAVE, is_usual, shape_of
from boilbench.digitising.vector.text import Text


def outlined_text(traces: Sequence[Trace]) -> list[Text]:
    """Runs of filled outlines, painted one after another and side by side, unlike markers."""
    runs: list[list[Trace]] = []
    reach, height = Box(0, 0, 0, 0), 0.0
    for trace in traces:
        if not (trace.fill and 0 < trace.size <= LARGEST_MARKER and len(trace.points) > 3):
            continue
        if trace.stroke not in (None, trace.fill):
            continue
        last = runs[-1][-1] if runs else None
        follows = last and last.fill == trace.fill and trace.order - last.order <= 3
        if follows and _side_by_side(reach, trace.box, max(height, trace.size)):
            runs[-1].append(trace)
            reach, height = reach.union(trace.box), max(height, trace.size)
        else:
            runs.append([trace])
            reach, height = trace.box, trace.size
    return [_text(run) for run in runs if _is_lettering(run)]


def _side_by_side(run: Box, letter: Box, height: float) -> bool:
    across = max(run.x0 - letter.x1, letter.x0 - run.x1)
    down = max(run.y0 - letter.y1, letter.y0 - run.y1)
    return max(across, down) < 0.9 * height and min(across, down) < 0.3 * height


def _is_lettering(run: Sequence[Trace]) -> bool:
    shapes = [shape_of(trace) for trace in run]
    if len(run) <= 3 and around(trace.box for trace in run).area < 1.1 * max(
        trace.box.area for trace in run
    ):  # a single letter, with its holes
        outer = max(run, key=lambda trace: trace.box.area)
        return len(outer.points) > 8 and not is_usual(shape_of(outer))
    kinds = {(round(trace.box.width), round(trace.box.height)) for trace in run}
    return len(kinds) > 1 and (CONCAVE in shapes or not any(map(is_usual, shapes)))


def _text(run: Sequence[Trace]) -> Text:
    box, size = around(trace.box for trace in run), 1.4 * max(trace.size for trace in run)
    angle = 90 if box.height > 1.3 * size else 0
    return Text("", box, size, angle, run[0].order, run[-1].order)
