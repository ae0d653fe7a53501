"""The linkage stage: the lists' records merged into people, and counted by capture history."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from lifetab.arrays import Ints
from lifetab.calendars import Calendar
from lifetab.findings import Findings
from lifetab.intake.records.tabulation import tabulated
from lifetab.linkage.clusters import cluster, weight_of
from lifetab.linkage.decisions import decided_pairs, people_as_decided
from lifetab.linkage.errors import link_errors, repeat_errors
from lifetab.linkage.histories import Counter, left_out
from lifetab.linkage.remarks import report_couples, report_gaps, report_records
from lifetab.linkage.review import pairs_to_review
from lifetab.linkage.sample import with_sample
from lifetab.linkage.scope import dimensions_of, gaps_of
from lifetab.phrases import say
from lifetab.settings.model import Settings

# The columns of the lists that this job holds in memory. Names are read only for the review file.
_TYPES = {
    **dict.fromkeys(("list", "region", "sex"), "category"),
    **{"record_id": "str", "number": "int8", "month": "Int8", "death_day": "Int32"},
    **dict.fromkeys(("year", "age"), "Int16"),
}


def narrow_lists(read: Callable[[list[str]], pd.DataFrame]) -> pd.DataFrame:
    """All years' records are held at once, so they are read column by column, in small types."""
    return pd.DataFrame({name: read([name])[name].astype(kind) for name, kind in _TYPES.items()})


def _across_lists(
    pairs: pd.DataFrame, lists: pd.DataFrame, decided: pd.DataFrame, threshold: float
) -> pd.DataFrame:
    """The pairs as `link_errors` takes them."""
    number = lists["number"].to_numpy(np.int8)
    pairs = pairs.assign(first=number[pairs["left"]], second=number[pairs["right"]])
    pairs = pairs[(pairs["first"] != pairs["second"]) & (pairs["chance"] > 0)]
    verdicts = decided[["left", "right", "same"]].drop_duplicates(["left", "right"])
    pairs = pairs.merge(verdicts.astype({"same": "boolean"}), how="left")
    is_link = (pairs["weight"] >= weight_of(threshold)) & ~pairs["vetoed"]
    return with_sample(pairs.assign(is_link=is_link), lists)


def _within_lists(
    pairs: pd.DataFrame, lists: pd.DataFrame, decided: pd.DataFrame, person: Ints
) -> pd.DataFrame:
    """The undecided pairs of one list, as `repeat_errors` takes them."""
    number = lists["number"].to_numpy()
    pairs = pairs[number[pairs["left"]] == number[pairs["right"]]]
    pairs = pairs.merge(decided[["left", "right"]], how="left_anti")
    is_link = person[pairs["left"]] == person[pairs["right"]]
    return pairs.assign(first=number[pairs["left"]], is_link=is_link)


def _report_linked(
    person: Ints, repeats: pd.Series, review: pd.DataFrame, decided: int, findings: Findings
) -> None:
    message = say(
        "linked",
        "{records:,} records are of {people:,} people; {repeats:.1%} repeat a person within their"
        " list. {doubtful:,} doubtful pairs and a random sample of {sampled:,} are in the review"
        " file, and {decided:,} decisions were respected.",
        records=len(person),
        people=int(person.max()),
        repeats=float(repeats.mean()),
        doubtful=int((review["decision"].isna() & ~review["in_sample"]).sum()),
        sampled=int((review["decision"].isna() & review["in_sample"]).sum()),
        decided=decided,
    )
    findings.add("note", "linked", message)


def linkage_stage(
    lists: pd.DataFrame,
    decisions: pd.DataFrame,
    tables: dict[str, pd.DataFrame],
    settings: Settings,
) -> dict[str, pd.DataFrame]:
    """`tables` are the pairs, records and tallies of all the batches.

    The table `review` is not one to store: `review.py` makes the review file from it.
    """
    findings = Findings()
    options = settings.linkage
    marks = tables["records"].sort_values("place", ignore_index=True)
    # A pair that straddles New Year is in the windows of both years.
    pairs = tables["pairs"].groupby(["left", "right"], as_index=False).max()
    tallies = tables["tallies"].groupby(["first", "second"], as_index=False).sum()

    decided = decided_pairs(decisions, lists, findings)
    thresholds = [options.threshold, *options.other_thresholds]
    persons = cluster(people_as_decided(marks["identity"].to_numpy(), decided), pairs, thresholds)
    person = persons[options.threshold]
    across = _across_lists(pairs, lists, decided, options.threshold)
    review = pairs_to_review(pairs, across[across["in_sample"]], decided, person, options)

    linkable = ~marks["unlinkable"].to_numpy()
    gaps = gaps_of(dimensions_of(lists), lists["number"].to_numpy(), person, linkable)
    counter = Counter(lists, marks, settings)
    people = counter.people(person, gaps)
    histories = [
        counter.histories(people if at == options.threshold else counter.people(each, gaps), at)
        for at, each in persons.items()
    ]

    repeats = lists[["number"]].assign(person=person).duplicated()
    within = _within_lists(pairs, lists, decided, person)
    people_on_lists = lists.loc[~repeats, "number"].value_counts().sort_index()
    _report_linked(person, repeats, review, len(decided), findings)
    report_records(lists, marks, findings)
    report_couples(tallies, counter.names, findings)
    calendar = Calendar(settings.calendar, settings.year_starts)
    report_gaps(gaps, counter.names, people["count"].mean(), calendar, findings)
    on_register = lists["list"] == settings.completeness.register_
    return {
        "clusters": lists[["list", "record_id"]].assign(person=person),
        "histories": pd.concat(histories),
        "unlinkable": counter.unlinkable(people),
        "errors": pd.concat([link_errors(across, tallies), repeat_errors(within, people_on_lists)]),
        "scope": left_out(people, gaps),
        "deaths": tabulated(lists[on_register & ~repeats], settings.name),
        "review": review,
        "findings": findings.frame(),
    }
