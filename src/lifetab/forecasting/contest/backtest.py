"""Rolling-origin accuracy and interval coverage."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from lifetab.arrays import Floats
from lifetab.choices import JumpOff
from lifetab.forecasting.contest.trials import (
    candidates,
    fitter,
    jump_off_of,
    out_of_sample,
    training_years,
)
from lifetab.forecasting.fit import Fit
from lifetab.forecasting.projection.paths import simulate_paths
from lifetab.forecasting.scores import observed_log_rates, ranked, scores_of
from lifetab.forecasting.surface import Surface
from lifetab.settings.stages import Forecast

LEVELS = (80, 95)
# The paper's rule needs six years to fit and three to score.
_SELECTION_YEARS = 9


@dataclass(frozen=True)
class Protocol:
    fit_years: int
    horizon: int
    step: int = 3

    def windows(self, surface: Surface) -> Iterator[tuple[Surface, Surface]]:
        """The past that selection may use, and the years to forecast, latest origin first."""
        last = len(surface.years) - self.horizon
        past = max(self.fit_years, min(_SELECTION_YEARS, last))
        for end in range(last, past - 1, -self.step):
            yield (
                surface.during(slice(end - past, end)),
                surface.during(slice(end, end + self.horizon)),
            )


def interval_scores(paths: Floats, outcome: Floats) -> dict[str, float]:
    """Coverage, width, and the interval score of Gneiting and Raftery (2007): lower is better."""
    scores: dict[str, float] = {}
    for level in LEVELS:
        tail = (100 - level) / 200
        lower, upper = np.quantile(paths, [tail, 1 - tail], axis=0)
        miss = np.maximum(lower - outcome, 0) + np.maximum(outcome - upper, 0)
        scores |= {
            f"cover_{level}": (miss == 0).mean(),
            f"width_{level}": (upper - lower).mean(),
            f"score_{level}": (upper - lower + miss / tail).mean(),
        }
    return scores


def _paper_winner(past: Surface, names: list[str], settings: Forecast) -> str | None:
    cut = training_years(len(past.years), settings)
    train = past.during(slice(cut))
    test = past.during(slice(cut, None))
    forecasts = {
        name: out_of_sample(name, train, test, settings)[1] for name in names if name != "ensemble"
    }
    rows = [
        {"model": name} | scores_of(test.at_ages(*settings.ages), forecast)
        for name, forecast in forecasts.items()
        if forecast is not None
    ]
    return ranked(pd.DataFrame(rows))["model"].iloc[0] if rows else None


def _paths(
    name: str,
    fit: Fit,
    horizon: int,
    jump_off: JumpOff,
    settings: Forecast,
    rng: np.random.Generator,
) -> Floats:
    """Lee-Carter's are its customary ones, of the period index alone, as the yardstick."""
    if name == "lee_carter":
        return fit.simulate(horizon, settings.paths, rng, jump_off)
    return simulate_paths(fit, fitter(name, settings), horizon, jump_off, settings.paths, rng)


def backtest(
    surface: Surface, protocol: Protocol, settings: Forecast, seed: int
) -> list[dict[str, Any]]:
    """A row for each origin and method. Every choice is made inside the past."""
    rows = []
    for past, test in protocol.windows(surface):
        train, scored = past.during(slice(-protocol.fit_years, None)), {}
        rng = np.random.default_rng([seed, past.years[-1]])
        steps = test.years - past.years[-1]
        for name in candidates(settings):
            trial, forecast = out_of_sample(name, train, test, settings)
            if trial.fit is None or forecast is None:
                continue
            scores = scores_of(test.at_ages(*settings.ages), forecast)
            scored[name] = {
                measure: scores[measure] for measure in ("rmse_log_mx", "mae_e0", "bias_e0")
            }
            if name in ("ensemble", "lee_carter"):
                seen = test.at_ages(*trial.fit.surface.ages[[0, -1]])
                paths = _paths(
                    name, trial.fit, steps[-1], jump_off_of(trial.fit, settings), settings, rng
                )[..., steps - 1]
                scored[name] |= interval_scores(
                    seen.expectancy(paths), seen.expectancy(observed_log_rates(seen))
                )
        if winner := _paper_winner(past, list(scored), settings):
            scored["rank_sum"] = {
                measure: scored[winner][measure] for measure in ("rmse_log_mx", "mae_e0", "bias_e0")
            }
        rows += [
            {
                "origin": past.years[-1],
                "method": name,
                "winner": winner if name == "rank_sum" else None,
                **scores,
            }
            for name, scores in scored.items()
        ]
    return rows


def summarise(windows: pd.DataFrame) -> pd.DataFrame:
    """Unweighted means over the windows in which each method was not disqualified."""
    grouped = windows.drop(columns="origin").groupby("method")
    return (
        grouped.size()
        .to_frame("windows")
        .join(grouped.mean(numeric_only=True))
        .sort_values("rmse_log_mx")
    )
