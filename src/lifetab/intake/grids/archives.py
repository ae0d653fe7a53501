"""Taking a file out of gzip or zip."""

import gzip
import io
import lzma
import re
import zipfile
import zlib
from functools import partial
from pathlib import PurePosixPath
from typing import IO

from lifetab.errors import InputError
from lifetab.findings import some
from lifetab.intake.grids.limits import within_limit
from lifetab.intake.grids.members import chosen_member
from lifetab.phrases import file_path, say

ZIP = b"PK\x03\x04"
_GZIP = b"\x1f\x8b"
# What zipfile raises for a damaged archive depends on where the damage is.
ZIP_FAULTS = (
    zipfile.BadZipFile,
    zlib.error,
    lzma.LZMAError,
    EOFError,
    NotImplementedError,
    OSError,
    OverflowError,
    RuntimeError,
    ValueError,
)
_PARTS_OF_WORKBOOKS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml", "[Content_Types].xml"}
_MOST_LAYERS = 3  # our own limit, since an archive can be made to hold itself
_LITTER = re.compile(r"(^|/)(__MACOSX/|\.[^/]*$|~\$|Thumbs\.db$|desktop\.ini$)")
_NEVER_DATA = re.compile(r"\.(pdf|docx?|odt|rtf|md|png|jpe?g|gif|do|sps|sas|r|py|cpg|xsd|css)$")
_ABOUT_THE_DATA = re.compile(
    r"meta_?dat|m[eé]tadonn|metadados|read_?me|codebook|layout|licen[cs]e|documentation"
    r"|dictionar|dicciona|dicion[aá]rio|dictionnaire|lisez.?moi|leia.?me|lies.?mich"
    r"|(?<![a-z])(meta|l[eé]e?ame|leeme|notes?|notas?|footnotes|citation|datapackage)(?![a-z])"
)


def _read_within_limit(file: IO[bytes] | gzip.GzipFile) -> None:
    """Runs through a packed file without keeping it, because its stated size may be false."""
    size = 0
    for chunk in iter(partial(file.read, 2**24), b""):
        size += len(chunk)
        within_limit(size, "bytes")


def _from_gzip(content: bytes) -> bytes:
    try:
        with gzip.open(io.BytesIO(content)) as file:
            _read_within_limit(file)
        return gzip.decompress(content)
    except (EOFError, OSError, zlib.error):
        raise InputError("this gzip file is damaged or cut short. Get it again.") from None


def _data_file(names: list[str], wanted: str | None) -> str:
    if not names:
        raise InputError("this zip archive is empty. Get it again.")
    if wanted is not None:
        return chosen_member(names, wanted, "files")
    readable = [name for name in names if not _NEVER_DATA.search(name.casefold())]
    if not readable:
        raise InputError(f"this zip archive holds no table, only {some(names, 12)}.")
    data = [
        name for name in readable if not _ABOUT_THE_DATA.search(PurePosixPath(name).stem.casefold())
    ]
    candidates = data or readable
    return candidates[0] if len(candidates) == 1 else chosen_member(candidates, None, "files")


def _from_zip(content: bytes, member: str | None, understood: list[str]) -> bytes | None:
    """None for a workbook, which is a zip archive too."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if _PARTS_OF_WORKBOOKS & set(archive.namelist()):
                return None
            files = [name for name in archive.namelist() if not name.endswith("/")]
            names = [name for name in files if not _LITTER.search(name)]
            name = _data_file(names, member)
            entry = archive.getinfo(name)
            if entry.flag_bits & 1:
                raise InputError("this zip archive is locked with a password. Unpack it first.")
            within_limit(entry.file_size, "unpacked bytes")
            with archive.open(entry) as file:
                # In pieces, so that no more is unpacked than the size that was just checked.
                unpacked = b"".join(iter(partial(file.read, 2**24), b""))
    except InputError:
        raise
    except NotImplementedError:
        raise InputError(
            "this zip archive is packed by a method that lifetab lacks. Unpack it first."
        ) from None
    except ZIP_FAULTS:
        raise InputError(
            "this zip archive or workbook is damaged or cut short. Get it again."
        ) from None
    others = [other for other in names if other != name]
    left_out = (
        say(
            "understood.others_left_out",
            " (left out: {names})",
            names=some(map(file_path, others), 6),
        )
        if others
        else ""
    )
    understood.append(
        say(
            "understood.zip",
            "{member} in the zip archive{left_out}",
            member=file_path(name),
            left_out=left_out,
        )
    )
    return unpacked


def unpacked(content: bytes, member: str | None) -> tuple[bytes, list[str]]:
    """The file itself if it is not packed. Returns what was done too, for the user."""
    understood: list[str] = []
    for _ in range(_MOST_LAYERS + 1):
        inner = None
        if content.startswith(_GZIP):
            inner = _from_gzip(content)
        elif content.startswith(ZIP):
            inner = _from_zip(content, None if understood else member, understood)
        if inner is None:
            return content, understood
        content = inner
    raise InputError("it holds archives within archives. Unpack it, and name the file of data.")
