"""The doubtful pairs, as a workbook for a person to decide."""

from pathlib import Path

import numpy as np
import pandas as pd
import xlsxwriter

from lifetab.arrays import Ints
from lifetab.intake.columns import PERSON_FIELDS
from lifetab.linkage.clusters import weight_of
from lifetab.plumbing.digests import file_digest
from lifetab.settings.stages import Linkage

_SHOWN = tuple(name for name in PERSON_FIELDS if name != "year")
_MOST_PAIRS = 5000  # our own judgement of what a person could go through


def doubtful_pairs(
    lists: pd.DataFrame, pairs: pd.DataFrame, decided: pd.DataFrame, person: Ints, settings: Linkage
) -> pd.DataFrame:
    """The decisions so far; then the pairs between the thresholds, and likely ones kept apart."""
    thresholds = [weight_of(each) for each in (settings.threshold, *settings.other_thresholds)]
    used = weight_of(settings.threshold)
    apart = person[pairs["left"]] != person[pairs["right"]]
    doubtful = pairs[
        (pairs["weight"] >= min(thresholds)) & (apart | (pairs["weight"] < max(thresholds)))
    ]
    doubtful = doubtful.sort_values(
        "weight", key=lambda weight: (weight - used).abs(), kind="stable"
    ).head(_MOST_PAIRS)
    ends = np.sort(decided[["left", "right"]].to_numpy(int), axis=1)
    settled = pd.DataFrame(
        {
            "left": ends[:, 0],
            "right": ends[:, 1],
            "decision": np.where(decided["same"], "same", "different"),
        }
    )
    rows = pd.concat([settled, doubtful]).drop_duplicates(["left", "right"])
    linked = person[rows["left"]] == person[rows["right"]]
    likely = rows["weight"].to_numpy(float) >= used
    reasons = {
        "decided": rows["decision"].notna().to_numpy(),
        "ids, sexes or births differ, or they seem to be relatives": (
            ~linked & rows["vetoed"].eq(True).to_numpy()
        ),
        "one is linked to someone who cannot be the other": ~linked & likely,
        "linked through another record": linked & ~likely,
    }
    review = {
        "decision": rows["decision"].to_numpy(),
        "probability": 1 / (1 + 2 ** -rows["weight"].to_numpy(float)),
        "linked": linked,
        "why": np.select(list(reasons.values()), list(reasons), "by its probability"),
    }
    for field in ("list", "record_id", *_SHOWN):
        review[f"{field}_1"] = lists[field].iloc[rows["left"]].to_numpy()
        review[f"{field}_2"] = lists[field].iloc[rows["right"]].to_numpy()
    return pd.DataFrame(review)


def write_review(review: pd.DataFrame, path: Path) -> None:
    """An earlier file that someone has written in is kept beside the new one."""
    receipt = path.with_name(f".{path.name}.sha256")
    if path.exists():
        digest = file_digest(path)
        if not receipt.exists() or receipt.read_text() != digest:
            path.rename(path.with_stem(f"{path.stem}-edited-{digest[:8]}"))
    # Every cell is text, so that ids keep their zeros and no name runs as a formula.
    with xlsxwriter.Workbook(path, {"in_memory": True}) as book:
        sheet = book.add_worksheet("review")
        text = book.add_format({"num_format": "@"})
        sheet.write_row(0, 0, review.columns, book.add_format({"bold": True}))
        for row, cells in enumerate(review.round({"probability": 3}).itertuples(index=False), 1):
            for column, cell in enumerate(cells):
                if not pd.isna(cell):
                    sheet.write_string(row, column, str(cell), text)
        sheet.set_column(0, len(review.columns), 15)
        sheet.freeze_panes(1, 1)
        sheet.data_validation(
            1, 0, len(review) + 1000, 0, {"validate": "list", "source": ["same", "different"]}
        )
    receipt.write_text(file_digest(path))
    path.chmod(0o600)
