"""How much of each year a file's weeks, months or quarters cover."""

import re
from collections.abc import Sequence

import pandas as pd

from lifetab.findings import some
from lifetab.intake.account import Account
from lifetab.intake.layouts.dimensions import Dimension
from lifetab.intake.meanings import labels
from lifetab.intake.sums.subtotals import says_total
from lifetab.phrases import say, term

PARTS_IN_A_YEAR = {"week": 52, "month": 12, "quarter": 4, "day": 12}
_NO_WEEK = re.compile(r"\D*9[89]$")  # codes for an unknown one
# The year of a date within a week's label: 2019-12-30 or 30.12.2019; or 20191230 or 191230.
_YEAR_OF_A_DATE = re.compile(
    r"(?<!\d)(?:(\d{4})[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.](\d{4})|(\d{2}|\d{4})\d{4})(?!\d)"
)
# These limits are our own judgement. A first or last week with less than this share of its
# neighbour's count was cut at the turn of the year; but only a large count can show it. And a part
# of a year that usually has this many events cannot be without any by chance.
_SHARE_IN_A_CUT_WEEK = 0.8
_FEWEST_IN_A_TELLING_WEEK = 200
_FEWEST_IN_A_TELLING_PART = 10


def _in_order(text: str) -> list[int]:
    return [int(number) for number in re.findall(r"\d+", text)]


def _runs_over_new_year(label: str) -> bool:
    """Whether a week's label gives its first and last day, and they are of different years."""
    return len({"".join(groups) for groups in _YEAR_OF_A_DATE.findall(label)}) == 2


def has_cut_weeks(by_week: pd.Series) -> bool:
    """Some agencies cut the weeks at New Year, so that 53 or 54 of them make a calendar year.

    Few deaths are registered during a New Year's holiday, so low counts are only the last resort.
    """
    if len(by_week) != 53:
        return len(by_week) > 53
    if any(map(_runs_over_new_year, by_week.index)):
        return False
    counts = by_week[sorted(by_week.index, key=_in_order)].to_numpy()
    ends, neighbours = counts[0] + counts[-1], counts[1] + counts[-2]
    return bool(
        neighbours >= 2 * _FEWEST_IN_A_TELLING_WEEK and ends < _SHARE_IN_A_CUT_WEEK * neighbours
    )


def _parts_of_years(table: pd.DataFrame, dimension: Dimension, count: str) -> pd.DataFrame:
    """The rows that have a figure for a known part of a known year, with that `part`."""
    texts = table[dimension.column].unique().tolist()
    known = [
        text
        for text in texts
        if text
        and not (says_total(text, dimension) or labels.is_unknown(text) or _NO_WEEK.match(text))
    ]
    rows = table[table[dimension.column].isin(known) & ~table["summed"]]
    rows = rows.dropna(subset=["year", count])
    part = rows[dimension.column]
    if dimension.subject == "day":
        part = part.str.extract(r"^\d{4}-(\d\d)-\d\d$")[0]
    return rows.assign(part=part).dropna(subset="part")


def _is_weekly(dates: Sequence[str]) -> bool:
    days = pd.to_datetime(pd.Series(dates), format="%Y-%m-%d", errors="coerce").dropna()
    return len(days) > 20 and days.dt.day_of_week.nunique() == 1


def _warn_of_gaps(rows: pd.DataFrame, subject: str, count: str, account: Account) -> None:
    places = [name for name in ("region", "year") if name in rows]
    by_place = rows.groupby(places).agg(parts=("part", "nunique"), count=(count, "sum"))
    expected = PARTS_IN_A_YEAR[subject]
    if subject == "quarter" and not rows["part"].str.fullmatch(r"(\d{4})?\D*0?[1-4]?\D*").all():
        expected = by_place["parts"].max()  # of halves or seasons
    is_telling = by_place["count"] / by_place["parts"] >= _FEWEST_IN_A_TELLING_PART
    short = by_place[(by_place["parts"] < expected) & is_telling]
    unit = "month" if subject == "day" else subject
    for year, part in short.groupby("year"):
        regions = part.index.get_level_values("region") if "region" in places else []
        is_everywhere = len(part) == (by_place.index.get_level_values("year") == year).sum()
        where = "" if is_everywhere else say("in_regions", " in {regions}", regions=some(regions))
        hint = account.hint("where", {"year": {"not": [str(year)]}})
        message = say(
            "partial_year.parts",
            "{year} has only {parts} of its {expected} {unit}s{where}, so its {counted} are too"
            " few. Wait for the rest, or leave the year out with {hint}.",
            year=year,
            parts=part["parts"].min(),
            expected=expected,
            unit=term(unit),
            where=where,
            counted=term(count),
            hint=hint,
        )
        account.warn("partial_year", message, rows.loc[rows["year"] == year, "row"].min())


def days_covered(
    table: pd.DataFrame, dimensions: Sequence[Dimension], count: str, account: Account
) -> dict[int, int]:
    """For each year that is made of whole weeks, its days. Warns of a year that is not whole."""
    days = {}
    for dimension in dimensions:
        subject = dimension.subject or ""
        if subject not in PARTS_IN_A_YEAR or "year" not in table:
            continue
        texts = table[dimension.column]
        if subject == "day" and _is_weekly(texts.unique().tolist()):
            subject, dimension = "week", Dimension(dimension.name, "", "parts", "week")
        rows = _parts_of_years(table, dimension, count)
        has_total = texts.isin([text for text in texts.unique() if says_total(text, dimension)])
        # A year's stated total is used as it stands, unless it is only the sum of its parts.
        stated = table[has_total].groupby("year")[count].sum()
        of_parts = rows.groupby("year")[count].sum()
        apart = stated.index[
            (stated - of_parts.reindex(stated.index).fillna(0)).abs() > 1e-3 * stated
        ]
        rows = rows[~rows["year"].isin(apart)]
        if rows.empty:
            continue
        _warn_of_gaps(rows, subject, count, account)
        for year, of_year in rows.groupby("year") if subject == "week" else ():
            by_week = of_year.groupby("part")[count].sum()
            if has_cut_weeks(by_week):
                account.say(
                    "understood.cut_weeks",
                    "the first and last weeks of {year} as cut at New Year",
                    year=year,
                )
            elif len(by_week) >= PARTS_IN_A_YEAR["week"]:
                days[int(year)] = 7 * len(by_week)
    return days
