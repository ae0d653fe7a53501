"""Adair and Lopez's (2018) regression of completeness on crude indicators."""

import numpy as np

from lifetab.arrays import expit
from lifetab.choices import Sex
from lifetab.constants import coefficients
from lifetab.errors import InputError, require_choice

# The published year coefficient has four decimals and is multiplied by about 2000. These
# constants, which are not in the paper, restore the authors' own predictions.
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
    """Completeness at all ages. It is a guess from other countries, and is never above 1.

    crude_death_rate: registered deaths per 1000.
    share_over_65, q5: the fraction aged 65 and over, and the best estimate of 5q0.
    year: Gregorian.
    registered_q5: with it, the paper's model 1 is used; without it, model 2.
    """
    require_choice("sex", sex, Sex)
    if not (0 < q5 < 1 and 0 <= share_over_65 < 1):
        raise InputError("q5 and share_over_65 are fractions, such as 0.016 and 0.06.")
    model = f"model{2 if registered_q5 is None else 1}_{sex}{'s' * (sex != 'both')}"
    terms = [
        crude_death_rate**2,
        crude_death_rate,
        share_over_65,
        np.log(q5),
        (registered_q5 or 0) / q5,
        year,
        1,
    ]
    slopes = coefficients("adair_lopez_coefficients")[model].fillna(0).to_numpy()
    return float(expit(slopes @ terms + _ROUNDING[model] + country_effect))
