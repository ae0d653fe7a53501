"""The files of WHO's Mortality Database, which have a row for each country, year, sex and cause."""

from itertools import zip_longest

import pandas as pd

from lifetab.ages import age_label
from lifetab.findings import some
from lifetab.intake.columns import Columns
from lifetab.intake.grids.cells import Grid
from lifetab.phrases import join, say, term
from lifetab.settings.inputs import Excluded, Source

KEYS = ["Country", "Year", "Sex"]
PARTS = ["Admin1", "SubDiv"]  # of a country
_STARTS = (0, 1, 2, 3, 4, *range(5, 96, 5))
# These mean all causes in whichever list of causes they stand.
_ALWAYS_ALL_CAUSES = ("AAA", "1000", "CH00", "0")
# These mean all causes only in the lists named. In ICD-10, A000 is cholera and B00 is herpes.
_ALL_CAUSES_IN = {
    "A000": ("07A", "08A"),
    "B000": ("07B", "08B"),
    "B00": ("09A", "09B", "09N"),
    "C001": ("09C",),
}
_EARLIER_ALL_CAUSES = ("AAA", "1000", "A000", "B00", "0")  # to the first releases, in any list
_ICD_10_LISTS = ("101", "103", "104", "10M", "UE1")


def _cells(counts: list[str]) -> list[tuple[str, str]]:
    """Columns 1 to 26, each with its age. A blank group has been merged into the one before it."""
    total, *by_age, unknown = counts
    given = {start: count for start, count in zip(_STARTS, by_age, strict=True) if count}
    starts = list(given)
    cells = [("total", total)]
    for start, end in zip_longest(starts, starts[1:]):
        width = None if end is None else end - start
        cells.append((age_label(start, width), given[start]))
    cells.append(("unknown", unknown))
    return [(age, count) for age, count in cells if count]


def _are_all_causes(table: pd.DataFrame, source: Source) -> pd.Series:
    if "Cause" not in table:
        return pd.Series(True, table.index)
    if source.opening == "earlier":
        return table["Cause"].isin(_EARLIER_ALL_CAUSES)
    lists = table.get("List", pd.Series("", table.index))
    found = table["Cause"].isin(_ALWAYS_ALL_CAUSES)
    is_known_list = lists.isin(_ICD_10_LISTS)
    for code, names in _ALL_CAUSES_IN.items():
        found |= (table["Cause"] == code) & lists.isin(names)
        is_known_list |= lists.isin(names)
    doubtful = ~is_known_list & table["Cause"].isin(list(_ALL_CAUSES_IN))
    if doubtful.any() and "Deaths1" in table:
        # Where the list is not named, such a code is all causes only if no cause has more deaths.
        deaths = pd.to_numeric(table["Deaths1"], errors="coerce")
        most = deaths.groupby([table[name] for name in KEYS + PARTS]).transform("max")
        found |= doubtful & (deaths == most)
    return found


def _chosen(table: pd.DataFrame, source: Source) -> pd.DataFrame:
    """The rows that `where` will keep, so that nothing is said of other countries."""
    columns = {title.casefold(): title for title in table} | {"region": "Country"}
    for name, wanted in source.where.items():
        if name.casefold() in columns:
            values = wanted.values if isinstance(wanted, Excluded) else wanted
            cells = table[columns[name.casefold()]]
            matches = cells.isin([values] if isinstance(values, str) else values)
            table = table[matches != isinstance(wanted, Excluded)]
    return table


def _lost_years(table: pd.DataFrame, is_kept: pd.Series, source: Source) -> list[tuple[str, int]]:
    """A warning, with its row, if some country, year and sex has only rows that are set aside."""
    has_a_row = is_kept.groupby([table[name] for name in KEYS]).transform("any")
    lost = _chosen(table[~has_a_row], source)
    if lost.empty or source.opening == "earlier":
        return []
    series = lost[KEYS].drop_duplicates().itertuples(index=False)
    names = some(
        (
            say(
                "empty_series.who_case",
                "country {country} in {year}, sex {code}",
                country=country,
                year=term(year),
                code=sex,
            )
            for country, year, sex in series
        ),
        6,
    )
    of_parts = (lost[PARTS] != "").any(axis=1)
    kinds = {
        False: say("empty_series.causes", "single causes"),
        True: say("empty_series.parts", "parts of a country"),
    }
    what = join(" or ", (kinds[each] for each in of_parts.unique()))
    message = say(
        "empty_series.who",
        "These have rows only for {what}, and were left out: {cases}. Such rows are not added up,"
        " since some may be missing. Get the rows for the whole, or choose years with `where`.",
        what=what,
        cases=names,
    )
    return [(message, int(lost.index[0]))]


def who_table(
    table: pd.DataFrame, expected: Columns, source: Source, grid: Grid
) -> tuple[pd.DataFrame, list[tuple[str, int]]]:
    """A long table of the whole country and all causes, and any warning with its row."""
    named = {name.casefold() for name in source.where}
    asked = [name for name in ("List", *PARTS) if name.casefold() in named and name in table]
    is_whole = pd.Series(True, table.index)
    for name in set(PARTS) - set(asked):
        is_whole &= table[name] == ""
    is_kept = is_whole & _are_all_causes(table, source)
    grid.understood.append(say("understood.who", "WHO Mortality Database layout"))
    if not is_whole.all():
        parts = (table["Admin1"] + " " + table["SubDiv"])[~is_whole].str.strip().unique()
        grid.understood.append(
            say(
                "understood.who_parts",
                "{count:,} rows for parts of countries set aside ({parts})",
                count=(~is_whole).sum(),
                parts=some(parts),
            )
        )
    causes = table.loc[is_whole & ~is_kept].get("Cause", ())
    if len(causes):
        grid.understood.append(
            say(
                "understood.who_causes",
                "{count:,} rows for single causes set aside ({causes})",
                count=len(causes),
                causes=some(causes),
            )
        )
    warnings = _lost_years(table, is_kept, source)
    table = table[is_kept]
    keys = table[KEYS + asked]
    if expected.count == "births" and "Lb" in table:
        grid.understood.append(say("understood.who_births", "the population by age left out"))
        return keys.assign(births=table["Lb"])[table["Lb"] != ""], warnings
    others = [title for title in table if title == "Lb" or title.startswith("IM_Deaths")]
    if others:
        grid.understood.append(
            say(
                "understood.columns_left_out",
                "columns left out: {titles}",
                titles=join(", ", others),
            )
        )
    prefix = "Deaths" if "Deaths1" in table else "Pop"
    counts = table[[f"{prefix}{number}" for number in range(1, 27)]]
    cells_of_each_row = [_cells(row) for row in counts.to_numpy().tolist()]
    cells = pd.Series(cells_of_each_row, table.index, object).explode().dropna()
    long = keys.loc[cells.index].assign(age=cells.str[0], **{prefix: cells.str[1]})
    return long, warnings
