"""The doubtful pairs and a random sample, as a workbook for a clerk to decide."""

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
_MOST_PAIRS = 5000  # our own judgement of what a clerk could go through


def pairs_to_review(
    pairs: pd.DataFrame, sample: pd.DataFrame, decided: pd.DataFrame, person: Ints, options: Linkage
) -> pd.DataFrame:
    """The decisions so far; the sample; the pairs between the thresholds, and likely ones apart."""
    thresholds = [weight_of(each) for each in (options.threshold, *options.other_thresholds)]
    used = weight_of(options.threshold)
    apart = person[pairs["left"]] != person[pairs["right"]]
    doubtful = pairs[
        (pairs["weight"] >= min(thresholds)) & (apart | (pairs["weight"] < max(thresholds)))
    ]
    doubtful = doubtful.sort_values(
        "weight", key=lambda weight: (weight - used).abs(), kind="stable"
    ).head(_MOST_PAIRS)
    settled = decided[["left", "right"]].assign(
        decision=np.where(decided["same"], "same", "different")
    )
    sample = sample[["left", "right", "in_sample"]]
    rows = pd.concat([settled, sample, doubtful]).drop_duplicates(["left", "right"])
    in_sample = rows["in_sample"].eq(True).to_numpy()
    linked = person[rows["left"]] == person[rows["right"]]
    likely = rows["weight"].to_numpy(float) >= used
    reasons = {
        "decided": rows["decision"].notna().to_numpy(),
        "random sample": in_sample,
        "their ids differ, or they seem to be relatives": (
            ~linked & rows["vetoed"].eq(True).to_numpy()
        ),
        "one is linked to someone who cannot be the other": ~linked & likely,
        "linked through another record": linked & ~likely,
    }
    return rows[["left", "right", "decision"]].assign(
        probability=1 / (1 + 2 ** -rows["weight"].to_numpy(float)),
        # The sample shows no verdict of the model's, which would sway the clerk's.
        linked=np.where(in_sample, None, linked),
        why=np.select(list(reasons.values()), list(reasons), "by its probability"),
        in_sample=in_sample,
    )


def places_in(review: pd.DataFrame) -> Ints:
    return np.unique(review[["left", "right"]].to_numpy(int))


def with_records(
    review: pd.DataFrame, records: pd.DataFrame, further: pd.DataFrame
) -> pd.DataFrame:
    """The review file's cells. `records` are those at `places_in`, and `further` their titles."""
    records = records.set_axis(places_in(review))
    titles = {field: field for field in ("list", "record_id", *_SHOWN)}
    if records["full_name"].count():
        titles["full_name"] = "full_name"
    # Brackets keep a user's title from being taken for one of ours when the file comes back.
    titles |= {row.place: f"[{row.title}]" for row in further.itertuples()}
    cells = {name: review[name].to_numpy() for name in ("decision", "probability", "linked", "why")}
    for field, title in titles.items():
        cells[f"{title}_1"] = records[field].loc[review["left"]].to_numpy()
        cells[f"{title}_2"] = records[field].loc[review["right"]].to_numpy()
    return pd.DataFrame(cells)


def write_review(review: pd.DataFrame, path: Path) -> None:
    """An earlier file that someone has written in is kept beside the new one."""
    receipt = path.with_name(f".{path.name}.sha256")
    if path.exists():
        digest = file_digest(path)
        if not receipt.exists() or receipt.read_text() != digest:
            path.replace(path.with_stem(f"{path.stem}-edited-{digest[:8]}"))
    # Every cell is text, so that ids keep their zeros and no name runs as a formula.
    with xlsxwriter.Workbook(path, {"in_memory": True}) as book:
        sheet = book.add_worksheet("review")
        text = book.add_format({"num_format": "@"})
        bold = book.add_format({"bold": True})
        for column, title in enumerate(review.columns):
            sheet.write_string(0, column, title, bold)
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
