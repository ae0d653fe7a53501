"""The publish stage: the gates, and then every export."""

from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor
from importlib import import_module
from pathlib import Path
from types import ModuleType

import pandas as pd

from lifetab.findings import Findings
from lifetab.phrases import say
from lifetab.plumbing.cores import cores
from lifetab.plumbing.memory import release_after
from lifetab.plumbing.steps import doing, with_progress
from lifetab.publish import gates
from lifetab.publish.discretion import discreet
from lifetab.publish.earlier import list_of_tables
from lifetab.publish.exports import ALWAYS_WRITTEN, EXPORTS
from lifetab.publish.public import Publication, prepare_publication
from lifetab.releases.revision import Revision
from lifetab.settings.model import Settings


def _warn_of_guesses(publication: Publication, findings: Findings) -> None:
    """The office must not take a blank cell for a secret that is kept."""
    withholds = (publication.tables["findings"]["check"] == "counts_withheld").any()
    if withholds and publication.settings.publish.protection == "standard":
        message = say(
            "counts_guessable",
            "Small counts of deaths are withheld, but their rates are unchanged. So most can be"
            " guessed from the publication itself, above all where deaths are by single age. If"
            " they must not be revealed, set `publish.protection: strict`.",
        )
        findings.add("warning", "counts_guessable", message)


def _pass_gates(publication: Publication, deaths: pd.DataFrame, folder: Path) -> Findings:
    settings, found = publication.settings, publication.tables["findings"]
    findings = Findings()
    proposed = list_of_tables(publication.tables)
    earlier = gates.report_for_the_office(settings, proposed, deaths, found, folder, findings)
    everything = pd.concat([found, findings.frame()], ignore_index=True)
    gates.stop_at_gates(everything, settings.publish, earlier, proposed)
    return findings


def _write_exports(publication: Publication, folder: Path) -> None:
    """Threads share the tables, which separate jobs would each have to read and protect anew."""
    chosen = [ALWAYS_WRITTEN, *publication.settings.publish.exports]
    names = [name for name in EXPORTS if name in chosen]
    exports = [import_module(f"lifetab.publish.exports.{name}") for name in names]
    rows, threads = len(publication.tables.get("life_tables", ())), cores()

    def write(export: ModuleType) -> Callable[[], None] | None:
        release_after(rows)  # what the export before it took
        return export.write(publication if threads == 1 else publication.for_one_thread(), folder)

    # If an export fails, those not yet begun are dropped, and the others are waited for.
    with ThreadPoolExecutor(threads) as pool:
        outcomes = map(write, exports) if threads == 1 else pool.map(write, exports)
        unfinished = [next(outcomes) for _ in with_progress(exports, "formats")]
    for finish in filter(None, unfinished):
        finish()


def publish_stage(
    tables: Mapping[str, pd.DataFrame],
    settings: Settings,
    folder: Path,
    revision: Revision | None,
    earlier: Path | None,
) -> Findings:
    """Fills `folder`. `earlier` is the publication that it will replace, if the gates apply.

    Returns the warnings for the office alone. They are not published, because the same inputs
    and settings must give the same bytes whatever was published before.
    """
    doing("withholding small counts")
    publication = prepare_publication(tables, settings, revision)
    findings = Findings()
    if earlier is not None:
        findings = _pass_gates(publication, tables["validate/deaths"], earlier)
    _warn_of_guesses(publication, findings)
    publication = discreet(publication)  # after the gates, which speak to the office
    _write_exports(publication, folder)
    return findings
