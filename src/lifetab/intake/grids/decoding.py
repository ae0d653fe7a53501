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
# These limits are our own judgement. Persian words are runs of bytes above 127, while accents
# stand alone among ASCII letters; and in Persian text most letters are among the commonest.
_LONGEST_RUN_OF_ACCENTS = 2.5
_LEAST_SHARE_OF_COMMON_LETTERS = 0.62
_BYTES_SAMPLED = 100_000


def _legacy(sample: bytes) -> str | None:
    """Windows-1256 or -1252, if the bytes plainly look like one of them."""
    words = re.findall(rb"[\x80-\xff]+", sample)
    letters = b"".join(words).decode("windows-1256")
    if len(letters) > _LONGEST_RUN_OF_ACCENTS * len(words):
        common = [letter for letter in letters if letter in _COMMONEST_PERSIAN]
        if len(common) > _LEAST_SHARE_OF_COMMON_LETTERS * len(letters):
            return "windows-1256"
        return None
    # UTF-8 with a stray byte has some valid pairs.
    return None if re.search(rb"[\xc2-\xdb][\x80-\xbf]", sample) else "windows-1252"


def _marked(content: bytes) -> str | None:
    for mark, name in _MARKS:
        if content.startswith(mark):
            return name
    return None


def _unmarked(content: bytes) -> str:
    head = content[:2000]
    # In UTF-16, every digit and separator has a zero byte: after it, or before it.
    if head.count(0) > len(head) / 8:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        content.decode()
    except UnicodeDecodeError as error:
        start = max(error.start - _BYTES_SAMPLED, 0)
        return _legacy(content[start : error.start + _BYTES_SAMPLED]) or "utf-8"
    return "utf-8"


def as_utf8(content: bytes, encoding: str | None) -> tuple[bytes, str]:
    """The content in UTF-8, and the encoding that it had."""
    name = _marked(content) or encoding or _unmarked(content)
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
