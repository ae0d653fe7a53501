"""Plain splink on the public benchmarks, to set beside `trials/score.py lists`.

It needs `pip install ".[peers]"`. splink gets every column that lifetab gets, with its stock
comparisons, blocks on each column that is not too coarse, two passes of training, and a threshold
of a half. Nothing is cleaned or tuned.
"""

import logging
from pathlib import Path

import pandas as pd
import splink.comparison_library as stock
from common import SHARED, pair_scores
from splink import DuckDBAPI, Linker, SettingsCreator, block_on

from lifetab import capture_recapture

NAMES = ["given_name", "family_name"]


def comparison(column: str) -> object:
    if column.endswith("_name"):
        return stock.NameComparison(column)
    if column == "birth_date":
        return stock.DateOfBirthComparison(column, input_is_string=True)
    if column in ("sex", "region"):
        return stock.ExactMatch(column).configure(term_frequency_adjustments=True)
    return stock.LevenshteinAtThresholds(column, [1, 2])


def clusters_of(records: pd.DataFrame) -> pd.DataFrame:
    columns = [name for name in records if name not in ("list", "record_id")]
    blocks = [block_on(name) for name in columns if name not in ("sex", "region")]
    settings = SettingsCreator("dedupe_only", list(map(comparison, columns)), blocks)
    records = records.assign(unique_id=range(len(records)))
    linker = Linker(DuckDBAPI().register(records), settings, log_level=None)
    sure = [
        block_on(*NAMES),
        block_on("family_name", "birth_date"),
        block_on("given_name", "birth_date"),
    ]
    linker.training.estimate_probability_two_random_records_match(sure, recall=0.8)
    linker.training.estimate_u_using_random_sampling(1e6, seed=1)
    for rule in (block_on("birth_date"), block_on(*NAMES)):
        linker.training.estimate_parameters_using_expectation_maximisation(rule)
    pairs = linker.inference.predict(0.5)
    found = linker.clustering.cluster_pairwise_predictions_at_threshold(pairs, 0.5)
    return found.as_pandas_dataframe().rename(columns={"cluster_id": "person"})


def judged(folder: Path, without: tuple[str, ...] = ()) -> dict:
    paths = sorted(folder.glob("?.csv"))
    records = pd.concat(pd.read_csv(path, dtype=str).assign(list=path.stem) for path in paths)
    clusters = clusters_of(records.drop(columns=list(without)).reset_index(drop=True))
    on_list = pd.crosstab(clusters["person"], clusters["list"]) > 0
    total = capture_recapture(on_list.astype(int).value_counts().reset_index()).query("chosen")
    true = pd.read_json(folder / "total.json", typ="series")["true_total"]
    row = {"lists": folder.name + " without ids" * bool(without)}
    row |= pair_scores(clusters, pd.read_csv(folder / "truth.csv", dtype=str))
    return row | {"bias": total["total"].mean() / true - 1}


if __name__ == "__main__":
    logging.getLogger("splink").setLevel(logging.ERROR)
    folders = SHARED / "trials/lists/benchmarks"
    rows = [judged(folder) for folder in sorted(folders.iterdir())]
    rows.append(judged(folders / "febrl4", ("national_id",)))
    print(pd.DataFrame(rows).round(3).to_string(index=False))
