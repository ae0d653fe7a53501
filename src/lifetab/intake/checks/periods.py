"""Whether counts by week, month or quarter make up whole years, in all the files together.

The reader judges each file alone. But a year may come in several files that add, and a file may
say which month it holds only in its name.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

import pandas as pd

from lifetab.findings import Findings, runs, some
from lifetab.intake.additions import MOST_LATE
from lifetab.intake.checks.names import Period, periods_named
from lifetab.intake.files import Located
from lifetab.intake.layouts.dimensions import Dimension
from lifetab.intake.meanings.lexicon import meaning_of
from lifetab.intake.meanings.spelling import Spelling, region_key
from lifetab.intake.sums.coverage import PARTS_IN_A_YEAR
from lifetab.phrases import file_path, say, term

_DATE = re.compile(r"\d{4}-(\d\d)-\d\d")
_HALF_YEAR = re.compile(r"(?i)(?<![a-z])(h|s|hy|half|sem[a-z]*)(?![a-z])")
_PLACE = ["region", "year"]

# These limits are our own judgement, and none of them changes a figure.
_FEWEST_TO_MISS = 14  # in the usual part. By chance, it is then empty once in a million times.
# A month or a quarter is short under this share of the usual one, if that has so many events.
_SHORT, _FEWEST_TO_BE_SHORT = 0.45, 100
_FILLS_A_GAP = 0.75  # of what is missing. Files of no stated time that hold as much are the rest.
_FEWEST_EVEN, _DOUBLED = 20, 1.4  # counts that are all even, and their sum against the usual part
_WHOLE_PART = 0.6  # of the usual one. Two files that each have as much hold the same events.


def _number_of(label: str, subject: str) -> int | None:
    """Which part of its year a label stands for. A total or an unknown part has no number."""
    if subject == "day":
        date = _DATE.fullmatch(label)
        return int(date[1]) if date else None
    month = meaning_of(re.sub(r"\d{4}", "", label), "months")
    if subject == "month" and month:
        return int(month)
    numbers = re.findall(r"\d+", re.sub(r"(?:1[34]|19|20)\d\d", " ", label))
    if subject == "quarter" and _HALF_YEAR.search(label) and len(numbers) == 1:
        return 2 * int(numbers[0])  # its last quarter stands for it
    if subject == "month" and len(numbers) == 2 and "01" in numbers:
        return max(map(int, numbers))  # the month's first day
    return int(numbers[0]) if len(numbers) == 1 else None


@dataclass
class Periods:
    """For each file of counts with a column of weeks, months or quarters, its counts by those."""

    of_file: dict[tuple[str, str], pd.DataFrame] = field(default_factory=dict)
    dated: set[str] = field(default_factory=set)  # files of records, which their dates speak for

    def enter(
        self, table: pd.DataFrame, dimensions: Sequence[Dimension], count: str, file: Located
    ) -> None:
        """`table` is the file's typed rows, before its parts are added up."""
        for dimension in dimensions:
            unit = "month" if dimension.subject == "day" else dimension.subject
            if unit not in PARTS_IN_A_YEAR or "year" not in table:
                continue
            rows = table[~table["summed"]]
            labels = rows[dimension.column]
            numbers = {text: _number_of(text, str(dimension.subject)) for text in labels.unique()}
            rows = rows.assign(part=labels.map(numbers), region=rows.get("region", ""))
            counts = rows[count].astype(float)
            rows = rows.assign(filled=counts > 0, even=(counts > 0) & (counts % 2 == 0))
            parts = rows.groupby([*_PLACE, "part"], as_index=False).agg(
                count=(count, "sum"),
                row=("row", "min"),
                filled=("filled", "sum"),
                even=("even", "sum"),
            )
            if len(parts):
                self.of_file[file.input, file.name] = parts.assign(unit=unit)
            return


def _totals(rows: pd.DataFrame, count: str) -> pd.Series:
    """By region and year. Rows for both sexes may be totals of the others."""
    apart = rows[rows["sex"] != "both"]
    return (apart if len(apart) else rows).groupby(_PLACE)[count].sum().astype(float)


def _from_column(parts: pd.DataFrame, totals: pd.Series, spelling: Spelling) -> pd.DataFrame:
    """Only the regions and years that the file still gives, and without its totals of ages."""
    regions = totals.index.unique("region")
    if (parts["region"] == "").all():
        parts = parts.assign(region=regions[0])
    else:
        parts = parts.assign(region=parts["region"].map(spelling.of))
    parts = parts.join(totals.rename("total"), on=_PLACE, how="inner")
    stated = parts.groupby(_PLACE)["count"].transform("sum")
    return parts.assign(count=(parts["count"] * parts["total"] / stated).fillna(0))


def _from_name(named: Period | None, totals: pd.Series) -> pd.DataFrame | None:
    """January's registrations may also hold some deaths of the December before."""
    if named is None:
        return None
    own = totals[totals.index.get_level_values("year") == named.year]
    if own.sum() <= MOST_LATE * totals.sum():
        return None
    return own.rename("count").reset_index().assign(unit=named.unit, part=named.part, row=pd.NA)


def _short_parts(counts: pd.Series, unit: str, *, all_are_due: bool) -> list[int]:
    if all_are_due:
        counts = counts.reindex(range(1, PARTS_IN_A_YEAR[unit] + 1), fill_value=0)
    usual = counts[counts > 0].median()
    is_short = (counts == 0) & (usual >= _FEWEST_TO_MISS)
    # Few deaths are registered in a week of holidays.
    if unit != "week" and usual >= _FEWEST_TO_BE_SHORT:
        is_short |= counts < _SHORT * usual
    return [int(part) for part in counts.index[is_short]]


def _gap(parts: pd.DataFrame, year: int, unit: str, *, all_are_due: bool) -> str | None:
    """In the whole, or else in some regions."""
    parts = parts[parts["part"].between(1, PARTS_IN_A_YEAR[unit])]
    in_all = parts.groupby("part")["count"].sum()
    short = _short_parts(in_all, unit, all_are_due=all_are_due)
    if all_are_due and parts["row"].isna().all():  # a missing file is sure, however few die
        short += set(range(1, PARTS_IN_A_YEAR[unit] + 1)) - set(in_all.index)
    short_in = {}
    for _, own in parts.groupby(parts["region"].map(region_key)):
        its_short = _short_parts(own.groupby("part")["count"].sum(), unit, all_are_due=all_are_due)
        if its_short:
            short_in[own["region"].iloc[0]] = its_short
    # One large region that lacks a month leaves the whole short too, but not empty.
    is_general = (in_all.reindex(short, fill_value=0) == 0).any()
    is_general |= bool(short) and len(short_in) > parts["region"].nunique() / 2
    regions = [] if is_general else list(short_in)
    short += [part for region in regions for part in short_in[region]]
    if not short:
        return None
    where = say("in_regions", " in {regions}", regions=some(regions)) if regions else ""
    return say(
        "partial_year.parts_lacking",
        "the files of {year} lack the {unit}(s) {parts}{where}, or most of that time",
        year=year,
        unit=term(unit),
        parts=runs(short),
        where=where,
    )


def _check_each_once(parts: pd.DataFrame, year: int, unit: str, findings: Findings) -> None:
    """A month that was delivered again, corrected, beside its first delivery."""
    for _, own in parts.groupby("region"):
        usual = own.groupby("part")["count"].sum().median()
        whole = own[own["count"] >= max(_WHOLE_PART * usual, _FEWEST_TO_MISS)]
        twice = whole[whole.duplicated("part", keep=False)]
        if twice["file"].nunique() > 1:
            message = say(
                "added_twice.parts",
                "{files} each seem to hold the whole of the {unit}(s) {parts} of {year}, and are"
                " added together. If one is a later delivery of the same counts, take the other"
                " away.",
                files=some(map(file_path, twice["file"].unique())),
                unit=term(unit),
                parts=runs(twice["part"]),
                year=year,
            )
            findings.add("warning", "added_twice", message, twice["file"].iloc[-1])
            return


def _check_not_doubled(parts: pd.DataFrame, year: int, findings: Findings) -> None:
    """Records that were tabulated twice make their month high, and all its counts even."""
    if "even" not in parts:
        return
    for _, own in parts.dropna(subset="even").groupby("region"):
        is_even = (own["even"] == own["filled"]) & (own["filled"] >= _FEWEST_EVEN)
        doubled = own[is_even & (own["count"] > _DOUBLED * own["count"].median())]
        # Counts that are rounded to tens are even in every month.
        if len(doubled) and is_even.mean() < 0.5:
            message = say(
                "added_twice.even",
                "in {year}, every count of the {unit}(s) {parts} is an even number, and their sum"
                " is far above the usual. See whether those records were tabulated twice.",
                year=year,
                unit=term(own["unit"].iloc[0]),
                parts=runs(doubled["part"]),
            )
            first = doubled.iloc[0]
            findings.add("warning", "added_twice", message, first["file"], int(first["row"]))
            return


def _in_one_unit(parts: pd.DataFrame) -> pd.DataFrame:
    """Where the files of a year differ in their units, all are counted by quarter."""
    if parts["unit"].nunique() == 1:
        return parts
    in_a_quarter = parts["unit"].map(PARTS_IN_A_YEAR) // 4
    parts = parts.assign(part=(parts["part"] - 1) // in_a_quarter + 1, unit="quarter")
    return parts.groupby([*_PLACE, "unit", "part", "file"], as_index=False).agg(
        count=("count", "sum"), row=("row", "first")
    )


def _withdraw_warnings(file: Located, stated: pd.DataFrame, findings: Findings) -> None:
    """The reader's, about these rows. Other files fill their years, or the years are not used."""
    rows = set(stated["row"])
    findings.items = [
        each
        for each in findings.items
        if not (each.check == "partial_year" and each.file == file.name and each.row in rows)
    ]


def _are_all_due(parts: pd.DataFrame, elsewhere: float) -> bool:
    """Whether a part without rows is missing. `elsewhere` is the year's count in other files."""
    in_all = parts.groupby("part")["count"].sum()
    in_a_year = PARTS_IN_A_YEAR[parts["unit"].iloc[0]]
    steps = set(in_all.index.diff().dropna())
    if steps == {in_a_year / len(in_all)} and steps != {1}:
        return False  # one month stands for each quarter or half year
    if parts["row"].isna().all() and len(in_all) > 1 and not parts["region"].duplicated().any():
        return False  # the numbers in the files' names are the codes of regions
    missing = (in_a_year - len(in_all)) * in_all.median()
    return bool(missing <= 0 or elsewhere < _FILLS_A_GAP * missing)


def check_periods(
    read: Sequence[tuple[Located, pd.DataFrame]],
    count: str,
    periods: Periods,
    spelling: Spelling,
    findings: Findings,
) -> None:
    """`read` has what is left of each file of one input, after the hints and the revisions."""
    read = [(file, rows) for file, rows in read if rows[count].notna().any()]
    added_to = {year for file, rows in read if file.source.adds for year in rows["year"].dropna()}
    named = periods_named([file for file, _ in read if file.name not in periods.dated])
    if not periods.of_file and not named:
        return  # Every file is of whole years.
    found, of_years = [], []
    for file, rows in read:
        totals, stated = _totals(rows, count), periods.of_file.get((file.input, file.name))
        if totals.empty:
            continue
        of_years.append(totals)
        if stated is None:
            parts = _from_name(named.get(file.name), totals)
        else:
            parts = _from_column(stated, totals, spelling)
        if parts is not None:
            found.append(parts.assign(file=file.name))
    if not found:
        return
    everything = pd.concat(of_years).groupby("year").sum()
    for file, rows in read:
        stated = periods.of_file.get((file.input, file.name))
        if stated is not None:
            judged_alone = set(rows["year"].dropna()) - added_to
            _withdraw_warnings(file, stated[~stated["year"].isin(judged_alone)], findings)
    is_told = findings.has("partial_year")
    for year, parts in pd.concat(found).groupby("year"):
        if parts["count"].sum() < MOST_LATE * everything[year]:
            continue
        _check_not_doubled(parts, year, findings)
        parts = _in_one_unit(parts)
        unit = parts["unit"].iloc[0]
        _check_each_once(parts, year, unit, findings)
        elsewhere = everything[year] - parts["count"].sum()
        all_are_due = year in added_to and _are_all_due(parts, elsewhere)
        gap = None if is_told else _gap(parts, year, unit, all_are_due=all_are_due)
        if gap:
            message = say(
                "partial_year.files",
                "{gap}, so its {counted} are too few. Add them, or leave the year out with"
                " `only_years`.",
                gap=gap,
                counted=term(count),
            )
            findings.add("warning", "partial_year", message, parts["file"].iloc[-1])
