"""The completeness stage's tables of estimates and factors."""

from collections.abc import Mapping

import pandas as pd

from lifetab.completeness.evidence import Correction, Estimate, Evidence
from lifetab.completeness.populations import Population
from lifetab.keys import TABLE, SeriesKey
from lifetab.phrases import stored


def _identity(key: SeriesKey, estimate: Estimate) -> dict[str, object]:
    dates = estimate.dates or (None,)
    return {
        "region": key.region,
        "sex": key.sex,
        "method": estimate.method,
        "date_from": dates[0],
        "date_to": dates[-1],
    }


def estimate_frame(
    evidence: Mapping[SeriesKey, Evidence], corrections: Mapping[SeriesKey, Correction]
) -> pd.DataFrame:
    rows = []
    for key, found in evidence.items():
        applied = corrections[key].applied if key in corrections else []
        if key in corrections and not applied:
            applied = [Estimate(corrections[key].method, 1)]
        for each in dict.fromkeys([*found.estimates, *applied]):
            age_from, age_to = each.ages or (None, None)
            figures = {
                name: getattr(each, name)
                for name in ("completeness", "lower", "upper", "k1", "k2", "r_squared")
            }
            reason = corrections[key].reason if each in applied else None
            rows.append(
                _identity(key, each)
                | figures
                | {
                    "age_from": age_from,
                    "age_to": age_to,
                    "doubts": " ".join(each.doubts) or None,
                    "applied": each in applied,
                    "reason": reason,
                    "reason_phrase": stored(reason),
                }
            )
    return pd.DataFrame(rows)


def point_frame(evidence: Mapping[SeriesKey, Evidence]) -> pd.DataFrame:
    rows = []
    for key, found in evidence.items():
        for each in found.estimates:
            for group, point in enumerate(zip(*(each.points or {}).values(), strict=True)):
                used = each.ages is not None and each.ages[0] <= 5 * group <= each.ages[1]
                rows.append(
                    _identity(key, each)
                    | dict(zip(each.points or {}, point, strict=True))
                    | {"age": 5 * group, "used": used}
                )
    return pd.DataFrame(rows).dropna(subset="y") if rows else pd.DataFrame()


def factor_frame(
    counts: pd.DataFrame,
    populations: Mapping[SeriesKey, Population],
    corrections: Mapping[SeriesKey, Correction],
) -> pd.DataFrame:
    """The share of each year's deaths that the tables take as registered, and how it is known."""
    sums = counts.groupby(TABLE)[["registered", "deaths", "deaths_upper", "deaths_lower"]].sum()
    shares = sums.drop(columns="registered").rdiv(sums["registered"], axis=0).fillna(1)
    of_all_ages = shares.set_axis(["completeness", "lower", "upper"], axis=1).reset_index()
    rows = []
    for key, correction in corrections.items():
        adults = correction.of_adults[:, 0]
        children = correction.by_age[:, 0, 0]
        for place, year in enumerate(populations[key].years):
            carried = year in correction.carried and correction.basis == "measured"
            basis = "carried" if carried else correction.basis
            rows.append((*key, year, adults[place], children[place], basis))
    apart = pd.DataFrame(rows, columns=[*TABLE, "adults", "children", "basis"])
    return of_all_ages.merge(apart, on=TABLE)
