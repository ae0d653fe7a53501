"""A clerk's decisions on pairs, which override the model."""

import numpy as np
import pandas as pd

from lifetab.arrays import Ints
from lifetab.errors import InputError
from lifetab.findings import Findings
from lifetab.linkage.clusters import People, pairs_of
from lifetab.phrases import say


def decided_pairs(decisions: pd.DataFrame, lists: pd.DataFrame, findings: Findings) -> pd.DataFrame:
    """The decisions with the places of their records, the earlier as `left`."""
    named = pd.concat([decisions["record_id_1"], decisions["record_id_2"]])
    records = lists.loc[lists["record_id"].isin(named), ["list", "record_id"]].astype("str")
    place_of = dict(zip(records.itertuples(index=False, name=None), records.index, strict=True))
    sides = (zip(decisions[f"list_{n}"], decisions[f"record_id_{n}"], strict=True) for n in (1, 2))
    places = np.array([[place_of.get(record, -1) for record in side] for side in sides], int)
    decisions = decisions.assign(left=places.min(axis=0), right=places.max(axis=0))
    lost = decisions["left"] < 0
    for file, row in decisions.loc[lost, ["file", "row"]].to_numpy():
        message = say(
            "decision_unused",
            "this decision names a record that is not in the lists. Check that record ids have not"
            " changed.",
        )
        findings.add("warning", "decision_unused", message, file, row)
    return decisions[~lost]


def people_as_decided(identities: Ints, decided: pd.DataFrame) -> People:
    people = People(identities)
    people.keep_apart(pairs_of(decided[~decided["same"]]))
    for row in decided[decided["same"]].itertuples():
        if not people.merge(row.left, row.right, decided=True):
            raise InputError(
                f"{row.file}, row {row.row}: these are decided to be one person, but other"
                " decisions part them. Correct one of the decisions."
            )
    return people


def check_decisions(lists: pd.DataFrame, decisions: pd.DataFrame, findings: Findings) -> None:
    """Raises what the linkage stage would, without scoring a pair."""
    people_as_decided(np.full(len(lists), -1), decided_pairs(decisions, lists, findings))
