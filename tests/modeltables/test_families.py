import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lifetab.modeltables.brass import fit_line
from lifetab.modeltables.families import (
    AGES,
    FAMILIES,
    coale_demeny_qx,
    family_tables,
    tables_of_all_families,
)

from support import reference


def test_coale_demeny_regressions_match_demogr():
    for (family, sex, _), rows in reference("life_tables/cd1983_demogr").groupby(
        ["family", "sex", "level"]
    ):
        qx = coale_demeny_qx(family, sex, rows["e10_index"].to_numpy()[:1])[0]
        assert qx == pytest.approx(rows["nqx"].to_numpy()[: len(qx)], rel=1e-8)


def test_the_nine_families_are_within_the_stated_errors_of_the_un_tables():
    stated = (
        reference("life_tables/generator_errors")
        .query("recipe == 'with_correction'")
        .set_index("e0")
    )
    errors = []
    for (family, sex), rows in reference("life_tables/un_extended_mlt").groupby(["family", "sex"]):
        oracle = rows.pivot(index="e0", columns="age", values="nmx")
        ours = family_tables(family, sex, oracle.index.to_numpy(float)).mx
        errors.append(np.abs(np.log(ours / oracle.to_numpy()))[:, AGES <= 80])
    # The stated errors are rounded to four decimals.
    assert (np.max(errors, axis=(0, 2)) <= stated.loc[oracle.index, "max_ln_nmx_0_80"] + 5e-5).all()
    assert (
        np.sqrt(np.mean(np.square(errors), axis=(0, 2)))
        <= stated.loc[oracle.index, "rms_ln_nmx_0_80"] + 5e-5
    ).all()


def test_families_that_are_solved_together_are_each_what_it_is_alone():
    e0 = np.array([88.0, 21.5, 70.0, 74.2, 55.0])
    together = tables_of_all_families("female", e0)
    assert tuple(together) == FAMILIES
    for family, tables in together.items():
        assert tables.mx == pytest.approx(family_tables(family, "female", e0).mx, rel=1e-12)


def test_a_table_does_not_depend_on_those_asked_for_before():
    """High tables start from one classical table, which is remembered."""
    first = family_tables("north", "male", np.array([80.0])).mx.copy()
    family_tables("north", "male", np.array([91.0])).mx[:] = 0
    assert (family_tables("north", "male", np.array([80.0])).mx == first).all()


@given(st.sampled_from(FAMILIES), st.sampled_from(["female", "male"]), st.floats(20, 100))
def test_a_family_table_has_the_e0_asked_for(family, sex, e0):
    table = family_tables(family, sex, np.array([e0]))
    assert table.ex[0, 0] == pytest.approx(e0, abs=1e-6)
    assert (np.diff(table.lx) <= 0).all()


def test_brass_line_recovers_known_parameters():
    standard = np.linspace(-2, 1, 9)
    line = fit_line(0.3 + 1.2 * standard, standard)
    assert (line.alpha, line.beta, np.abs(line.residuals).max()) == pytest.approx((0.3, 1.2, 0))
