"""Simulated lists of invented dead, with the slips of real ones and their true links."""

import datetime as dt
from collections.abc import Sequence
from itertools import product

import jdatetime
import numpy as np
import pandas as pd

from lifetab.simulation.country import expected_counts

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


def _words(text: str, script: str) -> list[str]:
    return [pair.split(":")[script == "latin"] for pair in text.split()]


def _draw(words: Sequence[str], size: int, rng: np.random.Generator) -> np.ndarray:
    """The first words are the commonest."""
    chances = 1 / (np.arange(len(words)) + 4)
    return np.array(words, object)[rng.choice(len(words), size, p=chances / chances.sum())]


def _national_ids(size: int, rng: np.random.Generator) -> np.ndarray:
    body = rng.choice(10**9 - 10**6, size, replace=False) + 10**6
    rest = (body[:, None] // 10 ** np.arange(8, -1, -1) % 10) @ np.arange(10, 1, -1) % 11
    return np.char.zfill((body * 10 + np.where(rest < 2, rest, 11 - rest)).astype(str), 10).astype(
        object
    )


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
    stems = [
        stem + ending
        for ending, stem in product(
            _words(_ENDINGS, script), _words(_MEN, script) + _words(_PLACES, script)
        )
    ]
    places = [
        f" {one}{other}"
        for one, other in product(_words(_PLACES, script), _words(_PLACE_ENDINGS, script))
    ]
    male = rng.random(size) < 0.55
    deaths = expected_counts("male", 2010, 1)[0]
    died = first_day.toordinal() + rng.integers(days, size=size)
    people = pd.DataFrame(
        {
            "national_id": _national_ids(size, rng),
            "family_name": (
                _draw(stems, size, rng)
                + np.where(rng.random(size) < 0.4, _draw(places, size, rng), "")
            ),
            "father_name": _draw(men, size, rng),
            "sex": np.where(male, "male", "female"),
            "birth_date": (
                died
                - (
                    365.25
                    * (rng.choice(len(deaths), size, p=deaths / deaths.sum()) + rng.random(size))
                ).astype(int)
            ),
            "death_date": died,
            "region": rng.choice(regions, size),
        }
    )
    siblings = np.arange(1, size, 200)
    given = np.where(male, _draw(men, size, rng), _draw(women, size, rng))
    for column in ("family_name", "father_name", "death_date", "region", "birth_date"):
        rows = siblings[::2] if column == "birth_date" else siblings
        people.loc[rows, column] = people.loc[rows - 1, column].to_numpy()
    people["birth_date"] = people[["birth_date", "death_date"]].min(axis=1)
    alike = siblings[given[siblings] == given[siblings - 1]]
    given[alike] = np.where(
        male[alike], _words("سهراب:Sohrab", script)[0], _words("آرزو:Arezou", script)[0]
    )
    return people.assign(given_name=given)


def _slip(text: str, rng: np.random.Generator) -> str:
    place = int(rng.integers(1, len(text)))
    return (
        text[:place]
        + ("", text[place] * 2, text[int(rng.integers(1, len(text)))])[rng.integers(3)]
        + text[place + 1 :]
    )


def as_written(people: pd.DataFrame, solar_hijri: bool, rng: np.random.Generator) -> pd.DataFrame:
    """One list's records of these people, 1% of them twice. `person` is the truth."""
    records = (
        pd.concat([people, people.sample(frac=0.01, random_state=rng)])
        .sample(frac=1, random_state=rng)
        .reset_index(names="person")
    )

    def some(share: float) -> np.ndarray:
        return rng.random(len(records)) < share

    for column, slips, blanks in (
        ("given_name", 0.04, 0.005),
        ("family_name", 0.05, 0.005),
        ("father_name", 0.04, 0.2),
        ("national_id", 0.02, 0.35),
    ):
        rows = some(slips)
        records.loc[rows, column] = [_slip(text, rng) for text in records.loc[rows, column]]
        records[column] = records[column].mask(some(blanks), "")
    persian = records["given_name"].str.contains("[\u0600-\u06ff]")
    titled = some(0.04) & (records["sex"] == "male") & (records["given_name"] != "")
    records["given_name"] = records["given_name"].mask(
        titled, np.where(persian, "سید ", "Seyed ") + records["given_name"]
    )
    records["family_name"] = records["family_name"].mask(
        some(0.1), records["family_name"].str.replace(r" .*", "", regex=True)
    )
    for column in ("given_name", "family_name"):
        records[column] = records[column].mask(
            some(0.3),
            records[column]
            .str.replace("ی", "ي")
            .str.replace("ک", "ك")
            .str.replace(" ", "\u200c")
            .str.replace("ou", "oo"),
        )
    swapped = some(0.01)
    records.loc[swapped, ["given_name", "family_name"]] = records.loc[
        swapped, ["family_name", "given_name"]
    ].to_numpy()
    last_day = people["death_date"].max()
    first_day = people["death_date"].min()
    records["death_date"] = (
        records["death_date"] + some(0.08) * rng.integers(-3, 4, len(records))
    ).clip(first_day, last_day)
    for column in ("birth_date", "death_date"):
        days = {day: dt.date.fromordinal(day) for day in records[column].unique().tolist()}
        dates = {
            day: jdatetime.date.fromgregorian(date=date) if solar_hijri else date
            for day, date in days.items()
        }
        records[column] = records[column].map(
            {day: f"{date.year}-{date.month:02}-{date.day:02}" for day, date in dates.items()}
        )
    records["birth_date"] = (
        records["birth_date"]
        .mask(some(0.2), records["birth_date"].str[:4] + "-01-01")
        .mask(some(0.04), "")
    )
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
