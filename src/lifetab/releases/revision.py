"""The revision note: what changed between two releases, and what it moved."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from lifetab.ages import age_label, split_rows
from lifetab.findings import printable, runs
from lifetab.keys import PERIOD
from lifetab.lifetable.indicators import arriaga
from lifetab.releases.manifest import Manifest, differences, read_manifest
from lifetab.rounding import as_text, rounded

SHOWN = 12


@dataclass(frozen=True)
class Revision:
    since: str
    changes: pd.DataFrame  # kind (input, setting, software), name, before, after
    moved: pd.DataFrame  # the tables whose e0 or e65 moved, the largest move first
    by_age: pd.DataFrame  # the parts of those moves in e0
    added: str
    removed: str


def _flat(value: Any, prefix: str = "") -> Iterator[tuple[str, str]]:
    if isinstance(value, dict) and value:
        for name, inner in value.items():
            yield from _flat(inner, f"{prefix}.{name}".lstrip("."))
    elif isinstance(value, list) and value and isinstance(value[0], dict):
        yield from _flat(dict(enumerate(value, 1)), prefix)
    elif value not in (None, [], {}):
        yield prefix, str(value)


def _changes(old: Manifest, new: Manifest) -> pd.DataFrame:
    rows = []
    for kind, part in (("input", "inputs"), ("setting", "settings"), ("software", "software")):
        before, after = (dict(_flat(each[part])) for each in (old, new))
        shown = slice(12 if kind == "input" else None)
        rows += [
            (kind, name, before.get(name, "-")[shown], after.get(name, "-")[shown])
            for _, name in differences(before, after)
        ]
    return pd.DataFrame(rows, columns=["kind", "name", "before", "after"])


def stored_tables(folder: Path) -> pd.DataFrame | None:
    path = folder / "tables" / "tables" / "life_tables.parquet"
    return (
        pd.read_parquet(
            path,
            columns=[*PERIOD, "kind", "age", "width", "lx", "ex"],
            filters=[("kind", "=", "abridged")],
        )
        if path.exists()
        else None
    )


def _by_age(old: pd.DataFrame, new: pd.DataFrame, moved: pd.DataFrame) -> pd.DataFrame:
    before, after = (
        split_rows(each.merge(moved[PERIOD]), PERIOD, ["age", "lx", "ex"]) for each in (old, new)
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


def revision_since(release: Path, provenance: Manifest, tables: pd.DataFrame | None) -> Revision:
    manifest, old = read_manifest(release), stored_tables(release)
    changes = _changes(manifest, provenance)
    if old is None or tables is None:
        return Revision(manifest["id"], changes, pd.DataFrame(), pd.DataFrame(), "", "")
    new = tables[tables["kind"] == "abridged"]
    before, after = (
        rounded(
            each.pivot(index=PERIOD, columns="age", values="ex")
            .reindex(columns=[0, 65])
            .set_axis(["e0", "e65"], axis=1)
        )
        for each in (old, new)
    )
    both = before.join(after, how="inner", lsuffix="_before").assign(
        e0_change=lambda rows: rows["e0"] - rows["e0_before"],
        e65_change=lambda rows: rows["e65"] - rows["e65_before"],
    )
    moved = (
        both[(both[["e0_change", "e65_change"]].abs() > 0.001).any(axis=1)]
        .sort_values("e0_change", key=lambda change: -change.abs().round(2), kind="stable")
        .reset_index()
    )
    moved = moved[[*PERIOD, "e0_before", "e0", "e0_change", "e65_before", "e65", "e65_change"]]

    def only_in(one: pd.DataFrame, other: pd.DataFrame) -> str:
        extra = one.index.difference(other.index).to_frame(index=False)
        return "; ".join(
            f"{region} {runs(rows['year'])}" for region, rows in extra.groupby("region")
        )

    return Revision(
        manifest["id"],
        changes,
        moved,
        _by_age(old, new, moved.head(SHOWN)),
        only_in(after, before),
        only_in(before, after),
    )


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
    if revision.moved.empty:
        return "\n".join(map(printable, [*lines, "", "No e0 or e65 that both have has moved."]))
    first = revision.moved.iloc[0]
    parts = as_text(revision.by_age.merge(revision.moved.head(1)[PERIOD])[["age", "contribution"]])
    lines += [
        "",
        f"e0 or e65 moved in {len(revision.moved):,} tables. The largest moves:",
        *as_text(revision.moved.head(SHOWN)).to_string(index=False).splitlines(),
    ]
    lines += [
        "",
        f"The change in e0 by age ({first['region']}, {first['sex']}, {first['year']}), in years:",
        *parts.to_string(index=False).splitlines(),
    ]
    return "\n".join(map(printable, lines))
