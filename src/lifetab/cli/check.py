"""`lifetab check`: the inputs read and checked in memory, and what a run would refuse."""

from pathlib import Path

import pandas as pd

from lifetab.causes import DETAIL
from lifetab.cli.totals import totals_text
from lifetab.errors import InputError, RunFailed
from lifetab.findings import describe, located, printable, runs
from lifetab.intake.kinds import KINDS
from lifetab.pipeline.failures import as_refusal, cause_of, crash_report
from lifetab.pipeline.foresight import Foresight
from lifetab.pipeline.in_memory import RunInMemory
from lifetab.pipeline.places import RESULTS
from lifetab.pipeline.plan import Plan
from lifetab.pipeline.stages import STAGES


def _validated(run: RunInMemory) -> dict[str, pd.DataFrame]:
    """The tables of the validate stage, whether or not it found errors."""
    try:
        run.make("validate")
    except InputError:
        if "validate/findings" not in run.tables:
            raise
    return {name.partition("/")[2]: run.tables[name] for name in STAGES["validate"].writes}


def _contents(table: pd.DataFrame, count: str) -> str:
    times = runs(table["year"]) if "year" in table else ", ".join(sorted(table["date"].unique()))
    total = f"{table[count].sum():,.2f}".removesuffix(".00")
    return f"{len(table):,} rows, {table['region'].nunique()} region(s), {times}, total {total}"


def _check(run: RunInMemory, totals: bool) -> None:
    tables = _validated(run)
    findings = tables["findings"]
    understood = findings["check"] == "understood"
    for finding in findings[understood].itertuples():
        print(printable(located(finding)))
    findings = findings[~understood & (findings["check"] != DETAIL)]
    for kind, declared in KINDS.items():
        if len(tables[kind]) and declared.columns.count:
            print(f"{kind}: {_contents(tables[kind], declared.columns.count)}")
            if totals:
                print(totals_text(kind, tables[kind], declared.columns.count))
    remarks = describe(findings, ["warning", "note"])
    if remarks:
        print(remarks)
    errors = (findings["severity"] == "error").sum()
    if errors:
        raise InputError(f"{describe(findings, ['error'])}\n{errors:,} error(s): a run would stop.")
    foresight = Foresight(run)
    if len(foresight.warnings):
        print(describe(foresight.warnings))
    if foresight.refusals:
        raise InputError("\n".join([*foresight.refusals, "A run would stop."]))
    print("No errors: the inputs are ready for `lifetab run`.")


def check_inputs(config: Path, directory: Path = Path(), *, totals: bool = False) -> None:
    """`directory` is where a run would keep its results, and so where the last publication is."""
    run = RunInMemory(Plan.of_file(config, directory), directory / RESULTS)
    try:
        _check(run, totals)
    except (InputError, BrokenPipeError):
        raise
    except Exception as error:
        refusal = as_refusal(error)
        if refusal:
            raise refusal from None
        # There is no log, and the error's own words could quote a person's record.
        where = crash_report(error, may_quote=False)
        raise RunFailed(
            f"{where}The check failed because {cause_of(error, may_quote=False)}"
        ) from None
