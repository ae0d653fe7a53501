"""The pandera schema of every table, with guards for what pandera lets through."""

from functools import cache
from typing import Any

import numpy as np
import pandas as pd
import pandera.pandas as pa
from pandera.io.pandas_io import deserialize_schema

from lifetab.pipeline.screening import passes_screening
from lifetab.plumbing.bundled_yaml import parse_yaml
from lifetab.plumbing.schema_files import schema_text
from lifetab.plumbing.validation import validated

_TABLE_KEYS = {"schema_type", "description", "columns", "strict", "unique", "metadata"}
_COLUMN_KEYS = {
    "decimals",  # ours, not pandera's: see rounding.py
    "description",
    "dtype",
    "nullable",
    "isin",
    "greater_than",
    "greater_than_or_equal_to",
    "less_than_or_equal_to",
}


def _parse_declaration(text: str) -> dict[str, Any]:
    """pandera ignores a misspelt key, and with it the check; we refuse one."""
    data = parse_yaml(text)
    unknown = set(data) - _TABLE_KEYS
    for column in data["columns"].values():
        unknown |= set(column) - _COLUMN_KEYS
        column.pop("decimals", None)
    unknown |= set(data.get("unique", ())) - set(data["columns"])
    if unknown:
        raise ValueError(f"unknown keys in a schema: {sorted(unknown)}")
    return data


def parse_schema(text: str) -> pa.DataFrameSchema:
    data = _parse_declaration(text)
    schema = deserialize_schema(data)
    schema.metadata = data.get("metadata", {})
    return schema


@cache
def schema_of(table: str) -> pa.DataFrameSchema:
    """The schema of a table named like `tables/life_tables`."""
    return parse_schema(schema_text(table))


@cache
def _declaration_of(table: str) -> dict[str, Any]:
    """The same as plain values, which are far quicker to make."""
    return _parse_declaration(schema_text(table))


@cache
def _empty(table: str) -> pd.DataFrame:
    """Most projects have few of the inputs, and checking an empty table again shows nothing."""
    declaration = _declaration_of(table)
    if not declaration.get("metadata", {}).get("may_be_empty"):
        raise ValueError(f"{table} is empty")
    return _typed_and_checked(pd.DataFrame(columns=list(declaration["columns"])), table)


def conform(frame: pd.DataFrame, table: str) -> pd.DataFrame:
    """The frame with its schema's types and order of columns. Raises if it does not fit."""
    return _empty(table).copy() if frame.empty else _typed_and_checked(frame, table)


def _typed(values: pd.Series, dtype: str, label: str) -> pd.Series:
    if values.dtype.name != dtype:
        if dtype.lower() == "int64":
            values = values.astype("Float64")
            figures = values.to_numpy(float, na_value=0)
            if (figures != figures.round()).any():
                raise ValueError(f"{label} is not a whole number")
        if dtype == "bool" and not values.isin([True, False]).all():
            raise ValueError(f"{label} is neither true nor false")
        values = values.astype(dtype)
    if dtype == "float64" and np.isinf(values.to_numpy()).any():
        raise ValueError(f"{label} is infinite")
    return values


def _typed_and_checked(frame: pd.DataFrame, table: str) -> pd.DataFrame:
    declaration = _declaration_of(table)
    columns = declaration["columns"]
    if set(frame.columns) != set(columns):
        raise ValueError(f"{table}: columns differ in {set(frame.columns) ^ set(columns)}")
    frame = frame.reset_index(drop=True)
    typed = {
        name: _typed(frame[name], column["dtype"], f"{table}: {name}")
        for name, column in columns.items()
    }
    if passes_screening(typed, declaration):
        return pd.DataFrame(typed)
    return validated(schema_of(table), pd.DataFrame(typed))
