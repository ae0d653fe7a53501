"""Recomputing a release from its folder alone."""

import tempfile
from collections.abc import Callable, Iterable
from pathlib import Path

import pandas as pd

from lifetab.errors import RunFailed
from lifetab.findings import printable
from lifetab.pipeline.places import PUBLISH, path_of
from lifetab.pipeline.plan import Plan
from lifetab.pipeline.runner import results_lock, run_workflow
from lifetab.pipeline.schemas import conform, schema_of
from lifetab.pipeline.software import software
from lifetab.pipeline.stages import STAGES
from lifetab.publish.catalogue import CSV_TABLES
from lifetab.releases.corrections import Rebuilt, explain
from lifetab.releases.figures import Move, compare_figures
from lifetab.releases.in_force import is_earlier
from lifetab.releases.litter import digests_without_litter
from lifetab.releases.manifest import differences
from lifetab.releases.noise import Unrounded, never_settled, sift, unrounded
from lifetab.releases.revision import COMPARED

_MEASURES_OF_LINKAGE = ("linkage/errors", "linkage/unlinkable", "linkage/scope")


def checked_inputs(plan: Plan) -> dict[str, pd.DataFrame]:
    """The tables that a release is rebuilt from, in the form that today's stages read.

    A kind of input or an optional column that came after the release cannot have been given, so
    it is supplied empty. So are the measures of linkage error, which earlier releases lack.
    """
    tables = {}
    for stage in plan.stages:
        if not STAGES[stage].before_release:
            continue
        for name in STAGES[stage].writes:
            path = plan.source / "tables" / f"{name}.parquet"
            if path.exists():
                tables[name] = _with_later_columns(pd.read_parquet(path), name)
            elif stage == "validate" or name in _MEASURES_OF_LINKAGE:
                tables[name] = conform(pd.DataFrame(), name)
    return tables


def _with_later_columns(stored: pd.DataFrame, table: str) -> pd.DataFrame:
    columns = schema_of(table).columns
    lacking = [name for name in columns if name not in stored]
    if not lacking:
        return stored
    required = [name for name in lacking if not columns[name].nullable]
    if required and len(stored):
        raise RunFailed(
            f"The release's table {table} lacks {', '.join(required)}, which this lifetab needs."
            " Rebuild it with the version that manifest.json names."
        )
    return conform(stored.reindex(columns=list(columns)), table)


def _listed(moves: Iterable[Move]) -> list[str]:
    lines = [f"  {move} ({move.whose})" if move.whose else f"  {move}" for move in moves]
    return [printable(line) for line in lines]


def _behind(move: Move, release: Path, results: Path) -> Unrounded:
    """The figures that a column was printed from. Other files copy theirs from the life tables."""
    table = CSV_TABLES.get(move.file.removesuffix(".csv"))
    if table and not table.source.startswith("publish/"):
        sources, column = [table.source], move.column
    else:
        sources, column = list(COMPARED), None
    files = [f"{source}.parquet" for source in sources]
    return unrounded([(release / "tables" / file, results / file) for file in files], column)


def _how_it_was_made(plan: Plan) -> list[str]:
    versions = ", ".join(f"{name} {each}" for name, each in plan.provenance["software"].items())
    lines = [f"The release was made with {versions}."]
    if plan.release and "environment" in plan.release and plan.release["software"] != software():
        lines.append("`lifetab reproduce` rebuilds it with those, by running the release's code.")
    return lines


def verdict(plan: Plan, publication: Path) -> str:
    """What to say of a rebuilt publication. Raises if a figure has moved without a known cause.

    The rebuilt stages' tables lie beside `publication`, as in any results folder.
    """
    released = plan.source / "publish"
    found = differences(digests_without_litter(released), digests_without_litter(publication))
    changed = [name for how, name in found if how != "added"]
    if not changed:
        return "Rebuilt: every published file is the same, byte for byte."
    moves, lost = [], []
    for name in changed:
        comparison = compare_figures(released / name, publication / name)
        moves += comparison.moves
        lost += comparison.lost
    noise, moves = sift(moves, lambda move: _behind(move, plan.source, publication.parent))

    lines = []
    explained: dict[str, list[Move]] = {}
    stored = plan.provenance["settings"]
    if is_earlier(stored):
        lines.append(
            "An earlier lifetab made this release. The options then in force are now called"
            f" `completeness.method: {plan.settings.completeness.method}` and `intervals: narrow`."
        )
        explained, moves = explain(Rebuilt(plan.source, plan.settings, moves))
    if any(never_settled(move).any() for move in noise):
        lines += ["Fits that were disqualified as not converged, and rounding noise:"]
    elif noise:
        lines += ["Moved only by rounding noise:"]
    lines += _listed(noise)
    for correction, its_moves in explained.items():
        lines += [f"{correction}:", *_listed(its_moves)]
    if moves or lost:
        lines += ["The rebuild gives other figures, which no documented correction explains:"]
        lines += [*(f"  {sentence}" for sentence in lost), *_listed(moves), *_how_it_was_made(plan)]
        raise RunFailed("\n".join(lines))
    if explained:
        lines.append(
            "Rebuilt: every figure is the same, but for those above, which documented corrections"
            " have moved. See docs/upgrading.md."
        )
    elif noise:
        lines.append("Rebuilt: every figure is the same, but for the noise above.")
    else:
        lines.append(
            f"Rebuilt: every figure is the same, though {len(changed)} file(s) differ in form."
        )
    return "\n".join(lines)


def rebuild(folder: Path, say: Callable[[str], None]) -> str:
    """From the checked inputs and the capture histories: no person's record is needed."""
    plan = Plan.of_release(folder.absolute())
    # On Windows a virus scanner may still hold a file, which must not undo the verdict.
    temporary = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
    with temporary as name, results_lock(Path(name), say) as lock:
        scratch = Path(name)
        for table, frame in checked_inputs(plan).items():
            path = scratch / path_of(table)
            path.parent.mkdir(exist_ok=True)
            frame.to_parquet(path, index=False)
        run_workflow(plan, scratch, lock, say)
        return verdict(plan, scratch / PUBLISH)
