"""The preview that numbers a plot's ticks, and the overlay that shows what was taken from it."""

from __future__ import annotations

import functools
import importlib.util
import io
import math
from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path

from PIL import Image, ImageDraw, ImageFont, PngImagePlugin

from boilbench.digitising.extraction import Extraction
from boilbench.digitising.geometry import Box, Position
from boilbench.digitising.imaged import View
from boilbench.digitising.plot import Plot
from boilbench.digitising.source import Source

Colour = tuple[int, int, int]

_PLOT_SIZE = 1100  # pixels along a frame's longer side
_LINE = 26  # pixels, of the key below a picture
_MOST_SERIES_NAMED = 40
_RULER = 44  # pixels
_X_COLOUR, _Y_COLOUR, _DOUBT, _GREY = (200, 0, 0), (0, 70, 200), (255, 120, 0), (110, 110, 110)
_SERIES_COLOURS = (
    (230, 0, 120),
    (0, 130, 255),
    (0, 160, 60),
    (130, 40, 220),
    (170, 110, 0),
    (0, 160, 170),
    (220, 0, 0),
    (0, 0, 140),
    (120, 140, 0),
    (0, 0, 0),
)


def series_colour(index: int) -> Colour:
    return _SERIES_COLOURS[index % len(_SERIES_COLOURS)]


def view_of(source: Source, plot: Plot, also: Sequence[Position] = ()) -> View:
    """The plot with its labels, and with any further positions."""
    side = max(plot.frame.width, plot.frame.height)
    box = plot.frame.grown(0.14 * side + (20 if plot.page else 30))
    for x, y in also:
        box = box.union(Box(x, y, x, y).grown(0.05 * side))
    scale = max(_PLOT_SIZE / side, 1 / plot.pixel if plot.pixel else 0)
    return source.view(plot.page or 1, box, min(scale, 2400 / max(box.width, box.height)))


def as_png(image: Image.Image, notes: Mapping[str, str] | None = None) -> bytes:
    info, content = PngImagePlugin.PngInfo(), io.BytesIO()
    for key, text in (notes or {}).items():
        info.add_text(key, text)
    image.save(content, "PNG", pnginfo=info, compress_level=3)
    return content.getvalue()


def preview(plot: Plot, view: View) -> Image.Image:
    image = view.image.copy()
    draw = ImageDraw.Draw(image)
    frame = view.box_to_pixels(plot.frame)
    draw.rectangle((frame.x0, frame.y0, frame.x1, frame.y1), outline=(0, 170, 80), width=2)
    for axis, colour in ((plot.x, _X_COLOUR), (plot.y, _Y_COLOUR)):
        ticks = [view.to_pixels(*tick) for tick in axis.ticks]
        for number, tick in enumerate(ticks, 1):
            _tag(draw, tick, str(number), colour, _inwards(tick, ticks, frame))
    lines = [(plot.name + (f": {plot.caption.text}" if plot.caption else ""), (0, 0, 0))]
    for name, axis, colour in (("x", plot.x, _X_COLOUR), ("y", plot.y, _Y_COLOUR)):
        known = "read from its labels" if len(axis.scales) == 1 else f"give --{name}-at TICK=VALUE"
        lines.append((f"{name} axis, {len(axis.ticks)} ticks: {known}", colour))
    lines.append(("The rulers show positions, for --like X,Y and --region.", _GREY))
    return _with_key(_with_rulers(image, view), lines)


def overlay(extraction: Extraction, view: View) -> Image.Image:
    image = Image.blend(view.image, Image.new("RGB", view.image.size, "white"), 0.4)
    draw = ImageDraw.Draw(image)
    frame = view.box_to_pixels(extraction.plot.frame)
    calibration = extraction.calibration
    for index, (scale, colour) in enumerate(
        ((calibration.x, _X_COLOUR), (calibration.y, _Y_COLOUR))
    ):
        # The values that the calibration gives the ticks, to compare with the printed ones.
        ticks = (extraction.plot.x, extraction.plot.y)[index].ticks
        values = {tick: calibration.values(tick)[index] for tick in ticks[:: 1 + len(ticks) // 13]}
        if not (extraction.plot.kind == "image" and values):
            values = {
                m.position: m.value for m in scale.marks[:: 1 + len(scale.marks) // 13]
            } | values
        step = scale.resolution(2 * extraction.found.precision)
        pixels = [view.to_pixels(*position) for position in values]
        for pixel, value in zip(pixels, values.values(), strict=True):
            text = _briefly(value, step * value if scale.log else step)
            _tag(draw, pixel, text, colour, _inwards(pixel, pixels, frame), size=14)
    for x, y in (view.to_pixels(*key) for key in extraction.found.keys):
        draw.line((x - 14, y + 14, x + 14, y - 14), _GREY, 2)
    lines = []
    for index, (name, points) in enumerate(extraction.series.items()):
        lines.append((f"+ {name}: {len(points)}", series_colour(index)))
        for point in points:
            x, y = view.to_pixels(point.marker.x, point.marker.y)
            for colour, arm, width in (((255, 255, 255), 7, 5), (series_colour(index), 6, 3)):
                draw.line((x - arm, y, x + arm, y), colour, width)
                draw.line((x, y - arm, x, y + arm), colour, width)
            if point.marker.doubt:
                draw.circle((x, y), 17, outline=_DOUBT, width=2)
    del lines[_MOST_SERIES_NAMED:]
    doubts = Counter(point.marker.doubt for point in extraction.points if point.marker.doubt)
    lines += [(f"○ {doubt}: {count}", _DOUBT) for doubt, count in doubts.items()]
    if any(view.box.holds(*key) for key in extraction.found.keys):
        lines.append(("/ left out, as a key of the legend", _GREY))
    return _with_key(_with_rulers(image, view), lines)


def _briefly(value: float, step: float) -> str:
    """The shortest number within a step of the value."""
    options = ("0", *(f"{float(f'{value:.{digits}g}'):.10g}" for digits in range(1, 10)))
    return next((text for text in options if abs(float(text) - value) <= step), f"{value:g}")


def _inwards(tick: Position, ticks: Sequence[Position], frame: Box) -> Position:
    """Across the axis and into the plot, where a tag does not hide the printed label."""
    other = min((t for t in ticks if t != tick), key=lambda t: math.dist(t, tick), default=tick)
    if abs(other[0] - tick[0]) >= abs(other[1] - tick[1]):
        return 0, math.copysign(1, frame.centre[1] - tick[1])
    return math.copysign(1, frame.centre[0] - tick[0]), 0


def _tag(
    draw: ImageDraw.ImageDraw,
    at: Position,
    text: str,
    colour: Colour,
    way: Position,
    size: int = 18,
) -> None:
    end = at[0] + 24 * way[0], at[1] + 24 * way[1]
    draw.line((*at, *end), colour, 2)
    anchor = "mlr"[int(way[0])] + "mtb"[int(way[1])]
    x0, y0, x1, y1 = draw.textbbox(end, text, _font(size), anchor)
    draw.rounded_rectangle((x0 - 3, y0 - 3, x1 + 3, y1 + 3), 4, colour)
    draw.text(end, text, "white", _font(size), anchor)


def _with_rulers(image: Image.Image, view: View) -> Image.Image:
    """Along the right and the bottom, so that the picture keeps its origin."""
    ruled = Image.new("RGB", (image.width + _RULER + 10, image.height + _RULER), "white")
    ruled.paste(image)
    draw, box = ImageDraw.Draw(ruled), view.box
    step = next(s * 10**p for p in range(7) for s in (1, 2, 5) if s * 10**p * view.scale > 60)
    for value in range(step * math.ceil(box.x0 / step), math.ceil(box.x1), step):
        x = view.to_pixels(value, 0)[0]
        draw.line((x, image.height, x, image.height + 10), _GREY)
        draw.text((x, image.height + 12), str(value), _GREY, _font(14), "mt")
    for value in range(step * math.ceil(box.y0 / step), math.ceil(box.y1), step):
        y = view.to_pixels(0, value)[1]
        draw.line((image.width, y, image.width + 10, y), _GREY)
        draw.text((image.width + 12, y), str(value), _GREY, _font(14), "lm")
    draw.line((0, image.height, *image.size, image.width, 0), _GREY)
    return ruled


def _with_key(image: Image.Image, lines: Sequence[tuple[str, Colour]]) -> Image.Image:
    keyed = Image.new("RGB", (image.width, image.height + _LINE * len(lines) + 10), "white")
    keyed.paste(image)
    draw = ImageDraw.Draw(keyed)
    for index, (text, colour) in enumerate(lines):
        draw.text((12, image.height + _LINE * index), text, colour, _font(18))
    return keyed


@functools.cache
def _font(size: int) -> ImageFont.FreeTypeFont | ImageFont.ImageFont:
    """Matplotlib's, since Pillow's own has no Greek; found without the time of importing it."""
    spec = importlib.util.find_spec("matplotlib")
    path = Path((spec and spec.origin) or "").parent / "mpl-data/fonts/ttf/DejaVuSans.ttf"
    return ImageFont.truetype(path, size) if path.is_file() else ImageFont.load_default(size)
