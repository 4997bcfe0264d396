"""The cells of an Excel workbook."""

from __future__ import annotations

import io
import re
import zipfile
import zlib
from typing import IO, Any

from boilbench.reading.layout import find_header
from boilbench.reading.sheet import Cell, Row, Sheet, warn
from boilbench.support.errors import BoilbenchError, UsageError, suggestion
from boilbench.support.limits import MAX_ARCHIVE_MEMBERS, MAX_CELLS, MAX_COLUMNS, MAX_UNPACKED_BYTES

_ZIP, _LEGACY = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_FILLED_CELL = re.compile(rb"""<(?:\w+:)?c [^>]*?\br=["']([A-Z]+)(\d+)["'][^>]*(?<!/)>""")
_CHUNK_BYTES = 1 << 22


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _LEGACY))


def read_sheet(source: str, content: bytes, name: str | None) -> Sheet:
    """The named sheet, else the only one with cells, else the only one with a known header."""
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        if content.startswith(_ZIP):
            _check_limits(content)
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        if name is not None and name not in book.sheet_names:
            hint = suggestion(name, book.sheet_names) or f" It has: {', '.join(book.sheet_names)}."
            raise UsageError(f"{source} has no sheet '{name}'.{hint}")
        sheets = {
            title: _sheet(source, book.get_sheet_by_name(title).to_python(skip_empty_area=False))
            for title in ([name] if name else book.sheet_names)
        }
    except (CalamineError, zipfile.BadZipFile, zlib.error, EOFError, RuntimeError) as error:
        raise BoilbenchError(f"not a readable xlsx workbook: {error}") from None
    filled = [title for title, sheet in sheets.items() if sheet.rows]
    if len(filled) <= 1:
        return sheets[filled[0]] if filled else Sheet(source, [], None)
    headed = [title for title in filled if find_header(sheets[title]) is not None]
    if len(headed) != 1:
        raise BoilbenchError(f"has the sheets {', '.join(filled)}; choose one with --sheet")
    warn(source, f"the sheet '{headed[0]}' is read; --sheet chooses another.")
    return sheets[headed[0]]


def _sheet(source: str, values: list[list[Any]]) -> Sheet:
    rows = (Row(number, list(map(_cell, row))) for number, row in enumerate(values, 1))
    filled = [row for row in rows if row.width]
    margin = min((next(i for i, c in enumerate(r.cells) if c != "") for r in filled), default=0)
    return Sheet(source, [Row(row.number, row.cells[margin:]) for row in filled], None)


def _cell(value: Any) -> Cell:
    """Dates and truth values become text, and so faults where a number belongs."""
    return float(value) if type(value) in (int, float) else str(value).strip()


def _check_limits(content: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        members = archive.infolist()
        if len(members) > MAX_ARCHIVE_MEMBERS:
            raise BoilbenchError(f"holds more than {MAX_ARCHIVE_MEMBERS:,} files")
        if sum(member.file_size for member in members) > MAX_UNPACKED_BYTES:
            raise BoilbenchError(f"unpacks to more than {MAX_UNPACKED_BYTES:,} bytes")
        if "xl/workbook.xml" not in archive.namelist():
            raise BoilbenchError("a zip archive, but not an xlsx workbook; save it as xlsx or CSV")
        cells = 0
        for member in members:
            with archive.open(member) as part:
                rows, columns = _extent(part)
            cells += rows * columns
            if columns > MAX_COLUMNS or cells > MAX_CELLS:
                raise BoilbenchError(
                    f"spans more than {MAX_COLUMNS:,} columns or {MAX_CELLS:,} cells; "
                    "is there a stray cell far from the table?"
                )


def _extent(part: IO[bytes]) -> tuple[int, int]:
    """The reader allocates the whole rectangle, however few of its cells are filled."""
    rows, letters, tail = 0, {b""}, b""
    while chunk := part.read(_CHUNK_BYTES):
        cells = _FILLED_CELL.findall(tail + chunk)
        letters |= {column for column, _ in cells}
        rows, tail = max([rows, *(int(row[:12]) for _, row in cells)]), chunk[-200:]
    last = max(letters, key=lambda column: (len(column), column))[:6]
    return rows, sum((letter - 64) * 26**place for place, letter in enumerate(reversed(last)))
