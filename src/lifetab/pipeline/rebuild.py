"""Recomputing a release from its folder alone."""

import shutil
import tempfile
from collections.abc import Callable
from pathlib import Path

from lifetab.errors import RunFailed
from lifetab.pipeline.places import PUBLISH, RESULTS
from lifetab.pipeline.plan import Plan
from lifetab.pipeline.runner import results_lock, run_workflow
from lifetab.pipeline.stages import STAGES
from lifetab.plumbing.digests import tree_digests
from lifetab.releases.figures import figures_differ
from lifetab.releases.manifest import differences


def rebuild(folder: Path, say: Callable[[str], None]) -> str:
    """From the checked inputs and the capture histories: no person's record is needed."""
    plan = Plan.of_release(folder.absolute())
    with tempfile.TemporaryDirectory() as scratch, results_lock(Path(scratch), say) as lock:
        for stage in STAGES:
            if STAGES[stage].before_release and (folder / "tables" / stage).exists():
                shutil.copytree(
                    folder / "tables" / stage,
                    Path(scratch) / RESULTS / stage,
                    copy_function=shutil.copyfile,
                )
        run_workflow(plan, Path(scratch), lock, say)
        changed = [
            name
            for how, name in differences(
                tree_digests(folder / "publish"), tree_digests(Path(scratch) / PUBLISH)
            )
            if how != "added"
        ]
        moved = [
            name
            for name in changed
            if figures_differ(folder / "publish" / name, Path(scratch) / PUBLISH / name)
        ]
    if moved:
        versions = ", ".join(
            f"{name} {version}" for name, version in plan.provenance["software"].items()
        )
        raise RunFailed(
            f"The rebuild gives other figures in {', '.join(moved)}. The release was made with"
            f" {versions}."
        )
    return (
        f"Rebuilt: every figure is the same, though {len(changed)} file(s) differ in form."
        if changed
        else "Rebuilt: every published file is the same, byte for byte."
    )
