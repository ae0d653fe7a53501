"""The candidates by name."""

from collections.abc import Callable
from functools import partial
from typing import Any

from lifetab.choices import JumpOff
from lifetab.forecasting import declarations as declared
from lifetab.forecasting.fit import Fit
from lifetab.forecasting.models.ensemble import Ensemble
from lifetab.forecasting.models.likelihood import LikelihoodFit
from lifetab.forecasting.models.log_models import HyndmanUllah, LeeCarter, LiLee, RandomWalk
from lifetab.forecasting.models.maxent import MaximumEntropy
from lifetab.forecasting.surface import Surface


def _renshaw_haberman(surface: Surface, cohort_age_term: bool = True, **search: Any) -> Fit:
    model = declared.RENSHAW_HABERMAN if cohort_age_term else declared.RENSHAW_HABERMAN_SIMPLE
    return LikelihoodFit(surface, model, **search)


MODELS: dict[str, Callable[..., Fit]] = {
    "random_walk": RandomWalk,
    "lee_carter": LeeCarter,
    "lee_carter_poisson": partial(LikelihoodFit, model=declared.POISSON_LEE_CARTER),
    "li_lee": LiLee,
    "hyndman_ullah": HyndmanUllah,
    "renshaw_haberman": _renshaw_haberman,
    "apc": partial(LikelihoodFit, model=declared.APC),
    "cbd": partial(LikelihoodFit, model=declared.CBD),
    "m7": partial(LikelihoodFit, model=declared.M7),
    "plat": partial(LikelihoodFit, model=declared.PLAT),
    **{f"maxent{count}": partial(MaximumEntropy, moments=count) for count in (4, 5, 6)},
    "ensemble": Ensemble,
}


def usual_jump_off(fit: Fit) -> JumpOff:
    """That of the R packages behind Payandeh and Aalabeyki's comparison."""
    return "fitted" if isinstance(fit, LikelihoodFit | Ensemble) else "observed"
