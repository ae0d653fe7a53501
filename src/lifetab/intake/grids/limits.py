"""Limits far above any nation's needs, so that a wrong file cannot fill the memory."""

from lifetab.errors import InputError

LIMITS = {
    "bytes": 2 * 2**30,
    "rows": 30_000_000,
    "columns": 2_000,
    "unpacked bytes": 2**30,
    "cells in a sheet": 50_000_000,
}


def within_limit(amount: int, what: str) -> None:
    if amount > LIMITS[what]:
        raise InputError(
            f"it has over {LIMITS[what]:,} {what}, which is the limit. Check that it is the right"
            " file, or split it and name the parts with a glob."
        )
