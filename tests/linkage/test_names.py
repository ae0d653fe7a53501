"""Names as sets of words, placeholders, and ids."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lifetab.linkage.fields import MISSING, field
from lifetab.linkage.ids import ids_of, passes_iran_check
from lifetab.linkage.name_agreement import name_agreements
from lifetab.linkage.names import names_of

COLUMNS = ["given_name", "family_name", "father_name", "full_name"]


def names(rows, numbers=None):
    """Each row is `given|family|father|full`, with as many of those as it needs."""
    cells = pd.DataFrame([[*row.split("|"), "", "", ""][:4] for row in rows], columns=COLUMNS)
    numbers = np.arange(len(rows)) % 2 + 1 if numbers is None else numbers
    return names_of(cells.astype("str").replace("", None).assign(number=numbers, sex=None))


def levels(one, other):
    found = name_agreements(names([one, other]), np.array([0]), np.array([1]))
    codes = {role: found[role].levels[0] for role in ("given", "family", "father")}
    return [
        "-" if code == MISSING else field(role).levels[code].name.removesuffix(", in two scripts")
        for role, code in codes.items()
    ]


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("Maria|Garcia", "|||Maria Garcia"),
        ("Maria|Garcia", "|||GARCIA, María"),
        ("Maria|Garcia", "Garcia Maria|"),
        ("Maria|Garcia", "Garcia|Maria"),
        ("Maria Elena|Garcia Lopez", "|||Lopez Garcia Elena Maria"),
        ("Dr. José|O'Neill", "JOSE|ONEIL"),
        ("Mohammad Reza|Ghorban Zadeh", "Mohammadreza|Ghorbanzadeh"),
        ("Abd al-Rahman|Al-Masri", "Abdalrahman|Masri"),
        ("حاج سید عبد‌الله|كريمي", "عبدالله|کریمی"),
        ("سیدهادی|قاسمی", "هادی|غاسمی"),
        ("سیدهزهرا|نوری", "زهرا|نوری"),
        ("خسرو|قاسمی", "Khosrow|Ghassemi"),
        ("Иван|Петров", "Ivan|Petrov"),
        ("Νίκος|Παππάς", "Nikos|Pappas"),
        ("|||王小明", "Xiaoming|Wang"),
    ],
)
def test_one_name_however_it_is_written(one, other):
    assert levels(one, other)[:2] == levels(other, one)[:2] == ["equal", "equal"]


@pytest.mark.parametrize(
    ("one", "other", "expected"),
    [
        ("Ahmed|Masri|Hassan", "|||Ahmed bin Hassan Al-Masri", ["equal", "equal", "equal"]),
        ("Ahmed|Masri|Hassan", "Ahmed Hassan|Masri", ["equal", "equal", "equal"]),
        ("علی|احمدی|حسن", "|||علی احمدی فرزند حسن", ["equal", "equal", "equal"]),
        ("Selvam|Iyer|Raja", "|||Selvam Iyer S/o Raja", ["equal", "equal", "equal"]),
        ("Юрий|Смирнов|Фёдорович", "|||Смирнов Ю.Ф.", ["initial", "equal", "initial"]),
        ("Ana|Garcia Lopez", "Ana|Lopez", ["equal", "fewer words", "-"]),
        ("Ana|Garcia Lopez", "Ana|Garcia Ruiz", ["equal", "other words too", "-"]),
        ("کریم|کریمی", "کریم|رکیمی", ["equal", "slip", "-"]),
        ("Sofia|Harvey", "S|Harvey", ["initial", "equal", "-"]),
        # Brothers and sisters share all but a given name, wherever it stands.
        ("Mohammad Reza|Karimi", "Mohammad Ali|Karimi", ["different", "equal", "-"]),
        ("Fatemeh|Karimi", "|||Zahra Karimi", ["different", "equal", "-"]),
        # Two records cannot show that this list puts the family name first. They differ even so.
        ("Fatemeh|Karimi", "|||Karimi Zahra", ["different", "fewer words", "-"]),
        ("Ahmed Hassan|Masri", "Omar Hassan|Masri", ["different", "equal", "-"]),
        ("Baby of Luna|Deredemu", "Luna|Deredemu", ["-", "equal", "-"]),
        ("|||Baby of Luna Deredemu", "Luna|Deredemu", ["-", "equal", "-"]),
        ("|||نوزاد دختر احمدی", "زهرا|احمدی", ["-", "equal", "-"]),
        ("Unidentified|Male", "Unidentified|Male", ["-", "-", "-"]),
        ("N.N.|NN", "N.N.|NN", ["-", "-", "-"]),
        ("مجهول‌الهویه|", "مجهول الهويه|", ["-", "-", "-"]),
    ],
)
def test_levels_of_agreement(one, other, expected):
    assert levels(one, other) == expected


def test_a_name_that_is_far_too_common_is_no_name_but_a_common_surname_is():
    syllables = [a + b for a in "bdgklmprst" for b in ("an", "ol", "ir", "us")]
    people = [f"{a}{b}|Nguyen" for a in syllables[:10] for b in syllables[10:20]]
    found = names(["Fulano|Mengano"] * 30 + people * 2, [1] * 130 + [2] * 100)
    assert found.is_named.tolist() == [False] * 30 + [True] * 200
    assert found.was_placeholder.sum() == 30


@settings(max_examples=25, deadline=None, derandomize=True)
@given(
    st.lists(st.text(max_size=12).map(lambda text: text.replace("|", "")), min_size=8, max_size=8)
)
def test_any_text_can_be_compared(cells):
    one, other = "|".join(cells[:4]), "|".join(cells[4:])
    assert "different" not in levels(one, one)
    assert len(levels(one, other)) == 3


def test_irans_check_digit():
    passes = passes_iran_check(pd.Series(["0499370899", "0499370898", "x", None]))
    assert passes.tolist() == [True, False, False, False]


def test_serial_numbers_meet_by_chance_and_national_ids_do_not():
    text = pd.Series([*map(str, range(1000, 2000)), "0499370899", "499370899", "1111111111"])
    ids = ids_of(text, pd.Series([1] * 1000 + [2] * 3), "auto")
    assert ids.chance[:1000] == pytest.approx(1 / 1000, rel=0.01)
    assert ids.codes[-3] == ids.codes[-2] and ids.codes[-1] == -1
    assert ids.checked[-3:].tolist() == [True, True, False] and not ids.checked[:1000].any()
