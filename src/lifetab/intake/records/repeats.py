"""Deaths that are in the records twice: by their ids, or by rows that were appended again.

Ids are compared as 64-bit digests, which are kept only in memory and only while files are read.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import pdtrc

from lifetab.arrays import Mask
from lifetab.choices import Severity
from lifetab.intake.meanings.text import tidy_column
from lifetab.intake.records.blocks import MIXER, appended_again, delivered_again, occurring_again
from lifetab.intake.records.cells import Sheet, rows_named
from lifetab.phrases import say

_NUMBER = r"[0-9]{1,18}"
# What clerks write for no id: one digit over and over, or the digits in order.
_PLACEHOLDERS = np.array(
    [0, 9, 99, 999, 9999, 123456789, 1234567890]
    + [int(digit * times) for digit in "123456789" for times in range(5, 19)],
    np.uint64,
)
_NO_CODE = r"\D*|.*\dE\+\d+"  # a word, or a number that a spreadsheet has rounded
NO_ID = 0
_ROWS_AT_A_TIME = 500_000  # bounds the memory

# These limits are our own judgement.
MOST_RECORDS_OF_ONE_ID = 25  # an id with more is a placeholder
_NEGLIGIBLE_SHARE = 0.001  # of the deaths: it moves e0 by about 0.01 years
_BY_CHANCE = 1e-4  # repeats that are likelier than this are coincidences
_FEWEST_OF_A_SPARE_ID = 5  # repeats
# Corrected records are under the first share of all, and over the second of those that share ids.
_MOST_AMENDED, _LEAST_ALIKE = 0.2, 0.8

_REMEDY = say(
    "repeated_records.remedy",
    "Correct the file, or give it `repeats: drop` to count each death once; `repeats: keep` if"
    " they are different people.",
)


def _digests_of_numbers(digits: pd.Series) -> np.ndarray:
    numbers = digits.astype("uint64[pyarrow]").to_numpy(np.uint64)
    return np.where(np.isin(numbers, _PLACEHOLDERS), NO_ID, numbers)


def _digests(ids: pd.Series) -> np.ndarray:
    """The same for 001-234 as for 1234.0, which spreadsheets make of it. A number is its own."""
    if ids.str.fullmatch(_NUMBER).all():
        return _digests_of_numbers(ids)
    text = tidy_column(ids).str.replace(r"\.0$|[ \-./]", "", regex=True).str.upper()
    is_number = text.str.fullmatch(_NUMBER).to_numpy(bool)
    is_code = ~is_number & ~text.str.fullmatch(_NO_CODE).to_numpy(bool)
    digests = np.full(len(ids), NO_ID, np.uint64)
    digests[is_number] = _digests_of_numbers(text[is_number])
    digests[is_code] = pd.util.hash_array(text[is_code].to_numpy(object), categorize=False)
    return digests


def _mixed(digests: np.ndarray, table: pd.DataFrame) -> np.ndarray:
    """One digest of each row's cells, and of the digest that it had."""
    for name in table:
        column = pd.util.hash_pandas_object(table[name], index=False).to_numpy()
        digests = digests * MIXER + column
    return digests


def _are_row_numbers(ids: pd.Series) -> bool:
    """Such ids may have been given after the rows were appended."""
    numbers = pd.to_numeric(ids.iloc[[0, len(ids) // 2, -1]], errors="coerce").to_numpy(float)
    return bool(np.array_equal(numbers - numbers[0], [0, len(ids) // 2, len(ids) - 1]))


def marks_of(sheet: Sheet, persons: pd.DataFrame) -> pd.DataFrame:
    """What is needed to know each record again. `sheet` has the rows of `persons`."""
    marks = persons[["region", "year", "month", "death_day", "age"]].reset_index(drop=True)
    nothing = np.zeros(len(persons), np.uint64)
    marks["person"] = _mixed(nothing, persons[["sex", "age"]])
    marks["row"] = _mixed(marks["person"].to_numpy(), persons.drop(columns=["sex", "age"]))
    for name in ("national_id", "record_id", "spare_id"):
        if name in sheet:
            ids, firsts = sheet.cells[name], range(0, len(persons), _ROWS_AT_A_TIME)
            parts = [_digests(ids.iloc[first : first + _ROWS_AT_A_TIME]) for first in firsts]
            marks[name] = np.concatenate(parts)
    # Rows with ids of their own are different people, however much alike.
    marks["has_id"] = marks.get("national_id", NO_ID) != NO_ID
    if "record_id" in sheet and not _are_row_numbers(sheet.cells["record_id"]):
        marks["has_id"] |= marks["record_id"] != NO_ID
    return marks


def _sharing_an_id(name: str, marks: pd.DataFrame, earlier: list[pd.DataFrame]) -> pd.DataFrame:
    """The records whose id another has. Those of earlier files come first, with the index -1."""
    if name not in marks:
        return marks.iloc[:0].assign(**{name: NO_ID})
    before = [each[each[name].isin(marks[name])] for each in earlier if name in each]
    before = [each.set_axis(np.full(len(each), -1)) for each in before]
    ids = np.concatenate([each[name] for each in (*before, marks)])
    is_shared = (occurring_again(ids) & (ids != NO_ID))[len(ids) - len(marks) :]
    records = pd.concat([*before, marks[is_shared]])
    return records[records[name] != NO_ID]


def _own_rows(records: pd.DataFrame, chosen: pd.Series, marks: pd.DataFrame) -> Mask:
    places = records.index[chosen.to_numpy(bool)]
    rows = np.zeros(len(marks), bool)
    rows[places[places >= 0]] = True
    return rows


def _by_national_id(marks: pd.DataFrame, earlier: list[pd.DataFrame]) -> tuple[Mask, Mask]:
    """Those who are there again, and those who have the id of someone of another sex or age."""
    records = _sharing_an_id("national_id", marks, earlier)
    holders = records.groupby("national_id")["person"].transform("size")
    records = records[holders.to_numpy() <= MOST_RECORDS_OF_ONE_ID]
    again = records.duplicated(["national_id", "person"])
    borrowed = records.duplicated("national_id") & ~again
    return _own_rows(records, again, marks), _own_rows(records, borrowed, marks)


def _are_coincidences(repeats: int, records: pd.DataFrame) -> bool:
    """Offices that number their deaths as they come reach one number on about the same day."""
    dated = records.dropna(subset="death_day")
    alike = dated.groupby(["record_id", "death_day", "region"], dropna=False).size()
    pairs_of_strangers = (alike * (alike - 1) / 2).sum() - repeats
    of_one_sex_and_age = (dated["person"].value_counts(normalize=True) ** 2).sum()
    expected = max(pairs_of_strangers, 0) * of_one_sex_and_age
    return bool(pdtrc(repeats - 1, expected) > _BY_CHANCE)


def _by_record_id(marks: pd.DataFrame, earlier: list[pd.DataFrame]) -> Mask:
    """Serial numbers start again in each year, office or file, so all else must agree too."""
    records = _sharing_an_id("record_id", marks, earlier)
    again = records.duplicated(["record_id", "row"])
    if again.sum() < records.duplicated("record_id").sum() / 2:
        # They do start again, and then only the day of death rules out a coincidence.
        again &= records["death_day"].notna()
        if again.any() and _are_coincidences(again.sum(), records):
            again[:] = False
    return _own_rows(records, again, marks)


def _by_blocks(marks: pd.DataFrame, earlier: list[pd.DataFrame]) -> Mask:
    repeated = np.zeros(len(marks), bool)
    without_id = ~marks["has_id"].to_numpy()
    if not without_id.any():
        return repeated
    years = marks["year"].unique()
    before = [each[~each["has_id"] & each["year"].isin(years)] for each in earlier]
    own = marks if without_id.all() else marks[without_id]
    records = pd.concat([*before, own], ignore_index=True) if before else own
    found = appended_again(records)
    found = found[len(records) - len(own) :]
    if len(records) > len(own) and not found.any():
        rows = records["row"].to_numpy()
        found = delivered_again(rows[-len(own) :], rows[: -len(own)])
    repeated[without_id] = found
    return repeated


def _renumbered(marks: pd.DataFrame) -> Mask:
    """A batch that is loaded again may get new serial numbers. Its dates still come in pairs."""
    is_numbered = marks["has_id"] & marks["death_day"].notna()
    if "national_id" in marks:
        is_numbered &= marks["national_id"] == NO_ID
    repeated = np.zeros(len(marks), bool)
    if is_numbered.any():
        repeated[is_numbered] = appended_again(marks[is_numbered], only_pairs=True)
    return repeated


def _by_spare_id(marks: pd.DataFrame) -> Mask:
    """The column may be no id, so a few rows that agree in it are put down to chance."""
    if "spare_id" not in marks:
        return np.zeros(len(marks), bool)
    records = _sharing_an_id("spare_id", marks, [])
    again = records.duplicated(["spare_id", "row"])
    # A value that strangers often share, such as a date or a postcode, proves nothing.
    is_an_id = again.sum() >= records.duplicated("spare_id").sum() / 2
    is_many = again.sum() > max(_NEGLIGIBLE_SHARE * len(marks), _FEWEST_OF_A_SPARE_ID)
    return _own_rows(records, again & bool(is_an_id and is_many), marks)


def _amended(marks: pd.DataFrame, earlier: list[pd.DataFrame]) -> Mask:
    """Records that have the id of an earlier one and are like it, but for a corrected detail."""
    records = _sharing_an_id("record_id", marks, earlier)
    records = records[~records.duplicated(["record_id", "row"])]
    again = records.duplicated(["record_id", "year"])
    same_day = records.duplicated(["record_id", "death_day"]) & records["death_day"].notna()
    same_day &= again
    alike = same_day | records.duplicated(["record_id", "year", "person"])
    own = _own_rows(records, alike, marks)
    # Serial numbers that start again in each office are shared by many, who are mostly unlike.
    in_all = len(marks) + sum(map(len, earlier))
    if alike.sum() < _LEAST_ALIKE * again.sum() or again.sum() > _MOST_AMENDED * in_all:
        own[:] = False
    return own


@dataclass(frozen=True)
class Repeats:
    by_id: Mask
    by_block: Mask
    amended: Mask  # never dropped, as it is not known which version is right
    borrowed_id: Mask  # no repeat: an infant may be registered under the mother's id


def find_repeats(marks: pd.DataFrame, earlier: list[pd.DataFrame], *, adds: bool) -> Repeats:
    """`earlier` has the marks of the files before it. They share a year only if this one `adds`."""
    by_national_id, borrowed = _by_national_id(marks, earlier)
    by_id = by_national_id | _by_record_id(marks, earlier)
    by_block = np.zeros(len(marks), bool)
    by_block[~by_id] = _by_blocks(marks[~by_id] if by_id.any() else marks, earlier if adds else [])
    if not by_id.any():
        by_block |= _renumbered(marks) | _by_spare_id(marks)
    return Repeats(by_id, by_block, _amended(marks, earlier) & ~by_id, borrowed)


def settled(repeats: Repeats, sheet: Sheet) -> Mask:
    """Tells of the repeats, and returns the rows that are to be left out."""
    rows, file, findings = sheet.cells.index, sheet.file, sheet.findings
    if repeats.borrowed_id.any():
        borrowers = rows[repeats.borrowed_id]
        message = say(
            "shared_id",
            "in {rows}, the national id is that of an earlier record of another sex or age. Each"
            " is counted as a death. Check them, or give `repeats: keep`.",
            rows=rows_named(borrowers),
        )
        findings.add("warning", "shared_id", message, file.name, borrowers[0])
    if repeats.amended.any():
        amended = rows[repeats.amended]
        message = say(
            "shared_id.amended",
            "{rows}, have the id of an earlier record and its date or its sex and age, but differ"
            " in some detail. Each is counted as a death. If they are corrections, keep only the"
            " right version; if they are different people, give `repeats: keep`.",
            rows=rows_named(amended),
        )
        findings.add("warning", "shared_id", message, file.name, amended[0])
    if file.source.repeats == "drop":
        dropped = repeats.by_id | repeats.by_block
        if dropped.any():
            message = say(
                "repeats_dropped",
                "{rows}, repeat earlier records and were left out.",
                rows=rows_named(rows[dropped]),
            )
            findings.add("note", "repeats_dropped", message, file.name, rows[dropped][0])
        return dropped
    if repeats.by_id.any():
        again = rows[repeats.by_id]
        message = say(
            "repeated_records",
            "{rows}, repeat the id, sex and age of an earlier record, in this file or one before"
            " it, so those deaths are counted twice. {remedy}",
            rows=rows_named(again),
            remedy=_REMEDY,
        )
        severity: Severity = "error" if len(again) > _NEGLIGIBLE_SHARE * len(rows) else "warning"
        findings.add(severity, "repeated_records", message, file.name, again[0])
    if repeats.by_block.any():
        again = rows[repeats.by_block]
        message = say(
            "repeated_records.block",
            "{rows}, repeat earlier rows far beyond chance, as when records are appended twice."
            " They are counted twice. {remedy}",
            rows=rows_named(again),
            remedy=_REMEDY,
        )
        findings.add("warning", "repeated_records", message, file.name, again[0])
    return np.zeros(len(rows), bool)
