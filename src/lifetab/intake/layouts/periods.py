"""Labels of time that say more than a year: a week, a month, a date, or a flag."""

from collections.abc import Mapping
from dataclasses import replace

import pandas as pd

from lifetab.calendars import Calendar
from lifetab.errors import InputError
from lifetab.intake.account import Account, listed
from lifetab.intake.columns import Columns
from lifetab.intake.layouts import cues
from lifetab.intake.layouts.dimensions import Dimension, Dimensions
from lifetab.intake.meanings import labels
from lifetab.intake.meanings.dates import date_parts, order_of, parse_day
from lifetab.phrases import say, term

_PERIOD = Dimension("period", "", "parts")
# The days of a year, as (month, day), on which a count stands for it. The first is the best.
_DAYS_OF_COUNT = {
    "mid_year": ((7, 1), (6, 30)),
    "year_start": ((1, 1),),
    "year_end": ((12, 31),),
}
# A month's count is of its first or its last day. Either is near enough.
_MONTHS_OF_COUNT = {
    ("month", 1): "year_start",
    ("month", 6): "mid_year",
    ("month", 7): "mid_year",
    ("month", 12): "year_end",
}


def _year_and_part(text: str, order: str, calendar: Calendar) -> tuple[str, str, str] | None:
    """The year, the part of it, and what kind of part that is."""
    if cues.is_year(text) or not text:
        return None
    period = labels.period_of(text)
    if period and period[0] and period[1]:
        subject, number = period[1]
        return str(period[0]), f"{subject} {number:02}", subject
    try:
        day = parse_day(text, order)
    except ValueError:
        return None
    year = calendar.year_of(day.date) if calendar.name != "any" else day.written_year
    return str(year), day.date.isoformat(), "day"


def _parts_of_years(
    cells: pd.DataFrame, dimensions: Dimensions, calendar: Calendar, account: Account
) -> tuple[pd.DataFrame, Dimensions]:
    """Events by week, month or day: the part of the year becomes a dimension to add up."""
    distinct = cells["year"].unique().tolist()
    if all(map(cues.is_year, distinct)):
        return cells, dimensions
    order = account.source.date_order or order_of(distinct)
    found = {text: part for text in distinct if (part := _year_and_part(text, order, calendar))}
    if not found:
        return cells, dimensions
    years = cells["year"].map({text: part[0] for text, part in found.items()})
    parts = cells["year"].map({text: part[1] for text, part in found.items()})
    subjects = [part[2] for part in found.values()]
    subject = max(dict.fromkeys(subjects), key=subjects.count)
    if set(subjects) == {"day"} and years.nunique() == len(found):
        written = {text: str(date_parts(text, order)[0]) for text in found}
        account.say("understood.dates_as_years", "each date as the label of its year")
        return cells.assign(year=cells["year"].replace(written)), dimensions
    cells = cells.assign(
        year=years.fillna(cells["year"]), **{_PERIOD.column: parts.fillna("total")}
    )
    return cells, dimensions | {_PERIOD.column: replace(_PERIOD, subject=subject)}


def _day_of_count(text: str, order: str) -> tuple[str, str | None]:
    """The year of a population's label, and `as_of`: blank for a year, None for no usable day."""
    if cues.is_date(text):
        year, month, day = date_parts(text, order)
        named = [name for name, days in _DAYS_OF_COUNT.items() if (month, day) in days]
        return str(year), named[0] if named else None
    period = None if cues.is_year(text) else labels.period_of(text)
    if not (period and period[0]):
        return text, ""
    return str(period[0]), _MONTHS_OF_COUNT.get(period[1] or ("", 0))


def _one_count_a_year(cells: pd.DataFrame, account: Account) -> pd.DataFrame:
    """Populations of several days of a year must not be added. The best day is taken."""
    distinct = cells["year"].unique().tolist()
    if all(map(cues.is_year, distinct)):
        return cells
    order = account.source.date_order or order_of(distinct)
    days = {text: _day_of_count(text, order) for text in distinct}
    ranks = ["", *_DAYS_OF_COUNT, None]
    kept: dict[str, tuple[str, str | None]] = {}
    for text, (year, as_of) in days.items():
        rivals = [ranks.index(other) for each, other in days.values() if each == year]
        is_alone = len(rivals) == 1 and cues.is_date(text)
        is_best = ranks.index(as_of) == min(rivals)
        if as_of == "mid_year":  # of June and July, the first
            is_best &= (year, as_of) not in kept.values()
        if is_best and (as_of is not None or is_alone):
            kept[text] = (year, as_of)
    left_out = [text for text in distinct if text not in kept]
    if not kept:
        # The same part of every year, or the hint would leave the other years out.
        part = left_out[0].replace(days[left_out[0]][0], "")
        example = {t: days[t][0] for t in left_out if t.replace(days[t][0], "") == part}
        raise InputError(
            f"it has the population of {listed(left_out)}, and of no year's start, middle or end."
            f" Say which stands for its year, as in {account.hint('labels', example)}. Unless it"
            " was counted at mid-year, also give `as_of` as year_start or year_end."
        )
    if left_out:
        account.leave_out(
            say("left_out.population_of", "the population of {labels}", labels=listed(left_out)),
            say("left_out.no_whole_year", "it is no count for a whole year"),
        )
    undated = [text for text, (_, as_of) in kept.items() if as_of is None]
    if undated and not account.source.as_of:
        message = say(
            "population_date.undated",
            "the population of {labels} is used as that of mid-year. If it is a census, give it as"
            " `census`.",
            labels=listed(undated),
        )
        account.warn("population_date", message)
    cells = cells[cells["year"].isin(list(kept))]
    as_of = cells["year"].map({text: each[1] or "" for text, each in kept.items()})
    return cells.assign(
        year=cells["year"].map({text: each[0] for text, each in kept.items()}),
        as_of=as_of.where(as_of != "", cells.get("as_of", "")),
    )


def with_best_day(cells: pd.DataFrame, keys: list[str], account: Account) -> pd.DataFrame:
    """Of a year's opening, mean and closing population, side by side, the best is taken."""
    if "as_of" not in cells or "year" not in keys or cells["as_of"].nunique() < 2:
        return cells
    ranks = cells["as_of"].map({name: rank for rank, name in enumerate(_DAYS_OF_COUNT)})
    ranked = cells[keys].assign(rank=ranks.to_numpy()).reset_index(drop=True)
    is_worse = (ranked["rank"] > ranked.groupby(keys)["rank"].transform("min")).to_numpy()
    if is_worse.any():
        days = listed(term(day.replace("_", " ")) for day in cells.loc[is_worse, "as_of"].unique())
        account.leave_out(
            say("left_out.population_at", "the population at {days}", days=days),
            say("left_out.another_count", "another count of the same year is used"),
        )
    return cells[~is_worse]


def _with_flags(cells: pd.DataFrame, expected: Columns, account: Account) -> pd.DataFrame:
    flags = {text: labels.year_flag(text) for text in cells["year"].unique() if cues.is_year(text)}
    provisional = [text for text, flag in flags.items() if flag == "provisional"]
    if provisional:
        message = say(
            "provisional_year",
            "it marks {labels} as provisional. To publish them so, name the years in"
            " `publish.provisional_years`.",
            labels=listed(provisional),
        )
        account.findings.add("note", "provisional_year", message, account.file.name)
    # The HMD gives 1959- and 1959+ for the population before and after a change of territory.
    territories = {text: flag for text, flag in flags.items() if flag in ("before", "after")}
    if territories and expected.count == "population":
        account.say(
            "understood.territory",
            "{labels} as counts before and after a change of territory",
            labels=listed(territories),
        )
        return cells.assign(territory=cells["year"].map(territories).fillna("").astype("str"))
    return cells


def _census_dates(
    cells: pd.DataFrame, dimensions: Dimensions, account: Account
) -> tuple[pd.DataFrame, Dimensions]:
    """Labels of time in a census are its dates, or else years among which `date` chooses."""
    if "year" in cells and cues.share(cues.is_date, cells["year"].unique().tolist()) > 0.5:
        return cells.rename(columns={"year": "date"}), dimensions
    if "date" in cells and account.source.date and all(map(cues.is_year, cells["date"].unique())):
        cells = cells.rename(columns={"date": "year"})
    if "year" in cells:
        years = Dimension("year", "", "alternatives", "year")
        cells = cells.rename(columns={"year": years.column})
        dimensions = dimensions | {years.column: years}
    if not account.source.date:
        return cells, dimensions
    for column, dimension in dimensions.items():
        if dimension.subject != "year" or cells[column].nunique() == 1:
            continue
        kept = cells[column].str.contains(account.source.date[:4], regex=False)
        if kept.any():
            others = listed(cells.loc[~kept, column].unique())
            account.leave_out(
                say("left_out.years", "the years {labels}", labels=others),
                say("left_out.by_date", "`date` is of another"),
            )
            cells = cells[kept]
    return cells, dimensions


def dimension_with_years(
    cells: pd.DataFrame, dimensions: Mapping[str, Dimension], expected: Columns
) -> str | None:
    """A column of dates or months can stand in for one of years; and so can that of a birth."""
    for column, dimension in dimensions.items():
        is_of_time = dimension.subject in ("day", "week", "month", "quarter")
        is_of_time |= dimension.subject == "cohort" and expected.count == "births"
        if not is_of_time:
            continue
        texts = [text for text in cells[column].unique().tolist() if not labels.is_total(text)]
        if cues.share(cues.is_time, texts) > 0.9:
            return column
    return None


def with_years(
    cells: pd.DataFrame,
    dimensions: Dimensions,
    expected: Columns,
    calendar: Calendar,
    account: Account,
) -> tuple[pd.DataFrame, Dimensions]:
    """Leaves plain years in `year`. What else the labels said goes to other columns."""
    if "date" in expected.keys:
        return _census_dates(cells, dimensions, account)
    if "year" not in expected.keys:
        return cells, dimensions
    if "year" not in cells and (column := dimension_with_years(cells, dimensions, expected)):
        account.say(
            "understood.year_from", "the year from {column}", column=dimensions[column].shown
        )
        cells = cells.rename(columns={column: "year"})
        dimensions = {name: each for name, each in dimensions.items() if name != column}
    if "year" not in cells or not expected.adds_up:
        return cells, dimensions
    cells = _with_flags(cells, expected, account)
    if "population" in expected.values:
        return _one_count_a_year(cells, account), dimensions
    return _parts_of_years(cells, dimensions, calendar, account)
