"""Fitting one candidate, and disqualifying it if its forecast cannot be trusted."""

from dataclasses import dataclass

import numpy as np

from lifetab.arrays import Floats
from lifetab.forecasting.fit import Fit, FitFailed
from lifetab.forecasting.registry import fitter, jump_off_of
from lifetab.forecasting.surface import Surface
from lifetab.phrases import reason_in, say
from lifetab.settings.forecast import Forecast

# The limits are our own judgement. They are wide: they catch a fit that has broken down, and
# leave a merely poor one to the ranking.
_RECENT_YEARS = 3
# How far e0 may leave the range of the recent years, in years: at once, and more for each year.
_E0_ALLOWANCE = 2
_E0_ALLOWANCE_A_YEAR = 1
# Likewise, how far one age's ln m may move from its first forecast year.
_LOG_RATE_ALLOWANCE = 1.5
_LOG_RATE_ALLOWANCE_A_YEAR = 0.25
# How far that first year's ln m may lie from both the fitted and the observed one before it.
_LONGEST_JUMP = 2.5


@dataclass(frozen=True)
class Trial:
    """A candidate on one run of years.

    `fit` is None if it could not be fitted, and `forecast` if it was disqualified for any reason.
    """

    fit: Fit | None
    forecast: Floats | None
    status: str  # "ok", or the reason


def _disqualified(reason: str) -> str:
    return say("unfit", "disqualified: {reason}", reason=reason)


def fit_and_check(name: str, surface: Surface, horizon: int, settings: Forecast) -> Trial:
    try:
        # Whatever overflows on the way is caught as implausible.
        with np.errstate(all="ignore"):
            fit = fitter(name, settings)(surface)
            if fit.doubt:
                return Trial(fit, None, _disqualified(fit.doubt))
            forecast = fit.project(horizon, jump_off_of(name, settings))
            reason = why_implausible(fit, forecast)
    except (FitFailed, np.linalg.LinAlgError) as error:
        return Trial(None, None, _disqualified(reason_in(error)))
    if reason:
        return Trial(fit, None, _disqualified(reason))
    return Trial(fit, forecast, "ok")


def why_implausible(fit: Fit, forecast: Floats) -> str | None:
    """Why no real population would follow this forecast, if that is so."""
    if not np.isfinite(forecast).all():
        return say("unfit.not_finite", "its forecast is not finite")
    surface = fit.surface
    steps = np.arange(1, forecast.shape[1] + 1)

    recent_e0 = surface.expectancy(fit.recent_log_rates(_RECENT_YEARS))
    e0 = surface.expectancy(forecast)
    outside_range = np.maximum(e0 - recent_e0.max(), recent_e0.min() - e0)
    too_far = outside_range > _E0_ALLOWANCE + _E0_ALLOWANCE_A_YEAR * steps
    if too_far.any():
        return say(
            "unfit.e0_leaps",
            "life expectancy would go from {before:.1f} to {after:.1f} in {years} year(s)",
            before=recent_e0[-1],
            after=e0[too_far][0],
            years=steps[too_far][0],
        )

    allowance = _LOG_RATE_ALLOWANCE + _LOG_RATE_ALLOWANCE_A_YEAR * steps
    excess_by_age = (np.abs(forecast - forecast[:, :1]) - allowance).max(axis=1)
    if excess_by_age.max() > 0:
        return say(
            "unfit.rate_runs_away",
            "its rate at age {age} runs away",
            age=surface.ages[excess_by_age.argmax()],
        )

    from_fitted = np.abs(forecast[:, 0] - fit.log_rates[:, -1])
    from_observed = np.abs(forecast[:, 0] - surface.log_rates[:, -1])
    jump = np.minimum(from_fitted, from_observed)
    if jump.max() > _LONGEST_JUMP:
        return say(
            "unfit.rate_runs_away",
            "its rate at age {age} runs away",
            age=surface.ages[jump.argmax()],
        )
    return None
