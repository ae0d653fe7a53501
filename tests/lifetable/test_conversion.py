import numpy as np
import pytest

from lifetab.lifetable.conversion import Conversion

from support import reference


@pytest.mark.parametrize("method", ["uniform", "greville", "reed_merrell"])
def test_saraeis_table_2_bar_its_misprints(method):
    rows = reference("life_tables/saraei_table2").query("method == @method")
    qx = (
        Conversion(method, infant=None)
        .table(rows["age"].to_numpy(), rows["nmx"].to_numpy(), "female")
        .qx
    )
    assert qx == pytest.approx(rows["nqx_formula"], abs=1e-8)
    right = (rows["flag"] == "ok").to_numpy()
    assert np.round(qx, 5)[right] == pytest.approx(rows["nqx_printed"][right], abs=1e-12)


@pytest.mark.parametrize(
    ("method", "printed"), [("uniform", 0.16345), ("greville", 0.16412), ("reed_merrell", 0.16412)]
)
def test_saraeis_figures_for_ages_65_to_69(method, printed):
    assert Conversion(method).table(np.array([65, 70]), np.array([0.0356, 0.1]), "female").qx[
        0
    ] == pytest.approx(printed, abs=5e-6)
