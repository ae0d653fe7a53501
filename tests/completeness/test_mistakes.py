"""The public completeness methods honour what was meant, or say what is wrong."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from lifetab import (
    AdjustmentWarning,
    InputError,
    Intercensal,
    adair_lopez,
    brass_growth_balance,
    extinct_generations,
    growth_balance,
    preston_coale,
)

pytestmark = pytest.mark.filterwarnings("error::lifetab.AdjustmentWarning")

# A simulated stable population, with errors in its census so that the three lines differ.
MIDDLES, AGES = np.arange(0.5, 110), np.arange(0, 90, 5)
ALIVE = 1e5 * np.exp(-0.022 * MIDDLES - 0.0005 * np.expm1(0.09 * MIDDLES))
PEOPLE = np.add.reduceat(ALIVE, AGES) * (1 + 0.05 * np.sin(AGES))
DEATHS = 0.8 * np.add.reduceat(ALIVE * (0.002 + 0.000045 * np.exp(0.09 * MIDDLES)), AGES)
COUNTS = Intercensal(0.9 * PEOPLE, 1.1 * PEOPLE, DEATHS, 10)
LABELS = [*(f"{age}-{age + 4}" for age in AGES[:-1]), "85+"]


@pytest.mark.parametrize("line", ["ols", "tls"])
def test_the_line_reaches_the_extinct_generation_methods(line):
    balance = growth_balance(COUNTS, (15, 55), line)
    rescaled = replace(COUNTS, first=COUNTS.first * balance.k2 / balance.k1)
    adjusted = extinct_generations(COUNTS, adjust="ggb", line=line).completeness
    assert adjusted == pytest.approx(extinct_generations(rescaled).completeness)
    assert adjusted != pytest.approx(extinct_generations(COUNTS, adjust="ggb").completeness)
    # Emigration at the intercept's rate adds just that to every growth rate.
    leaving = replace(COUNTS, migration=-balance.intercept * COUNTS.exposure)
    assert extinct_generations(COUNTS, adjust="delta", line=line).completeness == pytest.approx(
        extinct_generations(leaving).completeness
    )
    rate = brass_growth_balance(PEOPLE, DEATHS, line=line).intercept
    assert preston_coale(PEOPLE, DEATHS, line=line).completeness == pytest.approx(
        preston_coale(PEOPLE, DEATHS, growth_rate=rate).completeness
    )


@pytest.mark.parametrize(
    "deaths",
    [
        pd.Series(DEATHS, LABELS).sort_index(),
        pd.Series(DEATHS, AGES).sort_values(),
        pd.Series(DEATHS, range(18, 36)),
        pd.Series(DEATHS, range(17, -1, -1)),
        pd.Series(DEATHS, range(202, 220)),
    ],
)
def test_ages_are_read_by_label_and_row_numbers_by_position(deaths):
    counts = replace(COUNTS, deaths=deaths, migration=-deaths)
    assert counts.deaths.tolist() == (-counts.migration).tolist() == DEATHS.tolist()
    for method in (brass_growth_balance, preston_coale):
        assert method(PEOPLE, deaths).completeness == method(PEOPLE, DEATHS).completeness


@pytest.mark.parametrize("ages", ["5-65", "Auto", None, 65, (5, 35, 65), (5.5, 65), ("5", "65")])
def test_ages_that_are_neither_a_trim_nor_a_rule_are_refused(ages):
    for method in (growth_balance, extinct_generations):
        with pytest.raises(InputError, match=r"as in \(5, 65\)"):
            method(COUNTS, ages)
    with pytest.raises(InputError, match=r"as in \(5, 65\)"):
        preston_coale(PEOPLE, DEATHS, ages, growth_rate=0.02)


def test_auto_rmse_takes_the_run_with_the_least_error_about_its_mean():
    fit = extinct_generations(COUNTS, "auto_rmse")
    errors = {
        (first, last): fit.by_age[first // 5 : last // 5 + 1].std()
        for first in range(15, 45, 5)
        for last in range(first + 35, 80, 5)
    }
    assert fit.ages == min(errors, key=errors.get)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: growth_balance(COUNTS, growth="logarithmic"), "one of linear, log"),
        (lambda: growth_balance(COUNTS, birthday_terms=3), "2 or 4"),
        (lambda: growth_balance(COUNTS, line=None), "one of rma"),
        (lambda: growth_balance(PEOPLE), "Intercensal"),
        (lambda: extinct_generations(COUNTS, adjust=None), "one of none"),
        (lambda: extinct_generations(COUNTS, line="lsq"), "one of rma"),
        (lambda: extinct_generations(COUNTS, per_birthday="no"), "True or False"),
        (lambda: extinct_generations(COUNTS, open_expectancy=-5), "left at age 85"),
        (lambda: extinct_generations(COUNTS, open_expectancy=lambda *_: np.nan), "left at age"),
        (lambda: preston_coale(PEOPLE, DEATHS, growth_rate=2), "0.02 for 2%"),
        (lambda: brass_growth_balance(PEOPLE, DEATHS, years_before=2011), "years_before"),
        (lambda: brass_growth_balance(ALIVE, ALIVE / 100), "Add single ages up"),
        (lambda: replace(COUNTS, deaths=pd.Series(DEATHS, [0, 1, *AGES[1:-1]])), "the label 1,"),
        (lambda: replace(COUNTS, first=np.append(PEOPLE[1:], np.inf)), "none missing"),
        (lambda: replace(COUNTS, migration=np.full(18, np.nan)), "missing value"),
        (lambda: replace(COUNTS, years=np.inf), "years is inf"),
        (lambda: adair_lopez(4.5, 0.06, 0.016, 1394), "Add 621"),
        (lambda: adair_lopez(np.nan, 0.06, 0.016, 2015), "per 1000"),
        (lambda: adair_lopez(4.5, 0.06, 0.016, 2015, registered_q5=12), "a probability"),
        (lambda: adair_lopez(4.5, 0.06, 0.016, 2015, country_effect=np.nan), "0 if unknown"),
    ],
)
def test_mistaken_arguments_are_refused(call, message):
    with pytest.raises(InputError, match=message):
        call()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: extinct_generations(COUNTS, line="ols"), "line was not used"),
        (lambda: preston_coale(PEOPLE, DEATHS, line="ols", growth_rate=0.02), "line was not used"),
        (lambda: extinct_generations(COUNTS, open_expectancy=72), "72 more years at age 85"),
        (lambda: replace(COUNTS, migration=-5000), "every age group"),
        (lambda: replace(COUNTS, years=3652), "Check the unit"),
        (lambda: brass_growth_balance([PEOPLE[0] / 5, *PEOPLE], [1, *DEATHS]), "0 and 1-4"),
        (lambda: adair_lopez(0.0045, 0.06, 0.016, 2015), "per person"),
        (lambda: adair_lopez(450, 0.06, 0.016, 2015), "per 100,000"),
    ],
)
def test_doubtful_arguments_are_told_of(call, message):
    with pytest.warns(AdjustmentWarning, match=message):
        call()


@pytest.mark.parametrize("codes", [AGES // 5, AGES // 5 + 1, AGES + 4])
def test_group_codes_named_age_are_read_by_position(codes):
    deaths = pd.Series(DEATHS, codes).rename_axis("age")
    assert replace(COUNTS, deaths=deaths).deaths == pytest.approx(DEATHS)


@pytest.mark.parametrize("method", [growth_balance, extinct_generations])
@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        ({"deaths": 10 * DEATHS}, "not the total of several"),
        ({"deaths": DEATHS / 1000}, "not thousands or rates"),
        ({"first": COUNTS.first / 1000}, "One census is many times the other"),
    ],
)
def test_an_incredible_completeness_has_its_likely_cause(method, mistake, message):
    with pytest.warns(AdjustmentWarning, match=message):
        method(replace(COUNTS, **mistake))


@pytest.mark.parametrize("method", [brass_growth_balance, preston_coale])
def test_a_census_in_thousands_is_doubted(method):
    with pytest.warns(AdjustmentWarning, match="population is not in thousands"):
        method(PEOPLE / 1000, DEATHS)


def test_no_migration_may_be_given_as_none():
    assert not replace(COUNTS, migration=None).migration.any()
