"""How many links are missed and how many are false, between each two lists.

There are three measures, and the most direct that the lists allow is taken: a clerk's decisions on
the random sample, the pairs that have an id in both records, or the model's own probabilities.
Where a third list shows more missed links than that measure does, the third list is believed.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.special import betaincinv

# These are our own judgement, tried on simulated lists and on the public benchmarks.
# The factors by which a measure may be out, beyond chance. The model takes errors in one field to
# be independent of those in another, and records with an id may be better kept than those without.
_MODEL_FACTOR, _ID_FACTOR = 2.5, 1.5
_MOST_EXCESS, _WEAK_BY_CHANCE = 3, 10  # of weak links; the second steadies it in small lists
_FEWEST_ID_PAIRS, _FEWEST_WITNESSED = 200, 100
_SURE = 0.99
_MOST_WITNESSES = 200_000  # bounds the memory
_MOST_IDS_ASTRAY = 0.1  # beyond this share, ids that differ are no sign of a false link
_LEAST_DECIDED = 0.8  # of a part of the sample; else the clerk may have picked the easy pairs
_WEIGHT_OF_THE_MODEL = 5  # in pairs, beside the clerk's
_LIMITS = (0.025, 0.975)


class Measured(NamedTuple):
    """A number of pairs, as an array of the estimate and its two limits, and where it is from."""

    pairs: np.ndarray
    by: str


def _by_model(expected: float, excess: float = 1) -> np.ndarray:
    return expected * np.array([excess, 1 / _MODEL_FACTOR, excess * _MODEL_FACTOR])


def _excess_of_weak_links(tally: pd.Series) -> float:
    """The model's count of missed links is raised in step with the weak links that it did find."""
    excess = (tally["weak"] + _WEAK_BY_CHANCE) / (tally["weak_expected"] + _WEAK_BY_CHANCE)
    return float(np.clip(excess, 1, _MOST_EXCESS))


def _share(errors: float, trials: float, factor: float) -> np.ndarray:
    """With Jeffreys's limits, widened by a factor."""
    lower, upper = betaincinv(errors + 0.5, trials - errors + 0.5, _LIMITS)
    return np.array([errors / trials, lower / factor if errors else 0, min(upper * factor, 0.95)])


def _chances_of_error(pairs: pd.DataFrame) -> pd.Series:
    return (1 - pairs["chance"]).where(pairs["is_link"], pairs["chance"])


def _clerks_rates(pairs: pd.DataFrame) -> dict[int, np.ndarray]:
    """The share of errors in each part of the random sample that has been decided."""
    rates = {}
    for part, sample in pairs[pairs["in_sample"]].groupby("part"):
        decided = sample.dropna(subset="same")
        if len(decided) < _LEAST_DECIDED * len(sample):
            continue
        errors = (decided["same"] != decided["is_link"]).sum()
        expected = float(np.clip(_chances_of_error(pairs[pairs["part"] == part]).mean(), 1e-9, 0.9))
        wrong = errors + _WEIGHT_OF_THE_MODEL * expected
        right = len(decided) - errors + _WEIGHT_OF_THE_MODEL * (1 - expected)
        rate = np.array([wrong / (wrong + right), *betaincinv(wrong, right, _LIMITS)])
        if not errors:
            # A hundred pairs with no error cannot show that errors are rarer than the model says.
            rate[2] = min(_by_model(expected)[2], _share(0, len(decided), 1)[2])
        rates[part] = np.array([rate[0], min(rate[:2]), max(rate)])
    return rates


def _among(pairs: pd.DataFrame, clerks: dict[int, np.ndarray], excess: float = 1) -> Measured:
    """The errors that are left among some links, or some pairs that were not linked."""
    total, by_clerk = np.zeros(3), pairs["part"].isin(list(clerks))
    for part, own in pairs[pairs["same"].isna()].groupby("part"):
        if part in clerks:
            total += len(own) * clerks[part]
        else:
            total += _by_model(_chances_of_error(own).sum(), excess)
    return Measured(total, "clerk" if len(pairs) and by_clerk.all() else "model")


def _by_ids(pairs: pd.DataFrame, tally: pd.Series) -> tuple[np.ndarray, np.ndarray | None]:
    """Missed and false links, if pairs without ids fare as those with ids would without them."""
    links = pairs[pairs["is_link"]]
    lacking = (~links["has_ids"]).sum()
    mended = pairs[pairs["same"].notna() & (pairs["same"] != pairs["is_link"])]
    missing = _share(tally["id_pairs_missed"], tally["id_pairs"], _ID_FACTOR)
    missed = lacking * missing / (1 - np.minimum(missing, 0.95))
    missed += _by_model(pairs.loc[~pairs["is_link"] & pairs["has_ids"], "chance"].sum())
    missed = np.maximum(missed - (~mended["is_link"]).sum(), 0)
    ids_agree = tally["sure_ids_agree"] >= (1 - _MOST_IDS_ASTRAY) * tally["sure_with_ids"]
    if tally["id_links"] < _FEWEST_ID_PAIRS or not ids_agree:
        return missed, None
    false = lacking * _share(tally["id_links_false"], tally["id_links"], _ID_FACTOR)
    false += _by_model((1 - links.loc[links["has_ids"], "chance"]).sum())
    return missed, np.maximum(false - mended["is_link"].sum(), 0)


def _witnessed(pairs: pd.DataFrame) -> pd.DataFrame:
    """Pairs that are one person because both records are surely linked to one on a third list.

    They are a sample of true pairs that assumes nothing of how errors go together. It flatters the
    linkage a little, since both records were good enough for one link.
    """
    sure = pairs[pairs["is_link"] & (pairs["chance"] >= _SURE) & pairs["same"].fillna(True)]
    ends = pd.DataFrame(
        {
            "witness": np.append(sure["left"], sure["right"]),
            "record": np.append(sure["right"], sure["left"]),
            "list": np.append(sure["second"], sure["first"]),
        }
    )
    ends = ends[ends["witness"] % (1 + len(ends) // _MOST_WITNESSES) == 0]
    both = ends.merge(ends, on="witness").query("list_x < list_y")
    names = {"record_x": "left", "record_y": "right", "list_x": "first", "list_y": "second"}
    both = both.rename(columns=names)[list(names.values())].drop_duplicates()
    links = pairs.loc[pairs["same"].fillna(pairs["is_link"]), ["left", "right"]]
    both = both.merge(links[links["left"].isin(both["left"])].assign(found=1), how="left")
    return both.groupby(["first", "second"])["found"].agg(["size", "count"])


def _columns(name: str, shares: np.ndarray) -> dict[str, float]:
    return dict(zip((name, f"{name}_lower", f"{name}_upper"), shares.round(6), strict=True))


def _of_couple(
    pairs: pd.DataFrame, tally: pd.Series, clerks: dict[int, np.ndarray], witnessed: pd.Series
) -> dict:
    false = _among(pairs[pairs["is_link"]], clerks)
    excess = _excess_of_weak_links(tally)
    missed = _among(pairs[~pairs["is_link"]], clerks, excess)
    missed = missed._replace(pairs=missed.pairs + _by_model(tally["unseen"], excess))
    if tally["id_pairs"] >= _FEWEST_ID_PAIRS:
        missed_by_ids, false_by_ids = _by_ids(pairs, tally)
        if missed.by == "model":
            missed = Measured(missed_by_ids, "ids")
        if false.by == "model" and false_by_ids is not None:
            false = Measured(false_by_ids, "ids")
    links = pairs["same"].fillna(pairs["is_link"]).sum()
    false_share = np.minimum(false.pairs / max(links, 1), 0.95)
    true_links = max(links * (1 - false_share[0]), 1)
    missed_share = missed.pairs / (missed.pairs + true_links)
    missed_by = missed.by
    if witnessed["size"] >= _FEWEST_WITNESSED:
        shown = _share(witnessed["size"] - witnessed["count"], witnessed["size"], 1)
        if shown[1] > missed_share[0]:
            missed_share = np.append(shown[:2], min(_MODEL_FACTOR * shown[2], 0.95))
            missed_by = "third_list"
    row = {"links": links, "missed_by": missed_by, "false_by": false.by}
    return row | _columns("missed", missed_share) | _columns("false", false_share)


def link_errors(pairs: pd.DataFrame, tallies: pd.DataFrame) -> pd.DataFrame:
    """The table `linkage/errors`. `tallies` has a row for each couple of lists.

    `pairs` are those across lists, with `first` and `second` for their lists, `is_link` for the
    model's verdict, `same` for the clerk's, and `part` and `in_sample` from `sample.py`.
    """
    clerks = _clerks_rates(pairs)
    couples = pd.MultiIndex.from_frame(tallies[["first", "second"]])
    witnessed = _witnessed(pairs).reindex(couples, fill_value=0)
    rows = []
    for (_, tally), (_, shown) in zip(tallies.iterrows(), witnessed.iterrows(), strict=True):
        own = pairs[(pairs["first"] == tally["first"]) & (pairs["second"] == tally["second"])]
        rows.append(dict(tally[["first", "second"]]) | _of_couple(own, tally, clerks, shown))
    return pd.DataFrame(rows).astype({"first": int, "second": int})


def repeat_errors(pairs: pd.DataFrame, people: pd.Series) -> pd.DataFrame:
    """The rows of `linkage/errors` for each list against itself, as shares of its `people`.

    A missed link there counts one person twice, and a false one counts two as one.
    """
    rows = []
    for number, size in people.items():
        own = pairs[pairs["first"] == number]
        # A record with several likely duplicates is still only one record.
        chances = own.groupby(["is_link", "right"])["chance"].sum().clip(upper=1).reset_index()
        expected = _chances_of_error(chances).groupby(chances["is_link"]).sum()
        row = {"first": number, "second": number, "links": size}
        for name, is_link in (("missed", False), ("false", True)):
            shares = np.minimum(_by_model(expected.get(is_link, 0)) / size, 0.95)
            row |= _columns(name, shares) | {f"{name}_by": "model"}
        rows.append(row)
    return pd.DataFrame(rows)
