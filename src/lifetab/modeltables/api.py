"""The public functions on model life tables."""

import warnings
from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from lifetab.ages import TOP_AGE, abridged_ages
from lifetab.arrays import Floats
from lifetab.choices import Kind, ModelSystem
from lifetab.errors import AdjustmentWarning, InputError, require_choice, tell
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
    sexes_in,
)
from lifetab.modeltables.families import UNITED_NATIONS
from lifetab.modeltables.matching import checked_indices
from lifetab.modeltables.systems import from_qx

_USUAL_ENTRIES = ("5q0", "45q15")


def in_form(table: Table, kind: Kind, open_age: int) -> Table:
    """A model table to age 130+, abridged or complete, and closed at `open_age`."""
    require_choice("kind", str(kind), Kind)
    if open_age not in range(60, TOP_AGE + 1, 5):
        raise InputError(f"open_age must be a multiple of 5, from 60 to {TOP_AGE}.")
    if kind == "abridged":
        return collapse(table, abridged_ages(0, int(open_age)))
    return collapse(complete_table(table), np.arange(int(open_age) + 1))


def _as_frame(table: Table, kind: Kind, open_age: int) -> pd.DataFrame:
    return frame_of(in_form(table, kind, open_age).rows(0)).assign(basis="modelled")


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
    """Make the model life table that meets one or two indices of mortality.

    Parameters
    ----------
    system : str
        "log_quad", "modified_logit", "brass" or "ledermann"; "modified_logit_alternative", which
        differs only for males above 65; a Coale-Demeny family ("west", "north", "east", "south");
        a United Nations family ("latin_american", "chilean", "south_asian", "far_eastern",
        "general"); or "coale_demeny" or "united_nations", for the family nearest to two indices.
    sex : {"female", "male"}
        Whose table it is.
    indices : mapping, optional
        One or two of 1q0, 5q0, 45q15 and 20q60 (probabilities), l60 (a share, or out of
        100,000), and e0, e1, e5, e10, ..., e85 (years), as in ``{"5q0": 0.1, "e0": 60}``.
    level : float, optional
        Instead of indices, a Coale-Demeny level from 1 to 25, for the table as printed in 1983.
    coefficients : DataFrame, optional
        Your own, as `fit_system` returns them, for modified_logit or ledermann. For brass, a
        standard with the columns ``age`` and ``lx``. Ledermann's system needs them.
    kind : {"abridged", "complete"}
        The groups 0, 1-4, 5-9, ..., or single ages.
    open_age : int
        The age in years at which the last group starts: a multiple of 5, from 60 to 110.

    Returns
    -------
    DataFrame
        A row for each age group, with ``age``, ``width``, ``mx``, ``qx``, ``ax``, ``lx`` (from
        100,000), ``dx``, ``Lx``, ``Tx``, ``ex``, and ``basis``, which is "modelled".

    Raises
    ------
    InputError
        If no table of the system has the indices; the message gives the feasible range. Also if
        the system has no levels, or cannot take your `coefficients`.

    Warns
    -----
    AdjustmentWarning
        If `coefficients` are given with a `level`, which needs none.

    Notes
    -----
    The log-quadratic model is ln m = a + b h + c h^2 + v k, with h = ln 5q0. Brass's is
    Y = alpha + beta Ys, where Y = 0.5 ln((1 - l) / l) and Ys is a standard's. The modified logit
    subtracts gamma (1 - Y5 / Ys5) + theta (1 - Y60 / Ys60) from that. Given one index, a system
    keeps its usual shape. Given two, a family meets the later one, and Brass's logit bends it to
    both. Above e0 = 70 the families are lifetab's approximation of the UN's extended tables.

    References
    ----------
    Brass (1971).
    Coale, Demeny and Vaughan (1983).
    Ledermann (1969).
    Murray and others (2003).
    United Nations (1982).
    Wilmoth and others (2012).

    Examples
    --------
    >>> from lifetab import model_table
    >>> table = model_table("modified_logit", "male", {"5q0": 0.1, "e0": 60}).set_index("age")
    >>> table.loc[[0, 5, 60], "lx"].round(-2).tolist()
    [100000.0, 90000.0, 64500.0]
    """
    require_choice("system", str(system), ModelSystem)
    require_choice("sex", str(sex), ("female", "male"))
    indices = {} if indices is None else dict(indices)
    if level is None:
        return _as_frame(matched(system, sex, indices, coefficients), kind, open_age)
    if indices:
        raise InputError("give a level or indices, not both.")
    table = at_level(system, sex, level)
    if coefficients is not None:
        tell("coefficients were not used: a level is a printed Coale-Demeny table.")
    return _as_frame(table, kind, open_age)


def _observed_qx(table: pd.DataFrame, sex: str) -> Floats:
    """nqx at the ages 0, 1, 5, ..., 80, with NaN where the table has none to fit."""
    if not {"age", "qx"} <= set(table):
        raise InputError("the table needs the columns age and qx.")
    if "sex" in table and not table["sex"].isin([sex, "both"]).all():
        raise InputError(f"the table has rows whose sex is not {sex}. Leave them out.")
    if table["age"].duplicated().any():
        raise InputError("an age appears twice. Give one table at a time.")
    # An open group, where everyone dies, says nothing about the pattern.
    is_open = (table["age"] == table["age"].max()) & (table["qx"] == 1)
    rows = table[(table["age"] < CORPUS_AGES[-1]) & ~is_open].set_index("age")
    widths = pd.Series(np.diff(CORPUS_AGES), CORPUS_AGES[:-1])
    in_groups = rows.index.isin(widths.index).all()
    if in_groups and "width" in rows:
        stated = rows["width"].dropna()
        in_groups = (stated == widths[stated.index]).all()
    if not in_groups:
        raise InputError("give nqx of the groups 0, 1-4, 5-9, ..., not of other ages.")
    qx = rows["qx"].reindex(widths.index).to_numpy(float, na_value=np.nan)
    if ((qx < 0) | (qx >= 1)).any():
        raise InputError("qx must be between 0 and 1 in the closed groups, not per thousand.")
    if (qx == 0).any():
        ages = ", ".join(str(age) for age in widths.index[qx == 0])
        warnings.warn(
            f"A qx of 0 has no logit, so the groups from age {ages} were left out of the fit.",
            AdjustmentWarning,
            stacklevel=3,
        )
    return np.where(qx > 0, qx, np.nan)


def fit_united_nations(
    table: pd.DataFrame,
    family: str,
    sex: str,
    components: int = 1,
    *,
    kind: Kind = "abridged",
    open_age: int = 100,
) -> pd.DataFrame:
    """Fit a United Nations pattern to observed probabilities of dying, as MORTPAK's BESTFT does.

    Parameters
    ----------
    table : DataFrame
        One life table with the columns ``age`` and ``qx`` (a probability), in the groups 0, 1-4,
        5-9, ... Any group may be missing. Those from age 85 are not used.
    family : {"latin_american", "chilean", "south_asian", "far_eastern", "general"}
        The pattern to start from.
    sex : {"female", "male"}
        Whose table it is.
    components : {1, 2, 3}
        The first sets the level. The others let the pattern bend towards the table's.
    kind : {"abridged", "complete"}
        The groups of the result: 0, 1-4, 5-9, ..., or single ages.
    open_age : int
        The age in years at which the last group starts: a multiple of 5, from 60 to 110.

    Returns
    -------
    DataFrame
        The fitted table, as from `model_table`. The loadings are in ``attrs["loadings"]``.

    Raises
    ------
    InputError
        If the table has other groups, another sex, an impossible qx, or fewer qx than components.

    Warns
    -----
    AdjustmentWarning
        If a group is left out because its qx is 0.

    Notes
    -----
    The loadings c minimise the squared errors of
    0.5 ln(q / (1 - q)) = pattern + c1 u1 + c2 u2 + c3 u3, where u are the published components.

    References
    ----------
    United Nations (1982).

    Examples
    --------
    A whole table from the made-up probabilities of three groups:

    >>> import pandas as pd
    >>> from lifetab import fit_united_nations
    >>> observed = pd.DataFrame({"age": [0, 1, 50], "qx": [0.08, 0.03, 0.07]})
    >>> table = fit_united_nations(observed, "general", "male")
    >>> round(float(table["ex"].iloc[0]))
    59
    """
    require_choice("family", str(family), UNITED_NATIONS)
    require_choice("sex", str(sex), ("female", "male"))
    qx = _observed_qx(table, sex)
    if components not in (1, 2, 3) or np.isfinite(qx).sum() < components:
        raise InputError(
            "fit 1, 2 or 3 components, to at least as many nqx of the groups 0, 1-4, 5-9, ..."
        )
    loadings, fitted_qx = fit_components(family, sex, qx, int(components))
    fitted, _ = from_qx(fitted_qx[None], sex)
    frame = _as_frame(fitted, kind, open_age)
    frame.attrs["loadings"] = loadings.tolist()
    return frame


def _checked_entries(entries: Sequence[str], system: str) -> list[str]:
    names = [entries] if isinstance(entries, str) else list(entries)
    if len(set(names)) < len(names):
        raise InputError("entries names one index twice.")
    in_order = list(checked_indices(dict.fromkeys(names, 0.5)))
    if system != "ledermann" and tuple(in_order) != _USUAL_ENTRIES:
        tell(f"entries were not used: {system} has none. They need the system ledermann.")
    return in_order


def fit_system(
    tables: pd.DataFrame, system: str = "modified_logit", entries: Sequence[str] = _USUAL_ENTRIES
) -> pd.DataFrame:
    """Estimate a regional system of model life tables from a collection of real ones.

    Parameters
    ----------
    tables : DataFrame
        At least five tables of a sex, abridged or complete, to age 85 or more. A row for each
        table and age, with ``sex``, ``age``, and ``mx``, ``qx`` or ``lx``. Every other column
        that is not a life table's own names the table. Tables whose sex is "both" are not used.
    system : {"modified_logit", "ledermann"}
        The form of the system.
    entries : sequence of str
        For ledermann only: the one or two indices that it is entered by, as in `model_table`.

    Returns
    -------
    DataFrame
        The ``coefficients`` for `model_table`, by ``sex`` and ``age``. The modified logit has
        ``lx_standard``, ``gamma`` and ``theta``. Ledermann's has ``intercept``, and a slope for
        each entry.

    Raises
    ------
    InputError
        If the tables are too few, lack an age or have an impossible value.

    Warns
    -----
    AdjustmentWarning
        If `entries` are given for the modified logit, which has none.

    Notes
    -----
    The modified logit's standard is the mean lx. Its gamma and theta are found by least squares,
    and are 0 at ages 5 and 60. Ledermann's system regresses ln nqx at each age on the logs of
    the entries, where a life expectancy enters as 100 - ex.

    References
    ----------
    Ledermann (1969).
    Murray and others (2003).

    Examples
    --------
    A system from simulated tables, and a new table from that system:

    >>> import pandas as pd
    >>> from lifetab import fit_system, model_table
    >>> tables = pd.concat(
    ...     model_table("south", "male", level=level).assign(sex="male", level=level)
    ...     for level in range(12, 22, 2)
    ... )
    >>> own = fit_system(tables, "ledermann", entries=["5q0"])
    >>> list(own.columns)
    ['sex', 'age', 'intercept', '5q0']
    >>> table = model_table("ledermann", "male", {"5q0": 0.1}, coefficients=own)
    >>> round(float(table["ex"].iloc[0]))
    64
    """
    require_choice("system", str(system), ("modified_logit", "ledermann"))
    entries = _checked_entries(entries, system)
    parts = {}
    for sex in sexes_in(tables):
        corpus, _ = corpus_tables(tables, sex)
        if system == "ledermann":
            parts[sex] = estimate_ledermann(corpus, entries)
        else:
            parts[sex] = estimate_logit(corpus)
    return pd.concat(parts, names=["sex"]).reset_index("sex").reset_index(drop=True)
