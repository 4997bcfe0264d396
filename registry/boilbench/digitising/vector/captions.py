"""The caption that belongs to a plot."""

import re
from collections.abc import Sequence

from boilbench.digitising.geometry import Box
from boilbench.digitising.plot import Caption
from boilbench.digitising.vector.text import Text

_START = re.compile(
    r"(?i:fig(?:ure|ura|uur)?|abb(?:ildung)?|рис(?:унок)?|график|图|図)\s*\.?\s*"
    r"(?P<number>[A-Z]?\.?\d+(?:[.-]\d+)*)(?P<rest>.*)"
)
_IN_A_SENTENCE = re.compile(r"[a-z]?\s*(\([a-z]\))?([,)]|\s+[a-z]{2})")
_LONGEST = 200  # characters


def caption_of(frame: Box, phrases: Sequence[Text]) -> Caption | None:
    """The nearest one below, or failing that one beside or just above."""
    level = [phrase for phrase in phrases if phrase.angle == 0]
    starts = [
        (distance, index, match["number"])
        for index, phrase in enumerate(level)
        if (match := _START.match(phrase.text))
        and not _IN_A_SENTENCE.match(match["rest"])
        and (distance := _distance(frame, phrase.box)) < 700
    ]
    if not starts:
        return None
    _, index, number = min(starts)
    lines = [level[index]]
    for phrase in level[index + 1 : index + 6]:
        drop = phrase.middle - lines[-1].middle
        if not -0.3 < drop / lines[0].size < 1.5 or abs(phrase.size - lines[0].size) > 1:
            break
        lines.append(phrase)
    text = " ".join(line.text for line in lines)
    return Caption(f"Fig. {number}", text if len(text) <= _LONGEST else text[:_LONGEST] + "…")


def _distance(frame: Box, caption: Box) -> float:
    aside = max(0, caption.x0 - frame.x1, frame.x0 - caption.x1)
    if caption.y0 > frame.y1:
        return caption.y0 - frame.y1 + 3 * aside
    return 450 + aside + 4 * max(0, frame.y0 - caption.y1)
