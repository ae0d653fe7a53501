"""Telling the layouts of WHO and Eurostat, and rewriting them as ordinary long tables."""

import pandas as pd

from lifetab.findings import Findings
from lifetab.intake.columns import Columns
from lifetab.intake.files import Located
from lifetab.intake.grids.cells import Grid
from lifetab.intake.layouts import eurostat, who
from lifetab.intake.layouts.sdmx import TIME, VALUE, Dimensions, id_of, sdmx_dimensions
from lifetab.phrases import say
from lifetab.settings.inputs import Source


def _replace_cells(grid: Grid, found: Dimensions) -> None:
    table = found.table
    header = pd.DataFrame([table.columns], index=grid.cells.index[:1], dtype="str")
    grid.cells = pd.concat([header, table.astype("str").set_axis(header.columns, axis=1)])
    grid.other_titles, grid.codes = {}, {}
    for place, name in enumerate(table):
        if name in found.other_titles:
            grid.other_titles[place] = found.other_titles[name]
        if found.other_names.get(name):
            grid.codes[place] = found.other_names[name]


def _is_who(header: list[str]) -> bool:
    counts = [{f"{prefix}{number}" for number in range(1, 27)} for prefix in ("Deaths", "Pop")]
    has_keys = {*who.KEYS, *who.PARTS, "Frmat"} <= set(header)
    return has_keys and any(titles <= set(header) for titles in counts)


def _is_eurostat_cube(ids: list[str]) -> bool:
    """Its JSON-stat, and the CSV of its former site, which has these as titles."""
    has_its_ids = {"geo", "time", "unit", "value"} <= set(ids)
    return has_its_ids and len(set(ids)) == len(ids)


def _under_ids(table: pd.DataFrame, ids: list[str], grid: Grid) -> Dimensions:
    """Eurostat's ids are the same in every language, and in its other downloads."""
    names = [TIME if name == "time" else name for name in ids]
    found = Dimensions(table.set_axis(names, axis=1))
    for place, name in enumerate(names):
        found.other_titles[name] = [table.columns[place], *grid.other_titles.get(place, ())]
        found.other_names[name] = grid.codes.get(place, {})
    return found


def rewrite(
    grid: Grid, expected: Columns, file: Located | None = None, findings: Findings | None = None
) -> str | None:
    """Returns the agency, if the grid was one of theirs."""
    source = file.source if file else Source(path=".")
    header = grid.cells.iloc[0].tolist()
    titled = [place for place, title in enumerate(header) if title]
    ids = [id_of(header[place]) for place in titled]
    if len(set(ids)) < len(ids):
        return None
    cube_ids = [grid.other_titles.get(n, [header[n]])[0].casefold() for n in titled]
    # A table of one's own with these titles may have empty cells that must not be passed over.
    is_download = bool(grid.codes) or "Flag and Footnotes" in header
    is_cube = is_download and _is_eurostat_cube(cube_ids)
    is_tsv = bool(eurostat.TSV_TITLE.fullmatch(header[0]))
    is_sdmx = TIME in ids and VALUE in ids
    if not (_is_who(header) or is_tsv or is_sdmx or is_cube):
        return None
    body = grid.cells.iloc[1:]
    if body.empty or (body.drop(columns=body.columns[titled]) != "").to_numpy().any():
        return None  # it is not as the agency wrote it, and the usual checks will say how
    table = body.iloc[:, titled].set_axis([header[place] for place in titled], axis=1)
    agency, value = "Eurostat", VALUE
    if _is_who(header):
        table, warnings = who.who_table(table, expected, source, grid)
        for message, row in warnings:
            if file and findings is not None:
                findings.add("warning", "empty_series", message, file.name, row)
        _replace_cells(grid, Dimensions(table))
        return "WHO"
    if is_tsv:
        found, grid.decimal = Dimensions(eurostat.from_tsv(table)), "."
        grid.understood.append(say("understood.eurostat", "Eurostat layout"))
    elif is_sdmx:
        grid.understood.append("SDMX-CSV")
        found, grid.decimal = sdmx_dimensions(table, source, grid), "."
        agency = "Eurostat" if "geo" in ids else "SDMX"
    else:
        grid.understood.append(say("understood.eurostat", "Eurostat layout"))
        found, value = _under_ids(table, cube_ids, grid), "value"
    found.table = eurostat.with_figures(found.table, value, grid)
    if "age" in found.table:
        found.table = eurostat.with_open_ages(found.table, value)
    _replace_cells(grid, found)
    return agency
