"""`lifetab table`: one life table from one small file."""

import sys
import warnings
from pathlib import Path
from typing import Any

from lifetab.errors import AdjustmentWarning, InputError
from lifetab.intake.single import read_one_series
from lifetab.tables.api import life_table
from lifetab.tables.measures import compare_conversions, indicators


def print_table(
    file: Path,
    hints: dict[str, Any],
    wanted: dict[str, Any],
    options: dict[str, Any],
    own_ax: bool,
    view: str,
) -> None:
    columns, notes = read_one_series(file, hints, wanted, ("ax",) * own_ax)
    try:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", AdjustmentWarning)
            if view == "compare":
                table = compare_conversions(**columns, **options).reset_index()
            else:
                table = life_table(**columns, **options)
            if view == "indicators":
                table = indicators(table).rename_axis("indicator").reset_index(name="value")
    except InputError as error:
        raise InputError(f"{file}: {error}") from None
    for note in filter(None, [notes, *(f"note: {warning.message}" for warning in caught)]):
        print(note, file=sys.stderr)
    sys.stdout.write(table.to_csv(index=False, float_format="%.10g", lineterminator="\n"))
