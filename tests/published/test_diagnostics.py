"""Age quality, the death lists and conformity, each by its textbook formula."""

from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats
from scipy.special import expit, logit

from published import expected, projects, textbook
from published.reading import assert_near, parts, read
from support import ROOT

Z = textbook.z_score(projects.LEVEL)
SEEN = sum(projects.OVERLAPS.values())


def census(region, sex):
    rows = projects.heaped_census()
    return rows.loc[(rows["region"] == region) & (rows["sex"] == sex), "population"].to_numpy()


def test_age_quality(register):
    rows = read(register, "age_quality").set_index(["region", "sex"])
    assert len(rows) == 4
    for (region, sex), row in rows.iterrows():
        people = census(region, sex)
        assert_near(row["whipple"], 500 * people[25:61:5].sum() / people[23:63].sum(), 0.051)
        # Blending leaves the shares that the ten last digits would have in a flat population.
        digits = np.where(np.arange(10) % 5 == 0, projects.CENSUS_HEAPING, 1)
        misplaced = 50 * np.abs(digits / digits.sum() - 0.1).sum()
        assert_near(row[["myers", "bachi"]], misplaced, 0.1)
        men, women = (
            census(region, each)[:75].reshape(15, 5).sum(axis=1) for each in ("male", "female")
        )
        index = 3 * np.abs(np.diff(100 * men / women)).mean()
        for groups in (men, women):
            index += np.abs(100 * groups[1:-1] / ((groups[:-2] + groups[2:]) / 2) - 100).mean()
        allowance_for_size = max(3500 / np.sqrt(men.sum() + women.sum()) - 3.5, 0)
        assert_near(row["un_index"], index - allowance_for_size, 0.051)


def on_lists(*sides):
    """The people who are on some list of every side. A side is its lists' numbers, as "1+3"."""
    return sum(
        count
        for history, count in projects.OVERLAPS.items()
        if all(any(history[int(n) - 1] == "1" for n in side.split("+")) for side in sides)
    )


def chaos_interval(total, se, seen):
    factor = np.exp(Z * np.sqrt(np.log(1 + (se / (total - seen)) ** 2)))
    return [seen + (total - seen) / factor, seen + (total - seen) * factor]


@pytest.fixture(scope="module")
def estimates(register):
    return read(register, "capture_estimates").set_index(["method", "model"])


def test_overlaps(register):
    rows = read(register, "capture_overlaps")
    assert dict(zip(rows["history"], rows["count"], strict=True)) == projects.OVERLAPS


@pytest.mark.parametrize("sides", [*combinations("123", 2), ("2+3", "1"), ("1+3", "2")])
def test_petersens_and_chapmans_estimates(estimates, sides):
    first, second, both = on_lists(sides[0]), on_lists(sides[1]), on_lists(*sides)
    apart = (first - both) * (second - both)
    totals = {
        "petersen": first * second / both,
        "chapman": (first + 1) * (second + 1) / (both + 1) - 1,
    }
    variances = {
        "petersen": first * second * apart / both**3,
        "chapman": (first + 1) * (second + 1) * apart / ((both + 1) ** 2 * (both + 2)),
    }
    for method, total in totals.items():
        se = np.sqrt(variances[method])
        figures = [total, se, *chaos_interval(total, se, first + second - both)]
        row = estimates.loc[(method, "-".join(sides)), ["total", "se", "lower", "upper"]]
        assert_near(row, figures, 0.051, about=method)


def test_the_log_linear_model_that_made_the_overlaps_is_chosen(estimates):
    """With list 2 independent of the other two, the fit has a closed form."""
    assert estimates.index[estimates["chosen"]].tolist() == [("loglinear", "[13,2]")]
    row = estimates.loc["loglinear", "[13,2]"]
    on_second = on_lists("1+3", "2") / on_lists("1+3")
    fitted = {"010": projects.OVERLAPS["010"]}
    for first, third in ("10", "01", "11"):
        people = projects.OVERLAPS[f"{first}0{third}"] + projects.OVERLAPS[f"{first}1{third}"]
        fitted[f"{first}1{third}"] = people * on_second
        fitted[f"{first}0{third}"] = people * (1 - on_second)
    counts = np.array([projects.OVERLAPS[history] for history in fitted])
    means = np.array(list(fitted.values()))
    loglik = stats.poisson.logpmf(counts, means).sum()
    total = on_lists("2") / on_second
    assert_near(row["total"], total, 0.051)
    own_limits = row[["single_lower", "single_upper"]]
    assert_near(own_limits, chaos_interval(total, row["se"], SEEN), 0.15)
    assert row["lower"] < own_limits.min() and own_limits.max() < row["upper"]
    assert_near(row["se"], estimates.loc[("petersen", "1+3-2"), "se"], 0.051)
    figures = [2 * (counts * np.log(counts / means)).sum(), 2, 10 - 2 * loglik]
    assert_near(row[["g2", "df", "aic"]], figures, 0.051)
    assert_near(row["bic"], 5 * np.log(SEEN) - 2 * loglik, 0.051)
    # In lists this large the profile likelihood gives nearly the same.
    profile = row[["profile_total", "profile_lower", "profile_upper"]]
    assert_near(profile, row[["total", "single_lower", "single_upper"]], 3)


def test_the_saturated_model_and_sample_coverage(estimates):
    n = projects.OVERLAPS
    missed = n["111"] * n["100"] * n["010"] * n["001"] / (n["110"] * n["101"] * n["011"])
    assert_near(estimates.loc[("loglinear", "[12,13,23]"), "total"], SEEN + missed, 0.051)
    alone = np.array([n["100"], n["010"], n["001"]])
    coverage = 1 - np.mean(alone / [on_lists(number) for number in "123"])
    row = estimates.loc["coverage", "N0"]
    assert_near(row["coverage"], coverage, 1e-4)
    assert_near(row["total"], (SEEN - alone.mean()) / coverage, 0.051)


def test_each_lists_completeness(register):
    rows = read(register, "capture_lists")
    total = on_lists("2") * on_lists("1+3") / on_lists("1+3", "2")
    sizes = np.array([on_lists(number) for number in "123"])
    assert rows["list"].tolist() == list(projects.LISTS)
    assert rows["size"].tolist() == sizes.tolist() and set(rows["seen"]) == {SEEN}
    assert_near(rows["total"], total, 0.051)
    assert_near(rows["completeness"], sizes / total, 1e-4)
    assert_near(rows["missed_over_seen"], (total - SEEN) / SEEN, 1e-4)
    assert_near(rows["missed_over_total"], (total - SEEN) / total, 1e-4)


MODEL_AGES = [0, 1, *range(5, 86, 5)]
AGE_RANGES = ((10, 50), (50, 85))
# North's men, whose e0 is low enough for the United Nations' tables as they were published.
MEN = "region == 'North' and sex == 'male' and year == 2015"


def constants(name):
    """Published coefficients for men."""
    return pd.read_csv(ROOT / f"src/lifetab/constants/{name}.csv").query("sex == 'male'")


def brass_logit(survivors):
    return -0.5 * logit(survivors)


def observed_men():
    return expected.table("North", "male", 2015, 1, "abridged")


def brass_line(model_survivors, first, last):
    """Alpha, beta and the squared residuals of the observed logits against the model's."""
    model = brass_logit(model_survivors.loc[first:last])
    observed = brass_logit(observed_men()["lx"].loc[first:last] / textbook.RADIX)
    beta, alpha = np.polyfit(model, observed, 1)
    return alpha, beta, ((observed - alpha - beta * model) ** 2).sum()


def united_nations_table(family, e0):
    """United Nations (1982): the family's pattern of logits, moved along the first component.

    Its open group takes the observed rate, scaled as the group before it is.
    """
    pattern = constants("un1982_patterns").query("family == @family")["ybar"].to_numpy()
    component = constants("un1982_components")["u1"].to_numpy()
    widths = np.diff(MODEL_AGES)
    ax = observed_men()["ax"].to_numpy()[: len(widths)]

    def table(loading):
        qx = expit(2 * (pattern + loading * component))
        mx = qx / (widths - (widths - ax) * qx)
        open_rate = mx[-1] / observed_men()["mx"][80] / observed_men()["ex"][85]
        return textbook.life_table(MODEL_AGES, np.append(mx, open_rate), ax)

    return table(optimize.brentq(lambda loading: table(loading)["ex"][0] - e0, -4, 2))


@pytest.mark.parametrize("family", ["general", "south_asian", "far_eastern"])
def test_conformity_to_a_family(register, family):
    model = united_nations_table(family, observed_men()["ex"][0])
    fits = read(register, "conformity").query(f"{MEN} and family == @family").set_index("age_from")
    for first, last in AGE_RANGES:
        alpha, beta, ssr = brass_line(model["lx"] / textbook.RADIX, first, last)
        assert_near(fits.loc[first, ["alpha", "beta"]], [alpha, beta], 0.01, about=first)
        assert_near(fits.loc[first, "ssr"], ssr, relative=0.05, about=first)
    rows = read(register, "conformity_residuals").query(f"{MEN} and system == @family")
    assert rows["age"].tolist() == MODEL_AGES[:-1]
    assert_near(rows["residual"], np.log(observed_men()["mx"] / model["mx"]).loc[:80], 0.025)


def test_families_are_ranked_by_their_squared_residuals(register):
    for rows in parts(read(register, "conformity"), ["region", "sex", "year", "age_from"]).values():
        rows = rows.sort_values("rank")
        assert rows["rank"].tolist() == list(range(1, 10))
        assert rows["ssr"].is_monotonic_increasing
        ratio = rows["ssr"] / rows["ssr"].min()
        assert rows["about_best"][ratio < 1.24].all()
        assert not rows["about_best"][ratio > 1.26].any()


def test_conformity_to_brass_system(register):
    """The model is the line on Murray's standard that has the observed 5q0 and 45q15."""
    lx = constants("murray2003_modified_logit").set_index("age")["lx_standard"]
    standard, observed = brass_logit(lx / textbook.RADIX), observed_men()["lx"] / textbook.RADIX

    def survivors(beta):
        return expit(-2 * (brass_logit(observed[5]) + beta * (standard - standard[5])))

    def adult_gap(beta):
        return survivors(beta)[60] / survivors(beta)[15] - observed[60] / observed[15]

    model = survivors(optimize.brentq(adult_gap, 0.3, 3))
    fits = read(register, "conformity_systems").query(f"{MEN} and system == 'brass'")
    for first, last in AGE_RANGES:
        row = fits.set_index("age_from").loc[first]
        alpha, beta, ssr = brass_line(model, first, last)
        assert_near(row[["alpha", "beta"]], [alpha, beta], 1e-3, about=first)
        assert_near(row["ssr"], ssr, relative=0.01, about=first)
