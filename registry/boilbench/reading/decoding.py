"""From bytes to text."""

import codecs
import re

from boilbench.reading.sheet import warn
from boilbench.support.errors import BoilbenchError, UsageError

# UTF-32's little-endian mark starts with UTF-16's, so it comes first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_SAMPLE_BYTES = 20_000
_UNIT_SIGNS = "°²³µ·±×º–\xa0"
_BINARY = re.compile(r"[\x00-\x08\x0e-\x19]")


def decode(source: str, content: bytes, encoding: str | None) -> str:
    marked = next((name for mark, name in _MARKS.items() if content.startswith(mark)), None)
    stated = marked or encoding or _utf16_without_mark(content)
    try:
        text = content.decode(stated or "utf-8")
    except LookupError:
        raise UsageError(f"Unknown encoding '{encoding}'; try cp1252, cp1250 or utf-16.") from None
    except UnicodeError as error:
        if stated:
            raise BoilbenchError(f"not {stated} text ({error}); name it with --encoding") from None
        text = _in_code_page(source, content)
    if control := _BINARY.search(text):
        row = text.count("\n", 0, control.start()) + 1
        raise BoilbenchError(
            f"not text, a workbook or a digitiser's project: row {row} holds a control character"
        )
    return text.lstrip("\ufeff").rstrip("\x1a")


def _utf16_without_mark(content: bytes) -> str | None:
    sample = content[:_SAMPLE_BYTES]
    for name, high_bytes in (("utf-16-le", sample[1::2]), ("utf-16-be", sample[::2])):
        if high_bytes.count(0) > 0.7 * len(high_bytes):
            return name
    return None


def _in_code_page(source: str, content: bytes) -> str:
    """No file marks its code page. Only the signs of units are safe to read without a word."""
    text = content.decode("cp1252", errors="replace")
    doubtful = re.search(rf"[^\x00-\x7f{_UNIT_SIGNS}]", text)
    if doubtful is None or _BINARY.search(text):
        return text
    from charset_normalizer import from_bytes

    start = doubtful.start()
    guess = from_bytes(content[max(0, start - _SAMPLE_BYTES) : start + _SAMPLE_BYTES]).best()
    advice = f"name its encoding with --encoding (perhaps {guess.encoding if guess else 'cp1250'})"
    row = text.count("\n", 0, start) + 1
    if "\ufffd" in text:
        raise BoilbenchError(f"row {row} is neither UTF-8 nor Windows-1252; {advice}")
    warn(source, f"read as Windows-1252. If '{doubtful[0]}' in row {row} is wrong, {advice}.")
    return text
