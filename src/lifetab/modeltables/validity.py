"""Murray and others' test of predictive validity."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from lifetab.arrays import Floats, Mask
from lifetab.errors import InputError
from lifetab.lifetable.kernel import COLUMNS, RADIX, Table, collapse
from lifetab.modeltables.brass import brass_logit, fit_line
from lifetab.modeltables.classical import classical
from lifetab.modeltables.corpus import (
    CORPUS_AGES,
    corpus_tables,
    estimate_ledermann,
    estimate_logit,
)
from lifetab.modeltables.families import COALE_DEMENY
from lifetab.modeltables.matching import index_of, match_many
from lifetab.modeltables.systems import ledermann, log_quad, logit_system, murray_coefficients

_TRAIN_SHARE = 0.7


def _nearest_family(sex: str, targets: dict[str, Floats], adult: str) -> tuple[Table, Mask]:
    """Each classical family meets the adult index; the one with the nearest 5q0 is taken."""
    tables, sound = zip(
        *(match_many(classical(name, sex), {adult: targets[adult]}) for name in COALE_DEMENY),
        strict=True,
    )
    gaps = np.where(
        sound, [np.abs(index_of(table, "5q0") - targets["5q0"]) for table in tables], np.inf
    )
    best = gaps.argmin(axis=0), np.arange(gaps.shape[1])
    return replace(
        tables[0],
        **{name: np.array([getattr(table, name) for table in tables])[best] for name in COLUMNS},
    ), np.any(sound, axis=0)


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
    populations = everyone[keys].drop_duplicates().sort_values(keys)
    tested = populations.sample(frac=1 - _TRAIN_SHARE, random_state=np.random.default_rng(seed))
    return pd.MultiIndex.from_frame(names[keys]).isin(pd.MultiIndex.from_frame(tested))


def predictive_validity(tables: pd.DataFrame, seed: int = 1) -> tuple[pd.DataFrame, pd.DataFrame]:
    """How well each system gives back real tables from 5q0 and e0, or 5q0 and 45q15.

    tables: a row for each table and age, with sex, age, one of mx, qx and lx, and columns
        that name the table. A column `split` (train or test) replaces the seeded 70/30 split.

    Returns the RMSE of ln nmx at ages 0-84, for all tables, the test tables and their
    terciles of distance from Murray's standard; and regressions of observed on predicted
    indices in the test tables. Only ledermann and modified_logit_refitted are fitted here.
    """
    errors, regressions = [], []
    for sex in sorted(set(tables.get("sex", ())) & {"female", "male"}):
        observed, names = corpus_tables(tables, sex)
        test = _test_tables(names, tables, seed)
        if test.sum() < 6:
            raise InputError(f"the test needs at least 20 {sex} tables.")
        apart = brass_logit(observed.lx[:, 1:] / RADIX) - brass_logit(
            murray_coefficients(sex)["lx_standard"].to_numpy() / RADIX
        )
        distance = (apart**2).sum(axis=1)
        tercile = np.searchsorted(np.quantile(distance[test], [1 / 3, 2 / 3]), distance)
        parts = {"all": np.ones(len(test), bool), "test": test} | {
            f"test_{name}": test & (tercile == place)
            for place, name in enumerate(("near", "middle", "far"))
        }
        for adult in ("e0", "45q15"):
            for model, predicted, sound in _predictions(
                observed, observed.rows(np.flatnonzero(~test).tolist()), sex, adult
            ):
                key = {"matched_on": f"5q0_{adult}", "sex": sex, "model": model}
                predicted = collapse(predicted, CORPUS_AGES)
                squares = pd.Series((np.log(predicted.mx / observed.mx)[:, :-1] ** 2).mean(axis=1))
                errors += [
                    {"split": name}
                    | key
                    | {
                        "n_tables": part.sum(),
                        "n_failed": (part & ~sound).sum(),
                        "rmse_mean": np.sqrt(squares[part & sound]).mean(),
                        "rmse_pooled": np.sqrt(squares[part & sound].mean()),
                    }
                    for name, part in parts.items()
                ]
                for index in (
                    name
                    for name in ("e0", "1q0", "45q15", "20q60")
                    if name != adult and (test & sound).sum() > 2
                ):
                    seen, guessed = (
                        index_of(each, index)[test & sound] for each in (observed, predicted)
                    )
                    line = fit_line(seen, guessed)
                    regressions.append(
                        key
                        | {
                            "index": index,
                            "intercept": float(line.alpha),
                            "slope": float(line.beta),
                            "r_squared": 1 - line.residuals.var() / seen.var(),
                            "rmse": np.sqrt(np.mean((seen - guessed) ** 2)),
                        }
                    )
    if not errors:
        raise InputError("the tables need a column sex, with female or male.")
    return pd.DataFrame(errors), pd.DataFrame(regressions)
