"""Signs that ages in days, months or codes were read as years."""

import numpy as np
import pandas as pd

from lifetab.findings import Findings, runs
from lifetab.phrases import say, tally

# These limits are our own judgement, and none of them changes a figure.
_DEATHS_WITH_AN_INFANT = 500  # among so many, a table needs one
_CHILDREN_WITH_AN_INFANT = 5  # and so it does beside so many deaths of children
_CHILDHOOD = (1, 11)  # ages that could be months, and the days on which most newborns die
# Deaths at those ages for each infant's. It is about 0.5, and up to 1.2 where many children die.
_MOST_CHILDREN_FOR_AN_INFANT = 1.5
_SIGMAS = 3
# No code for an age group is above this, and no population's oldest death is below it.
_LOWEST_OLDEST_AGE = 40
_DEATHS_WITH_AN_ELDER = 100
_HEAP_AT_99 = 3  # deaths at 99 for each at 98. It is about 0.7.

_UNITS = say(
    "infant_deaths.units",
    "If their ages are in days or months, name the column of units with `columns: {{age_unit:"
    " ...}}`.",
)


def _doubt(deaths: pd.Series) -> tuple[str, str] | None:
    """The check that fails and what it says, of deaths by age."""
    infants, children = deaths.get(0, 0), deaths.loc[slice(*_CHILDHOOD)].sum()
    if deaths.sum() >= _DEATHS_WITH_AN_ELDER and not deaths.loc[_LOWEST_OLDEST_AGE:].any():
        return "odd_ages", (
            say(
                "odd_ages.no_elders",
                "nobody died at {age} or older. If the ages are codes of groups, say what they"
                " mean with `labels: {{age: {{1: 0, 2: 1-4}}}}`, or give `age_coding: dane`.",
                age=_LOWEST_OLDEST_AGE,
            )
        )
    are_due = deaths.sum() >= _DEATHS_WITH_AN_INFANT or children >= _CHILDREN_WITH_AN_INFANT
    if not infants and are_due:
        return "infant_deaths", (
            say(
                "infant_deaths.none",
                "none of the {deaths} deaths is an infant's. {remedy} If infants are in another"
                " file, give that too, with `adds: true`.",
                deaths=tally(deaths.sum(), is_total=True),
                remedy=_UNITS,
            )
        )
    most = _MOST_CHILDREN_FOR_AN_INFANT
    if children - most * infants > _SIGMAS * np.sqrt(most * (children + infants)):
        return "infant_deaths", (
            say(
                "infant_deaths.among_children",
                "{children} died at ages {ages} and only {infants} in infancy, so infants may be"
                " among them. {remedy}",
                children=tally(children, is_total=True),
                ages=runs(range(1, 12)),
                infants=tally(infants),
                remedy=_UNITS,
            )
        )
    at_98, at_99 = deaths.get(98, np.inf), deaths.get(99, 0)
    if at_99 - _HEAP_AT_99 * at_98 > _SIGMAS * np.sqrt(_HEAP_AT_99 * (at_98 + at_99)):
        return "odd_ages", (
            say(
                "odd_ages.heap_at_99",
                "{at_99} died at 99 and only {at_98} at 98. Say what 99 means, with `labels:"
                " {{age: {{99: unknown}}}}` or `labels: {{age: {{99: 99+}}}}`.",
                at_99=tally(at_99),
                at_98=tally(at_98),
            )
        )
    return None


def check_ages_at_death(table: pd.DataFrame, findings: Findings) -> None:
    """Of the deaths that were tabulated from records: in each year, or else in all together."""
    table = table.dropna(subset="age")
    if table.empty:
        return
    years = [rows for _, rows in table.groupby("year")]
    for parts in (years, [table]):
        doubts = [(rows, _doubt(rows.groupby("age")["deaths"].sum())) for rows in parts]
        doubted = [(rows, doubt) for rows, doubt in doubts if doubt]
        told = set()
        for rows, (check, problem) in doubted:
            if check in told:
                continue
            told.add(check)
            message = say(
                "in_years",
                "in {years}, {problem}",
                years=runs(rows["year"].unique()),
                problem=problem,
            )
            others = [each["year"].iloc[0] for each, doubt in doubted if doubt[0] == check][1:]
            if others:
                message += say(
                    "also_in_years", " The check also fails in {years}.", years=runs(others)
                )
            findings.add("warning", check, message, rows["file"].iloc[0])
        if doubted:
            return
