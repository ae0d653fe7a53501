"""The files in schemas/, read without pandera."""

from functools import cache

from lifetab.plumbing.bundle import BUNDLE
from lifetab.plumbing.bundled_yaml import parse_yaml
from lifetab.precision import MOST_DECIMALS, Precision, Precisions


def schema_text(table: str) -> str:
    """The schema file of a table named like `tables/life_tables`. All findings share one."""
    name = "findings" if table.endswith("/findings") else table
    return (BUNDLE / "schemas" / f"{name}.yaml").read_text(encoding="utf-8")


def _precision(declaration: object, column: str) -> Precision:
    """From the value of a column's `decimals`."""
    if isinstance(declaration, dict) and list(declaration) == ["significant"]:
        precision = Precision(declaration["significant"], significant=True)
        if type(precision.digits) is int and precision.digits >= 1:
            return precision
    # Not isinstance, for which YAML's `true` is a whole number too.
    if type(declaration) is int and 0 <= declaration <= MOST_DECIMALS:
        return Precision(declaration)
    raise ValueError(
        f"The decimals of {column} are {declaration!r}. Write a whole number from 0 to"
        f" {MOST_DECIMALS}, or a number of digits such as {{significant: 6}}."
    )


@cache
def precisions_of(*tables: str) -> Precisions:
    """What the columns of a table declare, or of several tables that are printed as one."""
    declared: dict[str, Precision] = {}
    for table in tables:
        for name, column in parse_yaml(schema_text(table))["columns"].items():
            if "decimals" not in column:
                continue
            precision = _precision(column["decimals"], f"{name} in {table}")
            if name in declared and declared[name] != precision:
                raise ValueError(f"{' and '.join(tables)} must give {name} the same decimals.")
            declared[name] = precision
    return declared
