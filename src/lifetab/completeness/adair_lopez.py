"""Adair and Lopez's (2018) regression of completeness on crude indicators."""

from functools import cache

import numpy as np

from lifetab.arrays import Floats, expit
from lifetab.calendars import SOLAR_HIJRI_OFFSET, Calendar
from lifetab.choices import Sex
from lifetab.constants import coefficients
from lifetab.errors import InputError, require_choice, require_number, tell

# The published year coefficient has four decimals and is multiplied by about 2000. These
# constants, which are not in the paper, restore the authors' own predictions: each is the mean gap
# between theirs and those of the printed coefficients, on the logit scale.
_ROUNDING = {
    "model1_both": 0.0569,
    "model1_males": -0.0994,
    "model1_females": 0.0431,
    "model2_both": 0.0856,
    "model2_males": -0.0483,
    "model2_females": 0.0868,
}
# Standard deviation of the authors' country effects in model 2, on the logit scale.
COUNTRY_SPREAD = 0.68
_SEX_IN_MODEL_NAME = {"both": "both", "male": "males", "female": "females"}
# Our own limits on a crude rate per 1000. Beyond them it is probably per person or per 100,000.
_LOWEST_CRUDE_RATE, _HIGHEST_CRUDE_RATE = 0.1, 100


def adair_lopez(
    crude_death_rate: float,
    share_over_65: float,
    q5: float,
    year: float,
    sex: str = "both",
    *,
    registered_q5: float | None = None,
    country_effect: float = 0,
) -> float:
    """The completeness of death registration at all ages, by Adair and Lopez's regression.

    It needs no census, but is a guess from the experience of other countries.

    Parameters
    ----------
    crude_death_rate : float
        Registered deaths in a year per 1000 people.
    share_over_65 : float
        The fraction of the population aged 65 and over, such as 0.06.
    q5 : float
        The best estimate of the true 5q0, as a probability such as 0.016.
    year : float
        The Gregorian year.
    sex : {"both", "female", "male"}
        Whose figures these are.
    registered_q5 : float, optional
        5q0 from the registered deaths. With it the paper's model 1 is used, and without, model 2.
    country_effect : float
        The authors' effect for the country, on the logit scale, or 0 if they have none.

    Returns
    -------
    float
        The share of deaths registered. It is never above 1.

    Raises
    ------
    InputError
        If a figure is missing or negative, a fraction is 1 or more, or the year is not Gregorian.

    Warns
    -----
    AdjustmentWarning
        If the crude rate does not seem to be per 1000.

    Notes
    -----
    The logit of completeness is linear in the crude rate, its square, the share over 65, ln(q5),
    registered_q5 / q5 and the year. A small constant, which is not in the paper, makes up for the
    rounding of the printed coefficient of the year.

    References
    ----------
    Adair and Lopez (2018).

    Examples
    --------
    >>> from lifetab import adair_lopez
    >>> round(adair_lopez(4.5, share_over_65=0.06, q5=0.016, year=2015), 2)
    0.91
    """
    require_choice("sex", str(sex), Sex)
    require_number("crude_death_rate", crude_death_rate, 0, np.inf, "deaths per 1000, such as 4.5")
    require_number("country_effect", country_effect, -np.inf, np.inf, "a number, or 0 if unknown")
    gregorian = Calendar("gregorian").plausible_years
    meaning = f"Gregorian. Add {SOLAR_HIJRI_OFFSET} to a Solar Hijri year"
    require_number("year", year, gregorian.start, gregorian.stop, meaning)
    if not (0 < q5 < 1 and 0 <= share_over_65 < 1):
        raise InputError("q5 and share_over_65 are fractions, such as 0.016 and 0.06.")
    if not _LOWEST_CRUDE_RATE <= crude_death_rate <= _HIGHEST_CRUDE_RATE:
        tell(
            f"crude_death_rate was taken as {crude_death_rate:g} deaths per 1000 people, which is"
            " hardly possible. Check that it is not per person or per 100,000."
        )
    if registered_q5 is None:
        model = f"model2_{_SEX_IN_MODEL_NAME[sex]}"
        child_completeness = 0.0  # model 2 has no such term
    else:
        require_number("registered_q5", registered_q5, 0, 1, "a probability, such as 0.012")
        model = f"model1_{_SEX_IN_MODEL_NAME[sex]}"
        child_completeness = registered_q5 / q5
    # In the order of the table of coefficients, which ends with the constant.
    terms = [
        crude_death_rate**2,
        crude_death_rate,
        share_over_65,
        np.log(q5),
        child_completeness,
        year,
        1,
    ]
    return float(expit(_slopes(model) @ terms + _ROUNDING[model] + country_effect))


@cache
def _slopes(model: str) -> Floats:
    return coefficients("adair_lopez_coefficients")[model].fillna(0).to_numpy()
