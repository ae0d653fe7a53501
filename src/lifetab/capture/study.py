"""Every estimate for one table of capture histories, and the choice among them."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict

import numpy as np
import pandas as pd

from lifetab.capture.coverage import sample_coverage
from lifetab.capture.histories import Histories
from lifetab.capture.loglinear import fit_loglinear, name_of, parse_model, searched, with_profile
from lifetab.capture.pairs import pairwise
from lifetab.capture.result import Total
from lifetab.errors import InputError

RULES = ("aic", "bic", "best_unsaturated")
_PROFILED = 15
_PLAUSIBLE_AIC = 4


def choose(fits: Sequence[Total], rule: str, lists: int) -> Total | None:
    """Only a model with a finite estimate is ever chosen."""
    finite = [fit for fit in fits if fit.exists]
    if rule not in RULES:
        return next(
            (fit for fit in finite if fit.model == name_of(parse_model(rule, lists), lists)), None
        )
    if rule == "best_unsaturated":
        finite = [fit for fit in finite if fit.df > 0 or lists == 2]
    return min(
        finite, key=lambda fit: round(fit.bic if rule == "bic" else fit.aic, 8), default=None
    )


def plausible(fits: Sequence[Total], chosen: Total) -> list[Total]:
    """The chosen model, and those within 4 of the best AIC."""
    finite = [fit for fit in fits if fit.method == "loglinear" and fit.exists]
    return [
        fit
        for fit in finite
        if fit.aic <= min(each.aic for each in finite) + _PLAUSIBLE_AIC or fit.model == chosen.model
    ]


def study(
    histories: Histories, rule: str, level: float, seed: int
) -> tuple[list[Total], Total | None]:
    fits = searched(histories, level)
    if rule not in RULES:
        named = fit_loglinear(parse_model(rule, histories.lists), histories, level)
        fits += [named] * (named.model not in {fit.model for fit in fits})
    chosen = choose(fits, rule, histories.lists)
    finite = sorted(
        (fit for fit in fits if fit.exists), key=lambda fit: (fit is not chosen, fit.aic)
    )
    profiled = {
        fit.model: with_profile(fit, histories, level)
        for fit in (finite if histories.lists < 5 else finite[:_PROFILED])
    }
    coverage = (
        sample_coverage(histories, level, np.random.default_rng(seed))
        if histories.lists > 2
        else []
    )
    return [
        *pairwise(histories, level),
        *(profiled.get(fit.model, fit) for fit in fits),
        *coverage,
    ], chosen and profiled[chosen.model]


def frame_of(totals: Sequence[Total], chosen: Total | None) -> pd.DataFrame:
    return pd.DataFrame([asdict(total) | {"chosen": total is chosen} for total in totals])


def capture_recapture(
    counts: Mapping[str, float] | pd.DataFrame,
    choice: str = "bic",
    *,
    level: float = 0.95,
    seed: int = 1,
) -> pd.DataFrame:
    """Petersen, Chapman, log-linear and sample-coverage estimates of a total, a row each.

    counts: by history, as {"101": 280, ...}; or a frame with a 0/1 column a list, and `count`.
    choice: aic, bic, best_unsaturated or a model such as "[12,13]". It sets the column `chosen`.
    """
    if isinstance(counts, pd.DataFrame):
        if "count" not in counts:
            raise InputError("the frame needs a column `count`.")
        history = counts.drop(columns="count").astype(int).astype(str).agg("".join, axis=1)
        counts = counts["count"].groupby(history).sum().to_dict()
    return frame_of(*study(Histories.of(counts), choice, level, seed))
