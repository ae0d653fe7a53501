"""A quick look at whether a table keeps all the rules of its pandera schema.

pandera takes about a millisecond for each column, however short, and nearly every table fits. So it
is called only for a table that does not pass here, and it alone refuses one. A rule that is not
known here sends the table to pandera too.
"""

import operator
from collections.abc import Mapping
from typing import Any

import pandas as pd

_LIMITS = {
    "greater_than": operator.gt,
    "greater_than_or_equal_to": operator.ge,
    "less_than_or_equal_to": operator.le,
}
_KNOWN_OF_COLUMNS = {"description", "dtype", "nullable", "isin", *_LIMITS}
_KNOWN_OF_TABLES = {"schema_type", "description", "metadata", "strict", "columns", "unique"}


def _column_passes(column: pd.Series, rules: Mapping[str, Any]) -> bool:
    if set(rules) - _KNOWN_OF_COLUMNS or column.dtype.name != rules["dtype"]:
        return False
    values = column.array
    missing = values.isna()
    if missing.any():
        if not rules.get("nullable"):
            return False
        values = values[~missing]
    if "isin" in rules and not set(values.unique()) <= set(rules["isin"]):
        return False
    return all(
        holds(values.to_numpy(), rules[limit]).all()
        for limit, holds in _LIMITS.items()
        if limit in rules
    )


def passes_screening(columns: Mapping[str, pd.Series], declaration: Mapping[str, Any]) -> bool:
    """`declaration` is the content of a schema's file."""
    declared = declaration["columns"]
    if set(declaration) - _KNOWN_OF_TABLES or set(columns) != set(declared):
        return False
    if not all(_column_passes(columns[name], rules) for name, rules in declared.items()):
        return False
    keys = {name: columns[name] for name in declaration.get("unique", ())}
    return not keys or not pd.DataFrame(keys).duplicated().any()
