"""Complete and abridged tables from single-age rates, as the settings ask."""

from dataclasses import replace

import numpy as np

from lifetab.ages import SINGLE_AGES, abridged_ages
from lifetab.arrays import Floats, Ints
from lifetab.errors import InputError
from lifetab.lifetable.conversion import Conversion
from lifetab.lifetable.kernel import Table, collapse
from lifetab.modeltables.families import AGES, E0_RANGE, family_tables
from lifetab.settings.stages import Tables


def standard_ratios(family: str, sex: str, e0: Floats, ages: Ints) -> Floats:
    """q/m in the closed groups of the model table that has each e0."""
    if not np.isin(ages, AGES).all():
        raise InputError("a model table can be the standard only for the ages 0, 1, 5, 10, ...")
    if sex == "both":
        return (
            standard_ratios(family, "female", e0, ages) + standard_ratios(family, "male", e0, ages)
        ) / 2
    model = collapse(family_tables(family, sex, np.clip(e0, *E0_RANGE)), ages)
    return (model.qx / model.mx)[..., :-1]


def _own_ax(settings: Tables, sex: str) -> dict[int, float]:
    return next((by_age for name, by_age in settings.nax.items() if name == sex), {})


def conversion_of(settings: Tables) -> Conversion:
    return Conversion(settings.conversion, settings.infant, settings.infant_family)


def abridged_by_formula(summed: Table, sex: str, settings: Tables) -> Table:
    """The abridged table that the conversion makes of the groups' rates."""
    conversion = conversion_of(settings)
    own = np.array([_own_ax(settings, sex).get(age, np.nan) for age in summed.ages[:-1]])
    if settings.conversion == "auto":
        own = np.where(np.isnan(own), summed.ax[..., :-1], own)
    if settings.conversion == "standard":
        conversion = replace(
            conversion,
            standard=standard_ratios(settings.standard, sex, summed.ex[..., 0], summed.ages),
        )
    return replace(conversion, own_ax=own).table(summed.ages, summed.mx, sex)


def full_table(mx: Floats, sex: str, settings: Tables) -> Table:
    """Single ages to 110+. Of the user's own nax, only a0 is that of a single age."""
    own = np.where(SINGLE_AGES[:-1] == 0, _own_ax(settings, sex).get(0, np.nan), np.nan)
    return replace(conversion_of(settings), own_ax=own).table(SINGLE_AGES, mx, sex)


def both_kinds(full: Table, sex: str, settings: Tables) -> dict[str, Table]:
    abridged = collapse(full, abridged_ages(0, settings.open_age))
    if settings.conversion != "auto" or settings.nax:
        abridged = abridged_by_formula(abridged, sex, settings)
    return {"abridged": abridged, "complete": collapse(full, np.arange(settings.open_age + 1))}
