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

from lifetab.linkage.blocking import blocks_for
from lifetab.linkage.model import Comparison, comparisons_for
from lifetab.linkage.vetoes import kin_for, veto_for

# The numbers here are our own judgement, tried on simulated lists.
LEAST_PROBABILITY = 0.01  # of the pairs that are kept
_RECORDS_A_CHUNK = 300_000  # bounds the memory
_FEWEST_RECORDS, _FEWEST_PAIRS = 500, 300  # to learn from
_RANDOM_PAIRS = 1e6  # from which u is measured
_LEAST_M = 1e-3  # so that no one disagreement rules a pair out
_HIGHEST_PRIOR = 0.3  # that two records taken at random are one person
# Exact agreement that is nearly always one person, and about what share of true pairs it finds.
_SURE = {
    ("national_id",): 0.3,
    ("given", "family", "died", "birth_year"): 0.5,
    ("given", "family", "birth"): 0.4,
    ("given", "family", "died"): 0.55,
    ("birth", "died", "region"): 0.45,
    ("birth", "died"): 0.5,
}
# Ways to train, best first: each pass looks at the pairs that agree on its fields. A pass learns
# nothing of its own fields, so without ids there are two.
_PASSES: tuple[list[tuple[str, ...]], ...] = (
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
        min(2 * model.pairs_per_record / max(len(records) - 1, 1), _HIGHEST_PRIOR),
        additional_columns_to_retain=_RETAINED,
    )
    with duckdb.connect(config=options) as connection:  # type: ignore[arg-type]
        table = pa.Table.from_pandas(records, preserve_index=False)
        yield Linker(DuckDBAPI(connection).register(table), settings, log_level=None)


def _rounded(found: object, prior: float) -> float:
    """Rounded, as sums over threads differ in their last bits. Unmet levels keep their prior."""
    if isinstance(found, float) and found > 1e-6:
        return float(f"{found:.5g}")
    return prior


def _learnt(comparison: Comparison, saved: dict) -> Comparison:
    if comparison.column == "national_id":
        return comparison  # its chances are fixed
    levels = []
    # splink's first level is that of a missing value.
    for level, found in zip(comparison.levels, saved["comparison_levels"][1:], strict=True):
        m = _rounded(found.get("m_probability"), level.m)
        u = _rounded(found.get("u_probability"), level.u)
        levels.append(replace(level, m=max(m, _LEAST_M), u=u))
    return replace(comparison, levels=tuple(levels))


def _pairs_per_record(records: pd.DataFrame, present: set[str]) -> float:
    """A first guess at how many true pairs there are."""
    guesses = [
        _agreeing_pairs(records, fields) / share
        for fields, share in _SURE.items()
        if set(fields) <= present
    ]
    # Pairs that agree only on dates grow with the square of the lists, so names count first.
    pairs = max(guesses[:2], default=len(records) / 3)
    return float(np.clip(pairs / len(records), 0.01, 2))


def _training_passes(records: pd.DataFrame, present: set[str]) -> Sequence[tuple[str, ...]]:
    """The first way to train that the lists have enough pairs for."""
    for passes in _PASSES:
        if all(
            set(fields) <= present and _agreeing_pairs(records, fields) >= _FEWEST_PAIRS
            for fields in passes
        ):
            return passes
    return []


def train(records: pd.DataFrame, seed: int, threads: int) -> Model:
    """u from random pairs, and m by expectation maximisation, as far as the lists allow."""
    present = present_in(records)
    model = Model(comparisons_for(present), _pairs_per_record(records, present), trained=False)
    if len(records) < _FEWEST_RECORDS or len(model.comparisons) < 2:
        return model
    # With three fields or fewer, too little is left beside those of a pass to learn from.
    passes = _training_passes(records, present) if len(model.comparisons) > 3 else []
    with _linker(records, model, threads, learning=True) as linker:
        linker.training.estimate_u_using_random_sampling(
            _RANDOM_PAIRS, seed, min_count_per_level=None, num_chunks=1
        )
        for fields in passes:
            linker.training.estimate_parameters_using_expectation_maximisation(
                block_on(*fields), estimate_without_term_frequencies=True
            )
        saved = linker.misc.save_model_to_json()["comparisons"]
    comparisons = [_learnt(each, own) for each, own in zip(model.comparisons, saved, strict=True)]
    return replace(model, comparisons=comparisons, trained=bool(passes))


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
