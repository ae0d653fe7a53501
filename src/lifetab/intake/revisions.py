"""A file that `revises` the earlier files of its input."""

import re
from collections.abc import Collection
from itertools import pairwise
from typing import NamedTuple

import pandas as pd

from lifetab.findings import Findings, runs, some
from lifetab.intake.files import Located
from lifetab.intake.kinds import KINDS
from lifetab.intake.meanings.totals import is_unknown
from lifetab.intake.regions.parents import outdated_totals
from lifetab.phrases import file_path, key_label, say, tally, term
from lifetab.settings.regions import Regions

# Our own judgement: a correction leaves at least this share of a count, unless it was tiny.
_LEAST_KEPT, _SMALLEST_JUDGED = 0.5, 20
_BANDS = (0, 15, 40, 60, 75, 1000)  # of age; a revision empties none of them
_ALIKE_WITHIN = 0.25  # of the late registrations
# An earlier extract lacks at least the first share of the count, and gains under the second share
# of what it lacks.
_LEAST_LOST, _MOST_GAINED = 0.005, 0.1
_NAME_OF_A_COPY = re.compile(
    r"(?<![a-z])(old|bak|backup|copy|orig|original|previous|draft)(?![a-z])|\(\d\)|قدیم|کپی"
)


class Part(NamedTuple):
    """What is left of one file."""

    file: Located
    rows: pd.DataFrame
    gain: pd.Series | None = None  # of a revision: by how much it raised each series' count


def _is_stale(new: Part, old: Part, replaced: pd.Series) -> bool:
    """Within one glob, only the order of the names decides which file is taken as the later."""
    if _NAME_OF_A_COPY.search(new.file.path.name.casefold()):
        return not _NAME_OF_A_COPY.search(old.file.path.name.casefold())
    if new.file.source is not old.file.source:
        return False
    if replaced.all() or "year" not in old.rows:
        return bool(replaced.all())
    # An earlier edition has the same years, but for the latest.
    kept_years, new_years = old.rows.loc[~replaced, "year"], new.rows["year"]
    return bool(new_years.nunique() > 1 and (kept_years > new_years.max()).all())


def _totals(rows: pd.DataFrame, series: list[str], count: str) -> pd.Series:
    return rows.groupby(series)[count].sum()


def _check_not_an_earlier_extract(
    replaced: pd.DataFrame, new: Part, count: str, findings: Findings
) -> None:
    """A register only grows, so an extract that has less here and there, and never more, is older.

    A correction that the settings name by itself is taken to be meant.
    """
    kind = KINDS[new.file.input]
    if new.file.source.path == new.file.name or count == "population":
        return
    cells = list(kind.key_columns)
    before = replaced.groupby(cells, dropna=False)[count].max()
    after = new.rows.groupby(cells, dropna=False)[count].sum()
    change = (after - before).dropna()
    lost, gained = -change[change < 0].sum(), change[change > 0].sum()
    is_older = (change < 0).sum() >= _SMALLEST_JUDGED and gained <= _MOST_GAINED * lost
    if is_older and lost >= _LEAST_LOST * before.sum():
        message = say(
            "stale_copy.earlier_extract",
            "it has {fewer} fewer {counted} than {files}, and hardly anywhere more, as an earlier"
            " extract would. If it is one, move it away. If it takes out wrong records, name it by"
            " itself in the settings, and not by a glob.",
            fewer=tally(lost - gained),
            counted=term(count),
            files=some(map(file_path, replaced["file"].unique())),
        )
        findings.add("warning", "stale_copy", message, new.file.name)


def _check_little_is_removed(
    replaced: pd.DataFrame, new: Part, series: list[str], count: str, findings: Findings
) -> None:
    # A glob may have matched the revising file too, so the earlier files are not added up.
    by_file = _totals(replaced[replaced["sex"] != "unknown"], [*series, "file"], count)
    before = by_file.groupby(series).max()
    after = _totals(new.rows, series, count).reindex(before.index)
    removed = (after < _LEAST_KEPT * before) & (before >= _SMALLEST_JUDGED)
    if not removed.any():
        return
    if (before.index.get_level_values("sex")[removed] != "both").any():
        removed &= before.index.get_level_values("sex") != "both"  # totals of the other rows
    places = some(key_label(region, when) for region, when, _ in before.index[removed])
    message = say(
        "revision_removes",
        "it would replace the {before} {counted} of {places} with {after}. If it holds late"
        " registrations, give it `adds: true` in place of `revises: true`. If the earlier figures"
        " were that wrong, set `checks: {{revision_removes: warning}}`.",
        before=tally(before[removed].sum(), is_total=True),
        counted=term(count),
        places=places,
        after=tally(after[removed].sum(), is_total=True),
    )
    findings.add("error", "revision_removes", message, new.file.name)


def _check_no_ages_are_emptied(
    replaced: pd.DataFrame, new: Part, series: list[str], count: str, findings: Findings
) -> None:
    """A correction of some ages only would leave the others with nobody."""
    starts, ends = new.rows["age"], (new.rows["age"] + new.rows["width"]).fillna(_BANDS[-1])
    for first, end in pairwise(_BANDS):
        before = _totals(
            replaced[replaced["age"].between(first, end - 1).fillna(False)], series, count
        )
        after = _totals(new.rows[((starts < end) & (ends > first)).fillna(False)], series, count)
        before = before[before.index.isin(_totals(new.rows, series, count).index)]
        emptied = before[
            (after.reindex(before.index, fill_value=0) == 0) & (before >= _SMALLEST_JUDGED)
        ]
        if len(emptied):
            region, when, _ = emptied.index[0]
            message = say(
                "revision_removes.ages",
                "it has no {counted} about age {age} in {region}, {when}, so it would remove"
                " {removed}. A revision replaces all the ages of a region, year and sex: put the"
                " unchanged ages in it too.",
                counted=term(count),
                age=first + 5,
                region=region,
                when=when,
                removed=tally(emptied.iloc[0]),
            )
            findings.add("error", "revision_removes", message, new.file.name)
            return


def _is_unplaced(
    rows: pd.DataFrame, new: pd.DataFrame, time: str, unknown: Collection[str]
) -> pd.Series:
    """The rows of unknown sex or region whose every possible place the revision covers."""
    place = ["region", time]
    sexes = new[new["sex"] != "unknown"].groupby(place)["sex"].agg(set)
    whole = sexes.index[sexes.map(lambda own: "both" in own or len(own) > 1).astype(bool)]
    is_covered = pd.Series(pd.MultiIndex.from_frame(rows[place]).isin(whole), rows.index)
    nowhere = rows["region"].isin(
        [name for name in rows["region"].dropna().unique() if name in unknown or is_unknown(name)]
    )
    all_covered = (is_covered | nowhere).groupby(rows[time]).transform("all").fillna(False)
    is_revised = rows[time].isin(new[time])
    return (is_covered & (rows["sex"] == "unknown")) | (nowhere & all_covered & is_revised)


def _placed_by_revision(
    rows: pd.DataFrame,
    is_replaced: pd.Series,
    new: Part,
    unknown: Collection[str],
    findings: Findings,
) -> pd.Series:
    """The earlier rows of unknown sex or region that a later edition has placed.

    It has if its counts rose by at least half as many. Otherwise they stay, with a warning.
    """
    kind = KINDS[new.file.input]
    time, count = "date" if "date" in kind.keys else "year", kind.columns.values[0]
    unplaced = _is_unplaced(rows, new.rows, time, unknown) & ~is_replaced

    def by_time(table: pd.DataFrame) -> pd.Series:
        apart = table[table["sex"] != "both"]
        return (apart if len(apart) else table).groupby(time)[count].sum()

    gains = by_time(new.rows).sub(by_time(rows[is_replaced]), fill_value=0)
    for when, amount in by_time(rows[unplaced & (rows[count] > 0)]).items():
        what = say(
            "revised.unplaced",
            "the {amount} of unknown sex or region that an earlier file has for {when}",
            amount=tally(amount),
            when=when,
        )
        if gains[when] >= amount / 2:
            message = say(
                "revised.includes",
                "its counts are {gain} higher, and are taken to include {what}.",
                gain=tally(gains[when]),
                what=what,
            )
            findings.add("note", "revised", message, new.file.name)
            continue
        unplaced &= rows[time] != when
        message = say(
            "added_twice.unplaced",
            "{what} are still counted, beside this file's. If it has placed them, or they were"
            " mistakes, give it their rows with a count of 0.",
            what=what,
        )
        findings.add("warning", "added_twice", message, new.file.name)
    return unplaced


def check_not_in_a_revision(earlier: list[Part], late: Part, findings: Findings) -> None:
    """A new edition may hold the late registrations already, if it rose by just as many."""
    kind = KINDS[late.file.input]
    added = _totals(
        late.rows, [name for name in kind.keys if name != "age"], kind.columns.values[0]
    )
    for part in earlier:
        if part.gain is None:
            continue
        shared = added[added.index.isin(part.gain.index)]
        apart = (part.gain.reindex(shared.index) - shared).abs().sum()
        if shared.sum() >= _SMALLEST_JUDGED and apart <= _ALIKE_WITHIN * shared.sum():
            message = say(
                "added_twice.in_revision",
                "it adds {added}, and {other} had already raised the same counts by about as many."
                " If that edition holds them, name this file before it.",
                added=tally(shared.sum()),
                other=file_path(part.file.name),
            )
            findings.add("warning", "added_twice", message, late.file.name)


def revised(
    earlier: list[Part], new: Part, regions: Regions, findings: Findings
) -> tuple[list[Part], pd.Series | None]:
    """What is left of the earlier files, and by how much each series rose.

    A revision replaces whole series, so that it may also change their age groups.
    """
    kind = KINDS[new.file.input]
    series = [name for name in kind.keys if name != "age"]
    new_series = pd.MultiIndex.from_frame(new.rows[series])
    count = None if kind.signed else kind.columns.count
    if not earlier:
        return [], None
    rows = pd.concat([old.rows for old in earlier], keys=range(len(earlier)))
    is_replaced = pd.Series(pd.MultiIndex.from_frame(rows[series]).isin(new_series), rows.index)
    if count and is_replaced.any():
        is_replaced |= _placed_by_revision(rows, is_replaced, new, regions.unknown, findings)
    is_outdated = pd.Series(False, rows.index)
    if count:
        is_outdated = outdated_totals(rows, is_replaced, regions.as_given)
    if is_outdated.any():
        message = say(
            "revised.totals",
            "{count:,} rows of {files} are totals of counts that this file replaces, and are no"
            " longer used.",
            count=is_outdated.sum(),
            files=some(map(file_path, rows.loc[is_outdated, "file"].unique())),
        )
        findings.add("note", "revised", message, new.file.name)
    kept, gone = [], []
    for place, old in enumerate(earlier):
        replaced = is_replaced.loc[place]
        stays = ~replaced & ~is_outdated.loc[place]
        if stays.any():
            kept.append(old._replace(rows=old.rows[stays]))
        if not replaced.any():
            continue
        gone.append(old.rows[replaced])
        message = say(
            "revised",
            "{count:,} rows of {other} are replaced by this file's.",
            count=replaced.sum(),
            other=file_path(old.file.name),
        )
        findings.add("note", "revised", message, new.file.name)
        if _is_stale(new, old, replaced):
            what = "all" if replaced.all() else "part"
            if not replaced.all() and "year" in series:
                what = runs(gone[-1]["year"].dropna())
            message = say(
                "stale_copy",
                "it replaces {what} of {other}, only because it comes later in order. If it is an"
                " old copy, move it away; if it is the right one, move the other away.",
                what=term(what),
                other=file_path(old.file.name),
            )
            findings.add("warning", "stale_copy", message, new.file.name)
    if not gone or not count:
        return kept, None
    removed = pd.concat(gone, ignore_index=True)
    _check_little_is_removed(removed, new, series, count, findings)
    if "age" in kind.keys and not findings.has("revision_removes"):
        _check_no_ages_are_emptied(removed, new, series, count, findings)
    if not findings.has("stale_copy", "revision_removes"):
        _check_not_an_earlier_extract(removed, new, count, findings)
    return kept, (_totals(new.rows, series, count) - _totals(removed, series, count)).dropna()
