"""The age at death as a file of persons states it: with a unit, as a code, or as a group."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import partial

import numpy as np

from lifetab.errors import InputError
from lifetab.intake.meanings import labels
from lifetab.intake.meanings.text import tidy
from lifetab.intake.records import age_codes
from lifetab.intake.records.age_codes import CODINGS, coded_years, completed_years
from lifetab.intake.records.cells import Distinct, Sheet, is_blank, whole_number
from lifetab.phrases import say

Age = tuple[int, int | None]  # where its group starts, and the width; None if the group is open

_AMOUNT_AND_UNIT = re.compile(r"(\d+(?:[.,]\d+)?) ?([^\d\s,.]+)[\s,.]*(?:[^\d\s]{1,3} )?")
# Clerks' letters, which mean the same in English and the Romance languages.
_LETTERS = {"y": "years", "a": "years", "m": "months", "d": "days", "j": "days", "h": "hours"}
_OTHER_FORMS = say(
    "unreadable.age_forms",
    "For ages in another unit, give `age_unit: days`, or name the column of units with `columns:"
    " {{age_unit: ...}}`. For an agency's codes, give `age_coding: inegi`, or datasus, nchs or"
    " dane. Say what a single code means with `labels: {{age: {{777: unknown}}}}`.",
)
_UNIT_LABELS = "`labels: {age_unit: {1: years, 2: months, 3: days, 4: hours, 9: unknown}}`"


def _unit(word: str) -> str | None:
    return labels.age_unit(word) or _LETTERS.get(tidy(word).casefold())


def _single(years: int | None) -> Age | None:
    return None if years is None else (years, 1)


def _in_units(text: str) -> int:
    """Completed years of `3 días` or `2 years 3 months`."""
    if not re.fullmatch(f"(?:{_AMOUNT_AND_UNIT.pattern}){{1,4}}", text):
        raise ValueError
    years = 0
    for amount, word in _AMOUNT_AND_UNIT.findall(text):
        unit = _unit(word)
        if unit is None:
            raise ValueError
        years += completed_years(float(amount.replace(",", ".")), unit)
    return years


def _written_age(text: str, unit: str = "years") -> Age | None:
    """`unit` is that of a bare number. A fraction is an infant's, or an exact age."""
    text = tidy(text).replace("٫", ".")
    number = whole_number(text)
    if number in age_codes.UNKNOWN_AMOUNTS and (unit == "years" or number < 0):
        return None
    if re.fullmatch(r"\d*[.,]?\d+", text):
        return _single(completed_years(float(text.replace(",", ".")), unit))
    with suppress(ValueError):
        return _single(_in_units(text))
    if labels.part_of_infancy(text):
        return 0, 1
    start, width = labels.parse_age(text)
    if start is None:
        return None
    return start, 1 if width == labels.BARE else width


def _records_by_number(texts: Distinct) -> Counter[int]:
    records: Counter[int] = Counter()
    for text, rows in zip(texts.values, texts.rows_of_each, strict=True):
        number = whole_number(text)
        if number is not None:
            records[number] += rows
    return records


def _decoded(text: str, coding: str) -> Age | None:
    code = whole_number(text)
    if code is None:
        return _written_age(text)  # a label has taken the code's place
    if coding != "dane":
        return _single(CODINGS[coding].years(code))
    if code not in age_codes.DANE_GROUPS:
        raise ValueError
    return age_codes.DANE_GROUPS[code]


def _of_one_column(sheet: Sheet) -> Distinct:
    source, texts = sheet.file.source, sheet.texts("age")
    coding: str | None = source.age_coding
    if coding == "deis":
        raise InputError(
            "`age_coding: deis` is for a column of units. Name it with `columns: {age_unit: ...}`."
        )
    if not coding and not source.age_unit:
        coding = age_codes.coding_shown_by(_records_by_number(texts))
    parser: Callable[[str], Age | None] = partial(_written_age, unit=source.age_unit or "years")
    if coding:
        sheet.understood.append(
            say("understood.age_coding", "ages in the codes of {agency}", agency=coding.upper())
        )
        parser = partial(_decoded, coding=coding)
    return sheet.parsed("age", parser, texts, _OTHER_FORMS)


def _meanings_of_unit_codes(sheet: Sheet, pairs: Distinct) -> Mapping[int, str]:
    amounts: dict[int, Counter[int]] = defaultdict(Counter)
    for (age, unit), rows in zip(pairs.values, pairs.rows_of_each, strict=True):
        code, amount = whole_number(unit), whole_number(age)
        if code is not None and amount is not None:
            amounts[code][amount] += rows
    coding = sheet.file.source.age_coding
    if coding in CODINGS:
        return CODINGS[coding].units
    if not amounts:
        return {}
    units = age_codes.units_shown_by(amounts)
    if units is None:
        raise InputError(
            "the units of age are codes, and the ages do not show what each means. Say so, as in"
            f" {_UNIT_LABELS}; or give `age_coding: deis`, or inegi, datasus or nchs."
        )
    sheet.understood.append(
        say("understood.unit_codes", "the codes of the units of age told from the ages beside them")
    )
    return units


def _with_its_unit(pair: tuple[str, str], codes: Mapping[int, str], usual: str) -> Age | None:
    age, word = pair
    code = whole_number(word)
    if code is not None:
        unit = codes.get(code)
    elif is_blank(word):
        # Some offices fill in the unit only where it is not years.
        unit = "unknown" if labels.is_unknown(word) else usual
    else:
        unit = _unit(word)
    if is_blank(age):
        return None if unit in (None, "unknown", "years", "years over 100", usual) else (0, 1)
    if unit is None:
        raise ValueError
    amount = whole_number(age)
    if amount is not None:
        return _single(coded_years(amount, unit))
    return None if unit == "unknown" else _written_age(age, unit.split()[0])


def _of_amount_and_unit(sheet: Sheet) -> Distinct:
    pairs = sheet.combinations("age", "age_unit")
    codes = _meanings_of_unit_codes(sheet, pairs)
    parser = partial(_with_its_unit, codes=codes, usual=sheet.file.source.age_unit or "years")
    return sheet.parsed(
        "age",
        parser,
        pairs,
        say("unreadable.age_units", "Say what its units mean, as in {hint}.", hint=_UNIT_LABELS),
    )


def _of_months_or_days(texts: tuple[str, str]) -> Age | None:
    for text, unit in zip(texts, ("months", "days"), strict=True):
        if not is_blank(text):
            return _written_age(text, unit)
    return None


def stated_ages(sheet: Sheet) -> Distinct:
    """Each row's `Age`."""
    if "age_unit" in sheet:
        return _of_amount_and_unit(sheet)
    ages = _of_one_column(sheet)
    if "age_months" in sheet or "age_days" in sheet:
        # The smaller units count only where the years are blank.
        has_years = sheet.texts("age").where(lambda text: not is_blank(text))
        smaller = sheet.combinations("age_months", "age_days")
        parsed = sheet.parsed("age", _of_months_or_days, smaller)
        codes = np.where(has_years, ages.codes, parsed.codes + len(ages.values))
        return Distinct(codes, ages.values + parsed.values)
    return ages
