"""Labels that only the figures can explain: coded totals, and ages within infancy."""

from collections.abc import Sequence
from itertools import pairwise

import pandas as pd

from lifetab.intake.account import Account, listed, shown_label
from lifetab.intake.layouts import cues
from lifetab.intake.layouts.dimensions import Dimension
from lifetab.intake.meanings import labels
from lifetab.intake.sums.agreement import tolerance
from lifetab.intake.sums.holes import series_numbers
from lifetab.phrases import say

INFANCY = Dimension("infancy", "", "parts", "infancy")
# Agencies end the first month at 28, 29, 30 or 31 days, and the first year at 360 to 366.
_SLACK_IN_DAYS = 4
_SHORTEST_YEAR = 360


def without_regroupings(cells: pd.DataFrame, count: str, account: Account) -> pd.DataFrame:
    """Rows such as `of working age` count the same people again, if together they are the total."""
    distinct = cells["age"].unique().tolist()
    strange = [text for text in distinct if not cues.is_age_label(text)]
    totals = [text for text in distinct if labels.is_total(text)]
    if len(totals) != 1 or not 2 <= len(strange) < len(distinct) / 3:
        return cells
    sums = cues.rough_counts(cells[count]).groupby(cells["age"]).sum()
    total, is_strange = sums[totals[0]], cells["age"].isin(strange)
    if not total or abs(sums[strange].sum() - total) > tolerance(total, len(strange)):
        return cells
    why = say("left_out.regrouping", "they divide the same total in another way")
    account.leave_out(
        say("left_out.rows_labelled", "the rows {labels}", labels=listed(strange)),
        why,
        cells.loc[is_strange, "row"].min(),
    )
    return cells[~is_strange]


def with_coded_totals(cells: pd.DataFrame, count: str, account: Account) -> pd.DataFrame:
    """A code such as age 999 or sex 3 is a total if it has as many as all the others."""
    if "age" in cells:
        strange = [text for text in cells["age"].unique() if not cues.is_age_label(text)]
        if 0 < len(strange) <= 3 and not labels.are_totals(cells["age"]).any():
            sums = cues.rough_counts(cells[count]).groupby(cells["age"]).sum()
            others = sums.drop(strange).sum()
            for text in strange:
                if others and abs(sums[text] - others) <= tolerance(others, len(sums)):
                    account.say(
                        "understood.coded_total",
                        "age {label} as the total of all ages",
                        label=shown_label(text),
                    )
                    cells = cells.assign(age=cells["age"].replace(text, "total"))
    if "sex" in cells:
        distinct = cells["sex"].unique().tolist()
        sexes = labels.sex_meanings(filter(None, distinct), account.titles)
        coded = [t for t in distinct if t not in sexes or (t.isdigit() and sexes[t] == "both")]
        if coded and {"female", "male"} <= set(sexes.values()):
            sums = cues.rough_counts(cells[count]).groupby(cells["sex"]).sum()
            both = sums[[text for text in sexes if sexes[text] in ("female", "male")]].sum()
            for text in coded:
                is_both = both > 0 and abs(sums[text] - both) <= 0.02 * both
                # Some registers write 0 or 3 where the sex was not stated.
                is_unknown = text in sexes and sums[text] < 0.1 * both
                if is_both or is_unknown:
                    sex = "both" if is_both else "unknown"
                    account.say(
                        "understood.coded_sex",
                        "sex {label} as {sex}",
                        label=shown_label(text),
                        sex=sex,
                    )
                    cells = cells.assign(sex=cells["sex"].replace(text, sex))
    return cells


def with_open_ages(cells: pd.DataFrame, series: Sequence[str]) -> pd.DataFrame:
    """A label such as `Open-ended age class` starts where the other ages of its series end."""
    is_open = cues.where_true(labels.is_open_ended, cells["age"])
    if not is_open.any():
        return cells
    ages = {text: cues.age_of(text) for text in cells["age"].unique()}
    ends = {
        text: age[0] + (age[1] or 1) for text, age in ages.items() if age and age[1] is not None
    }
    starts = cells["age"].map(ends).astype(float).groupby(series_numbers(cells, series))
    start = starts.transform("max").astype("Int64")
    return cells.assign(age=cells["age"].mask(is_open & start.notna(), start.astype("str") + "+"))


def _end_to_end(spans: dict[str, tuple[float, float]]) -> list[str]:
    """The most of these spans that follow one another from birth to the first birthday."""
    chains: dict[str, list[str]] = {}
    for text, (start, _) in sorted(spans.items(), key=lambda item: item[1]):
        slack = _SLACK_IN_DAYS if start > 21 else 0.05
        before = [chain for last, chain in chains.items() if abs(spans[last][1] - start) <= slack]
        if start == 0 or before:
            chains[text] = [*max(before if start else [], key=len, default=[]), text]
    whole = [chain for last, chain in chains.items() if spans[last][1] >= _SHORTEST_YEAR]
    return max(whole, key=len, default=[])


def _refuse_broken_year(spans: dict[str, tuple[float, float]], row: int, account: Account) -> None:
    problem = f"the ages {listed(spans)} do not make up the first year of life"
    if any(later[0] < earlier[1] - 1 for earlier, later in pairwise(sorted(spans.values()))):
        remedy = "Leave out those that lie within others, with `labels` and the meaning `ignore`"
        account.refuse("age_overlap", f"{problem}, and some overlap. {remedy}.", row)
    elif not account.source.sparse:
        remedy = "Add the rest; or, if nobody died at the other ages, say so with `sparse: true`"
        account.refuse("age_gap", f"{problem}. {remedy}.", row)


def with_infancy(
    cells: pd.DataFrame, dimensions: list[Dimension], account: Account
) -> tuple[pd.DataFrame, list[Dimension]]:
    """Ages in hours, days and months become parts of age 0."""
    distinct = cells["age"].unique().tolist()
    spans = {text: span for text in distinct if (span := labels.part_of_infancy(text))}
    if not spans:
        return cells, dimensions
    chain = _end_to_end(spans)
    has_age_0 = any(
        cues.age_of(t) in ((0, 1), (0, labels.BARE)) for t in distinct if t not in spans
    )
    if not chain and not has_age_0:
        chain = list(spans)
        _refuse_broken_year(spans, cells.loc[cells["age"].isin(chain), "row"].min(), account)
    unused = [text for text in spans if text not in chain]
    if unused:
        account.leave_out(
            say("left_out.ages", "the ages {labels}", labels=listed(unused)),
            say("left_out.same_infants", "other rows hold the same infants"),
        )
        cells = cells[~cells["age"].isin(unused)]
    if not chain:
        return cells, dimensions
    is_part = cells["age"].isin(chain)
    age_0 = next((t for t in distinct if t not in spans and cues.age_of(t) == (0, 1)), "0")
    cells = cells.assign(
        age=cells["age"].mask(is_part, age_0),
        **{INFANCY.column: cells["age"].where(is_part, "total")},
    )
    return cells, [INFANCY, *dimensions]
