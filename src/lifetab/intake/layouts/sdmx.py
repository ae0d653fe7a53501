"""SDMX-CSV, which may give each dimension as a code, as a label, or as both."""

import re
from dataclasses import dataclass, field
from itertools import pairwise

import pandas as pd

from lifetab.intake.grids.cells import Grid, distinct_labels
from lifetab.phrases import say
from lifetab.settings.inputs import Source

TIME, VALUE = "TIME_PERIOD", "OBS_VALUE"
_ID = re.compile(r"[a-z][a-z\d_]*|[A-Z][A-Z\d_]*|LAST UPDATE")
_CODE_AND_LABEL = r"^([\w@$.()-]+): ?(.+)$"
_PLACES = ("geo", "ref_area")
_ABOUT_THE_FILE = ("STRUCTURE", "STRUCTURE_ID", "STRUCTURE_NAME", "ACTION", "DATAFLOW")
_FLAGS = ("OBS_FLAG", "OBS_STATUS", "CONF_STATUS")
NOT_DIMENSIONS = (*_ABOUT_THE_FILE, *_FLAGS, "LAST UPDATE", "DECIMALS", "UNIT_MULT")
_MULTIPLES = {"0": "", "3": "(thousands)", "6": "(millions)"}  # UNIT_MULT is a power of ten


@dataclass
class Dimensions:
    """A table with one column for each, under its id."""

    table: pd.DataFrame
    other_titles: dict[str, list[str]] = field(default_factory=dict)
    other_names: dict[str, dict[str, str]] = field(default_factory=dict)  # of the cells' values


def id_of(title: str) -> str:
    """From a title such as `sex: Sex`."""
    start = title.partition(":")[0]
    return start if _ID.fullmatch(start) else title


def _take_one(found: Dimensions, name: str, labels: pd.Series, *, keep_codes: bool) -> None:
    """Keeps the codes or the labels in the table, and the others for `where` to find."""
    label_of = distinct_labels(dict(zip(found.table[name], labels, strict=True)))
    if name in (TIME, VALUE):
        return
    if keep_codes:
        found.other_names[name] = label_of
    else:
        found.table[name] = found.table[name].map(label_of).astype("str")
        found.other_names[name] = {label: code for code, label in label_of.items()}


def _keeps_codes(name: str, is_eurostat: bool) -> bool:
    """A region has one name however it was downloaded, and Eurostat's codes need no language."""
    is_a_key = name in ("sex", "age") and is_eurostat
    return is_a_key or name.casefold() in _PLACES or name in NOT_DIMENSIONS


def _join_pairs(found: Dimensions, source: Source) -> None:
    """With `labels=name`, each column of codes is followed by one of their labels."""
    titles = list(found.table)
    for name, title in pairwise(titles):
        if not _ID.fullmatch(name) or _ID.fullmatch(title) or name in _ABOUT_THE_FILE:
            continue
        labels = found.table[title]
        if (labels.groupby(found.table[name].to_numpy()).nunique() > 1).any():
            continue  # it is a column in its own right
        del found.table[title]
        found.other_titles[name] = [title]
        is_asked_for = title in source.columns.values()
        keep_codes = _keeps_codes(name, "geo" in titles) and not is_asked_for
        _take_one(found, name, labels, keep_codes=keep_codes)
        if is_asked_for:
            found.table = found.table.rename(columns={name: title})
            found.other_titles[title] = [name]
            found.other_names[title] = found.other_names.pop(name, {})


def _split_cells(found: Dimensions) -> None:
    """With `labels=both`, a cell is a code, a colon and a label."""
    for name in found.table.columns.difference([VALUE, "LAST UPDATE", *_ABOUT_THE_FILE]):
        distinct = pd.Series(found.table[name].unique(), dtype="str")
        distinct = distinct[distinct != ""]
        parts = distinct.str.extract(_CODE_AND_LABEL).set_axis(distinct)
        if parts.empty or parts[0].isna().any():
            continue
        if name.casefold() in _PLACES:
            # Such a region has always been published under its code and label together.
            found.other_names[name] = parts[0].to_dict()
            continue
        labels = found.table[name].map(parts[1]).fillna("")
        found.table[name] = found.table[name].map(parts[0]).fillna("").astype("str")
        _take_one(found, name, labels, keep_codes=_keeps_codes(name, "geo" in found.table))


def _set_attributes_aside(found: Dimensions, source: Source, grid: Grid) -> None:
    """They describe a figure, and must not be taken for something by which it is broken down."""
    table = found.table
    if "STRUCTURE_NAME" in table:
        grid.titles += table["STRUCTURE_NAME"].unique().tolist()
    for name in _FLAGS:
        flags = table[name][~table[name].isin(["", "A"])] if name in table else ()
        if len(flags):
            kinds = ", ".join(sorted(set(flags))[:8])
            grid.understood.append(
                say(
                    "understood.flagged_rows",
                    "{count:,} rows carry an {attribute} ({flags})",
                    count=len(flags),
                    attribute=name,
                    flags=kinds,
                )
            )
    spare = [name for name in NOT_DIMENSIONS if name in table]
    if "UNIT_MULT" in table:
        powers = set(table["UNIT_MULT"].replace("", "0"))
        if len(powers) == 1 and powers <= set(_MULTIPLES):
            grid.titles += filter(None, [_MULTIPLES[powers.pop()]])
        else:
            spare.remove("UNIT_MULT")
    named = {str(name).casefold() for name in (*source.where, *source.columns.values())}
    found.table = table.drop(columns=[name for name in spare if name.casefold() not in named])


def sdmx_dimensions(table: pd.DataFrame, source: Source, grid: Grid) -> Dimensions:
    """`table` is under the file's own titles."""
    found = Dimensions(table.rename(columns=id_of))
    for title in table:
        if id_of(title) != title:
            found.other_titles[id_of(title)] = [title, title.partition(":")[2].strip()]
    _split_cells(found)
    numbers = [name for name in (*source.columns.values(), *source.sum_over) if type(name) is int]
    if not numbers and not source.use_columns:  # which count the columns as the file has them
        _join_pairs(found, source)
        _set_attributes_aside(found, source, grid)
    return found
