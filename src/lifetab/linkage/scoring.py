"""Training the model without labels, and scoring pairs, with splink on DuckDB."""

import logging
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace

import duckdb
import numpy as np
import pandas as pd
import pyarrow as pa
from splink import DuckDBAPI, Linker, SettingsCreator, block_on

from lifetab.linkage.model import Comparison, blocks_for, comparisons_for, kin_for, veto_for

LEAST_PROBABILITY = 0.01
_RECORDS_A_CHUNK = 300_000  # bounds the memory
_FEWEST_RECORDS, _FEWEST_PAIRS = 500, 300
# Exact agreement that is nearly always one person, and about how many such pairs it finds.
_SURE = {
    ("national_id",): 0.3,
    ("given", "family", "died", "birth_year"): 0.5,
    ("given", "family", "birth"): 0.4,
    ("given", "family", "died"): 0.55,
    ("birth", "died", "region"): 0.45,
    ("birth", "died"): 0.5,
}
_PASSES = (
    [("national_id",)],
    [("birth", "died"), ("given", "family", "father")],
    [("birth_year", "died", "region"), ("given", "family")],
)
NO_PAIRS = pd.DataFrame({"left": [0], "right": 0, "weight": 0.0, "vetoed": False, "kin": 0})[:0]
_RETAINED = ["id_valid", "given_common", "sex", "age"]


@dataclass(frozen=True)
class Model:
    comparisons: list[Comparison]
    pairs_per_record: float
    trained: bool


def present_in(records: pd.DataFrame) -> set[str]:
    return {name for name in records if records[name].notna().any()}


def _agreeing_pairs(records: pd.DataFrame, fields: Sequence[str]) -> int:
    sizes = records.groupby(list(fields)).size()
    return int((sizes * (sizes - 1) // 2).sum())


@contextmanager
def _linker(
    records: pd.DataFrame, model: Model, threads: int, *, learning: bool
) -> Iterator[Linker]:
    # No extension may be fetched, and no record may spill to disk.
    options = {
        "autoinstall_known_extensions": False,
        "autoload_known_extensions": False,
        "temp_directory": "",
        "threads": threads,
    }
    logging.getLogger("splink").setLevel(logging.ERROR)
    settings = SettingsCreator(
        "dedupe_only",  # so that duplicates within a list are found too
        [comparison.for_splink(learning) for comparison in model.comparisons],
        [block_on(*fields) for fields in blocks_for(present_in(records), len(records))],
        min(2 * model.pairs_per_record / max(len(records) - 1, 1), 0.3),
        additional_columns_to_retain=_RETAINED,
    )
    with duckdb.connect(config=options) as connection:  # type: ignore[arg-type]
        table = pa.Table.from_pandas(records, preserve_index=False)
        yield Linker(DuckDBAPI(connection).register(table), settings, log_level=None)


def _learnt(comparison: Comparison, saved: dict) -> Comparison:
    """Rounded, as sums over threads differ in their last bits. Unmet levels keep their prior."""
    levels = []
    for level, found in zip(comparison.levels, saved["comparison_levels"][1:], strict=True):
        m, u = (found.get(f"{name}_probability") for name in "mu")
        m, u = (
            float(f"{new:.5g}") if isinstance(new, float) and new > 1e-6 else old
            for new, old in ((m, level.m), (u, level.u))
        )
        levels.append(replace(level, m=max(m, 1e-3), u=u))
    return replace(comparison, levels=tuple(levels))


def train(records: pd.DataFrame, seed: int, threads: int) -> Model:
    """u from random pairs, and m by expectation maximisation, as far as the lists allow."""
    present = present_in(records)
    found = [
        _agreeing_pairs(records, fields) / share
        for fields, share in _SURE.items()
        if set(fields) <= present
    ]
    # Pairs that agree only on dates grow with the square of the lists, so names count first.
    pairs = max(found[:2], default=len(records) / 3)
    model = Model(
        comparisons_for(present), float(np.clip(pairs / len(records), 0.01, 2)), trained=False
    )
    usable = [
        rules
        for rules in _PASSES
        if all(
            set(fields) <= present and _agreeing_pairs(records, fields) >= _FEWEST_PAIRS
            for fields in rules
        )
    ]
    if len(records) < _FEWEST_RECORDS or len(model.comparisons) < 2:
        return model
    with _linker(records, model, threads, learning=True) as linker:
        linker.training.estimate_u_using_random_sampling(
            1e6, seed, min_count_per_level=None, num_chunks=1
        )
        for fields in usable[0] if usable and len(model.comparisons) > 3 else ():
            linker.training.estimate_parameters_using_expectation_maximisation(
                block_on(*fields), estimate_without_term_frequencies=True
            )
            model = replace(model, trained=True)
        saved = linker.misc.save_model_to_json()["comparisons"]
    return replace(
        model,
        comparisons=[
            each if each.column == "national_id" else _learnt(each, own)
            for each, own in zip(model.comparisons, saved, strict=True)
        ],
    )


def score(records: pd.DataFrame, model: Model, threads: int) -> pd.DataFrame:
    """left, right, weight (log2 of the odds), vetoed and kin, for each likely pair."""
    present = present_in(records)
    model = replace(
        model, comparisons=[each for each in model.comparisons if each.column in present]
    )
    if len(records) < 2 or not blocks_for(present, len(records)):
        return NO_PAIRS
    with _linker(records, model, threads, learning=False) as linker:
        pairs = linker.inference.predict(
            LEAST_PROBABILITY, num_chunks_left=1 + len(records) // _RECORDS_A_CHUNK
        )
        compared = {each.column for each in model.comparisons}
        columns = (
            'unique_id_l AS "left", unique_id_r AS "right", round(match_weight, 4) AS weight,'
            f" {veto_for(compared)} AS vetoed, {kin_for(compared)} AS kin"
        )
        return pairs.as_duckdbpyrelation().project(columns).df()
