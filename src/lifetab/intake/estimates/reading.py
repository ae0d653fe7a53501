"""One file of estimates, as typed rows that each hold one figure."""

from dataclasses import replace

import pandas as pd

from lifetab.calendars import Calendar
from lifetab.errors import InputError
from lifetab.findings import some
from lifetab.intake.account import Account
from lifetab.intake.columns import Columns
from lifetab.intake.declaration import Reading
from lifetab.intake.estimates.countries import country_called, how_to_choose
from lifetab.intake.estimates.downloads import USUAL_SHEETS, download_rows
from lifetab.intake.estimates.titles import births_in_unit, meaning_of
from lifetab.intake.estimates.units import as_probabilities
from lifetab.intake.files import Located
from lifetab.intake.grids.grid import Grid, read_grid
from lifetab.intake.layouts import agencies
from lifetab.intake.layouts.header import SEARCHED_ROWS
from lifetab.intake.layouts.hints import with_constants
from lifetab.intake.layouts.long_table import long_cells
from lifetab.intake.meanings.numbers import MISSING
from lifetab.intake.meanings.parsing import typed_table
from lifetab.intake.meanings.text import tidy
from lifetab.intake.meanings.vocabulary import HEADERS, header_key, key
from lifetab.intake.reader import NoRows, tell_understood
from lifetab.phrases import say
from lifetab.settings.inputs import Excluded

# What `arranging` needs, since the validate stage sees neither the file nor the project's name.
WORKING_COLUMNS = {"is_country": "bool", "project": "str"}
_COUNTRY_TITLES = {"country", "countryorarea", "countryname", "کشور"}
_UNIT_TITLES = {"unit", "units", "unitofmeasure", "unitmeasure", "واحد"}
_NO_FIGURE = MISSING | {"…", "-", "–", "—"}


def _top_cells(grid: Grid) -> list[str]:
    return list(dict.fromkeys(grid.cells.head(SEARCHED_ROWS).to_numpy().ravel()))


def _names_countries(grid: Grid) -> bool:
    """Whether the only column of places in a plain file is headed as one of countries."""
    titles = {header_key(text) for text in _top_cells(grid)}
    places = {title for title in titles if HEADERS.get(title) == "region"} | (
        titles & _COUNTRY_TITLES
    )
    return bool(places) and places <= _COUNTRY_TITLES


def _plain_rows(grid: Grid, file: Located, columns: Columns) -> pd.DataFrame:
    """A file with a column for each figure, or for each figure and sex, such as e0_female."""
    agencies.rewrite(grid, columns)
    names: dict[str, str] = {}  # of each title that we know
    units: dict[str, str] = {}
    for text in _top_cells(grid):
        title = meaning_of(text)
        if title and title.figure in columns.values:
            names[text] = f"{title.figure} {title.sex}" if title.sex else title.figure
        elif key(text) in _UNIT_TITLES:
            names[text] = "unit"
        elif key(text) == "countryname":
            names[text] = "region"
        for name, theirs in file.source.columns.items():
            if isinstance(theirs, str) and header_key(text) == header_key(theirs):
                names[text] = name
        if text in names and births_in_unit(text):
            units[names[text]] = text

    by_sex = tuple(dict.fromkeys(name for name in names.values() if " " in name))
    optional = (*columns.optional, "unit", *by_sex)
    expected = Columns(
        keys=(*columns.keys, "unit"),
        values=(*columns.values, *by_sex),
        optional=(*optional, "sex") if by_sex else optional,
        titles={text: name for text, name in names.items() if name not in file.source.columns},
    )
    cells = long_cells(grid, file, expected)
    labels = cells[[name for name in expected.keys if name in cells]]
    parts = []
    for name in expected.values:
        if name not in cells:
            continue
        figure, _, sex = name.partition(" ")
        part = labels.assign(figure=figure, text=cells[name])
        if name in units or "unit" not in part:
            part["unit"] = units.get(name, "")
        if sex and "sex" in labels and (labels["sex"].map(key) != sex).any():
            raise InputError("the sex is given both by a column and by a header. Keep one of them.")
        if by_sex and "sex" not in labels:
            part["sex"] = sex or "both"
        parts.append(part)
    return pd.concat(parts)


def _only(rows: pd.DataFrame, countries: list[str], grid: Grid) -> pd.DataFrame:
    grid.understood.append(
        say(
            "understood.only_countries",
            "only {countries}, of {count:,} places",
            countries=some(countries),
            count=rows["region"].nunique(),
        )
    )
    return rows[rows["region"].isin(countries)]


def _country_called(name: str, rows: pd.DataFrame) -> str | None:
    """By its name or its ISO code."""
    if "code" in rows and (rows["code"] == name).any():
        return rows.loc[rows["code"] == name, "region"].iloc[0]
    return country_called([name], rows["region"].unique().tolist())


def _chosen_by_hint(rows: pd.DataFrame, wanted: str | list[str], grid: Grid) -> pd.DataFrame:
    if "region" not in rows:
        raise InputError("`where` names a country, but the file has no column of countries.")
    countries = []
    for name in [wanted] if isinstance(wanted, str) else wanted:
        country = _country_called(name, rows)
        if country is None:
            raise InputError(how_to_choose(name, rows["region"].unique().tolist()))
        countries.append(country)
    return _only(rows, countries, grid)


def _figure_rows(grid: Grid, file: Located, columns: Columns, project: str) -> pd.DataFrame:
    """The text of each figure, with its labels, its unit and `is_country`."""
    source = file.source
    # `where: {country: ...}` works whatever the column of countries is called.
    where = dict(source.where)
    has_such_a_column = "country" in map(key, _top_cells(grid))
    country = None if has_such_a_column else where.pop("country", None)
    file = replace(file, source=source.model_copy(update={"where": where, "region": None}))

    rows = None if source.columns else download_rows(grid, file)
    is_download = rows is not None
    if rows is None:
        rows = _plain_rows(grid, file, columns)
    else:
        rows = with_constants(rows, columns, Account(file))
        if "sex" not in rows:
            rows["sex"] = "both"
    if rows.empty:
        raise NoRows("there are no rows under the header. Fill it in, or name another file.")
    rows = rows[rows["figure"].isin(columns.values) & ~rows["text"].str.lower().isin(_NO_FIGURE)]
    if rows.empty:
        raise InputError(f"it has no figure of {', '.join(columns.values)}. Name another file.")

    if isinstance(country, Excluded):
        raise InputError("`where` must name the country to keep, as in `where: {country: Iran}`.")
    if country:
        rows = _chosen_by_hint(rows, country, grid)
    elif is_download and rows["region"].nunique() > 1:
        # Done here to save reading the rest of the world. Failing this, `arranging` goes on.
        own = _country_called(source.region or project, rows)
        rows = rows if own is None else _only(rows, [own], grid)
    if not source.region:
        return rows.assign(is_country="region" in rows and (is_download or _names_countries(grid)))
    if "region" in rows and rows["region"].nunique() > 1:
        raise InputError(how_to_choose(source.region, rows["region"].unique().tolist()))
    return rows.assign(region=source.region, is_country=False)


def _in_solar_hijri(table: pd.DataFrame, file: Located, reading: Reading) -> pd.DataFrame:
    """A Gregorian year becomes the Solar Hijri year that holds its middle."""
    gregorian = table["year"].isin(Calendar().plausible_years)
    years = table["year"].mask(gregorian, table["year"] - reading.calendar.offset)
    unlikely = years.notna() & ~years.isin(reading.calendar.plausible_years)
    if unlikely.any():
        year, row = table.loc[unlikely, ["year", "row"]].iloc[0]
        raise InputError(f"row {row} has the year {year}, which is unlikely in either calendar.")
    if gregorian.any():
        last = table.loc[gregorian, "year"].max()
        message = say(
            "years_converted",
            "its years are Gregorian. Each was taken as the Solar Hijri year that begins in it:"
            " {gregorian} as {solar}.",
            gregorian=last,
            solar=last - reading.calendar.offset,
        )
        reading.findings.add("note", "years_converted", message, file.name)
    return table.assign(year=years)


def read_estimates(file: Located, columns: Columns, reading: Reading) -> pd.DataFrame:
    grid = read_grid(file.path, file.source, USUAL_SHEETS)
    rows = _figure_rows(grid, file, columns, reading.name)
    cells = rows.sort_index(kind="stable").reset_index(names="row")
    for name in columns.values:
        cells[name] = cells["text"].where(cells["figure"] == name, "")
    solar_hijri = reading.calendar.name == "solar_hijri"
    calendar = Calendar("any") if solar_hijri else reading.calendar
    table = typed_table(
        cells, grid, columns, calendar, Account(file, reading.findings, grid.understood)
    )
    table = as_probabilities(table.drop(columns="summed"), cells["unit"], file, reading.findings)
    if solar_hijri:
        table = _in_solar_hijri(table, file, reading)
    if "source" in columns.keys and "source" not in table:
        table["source"] = tidy(file.path.name)
    tell_understood(grid, file, reading.findings)
    return table.assign(is_country=cells["is_country"], project=reading.name)
