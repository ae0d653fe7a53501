"""The pandera schema of every table, with guards for what pandera lets through."""

from functools import cache
from typing import Any

import numpy as np
import pandas as pd
import pandera.pandas as pa
from pandera.io.pandas_io import deserialize_schema

from lifetab.plumbing.bundled_yaml import parse_yaml
from lifetab.plumbing.schema_files import schema_text
from lifetab.plumbing.validation import validated

_TABLE_KEYS = {"schema_type", "description", "columns", "strict", "unique", "metadata"}
_COLUMN_KEYS = {
    "decimals",  # ours, not pandera's: see precision.py
    "description",
    "dtype",
    "nullable",
    "isin",
    "greater_than",
    "greater_than_or_equal_to",
    "less_than_or_equal_to",
}


def _declarations(text: str) -> dict[str, Any]:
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
    data = _declarations(text)
    schema = deserialize_schema(data)
    schema.metadata = data.get("metadata", {})
    return schema


@cache
def schema_of(table: str) -> pa.DataFrameSchema:
    """The schema of a table named like `tables/life_tables`."""
    return parse_schema(schema_text(table))


@cache
def _empty(table: str) -> pd.DataFrame:
    """Most projects have few of the inputs. A table with no rows has nothing to check."""
    declared = _declarations(schema_text(table))
    if not declared.get("metadata", {}).get("may_be_empty"):
        raise ValueError(f"{table} is empty")
    dtypes = {name: _stored_as(column["dtype"]) for name, column in declared["columns"].items()}
    return pd.DataFrame({name: pd.array([], dtype) for name, dtype in dtypes.items()})


def _stored_as(dtype: str) -> str:
    """pandera has several names for text."""
    return "str" if dtype.startswith("str") else dtype


def conform(frame: pd.DataFrame, table: str) -> pd.DataFrame:
    """The frame with its schema's types and order of columns. Raises if it does not fit."""
    return _empty(table).copy(deep=False) if frame.empty else _typed_and_checked(frame, table)


def _typed_and_checked(frame: pd.DataFrame, table: str) -> pd.DataFrame:
    schema = schema_of(table)
    if set(frame.columns) != set(schema.columns):
        raise ValueError(f"{table}: columns differ in {set(frame.columns) ^ set(schema.columns)}")
    frame, typed = frame.reset_index(drop=True), {}
    for name, column in schema.columns.items():
        values = frame[name]
        dtype = str(column.dtype)
        if dtype.lower() == "int64" and values.dtype.kind != "i":
            values = values.astype("Float64")
            if (values != values.round()).any():
                raise ValueError(f"{table}: {name} is not a whole number")
        if dtype == "bool" and values.dtype != bool and not values.isin([True, False]).all():
            raise ValueError(f"{table}: {name} is neither true nor false")
        wanted = _stored_as(dtype)
        typed[name] = values if str(values.dtype) == wanted else values.astype(wanted)
        if dtype == "float64" and np.isinf(typed[name].to_numpy()).any():
            raise ValueError(f"{table}: {name} is infinite")
    return validated(schema, pd.DataFrame(typed, copy=False), inplace=True)
