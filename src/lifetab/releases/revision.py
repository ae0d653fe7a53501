"""The revision note: what changed between two releases, and what it moved."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from lifetab.ages import age_label, split_rows
from lifetab.arrays import Floats
from lifetab.findings import printable, runs
from lifetab.keys import PERIOD, PeriodKey
from lifetab.lifetable.indicators import arriaga
from lifetab.plumbing.digests import digest
from lifetab.plumbing.schema_files import precisions_of
from lifetab.precision import Precisions
from lifetab.releases.in_force import changed_methods
from lifetab.releases.manifest import Manifest, differences, read_manifest
from lifetab.releases.private_paths import without_folders
from lifetab.rounding import as_text, rounded
from lifetab.settings.inputs import Source

COMPARED = ("tables/life_tables", "forecast/life_tables")
_FINDINGS = "validate/findings"
# Both are our own choices, to keep the note short.
MOVES_SHOWN = 12
_DIGEST_LETTERS_SHOWN = 12
# The report has the same sentences, under the same names, among its words.
_CHANGED_METHODS = {
    "new_completeness": (
        "The method has changed, although completeness.method is auto in both: it now weighs all"
        " the evidence and corrects children apart, where it took Hill's estimate if that was"
        " plausible. To keep the earlier figures, set completeness.method to hill_if_plausible."
    ),
    "new_intervals": (
        "The method of the intervals has changed: they now also cover what is not known about"
        " completeness, children, old ages and the choice of method. To keep the earlier limits,"
        " set intervals to narrow."
    ),
    "new_timing": (
        "The method of the person-years has changed: a population on 1 January or 31 December is"
        " now averaged over the year, where it was used as mid-year. To keep the earlier figures,"
        " set exposure.timing to as_given."
    ),
    "new_total": (
        "The method for the death lists has changed: their total is now corrected for missed and"
        " false links, and its interval allows for the choice of model. To take the links and the"
        " model as they stand, set capture.method to single_model."
    ),
    "new_forecast": (
        "The method of the forecast has changed: its trends now converge to a long-term rate,"
        " shocks are kept out of them, and regions add up to their total. To keep the earlier"
        " forecast, set forecast.method to straight."
    ),
}


@dataclass(frozen=True)
class Revision:
    since: str
    methods: list[str]  # those that changed although no setting did
    changes: pd.DataFrame  # kind (input, setting, software), name, before, after
    moved: pd.DataFrame  # the tables whose e0 or e65 moved, the largest move first
    by_age: pd.DataFrame  # the parts of those moves in e0
    added: str
    removed: str
    forecast: pd.DataFrame  # as `moved`, for the last year that both forecast


def revision_precisions() -> Precisions:
    """A revision's figures are printed like the published columns that they come from."""
    of_ex = precisions_of(*COMPARED)["ex"]
    expectancies = ("e0_before", "e0", "e0_change", "e65_before", "e65", "e65_change")
    declared = dict.fromkeys(expectancies, of_ex)
    declared["contribution"] = precisions_of("tables/decomposition")["contribution"]
    return declared


def _flattened(value: Any, name: str = "") -> dict[str, str]:
    """Nested values as text, under names such as `inputs.deaths.1.path`. Empty ones are dropped."""
    if value in (None, [], {}):
        return {}
    if isinstance(value, list) and isinstance(value[0], dict):
        value = dict(enumerate(value, start=1))
    if isinstance(value, str) and value.startswith("data:"):
        # The logo and the boundaries are held whole, and only their digests are fit to show.
        return {name: digest(value)[:_DIGEST_LETTERS_SHOWN]}
    if not isinstance(value, dict):
        return {name: str(value)}
    flat: dict[str, str] = {}
    for inner_name, inner in value.items():
        flat |= _flattened(inner, f"{name}.{inner_name}".lstrip("."))
    return flat


def _is_unused_hint(name: str, text: str) -> bool:
    """Whether this is a hint for reading an input that was left at its default."""
    hint = name.split(".")[-1]
    if not name.startswith("inputs.") or hint not in Source.model_fields:
        return False
    return text.removesuffix(".0") == str(Source.model_fields[hint].default)


def _stated(part: Any) -> dict[str, str]:
    flat = _flattened(part)
    return {name: text for name, text in flat.items() if not _is_unused_hint(name, text)}


def _changes(old: Manifest, new: Manifest) -> pd.DataFrame:
    # The note is published, and a manifest of format 1 may name the office's folders.
    old, new = without_folders(old), without_folders(new)
    rows = []
    for kind, part in (("input", "inputs"), ("setting", "settings"), ("software", "software")):
        stated_before, stated_after = _stated(old[part]), _stated(new[part])
        for difference in differences(stated_before, stated_after):
            before = stated_before.get(difference.name, "-")
            after = stated_after.get(difference.name, "-")
            if kind == "input":
                before, after = before[:_DIGEST_LETTERS_SHOWN], after[:_DIGEST_LETTERS_SHOWN]
            rows.append((kind, difference.name, before, after))
    return pd.DataFrame(rows, columns=["kind", "name", "before", "after"])


def stored_tables(release: Path) -> dict[str, pd.DataFrame]:
    """What a revision note needs of those tables that the release has."""
    paths = {name: release / "tables" / f"{name}.parquet" for name in COMPARED}
    columns = [*PERIOD, "kind", "age", "width", "lx", "ex"]
    tables = {
        name: pd.read_parquet(path, columns=columns, filters=[("kind", "=", "abridged")])
        for name, path in paths.items()
        if path.exists()
    }
    findings = release / "tables" / f"{_FINDINGS}.parquet"
    if findings.exists():
        tables[_FINDINGS] = pd.read_parquet(findings, columns=["check"])
    return tables


def _schedules(tables: pd.DataFrame, periods: pd.DataFrame) -> dict[PeriodKey, list[Floats]]:
    return split_rows(tables.merge(periods), PeriodKey, ["age", "lx", "ex"])


def _by_age(old: pd.DataFrame, new: pd.DataFrame, moved: pd.DataFrame) -> pd.DataFrame:
    """Arriaga's decomposition of each move in e0, in the age groups that both tables have."""
    if moved.empty:
        return pd.DataFrame()
    periods = moved[PERIOD]
    before, after = _schedules(old, periods), _schedules(new, periods)
    rows = []
    for row in periods.itertuples(index=False):
        period = PeriodKey(*row)
        old_ages, old_lx, old_ex = before[period]
        new_ages, _, new_ex = after[period]
        ages = np.intersect1d(old_ages, new_ages)
        in_old, in_new = np.isin(old_ages, ages), np.isin(new_ages, ages)
        contributions = arriaga(old_lx[in_old], old_ex[in_old], new_ex[in_new])
        widths = np.diff(ages, append=np.nan)
        for age, width, contribution in zip(ages, widths, contributions, strict=True):
            rows.append((*period, age_label(age, width), contribution))
    return pd.DataFrame(rows, columns=[*PERIOD, "age", "contribution"])


def _abridged(tables: Mapping[str, pd.DataFrame], name: str) -> pd.DataFrame:
    rows = tables.get(name, pd.DataFrame(columns=[*PERIOD, "kind", "age", "lx", "ex"]))
    return rows[rows["kind"] == "abridged"]


def _expectancies(tables: pd.DataFrame) -> pd.DataFrame:
    """e0 and e65 as they are published, so that only a move that a reader can see counts."""
    by_age = tables.pivot(index=PERIOD, columns="age", values="ex").reindex(columns=[0, 65])
    return rounded(by_age.set_axis(["e0", "e65"], axis=1).astype(float), revision_precisions())


def _moved(before: pd.DataFrame, after: pd.DataFrame, *, last_year: bool = False) -> pd.DataFrame:
    both = before.add_suffix("_before").join(after, how="inner").reset_index()
    if last_year:
        both = both[both["year"] == both.groupby("region")["year"].transform("max")]
    both = both.assign(
        e0_change=both["e0"] - both["e0_before"], e65_change=both["e65"] - both["e65_before"]
    )
    moved = both[(both["e0_change"].abs() > 0) | (both["e65_change"].abs() > 0)]
    # Rounded again, so that noise in the subtraction does not order moves of the same size.
    moved = rounded(moved, revision_precisions()).sort_values(
        "e0_change", key=lambda change: -change.abs(), kind="stable", ignore_index=True
    )
    return moved[[*PERIOD, "e0_before", "e0", "e0_change", "e65_before", "e65", "e65_change"]]


def _only_in(one: pd.DataFrame, other: pd.DataFrame) -> str:
    """The regions and years of the tables that `one` has and `other` lacks."""
    extra = one.index.difference(other.index).to_frame(index=False)
    return "; ".join(f"{region} {runs(rows['year'])}" for region, rows in extra.groupby("region"))


def revision_since(
    release: Path, provenance: Manifest, tables: Mapping[str, pd.DataFrame]
) -> Revision:
    """How `tables`, made from the inputs, settings and software in `provenance`, differ."""
    manifest, stored = read_manifest(release), stored_tables(release)
    old = _abridged(stored, "tables/life_tables")
    new = _abridged(tables, "tables/life_tables")
    forecast_before = _expectancies(_abridged(stored, "forecast/life_tables"))
    forecast_after = _expectancies(_abridged(tables, "forecast/life_tables"))
    before, after = _expectancies(old), _expectancies(new)
    moved = _moved(before, after)
    checks = set(tables[_FINDINGS]["check"]) if _FINDINGS in tables else set()
    return Revision(
        since=manifest["id"],
        methods=changed_methods(
            manifest["settings"], provenance["settings"], checks, len(forecast_after) > 0
        ),
        changes=_changes(manifest, provenance),
        moved=moved,
        by_age=_by_age(old, new, moved.head(MOVES_SHOWN)),
        added=_only_in(after, before),
        removed=_only_in(before, after),
        forecast=_moved(forecast_before, forecast_after, last_year=True),
    )


def _lines(table: pd.DataFrame) -> list[str]:
    return as_text(table, revision_precisions()).to_string(index=False).splitlines()


def revision_note(revision: Revision) -> str:
    lines = [f"Changes since release {revision.since}", ""]
    for method in revision.methods:
        lines += [_CHANGED_METHODS[method], ""]
    for change in revision.changes.itertuples():
        lines.append(f"{change.kind} {change.name}: {change.before} -> {change.after}")
    if revision.changes.empty:
        lines.append("The inputs, settings and software are the same.")
    if revision.added:
        lines.append(f"New tables: {revision.added}")
    if revision.removed:
        lines.append(f"Withdrawn tables: {revision.removed}")
    for kind, moved in (("observed", revision.moved), ("forecast", revision.forecast)):
        if len(moved):
            heading = f"e0 or e65 moved in {len(moved):,} {kind} tables. The largest moves:"
            lines += ["", heading, *_lines(moved.head(MOVES_SHOWN))]
        else:
            lines += ["", f"No {kind} e0 or e65 that both have has moved."]
    if len(revision.moved):
        first = revision.moved.iloc[0]
        parts = revision.by_age.merge(revision.moved.head(1)[PERIOD])[["age", "contribution"]]
        whose = f"{first['region']}, {first['sex']}, {first['year']}"
        lines += ["", f"The change in e0 by age ({whose}), in years:", *_lines(parts)]
    return "\n".join(map(printable, lines))
