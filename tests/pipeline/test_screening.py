"""The quick look at a table passes just what pandera passes."""

import numpy as np
import pandas as pd
import pytest
from pandera.errors import SchemaErrors

from lifetab.pipeline.schemas import parse_schema
from lifetab.pipeline.screening import passes_screening
from lifetab.plumbing.bundled_yaml import parse_yaml
from lifetab.plumbing.validation import validated

SCHEMA = """
strict: true
unique: [region, age]
columns:
  region: {dtype: str}
  age: {dtype: Int64, nullable: true, greater_than_or_equal_to: 0, less_than_or_equal_to: 110}
  year: {dtype: int64, greater_than_or_equal_to: 1250}
  sex: {dtype: str, nullable: true, isin: [female, male]}
  ex: {dtype: float64, greater_than: 0}
  qx: {dtype: float64, nullable: true, greater_than_or_equal_to: 0, less_than_or_equal_to: 1}
  modelled: {dtype: bool}
"""
DECLARATION = parse_yaml(SCHEMA)
ROW = {"region": "A", "age": 0, "year": 2000, "sex": "male", "ex": 70, "qx": 0.1, "modelled": True}


def columns_with(**changes):
    """Two rows, of which the second is changed."""
    rows = [ROW, ROW | {"age": 1} | changes]
    return {
        name: pd.Series([row[name] for row in rows], dtype=rules["dtype"])
        for name, rules in DECLARATION["columns"].items()
    }


def pandera_passes(columns):
    try:
        validated(parse_schema(SCHEMA), pd.DataFrame(columns))
    except SchemaErrors:
        return False
    return True


@pytest.mark.parametrize(
    ("name", "fitting", "wrong"),
    [
        ("region", ["B", ""], [None]),
        ("age", [110, None], [-1, 111, ROW["age"]]),
        ("year", [1250], [1249]),
        ("sex", ["female", None], ["both", "Male", ""]),
        ("ex", [5e-324], [0, -1, np.nan]),
        ("qx", [0, 1, np.nan], [-5e-324, np.nextafter(1, 2)]),
    ],
)
def test_each_rule_on_both_sides_of_its_limit(name, fitting, wrong):
    for value in fitting + wrong:
        columns = columns_with(**{name: value})
        fits = value in fitting
        assert passes_screening(columns, DECLARATION) == pandera_passes(columns) == fits, value


def test_other_types_and_other_columns_do_not_pass():
    columns = columns_with()
    assert passes_screening(columns, DECLARATION)
    assert not passes_screening(columns | {"year": columns["year"].astype(float)}, DECLARATION)
    assert not passes_screening(columns | {"more": columns["year"]}, DECLARATION)


@pytest.mark.parametrize(
    ("known", "unknown"), [("greater_than:", "less_than:"), ("strict:", "ordered:")]
)
def test_a_rule_that_is_not_known_is_left_to_pandera(known, unknown):
    assert not passes_screening(columns_with(), parse_yaml(SCHEMA.replace(known, unknown)))
