"""The settings of each stage."""

from typing import Annotated, Any, Literal, Self, get_args

from pydantic import BeforeValidator, Field, field_validator, model_validator

from lifetab.choices import (
    AgeSmoothing,
    CoaleDemenyFamily,
    CompletenessMethod,
    ConversionMethod,
    ExportName,
    Graduation,
    InfantRule,
    Law,
    LineFit,
    ModelFamily,
    ModelSystem,
    Sex,
)
from lifetab.settings.base import Name, Range, Section, setting

Probability = Annotated[float, Field(ge=0.01, le=0.9999)]


class Linkage(Section):
    threshold: Probability = setting(0.5, "Two records are one person from this probability up.")
    other_thresholds: list[Probability] = setting(
        [0.1, 0.9],
        "Pairs between these go to review, and the uncorrected total is shown at each of them.",
    )
    id_check: Literal["auto", "iran", "none"] = setting(
        "auto", "The check digit of national_id. auto takes Iran's if most ids pass it."
    )
    further_columns: Literal["auto"] | Annotated[list[str], Field(max_length=6)] = setting(
        "auto",
        "The titles of other columns to compare, such as an address. auto takes those that two"
        " lists have, and [] takes none.",
    )


class Capture(Section):
    method: Literal["corrected", "single_model"] = setting(
        "corrected",
        "corrected allows for missed and false links and for the choice of model. single_model"
        " takes the links and the model as they stand, and its interval is often too narrow.",
    )
    choice: str = setting(
        "bic",
        "The log-linear model to use: the best by aic or bic, best_unsaturated (by AIC), or one"
        " named as in '[12,13]'.",
        pattern=r"^(aic|bic|best_unsaturated|\[?[1-6, ]+\]?)$",
    )
    by: list[Literal["sex", "age", "region", "year"]] = setting(
        ["sex", "age", "region", "year"], "What completeness may vary by, where the counts allow."
    )
    age_bands: list[int] = setting([0, 5, 15, 45, 65, 80], "Start ages of the bands.")
    precision: float = setting(
        0.05,
        "A part whose total has a larger relative standard error is pooled with others.",
        gt=0,
        le=1,
    )

    @field_validator("choice", mode="before")
    @classmethod
    def _unquoted_model(cls, choice: Any) -> Any:
        """YAML reads [12,13] as a list."""
        return f"[{','.join(map(str, choice))}]" if isinstance(choice, list) else choice

    @field_validator("age_bands")
    @classmethod
    def _from_birth(cls, starts: list[int]) -> list[int]:
        if starts[:1] != [0] or starts != sorted(set(starts)) or starts[-1] > 100:
            raise ValueError("the bands must start at 0 and rise, to at most 100")
        return starts


class Exposure(Section):
    smoothing: Literal["none", AgeSmoothing] = setting(
        "none", "For counts by single age that are heaped on round ages."
    )
    smooth: list[Literal["census", "population", "deaths"]] = setting(
        ["census", "population", "deaths"], "The inputs that it applies to."
    )
    window: int = setting(5, "Ages in the moving average.", ge=2, le=15)
    open_age: int | None = setting(
        None,
        "Where old ages are exaggerated: join the deaths and the people from this age on, and"
        " model the ages above it.",
        ge=70,
        le=100,
        multiple_of=5,
    )
    timing: Literal["whole_year", "as_given"] = setting(
        "whole_year",
        "whole_year brings a population on 1 January or 31 December to person-years, and a year of"
        " 52 or 53 weeks to its true length. as_given uses both as they stand.",
    )


def _shares(given: Any) -> Any:
    """A share, or a tree of them. What the keys mean depends on the regions in the data."""
    if isinstance(given, dict) and given:
        return {str(key): _shares(inner) for key, inner in given.items()}
    if isinstance(given, bool) or not isinstance(given, int | float) or not 0 < given <= 1:
        raise ValueError(
            f"a completeness is a share above 0 and at most 1, such as 0.84; {given!r} is not"
        )
    return float(given)


class Completeness(Section):
    method: Literal[
        "auto", "complete", "none", "given", "hill_if_plausible", CompletenessMethod
    ] = setting(
        "auto",
        "The estimate to apply. auto takes what is given, and otherwise weighs growth balance,"
        " extinct generations, Adair and Lopez's regression and the death lists. complete declares"
        " that every death is registered. none corrects nothing, but leaves the doubt in the"
        " interval. hill_if_plausible takes Hill's growth balance (ggb) where it is plausible; else"
        " the national estimate; else capture-recapture; else nothing.",
    )
    children: Literal["auto", "own", "as_adults"] = setting(
        "auto",
        "The factor for ages 0-4 where no outside estimate or given factor covers them. own is"
        " lower than the adults', and the same for both sexes. auto is own under `method: auto`,"
        " and as_adults under any other.",
    )
    given: Annotated[float | dict[str, Any], BeforeValidator(_shares)] | None = setting(
        None,
        "The share of deaths registered: a number, or nested by any of sex, year, region and age,"
        " as in {female: {2011: 0.8, 2016: 0.9}, male: 0.89}.",
    )
    ages: Range | Literal["auto", "auto_rmse"] = setting(
        (5, 65),
        "First and last five-year group that the census methods use, or a rule to choose them: the"
        " straightest line, or the smallest residuals.",
    )
    register_: Name | None = setting(
        None,
        "The death list that inputs.deaths comes from. Without inputs.deaths, deaths are tabulated"
        " from it.",
        alias="register",
    )
    line: LineFit = setting(
        "rma", "The growth-balance line: reduced major axis, ordinary or total least squares."
    )
    open_expectancy: float | None = setting(
        None,
        "Life expectancy at the censuses' and deaths' common open age (at most 85), for the"
        " extinct-generation methods. Unset, it is estimated.",
        gt=0,
        lt=40,
    )
    rate_floor: bool = setting(
        False,
        "Raise each year's rates to the base year's, less 5 per 100,000 a year, as Payandeh and"
        " Aalabeyki do.",
    )
    floor_year: int | None = setting(None, "The floor's base year. Unset, the first.")
    weight_by_deaths: bool = setting(
        False, "Scale each year's factor by its share of the deaths, as Payandeh and Aalabeyki do."
    )

    @field_validator("ages")
    @classmethod
    def _whole_groups(cls, ages: tuple[int, int] | str) -> tuple[int, int] | str:
        if isinstance(ages, str):
            return ages
        first, last = ages
        if first < 5 or first % 5 != 0 or last % 5 != 0 or last - first < 15:
            raise ValueError("give multiples of 5, from 5 up and at least 15 apart, as in [5, 65]")
        return ages


class Tables(Section):
    spans: list[Annotated[int, Field(ge=1, le=20)]] = setting(
        [1],
        "Numbers of consecutive years to pool: [1, 3] gives yearly and three-year tables.",
        min_length=1,
    )
    open_age: int = setting(100, "Start of the last age group.", ge=60, le=110, multiple_of=5)
    conversion: ConversionMethod = setting(
        "auto",
        "From nmx to nqx. auto works in single ages and sums the abridged table from the complete"
        " one, so that both have the same ex.",
    )
    standard: ModelFamily = setting(
        "west",
        "The model life table whose ratio of q to m `conversion: standard` takes, at the same e0.",
    )
    nax: dict[Sex, dict[int, Annotated[float, Field(gt=0, lt=5)]]] = setting(
        {}, "Your own nax for groups of the abridged table, as {male: {0: 0.07, 1: 1.6}}."
    )
    infant: InfantRule = setting("andreev_kingkade", "The rule for a0.")
    infant_family: CoaleDemenyFamily = setting("west", "The region of Coale and Demeny's rule.")
    q0_from_births: bool = setting(
        False, "Take q0 from infant deaths and inputs.births, not from the population aged 0."
    )
    separation: float | None = setting(
        None,
        "With q0_from_births, the share of a year's infant deaths that were born the year before."
        " Unset, a0.",
        ge=0,
        le=0.5,
    )
    old_age: Law = setting("kannisto", "The law that replaces the rates of the oldest ages.")
    old_age_from: int | None = setting(
        None,
        "The age from which it does. Unset, the first age from 80 with 100 deaths or fewer, or"
        " a rate above 0.6; at most 95.",
        ge=80,
        le=110,
    )
    adjust_old_ages: bool = setting(
        False,
        "Raise the rates from age 65 to those that go with the population's own at 60-69, where"
        " they are lower. For exaggerated ages, or deaths of the old that go unregistered.",
    )
    graduation: Graduation = setting("none", "Smoothing of the single-age rates.")
    window: int = setting(5, "Ages in the moving average; an odd number.", ge=3, le=15)
    borrow_below: int = setting(
        500,
        "A table with fewer registered deaths borrows its age pattern from a larger population. 0"
        " never borrows.",
        ge=0,
    )

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.window % 2 == 0:
            raise ValueError("`window` must be odd")
        widths = {0: 1, 1: 4} | dict.fromkeys(range(5, self.open_age, 5), 5)
        for by_age in self.nax.values():
            if any(years >= widths.get(age, 0) for age, years in by_age.items()):
                raise ValueError(
                    "`nax` takes the ages 0, 1, 5, 10, ... below the open age, and values below"
                    " each group's width"
                )
        return self


class ModelTables(Section):
    system: ModelSystem = setting("log_quad", "The system that turns inputs.indices into tables.")


class Conformity(Section):
    ages: list[Range] = setting(
        [(10, 50), (50, 85)],
        "Ranges of age over which each model life table is fitted.",
        min_length=1,
    )

    @field_validator("ages")
    @classmethod
    def _fit_able(cls, ranges: list[tuple[int, int]]) -> list[tuple[int, int]]:
        if any(first < 0 or last > 85 or last - first < 15 for first, last in ranges):
            raise ValueError("each range must lie within 0-85 and span at least 15 years")
        return list(dict.fromkeys(ranges))


_OneOrMore = BeforeValidator(
    lambda value: value if isinstance(value, list) else [value],
    json_schema_input_type=int | str | list[int | str],
)


class Withdrawal(Section):
    region: Annotated[list[Name], _OneOrMore] = setting([], "One region or a list. Unset, any.")
    year: Annotated[list[int], _OneOrMore] = setting([], "One year or a list. Unset, any.")
    sex: Annotated[list[Sex], _OneOrMore] = setting([], "One sex or a list. Unset, any.")
    span: Annotated[list[int], _OneOrMore] = setting([], "The years pooled. Unset, any number.")
    forecast: bool = setting(False, "Only the forecast tables.")

    @model_validator(mode="after")
    def _names_something(self) -> Self:
        if not (self.region or self.year or self.sex or self.span or self.forecast):
            raise ValueError("name the tables, as in `withdrawn: [{year: 2019}]`")
        return self


class Publish(Section):
    provisional_years: list[int] = setting([], "Years whose figures are marked provisional.")
    withhold_below: int = setting(
        5, "Counts of people above 0 and below this are not published.", ge=0
    )
    protection: Literal["standard", "strict", "earlier"] = setting(
        "standard",
        "How withheld counts are kept from being worked out. standard keeps every rate, and"
        " withholds the counts and limits from which one could be solved. strict replaces them"
        " before any table is made, and so also holds against someone who knows the population."
        " earlier only leaves them blank, as releases did before this setting.",
    )
    fail_on_warnings: bool = setting(
        False, "Publish nothing if there is a warning that is not in `accept`."
    )
    accept: list[str] = setting([], "Warnings, by name, that do not stop it.")
    max_revision: float | None = setting(
        None,
        "Publish nothing if an e0 already published would move by more years than this. When the"
        " years of deaths change, a forecast may also move within its published interval.",
        ge=0,
    )
    max_forecast_revision: float | None = setting(
        None, "The forecast's own limit, in place of max_revision, whatever the years.", ge=0
    )
    withdrawn: list[Withdrawal] = setting(
        [],
        "Published tables that may vanish, by any of region, year, sex, span and forecast, as"
        " [{year: 2019}, {region: Qom, forecast: true}]. Any other stops a run that has a gate.",
    )
    exports: Annotated[list[ExportName], _OneOrMore] = setting(
        list(get_args(ExportName)),
        "The formats to publish beside the CSV files and datapackage.json, which are always"
        " written. [] gives those alone.",
    )
    sdmx_dataflow: str = setting(
        "LIFETAB:LIFE_TABLES(1.0)",
        "Your dataflow, as AGENCY:ID(version).",
        pattern=r"^[A-Za-z][\w.-]*:[\w@$-]+\([\d.]+\)$",
    )
    sdmx_areas: dict[Name, Annotated[Name, Field(pattern=r"^[A-Za-z0-9_@$-]+$")]] = setting(
        {}, "Your own SDMX code for each region, as {Iran: IR, Tehran: IR-23}."
    )
    xtbml_nation: int = setting(
        0, "The code of the country in XTbML, which for most is its telephone prefix.", ge=0
    )
    byte_order_mark: bool = setting(
        False,
        "Begin each CSV file with the mark by which Excel knows UTF-8, so that a double click"
        " shows Persian and other scripts rightly. Some other programs stumble on it.",
    )

    @field_validator("sdmx_areas")
    @classmethod
    def _one_region_a_code(cls, areas: dict[str, str]) -> dict[str, str]:
        first_with: dict[str, str] = {}
        for region, code in areas.items():
            if first_with.setdefault(code, region) != region:
                raise ValueError(
                    f"{first_with[code]} and {region} both have the code {code}. Give each its own"
                )
        return areas

    @property
    def limits_revisions(self) -> bool:
        return self.max_revision is not None or self.max_forecast_revision is not None
