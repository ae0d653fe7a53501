"""dBASE and FoxPro tables (.dbf), in which several Latin American registers are published.

They are read here because dbfread has had no release since 2016, and pyshp reads an unreadable
number as an empty cell. A table is a list of fields and then records of one length.
"""

import datetime as dt
import re
import struct
from typing import NamedTuple

import numpy as np
import pandas as pd

from lifetab.errors import InputError
from lifetab.findings import some
from lifetab.intake.grids.cells import Grid, number_text, under_header
from lifetab.intake.grids.decoding import Encoding
from lifetab.intake.grids.limits import within_limit
from lifetab.phrases import say

# A version, a date, and after the rest of the heading a first field's name and type.
_OPENING = re.compile(
    rb"[\x03-\x05\x30-\x32\x43\x63\x83\x8b\xcb\xf5\xfb].[\0-\x0c][\0-\x1f].{28}[^\0].{10}[A-Z]",
    re.DOTALL,
)
_BLOCK = 32  # bytes in the heading, and in the description of each field
# By the byte of the language driver. 0 and 0x57 stand for whatever the writer's machine used.
_CODE_PAGES = {
    **dict.fromkeys((0x01, 0x09, 0x0B, 0x0D, 0x0F, 0x11, 0x15, 0x18, 0x19, 0x1B), "cp437"),
    **dict.fromkeys((0x02, 0x0A, 0x0E, 0x10, 0x12, 0x14, 0x16, 0x1A, 0x1D, 0x25, 0x37), "cp850"),
    **dict.fromkeys((0x03, 0x58, 0x59), "windows-1252"),
    **dict.fromkeys((0x08, 0x17, 0x66), "cp865"),
    **dict.fromkeys((0x1F, 0x22, 0x23, 0x40, 0x64, 0x87), "cp852"),
    **dict.fromkeys((0x26, 0x65), "cp866"),
    **dict.fromkeys((0x6B, 0x88), "cp857"),
    **dict.fromkeys((0x13, 0x7B), "cp932"),
    **dict.fromkeys((0x4D, 0x7A), "gb18030"),
    **dict.fromkeys((0x4E, 0x79), "cp949"),
    **dict.fromkeys((0x4F, 0x78), "cp950"),
    0x24: "cp860",
    0x7C: "cp874",
    0x7D: "windows-1255",
    0x7E: "windows-1256",
    0xC8: "windows-1250",
    0xC9: "windows-1251",
    0xCA: "windows-1254",
    0xCB: "windows-1253",
    0xCC: "windows-1257",
}
_WRITTEN_OUT = "CNFDL"  # the types of text, numbers, dates and truths
_BINARY = {("I", 4): "<i", ("B", 8): "<d", ("Y", 8): "<q", ("T", 8): "<i4x"}
_JULIAN_DAY_BEFORE_YEAR_1 = 1_721_425
_DAMAGED = "this DBF file is damaged or cut short. Export it again."


class _Field(NamedTuple):
    name: bytes
    kind: str
    start: int  # within a record
    length: int


def is_dbase(content: bytes) -> bool:
    return bool(_OPENING.match(content)) and 0 in content[:_BLOCK]


def _fields(heading: bytes, record_length: int) -> list[_Field]:
    fields, start = [], 1  # a record's first byte says whether it is deleted
    for place in range(_BLOCK, len(heading) - _BLOCK + 1, _BLOCK):
        described = heading[place : place + _BLOCK]
        if described[0] in b"\r\0":
            break
        kind, length = chr(described[11]), described[16]
        if kind == "C" and start + length + 256 * described[17] <= record_length:
            length += 256 * described[17]  # Clipper's long text
        fields.append(_Field(described[:11].split(b"\0")[0], kind, start, length))
        start += length
    if not record_length - 1 <= start <= record_length or not all(f.length for f in fields):
        raise InputError(_DAMAGED)
    return fields


def _binary_text(value: bytes, field: _Field) -> str:
    (number,) = struct.unpack(_BINARY[field.kind, field.length], value.ljust(field.length, b"\0"))
    if field.kind == "T":
        day = number - _JULIAN_DAY_BEFORE_YEAR_1
        return str(dt.date.fromordinal(day)) if 0 < day <= dt.date.max.toordinal() else ""
    return number_text(number / 10_000 if field.kind == "Y" else number)


def _text(value: bytes, field: _Field, page: str) -> str:
    if field.kind not in _WRITTEN_OUT:
        return _binary_text(value, field)
    text = value.replace(b"\0", b" ").decode(page, errors="replace").strip()
    if field.kind == "D" and re.fullmatch(r"\d{8}", text):
        return f"{text[:4]}-{text[4:6]}-{text[6:]}" if int(text) else ""
    if field.kind in "NF":
        return re.sub(r"(?<=\d)\.0*$", "", text.replace(",", "."))
    return text


def _distinct(records: np.ndarray, field: _Field) -> tuple[np.ndarray, list[bytes]]:
    """Each record's position among the field's values, so that each is decoded once."""
    block = np.ascontiguousarray(records[:, field.start : field.start + field.length])
    values, positions = np.unique(block.view(f"S{field.length}").ravel(), return_inverse=True)
    return positions.astype("int32"), values.tolist()


def dbase_grid(content: bytes, encoding: Encoding) -> Grid:
    count, heading_length, record_length = struct.unpack_from("<IHH", content, 4)
    fields = _fields(content[:heading_length], record_length)
    within_limit(count, "rows")
    within_limit(len(fields), "columns")
    spare = len(content.rstrip(b"\x1a\0")) - heading_length - count * record_length
    if (
        not fields
        or spare >= record_length
        or heading_length + count * record_length > len(content)
    ):
        raise InputError(_DAMAGED)
    records = np.frombuffer(content, "uint8", count * record_length, heading_length)
    records = records.reshape(count, record_length)
    read = [f for f in fields if f.kind in _WRITTEN_OUT or (f.kind, f.length) in _BINARY]
    distinct = [_distinct(records, field) for field in read]
    words = [field.name for field in fields]
    for field, (_, values) in zip(read, distinct, strict=True):
        if field.kind == "C":
            words += [value for value in values if not value.isascii()]
    page = encoding.of(b"\n".join(words).replace(b"\0", b" "), _CODE_PAGES.get(content[29]))
    columns = [
        pd.Series([_text(value, field, page) for value in values], dtype="str").take(positions)
        for field, (positions, values) in zip(read, distinct, strict=True)
    ]
    cells = under_header([field.name.decode(page) for field in read], columns)
    grid = Grid(
        cells,
        decimal=".",
        understood=[
            say(
                "understood.format_and_encoding",
                "{format}, in {encoding}",
                format="DBF",
                encoding=page,
            )
        ],
    )
    is_deleted = records[:, 0] == ord("*")
    if is_deleted.any():
        grid.cells = cells[np.insert(~is_deleted, 0, True)]
        grid.understood.append(
            say(
                "understood.deleted_records",
                "records marked as deleted, and left out: {count:,}",
                count=is_deleted.sum(),
            )
        )
    # FoxPro keeps flags of its own in a field of type 0.
    unread = [f.name.decode(page) for f in fields if f not in read and f.kind != "0"]
    if unread:
        grid.understood.append(
            say(
                "understood.memo_fields",
                "memo or binary fields left out: {names}",
                names=some(unread),
            )
        )
    return grid
