"""The capture stage: from capture histories to a total, and to one register's completeness."""

import json

import numpy as np
import pandas as pd

from lifetab.capture.histories import Histories
from lifetab.capture.loglinear import fit_loglinear, parse_model
from lifetab.capture.result import Total
from lifetab.capture.strata import DIMENSIONS, Stratum, histories_of, raked, split
from lifetab.capture.study import frame_of, plausible, study
from lifetab.errors import InputError
from lifetab.findings import Findings, some
from lifetab.settings.model import Settings


def _list_rows(name: str, histories: Histories, total: float, names: list[str]) -> list[dict]:
    missed = total - histories.seen
    shared = {
        "stratum": name,
        "seen": histories.seen,
        "total": total,
        "missed_over_seen": missed / histories.seen,
        "missed_over_total": missed / total,
    }
    return [
        shared | {"number": number, "list": label, "size": size, "completeness": size / total}
        for number, (label, size) in enumerate(zip(names, histories.sizes, strict=True), 1)
    ]


def _thresholds(table: pd.DataFrame, chosen: Total, lists: int, level: float) -> pd.DataFrame:
    """The chosen model at every link threshold."""
    rows = []
    for threshold, part in table.dropna(subset="threshold").groupby("threshold"):
        fit = fit_loglinear(parse_model(chosen.model, lists), histories_of(part), level)
        rows.append(
            {
                "threshold": threshold,
                "used": part["used"].all(),
                "seen": part["count"].sum(),
                "total": fit.total,
                "lower": fit.lower,
                "upper": fit.upper,
            }
        )
    return pd.DataFrame(rows, columns=["threshold", "used", "seen", "total", "lower", "upper"])


def _register_cells(
    rows: pd.DataFrame,
    place: int,
    strata: list[Stratum],
    chosen: Total,
    limits: tuple[float, float],
) -> pd.DataFrame:
    on_register = rows[(rows["history"].str[place] == "1") & (rows["count"] > 0)]
    cells = on_register.groupby(list(DIMENSIONS), dropna=False, as_index=False)["count"].sum()
    estimated = raked(cells, strata, chosen.total)
    lower, upper = (
        np.maximum(estimated * limit / chosen.total, cells["count"]) for limit in limits
    )
    return cells.rename(columns={"count": "registered"}).assign(
        estimated=estimated, estimated_lower=lower, estimated_upper=upper
    )


def _report(
    totals: list[Total],
    chosen: Total,
    histories: Histories,
    limits: tuple[float, float],
    strata: list[Stratum],
    findings: Findings,
) -> None:
    missed = chosen.total - histories.seen
    others = [fit.total for fit in plausible(totals, chosen)]
    findings.add(
        "note",
        "capture_total",
        f"Model {chosen.model} puts the deaths at {chosen.total:,.0f} ({limits[0]:,.0f} to"
        f" {limits[1]:,.0f}). The lists hold {histories.seen:,.0f} and miss {missed:,.0f}:"
        f" {missed / histories.seen:.1%} of those seen, or {missed / chosen.total:.1%} of all"
        " deaths.",
    )
    beyond = min(others) < limits[0] or max(others) > limits[1]
    findings.add(
        "warning" if beyond else "note",
        "capture_model_spread",
        f"Models that fit about as well give {min(others):,.0f} to {max(others):,.0f} deaths. The"
        f" interval takes model {chosen.model} as given.",
    )
    if histories.lists == 2:
        findings.add(
            "warning",
            "capture_two_lists",
            "With two lists, their independence cannot be tested. If one feeds the other, the total"
            " is too low and the completeness too high.",
        )
    if chosen.df > 0 and chosen.g2 > chosen.df + 4 * np.sqrt(2 * chosen.df):
        findings.add(
            "warning",
            "capture_poor_fit",
            f"Model {chosen.model} fits the overlaps poorly (G2 {chosen.g2:.1f} on {chosen.df:.0f}"
            " degrees of freedom).",
        )
    if chosen.se > chosen.total / 4:
        findings.add(
            "warning",
            "capture_imprecise",
            "The lists overlap so little that the total is hardly known.",
        )
    used = some(each.dimension for each in strata)
    findings.add(
        "note",
        "capture_strata",
        (
            f"Completeness is estimated by {used.replace(';', ',')}; thin parts are pooled."
            if used
            else "The counts allow only one completeness for all."
        ),
    )


def capture_stage(table: pd.DataFrame, settings: Settings) -> dict[str, pd.DataFrame]:
    """`table` has the columns of `capture/histories`."""
    findings = Findings()
    options = settings.capture
    register = settings.completeness.register_
    rows = table[table["used"]]
    names = json.loads(table["lists"].iloc[0])
    if register is not None and register not in names:
        raise InputError(
            f"completeness.register is {register}, but the lists are {', '.join(names)}."
        )
    histories = histories_of(rows)
    totals, chosen = study(histories, options.choice, settings.level, settings.seed)
    estimates = frame_of(totals, chosen).assign(stratum="all")
    tables = dict.fromkeys(("lists", "thresholds", "cells"), pd.DataFrame()) | {"histories": table}
    if chosen is None:
        shared = histories.seen - sum(
            count
            for history, count in zip(rows["history"], rows["count"], strict=True)
            if history.count("1") == 1
        )
        cause = (
            "the lists share nobody"
            if shared == 0
            else (
                f"with so many empty overlaps, `capture.choice: {options.choice}` has no finite"
                " estimate"
            )
        )
        findings.add(
            "warning",
            "capture_not_estimable",
            f"The deaths that no list recorded cannot be estimated: {cause}. Check that the lists"
            " cover the same place and time.",
        )
        return tables | {"estimates": estimates, "findings": findings.frame()}
    model = parse_model(chosen.model, histories.lists)
    thresholds = _thresholds(table, chosen, histories.lists, settings.level)
    # Linkage error outweighs sampling error in large lists, so the interval spans the thresholds.
    limits = (
        np.nanmin([chosen.total, chosen.lower, *thresholds["lower"]]),
        np.nanmax([chosen.total, chosen.upper, *thresholds["upper"]]),
    )
    estimates.loc[estimates["chosen"], ["lower", "upper"]] = limits
    strata = [
        each
        for dimension in options.by
        for each in split(rows, dimension, model, settings.level, options.precision)
    ]
    parts = [frame_of([each.fit], None).assign(stratum=each.name) for each in strata]
    lists = _list_rows("all", histories, chosen.total, names) + [
        row
        for each in strata
        for row in _list_rows(each.name, each.histories, each.fit.total, names)
    ]
    if register is not None:
        tables["cells"] = _register_cells(rows, names.index(register), strata, chosen, limits)
    if len(thresholds) and np.ptp(thresholds["total"].fillna(np.inf)) > 0.05 * chosen.total:
        findings.add(
            "warning",
            "linkage_uncertain",
            "The total moves by over 5% with the link threshold: the lists' fields tell people"
            " apart poorly, and missed links make the total too high. Work through the review file,"
            " or add fields.",
        )
    _report(totals, chosen, histories, limits, strata, findings)
    return tables | {
        "estimates": pd.concat([estimates, *parts]),
        "lists": pd.DataFrame(lists),
        "thresholds": thresholds,
        "findings": findings.frame(),
    }
