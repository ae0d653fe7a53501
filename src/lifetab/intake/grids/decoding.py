"""From bytes to text."""

import codecs
import re

from lifetab.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_COMMONEST_PERSIAN = set("ارنيمهدوتبسلز")


def _legacy(sample: bytes) -> str | None:
    """Windows-1256 or -1252, if the bytes plainly look like one of them."""
    words = re.findall(rb"[\x80-\xff]+", sample)
    letters = b"".join(words).decode("windows-1256")
    if len(letters) > 2.5 * len(words):
        return (
            "windows-1256"
            if sum(letter in _COMMONEST_PERSIAN for letter in letters) > 0.62 * len(letters)
            else None
        )
    # Accents stand alone among ASCII letters. UTF-8 with a stray byte has some valid pairs.
    return None if re.search(rb"[\xc2-\xdb][\x80-\xbf]", sample) else "windows-1252"


def _unmarked(content: bytes) -> str:
    head = content[:2000]
    if head.count(0) > len(head) / 8:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        content.decode()
    except UnicodeDecodeError as error:
        return _legacy(content[max(error.start - 100_000, 0) : error.start + 100_000]) or "utf-8"
    return "utf-8"


def as_utf8(content: bytes, encoding: str | None) -> tuple[bytes, str]:
    """The content in UTF-8, and the encoding that it had."""
    name = (
        next((name for mark, name in _MARKS if content.startswith(mark)), None)
        or encoding
        or _unmarked(content)
    )
    try:
        text = content if content.isascii() and name == "utf-8" else content.decode(name).encode()
    except LookupError:
        raise InputError(
            f"there is no encoding called {encoding}. Try windows-1256 or windows-1252."
        ) from None
    except UnicodeDecodeError as error:
        row = content.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"row {row} is not {name} text. Save the file as UTF-8, or give the input an"
            " `encoding`, such as windows-1256."
        ) from None
    if b"\0" in text:
        raise InputError(
            "it holds bytes that are not text. Export it again, as CSV, Parquet or a workbook."
        )
    return text.rstrip(b"\x1a"), name
