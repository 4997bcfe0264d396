"""What calamine leaves out of an xlsx file: errors, unsaved formulas and percent signs."""

from __future__ import annotations

import posixpath
import re
import zipfile
from dataclasses import dataclass, field
from xml.etree import ElementTree

from boilbench.reading.sheet import UNSAVED_FORMULA

_BUILT_IN_PERCENT = ("9", "10")
_LITERAL = re.compile(r'"[^"]*"|\\.|[_*].')  # in a number format, these scale nothing
_ADDRESS = re.compile(r"([A-Z]{1,6})(\d{1,12})")


@dataclass
class Survey:
    """Places are a row and a column, from 0."""

    filled: int = 0
    last_row: int = -1
    last_column: int = -1
    broken: dict[tuple[int, int], str] = field(default_factory=dict)
    percent: set[tuple[int, int]] = field(default_factory=set)


def survey(archive: zipfile.ZipFile, title: str) -> Survey:
    found, percent_styles = Survey(), _percent_styles(archive)
    row = -1
    with archive.open(_part_of(archive, title)) as part:
        for _, element in ElementTree.iterparse(part):
            if element.tag.rpartition("}")[2] != "row":
                continue
            row, column = int(element.get("r", row + 2)) - 1, -1
            for cell in element:
                address = _ADDRESS.fullmatch(cell.get("r", ""))
                place = _place(*address.groups()) if address else (row, column + 1)
                column = place[1]
                if len(cell):
                    _note(found, place, cell, cell.get("s", "0") in percent_styles)
            element.clear()
    return found


def _place(letters: str, row: str) -> tuple[int, int]:
    column = sum((ord(letter) - 64) * 26**at for at, letter in enumerate(reversed(letters)))
    return int(row) - 1, column - 1


def _note(found: Survey, place: tuple[int, int], cell: ElementTree.Element, percent: bool) -> None:
    parts = {child.tag.rpartition("}")[2]: child.text or "" for child in cell}
    found.filled += 1
    found.last_row, found.last_column = (
        max(found.last_row, place[0]),
        max(found.last_column, place[1]),
    )
    if cell.get("t") == "e":
        found.broken[place] = parts.get("v") or "#VALUE!"
    # A formula that gives "" has stored that, as an empty string.
    elif "f" in parts and not parts.get("v") and not (cell.get("t") == "str" and "v" in parts):
        found.broken[place] = UNSAVED_FORMULA
    elif percent:
        found.percent.add(place)


def _part_of(archive: zipfile.ZipFile, title: str) -> str:
    sheets = ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
    sheet = next(sheet for sheet in sheets if sheet.get("name") == title)
    id = next(value for key, value in sheet.items() if key.endswith("}id"))
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    target = next(link.attrib["Target"] for link in links if link.get("Id") == id)
    return posixpath.normpath(posixpath.join("xl", target)).lstrip("/")


def _percent_styles(archive: zipfile.ZipFile) -> set[str]:
    if "xl/styles.xml" not in archive.namelist():
        return set()
    styles = ElementTree.fromstring(archive.read("xl/styles.xml"))
    own = {
        each.get("numFmtId")
        for each in styles.iterfind("{*}numFmts/{*}numFmt")
        if "%" in _LITERAL.sub("", each.get("formatCode", ""))
    }
    cell_styles = enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
    return {
        str(at) for at, each in cell_styles if each.get("numFmtId") in {*own, *_BUILT_IN_PERCENT}
    }
