"""Rolling-origin accuracy and interval coverage."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from lifetab.arrays import Floats
from lifetab.forecasting.contest.ranking import (
    Split,
    observed_expectancy,
    ranked,
    splits,
    try_on_split,
)
from lifetab.forecasting.fit import Fit, Random
from lifetab.forecasting.projection.paths import simulate_paths
from lifetab.forecasting.registry import fitter, jump_off_of, names_to_try
from lifetab.forecasting.surface import Surface
from lifetab.settings.stages import Forecast

LEVELS = (80, 95)
_ERRORS = ("rmse_log_mx", "mae_e0", "bias_e0")
# The paper's rule needs six years to fit and three to score.
_SELECTION_YEARS = 9


@dataclass(frozen=True)
class Protocol:
    """How many years are fitted, how many are forecast, and how far apart the origins lie."""

    fit_years: int
    horizon: int
    step: int = 3

    def windows(self, surface: Surface) -> Iterator[tuple[Surface, Surface]]:
        """The past that selection may use, and the years to forecast, latest origin first."""
        latest_end = len(surface.years) - self.horizon
        past_years = max(self.fit_years, min(_SELECTION_YEARS, latest_end))
        for end in range(latest_end, past_years - 1, -self.step):
            past = surface.during(slice(end - past_years, end))
            future = surface.during(slice(end, end + self.horizon))
            yield past, future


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
    """The winner by rank sum, on the paper's split of the past alone."""
    split = splits(past, settings)[0]
    rows = []
    for name in names:
        if name == "ensemble":
            continue
        _, scores = try_on_split(name, split, settings)
        if scores is not None:
            rows.append({"model": name} | scores)
    if not rows:
        return None
    return ranked(pd.DataFrame(rows))["model"].iloc[0]


def _scores_of_e0_intervals(
    name: str, fit: Fit, split: Split, settings: Forecast, rng: Random
) -> dict[str, float]:
    horizon = split.steps[-1]
    jump_off = jump_off_of(name, settings)
    if name == "lee_carter":
        # Its customary intervals, of the period index alone, are the yardstick.
        paths = fit.simulate(horizon, settings.paths, rng, jump_off)
    else:
        paths = simulate_paths(fit, fitter(name, settings), horizon, jump_off, settings.paths, rng)
    test = split.test.at_ages(fit.surface.ages[0], fit.surface.ages[-1])
    return interval_scores(test.expectancy(paths[..., split.steps - 1]), observed_expectancy(test))


def backtest(
    surface: Surface, protocol: Protocol, settings: Forecast, seed: int
) -> list[dict[str, Any]]:
    """A row for each origin and method. Every choice is made inside the past."""
    rows = []
    for past, future in protocol.windows(surface):
        split = Split(train=past.during(slice(-protocol.fit_years, None)), test=future)
        rng = np.random.default_rng([seed, split.origin])
        errors = {}
        for name in names_to_try(settings):
            trial, scores = try_on_split(name, split, settings)
            if trial.fit is None or scores is None:
                continue
            errors[name] = {measure: scores[measure] for measure in _ERRORS}
            row = {"origin": split.origin, "method": name, "winner": None, **errors[name]}
            if name in ("ensemble", "lee_carter"):
                row |= _scores_of_e0_intervals(name, trial.fit, split, settings, rng)
            rows.append(row)
        winner = _paper_winner(past, list(errors), settings)
        if winner is not None:
            rows.append(
                {"origin": split.origin, "method": "rank_sum", "winner": winner, **errors[winner]}
            )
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
