"""Projects of death lists, and the scoring of their links."""

import datetime as dt

import numpy as np
import pandas as pd

from lifetab import capture_recapture
from lifetab.simulation.lists import invent_people, three_lists

from support import write_project


def f1(clusters, truth):
    both = clusters.merge(truth, on=["list", "record_id"], suffixes=("", "_true"))
    shared_pairs, ours, true = (
        (sizes * (sizes - 1)).sum()
        for sizes in (
            both.groupby(keys).size()
            for keys in (["person", "person_true"], "person", "person_true")
        )
    )
    return 2 * shared_pairs / (ours + true)


def simulated(size, script="persian", days=365, seed=0):
    rng = np.random.default_rng(seed)
    return three_lists(
        invent_people(size, dt.date(2017, 1, 1), days, ["North", "South", "East"], script, rng),
        0.7,
        False,
        rng,
    )


def project(folder, lists, tables=None, **settings):
    for name, records in lists.items():
        records.drop(columns="person", errors="ignore").to_csv(folder / f"{name}.csv", index=False)
    inputs = {"death_lists": {name: f"{name}.csv" for name in lists}} | settings.pop("inputs", {})
    return write_project(folder, tables or {}, inputs=inputs, **settings)


def truth_of(lists):
    return pd.concat(
        [
            records.assign(list=name)[["list", "record_id", "person"]]
            for name, records in lists.items()
        ]
    )


FIELDS = [
    "national_id",
    "given_name",
    "family_name",
    "father_name",
    "sex",
    "birth_date",
    "death_date",
]


def written(*lists):
    return {
        name: (
            pd.DataFrame([row.split(",") for row in rows], columns=FIELDS).assign(
                record_id=[f"{name}{n}" for n in range(len(rows))]
            )
        )
        for name, rows in zip("ab", lists, strict=True)
    }


def groups(stages):
    return {
        "+".join(records)
        for _, records in stages.linkage["clusters"].groupby("person")["record_id"]
    }


def chosen_total(stages):
    return stages.capture["estimates"].query("chosen").squeeze()


def warnings_of(stages):
    findings = pd.concat(
        each["findings"] for each in (stages.lists, stages.linkage, stages.capture)
    )
    warnings = findings[findings["severity"] == "warning"]
    return warnings.groupby("check")["message"].agg(" ".join).to_dict()


def total_by_true_links(lists, choice):
    people = pd.crosstab(*(truth_of(lists)[name].to_numpy() for name in ("person", "list")))
    counts = (people[list(lists)] > 0).astype(int).value_counts().reset_index()
    return capture_recapture(counts, choice).query("chosen")["total"].item()
