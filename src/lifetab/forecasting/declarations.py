"""The likelihood models, each a short declaration for one engine."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from lifetab.arrays import Floats

AgeFunction = Callable[[Floats], Floats] | Literal["free"]


@dataclass(frozen=True, kw_only=True)
class LikelihoodModel:
    """link(m) = a(x) + sum of b_i(x) k_i(t) + b_0(x) g(t - x), as in StMoMo.

    period: each b_i, as a function of the array of ages, or "free" to estimate it.
    cohort: b_0 likewise, or None for no cohort effect.
    age_level: whether there is an a(x).
    link: "log" for Poisson deaths, or "logit" for binomial deaths among E + D/2.
    cohort_trend: the degree of the polynomial that the other terms can absorb from g. It is
        moved into them before g is forecast, and changes no fitted rate.
    cohort_process: "arima" is ARIMA(1,1,0) with drift; "ar2" is AR(2) about a mean.
    clip: how many of the oldest and of the youngest cohorts are left out of the fit.
    """

    period: Sequence[AgeFunction]
    cohort: AgeFunction | None = None
    age_level: bool = True
    link: Literal["log", "logit"] = "log"
    cohort_trend: int = 0
    cohort_process: Literal["arima", "ar2"] = "arima"
    clip: int = 3


def _level(ages: Floats) -> Floats:
    return np.ones_like(ages)


def _slope(ages: Floats) -> Floats:
    return ages - ages.mean()


def _curve(ages: Floats) -> Floats:
    return _slope(ages) ** 2 - ages.var()


def _young(ages: Floats) -> Floats:
    return np.maximum(-_slope(ages), 0)


POISSON_LEE_CARTER = LikelihoodModel(period=["free"])
APC = LikelihoodModel(period=[_level], cohort=_level, cohort_trend=1)
RENSHAW_HABERMAN = LikelihoodModel(period=["free"], cohort="free")
RENSHAW_HABERMAN_SIMPLE = LikelihoodModel(period=["free"], cohort=_level)
CBD = LikelihoodModel(period=[_level, _slope], age_level=False, link="logit")
M7 = LikelihoodModel(
    period=[_level, _slope, _curve],
    cohort=_level,
    age_level=False,
    link="logit",
    cohort_trend=2,
    cohort_process="ar2",
)
PLAT = LikelihoodModel(
    period=[_level, _slope, _young], cohort=_level, cohort_trend=2, cohort_process="ar2"
)
