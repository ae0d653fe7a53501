"""The linkage stage: the lists' records merged into people, and counted by capture history."""

import json

import numpy as np
import pandas as pd

from lifetab.arrays import Ints
from lifetab.errors import InputError
from lifetab.findings import Findings
from lifetab.intake.records.tabulation import age_bands, tabulated
from lifetab.linkage.clusters import People, are_kin, cluster, pairs_of
from lifetab.linkage.jobs import in_own_order, model_in
from lifetab.linkage.review import doubtful_pairs
from lifetab.linkage.scoring import NO_PAIRS
from lifetab.settings.model import Settings


def _decided_pairs(
    decisions: pd.DataFrame, lists: pd.DataFrame, findings: Findings
) -> pd.DataFrame:
    keys = pd.MultiIndex.from_frame(lists[["list", "record_id"]])
    for side, number in (("left", 1), ("right", 2)):
        wanted = pd.MultiIndex.from_frame(decisions[[f"list_{number}", f"record_id_{number}"]])
        decisions = decisions.assign(**{side: keys.get_indexer(wanted) if len(wanted) else 0})
    lost = (decisions["left"] < 0) | (decisions["right"] < 0)
    for file, row in decisions.loc[lost, ["file", "row"]].to_numpy():
        findings.add(
            "warning",
            "decision_unused",
            "this decision names a record that is not in the lists. Check that record ids have not"
            " changed.",
            file,
            row,
        )
    return decisions[~lost]


def _people(records: pd.DataFrame, pairs: pd.DataFrame, decided: pd.DataFrame) -> People:
    people = People(records["national_id"].where(records["id_valid"]).factorize()[0].tolist())
    people.keep_apart(pairs_of(decided[~decided["same"]]))
    for row in decided[decided["same"]].itertuples():
        if not people.merge(row.left, row.right, decided=True):
            raise InputError(
                f"{row.file}, row {row.row}: these are decided to be one person, but other"
                " decisions part them. Correct one of the decisions."
            )
    people.keep_apart(pairs_of(pairs[pairs["vetoed"]]))
    return people


def _histories(lists: pd.DataFrame, person: Ints, count: int) -> pd.DataFrame:
    """People by history and stratum. The first value known in the order of `lists` is taken."""
    people = (
        lists[["region", "year", "sex", "band"]]
        .groupby(person)
        .first()
        .rename(columns={"band": "age"})
    )
    bits = np.zeros(person.max() + 1, int)
    np.bitwise_or.at(bits, person, 1 << (count - lists["number"].to_numpy()))
    table = (
        people.assign(history=bits[1:])
        .groupby(["history", *people], dropna=False)
        .size()
        .reset_index(name="count")
    )
    return table.assign(
        history=table["history"].map(lambda bits: f"{bits:0{count}b}"),
        year=table["year"].astype("str"),
    )


def linkage_stage(
    lists: pd.DataFrame,
    decisions: pd.DataFrame,
    tables: dict[str, pd.DataFrame],
    settings: Settings,
) -> dict[str, pd.DataFrame]:
    """`tables` are the model, the records' ids, and the pairs of all the batches."""
    findings = Findings()
    options = settings.linkage
    register = settings.completeness.register_
    lists = in_own_order(lists)
    records = tables["records"].drop_duplicates("unique_id").sort_values("unique_id")
    names, model = lists["list"].unique().tolist(), model_in(tables["model"])
    pairs = tables["pairs"] if len(tables["pairs"]) else NO_PAIRS
    pairs = pairs.groupby(["left", "right"], as_index=False).max()
    pairs["vetoed"] |= are_kin(pairs, lists["number"].to_numpy())
    decided = _decided_pairs(decisions, lists, findings)
    persons = cluster(
        _people(records, pairs, decided), pairs, [options.threshold, *options.other_thresholds]
    )
    person = persons[options.threshold]
    trusted = np.argsort((lists["list"] != register).to_numpy(), kind="stable")
    ordered = (
        lists[["number", "region", "year", "sex"]]
        .assign(band=age_bands(lists["age"], settings.capture.age_bands))
        .iloc[trusted]
    )
    histories = [
        _histories(ordered, numbers[trusted], len(names)).assign(
            threshold=threshold, used=threshold == options.threshold
        )
        for threshold, numbers in persons.items()
    ]
    review = doubtful_pairs(lists, pairs, decided, person, options)
    distinct = ~lists[["number"]].assign(person=person).duplicated()
    findings.add(
        "note",
        "linked",
        f"{len(lists):,} records are of {person.max():,} people; {(~distinct).sum():,} repeat a"
        f" person within their list. {review['decision'].isna().sum():,} doubtful pairs are in the"
        f" review file, and {len(decided):,} decisions were respected.",
    )
    if not model.trained:
        findings.add(
            "note",
            "linkage_untrained",
            "The lists are too small, or share too few people or fields, to learn their rates of"
            " error from. Typical rates were assumed.",
        )
    if len(model.comparisons) < 4 and records["national_id"].isna().all():
        findings.add(
            "warning",
            "linkage_weak",
            "The lists have no ids and few fields, so many links are wrong or missed. Treat the"
            " total as rough.",
        )
    return {
        "clusters": lists[["list", "record_id"]].assign(person=person),
        "histories": pd.concat(histories).assign(lists=json.dumps(names, ensure_ascii=False)),
        "deaths": tabulated(lists[distinct & (lists["list"] == register)], settings.name),
        "review": review,
        "findings": findings.frame(),
    }
