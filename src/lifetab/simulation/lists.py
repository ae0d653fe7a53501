"""Simulated lists of invented dead, with the slips of real ones and their true links.

Every share here is assumed, not measured on real lists.
"""

import datetime as dt
from collections.abc import Sequence
from itertools import product

import jdatetime
import numpy as np
import pandas as pd

from lifetab.simulation.country import expected_counts

# Each word is written in both scripts, as persian:latin.
_MEN = """
محمد:Mohammad علی:Ali حسین:Hossein حسن:Hassan رضا:Reza مهدی:Mehdi احمد:Ahmad عباس:Abbas
ابراهیم:Ebrahim محمود:Mahmoud اکبر:Akbar اصغر:Asghar جواد:Javad سعید:Saeed مجید:Majid حمید:Hamid
ناصر:Naser منصور:Mansour قاسم:Ghasem یوسف:Yousef کاظم:Kazem جعفر:Jafar بهرام:Bahram فرهاد:Farhad
پرویز:Parviz داریوش:Dariush هوشنگ:Houshang سیاوش:Siavash کیوان:Keyvan نادر:Nader بیژن:Bijan
خسرو:Khosrow منوچهر:Manouchehr جمشید:Jamshid رحیم:Rahim کریم:Karim هادی:Hadi
"""
_WOMEN = """
فاطمه:Fatemeh زهرا:Zahra مریم:Maryam معصومه:Masoumeh زینب:Zeinab سکینه:Sakineh رقیه:Roghayeh
خدیجه:Khadijeh لیلا:Leila سارا:Sara نرگس:Narges پروین:Parvin مهین:Mahin شهلا:Shahla ناهید:Nahid
اکرم:Akram طاهره:Tahereh زهره:Zohreh فرشته:Fereshteh شیرین:Shirin منیژه:Manijeh گلنار:Golnar
نسرین:Nasrin سیمین:Simin پری:Pari ملیحه:Maliheh توران:Touran
"""
_ENDINGS = "ی:i زاده:zadeh پور:pour نژاد:nejad یان:ian فر:far نیا:nia خانی:khani لو:lou وند:vand"
_PLACES = (
    "کوه:Kouh دشت:Dasht سنگ:Sang گل:Gol چشمه:Cheshmeh باغ:Bagh نیک:Nik مهر:Mehr سرو:Sarv شاد:Shad"
)
_PLACE_ENDINGS = "آبادی:abadi رودی:roudi دهی:dehi کندی:kandi سرایی:sarai بندی:bandi"
# The shares of each field that are mistyped, and that are left empty.
_SLIPS_AND_BLANKS = {
    "given_name": (0.04, 0.005),
    "family_name": (0.05, 0.005),
    "father_name": (0.04, 0.2),
    "national_id": (0.02, 0.35),
}
_OTHER_SPELLINGS = {"ی": "ي", "ک": "ك", " ": "\u200c", "ou": "oo"}


def _words(text: str, script: str) -> list[str]:
    pairs = [pair.split(":") for pair in text.split()]
    return [latin if script == "latin" else persian for persian, latin in pairs]


def _draw(words: Sequence[str], size: int, rng: np.random.Generator) -> np.ndarray:
    """The first words are the commonest."""
    chances = 1 / (np.arange(len(words)) + 4)
    return np.array(words, object)[rng.choice(len(words), size, p=chances / chances.sum())]


def first_names(size: int, script: str, rng: np.random.Generator) -> np.ndarray:
    """Men's."""
    return _draw(_words(_MEN, script), size, rng)


def _national_ids(size: int, rng: np.random.Generator) -> np.ndarray:
    """Distinct, and with the check digit of Iran's national code."""
    first_nine = rng.choice(10**9 - 10**6, size, replace=False) + 10**6
    digits = first_nine[:, None] // 10 ** np.arange(8, -1, -1) % 10
    remainder = digits @ np.arange(10, 1, -1) % 11
    check_digit = np.where(remainder < 2, remainder, 11 - remainder)
    return np.char.zfill((first_nine * 10 + check_digit).astype(str), 10).astype(object)


def _family_names(size: int, script: str, rng: np.random.Generator) -> np.ndarray:
    """Two in five have a place's name as a second word."""
    stems = _words(_MEN, script) + _words(_PLACES, script)
    names = [stem + ending for ending, stem in product(_words(_ENDINGS, script), stems)]
    place_parts = product(_words(_PLACES, script), _words(_PLACE_ENDINGS, script))
    places = [f" {stem}{ending}" for stem, ending in place_parts]
    first_words = _draw(names, size, rng)
    has_place = rng.random(size) < 0.4
    return first_words + np.where(has_place, _draw(places, size, rng), "")


def _days_lived(size: int, rng: np.random.Generator) -> np.ndarray:
    deaths, _ = expected_counts("male", 2010, 1)
    ages = rng.choice(len(deaths), size, p=deaths / deaths.sum()) + rng.random(size)
    return (365.25 * ages).astype(int)


def invent_people(
    size: int,
    first_day: dt.date,
    days: int,
    regions: Sequence[str],
    script: str,
    rng: np.random.Generator,
) -> pd.DataFrame:
    """One in a hundred died on the same day as a sibling, and half of those are twins."""
    men, women = _words(_MEN, script), _words(_WOMEN, script)
    men += [f"{first} {second}" for first, second in product(men[:3], men[:12]) if first != second]
    male = rng.random(size) < 0.55
    died = first_day.toordinal() + rng.integers(days, size=size)
    people = pd.DataFrame(
        {
            "national_id": _national_ids(size, rng),
            "family_name": _family_names(size, script, rng),
            "father_name": _draw(men, size, rng),
            "sex": np.where(male, "male", "female"),
            "birth_date": died - _days_lived(size, rng),
            "death_date": died,
            "region": rng.choice(regions, size),
        }
    )
    given = np.where(male, _draw(men, size, rng), _draw(women, size, rng))

    # Each of these is the sibling of the person in the row before.
    siblings = np.arange(1, size, 200)
    twins = siblings[::2]
    for column in ("family_name", "father_name", "death_date", "region"):
        people.loc[siblings, column] = people.loc[siblings - 1, column].to_numpy()
    people.loc[twins, "birth_date"] = people.loc[twins - 1, "birth_date"].to_numpy()
    people["birth_date"] = people[["birth_date", "death_date"]].min(axis=1)
    namesakes = siblings[given[siblings] == given[siblings - 1]]
    spare_for_a_man, spare_for_a_woman = _words("سهراب:Sohrab آرزو:Arezou", script)
    given[namesakes] = np.where(male[namesakes], spare_for_a_man, spare_for_a_woman)
    return people.assign(given_name=given)


def _slip(text: str, rng: np.random.Generator) -> str:
    """One letter after the first is dropped, doubled, or replaced by another of the text."""
    place = int(rng.integers(1, len(text)))
    another = text[int(rng.integers(1, len(text)))]
    replacements = ("", text[place] * 2, another)
    return text[:place] + replacements[rng.integers(3)] + text[place + 1 :]


def _some(records: pd.DataFrame, share: float, rng: np.random.Generator) -> np.ndarray:
    return rng.random(len(records)) < share


def _miswrite_names(records: pd.DataFrame, rng: np.random.Generator) -> None:
    for column, (slips, blanks) in _SLIPS_AND_BLANKS.items():
        rows = _some(records, slips, rng)
        records.loc[rows, column] = [_slip(text, rng) for text in records.loc[rows, column]]
        records[column] = records[column].mask(_some(records, blanks, rng), "")

    given, family = records["given_name"], records["family_name"]
    title = np.where(given.str.contains("[\u0600-\u06ff]"), "سید ", "Seyed ")
    titled = _some(records, 0.04, rng) & (records["sex"] == "male") & (given != "")
    records["given_name"] = given.mask(titled, title + given)
    first_word = family.str.replace(r" .*", "", regex=True)
    records["family_name"] = family.mask(_some(records, 0.1, rng), first_word)

    for column in ("given_name", "family_name"):
        respelt = records[column]
        for usual, other in _OTHER_SPELLINGS.items():
            respelt = respelt.str.replace(usual, other)
        records[column] = records[column].mask(_some(records, 0.3, rng), respelt)

    swapped = _some(records, 0.01, rng)
    other_way_round = records.loc[swapped, ["family_name", "given_name"]].to_numpy()
    records.loc[swapped, ["given_name", "family_name"]] = other_way_round


def _date_text(day: int, solar_hijri: bool) -> str:
    gregorian = dt.date.fromordinal(day)
    date = jdatetime.date.fromgregorian(date=gregorian) if solar_hijri else gregorian
    return f"{date.year}-{date.month:02}-{date.day:02}"


def _miswrite_dates(records: pd.DataFrame, solar_hijri: bool, rng: np.random.Generator) -> None:
    died = records["death_date"]
    misdated = _some(records, 0.08, rng)
    error = np.where(misdated, rng.integers(-3, 4, len(records)), 0)
    records["death_date"] = (died + error).clip(died.min(), died.max())
    for column in ("birth_date", "death_date"):
        texts = {day: _date_text(day, solar_hijri) for day in records[column].unique().tolist()}
        records[column] = records[column].map(texts)
    born = records["birth_date"]
    born = born.mask(_some(records, 0.2, rng), born.str[:4] + "-01-01")
    records["birth_date"] = born.mask(_some(records, 0.04, rng), "")


def as_written(people: pd.DataFrame, solar_hijri: bool, rng: np.random.Generator) -> pd.DataFrame:
    """One list's records of these people, 1% of them twice. `person` is the truth."""
    records = pd.concat([people, people.sample(frac=0.01, random_state=rng)])
    records = records.sample(frac=1, random_state=rng).reset_index(names="person")
    _miswrite_names(records, rng)
    _miswrite_dates(records, solar_hijri, rng)
    return records.assign(record_id=np.arange(1, len(records) + 1).astype(str))


def three_lists(
    people: pd.DataFrame,
    registered: np.ndarray | float,
    solar_hijri: bool,
    rng: np.random.Generator,
) -> dict[str, pd.DataFrame]:
    """The registry holds the share `registered`, and hospitals feed it: the model is [13,2]."""
    registry = rng.random(len(people)) < registered
    on = {
        "hospital": rng.random(len(people)) < np.where(registry, 0.6, 0.35),
        "cemetery": rng.random(len(people)) < 0.55,
        "registry": registry,
    }
    return {name: as_written(people[chosen], solar_hijri, rng) for name, chosen in on.items()}
