"""The columns that a caller gives for one table, checked and turned into rates."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from lifetab.ages import END, TOP_AGE, AgeCounts, age_label
from lifetab.arrays import Floats, Ints, Mask, ratio
from lifetab.errors import InputError
from lifetab.errors import tell as tell
from lifetab.intake.meanings.labels import BARE, parse_age
from lifetab.lifetable.conversion import Conversion
from lifetab.population.age_index import age_labels, in_order_of_age, oldest_group, states_ages

# Our own choice. Rates alone are weighted as if they came from this many births a year, which is
# so many that a curve fitted to them follows them closely.
_NOTIONAL_BIRTHS = 1e6
# Our own limits, which catch wrong units and swapped columns. Among the very old a small
# population may well have nobody at risk, or more deaths than years lived.
_EXPOSURE_NEEDED_BELOW = 80
_RATES_CHECKED_BELOW = 90
_HIGHEST_RATE = 1.5
_DEATHS_BY_CHANCE = 2  # by which the deaths of a tiny group may exceed its exposure
# Five-year groups to 125+, with infants apart, are 27 rows. More can only be single ages.
_MOST_GROUPS = 27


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
            label = age_label(start, 1 if width == BARE else width)
            raise InputError(
                f"age {following} follows {label}. Give each age once, in order and without gaps."
            )
    last_start, (_, last_width) = starts[-1], groups[-1]
    if last_width is not None and last_width > 1 and last_start < TOP_AGE:
        end = min(last_start + last_width, END)
    else:
        end = max(END, last_start + 1)
    return np.append(starts, end)


def column(name: str, values: ArrayLike, starts: Ints, *, gaps: bool = False) -> Floats:
    """One number of 0 or more for each group. With `gaps`, some may be NaN."""
    try:
        array = np.array(values, float)
    except (TypeError, ValueError):
        raise InputError(f"{name} must hold numbers.") from None
    if array.ndim > 1:
        raise InputError(f"{name} must be one column, but has the shape {array.shape}.")
    if array.shape != starts.shape:
        raise InputError(f"{name} has {array.size} values for {starts.size} ages.")
    is_fit = np.isfinite(array) & (array >= 0)
    if gaps:
        is_fit |= np.isnan(array)
    refuse(name, "must be a number, 0 or more", ~is_fit, starts)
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
        edges = self.edges
        if not self.counted and np.isnan(self.mx[-1]):
            edges = edges[:-1]
        starts, widths = edges[:-1], np.diff(edges).astype(float)
        if edges[-1] >= END:
            widths[-1] = np.nan
        deaths = AgeCounts.from_groups(starts, widths, self.deaths[: len(starts)])
        exposure = AgeCounts.from_groups(starts, widths, self.exposure[: len(starts)])
        return deaths, exposure


def from_counts(edges: Ints, deaths: ArrayLike, exposure: ArrayLike) -> Given:
    starts = edges[:-1]
    dead = column("deaths", deaths, starts)
    exposed = column("exposure", exposure, starts)
    nobody = (exposed == 0) & (starts < _EXPOSURE_NEEDED_BELOW)
    refuse("exposure", "is 0. Use wider age groups", nobody, starts)
    refuse(
        "deaths",
        "exceed the exposure. Check that both are in persons",
        (dead > exposed + _DEATHS_BY_CHANCE) & (starts < _RATES_CHECKED_BELOW),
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
    entering = _NOTIONAL_BIRTHS * np.exp(hazard - np.cumsum(hazard))
    exposure = entering * years_each
    return Given(edges, mx, known * exposure, exposure, counted=False)


def from_mx(edges: Ints, mx: ArrayLike) -> Given:
    starts = edges[:-1]
    rates = column("mx", mx, starts)
    refuse(
        "mx",
        "is too high. Give deaths per person-year, not per thousand",
        (rates > _HIGHEST_RATE) & (starts < _RATES_CHECKED_BELOW),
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


def read(edges: Ints, columns: dict[str, ArrayLike], conversion: Conversion, sex: str) -> Given:
    """Rates from whichever form the columns have."""
    forms = set(columns) - {"nax"}
    if forms == {"deaths", "exposure"}:
        return from_counts(edges, columns["deaths"], columns["exposure"])
    if forms == {"mx"}:
        return from_mx(edges, columns["mx"])
    if forms == {"qx"}:
        return from_qx(edges, columns["qx"], conversion, sex)
    if forms == {"lx"}:
        return from_qx(edges, qx_of(columns["lx"], edges[:-1]), conversion, sex)
    raise InputError("give deaths with exposure, or else one of mx, qx and lx.")


def by_age(
    ages: ArrayLike | None, **offered: ArrayLike | None
) -> tuple[Ints, dict[str, ArrayLike]]:
    """The edges of the groups, and the columns that were given, each in order of age."""
    columns = {name: values for name, values in offered.items() if values is not None}
    if ages is None:
        ages, source = _ages_from_index(columns)
    else:
        source = ages
    edges = parse_edges(ages)
    last_widths = {"ages": oldest_group(np.asarray(ages, object))[1]}
    for name, values in columns.items():
        if not isinstance(values, pd.Series):
            continue
        labels = age_labels(values)
        is_labelled = states_ages(labels)
        # Columns of the same frame as the ages are in their order, however the rows are numbered.
        in_same_rows = isinstance(source, pd.Series) and values.index.equals(source.index)
        if is_labelled or not in_same_rows:
            columns[name] = in_order_of_age(values, edges[:-1], name)
        if is_labelled:
            last_widths[name] = oldest_group(labels)[1]
    stated = {name: width for name, width in last_widths.items() if width != BARE}
    if len(set(stated.values())) > 1:
        raise InputError(
            f"the labels of the last group, from age {edges[-2]}, differ among"
            f" {' and '.join(stated)}. Give them all the same group."
        )
    return edges, columns


def _ages_from_index(columns: dict[str, ArrayLike]) -> tuple[ArrayLike, pd.Series | None]:
    """The ages, and the Series that has them in the same order, unless they had to be sorted."""
    series = {name: each for name, each in columns.items() if isinstance(each, pd.Series)}
    for values in series.values():
        labels = age_labels(values)
        if states_ages(labels):
            return sorted(labels, key=lambda label: oldest_group([label])), None
    for name, values in series.items():
        if isinstance(values.index, pd.RangeIndex) or name == "nax":
            continue
        if _could_be_row_numbers(values.index):
            tell(
                f"the index of {name}, {values.index[0]} to {values.index[-1]}, was taken as the"
                ' ages. If it holds row numbers, give `ages`. If not, name it "age".'
            )
        return values.index, values
    raise InputError("give `ages`: the start or the label of each group.")


def _could_be_row_numbers(index: pd.Index) -> bool:
    if not pd.api.types.is_integer_dtype(index) or len(index) < 2:
        return False
    are_single_ages = len(index) > _MOST_GROUPS and index.equals(pd.RangeIndex(len(index)))
    are_groups = all(age % 5 == 0 or age == 1 for age in index)
    return not (are_single_ages or are_groups)
