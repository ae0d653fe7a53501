"""The total's bias on simulated lists with the habits of real ones: 3,000 deaths, and no ids."""

import json
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from common import pair_scores

from lifetab.pipeline.in_memory import RunInMemory
from lifetab.pipeline.plan import Plan
from lifetab.simulation.awkward_lists import KINDS, awkward_lists

DEATHS, SEEDS = 3000, range(11, 16)


def judged(kind: str, seed: int, folder: Path) -> dict:
    lists, total = awkward_lists(kind, DEATHS, np.random.default_rng(seed))
    for name, records in lists.items():
        records.drop(columns="person").to_csv(folder / f"{name}.csv", index=False)
    settings = {"inputs": {"death_lists": {name: f"{name}.csv" for name in lists}}}
    (folder / "lifetab.yaml").write_text(json.dumps(settings))
    run = RunInMemory(Plan.of_file(folder / "lifetab.yaml", folder), folder)
    run.make("capture")
    truth = pd.concat(records.assign(list=name) for name, records in lists.items())
    chosen = run.tables["capture/estimates"].query("chosen").squeeze()
    return {
        "kind": kind,
        "f1": pair_scores(run.tables["linkage/clusters"], truth)["f1"],
        "bias": chosen["total"] / total - 1,
        "covered": chosen["lower"] <= total <= chosen["upper"],
    }


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        rows = pd.DataFrame(judged(kind, seed, Path(name)) for kind in KINDS for seed in SEEDS)
    by_kind = rows.groupby("kind", sort=False)
    worst = by_kind["bias"].agg(lambda bias: max(bias, key=abs))
    print(by_kind.mean().assign(worst=worst).round(4).to_string())
