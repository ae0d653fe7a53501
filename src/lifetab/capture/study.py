"""Every estimate for one table of capture histories, and the choice among them."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from numbers import Real

import numpy as np
import pandas as pd

from lifetab.capture.coverage import sample_coverage
from lifetab.capture.histories import Histories
from lifetab.capture.interval import over_models
from lifetab.capture.loglinear import fit_loglinear, name_of, parse_model, searched, with_profile
from lifetab.capture.pairs import pairwise
from lifetab.capture.result import Total
from lifetab.errors import InputError, tell

Seed = int | np.random.Generator | None
RULES = ("aic", "bic", "best_unsaturated")
# Our own choices. Profiles are slow, so from five lists only this many of the best models get one.
_PROFILED = 15
_PLAUSIBLE_AIC = 4  # a model within this of the best AIC fits about as well


def choose(fits: Sequence[Total], rule: str, lists: int) -> Total | None:
    """Only a model with a finite estimate is ever chosen."""
    finite = [fit for fit in fits if fit.exists]
    if rule not in RULES:
        named = name_of(parse_model(rule, lists), lists)
        return next((fit for fit in finite if fit.model == named), None)
    if rule == "best_unsaturated":
        finite = [fit for fit in finite if fit.df > 0 or lists == 2]
    criterion = "bic" if rule == "bic" else "aic"
    # Rounded, so that of two equal fits the simpler, which comes first, wins on any machine.
    return min(finite, key=lambda fit: round(getattr(fit, criterion), 8), default=None)


def plausible(fits: Sequence[Total], chosen: Total) -> list[Total]:
    """The chosen model, and those within 4 of the best AIC."""
    finite = [fit for fit in fits if fit.method == "loglinear" and fit.exists]
    best = min(fit.aic for fit in finite)
    return [fit for fit in finite if fit.aic <= best + _PLAUSIBLE_AIC or fit.model == chosen.model]


def study(
    histories: Histories, rule: str, level: float, seed: Seed
) -> tuple[list[Total], Total | None]:
    """Every estimate, and the one among them that the rule chooses."""
    fits = searched(histories, level)
    if rule not in RULES:
        named = fit_loglinear(parse_model(rule, histories.lists), histories, level)
        if named.model not in {fit.model for fit in fits}:
            fits.append(named)
    chosen = choose(fits, rule, histories.lists)
    finite = [fit for fit in fits if fit.exists]
    best_first = sorted(finite, key=lambda fit: (fit is not chosen, fit.aic))
    if histories.lists >= 5:
        best_first = best_first[:_PROFILED]
    profiled = {fit.model: with_profile(fit, histories, level) for fit in best_first}
    totals = list(pairwise(histories, level))
    totals += [profiled.get(fit.model, fit) for fit in fits]
    if histories.lists > 2:
        totals += sample_coverage(histories, level, np.random.default_rng(seed))
    if chosen is None:
        return totals, None
    return totals, profiled[chosen.model]


def frame_of(totals: Sequence[Total], chosen: Total | None) -> pd.DataFrame:
    return pd.DataFrame([asdict(total) | {"chosen": total is chosen} for total in totals])


def _counts_by_history(counts: Mapping[str, float] | pd.DataFrame) -> Mapping[str, float]:
    if isinstance(counts, Mapping):
        return counts
    if isinstance(counts, pd.Series):
        history, people = counts.index, counts
    elif isinstance(counts, pd.DataFrame) and "count" in counts:
        lists = counts.drop(columns="count").apply(pd.to_numeric, errors="coerce")
        for name in lists:
            if not lists[name].isin([0, 1]).all():
                raise InputError(
                    f"the column `{name}` must have only 0 and 1. Every column but `count` is taken"
                    " for a list."
                )
        history = pd.Index(["".join(row) for row in lists.astype(int).astype(str).to_numpy()])
        people = counts["count"]
    else:
        raise InputError("give counts by history, or a frame with a column `count`.")
    # Checked before rows are added up, which would hide a missing or a negative count.
    people = pd.to_numeric(people, errors="coerce").astype(float)
    if not (people >= 0).all():
        raise InputError("every count must be a number of 0 or more, with none missing.")
    return people.groupby(history, dropna=False).sum().to_dict()


def capture_recapture(
    counts: Mapping[str, float] | pd.DataFrame,
    choice: str = "bic",
    *,
    level: float = 0.95,
    seed: Seed = 1,
) -> pd.DataFrame:
    """Estimate how many people there are in all, from the overlaps of two to six lists.

    Parameters
    ----------
    counts : mapping, Series or DataFrame
        People by capture history: ``{"101": 280}`` means 280 on lists 1 and 3 only. Or a frame
        with a column of 0 and 1 for each list, and a column ``count``. A history that is left
        out has nobody, and one that is repeated is added up.
    choice : str
        Which log-linear model is marked ``chosen``: the best by "aic" or "bic";
        "best_unsaturated", the best by AIC that leaves a degree of freedom; or a model such as
        "[12,13]", in which list 1 depends on list 2 and on list 3.
    level : float
        The confidence level of the intervals, between 0 and 1.
    seed : int, Generator or None
        For the bootstrap of the sample-coverage estimates, which need three lists. With None,
        their intervals differ from call to call.

    Returns
    -------
    DataFrame
        A row for each ``method`` (petersen, chapman, loglinear, coverage) and ``model``, with
        its ``status``, ``total``, ``se``, ``lower`` and ``upper``. Log-linear rows add the
        profile-likelihood total and interval, ``g2``, ``df``, ``aic`` and ``bic``. Coverage rows
        add ``coverage`` and ``advised``. No row is ``chosen`` if the choice has no finite total.
        The chosen row adds ``wide_lower`` and ``wide_upper``, which allow for the choice of model.
        They are the limits to quote, and those that a run publishes.

    Raises
    ------
    InputError
        If a history, a count, the choice, the level or the seed is not as described.

    Notes
    -----
    For lists of n1 and n2 people with m on both, Petersen's total is n1 n2 / m, and Chapman's is
    (n1 + 1)(n2 + 1) / (m + 1) - 1. A log-linear model is fitted to the histories by Poisson
    likelihood, and exp(intercept) is the number on no list. ``lower`` and ``upper`` take the
    model as given. The wide limits average the tail areas of all the models by their AIC weights,
    and allow for a dependence among all the lists, which no model can estimate. Both assume that
    the records were linked without error.

    References
    ----------
    Chapman (1951).
    Fienberg (1972).
    Chao (1987).
    Cormack (1992).
    Chao and Tsay (1998).
    Turek and Fletcher (2012).

    Examples
    --------
    Of two lists, 300 deaths are only on the first, 200 only on the second, and 500 on both:

    >>> from lifetab import capture_recapture
    >>> estimates = capture_recapture({"10": 300, "01": 200, "11": 500})
    >>> round(estimates.query("chosen")["total"].item())
    1120
    """
    if not (isinstance(level, Real) and 0 < float(level) < 1):
        raise InputError(f"level is {level!r}, but must be between 0 and 1, such as 0.95.")
    names_a_model = isinstance(choice, str) and re.fullmatch(r"[\d\s,\[\]()]+", choice)
    if choice not in RULES and not names_a_model:
        raise InputError(
            f"choice is {choice!r}, but must be {', '.join(RULES)}, or a model such as '[12,13]'."
        )
    histories = Histories.of(_counts_by_history(counts))
    if not histories.seen:
        raise InputError("every count is 0, so there is nothing to estimate a total from.")
    try:
        np.random.default_rng(seed)
    except (TypeError, ValueError):
        fault = f"seed is {seed!r}, but must be a whole number of 0 or more, a Generator or None."
        if histories.lists > 2:
            raise InputError(fault) from None
        tell(f"{fault} It was not used: two lists need none.")
    totals, chosen = study(histories, choice, level, seed)
    estimates = frame_of(totals, chosen).assign(wide_lower=np.nan, wide_upper=np.nan)
    if chosen is not None:
        limits = over_models(totals, chosen, histories.seen, level)
        estimates.loc[estimates["chosen"], ["wide_lower", "wide_upper"]] = limits
    return estimates
