"""The capture stage: from capture histories to a total, and to one register's completeness."""

import json
from functools import partial

import numpy as np
import pandas as pd

from lifetab.arrays import Floats, ratio
from lifetab.capture import remarks
from lifetab.capture.links import Links, by_list, corrected
from lifetab.capture.loglinear import fit_loglinear, parse_model
from lifetab.capture.published import MOST_UNLINKABLE, WIDEST_BY_LINKAGE, Published, published
from lifetab.capture.result import Total
from lifetab.capture.strata import DIMENSIONS, Stratum, histories_of, raked, split
from lifetab.capture.study import frame_of, study
from lifetab.errors import InputError
from lifetab.findings import Findings
from lifetab.settings.model import Settings

# Our own judgement. If more of the people listed are of ages or a sex that some list does not
# cover, the rest cannot stand for them.
_MOST_LEFT_OUT = 0.2
_NO_ROWS = pd.DataFrame({"history": pd.Series(dtype="str"), "count": 0.0, "alike": 0.0})
_FAULTLESS = Links(errors=pd.DataFrame(), unlinkable=_NO_ROWS, scope=pd.DataFrame())


def _list_rows(name: str, sizes: Floats, seen: float, total: float, names: list[str]) -> list[dict]:
    missed = total - seen
    shared = {
        "stratum": name,
        "seen": seen,
        "total": total,
        "missed_over_seen": missed / seen,
        "missed_over_total": missed / total,
    }
    return [
        shared | {"number": number, "list": label, "size": size, "completeness": size / total}
        for number, (label, size) in enumerate(zip(names, sizes, strict=True), 1)
    ]


def _lists_table(
    sizes: Floats, seen: float, total: float, strata: list[Stratum], names: list[str]
) -> pd.DataFrame:
    rows = _list_rows("all", sizes, seen, total, names)
    for each in strata:
        rows += _list_rows(
            each.name, each.histories.sizes, each.histories.seen, each.fit.total, names
        )
    return pd.DataFrame(rows)


def _thresholds(table: pd.DataFrame, chosen: Total, lists: int, level: float) -> pd.DataFrame:
    """The chosen model at every link threshold, on the links as they stand."""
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


def _spanning(chosen: Total, thresholds: pd.DataFrame) -> Published:
    """The interval of `capture.method: single_model`."""
    spread = np.ptp(thresholds["total"].fillna(np.inf)) if len(thresholds) else 0
    return Published(
        chosen.total,
        np.nanmin([chosen.total, chosen.lower, *thresholds["lower"]]),
        np.nanmax([chosen.total, chosen.upper, *thresholds["upper"]]),
        by_linkage=spread / chosen.total,
    )


def _register_cells(
    rows: pd.DataFrame, place: int, strata: list[Stratum], result: Published
) -> pd.DataFrame:
    on_register = rows[(rows["history"].str[place] == "1") & (rows["count"] > 0)]
    cells = on_register.groupby(list(DIMENSIONS), dropna=False, as_index=False)["count"].sum()
    estimated = raked(cells, strata, result.total)
    lower = np.maximum(estimated * result.lower / result.total, cells["count"])
    upper = np.maximum(estimated * result.upper / result.total, cells["count"])
    return cells.rename(columns={"count": "registered"}).assign(
        estimated=estimated, estimated_lower=lower, estimated_upper=upper
    )


def _estimates(
    totals: list[Total], chosen: Total | None, strata: list[Stratum], **of_chosen: float
) -> pd.DataFrame:
    parts = [frame_of([each.fit], None).assign(stratum=each.name) for each in strata]
    estimates = pd.concat(
        [frame_of(totals, chosen).assign(stratum="all"), *parts], ignore_index=True
    )
    estimates[["single_total", "single_lower", "single_upper"]] = np.nan
    for column, value in of_chosen.items():
        estimates.loc[estimates["chosen"], column] = value
    return estimates


def _named_errors(errors: pd.DataFrame, names: list[str]) -> pd.DataFrame:
    if errors.empty:
        return pd.DataFrame()
    named = {side: [names[number - 1] for number in errors[side]] for side in ("first", "second")}
    return errors.drop(columns="links").assign(**named)


def _is_too_narrow(scope: pd.DataFrame) -> bool:
    if scope.empty:
        return False
    return scope.loc[scope["dimension"].isin(["age", "sex"]), "left_out"].sum() > _MOST_LEFT_OUT


def capture_stage(
    table: pd.DataFrame, settings: Settings, links: Links = _FAULTLESS
) -> dict[str, pd.DataFrame]:
    """`table` has the columns of `capture/histories`. Counts that the user gave have no `links`."""
    findings = Findings()
    options, level = settings.capture, settings.level
    register = settings.completeness.register_
    names = json.loads(table["lists"].iloc[0])
    if register is not None and register not in names:
        raise InputError(
            f"completeness.register is {register}, but the lists are {', '.join(names)}."
        )
    tables = dict.fromkeys(("lists", "thresholds", "cells"), pd.DataFrame())
    tables |= {"histories": table, "link_errors": _named_errors(links.errors, names)}
    if options.method == "single_model":
        links = links._replace(errors=pd.DataFrame())
    rows = table[table["used"]]
    as_linked = histories_of(rows)
    correct = partial(corrected, errors=links.errors)
    histories = correct(as_linked)
    totals, chosen = study(histories, options.choice, level, settings.seed)

    def declined() -> dict[str, pd.DataFrame]:
        nothing = [Total(each.method, each.model, "declined") for each in totals]
        return tables | {"estimates": _estimates(nothing, None, []), "findings": findings.frame()}

    unlinkable = by_list(links.unlinkable, "count", len(names))
    sizes = as_linked.sizes + unlinkable
    if ratio(unlinkable, sizes).max() > MOST_UNLINKABLE:
        remarks.report_too_few_linkable(ratio(unlinkable, sizes).max(), findings)
        return declined()
    if chosen is None:
        remarks.report_no_estimate(histories, options.choice, findings)
        return tables | {"estimates": _estimates(totals, None, []), "findings": findings.frame()}

    model = parse_model(chosen.model, histories.lists)
    single = fit_loglinear(model, as_linked, level)
    thresholds = _thresholds(table, chosen, histories.lists, level)
    strata = [
        each
        for dimension in options.by
        for each in split(rows, dimension, model, level, options.precision, correct)
    ]
    if options.method == "single_model":
        result = _spanning(chosen, thresholds)
    else:
        result = published(totals, chosen, as_linked, strata, links, level)
        if result.by_linkage > WIDEST_BY_LINKAGE:
            remarks.report_too_weak(links.errors, findings)
            return declined()

    remarks.report_linkage_spread(result.by_linkage, findings)
    remarks.report_total(chosen, result, histories.seen, findings)
    if len(links.errors) and single.exists:
        remarks.report_correction(links.errors, single, findings)
    remarks.report_models(totals, chosen, result, histories.lists, findings)
    remarks.report_strata(strata, findings)
    if register is not None and _is_too_narrow(links.scope):
        remarks.report_narrow_scope(findings)
    elif register is not None:
        # An unlinkable record on the register is a registered death like any other.
        registered = pd.concat([rows, links.unlinkable]) if len(links.unlinkable) else rows
        tables["cells"] = _register_cells(registered, names.index(register), strata, result)
    estimates = _estimates(
        totals,
        chosen,
        strata,
        **{name: getattr(result, name) for name in ("total", "lower", "upper")},
        **{f"single_{name}": getattr(single, name) for name in ("total", "lower", "upper")},
    )
    return tables | {
        "estimates": estimates,
        "lists": _lists_table(sizes, histories.seen, result.total, strata, names),
        "thresholds": thresholds,
        "findings": findings.frame(),
    }
