"""The settings that name the input files."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from lifetab.choices import Sex
from lifetab.settings.base import Name, Section, setting


class Source(Section):
    path: Name = Field(description="A file or a glob, relative to the settings file.")
    columns: dict[str, str] = setting(
        {}, "Headers that lifetab does not know, as {age: my header}."
    )
    region: Name | None = setting(
        None, "The region, if no column gives it, or to rename a file's only one."
    )
    sex: Sex | None = setting(None, "The sex, if no column gives it.")
    year: int | Literal["from_name"] | None = setting(
        None, "The year, if no column gives it. from_name takes it from each file's name."
    )
    date: str | None = setting(None, "The census date, if no column gives it.")
    encoding: str | None = setting(
        None, "For text that is not Unicode: windows-1256, windows-1252, ..."
    )
    decimal: Literal[".", ","] | None = setting(
        None, "The decimal mark, where 1,234 or 1.234 could be read two ways."
    )

    sheet: str | None = setting(
        None, "The sheet of a workbook that has several: its name or number."
    )
    header_rows: list[Annotated[int, Field(ge=1, le=1000)]] | None = setting(
        None, "The rows of the header, counted from 1."
    )
    use_columns: list[Annotated[int, Field(ge=1)]] | None = setting(
        None, "Read only these columns, counted from 1."
    )
    where: dict[str, str | list[str]] = setting(
        {}, "Keep only the rows with these values, as {Area: Total, Year: [2015, 2016]}."
    )
    scale: float = setting(
        1,
        "Multiply the counts by this: 1000 if they are in thousands. For child_mortality and"
        " benchmarks, 0.001 if the probabilities are per thousand.",
        gt=0,
    )
    records: bool = setting(False, "Each row is one death, if the columns do not show it.")
    revises: bool = setting(
        False,
        "Where it has a region, year and sex that an earlier file has, it replaces them. A glob's"
        " files come in order of name.",
    )
    date_order: Literal["dmy", "mdy"] | None = setting(
        None, "For dates such as 01/02/2016, if no other in the column tells."
    )


def _as_sources(value: Any) -> Any:
    """A path or a mapping of hints, alone or in a list, as a list of mappings."""
    items = value if isinstance(value, list) else [value]
    return [{"path": item} if isinstance(item, str) else item for item in items]


Sources = Annotated[
    list[Source],
    BeforeValidator(_as_sources, json_schema_input_type=str | Source | list[str | Source]),
]


# Each input but those of LIST_INPUTS is declared by the module of its name in intake/kinds/.
class Inputs(Section):
    deaths: Sources = setting([], "[region,] year, sex, age, deaths.")
    population: Sources = setting(
        [],
        "[region,] year, sex, age, population: mid-year or person-years. Without it, exposure is"
        " derived from the censuses.",
    )
    census: Sources = setting([], "[region,] date, sex, age, population.")
    births: Sources = setting(
        [], "[region,] year, sex, births. Carries the population past the last census."
    )

    migration: Sources = setting(
        [],
        "[region,] year, sex, age, migration: immigrants less emigrants, for the completeness"
        " methods.",
    )
    completeness: Sources = setting(
        [],
        "[region,] [year,] [sex,] [age,] completeness [, lower, upper]: as completeness.given, from"
        " a file.",
    )
    child_mortality: Sources = setting(
        [],
        "[region,] year, sex, and 1q0 or 5q0 or both [, 5q0_lower, 5q0_upper]; or a download from"
        " UN IGME or UN WPP. Outside estimates that replace the registered ones.",
    )
    benchmarks: Sources = setting(
        [],
        "[source,] [region,] year, [sex,] and any of e0, e65, 1q0, 5q0, 45q15; or a download from"
        " UN IGME or UN WPP. Others' estimates, to compare with.",
    )

    indices: Sources = setting(
        [],
        "[region,] year, sex, and one or two of 1q0, 5q0, 45q15, 20q60, l60, e0, e65, ...: for"
        " regions without deaths, whose tables are modelled.",
    )
    model_coefficients: Sources = setting(
        [],
        "Your own, for model_tables.system: from `lifetab fit-system`, or a standard (age, lx) for"
        " brass.",
    )
    comparison_tables: dict[Name, Sources] = setting(
        {},
        "Tables to compare the forecast with, as {TD88-90: td.csv}: [sex,] age, and qx, lx or mx.",
    )

    death_lists: dict[Name, Sources] = setting(
        {},
        "Two to six lists with a row a person, as {hospital: a.csv, registry: b.csv}. They are"
        " numbered in this order.",
    )
    link_decisions: Sources = setting([], "A copy of the review file with decisions in it.")
    capture_counts: Sources = setting([], "Instead of lists: a 0/1 column a list, and count.")


LIST_INPUTS = ("death_lists", "link_decisions", "capture_counts")
INPUTS = tuple(name for name in Inputs.model_fields if name not in LIST_INPUTS)
