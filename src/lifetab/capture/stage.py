"""The capture stage: from capture histories to a total, and to one register's completeness."""

import json

import numpy as np
import pandas as pd

from lifetab.capture.histories import Histories, patterns
from lifetab.capture.loglinear import fit_loglinear, parse_model
from lifetab.capture.result import Total
from lifetab.capture.strata import DIMENSIONS, Stratum, histories_of, raked, split
from lifetab.capture.study import frame_of, plausible, study
from lifetab.errors import InputError
from lifetab.findings import Findings, some
from lifetab.settings.model import Settings

# Our own bounds for warnings, which change no figure.
_POOR_FIT = 4  # standard deviations by which G2 exceeds its degrees of freedom
_IMPRECISE = 0.25  # the standard error, as a share of the total
_LINKAGE_SPREAD = 0.05  # the range of the totals over the link thresholds, as such a share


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
    lowest, highest = limits
    lower = np.maximum(estimated * lowest / chosen.total, cells["count"])
    upper = np.maximum(estimated * highest / chosen.total, cells["count"])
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
    lowest, highest = limits
    missed = chosen.total - histories.seen
    others = [fit.total for fit in plausible(totals, chosen)]
    findings.add(
        "note",
        "capture_total",
        f"Model {chosen.model} puts the deaths at {chosen.total:,.0f} ({lowest:,.0f} to"
        f" {highest:,.0f}). The lists hold {histories.seen:,.0f} and miss {missed:,.0f}:"
        f" {missed / histories.seen:.1%} of those seen, or {missed / chosen.total:.1%} of all"
        " deaths.",
    )
    beyond = min(others) < lowest or max(others) > highest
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
    if chosen.df > 0 and chosen.g2 > chosen.df + _POOR_FIT * np.sqrt(2 * chosen.df):
        findings.add(
            "warning",
            "capture_poor_fit",
            f"Model {chosen.model} fits the overlaps poorly (G2 {chosen.g2:.1f} on {chosen.df:.0f}"
            " degrees of freedom).",
        )
    if chosen.se > _IMPRECISE * chosen.total:
        findings.add(
            "warning",
            "capture_imprecise",
            "The lists overlap so little that the total is hardly known.",
        )
    used = some(each.dimension for each in strata)
    if used:
        message = f"Completeness is estimated by {used.replace(';', ',')}; thin parts are pooled."
    else:
        message = "The counts allow only one completeness for all."
    findings.add("note", "capture_strata", message)


def _report_no_estimate(histories: Histories, choice: str, findings: Findings) -> None:
    on_several = patterns(histories.lists).sum(axis=1) > 1
    if histories.counts[on_several].any():
        cause = f"with so many empty overlaps, `capture.choice: {choice}` has no finite estimate"
    else:
        cause = "the lists share nobody"
    findings.add(
        "warning",
        "capture_not_estimable",
        f"The deaths that no list recorded cannot be estimated: {cause}. Check that the lists"
        " cover the same place and time.",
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
        _report_no_estimate(histories, options.choice, findings)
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
    lists = _list_rows("all", histories, chosen.total, names)
    for each in strata:
        lists += _list_rows(each.name, each.histories, each.fit.total, names)
    if register is not None:
        tables["cells"] = _register_cells(rows, names.index(register), strata, chosen, limits)
    by_threshold = thresholds["total"].fillna(np.inf)
    if len(thresholds) and np.ptp(by_threshold) > _LINKAGE_SPREAD * chosen.total:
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
