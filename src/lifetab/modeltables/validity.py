"""Murray and others' test of predictive validity."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from lifetab.arrays import Floats, Mask
from lifetab.errors import InputError, tell
from lifetab.lifetable.kernel import COLUMNS, RADIX, Table, collapse
from lifetab.modeltables.brass import brass_logit, fit_line
from lifetab.modeltables.classical import classical
from lifetab.modeltables.corpus import (
    CORPUS_AGES,
    corpus_tables,
    estimate_ledermann,
    estimate_logit,
    sexes_in,
)
from lifetab.modeltables.families import COALE_DEMENY
from lifetab.modeltables.matching import index_of, match_many
from lifetab.modeltables.systems import ledermann, log_quad, logit_system, murray_coefficients

_TRAIN_SHARE = 0.7  # as in Murray and others (2003)
_FEWEST_TESTED = 6  # two for each tercile
_USUAL_SEED = 1


def _nearest_family(sex: str, targets: dict[str, Floats], adult: str) -> tuple[Table, Mask]:
    """Each classical family meets the adult index; the one with the nearest 5q0 is taken."""
    tables = []
    gaps = []
    for name in COALE_DEMENY:
        table, sound = match_many(classical(name, sex), {adult: targets[adult]})
        tables.append(table)
        gaps.append(np.where(sound, np.abs(index_of(table, "5q0") - targets["5q0"]), np.inf))
    nearest = np.argmin(gaps, axis=0)
    columns = {}
    for name in COLUMNS:
        by_family = np.array([getattr(table, name) for table in tables])
        columns[name] = by_family[nearest, np.arange(len(nearest))]
    return Table(tables[0].ages, **columns), np.isfinite(np.min(gaps, axis=0))


def _predictions(
    observed: Table, train: Table, sex: str, adult: str
) -> Iterator[tuple[str, Table, Mask]]:
    targets = {name: index_of(observed, name) for name in ("5q0", adult)}
    published = murray_coefficients(sex)
    yield "coale_demeny", *_nearest_family(sex, targets, adult)
    for system in (
        logit_system("brass", published[["lx_standard"]], sex),
        logit_system("modified_logit", published, sex),
        replace(log_quad(sex), shapes=(-30, 30)),  # so that no table escapes the test
        logit_system("modified_logit_refitted", estimate_logit(train), sex),
        ledermann(estimate_ledermann(train, list(targets)), sex),
    ):
        yield system.name, *match_many(system, targets)


def _test_tables(names: pd.DataFrame, everyone: pd.DataFrame, seed: int) -> Mask:
    """The corpus's own `split`, or a seeded one that keeps a population's sexes together."""
    if "split" in names:
        return (names["split"] == "test").to_numpy()
    keys = [name for name in names if name != "sex"]
    if not keys:  # nothing names the tables, so there is only one
        return np.zeros(len(names), bool)
    populations = everyone[keys].drop_duplicates().sort_values(keys)
    tested = populations.sample(frac=1 - _TRAIN_SHARE, random_state=np.random.default_rng(seed))
    return pd.MultiIndex.from_frame(names[keys]).isin(pd.MultiIndex.from_frame(tested))


def _require_one_split(tables: pd.DataFrame, seed: int) -> None:
    try:
        np.random.default_rng(seed)
    except (TypeError, ValueError):
        raise InputError(f"seed is {seed!r}, but must be a whole number of 0 or more.") from None
    if "split" not in tables or tables["split"].isna().all():
        return
    if not tables["split"].isin(["train", "test"]).all():
        raise InputError("the column split must say train or test in every row.")
    if seed != _USUAL_SEED:
        tell("seed was not used: the tables have their own column split.")


def _subsets(observed: Table, test: Mask, sex: str) -> dict[str, Mask]:
    """All tables, the test tables, and their terciles of distance from Murray's standard."""
    standard = murray_coefficients(sex)["lx_standard"].to_numpy()
    apart = brass_logit(observed.lx[:, 1:] / RADIX) - brass_logit(standard / RADIX)
    distance = (apart**2).sum(axis=1)
    tercile = np.searchsorted(np.quantile(distance[test], [1 / 3, 2 / 3]), distance)
    return {
        "all": np.ones(len(test), bool),
        "test": test,
        "test_near": test & (tercile == 0),
        "test_middle": test & (tercile == 1),
        "test_far": test & (tercile == 2),
    }


def _errors(observed: Table, predicted: Table, subset: Mask, sound: Mask) -> dict[str, float]:
    log_ratios = np.log(predicted.mx / observed.mx)[:, :-1]
    squares = pd.Series((log_ratios**2).mean(axis=1))[subset & sound]
    return {
        "n_tables": subset.sum(),
        "n_failed": (subset & ~sound).sum(),
        "rmse_mean": np.sqrt(squares).mean(),
        "rmse_pooled": np.sqrt(squares.mean()),
    }


def _regression(observed: Table, predicted: Table, index: str, used: Mask) -> dict[str, object]:
    seen = index_of(observed, index)[used]
    guessed = index_of(predicted, index)[used]
    line = fit_line(seen, guessed)
    return {
        "index": index,
        "intercept": float(line.alpha),
        "slope": float(line.beta),
        "r_squared": 1 - line.residuals.var() / seen.var(),
        "rmse": np.sqrt(np.mean((seen - guessed) ** 2)),
    }


def predictive_validity(
    tables: pd.DataFrame, seed: int = _USUAL_SEED
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Test how well each model system gives back real life tables from two of their indices.

    Parameters
    ----------
    tables : DataFrame
        At least 20 tables of a sex, laid out as for `fit_system`. A column ``split``, with
        "train" or "test", says which tables may be learnt from.
    seed : int
        For the random 70/30 split that is made when there is no column ``split``. It keeps the
        sexes of one population together.

    Returns
    -------
    errors : DataFrame
        The root mean square error of ln nmx at ages 0-84, by ``split``, ``matched_on`` (5q0 with
        e0, or with 45q15), ``sex`` and ``model``. ``rmse_mean`` is the mean of the tables' own
        errors, and ``rmse_pooled`` that of all their rates together. Both leave out the
        ``n_failed`` tables that the system could not match. The splits are all tables, the test
        tables, and their terciles of distance from Murray's standard.
    regressions : DataFrame
        The straight line of observed on predicted e0, 1q0, 45q15 and 20q60, in the test tables.

    Raises
    ------
    InputError
        If the tables are too few or cannot be read.

    Warns
    -----
    AdjustmentWarning
        If a seed is given beside a column ``split``, which needs none.

    Notes
    -----
    Only ledermann and modified_logit_refitted are fitted to the training tables. The other
    systems have their published coefficients.

    References
    ----------
    Murray and others (2003).

    Examples
    --------
    Simulated tables, which are themselves of the West family:

    >>> import pandas as pd
    >>> from lifetab import model_table, predictive_validity
    >>> tables = pd.concat(
    ...     model_table("west", "female", level=level).assign(sex="female", level=level)
    ...     for level in range(4, 24)
    ... )
    >>> errors, regressions = predictive_validity(tables)
    >>> tested = errors.query("split == 'test' and matched_on == '5q0_45q15'")
    >>> tested.sort_values("rmse_mean")["model"].iloc[0]
    'coale_demeny'
    """
    _require_one_split(tables, seed)
    errors = []
    regressions = []
    for sex in sexes_in(tables):
        observed, names = corpus_tables(tables, sex)
        test = _test_tables(names, tables, seed)
        if test.sum() < _FEWEST_TESTED:
            raise InputError(
                f"the test needs at least 20 {sex} tables, or {_FEWEST_TESTED} whose split is test."
            )
        train = observed.rows(np.flatnonzero(~test).tolist())
        subsets = _subsets(observed, test, sex)
        for adult in ("e0", "45q15"):
            for model, predicted, sound in _predictions(observed, train, sex, adult):
                key = {"matched_on": f"5q0_{adult}", "sex": sex, "model": model}
                predicted = collapse(predicted, CORPUS_AGES)
                for name, subset in subsets.items():
                    scores = _errors(observed, predicted, subset, sound)
                    errors.append({"split": name, **key, **scores})
                used = test & sound
                for index in ("e0", "1q0", "45q15", "20q60"):
                    if index != adult and used.sum() > 2:
                        regressions.append(key | _regression(observed, predicted, index, used))
    return pd.DataFrame(errors), pd.DataFrame(regressions)
