"""`lifetab table`: one life table from one small file."""

import sys
import warnings
from pathlib import Path
from typing import Any

from lifetab.errors import AdjustmentWarning, InputError
from lifetab.intake.single import read_one_series
from lifetab.lifetable.api import life_table


def print_table(
    file: Path, hints: dict[str, Any], wanted: dict[str, Any], options: dict[str, Any]
) -> None:
    columns, notes = read_one_series(file, hints, wanted)
    try:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", AdjustmentWarning)
            table = life_table(**columns, **options)
    except InputError as error:
        raise InputError(f"{file}: {error}") from None
    for note in filter(None, [notes, *(f"note: {warning.message}" for warning in caught)]):
        print(note, file=sys.stderr)
    sys.stdout.write(table.to_csv(index=False, float_format="%.10g", lineterminator="\n"))
