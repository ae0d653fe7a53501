"""Other people's estimates beside ours, and a warning where they lie outside our interval."""

import numpy as np
import pandas as pd

from lifetab.ages import repeat_keys
from lifetab.arrays import Floats, ratio
from lifetab.findings import Findings, runs, some
from lifetab.keys import PERIOD, TABLE, PeriodKey
from lifetab.lifetable.indicators import at_age
from lifetab.lifetable.intervals import qx_variance, z_score
from lifetab.lifetable.kernel import Table, collapse
from lifetab.phrases import join, say, term
from lifetab.settings.model import Settings
from lifetab.tables.counts import SingleAgeCounts
from lifetab.tables.kinds import full_table
from lifetab.tables.observed import errors_by_kind
from lifetab.tables.rates import Rates
from lifetab.tables.route import Margins, limits

# Each measure is one cell of a table with very wide groups: its kind, its column and its age.
_AGES_OF_KIND = {"infants": np.array([0, 1]), "broad": np.array([0, 5, 15, 60, 65])}
_CELLS = {
    "e0": ("broad", "ex", 0),
    "e65": ("broad", "ex", 65),
    "1q0": ("infants", "qx", 0),
    "5q0": ("broad", "qx", 0),
    "45q15": ("broad", "qx", 15),
}
MEASURES = list(_CELLS)
# Our judgement of the gaps that agencies leave between them from the same complete register, by
# their choice of exposures and of smoothing: in years, and as a share of a probability.
_IMMATERIAL_YEARS = {"e0": 0.3, "e65": 0.2}
_IMMATERIAL_SHARE = 0.05
_MOST_DECIMALS = 6


def _greenwood_margin(full: Table, broad: Table, exposure: Floats, level: float) -> Floats:
    """The sampling margin of qx in wide groups, from errors that are independent by single age.

    The chance of surviving a group is the product of those of its ages, so their relative
    variances add.
    """
    relative = ratio(qx_variance(full.qx, full.mx * exposure), (1 - full.qx) ** 2)
    summed = np.add.reduceat(relative, broad.ages, axis=-1)
    return z_score(level) * (1 - broad.qx) * np.sqrt(summed)


def _limits_of_sex(
    counts: SingleAgeCounts, rates: Rates, sex: str, rows: list[int], settings: Settings
) -> list[pd.DataFrame]:
    def tables_from(mx: Floats) -> dict[str, Table]:
        single_ages = full_table(mx, sex, settings.tables)
        return {kind: collapse(single_ages, ages) for kind, ages in _AGES_OF_KIND.items()}

    full, tables = full_table(rates.mx[rows], sex, settings.tables), tables_from(rates.mx[rows])
    errors = errors_by_kind(counts, rates, rows, full, tables, tables_from, settings)

    # Chiang's variance supposes one rate throughout a group, which is far from so at 15-59.
    _, exposure = counts.as_registered
    margin = _greenwood_margin(full, tables["broad"], exposure[rows], settings.level)
    has_own_deaths = (margin > 0) & ~rates.borrowed[rows, None]
    sampling = errors["broad"]["sampling"]
    sampling["qx"] = Margins(*(np.where(has_own_deaths, margin, side) for side in sampling["qx"]))

    found = {kind: limits(table, errors[kind].values()) for kind, table in tables.items()}
    keys = repeat_keys(PeriodKey, [counts.keys[row] for row in rows], 1)
    return [
        keys.assign(
            measure=measure,
            lower=at_age(tables[kind], found[kind][f"{column}_lower"], age),
            upper=at_age(tables[kind], found[kind][f"{column}_upper"], age),
        )
        for measure, (kind, column, age) in _CELLS.items()
    ]


def limits_of_measures(
    counts: SingleAgeCounts, rates: Rates, benchmarks: pd.DataFrame, settings: Settings
) -> pd.DataFrame:
    """The interval of each measure, for the observed tables that have a benchmark."""
    if benchmarks.empty:
        return pd.DataFrame()
    wanted = set(benchmarks[TABLE].itertuples(index=False, name=None))
    rows_of_sex: dict[str, list[int]] = {}
    for row, key in enumerate(counts.keys):
        if (key.region, key.sex, key.year) in wanted:
            rows_of_sex.setdefault(key.sex, []).append(row)
    frames = []
    for sex, rows in rows_of_sex.items():
        frames += _limits_of_sex(counts, rates, sex, rows, settings)
    return pd.concat(frames) if frames else pd.DataFrame()


def _report_not_compared(benchmarks: pd.DataFrame, ours: pd.DataFrame, findings: Findings) -> None:
    matched = benchmarks.merge(ours[TABLE], how="left", indicator="found_in")
    for source, rows in matched[matched["found_in"] == "left_only"].groupby("source"):
        places = [
            say(
                "benchmark_not_compared.case",
                "{region}, {years} ({sexes})",
                region=region,
                years=runs(own["year"]),
                sexes=join(", ", map(term, sorted(set(own["sex"])))),
            )
            for region, own in rows.groupby("region")
        ]
        findings.add(
            "note",
            "benchmark_not_compared",
            say(
                "benchmark_not_compared",
                "The figures of {source} for {cases} were not compared, as there is no table of"
                " that region, year and sex. Forecasts are compared with inputs.comparison_tables"
                " instead.",
                source=source,
                cases=some(places),
            ),
        )


def _rounding_of(figures: pd.Series) -> float:
    """Half a unit of the last decimal place that any of the figures has."""
    for decimals in range(_MOST_DECIMALS):
        if np.allclose(figures, figures.round(decimals), rtol=0, atol=1e-9):
            return 0.5 * 10.0**-decimals
    return 0.0


def _described(measure: str, rows: pd.DataFrame) -> str:
    """Where one measure of one source is outside, and its worst case."""
    worst = rows.iloc[rows["beyond"].argmax()]
    side = "above" if worst["theirs"] > worst["ours"] else "below"
    if measure in _IMMATERIAL_YEARS:
        scale, unit = 1, "years"
    else:
        scale, unit = 1000, "per 1,000"
    theirs, lower, upper, beyond = scale * worst[["theirs", "lower", "upper", "beyond"]]
    return say(
        "benchmark_outside.measure",
        "{measure} in {regions}, {years}, by up to {gap:.1f} {unit} {side} it ({region}, {sex},"
        " {year}: {theirs:.1f} against our {lower:.1f} to {upper:.1f}).",
        measure=term(measure),
        regions=some(rows["region"]),
        years=runs(rows["year"]),
        gap=beyond,
        unit=term(unit),
        side=term(side),
        region=worst["region"],
        sex=worst["sex"],
        year=worst["year"],
        theirs=theirs,
        lower=lower,
        upper=upper,
    )


def _report_outside(table: pd.DataFrame, rounding: pd.Series, findings: Findings) -> None:
    beyond = np.maximum(table["lower"] - table["theirs"], table["theirs"] - table["upper"])
    immaterial = table["measure"].map(_IMMATERIAL_YEARS).fillna(_IMMATERIAL_SHARE * table["ours"])
    # The nearest that their figure may have been before it was rounded.
    least_gap = (table["theirs"] - table["ours"]).abs() - rounding
    matters = (beyond > rounding) & (least_gap > immaterial)
    for source, rows in table.assign(beyond=beyond)[matters].groupby("source"):
        compared = (table["source"] == source).sum()
        details = [
            _described(measure, rows[rows["measure"] == measure])
            for measure in MEASURES
            if measure in set(rows["measure"])
        ]
        findings.add(
            "warning",
            "benchmark_outside",
            say(
                "benchmark_outside",
                "{outside} of the {compared} figures of {source} lie well outside our interval."
                " {details} Either may be wrong: compare the completeness, the child mortality and"
                " the population that each assumes. benchmarks.csv has every figure.",
                outside=len(rows),
                compared=compared,
                source=source,
                details=join(" ", details),
            ),
        )


def compared(
    benchmarks: pd.DataFrame, indicators: pd.DataFrame, intervals: pd.DataFrame, findings: Findings
) -> pd.DataFrame:
    """`tables/benchmarks`. `intervals` are those of `limits_of_measures`."""
    if benchmarks.empty or indicators.empty:
        return pd.DataFrame()
    shortest = indicators.sort_values("span", kind="stable").drop_duplicates(TABLE)
    _report_not_compared(benchmarks, shortest, findings)
    theirs = benchmarks.melt(["source", *TABLE], MEASURES, "measure", "theirs")
    theirs = theirs.dropna(subset="theirs")
    # From all of a source's figures, since a few may end in 0 by chance.
    theirs["rounding"] = theirs.groupby(["source", "measure"])["theirs"].transform(_rounding_of)
    table = theirs.merge(shortest.melt(PERIOD, MEASURES, "measure", "ours"))
    if table.empty:
        return pd.DataFrame()
    if intervals.empty:
        table = table.assign(lower=np.nan, upper=np.nan)
    else:
        table = table.merge(intervals, how="left")
    table["outside"] = (table["theirs"] < table["lower"]) | (table["theirs"] > table["upper"])
    table = table.sort_values(["source", *TABLE], kind="stable", ignore_index=True)
    _report_outside(table, table["rounding"], findings)
    return table[["source", *PERIOD, "measure", "theirs", "ours", "lower", "upper", "outside"]]
