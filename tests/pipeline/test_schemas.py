import numpy as np
import pandas as pd
import pandera.pandas as pa
import pytest

from lifetab.pipeline.schemas import conform, parse_schema, schema_of
from lifetab.pipeline.stages import WRITER
from lifetab.plumbing.bundle import BUNDLE

from support import lifetab, small_country, write_project

ROW = {
    "region": "A",
    "year": 2000,
    "sex": "male",
    "age": 1,
    "width": 4,
    "deaths": 2.0,
    "exposure": 9.0,
}


@pytest.mark.parametrize(
    "path",
    sorted((BUNDLE / "schemas").rglob("*.yaml")),
    ids=lambda path: f"{path.parent.name}/{path.stem}",
)
def test_every_schema_is_strict_and_described(path):
    schema = parse_schema(path.read_text())
    assert schema.strict and schema.description


def test_an_empty_table_fits_its_schema_and_is_stored_with_its_types():
    names = [table for table in WRITER if schema_of(table).metadata.get("may_be_empty")]
    assert len(names) > 20
    for name in names:
        empty = conform(pd.DataFrame(), name)
        assert list(empty) == list(schema_of(name).columns)
        schema_of(name).validate(empty)
        assert object not in empty.dtypes.tolist()


def test_a_misspelt_key_is_refused():
    with pytest.raises(ValueError, match="greater_then"):
        parse_schema("columns:\n  a: {dtype: int64, greater_then: 0}")


@pytest.mark.parametrize(
    "rows",
    [
        [],
        [ROW | {"age": 1.7}],
        [ROW | {"deaths": np.inf}],
        [ROW | {"deaths": -1}],
        [ROW | {"deaths": np.nan}],
        [ROW | {"region": None}],
        [ROW | {"extra": 1}],
        [ROW, ROW],
    ],
)
def test_a_wrong_table_is_never_written(rows):
    assert len(conform(pd.DataFrame([ROW]), "exposure/counts")) == 1
    with pytest.raises((ValueError, TypeError, pa.errors.SchemaErrors)):
        conform(pd.DataFrame(rows), "exposure/counts")


def test_a_misspelt_key_column_is_refused():
    with pytest.raises(ValueError, match="yaer"):
        parse_schema("unique: [yaer]\ncolumns:\n  year: {dtype: int64}")


def test_a_missing_value_does_not_become_true():
    pair = {"left": 0, "right": 1, "weight": 1.0, "chance": 0.5, "has_ids": False}
    assert not conform(pd.DataFrame([pair | {"vetoed": False}]), "linkage/pairs")["vetoed"].item()
    with pytest.raises(ValueError, match="vetoed"):
        conform(pd.DataFrame([pair | {"vetoed": np.nan}]), "linkage/pairs")


@pytest.mark.parametrize(
    "variable", [{"PANDERA_VALIDATION_ENABLED": "0"}, {"PANDERA_VALIDATION_DEPTH": "SCHEMA_ONLY"}]
)
def test_the_environment_cannot_switch_the_checks_off(variable, tmp_path):
    counts = small_country()
    counts["deaths"].loc[3, "deaths"] = -3
    write_project(tmp_path, counts)
    assert "negative_count" in lifetab("check", cwd=tmp_path, status=2, env=variable).stderr
