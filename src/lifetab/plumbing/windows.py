"""What only Windows has, and Python's own library does not reach: access lists and open files.

Any system may import this module. The names in capitals are those of Microsoft's Win32 reference.
"""

import ctypes
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from ctypes import byref, c_int, c_uint16, c_uint32, c_void_p, c_wchar_p
from functools import cache
from pathlib import Path
from typing import Any

ON_WINDOWS = sys.platform == "win32"
LONGEST_PATH = 259  # characters, unless an administrator has allowed long paths

_DELETE = 0x10000
_SHARE_ALL = 7  # FILE_SHARE_READ, FILE_SHARE_WRITE and FILE_SHARE_DELETE
_OPEN_EXISTING = 3
_INVALID_HANDLE_VALUE = c_void_p(-1).value
_ERROR_SHARING_VIOLATION = 32
_FILE_PERSISTENT_ACLS = 8
_CURRENT_PROCESS = c_void_p(-1)
_TOKEN_QUERY, _TOKEN_USER = 8, 1
_SE_FILE_OBJECT = 1
_SDDL_REVISION = 1
_DACL = 4  # DACL_SECURITY_INFORMATION: the list of who may do what
_SE_DACL_PROTECTED = 0x1000  # The list inherits nothing from the folder above.
_PROTECTED_DACL, _UNPROTECTED_DACL = 0x80000000, 0x20000000

# These parts of ctypes exist only on Windows, where alone they are called.
_ctypes: Any = ctypes


@cache
def _library(name: str) -> Any:
    return _ctypes.WinDLL(name, use_last_error=True)


def _require(succeeded: int) -> None:
    if not succeeded:
        raise _ctypes.WinError(_ctypes.get_last_error())


def _require_no(error: int) -> None:
    if error:
        raise _ctypes.WinError(error)


@contextmanager
def _lent(pointer: Any) -> Iterator[Any]:
    """A pointer for Windows to fill with memory of its own, which is given back afterwards."""
    try:
        yield pointer
    finally:
        _library("kernel32").LocalFree(pointer)


def is_held_open(path: Path) -> bool:
    """Whether a program has a file open in such a way that it cannot be moved or replaced."""
    if not ON_WINDOWS:
        return False
    kernel = _library("kernel32")
    kernel.CreateFileW.restype = c_void_p
    # This asks for the right to delete the file, and does not use it.
    handle = kernel.CreateFileW(str(path), _DELETE, _SHARE_ALL, None, _OPEN_EXISTING, 0, None)
    if handle == _INVALID_HANDLE_VALUE:
        return _ctypes.get_last_error() == _ERROR_SHARING_VIOLATION
    kernel.CloseHandle(c_void_p(handle))
    return False


def limits_paths() -> bool:
    """Whether no path may be longer than `LONGEST_PATH`."""
    if not ON_WINDOWS:
        return False
    are_allowed = getattr(_library("ntdll"), "RtlAreLongPathsEnabled", None)
    if are_allowed is None:
        return True
    are_allowed.restype = ctypes.c_ubyte
    return not are_allowed()


def keeps_access_lists(folder: Path) -> bool:
    """NTFS does. FAT and exFAT, as on most memory sticks, do not."""
    kernel = _library("kernel32")
    place = str(folder.resolve())
    disk, flags = ctypes.create_unicode_buffer(len(place) + 2), c_uint32()
    _require(kernel.GetVolumePathNameW(place, disk, len(disk)))
    _require(kernel.GetVolumeInformationW(disk, None, 0, None, None, byref(flags), None, 0))
    return bool(flags.value & _FILE_PERSISTENT_ACLS)


def _this_user() -> str:
    """The account's identifier, such as S-1-5-21-..., which no language or domain changes."""
    security, token = _library("advapi32"), c_void_p()
    _require(security.OpenProcessToken(_CURRENT_PROCESS, _TOKEN_QUERY, byref(token)))
    try:
        # The answer begins with a pointer to the identifier, which has at most 68 bytes.
        user, used = (c_void_p * 32)(), c_uint32()
        size = ctypes.sizeof(user)
        _require(security.GetTokenInformation(token, _TOKEN_USER, user, size, byref(used)))
    finally:
        _library("kernel32").CloseHandle(token)
    with _lent(c_wchar_p()) as text:
        _require(security.ConvertSidToStringSidW(c_void_p(user[0]), byref(text)))
        return str(text.value)


def _give_access_list(folder: Path, descriptor: c_void_p) -> None:
    """Windows passes it on to all that is in the folder, and to all that is made there later."""
    security = _library("advapi32")
    entries, is_present, is_default = c_void_p(), c_int(), c_int()
    control, revision = c_uint16(), c_uint32()
    _require(
        security.GetSecurityDescriptorDacl(
            descriptor, byref(is_present), byref(entries), byref(is_default)
        )
    )
    _require(security.GetSecurityDescriptorControl(descriptor, byref(control), byref(revision)))
    inheritance = _PROTECTED_DACL if control.value & _SE_DACL_PROTECTED else _UNPROTECTED_DACL
    what = c_uint32(_DACL | inheritance)
    place = str(folder.resolve())  # A junction has a list of its own, which guards nothing.
    _require_no(
        security.SetNamedSecurityInfoW(place, _SE_FILE_OBJECT, what, None, None, entries, None)
    )


@contextmanager
def _descriptor_of(folder: Path) -> Iterator[c_void_p]:
    read, no_parts = _library("advapi32").GetNamedSecurityInfoW, (None, None, None, None)
    with _lent(c_void_p()) as descriptor:
        place = str(folder.resolve())
        _require_no(read(place, _SE_FILE_OBJECT, _DACL, *no_parts, byref(descriptor)))
        yield descriptor


def access_list(folder: Path) -> str:
    """In Microsoft's Security Descriptor Definition Language, SDDL."""
    spell = _library("advapi32").ConvertSecurityDescriptorToStringSecurityDescriptorW
    with _descriptor_of(folder) as descriptor, _lent(c_wchar_p()) as text:
        _require(spell(descriptor, _SDDL_REVISION, _DACL, byref(text), None))
        return str(text.value)


def admits_all_users(listed: str) -> bool:
    """Whether a list in SDDL is no list at all, or allows something to a group of all users."""
    # Everyone, local users, authenticated users, interactive users, and the domain's users.
    to_all = r"\(A;[^;]*;[^;]+;;;(WD|BU|AU|IU|DU)\)"
    return "(" not in listed or re.search(to_all, listed) is not None


def admit_only_this_user(folder: Path) -> None:
    """And the system and its administrators, who like root elsewhere could get in anyway."""
    security = _library("advapi32")
    # Each entry allows (A) full access (FA), to the files (OI) and the folders (CI) within too.
    entries = "".join(f"(A;OICI;FA;;;{who})" for who in (_this_user(), "SY", "BA"))
    parse = security.ConvertStringSecurityDescriptorToSecurityDescriptorW
    with _lent(c_void_p()) as descriptor:
        _require(parse(f"D:P{entries}", _SDDL_REVISION, byref(descriptor), None))
        _give_access_list(folder, descriptor)
        if admits_all_users(access_list(folder)):
            # wine adds the entries of the folder above, though told not to. This older call
            # sets the list as it stands.
            _require(security.SetFileSecurityW(str(folder.resolve()), _DACL, descriptor))


def copy_access_list(source: Path, target: Path) -> None:
    with _descriptor_of(source) as descriptor:
        _give_access_list(target, descriptor)
