"""Fitting the candidates out of sample, and disqualifying those that cannot be trusted."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from lifetab.arrays import Floats
from lifetab.choices import JumpOff
from lifetab.forecasting.fit import Fit, FitFailed
from lifetab.forecasting.models.registry import MODELS, usual_jump_off
from lifetab.forecasting.populations import FEWEST_TRAINING_YEARS
from lifetab.forecasting.surface import Surface
from lifetab.settings.stages import Forecast

# A well-posed Renshaw-Haberman fit needs 10 to 30 iterations; more is a search without end.
_SEARCH = {"tolerance": 1e-4, "iterations": 40}


@dataclass(frozen=True)
class Trial:
    """A candidate on one window. `forecast` is None if it was disqualified."""

    fit: Fit | None
    forecast: Floats | None
    status: str


def fitter(name: str, settings: Forecast) -> Callable[[Surface], Fit]:
    """The model with its settings, on the ages that it is meant to see."""
    options: dict[str, dict[str, object]] = {
        "lee_carter": {"adjust": settings.lee_carter_adjust},
        "hyndman_ullah": {
            "components": settings.hyndman_ullah_components,
            "robust": settings.hyndman_ullah_robust,
        },
        "renshaw_haberman": {"cohort_age_term": settings.cohort_age_term, **_SEARCH},
    }
    fit = partial(MODELS[name], **options.get(name, {}))
    return fit if name == "ensemble" else lambda surface: fit(surface.at_ages(*settings.ages))


def jump_off_of(fit: Fit, settings: Forecast) -> JumpOff:
    return usual_jump_off(fit) if settings.jump_off == "auto" else settings.jump_off


def implausibility(fit: Fit, forecast: Floats) -> str | None:
    """Why no real population would follow this forecast, if that is so."""
    if not np.isfinite(forecast).all():
        return "its forecast is not finite"
    surface, steps = fit.surface, np.arange(1, forecast.shape[1] + 1)
    recent = surface.expectancy(surface.log_rates[:, -3:])
    e0 = surface.expectancy(forecast)
    beyond = np.maximum(e0 - recent.max(), recent.min() - e0) > 2 + steps
    if beyond.any():
        return (
            f"life expectancy would go from {recent[-1]:.1f} to {e0[beyond][0]:.1f} in"
            f" {steps[beyond][0]} year(s)"
        )
    change = np.abs(forecast - forecast[:, :1]) - (1.5 + 0.25 * steps)
    jump = np.minimum(
        *(np.abs(forecast[:, 0] - last[:, -1]) for last in (fit.log_rates, surface.log_rates))
    )
    if change.max() > 0 or jump.max() > 2.5:
        age = surface.ages[change.max(axis=1).argmax() if change.max() > 0 else jump.argmax()]
        return f"its rate at age {age} runs away"
    return None


def attempt(name: str, surface: Surface, horizon: int, settings: Forecast) -> Trial:
    fit = None
    try:
        # Whatever overflows on the way is caught as implausible.
        with np.errstate(all="ignore"):
            fit = fitter(name, settings)(surface)
            forecast = None if fit.doubt else fit.project(horizon, jump_off_of(fit, settings))
            reason = fit.doubt if forecast is None else implausibility(fit, forecast)
    except (FitFailed, np.linalg.LinAlgError) as error:
        return Trial(None, None, f"disqualified: {error}")
    return Trial(fit, None, f"disqualified: {reason}") if reason else Trial(fit, forecast, "ok")


def out_of_sample(
    name: str, train: Surface, test: Surface, settings: Forecast
) -> tuple[Trial, Floats | None]:
    """The trial, and its forecast of the test years at the ages that are scored."""
    steps = test.years - train.years[-1]
    trial = attempt(name, train, steps[-1], settings)
    if trial.fit is None or trial.forecast is None:
        return trial, None
    ages = trial.fit.surface.ages
    return (
        trial,
        trial.forecast[(ages >= settings.ages[0]) & (ages <= settings.ages[1])][:, steps - 1],
    )


def training_years(years: int, settings: Forecast) -> int:
    wanted = (
        years - settings.test_years if settings.test_years else round(settings.train_share * years)
    )
    return int(np.clip(wanted, FEWEST_TRAINING_YEARS, years - 1))


def splits(surface: Surface, settings: Forecast) -> list[tuple[Surface, Surface]]:
    """The paper's split first, then earlier origins with as many test years."""
    cut = training_years(len(surface.years), settings)
    tested = len(surface.years) - cut
    earlier = range(cut - max(tested // 3, 1), 5, -max(tested // 3, 1))
    return [
        (surface.during(slice(end)), surface.during(slice(end, end + tested)))
        for end in [cut, *earlier][: settings.origins]
    ]


def candidates(settings: Forecast) -> list[str]:
    """The ensemble is always there: it is the fallback, and is scored beside the ranking."""
    named = [] if settings.publish == "rank_sum" else [settings.publish]
    wanted = {*(settings.models or MODELS), *named, "ensemble"}
    return [name for name in MODELS if name in wanted]
