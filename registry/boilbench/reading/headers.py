"""What a column's header says: `q [kW/m2]`, `Heat flux, q (kW/m²)`, `q / kW m-2`, `q_kW_m2`."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass

from boilbench.quantities.units import conversion
from boilbench.quantities.vocabulary import Quantity, find_quantity, quantities
from boilbench.support.errors import BoilbenchError, UnknownUnit, UsageError, suggestion

SKIP = "-"
_LONGEST_HEADER = 100
_MOST_WORDS = 5
_CLOSING = {"[": "]", "(": ")"}
_SEPARATOR = re.compile(r" in |[ ,/:_]+")


@dataclass(frozen=True)
class Header:
    quantity: Quantity
    unit: str | None


def parse_header(text: str) -> Header | None:
    """None if it names no known quantity. The unit in brackets is not checked here."""
    text = " ".join(text.lstrip("#").split())
    if len(text) > _LONGEST_HEADER:
        return None
    if quantity := _named(text):
        return Header(quantity, None)
    for opening in re.finditer(r"[\[(]", text):
        quantity = _named(text[: opening.start()].removesuffix(" in "))
        rest = text[opening.start() :]
        if quantity and (unit := unbracketed(rest)) != rest:
            return Header(quantity, unit)
    for gap in reversed(list(_SEPARATOR.finditer(text))):
        quantity, unit = _named(text[: gap.start()]), text[gap.end() :]
        if "_" in gap[0]:
            unit = unit.replace("_per_", "/").replace("_", "/")
        # `D_in` is an inner diameter more often than one in inches.
        if quantity and unit != "in" and is_unit(unit, quantity):
            return Header(quantity, unit)
    return None


def _named(text: str) -> Quantity | None:
    """By symbol, by long name, or by both at once."""
    text = text.strip(" ,/:")
    if quantity := find_quantity(text):
        return quantity
    for gap in re.finditer(r"[ ,(]+", text):
        quantity = find_quantity(text[: gap.start()])
        if quantity and quantity is find_quantity(text[gap.end() :].removesuffix(")")):
            return quantity
    return None


def unbracketed(text: str) -> str:
    """Without one pair of brackets around the whole."""
    inside = text[1:-1]
    encloses = text[:1] in _CLOSING and text.endswith(_CLOSING[text[0]])
    return inside.strip() if encloses and inside.find(text[0]) <= inside.find(text[-1]) else text


def is_unit(text: str, quantity: Quantity) -> bool:
    """A gauge pressure is one too, so that it is refused and not passed over."""
    if quantity.is_text or not text:
        return False
    try:
        conversion(text, quantity)
    except BoilbenchError as error:
        return not isinstance(error, UnknownUnit)
    return True


def join_words(words: Sequence[str]) -> list[str]:
    """Between aligned columns a space separates headers, but also the words of one header."""
    words, cells = [word for word in words if word != "#"], []
    while words:
        counts = range(min(len(words), _MOST_WORDS), 1, -1)
        count = next((n for n in counts if _is_one_header(words[:n])), 1)
        if words[0][0] not in _CLOSING and words[count:] and words[count][0] in _CLOSING:
            count += 1
        cells.append(" ".join(words[:count]))
        words = words[count:]
    return cells


def _is_one_header(words: Sequence[str]) -> bool:
    header = parse_header(" ".join(words))
    if header is None or header.unit is None:
        return header is not None
    return is_unit(header.unit, header.quantity)


def named_column(text: str, flag: str) -> Header | None:
    """A header that the user typed, so any doubt is an error. None for a column to skip."""
    if text.strip() == SKIP:
        return None
    header = parse_header(text)
    if header is None:
        hint = suggestion(re.split(r"[\[(]", text)[0].strip(), quantities())
        raise UsageError(f'{flag} "{text}" names no known quantity; write NAME [UNIT].{hint}')
    if not header.quantity.is_text:
        try:
            conversion(header.unit, header.quantity)
        except BoilbenchError as error:
            raise UsageError(f'{flag} "{text}": {error}; write NAME [UNIT].') from None
    return header


def named_columns(texts: Sequence[str]) -> dict[int, Header]:
    """By position."""
    headers = [named_column(text, "--column") for text in texts]
    names = [header.quantity.name for header in headers if header]
    if len(set(names)) < len(names) or not names:
        raise UsageError("--column must name each quantity once, and at least one.")
    return {position: header for position, header in enumerate(headers) if header}
