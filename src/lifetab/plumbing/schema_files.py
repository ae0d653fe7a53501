"""The files in schemas/, read without pandera."""

from lifetab.plumbing.bundle import BUNDLE


def schema_text(table: str) -> str:
    """The schema file of a table named like `tables/life_tables`. All findings share one."""
    name = "findings" if table.endswith("/findings") else table
    return (BUNDLE / "schemas" / f"{name}.yaml").read_text(encoding="utf-8")
