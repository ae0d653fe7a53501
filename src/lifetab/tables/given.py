"""The columns that a caller gives for one table, checked and turned into rates."""

import warnings
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from lifetab.ages import END, TOP_AGE, AgeCounts, age_label
from lifetab.arrays import Floats, Ints, Mask, ratio
from lifetab.errors import AdjustmentWarning, InputError
from lifetab.intake.meanings.labels import BARE, parse_age
from lifetab.lifetable.conversion import Conversion

# Rates alone are weighted as if they came from this many births a year.
_NOTIONAL_BIRTHS = 1e6


def tell(message: str) -> None:
    warnings.warn(message, AdjustmentWarning, stacklevel=4)


def parse_edges(ages: ArrayLike) -> Ints:
    """Group edges from start ages or labels. The last group is open unless labelled 95-99."""
    groups = []
    for label in map(str, np.atleast_1d(np.asarray(ages, object))):
        try:
            groups.append(parse_age(label))
        except ValueError as remedy:
            raise InputError(f"age {label} cannot be read: {remedy}.") from None
    if len(groups) < 2 or any(start is None for start, _ in groups):
        raise InputError("a table needs at least two age groups, all of known age.")
    starts = np.array([start for start, _ in groups], int)
    for (start, width), following in zip(groups, starts[1:], strict=False):
        if following <= start or width not in (BARE, following - start):
            raise InputError(
                f"age {following} follows"
                f" {age_label(start, width or (1 if width == BARE else None))}. Give each age once,"
                " in order and without gaps."
            )
    last_width = groups[-1][1] or 0
    return np.append(
        starts,
        (
            min(starts[-1] + last_width, END)
            if last_width > 1 and starts[-1] < TOP_AGE
            else max(END, starts[-1] + 1)
        ),
    )


def column(name: str, values: ArrayLike, starts: Ints, *, gaps: bool = False) -> Floats:
    try:
        array = np.array(values, float)
    except (TypeError, ValueError):
        raise InputError(f"{name} must hold numbers.") from None
    if array.shape != starts.shape:
        raise InputError(f"{name} has {array.size} values for {starts.size} ages.")
    refuse(
        name,
        "must be a number, 0 or more",
        ~(np.isfinite(array) & (array >= 0)) & ~(gaps & np.isnan(array)),
        starts,
    )
    return array


def refuse(name: str, rule: str, wrong: Mask, starts: Ints) -> None:
    if wrong.any():
        raise InputError(f"{name} at age {starts[wrong.argmax()]} {rule}.")


@dataclass(frozen=True)
class Given:
    """Rates by group; NaN where the input says nothing. `counted` if the counts are real."""

    edges: Ints
    mx: Floats
    deaths: Floats
    exposure: Floats
    counted: bool

    @property
    def starts(self) -> Ints:
        return self.edges[:-1]

    def counts(self) -> tuple[AgeCounts, AgeCounts]:
        """Deaths and exposure, up to the last group that has a rate of its own."""
        edges = self.edges if self.counted or not np.isnan(self.mx[-1]) else self.edges[:-1]
        widths = np.append(
            np.diff(edges[:-1]), np.nan if edges[-1] >= END else edges[-1] - edges[-2]
        )
        deaths, exposure = (
            AgeCounts.from_groups(edges[:-1], widths, each[: len(widths)])
            for each in (self.deaths, self.exposure)
        )
        return deaths, exposure


def from_counts(edges: Ints, deaths: ArrayLike, exposure: ArrayLike) -> Given:
    starts = edges[:-1]
    dead = column("deaths", deaths, starts)
    exposed = column("exposure", exposure, starts)
    refuse("exposure", "is 0. Use wider age groups", (exposed == 0) & (starts < 80), starts)
    refuse(
        "deaths",
        "exceed the exposure. Check that both are in persons",
        (dead > exposed + 2) & (starts < 90),
        starts,
    )
    if not dead.any():
        raise InputError("there are no deaths at any age.")
    return Given(edges, ratio(dead, exposed, np.nan), dead, exposed, counted=True)


def from_rates(edges: Ints, mx: Floats) -> Given:
    """With the counts of the stationary population that has these rates."""
    known = np.nan_to_num(mx)
    hazard = known * np.diff(edges)
    years_each = np.where(known > 0, ratio(-np.expm1(-hazard), known), np.diff(edges))
    exposure = _NOTIONAL_BIRTHS * np.exp(hazard - np.cumsum(hazard)) * years_each
    return Given(edges, mx, known * exposure, exposure, counted=False)


def from_mx(edges: Ints, mx: ArrayLike) -> Given:
    starts = edges[:-1]
    rates = column("mx", mx, starts)
    refuse(
        "mx",
        "is too high. Give deaths per person-year, not per thousand",
        (rates > 1.5) & (starts < 90),
        starts,
    )
    return from_rates(edges, rates)


def from_qx(edges: Ints, qx: ArrayLike, conversion: Conversion, sex: str) -> Given:
    starts = edges[:-1]
    risks = column("qx", qx, starts)
    refuse("qx", "is above 1. Give probabilities, not per thousand", risks > 1, starts)
    refuse("qx", "is 1, so the table must end there", risks[:-1] == 1, starts)
    mx = np.append(conversion.rates(starts, risks[:-1], sex), np.nan)
    if risks[-1] < 1:
        # Not yet everyone: the last row is one more closed group.
        width = edges[-1] - starts[-1] if edges[-1] < END else starts[-1] - starts[-2]
        mx[-1] = -np.log1p(-risks[-1]) / width
        edges = np.append(starts, min(starts[-1] + width, edges[-1]))
    return from_rates(edges, mx)


def qx_of(lx: ArrayLike, starts: Ints) -> Floats:
    alive = column("lx", lx, starts)
    refuse("lx", "is higher than at the age before", np.append(False, np.diff(alive) > 0), starts)
    refuse("lx", "is 0, so the table must end before it", alive == 0, starts)
    return np.append(1 - alive[1:] / alive[:-1], 1)


def ages_of(ages: ArrayLike | None, *columns: object) -> ArrayLike:
    if ages is not None:
        return ages
    for each in columns:
        if isinstance(each, pd.Series) and not isinstance(each.index, pd.RangeIndex):
            return each.index
    raise InputError("give `ages`: the start or the label of each group.")
