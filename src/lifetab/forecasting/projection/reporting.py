"""The findings of the forecast stage: what a reader should check before using the tables."""

import numpy as np
import pandas as pd

from lifetab.ages import TOP_AGE
from lifetab.findings import Findings, runs, some
from lifetab.forecasting.ensemble.coherence import RISING_FROM
from lifetab.forecasting.populations import years_to_fit
from lifetab.forecasting.projection.cohorts import PENSION_AGE
from lifetab.forecasting.projection.paths import PATHS_RAN_AWAY
from lifetab.forecasting.runaway import AGES_LOOKED_AT, FARTHEST_FALL, why_too_long_lived
from lifetab.forecasting.shocks.weights import how_it_fades, stated_weights
from lifetab.phrases import key_label, say, term
from lifetab.settings.forecast import Forecast

# Our judgement: a yearly rise that is worth a warning, and the oldest group that is looked at.
_SUSPECT_RISE = 0.01
_OLDEST_GROUP_CHECKED = 85
# Our judgement: any data may be forecast so many years, or else twice as far as they reach back.
_SAFE_HORIZON = 10


def report_cohorts(
    cohort_tables: pd.DataFrame, cohorts: list[int], populations: int, findings: Findings
) -> None:
    """Warns of each cohort that lacks a table in one of the forecast populations."""
    for born in cohorts:
        tables_made = 0
        if len(cohort_tables):
            rows = cohort_tables[cohort_tables["cohort"] == born]
            tables_made = rows.groupby(["region", "sex"]).ngroups
        if tables_made < populations:
            _report_out_of_reach(born, findings)


def foresee_cohorts(cohorts: list[int], first_year: int, target: int, findings: Findings) -> None:
    """Warns of each cohort that can have no table, whatever is forecast."""
    for born in cohorts:
        if not first_year - TOP_AGE < born <= target:
            _report_out_of_reach(born, findings)


def _report_out_of_reach(born: int, findings: Findings) -> None:
    findings.add(
        "warning",
        "cohort_out_of_reach",
        say(
            "cohort_out_of_reach",
            "forecast.cohorts: those born in {year} died before the data begin, or are born after"
            " the target year.",
            year=born,
        ),
    )


def report_forecast(
    tables: pd.DataFrame, counts: pd.DataFrame, settings: Forecast, findings: Findings
) -> None:
    """`tables` are the forecast period tables, and `counts` the observed years."""
    _report_crossed_sexes(tables, findings)
    _report_observed_years(tables, counts, findings)
    _report_rising_rates(tables, settings, findings)
    _report_leap(tables, counts, findings)
    report_long_lives(tables, findings)
    _report_named_models(tables, findings)
    _report_rate_unused(tables, settings, findings)
    _report_far_horizon(tables, counts, settings, findings)


def _report_crossed_sexes(tables: pd.DataFrame, findings: Findings) -> None:
    at_birth = tables[(tables["age"] == 0) & (tables["kind"] == "complete")]
    e0 = at_birth.pivot(index=["region", "year"], columns="sex", values="ex")
    if "female" not in e0 or "male" not in e0:
        return
    regions = e0.index[e0["male"] > e0["female"]].get_level_values("region")
    if len(regions):
        findings.add(
            "warning",
            "sexes_cross",
            say(
                "sexes_cross",
                "Men are forecast to outlive women in {regions}. That is rare: check the"
                " completeness of each sex.",
                regions=some(regions),
            ),
        )


def _report_observed_years(tables: pd.DataFrame, counts: pd.DataFrame, findings: Findings) -> None:
    years = tables.loc[tables["year"] <= counts["year"].max(), "year"]
    if len(years):
        findings.add(
            "note",
            "forecast_of_observed_years",
            say(
                "forecast_of_observed_years",
                "The forecast for {years} is what the earlier trend implied. The observed tables"
                " say what happened.",
                years=runs(years),
            ),
        )


def _report_leap(tables: pd.DataFrame, counts: pd.DataFrame, findings: Findings) -> None:
    """A model that is fitted to a handful of deaths can run anywhere."""
    mean_rates = counts.groupby(["region", "sex", "age"])["mx"].mean().unstack()
    # A rough e0 will do for so wide a limit.
    survivors = np.exp(-mean_rates.cumsum(axis=1))
    usual = (survivors.sum(axis=1) + 0.5).rename("usual").reset_index()
    at_birth = tables[(tables["age"] == 0) & (tables["kind"] == "complete")].merge(usual)
    wild = at_birth[at_birth["ex"] < at_birth["usual"] - FARTHEST_FALL]
    if len(wild):
        worst = wild.loc[(wild["usual"] - wild["ex"]).idxmax()]
        findings.add(
            "warning",
            "forecast_collapses",
            say(
                "forecast_collapses",
                "The forecast of {regions} falls far below what was observed: to an e0 of {e0:.0f}"
                " in {region}, {year}, {sex}, from about {usual:.0f}. The deaths are too few or"
                " too erratic for the model. Do not use it: join small regions, or choose another"
                " model in forecast.publish.",
                regions=some(wild["region"]),
                e0=worst["ex"],
                region=worst["region"],
                year=worst["year"],
                sex=worst["sex"],
                usual=worst["usual"],
            ),
        )


def report_long_lives(tables: pd.DataFrame, findings: Findings) -> None:
    complete = tables[tables["kind"] == "complete"]
    named: set[str] = set()  # One age is enough to name a population for.
    for age in AGES_LOOKED_AT:
        rows = complete[complete["age"] == age]
        reasons = {
            key_label(region, sex): why_too_long_lived(
                age, own["ex"].to_numpy(), own["year"].to_numpy()
            )
            for (region, sex), own in rows.groupby(["region", "sex"])
        }
        wild = [name for name, reason in reasons.items() if reason and name not in named]
        named.update(wild)
        if wild:
            findings.add(
                "warning",
                "forecast_runs_away",
                say(
                    "forecast_runs_away",
                    "The forecast of {populations} runs away: in {first}, {reason}. Publish the"
                    " ensemble, with a lower forecast.long_term_rate if one is set, or choose a"
                    " nearer target year.",
                    populations=some(wild),
                    first=wild[0],
                    reason=reasons[wild[0]],
                ),
            )


def _report_named_models(tables: pd.DataFrame, findings: Findings) -> None:
    """Only the ensemble is held to rise with age, so a named model's dips are pointed out."""
    rows = tables[(tables["kind"] == "abridged") & (tables["model"] != "ensemble")]
    rows = rows[rows["age"] >= RISING_FROM]
    dips = rows[rows.groupby(["region", "sex", "year"])["mx"].diff() < 0]
    if len(dips):
        findings.add(
            "warning",
            "rates_fall_with_age",
            say(
                "rates_fall_with_age",
                "In {regions}, the rates forecast by {models} fall with age above {age}, first in"
                " {year}. A named model is published as its paper defines it. The ensemble's rates"
                " always rise.",
                regions=some(dips["region"]),
                models=some(map(term, dips["model"])),
                age=RISING_FROM,
                year=dips["year"].min(),
            ),
        )


def report_runaway_paths(populations: pd.DataFrame, findings: Findings) -> None:
    if len(populations):
        findings.add(
            "warning",
            "intervals_replaced",
            say(
                "intervals_replaced",
                "In {regions}, the published model's {why}.",
                regions=some(populations["region"]),
                why=PATHS_RAN_AWAY,
            ),
        )


def report_fading(
    excess: pd.DataFrame, counts: pd.DataFrame, settings: Forecast, findings: Findings
) -> None:
    """Says what becomes of the excess of a last year that the user has left out or weighed."""
    last_year = counts["year"].max()
    if settings.fit_years is not None:
        last_year = min(last_year, settings.fit_years[1])
    if excess.empty or last_year not in stated_weights(settings):
        return
    carried = excess[(excess["year"] == last_year) & (excess["excess_deaths"] > 0)]
    if len(carried):
        findings.add(
            "note",
            "excess_fades",
            say(
                "excess_fades",
                "The last year, {year}, is not fitted in full and has more deaths than expected in"
                " {regions}. In the forecast {fading} (forecast.shock_half_life).",
                year=last_year,
                regions=some(carried["region"]),
                fading=how_it_fades(settings),
            ),
        )


def _report_rising_rates(tables: pd.DataFrame, settings: Forecast, findings: Findings) -> None:
    abridged = tables[tables["kind"] == "abridged"]
    old = abridged[abridged["age"].between(PENSION_AGE, _OLDEST_GROUP_CHECKED)]
    log_rates = np.log(old["mx"]).groupby([old["region"], old["sex"], old["age"]])
    yearly_rise = log_rates.agg(lambda by_year: by_year.diff().mean())
    rising = yearly_rise[yearly_rise > _SUSPECT_RISE].reset_index()
    if rising.empty:
        return
    cause = say(
        "old_age_rates_rise.in_the_data",
        ", as they did in the data. Improving registration or age reporting looks just so: check"
        " before pricing pensions on it.",
    )
    given = settings.long_term_rate or 0
    slowest = min(given.values()) if isinstance(given, dict) else given
    if slowest < 0:
        cause = say(
            "old_age_rates_rise.by_setting",
            ". forecast.long_term_rate is below 0, which means that rates rise: check its sign.",
        )
    findings.add(
        "warning",
        "old_age_rates_rise",
        say(
            "old_age_rates_rise",
            "Death rates are forecast to rise by over {rise:.0%} a year at ages {first}-{last} in"
            " {regions}{cause}",
            rise=_SUSPECT_RISE,
            first=rising["age"].min(),
            last=rising["age"].max() + 4,
            regions=some(rising["region"]),
            cause=cause,
        ),
    )


def _report_rate_unused(tables: pd.DataFrame, settings: Forecast, findings: Findings) -> None:
    named = tables[tables["model"] != "ensemble"]
    if len(named) and (settings.long_term_rate is not None or settings.convergence_years):
        findings.add(
            "warning",
            "long_term_rate_unused",
            say(
                "long_term_rate_unused",
                "The forecast of {regions} is by {models}, which follows its own trend for ever,"
                " whatever forecast.long_term_rate and convergence_years say. Set"
                " `forecast.publish: ensemble` to apply them, or else remove them.",
                regions=some(named["region"]),
                models=some(map(term, named["model"])),
            ),
        )


def _report_far_horizon(
    tables: pd.DataFrame, counts: pd.DataFrame, settings: Forecast, findings: Findings
) -> None:
    years_fitted = years_to_fit(counts, settings).loc[tables["region"].unique(), "count"].min()
    years_ahead = tables["year"].nunique()
    if years_ahead > max(2 * years_fitted, _SAFE_HORIZON):
        findings.add(
            "warning",
            "far_forecast",
            say(
                "far_forecast",
                "The forecast reaches {ahead} years ahead from {fitted} years of data. So far out"
                " it rests on assumptions, and hardly on the data. Its intervals have been tested"
                " only to 25 years, from 20 years of data.",
                ahead=years_ahead,
                fitted=years_fitted,
            ),
        )
