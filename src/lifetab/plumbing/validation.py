"""Calling pandera, which environment variables could otherwise switch off without a word."""

from typing import Any

from pandera.config import ValidationDepth, config_context


def validated(schema: Any, data: Any, *, inplace: bool = False) -> Any:
    """Raises `SchemaErrors` with every failure. `inplace` spares pandera a copy of the data."""
    with config_context(validation_enabled=True, validation_depth=ValidationDepth.SCHEMA_AND_DATA):
        return schema.validate(data, lazy=True, inplace=inplace)
