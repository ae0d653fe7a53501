"""`lifetab.life_table`: one table from whatever columns a demographer has."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from lifetab.ages import END, SINGLE_AGES, TOP_AGE, abridged_ages
from lifetab.arrays import Floats, Ints, ratio
from lifetab.choices import (
    CoaleDemenyFamily,
    ConversionMethod,
    Graduation,
    InfantRule,
    Kind,
    Law,
    Sex,
)
from lifetab.errors import InputError, require_choice
from lifetab.findings import runs
from lifetab.lifetable.conversion import Conversion
from lifetab.lifetable.frame import frame_of
from lifetab.lifetable.intervals import ex_standard_error, qx_margins, z_score
from lifetab.lifetable.kernel import RADIX, Table, collapse
from lifetab.lifetable.old_age import outlives_experience
from lifetab.tables import given as columns
from lifetab.tables.given import Given, tell
from lifetab.tables.refine import refine


def life_table(
    ages: ArrayLike | None = None,
    *,
    deaths: ArrayLike | None = None,
    exposure: ArrayLike | None = None,
    mx: ArrayLike | None = None,
    qx: ArrayLike | None = None,
    lx: ArrayLike | None = None,
    sex: str = "both",
    conversion: ConversionMethod = "auto",
    nax: ArrayLike | None = None,
    standard: str | pd.DataFrame = "west",
    infant: InfantRule | None = "andreev_kingkade",
    infant_family: CoaleDemenyFamily = "west",
    births: float | tuple[float, float] | None = None,
    separation: float | None = None,
    kind: Kind | None = None,
    open_age: int | None = None,
    ungroup: bool | None = None,
    old_age: Law | None = None,
    old_age_from: int | None = None,
    graduation: Graduation = "none",
    level: float = 0.95,
    radix: float = RADIX,
) -> pd.DataFrame:
    """A life table from `deaths` and `exposure`, or from one of `mx`, `qx` and `lx`.

    Returns age, width (missing for the open group), mx, qx, ax, lx, dx, Lx, Tx and ex,
    and with counts also qx_lower, qx_upper, ex_lower and ex_upper. Raises `InputError` for
    impossible input, and issues an `AdjustmentWarning` for anything it changes unasked.

    ages: start ages, or labels such as "1-4" and "85+"; by default the index of a Series.
        The table may start at any age. The last group is open unless labelled like "95-99".
    conversion: from nmx to nqx. "auto" is uniform in single years and Greville's local
        slope in wider groups.
    nax: your own, for each group. NaN leaves a group to the conversion.
    standard: for conversion="standard", a model family or a table with age, mx and qx.
    infant, infant_family: the rule for a0 and 4a1. None leaves them to the conversion.
    births: this year's, or (this year's, last year's), to take q0 directly from them.
        `separation` is the share of infant deaths born last year; by default a0.
    kind, open_age: the ages of the result; by default those given.
    ungroup: whether the open group is split into single ages instead of closed by
        L = l / m. By default it is if counts close below age 85.
    old_age, old_age_from: a law to replace the oldest rates, from the HMD's age by default.
    graduation: smoothing of the single-age rates.
    level: of the intervals.
    """
    for name, value, choices in (
        ("sex", sex, Sex),
        ("conversion", conversion, ConversionMethod),
        ("infant", infant, InfantRule),
        ("infant_family", infant_family, CoaleDemenyFamily),
        ("kind", kind, Kind),
        ("old_age", old_age, Law),
        ("graduation", graduation, Graduation),
    ):
        require_choice(name, value, choices)
    if not (0 < level < 1 and radix > 0):
        raise InputError("level must lie between 0 and 1, and radix above 0.")
    edges = columns.parse_edges(columns.ages_of(ages, deaths, mx, qx, lx))
    rule = Conversion(conversion, infant, infant_family)
    own = None if nax is None else columns.column("nax", nax, edges[:-1], gaps=True)
    if own is not None:
        columns.refuse("nax", "is longer than its group", own[:-1] > np.diff(edges[:-1]), edges)
        rule = replace(rule, own_ax=own[:-1])
    given = _read(edges, deaths, exposure, mx, qx, lx, rule, sex)
    if own is not None and np.isnan(given.mx[-1]) and own[-1] > 0 and not given.counted:
        given = columns.from_rates(edges, np.append(given.mx[:-1], 1 / own[-1]))
    if births is not None:
        given = _with_births(given, births, separation, rule, sex)
    wanted = _wanted_ages(given, kind, open_age)
    fine = refine(
        given,
        wanted,
        sex,
        ungroup,
        old_age or ("kannisto" if old_age_from else None),
        old_age_from,
        graduation,
    )
    if own is not None:
        kept = pd.Series(own[:-1], pd.MultiIndex.from_arrays([edges[:-2], edges[1:-1]]))
        groups = list(pairwise(fine.ages))
        rule = replace(rule, own_ax=kept.reindex(groups).to_numpy())
        if not set(kept.dropna().index) <= set(groups):
            tell("nax was not used for the groups that were split into single ages.")
    if conversion == "standard":
        if qx is not None or lx is not None:
            raise InputError(
                "conversion `standard` turns rates into probabilities: give mx, or counts."
            )
        rule = replace(rule, standard=_standard_ratios(standard, fine.ages, fine.mx, sex))
    if (
        overruled := rule.ax(fine.ages, fine.mx, sex)[1] & np.isin(fine.ages[:-1], given.starts)
    ).any():
        tell(
            f"at ages {runs(fine.ages[:-1][overruled])} the conversion gives an impossible nax or"
            " qx, and was held within limits."
        )
    full = rule.table(fine.ages, fine.mx, sex)
    table = full if len(wanted) == len(fine.ages) else collapse(full, wanted)
    frame = frame_of(table, radix)
    error = np.zeros_like(full.ex)
    if fine.exposure is not None:
        error = ex_standard_error(full, full.mx * fine.exposure, np.array(fine.tail_from))
        frame = frame.assign(**_limits(full, table, fine.exposure, error, level))
    if outlives_experience(full, error):
        tell(
            "the very old live longer than in any known population. If ages are exaggerated or"
            " deaths missing, life expectancy is too high at every age."
        )
    return frame


def _read(
    edges: Ints,
    deaths: ArrayLike | None,
    exposure: ArrayLike | None,
    mx: ArrayLike | None,
    qx: ArrayLike | None,
    lx: ArrayLike | None,
    rule: Conversion,
    sex: str,
) -> Given:
    forms = sum(each is not None for each in (deaths, mx, qx, lx))
    if forms != 1 or (deaths is None) != (exposure is None):
        raise InputError("give deaths with exposure, or else one of mx, qx and lx.")
    if deaths is not None and exposure is not None:
        return columns.from_counts(edges, deaths, exposure)
    if mx is not None:
        return columns.from_mx(edges, mx)
    if lx is not None:
        qx = columns.qx_of(lx, edges[:-1])
    assert qx is not None
    return columns.from_qx(edges, qx, rule, sex)


def _with_births(
    given: Given,
    births: float | tuple[float, float],
    separation: float | None,
    rule: Conversion,
    sex: str,
) -> Given:
    from lifetab.tables.children import infant_rate

    if not given.counted or given.edges[:2].tolist() != [0, 1]:
        raise InputError("q0 from births needs the deaths at age 0.")
    now, before = np.broadcast_to(births, 2)
    rule = replace(rule, own_ax=None if rule.own_ax is None else rule.own_ax[:1])
    rate = infant_rate(given.deaths[0], now, before, sex, rule, separation)
    return replace(
        given,
        mx=np.append(rate, given.mx[1:]),
        exposure=np.append(ratio(given.deaths[0], rate, now), given.exposure[1:]),
    )


def _wanted_ages(given: Given, kind: Kind | None, open_age: int | None) -> Ints:
    starts = given.starts
    if open_age is not None and not starts[0] < open_age <= TOP_AGE:
        raise InputError(f"open_age must be above the first age, and at most {TOP_AGE}.")
    # A closed last group is followed by an open one.
    ages = starts if given.edges[-1] >= END else given.edges
    last = open_age or int(ages[-1] if kind is None else min(ages[-1], TOP_AGE))
    if kind == "complete":
        return SINGLE_AGES[starts[0] : last + 1]
    if kind == "abridged":
        return np.union1d(abridged_ages(starts[0], last), [last] if open_age else []).astype(int)
    step = 1 if starts[-1] - starts[-2] == 1 else 5
    return np.union1d(np.append(ages[ages < last], np.arange(ages[-1], last, step)), last)


def _standard_ratios(standard: str | pd.DataFrame, ages: Ints, mx: Floats, sex: str) -> Floats:
    if isinstance(standard, pd.DataFrame):
        if not {"age", "mx", "qx"} <= set(standard) or not np.isin(ages, standard["age"]).all():
            raise InputError("the standard needs columns age, mx and qx, for the table's own ages.")
        rows = standard.set_index("age").loc[ages[:-1]]
        return np.where(rows["mx"] > 0, ratio(rows["qx"], rows["mx"]), np.diff(ages))
    from lifetab.modeltables.families import FAMILIES
    from lifetab.tables.kinds import standard_ratios

    require_choice("standard", standard, FAMILIES)
    if ages[0] > 0:
        raise InputError(
            "a model standard is matched on e0: start at age 0, or give your own standard."
        )
    return standard_ratios(standard, sex, Conversion().table(ages, mx, sex).ex[:1], ages)[0]


def _limits(
    full: Table, table: Table, exposure: Floats, ex_error: Floats, level: float
) -> dict[str, Floats]:
    places = np.searchsorted(full.ages, table.ages)
    deaths = full.mx * exposure
    margin = z_score(level) * ex_error[places]
    below, above = qx_margins(
        table, np.add.reduceat(deaths, places), np.add.reduceat(exposure, places), level
    )
    return {
        "qx_lower": np.maximum(table.qx - below, 0),
        "qx_upper": np.minimum(table.qx + above, 1),
        "ex_lower": np.maximum(table.ex - margin, 0),
        "ex_upper": table.ex + margin,
    }
