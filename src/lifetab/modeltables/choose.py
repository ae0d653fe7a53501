"""From a system's name, and any coefficients of the user's, to the table that meets the indices."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from lifetab.arrays import Floats, Ints
from lifetab.choices import ModelSystem
from lifetab.errors import InputError, require_choice
from lifetab.lifetable.indicators import INDICES
from lifetab.lifetable.kernel import RADIX, Table
from lifetab.modeltables.classical import classical, coale_demeny_table
from lifetab.modeltables.corpus import CORPUS_AGES
from lifetab.modeltables.families import COALE_DEMENY, FAMILIES, UNITED_NATIONS
from lifetab.modeltables.matching import checked_indices, index_of, match, solve_level
from lifetab.modeltables.systems import (
    LOGIT_AGES,
    System,
    family,
    ledermann,
    log_quad,
    logit_system,
    murray_coefficients,
)

# The male index of a level, as a line in the female one: fitted to the levels in demogR.
_MALE_INDEX = {
    "west": (2.333, 0.91254),
    "north": (-0.842, 0.96725),
    "east": (8.963, 0.79598),
    "south": (5.855, 0.8491),
}
GROUPS = {"coale_demeny": COALE_DEMENY, "united_nations": UNITED_NATIONS}


def _own(table: pd.DataFrame, sex: str, ages: Ints, *columns: str) -> pd.DataFrame:
    """The user's coefficients for one sex, in order of age."""
    incomplete = InputError(
        f"the coefficients need {', '.join(columns)} for {sex}, once at each of the ages"
        f" {ages[0]}, {ages[1]}, ..., {ages[-1]}."
    )
    if "sex" in table:
        label = sex if sex in set(table["sex"]) else "both"
        table = table[table["sex"] == label]
    if "age" not in table or table["age"].duplicated().any():
        raise incomplete
    rows = table.set_index("age").reindex(index=ages, columns=list(columns))
    if rows.isna().any(axis=None):
        raise incomplete
    if "lx_standard" in rows:
        _require_standard(rows["lx_standard"].to_numpy(float))
    return rows


def _require_standard(survivors: Floats) -> None:
    """`survivors` are at the ages 1 to 85. Any real standard keeps over a tenth to age 1."""
    falls = (np.diff(survivors, prepend=RADIX, append=0) < 0).all()
    if not falls or survivors[0] < RADIX / 10:
        raise InputError(
            "the standard's survivors must fall with age and stay above 0. Give lx_standard out of"
            " 100,000 births."
        )


def _brass_on(name: str, survivors: Floats, sex: str) -> System:
    return logit_system(name, pd.DataFrame({"lx_standard": survivors}), sex)


def _brass(sex: str, own: pd.DataFrame | None) -> System:
    if own is None:
        return logit_system("brass", murray_coefficients(sex)[["lx_standard"]], sex)
    if "lx" not in own:
        return logit_system("brass", _own(own, sex, LOGIT_AGES, "lx_standard"), sex)
    alive = _own(own, sex, CORPUS_AGES, "lx")["lx"].to_numpy(float)
    survivors = RADIX * alive[1:] / alive[0]
    _require_standard(survivors)
    return _brass_on("brass", survivors, sex)


def _ledermann(sex: str, own: pd.DataFrame | None) -> System:
    entries = [] if own is None else [index for index in INDICES if index in own]
    if own is None or len(entries) not in (1, 2):
        raise InputError(
            "Ledermann's published coefficients do not come with lifetab. Give your own (age,"
            " intercept, and a column for each entry), or make them with `lifetab fit-system`."
        )
    return ledermann(_own(own, sex, CORPUS_AGES[:-1], "intercept", *entries), sex)


def system_named(name: str, sex: str, own: pd.DataFrame | None) -> System:
    """`own` has the user's coefficients, if there are any."""
    if own is not None:
        own = own.dropna(axis=1, how="all")
    if name == "ledermann":
        return _ledermann(sex, own)
    if name == "brass":
        return _brass(sex, own)
    if name == "modified_logit" and own is not None:
        return logit_system(name, _own(own, sex, LOGIT_AGES, "lx_standard", "gamma", "theta"), sex)
    if own is not None:
        raise InputError(
            f"{name} takes no coefficients of yours: brass, modified_logit and ledermann do."
        )
    if name.startswith("modified_logit"):
        alternative = name == "modified_logit_alternative"
        return logit_system(name, murray_coefficients(sex, alternative), sex)
    if name == "log_quad":
        return log_quad(sex)
    return family(name, sex)


def matched(
    name: str, sex: str, indices: Mapping[str, float], own: pd.DataFrame | None = None
) -> Table:
    """Given two indices, a family meets the later one, and Brass's logit bends it to both.

    From a group of families, the one that needs the least bending is taken.
    """
    require_choice("system", name, ModelSystem)
    require_choice("sex", sex, ("female", "male"))
    indices = checked_indices(indices)
    if name not in (*GROUPS, *FAMILIES) or (name in FAMILIES and len(indices) == 1):
        return match(system_named(name, sex, own), indices)
    if len(indices) == 1:
        raise InputError(
            f"{name} chooses its family by a second index. Give two, or name a family."
        )
    (first, value), later = indices.items()
    families = GROUPS.get(name, (name,))
    tables = [match(system_named(each, sex, own), dict([later])) for each in families]
    nearest = min(tables, key=lambda table: abs(np.log(index_of(table, first)[0] / value)))
    standard = nearest.lx[0, 1 : len(LOGIT_AGES) + 1]
    return match(_brass_on(name, standard, sex), indices)


def at_level(name: str, sex: str, level: float) -> Table:
    """Levels are defined on females, whose e0 is 17.5 + 2.5 level."""
    if name not in COALE_DEMENY or not 1 <= level <= 25:
        raise InputError(f"levels run from 1 to 25, in the families {', '.join(COALE_DEMENY)}.")
    female_e0 = np.array([17.5 + 2.5 * level])
    index = solve_level(classical(name, "female"), "e0", female_e0, np.zeros(1))
    if sex == "male":
        intercept, slope = _MALE_INDEX[name]
        index = intercept + slope * index
    return coale_demeny_table(name, sex, index)
