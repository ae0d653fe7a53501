"""Every stage, declared once: when it runs, and the settings and tables that it reads and writes.

The stamps, the files in workflow/rules/ and the tests' runs in memory all follow from this.
After a change here, run `make generated`.
"""

from lifetab.pipeline.declaration import Need, Rule, Stage, tables
from lifetab.publish.catalogue import tables_read
from lifetab.settings.inputs import INPUTS, LIST_INPUTS
from lifetab.settings.model import Settings

_CALENDAR = ("calendar", "year_starts")


def _has_death_lists(settings: Settings) -> bool:
    return bool(settings.inputs.death_lists)


def _has_lists_or_their_counts(settings: Settings) -> bool:
    return bool(settings.inputs.death_lists or settings.inputs.capture_counts)


def _has_counts(settings: Settings) -> bool:
    return settings.makes_tables


def _has_counts_or_indices(settings: Settings) -> bool:
    return settings.makes_tables or bool(settings.inputs.indices)


def _has_no_file_of_deaths(settings: Settings) -> bool:
    return not settings.inputs.deaths


_INGEST = Stage(
    settings=("name", *_CALENDAR, "regions", *(f"inputs.{name}" for name in INPUTS)),
    files=INPUTS,
    before_release=True,
    handles_persons=True,
    rules=(
        Rule(
            name="ingest",
            purpose="Read every input file into a typed table.",
            writes=tables("ingest", *INPUTS),
            megabytes=Need(4000),
            minutes=Need(30),
        ),
    ),
)

_LISTS = Stage(
    runs_if=_has_lists_or_their_counts,
    settings=(
        "name",
        *_CALENDAR,
        "regions",
        "completeness.register_",
        "linkage.further_columns",
        *(f"inputs.{name}" for name in LIST_INPUTS),
    ),
    files=LIST_INPUTS,
    before_release=True,
    handles_persons=True,
    rules=(
        Rule(
            name="lists",
            purpose="Read the death lists and decisions on links, or the capture counts.",
            writes=(
                *tables("ingest", "death_lists", "link_decisions"),
                *tables("lists", "further_columns", "histories", "deaths"),
            ),
            megabytes=Need(4000),
            minutes=Need(30),
        ),
    ),
)

_VALIDATE = Stage(
    settings=(*_CALENDAR, "regions", "checks", "exposure.timing"),
    before_release=True,
    rules=(
        Rule(
            name="validate",
            purpose="Find every problem in the inputs, or pass them on clean.",
            reads=(*tables("ingest", *INPUTS, "findings"), *tables("lists", "findings", "deaths")),
            writes=tables("validate", *INPUTS),
        ),
    ),
)

_LINKAGE = Stage(
    runs_if=_has_death_lists,
    settings=("name", *_CALENDAR, "linkage", "capture.age_bands", "completeness.register_", "seed"),
    before_release=True,
    handles_persons=True,
    rules=(
        Rule(
            name="linkage_windows",
            purpose="Part the records into years, which are linked one at a time.",
            reads=("ingest/death_lists",),
            waits_for=("validate/deaths",),
            megabytes=Need(1500, 100),
            minutes=Need(10, 0.2),
        ),
        Rule(
            name="linkage_batch",
            purpose="Learn the lists' rates of error in some years, and score their pairs.",
            reads=("ingest/death_lists",),
            parts=("linkage_windows",),
            batches_of="years",
            threads=2,
            megabytes=Need(1500, 100),
            minutes=Need(10, 0.2),
        ),
        Rule(
            name="linkage",
            purpose="Merge the lists' records into people.",
            reads=(*tables("ingest", "death_lists", "link_decisions"), "lists/further_columns"),
            parts=("linkage_batch",),
            writes=tables(
                "linkage", "clusters", "histories", "unlinkable", "errors", "scope", "deaths"
            ),
            megabytes=Need(1500, 100),
            minutes=Need(10, 0.2),
        ),
    ),
)

_CAPTURE = Stage(
    runs_if=_has_lists_or_their_counts,
    settings=("capture", "completeness.register_", "level", "seed"),
    rules=(
        Rule(
            name="capture",
            purpose="Estimate the deaths that no list recorded.",
            reads=(
                *tables("linkage", "histories", "unlinkable", "errors", "scope"),
                "lists/histories",
            ),
            waits_for=("validate/deaths",),
            writes=tables(
                "capture", "estimates", "lists", "thresholds", "cells", "histories", "link_errors"
            ),
        ),
    ),
)

_EXPOSURE = Stage(
    runs_if=_has_counts,
    settings=(*_CALENDAR, "exposure", "regions", "publish.protection", "publish.withhold_below"),
    rules=(
        Rule(
            name="exposure",
            purpose="Spread unknown ages and sexes, and set person-years beside the deaths.",
            reads=(
                *tables("validate", "deaths", "population", "census", "births"),
                "linkage/deaths",
            ),
            only_if={"linkage/deaths": _has_no_file_of_deaths},
            writes=(
                *tables("exposure", "counts", "single_ages", "census", "births", "age_quality"),
                "exposure/registered",
            ),
            threads=2,
        ),
    ),
)

_COMPLETENESS = Stage(
    runs_if=_has_counts,
    settings=(*_CALENDAR, "completeness", "capture.method", "regions", "level", "intervals"),
    rules=(
        Rule(
            name="completeness",
            purpose="Estimate the share of deaths registered, and correct for it.",
            reads=(
                *tables("exposure", "counts", "single_ages", "census", "births"),
                *tables("validate", "migration", "completeness", "child_mortality"),
                "capture/cells",
            ),
            writes=tables(
                "completeness", "counts", "single_ages", "estimates", "factors", "points"
            ),
        ),
    ),
)

_TABLES = Stage(
    runs_if=_has_counts_or_indices,
    settings=(
        *("tables", "model_tables", "regions", "level", "intervals", "calendar", "checks"),
        "completeness.method",
    ),
    rules=(
        Rule(
            name="tables",
            purpose="Build the observed life tables.",
            reads=(
                *tables("completeness", "counts", "single_ages", "factors", "estimates"),
                "exposure/births",
                *tables("validate", "child_mortality", "indices", "model_coefficients"),
                "validate/benchmarks",
            ),
            writes=(
                *tables("tables", "life_tables", "single_ages", "indicators"),
                *tables("tables", "survivorship", "decomposition", "conversions"),
                *tables("tables", "uncertainty", "quality", "benchmarks"),
            ),
            threads=2,
        ),
    ),
)

_CONFORMITY = Stage(
    runs_if=_has_counts,
    settings=("conformity", "model_tables"),
    rules=(
        Rule(
            name="conformity",
            purpose="Compare the observed tables with model life tables.",
            reads=(*tables("tables", "life_tables", "single_ages"), "validate/model_coefficients"),
            writes=tables("conformity", "fits", "systems", "residuals"),
        ),
    ),
)

_MODELS = Stage(
    runs_if=_has_counts,
    settings=("forecast", "regions", "tables.old_age"),
    rules=(
        Rule(
            name="models_batch",
            purpose="Fit the candidates on the early years and score them on the late ones.",
            reads=("tables/single_ages",),
            batches_of="regions",
            megabytes=Need(1000, 20),
            minutes=Need(10, 0.5),
        ),
        Rule(
            name="models",
            purpose="Join the batches, and choose the model to publish.",
            reads=("tables/single_ages",),
            parts=("models_batch",),
            writes=tables(
                "models",
                "fits",
                "scores",
                "pension_scores",
                "origins",
                "residuals",
                "shocks",
                "chosen",
            ),
            megabytes=Need(1000, 20),
            minutes=Need(10, 0.5),
        ),
    ),
)

_FORECAST = Stage(
    runs_if=_has_counts,
    settings=("forecast", "tables", "regions", "level", "seed"),
    rules=(
        Rule(
            name="forecast_batch",
            purpose="Make a life table for every year up to the target.",
            reads=("tables/single_ages", "tables/uncertainty", "models/chosen"),
            batches_of="regions",
            megabytes=Need(1000, 20),
            minutes=Need(10, 0.5),
        ),
        Rule(
            name="forecast",
            purpose="Join the batches, check them, and compare them with other tables.",
            reads=("tables/single_ages", "validate/comparison_tables"),
            parts=("forecast_batch",),
            writes=tables(
                "forecast",
                "life_tables",
                "cohort_tables",
                "variants",
                "annuities",
                "commutation",
                "generational_rates",
                "excess_deaths",
                "comparisons",
                "present_values",
            ),
            megabytes=Need(1000, 20),
            minutes=Need(10, 0.5),
        ),
    ),
)

_PUBLISH = Stage(
    settings=tuple(Settings.model_fields),
    has_findings=False,
    rules=(
        Rule(
            name="publish",
            # The folder is not among the rule's outputs, which a failed job would delete.
            purpose="Replace results/publish/ in one step.",
            reads=tables_read(),
            threads=2,
            megabytes=Need(1500, 40),
            minutes=Need(10, 0.2),
        ),
    ),
)

# In the order in which they run.
STAGES = {
    stage.name: stage
    for stage in (
        _INGEST,
        _LISTS,
        _VALIDATE,
        _LINKAGE,
        _CAPTURE,
        _EXPOSURE,
        _COMPLETENESS,
        _TABLES,
        _CONFORMITY,
        _MODELS,
        _FORECAST,
        _PUBLISH,
    )
}
WRITER = {table: stage for stage in STAGES.values() for table in stage.writes}
