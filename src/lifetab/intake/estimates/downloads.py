"""The layouts in which UN IGME, UNICEF and the UN Population Division publish their estimates.

Each is rewritten with a row for each figure: region, code (the country's ISO code), year, sex,
figure, text and unit. All are text, and the index is the row of the file.
"""

import re
from collections.abc import Iterable

import pandas as pd

from lifetab.errors import InputError
from lifetab.intake.estimates.titles import Title, meaning_of, sex_in
from lifetab.intake.files import Located
from lifetab.intake.grids.grid import Grid
from lifetab.intake.layouts.header import SEARCHED_ROWS
from lifetab.intake.layouts.hints import filtered
from lifetab.intake.meanings.labels import is_total
from lifetab.intake.meanings.text import fold
from lifetab.intake.meanings.vocabulary import key
from lifetab.phrases import say

# The sheet to read in their workbooks, in order of preference.
USUAL_SHEETS = (
    r"(u5mr )?country estimates",
    r"sex specific u5mr estimates",
    r"rates and deaths u5mr",
    r"imr country estimates",
    r"rates and deaths imr",
    r"estimates",
)
_PER_THOUSAND = "per 1000"
_COUNTRY = (
    "Geographic area",
    "Reference area",
    "Country.Name",
    "Location",
    "Region, subregion, country or area",
    "REF_AREA",
)
_ISO_CODE = ("ISO.Code", "ISO3_code", "ISO3 Alpha-code", "Iso3", "REF_AREA")
_VALUE = ("OBS_VALUE", "Observation Value")
_CENTRAL_VARIANTS = ("estimates", "medium", "median")
# The columns of WPP's CSV. In any other file, Q5 might be the risk of dying at age five.
_WPP_CODES = {"lex": "e0", "le65": "e65", "imr": "1q0", "q5": "5q0", "q1560": "45q15"}
# SDMX may write a code before a label, as in `IRN: Iran` and `SEX:Sex`.
_CODE_AND_LABEL = r"^([A-Z_][A-Z\d_]*): ?(.+)$"
_MID_YEAR = r"^(\d{4})(?:[.,٫]50*|-0[67](?:-\d\d)?)$"
_IGME_YEAR = re.compile(r"(?:(u5mr|imr) )?(\d{4})(?: 5)?")


def _title_key(title: str) -> str:
    return key(re.sub(_CODE_AND_LABEL, r"\2", title))


def _has(titles: Iterable[str], *names: str) -> bool:
    return not set(titles).isdisjoint(map(key, names))


def _column(table: pd.DataFrame, *names: str) -> pd.Series:
    """The first of these columns that the table has, or else a blank one."""
    for name in names:
        if key(name) in table:
            return table[key(name)]
    return pd.Series("", table.index, dtype="str")


def _labels(column: pd.Series) -> pd.Series:
    return column.str.replace(_CODE_AND_LABEL, r"\2", regex=True)


def _keys(column: pd.Series) -> pd.Series:
    return column.map({text: key(text) for text in column.unique()}).astype("str")


def _places(table: pd.DataFrame) -> pd.DataFrame:
    codes = _column(table, *_ISO_CODE, *_COUNTRY).str.replace(_CODE_AND_LABEL, r"\1", regex=True)
    return pd.DataFrame({"region": _labels(_column(table, *_COUNTRY)), "code": codes})


def _table(grid: Grid, row: int, file: Located) -> pd.DataFrame:
    """The rows that `where` keeps, under the keys of their titles."""
    titles = grid.cells.loc[row].map(_title_key)
    # Where a code and a label have the same title, as SEX and Sex do, the label comes second.
    titles = titles[~titles.duplicated(keep="last")]
    where = {_title_key(name): wanted for name, wanted in file.source.where.items()}
    body = filtered(grid.cells.loc[grid.cells.index > row, titles.index], titles, where)
    return body.set_axis(titles.to_list(), axis=1)


def _central(table: pd.DataFrame, understood: list[str]) -> pd.DataFrame:
    """Without other variants and aggregates of countries, unless the file has nothing else."""
    central = _keys(_column(table, "Variant")).isin(_CENTRAL_VARIANTS)
    if central.any() and not central.all():
        understood.append(
            say("understood.medium_variant", "only the estimates and the medium variant")
        )
        table = table[central]
    countries = _keys(_column(table, "LocTypeName", "Type")) == "countryarea"
    return table[countries] if countries.any() else table


def _figures_of(indicators: pd.Series) -> pd.Series:
    figures = {}
    for text in indicators.unique():
        title = meaning_of(text)
        figures[text] = title.figure if title else ""
    return indicators.map(figures).astype("str")


def _igme_long(table: pd.DataFrame, understood: list[str]) -> pd.DataFrame:
    if _has(table, "Series Name"):
        estimated = _keys(_labels(_column(table, "Series Name"))).str.startswith("unigme")
        if not estimated.any():
            raise InputError(
                "it has surveys and registers, but no series called UN IGME estimate. Download the"
                " estimates too."
            )
        if not estimated.all():
            understood.append(
                say(
                    "understood.igme_only",
                    "only the UN IGME estimate, and not {count:,} other rows",
                    count=(~estimated).sum(),
                )
            )
        table = table[estimated]
    for breakdown in ("Wealth Quintile", "Residence"):
        groups = _column(table, breakdown)
        everyone = [
            text for text in _labels(groups).unique() if text in ("", "_T") or is_total(text)
        ]
        table = table[_labels(groups).isin(everyone)]
    times = _column(table, "TIME_PERIOD", "Reference Date", "REF_DATE")
    rows = _places(table).assign(
        year=times.str.replace(_MID_YEAR, r"\1", regex=True),
        sex=_labels(_column(table, "Sex")),
        figure=_figures_of(_labels(_column(table, "Indicator"))),
        text=_column(table, *_VALUE),
        unit=_PER_THOUSAND,
    )
    under_five = rows["figure"] == "5q0"
    bounds = [
        rows.assign(figure=f"5q0_{side}", text=_column(table, f"{side} bound"))[under_five]
        for side in ("lower", "upper")
    ]
    return pd.concat([rows, *bounds])


def _indicator_of_sheet(grid: Grid, header_row: int, file: Located) -> str:
    """IGME's tables name their indicator only in the sheet's name, the banner or the file's."""
    banner = " ".join(grid.cells[grid.cells.index < header_row].to_numpy().ravel())
    patterns = {
        "5q0": r"\bu5mr\b|under five mortality",
        "1q0": r"\bimr\b|infant mortality",
        "another": r"\b[nc]mr\b|neonatal|stillbirth",
    }
    for text in (grid.sheet or "", banner, file.path.stem):
        named = [name for name, pattern in patterns.items() if re.search(pattern, fold(text))]
        if named == ["another"]:
            break
        if len(named) == 1:
            return named[0]
    raise InputError(
        "nothing shows that this table of UN IGME's is of under-five or of infant mortality. Name"
        " the right `sheet`, or keep the title above the header."
    )


def _igme_wide(grid: Grid, header_row: int, file: Located) -> pd.DataFrame:
    """Years run across. In the table by sex, a second header row says Male and Female."""
    place = grid.cells.index.get_loc(header_row)
    near = grid.cells.iloc[max(place - 1, 0) : place + 2].map(fold)
    years = pd.Series("", near.columns)
    sexes = pd.Series(None, near.columns, dtype="str")
    for _, cells in near.iterrows():
        is_year = cells.str.fullmatch(_IGME_YEAR.pattern)
        if is_year.sum() > (years != "").sum():
            years = cells.where(is_year, "")
        if cells.isin(["female", "male"]).any():
            sexes = cells.where(cells.isin(["female", "male", "total"])).ffill()
    if (years == "").all():
        raise InputError("this table of UN IGME's has no years across. Keep its header whole.")

    table = _table(grid, header_row, file)
    bounds = _keys(_column(table, "Uncertainty.Bounds"))
    suffixes = bounds.map({"median": "", "lower": "_lower", "upper": "_upper"}).dropna()
    places = _places(table.loc[suffixes.index])
    parts = []
    for column, title in years[years != ""].items():
        prefix, year = _IGME_YEAR.findall(title)[0]
        if prefix:
            figure = "5q0" if prefix == "u5mr" else "1q0"
        else:
            figure = _indicator_of_sheet(grid, header_row, file)
        part = places.assign(year=year, figure=figure + suffixes, text=grid.cells[column])
        if sexes.notna().any():
            part["sex"] = sexes.fillna("")[column]
        elif sex_in(grid.sheet or ""):
            part["sex"] = sex_in(grid.sheet or "")
        parts.append(part)
    return pd.concat(parts).assign(unit=_PER_THOUSAND)


def _wpp_title(title: str) -> Title | None:
    code = re.fullmatch(rf"({'|'.join(_WPP_CODES)})(female|male)?", key(title))
    return Title(_WPP_CODES[code[1]], code[2]) if code else meaning_of(title)


def _wpp_indicators(table: pd.DataFrame, header: pd.Series) -> pd.DataFrame:
    rows = _places(table).assign(year=_column(table, "Time", "Year"), unit=_PER_THOUSAND)
    parts = []
    for text in header:
        title = _wpp_title(text)
        if title:
            values = table[_title_key(text)]
            parts.append(rows.assign(sex=title.sex or "both", figure=title.figure, text=values))
    return pd.concat(parts)


def _data_portal(table: pd.DataFrame) -> pd.DataFrame:
    indicators = _column(table, "IndicatorName")
    by_age = indicators.str.startswith("Life expectancy E(x)")
    ages = _column(table, "AgeStart", "Age")
    figures = _figures_of(indicators).mask(by_age, "e" + ages)
    rows = _places(table).assign(
        year=_column(table, "Time"),
        sex=_column(table, "Sex"),
        figure=figures,
        text=_column(table, "Value"),
        # The export names no unit. These two are rates per thousand births wherever the UN gives
        # them; any other is judged by its size.
        unit=figures.map({"1q0": _PER_THOUSAND, "5q0": _PER_THOUSAND}).fillna(""),
    )
    if _has(table, "Source"):
        rows["source"] = (_column(table, "Source") + " " + _column(table, "SourceYear")).str.strip()
    return rows


def _is_wpp_indicators(titles: list[str], header: pd.Series) -> bool:
    return (
        _has(titles, "Time", "Year")
        and _has(titles, "Variant", "LocID", "LEx")
        and not _has(titles, "Sex")
        and any(map(_wpp_title, header))
    )


def download_rows(grid: Grid, file: Located) -> pd.DataFrame | None:
    """None if the file is in none of these layouts."""
    understood = grid.understood
    for row, header in grid.cells.head(SEARCHED_ROWS).iterrows():
        titles = [_title_key(text) for text in header]
        if not _has(titles, *_COUNTRY):
            continue
        if _has(titles, "Uncertainty.Bounds"):
            understood.append(say("understood.igme_wide", "UN IGME's table with the years across"))
            return _igme_wide(grid, row, file)
        if _has(titles, "Indicator") and _has(titles, *_VALUE):
            understood.append(say("understood.igme_long", "UN IGME's or UNICEF's long layout"))
            return _igme_long(_table(grid, row, file), understood)
        if _has(titles, "IndicatorName") and _has(titles, "Value"):
            understood.append(say("understood.data_portal", "the layout of the UN's Data Portal"))
            return _data_portal(_central(_table(grid, row, file), understood))
        if _is_wpp_indicators(titles, header):
            understood.append(say("understood.wpp", "the demographic indicators of UN WPP"))
            return _wpp_indicators(_central(_table(grid, row, file), understood), header)
    return None
