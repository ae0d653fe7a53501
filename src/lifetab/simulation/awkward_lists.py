"""Simulated lists with the habits that make real ones hard to link.

Each habit is given to lists that `lists.py` has made. Every share here is assumed.
"""

import datetime as dt
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import pandas as pd

from lifetab.simulation.lists import first_names, invent_people, three_lists

Lists = dict[str, pd.DataFrame]
Habit = Callable[[pd.DataFrame, Lists, np.random.Generator], Lists]
_REGIONS = ("North", "South", "East", "West", "Centre", "Coast")
_TO_CYRILLIC = dict(
    zip(
        ["kh", "sh", "ch", "gh", "zh", "ou", "oo", "ee", "ya", "j", *"abdefghiklmnoprstuvyz"],
        ["х", "ш", "ч", "г", "ж", "у", "у", "и", "я", "дж", *"абдефгхиклмнопрстувйз"],
        strict=True,
    )
)
_SPANISH_SURNAMES = """
García Rodríguez González Fernández López Martínez Sánchez Pérez Gómez Martín Jiménez Ruiz Hernández
Díaz Moreno Muñoz Álvarez Romero Alonso Gutiérrez Navarro Torres Domínguez Vázquez Ramos Gil Ramírez
Serrano Blanco Molina Morales Suárez Ortega Delgado Castro Ortiz Rubio Marín Sanz Núñez Iglesias
"""


class Simulated(NamedTuple):
    lists: Lists  # each has the column `person`, which is the truth
    total: int  # the deaths in the periods and regions that all the lists cover


def _changed(lists: Lists, name: str, dropped: tuple[str, ...] = (), /, **columns: object) -> Lists:
    return lists | {name: lists[name].assign(**columns).drop(columns=list(dropped))}


def _clean(people: pd.DataFrame, lists: Lists, rng: np.random.Generator) -> Lists:
    return lists


def _ages(people: pd.DataFrame, lists: Lists, rng: np.random.Generator) -> Lists:
    """A fifth of the ages are a year or two out."""
    ages = ((people["death_date"] - people["birth_date"]) // 365.25).astype(int)
    for name, records in lists.items():
        error = rng.choice([0, -2, -1, 1, 2], len(records), p=[0.8, 0.03, 0.07, 0.07, 0.03])
        age = np.maximum(ages[records["person"]].to_numpy() + error, 0)
        lists = _changed(lists, name, ("birth_date",), age=age)
    return lists


def _no_date_of_death(people: pd.DataFrame, lists: Lists, rng: np.random.Generator) -> Lists:
    return {name: records.drop(columns="death_date") for name, records in lists.items()}


def _burials(people: pd.DataFrame, lists: Lists, rng: np.random.Generator) -> Lists:
    died = pd.to_datetime(lists["cemetery"]["death_date"])
    buried = died + pd.to_timedelta(rng.integers(1, 8, len(died)), unit="D")
    return _changed(lists, "cemetery", death_date=buried.dt.strftime("%Y-%m-%d"))


def _full_name(people: pd.DataFrame, lists: Lists, rng: np.random.Generator) -> Lists:
    """One list has `Given Family` in one column, and another `Family, Given`."""
    for name, form in (("hospital", "{0} {1}"), ("cemetery", "{1}, {0}")):
        names = lists[name][["given_name", "family_name"]].to_numpy()
        full = {"full name": [form.format(*each) for each in names]}
        lists = _changed(lists, name, ("given_name", "family_name"), **full)
    return lists


def _chains(people: pd.DataFrame, lists: Lists, rng: np.random.Generator) -> Lists:
    """One list writes own, father's and grandfather's names as the given name; one has one cell."""
    grandfathers = first_names(len(people), "latin", rng)
    for name in ("hospital", "cemetery"):
        records = lists[name]
        grandfather = np.where(rng.random(len(records)) < 0.6, grandfathers[records["person"]], "")
        joint = " bin " if name == "cemetery" else " "
        chain = records["given_name"] + joint + records["father_name"] + " " + grandfather
        lists = _changed(lists, name, ("father_name",), given_name=chain)
    whole = lists["cemetery"]["given_name"] + " Al-" + lists["cemetery"]["family_name"]
    return _changed(lists, "cemetery", ("given_name", "family_name"), name=whole)


def _double_surnames(people: pd.DataFrame, lists: Lists, rng: np.random.Generator) -> Lists:
    """The mother's surname is written after the father's, or before it, or left out."""
    mothers = rng.choice(_SPANISH_SURNAMES.split(), len(people))
    for name, records in lists.items():
        fathers, second = records["family_name"], mothers[records["person"]]
        form = rng.choice(3, len(records), p=[0.6, 0.1, 0.3])
        forms = [fathers + " " + second, second + " " + fathers, fathers]
        lists = _changed(lists, name, ("father_name",), family_name=np.choose(form, forms))
    return lists


def _cyrillic(people: pd.DataFrame, lists: Lists, rng: np.random.Generator) -> Lists:
    names = lists["cemetery"][["given_name", "family_name", "father_name"]].map(str.lower)
    for latin, cyrillic in _TO_CYRILLIC.items():
        names = names.replace(latin, cyrillic, regex=True)
    return _changed(lists, "cemetery", **names.map(str.title))


def _own_numbers(people: pd.DataFrame, lists: Lists, rng: np.random.Generator) -> Lists:
    for name, records in lists.items():
        ids = people["national_id"].to_numpy()[records["person"]]
        lists = _changed(lists, name, national_id=np.where(rng.random(len(ids)) < 0.6, ids, ""))
    return _changed(lists, "cemetery", national_id=100_000 + np.arange(len(lists["cemetery"])))


def _unknown(people: pd.DataFrame, lists: Lists, rng: np.random.Generator) -> Lists:
    """A tenth of each list has no name, and only a year of birth."""
    for name, records in lists.items():
        records = records.copy()
        unknown = rng.random(len(records)) < 0.1
        records.loc[unknown, ["given_name", "family_name", "father_name"]] = "Unknown"
        records.loc[unknown, "birth_date"] = records.loc[unknown, "birth_date"].str[:4]
        lists = lists | {name: records}
    return lists


HABITS: dict[str, Habit] = {
    "clean": _clean,
    "ages for dates of birth": _ages,
    "no date of death": _no_date_of_death,
    "dates of burial": _burials,
    "full names": _full_name,
    "Arabic chains": _chains,
    "double surnames": _double_surnames,
    "Cyrillic beside Latin": _cyrillic,
    "numbers of its own": _own_numbers,
    "a tenth unknown": _unknown,
}
KINDS = (*HABITS, "staggered periods", "staggered regions", "families")


def _as_families(people: pd.DataFrame) -> pd.DataFrame:
    """The first third died in families of four, on one day and at one address."""
    heads = np.arange(len(people))
    heads[: len(people) // 3] = heads[: len(people) // 3] // 4 * 4
    shared = ["family_name", "father_name", "death_date", "region"]
    people = people.assign(**{name: people[name].to_numpy()[heads] for name in shared})
    people["birth_date"] = people[["birth_date", "death_date"]].min(axis=1)
    return people.assign(address=[f"{head % 97 + 1} Street {head * 7919 % 1009}" for head in heads])


def awkward_lists(kind: str, deaths: int, rng: np.random.Generator) -> Simulated:
    """Three lists of a year's deaths with no national ids, but two where they are staggered."""
    first_day = dt.date(2017, 1, 1)
    people = invent_people(deaths, first_day, 365, _REGIONS, "latin", rng)
    if kind == "families":
        people = _as_families(people)
    lists = three_lists(people, 0.7, False, rng)
    lists = {name: records.drop(columns="national_id") for name, records in lists.items()}
    if not kind.startswith("staggered"):
        return Simulated(HABITS.get(kind, _clean)(people, lists, rng), deaths)
    if kind == "staggered periods":
        day = people["death_date"] - first_day.toordinal()
        covered = {"cemetery": day < 243, "registry": day >= 120}  # to August; from May
    else:
        region = people["region"]
        covered = {"cemetery": region.isin(_REGIONS[:4]), "registry": region.isin(_REGIONS[2:])}
    lists = {
        name: lists[name][on[lists[name]["person"]].to_numpy()] for name, on in covered.items()
    }
    return Simulated(lists, int((covered["cemetery"] & covered["registry"]).sum()))
