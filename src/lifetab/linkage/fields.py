"""The fields on which two records are compared, and their levels of agreement.

Each level has m, its chance between two records of one person, and u, its chance between two
strangers (Fellegi and Sunter 1969). Both are learnt from the lists. The values here are where the
learning starts, and they serve lists too small to learn from. They are our own judgement.

Some levels are weighed by the rarity of the value agreed on. For those, `u` is to be multiplied by
the share of the records that have the value, and so is 1 for exact agreement.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lifetab.arrays import Floats, Ints

MISSING = -1  # the level of a pair in which a record lacks the field


class Level(NamedTuple):
    name: str
    m: float
    u: float
    # Levels of one kind share out the chances among themselves. Which kind a pair is of, such as
    # whether both records have a whole date, says nothing of whether they are one person.
    kind: str = ""
    u_is_known: bool = False  # it follows from the shares, and is not measured on random pairs


@dataclass(frozen=True)
class Field:
    levels: tuple[Level, ...]

    def code(self, name: str) -> int:
        return [level.name for level in self.levels].index(name)

    def first_of(self, conditions: dict[str, np.ndarray], known: np.ndarray) -> Ints:
        """For each pair, the first level whose condition holds."""
        codes = np.select(list(conditions.values()), list(map(self.code, conditions)), MISSING)
        return np.where(known, codes, MISSING).astype(np.int8)

    def sum_in_kind(self, values: Floats | Ints) -> Floats:
        """For each level, along the last axis, the sum over the levels of its kind."""
        kinds = np.array([level.kind for level in self.levels])
        return values @ (kinds[:, None] == kinds)


class Agreement(NamedTuple):
    """Of some pairs, on one field."""

    levels: Ints
    rarity: Floats  # the share of the records that have the value agreed on; or else 1

    def at(self, pairs: np.ndarray) -> "Agreement":
        return Agreement(self.levels[pairs], self.rarity[pairs])


def _name(different: float) -> Field:
    in_one_script = (
        Level("equal", 0.77 - different, 1),
        Level("slip", 0.09, 1),
        Level("fewer words", 0.05, 1),
        Level("part", 0.025, 1),
        Level("similar", 0.025, 2),
        Level("other words too", 0.01, 1),
        Level("initial", 0.01, 0.003),
        Level("faint", 0.015, 0.03),
        Level("another common name", 0.005, 0.01),
        Level("different", different, 0.93),
    )
    in_two = (
        level._replace(name=f"{level.name}, in two scripts", kind="two scripts")
        for level in in_one_script
    )
    return Field((*in_one_script, *in_two))


NAME_LEVELS = 10  # in each of the two kinds
# A date of death that is so many days later, or earlier, in the later list. Burials lag.
LAGS = (1, 3, 7, 15, 31, 92)
_LAG_LEVELS = tuple(
    Level(f"{days} {way}", m, float(width))
    for days, m, width in zip(
        LAGS, (0.03, 0.02, 0.012, 0.008, 0.005, 0.004), np.diff((0, *LAGS)), strict=True
    )
    for way in ("later", "earlier")
)
_TEXT = Field(
    (
        Level("equal", 0.8, 1, u_is_known=True),
        Level("slip", 0.04, 3),
        Level("similar", 0.02, 0.02),
        Level("different", 0.14, 0.85),
    )
)
_FIELDS = {
    "id": Field(
        (
            Level("equal and checked", 0.995, 1, "checked", u_is_known=True),
            Level("different and checked", 0.005, 1, "checked", u_is_known=True),
            Level("equal", 0.85, 1, u_is_known=True),
            Level("slip", 0.1, 1000, u_is_known=True),
            Level("different", 0.05, 1, u_is_known=True),
        )
    ),
    "given": _name(different=0.02),
    "family": _name(different=0.03),
    "father": _name(different=0.04),
    # Whether the names that agree stand in each other's columns. Among strangers, the shares of
    # the words in those columns already say how rare that is.
    "columns": Field(
        (Level("same", 0.98, 1, u_is_known=True), Level("crossed", 0.02, 1, u_is_known=True))
    ),
    "sex": Field((Level("equal", 0.985, 1, u_is_known=True), Level("different", 0.015, 0.5))),
    "birth": Field(
        (
            Level("equal", 0.84, 1, u_is_known=True),
            Level("slip in the day or month", 0.06, 0.06),
            Level("slip in the year", 0.03, 0.0006),
            Level("same day and month", 0.01, 0.002),
            Level("same year", 0.02, 1),
            Level("near", 0.015, 2),
            Level("different", 0.025, 0.95),
            Level("rough: same year", 0.7, 1, "rough"),
            Level("rough: a year apart", 0.18, 2, "rough"),
            Level("rough: near", 0.08, 8, "rough"),
            Level("rough: different", 0.04, 0.85, "rough"),
        )
    ),
    "died": Field(
        (
            Level("equal", 0.83, 1, u_is_known=True),
            *_LAG_LEVELS,
            Level("different", 0.012, 0.55),
            Level("rough: same year", 0.98, 1, "rough", u_is_known=True),
            Level("rough: different", 0.02, 0.5, "rough"),
        )
    ),
}


def field(name: str) -> Field:
    """The region and the further columns are all compared as text."""
    return _FIELDS.get(name, _TEXT)
