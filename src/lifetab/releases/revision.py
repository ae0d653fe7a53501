"""The revision note: what changed between two releases, and what it moved."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from lifetab.ages import age_label, split_rows
from lifetab.findings import printable, runs
from lifetab.keys import PERIOD, PeriodKey
from lifetab.lifetable.indicators import arriaga
from lifetab.releases.manifest import Manifest, differences, read_manifest
from lifetab.rounding import as_text, rounded
from lifetab.settings.inputs import Source

SHOWN = 12
COMPARED = ("tables/life_tables", "forecast/life_tables")


@dataclass(frozen=True)
class Revision:
    since: str
    changes: pd.DataFrame  # kind (input, setting, software), name, before, after
    moved: pd.DataFrame  # the tables whose e0 or e65 moved, the largest move first
    by_age: pd.DataFrame  # the parts of those moves in e0
    added: str
    removed: str
    forecast: pd.DataFrame  # as `moved`, for the last year that both forecast


def _flat(value: Any, prefix: str = "") -> Iterator[tuple[str, str]]:
    if isinstance(value, dict) and value:
        for name, inner in value.items():
            yield from _flat(inner, f"{prefix}.{name}".lstrip("."))
    elif isinstance(value, list) and value and isinstance(value[0], dict):
        yield from _flat(dict(enumerate(value, 1)), prefix)
    elif value not in (None, [], {}):
        yield prefix, str(value)


def _is_unused_hint(name: str, text: str) -> bool:
    hint = name.startswith("inputs.") and Source.model_fields.get(name.rpartition(".")[2])
    return bool(hint and text.removesuffix(".0") == str(hint.default))


def _changes(old: Manifest, new: Manifest) -> pd.DataFrame:
    rows = []
    for kind, part in (("input", "inputs"), ("setting", "settings"), ("software", "software")):
        before, after = (
            {name: text for name, text in _flat(each[part]) if not _is_unused_hint(name, text)}
            for each in (old, new)
        )
        shown = slice(12 if kind == "input" else None)
        rows += [
            (kind, name, before.get(name, "-")[shown], after.get(name, "-")[shown])
            for _, name in differences(before, after)
        ]
    return pd.DataFrame(rows, columns=["kind", "name", "before", "after"])


def stored_tables(release: Path) -> dict[str, pd.DataFrame]:
    """What a revision note needs of those tables that the release has."""
    paths = {name: release / "tables" / f"{name}.parquet" for name in COMPARED}
    columns = [*PERIOD, "kind", "age", "width", "lx", "ex"]
    return {
        name: pd.read_parquet(path, columns=columns, filters=[("kind", "=", "abridged")])
        for name, path in paths.items()
        if path.exists()
    }


def _by_age(old: pd.DataFrame, new: pd.DataFrame, moved: pd.DataFrame) -> pd.DataFrame:
    before, after = (
        split_rows(each.merge(moved[PERIOD]), PeriodKey, ["age", "lx", "ex"]) for each in (old, new)
    )
    rows = []
    for key in moved[PERIOD].itertuples(index=False, name=None):
        ages = np.intersect1d(before[key][0], after[key][0])
        (_, lx, ex), (_, _, revised) = (
            np.array(each[key])[:, np.isin(each[key][0], ages)] for each in (before, after)
        )
        labels = map(age_label, ages, np.diff(ages, append=np.nan))
        rows += [(*key, *cell) for cell in zip(labels, arriaga(lx, ex, revised), strict=True)]
    return pd.DataFrame(rows, columns=[*PERIOD, "age", "contribution"])


def _abridged(tables: Mapping[str, pd.DataFrame], name: str) -> pd.DataFrame:
    rows = tables.get(name, pd.DataFrame(columns=[*PERIOD, "kind", "age", "lx", "ex"]))
    return rows[rows["kind"] == "abridged"]


def _expectancies(tables: pd.DataFrame) -> pd.DataFrame:
    by_age = tables.pivot(index=PERIOD, columns="age", values="ex").reindex(columns=[0, 65])
    return rounded(by_age.set_axis(["e0", "e65"], axis=1).astype(float))


def _moved(before: pd.DataFrame, after: pd.DataFrame, *, last_year: bool = False) -> pd.DataFrame:
    both = before.join(after, how="inner", lsuffix="_before").reset_index()
    if last_year:
        both = both[both["year"] == both.groupby("region")["year"].transform("max")]
    both = both.assign(
        e0_change=both["e0"] - both["e0_before"], e65_change=both["e65"] - both["e65_before"]
    )
    moved = both[(both[["e0_change", "e65_change"]].abs() > 0.001).any(axis=1)].sort_values(
        "e0_change", key=lambda change: -change.abs().round(2), kind="stable", ignore_index=True
    )
    return moved[[*PERIOD, "e0_before", "e0", "e0_change", "e65_before", "e65", "e65_change"]]


def _only_in(one: pd.DataFrame, other: pd.DataFrame) -> str:
    extra = one.index.difference(other.index).to_frame(index=False)
    return "; ".join(f"{region} {runs(rows['year'])}" for region, rows in extra.groupby("region"))


def revision_since(
    release: Path, provenance: Manifest, tables: Mapping[str, pd.DataFrame]
) -> Revision:
    manifest, stored = read_manifest(release), stored_tables(release)
    (old, new), forecasts = (
        [_abridged(each, name) for each in (stored, tables)] for name in COMPARED
    )
    before, after = _expectancies(old), _expectancies(new)
    moved = _moved(before, after)
    return Revision(
        since=manifest["id"],
        changes=_changes(manifest, provenance),
        moved=moved,
        by_age=_by_age(old, new, moved.head(SHOWN)) if len(moved) else pd.DataFrame(),
        added=_only_in(after, before),
        removed=_only_in(before, after),
        forecast=_moved(*map(_expectancies, forecasts), last_year=True),
    )


def _lines(table: pd.DataFrame) -> list[str]:
    return as_text(table).to_string(index=False).splitlines()


def revision_note(revision: Revision) -> str:
    lines = [f"Changes since release {revision.since}", ""]
    lines += [
        f"{row.kind} {row.name}: {row.before} -> {row.after}"
        for row in revision.changes.itertuples()
    ] or ["The inputs, settings and software are the same."]
    lines += [
        f"{label} tables: {text}"
        for label, text in (("New", revision.added), ("Withdrawn", revision.removed))
        if text
    ]
    for kind, moved in (("observed", revision.moved), ("forecast", revision.forecast)):
        if len(moved):
            heading = f"e0 or e65 moved in {len(moved):,} {kind} tables. The largest moves:"
            lines += ["", heading, *_lines(moved.head(SHOWN))]
        else:
            lines += ["", f"No {kind} e0 or e65 that both have has moved."]
    if len(revision.moved):
        first = revision.moved.iloc[0]
        parts = revision.by_age.merge(revision.moved.head(1)[PERIOD])[["age", "contribution"]]
        whose = f"{first['region']}, {first['sex']}, {first['year']}"
        lines += ["", f"The change in e0 by age ({whose}), in years:", *_lines(parts)]
    return "\n".join(map(printable, lines))
