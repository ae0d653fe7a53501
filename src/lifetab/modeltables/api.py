"""The public functions on model life tables."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from lifetab.ages import TOP_AGE, abridged_ages
from lifetab.choices import Kind
from lifetab.errors import InputError, require_choice
from lifetab.lifetable.frame import frame_of
from lifetab.lifetable.kernel import Table, collapse
from lifetab.modeltables.choose import at_level, matched
from lifetab.modeltables.classical import fit_components
from lifetab.modeltables.complete import complete_table
from lifetab.modeltables.corpus import (
    CORPUS_AGES,
    corpus_tables,
    estimate_ledermann,
    estimate_logit,
)
from lifetab.modeltables.families import UNITED_NATIONS
from lifetab.modeltables.matching import checked_indices
from lifetab.modeltables.systems import from_qx


def in_form(table: Table, kind: Kind, open_age: int) -> Table:
    require_choice("kind", kind, Kind)
    if open_age % 5 or not 60 <= open_age <= TOP_AGE:
        raise InputError(f"open_age must be a multiple of 5, from 60 to {TOP_AGE}.")
    return (
        collapse(table, abridged_ages(0, open_age))
        if kind == "abridged"
        else collapse(complete_table(table), np.arange(open_age + 1))
    )


def model_table(
    system: str,
    sex: str,
    indices: Mapping[str, float] | None = None,
    *,
    level: float | None = None,
    coefficients: pd.DataFrame | None = None,
    kind: Kind = "abridged",
    open_age: int = 100,
) -> pd.DataFrame:
    """The model life table that meets one or two indices, as in {"5q0": 0.1, "e0": 60}.

    system: log_quad, modified_logit, modified_logit_alternative (for males above 65), brass,
        ledermann, one of the nine families, or coale_demeny or united_nations for the nearest.
    indices: of 1q0, 5q0, 45q15, 20q60, l60, e0, and ex at 1, 5, 10, ..., 85.
    level: instead of indices, a Coale-Demeny level from 1 to 25, as printed in 1983.
    coefficients: your own, as `fit_system` returns them; for brass, a standard with age and lx.

    Impossible indices raise `InputError` with the feasible range.
    """
    require_choice("sex", sex, ("female", "male"))
    if level is not None and indices:
        raise InputError("give a level or indices, not both.")
    table = (
        matched(system, sex, indices or {}, coefficients)
        if level is None
        else at_level(system, sex, level)
    )
    return frame_of(in_form(table, kind, open_age).rows(0)).assign(basis="modelled")


def fit_united_nations(
    table: pd.DataFrame,
    family: str,
    sex: str,
    components: int = 1,
    *,
    kind: Kind = "abridged",
    open_age: int = 100,
) -> pd.DataFrame:
    """The UN pattern fitted to a table's nqx (columns age and qx) by one to three components.

    Any of the groups 0, 1, 5, ..., 80 may be missing. The loadings are in `attrs["loadings"]`.
    """
    require_choice("family", family, UNITED_NATIONS)
    require_choice("sex", sex, ("female", "male"))
    qx = table.set_index("age")["qx"].reindex(CORPUS_AGES[:-1]).to_numpy(float)
    if (
        components not in (1, 2, 3)
        or not table["age"][table["age"] < 85].isin(CORPUS_AGES).all()
        or ((qx > 0) & (qx < 1)).sum() < components
    ):
        raise InputError(
            "fit 1, 2 or 3 components, to at least as many nqx of the groups 0, 1-4, 5-9, ..."
        )
    loadings, fitted = fit_components(family, sex, qx, components)
    frame = frame_of(in_form(from_qx(fitted[None], sex)[0], kind, open_age).rows(0)).assign(
        basis="modelled"
    )
    frame.attrs["loadings"] = loadings.tolist()
    return frame


def fit_system(
    tables: pd.DataFrame, system: str = "modified_logit", entries: Sequence[str] = ("5q0", "45q15")
) -> pd.DataFrame:
    """Coefficients of a regional modified_logit or ledermann system, for `model_table`.

    tables: as for `predictive_validity`. entries: Ledermann's one or two indices.
    """
    require_choice("system", system, ("modified_logit", "ledermann"))
    entries = list(checked_indices(dict.fromkeys(entries, 0.5)))
    parts = {}
    for sex in sorted(set(tables.get("sex", ())) & {"female", "male"}) or ["female"]:
        corpus, _ = corpus_tables(tables, sex)
        parts[sex] = (
            estimate_ledermann(corpus, entries) if system == "ledermann" else estimate_logit(corpus)
        )
    return pd.concat(parts, names=["sex"]).reset_index("sex").reset_index(drop=True)
