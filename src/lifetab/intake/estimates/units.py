"""From figures per thousand to probabilities."""

import pandas as pd

from lifetab.errors import InputError
from lifetab.findings import Findings, some
from lifetab.intake.estimates.titles import PROBABILITIES, births_in_unit
from lifetab.intake.files import Located
from lifetab.phrases import say, term


def _names(figures: pd.DataFrame) -> str:
    return some(map(term, figures.dropna(axis=1, how="all").columns), 5, ", ")


def _judged_by_size(figures: pd.DataFrame, rows: pd.Series, file: str, findings: Findings) -> float:
    """What to divide figures by when nothing names their unit."""
    largest = figures.max(axis=1)
    large, small = largest > 1, (largest > 0) & (largest <= 1)
    if large.any() and small.any():
        raise InputError(
            f"row {rows[large].iloc[0]} has {largest[large].iloc[0]:g}, which cannot be a"
            f" probability, but row {rows[small].iloc[0]} has {largest[small].iloc[0]:g}, which"
            " can. Write them all in one unit; if they are all per thousand, give the input"
            " `scale: 0.001`."
        )
    if not large.any():
        return 1
    message = say(
        "probably_per_thousand",
        "the figures of {measures} are above 1 and cannot be probabilities, so they were read as"
        " per thousand. Give the input `scale: 0.001` to settle that, or 0.01 if they are per"
        " cent.",
        measures=_names(figures),
    )
    findings.add("warning", "probably_per_thousand", message, file, rows[large].min())
    return 1000


def as_probabilities(
    table: pd.DataFrame, units: pd.Series, file: Located, findings: Findings
) -> pd.DataFrame:
    """`table` has one figure in each row, and `units` is what the file says of its unit."""
    names = [name for name in PROBABILITIES if name in table]
    figures = table[names].dropna(how="all")
    if figures.empty:
        return table
    said = {text: births_in_unit(text) for text in units.unique()}
    births = units[figures.index].map(said).astype(float)

    scale = file.source.scale
    if scale > 1:
        raise InputError(
            f"`scale: {scale:g}` would multiply its probabilities. For figures per thousand, write"
            " `scale: 0.001`."
        )
    if scale < 1:
        if ((births * scale - 1).abs() > 1e-9).any():
            raise InputError(f"`scale: {scale:g}` is not the unit that the file names. Remove it.")
        births = births.fillna(1 / scale)

    for number, stated in figures.groupby(births):
        # No population has had so few as one death in 10,000 births.
        if 0 < stated.max().max() / number < 1e-4:
            raise InputError(
                f"the figures of {_names(stated)} are said to be per {number:,.0f}, but look like"
                " probabilities already. Correct the header, the unit or `scale`."
            )
        message = say(
            "unit_converted",
            "the figures of {measures} are per {base:,.0f}, and were divided by that.",
            measures=_names(stated),
            base=number,
        )
        findings.add("note", "unit_converted", message, file.name)
    unstated = figures[births.isna()]
    if not unstated.empty:
        rows = table.loc[unstated.index, "row"]
        births = births.fillna(_judged_by_size(unstated, rows, file.name, findings))
    table = table.copy()
    table[names] = figures.div(births, axis=0)
    return table
