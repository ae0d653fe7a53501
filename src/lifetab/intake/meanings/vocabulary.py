"""The words that files use for our columns and labels."""

import re

from lifetab.intake.meanings.text import fold

_HEADERS = {
    "region": (
        "region, province, state, district, county, country, country or area, area, geo, ref area,"
        " location, locname, استان, شهرستان, منطقه, ناحیه, کشور"
    ),
    "year": (
        "year, yr, time, time period, timelabel, year of death, año, ano, année, yıl, سال, سال فوت"
    ),
    "date": "date, census date, reference date, تاریخ, تاریخ سرشماری",
    "sex": "sex, gender, sexname, sexo, sexe, cinsiyet, جنس, جنسیت",
    "age": (
        "age, ages, x, age group, age groups, age class, age band, agelabel, agegrp, age at death,"
        " age years, edad, idade, yaş, سن, گروه سنی, گروه های سنی, سن فوت"
    ),
    "deaths": (
        "deaths, death, death count, number of deaths, registered deaths, defunciones, décès, فوت,"
        " فوتی, متوفیات, مرگ, تعداد فوت, تعداد فوتی, تعداد متوفیات, تعداد مرگ"
    ),
    "population": (
        "population, pop, exposure, exposures, person years, mid year population, population count,"
        " población, جمعیت, تعداد جمعیت"
    ),
    "births": (
        "births, live births, number of births, nacimientos, ولادت, تولد, موالید, تعداد ولادت,"
        " تعداد تولد"
    ),
    "migration": "migration, net migration, net migrants, خالص مهاجرت",
    "count": "count, value, obs value, datavalue, number, frequency, freq count, تعداد, مقدار",
    "mx": "mx, nmx, m x, rate, death rate",
    "qx": "qx, nqx, q x",
    "lx": "lx, l x, survivors",
    "ax": "ax, nax, a x",
    "1q0": "1q0, q0, imr, infant mortality",
    "5q0": "5q0, u5mr, under five mortality",
    "record_id": "record id, id, record, ردیف, شناسه",
    "national_id": "national id, national code, کد ملی, شماره ملی",
    "given_name": "given name, first name, forename, نام",
    "family_name": "family name, last name, surname, نام خانوادگی",
    "father_name": "father name, father s name, نام پدر",
    "birth_date": "birth date, date of birth, dob, تاریخ تولد",
    "death_date": "death date, date of death, dod, تاریخ فوت",
}
_TOTALS = "total, totals, all, grand total, subtotal, sum, toplam, جمع, کل, جمع کل, مجموع"
_UNKNOWN = (
    "unknown, unk, not stated, unspecified, not known, ns, bilinmeyen, desconocido, نامشخص,"
    " نامعلوم, اظهار نشده"
)
_SEXES = {
    "female": (
        "female, females, f, w, woman, women, girls, 2, mujer, mujeres, femme, femmes, kadın, زن,"
        " زنان, مونث, مؤنث, دختر"
    ),
    "male": (
        "male, males, m, man, men, boys, 1, hombre, hombres, homme, hommes, erkek, مرد, مردان,"
        " مذکر, پسر"
    ),
    "both": f"both, both sexes, t, b, persons, مرد و زن, زن و مرد, هر دو جنس, {_TOTALS}",
    "unknown": f"u, 9, {_UNKNOWN}",
}


def key(text: str) -> str:
    """A label without its case, spaces and punctuation."""
    return fold(text).replace(" ", "")


def _lookup(synonyms: dict[str, str]) -> dict[str, str]:
    return {key(word): name for name, words in synonyms.items() for word in words.split(",")}


HEADERS, SEXES = _lookup(_HEADERS), _lookup(_SEXES)
TOTALS = {
    key(word)
    for word in f"{_TOTALS}, all ages, all causes, تمامی سنین, همه سنین, کل کشور".split(",")
}
UNKNOWN = {key(word) for word in f"{_UNKNOWN}, unknown age, age unknown".split(",")}


def header_key(text: str) -> str:
    """Also without a footnote mark or a unit, as in `Age (years)` or `Deaths*`."""
    return key(text) if key(text) in HEADERS else key(re.sub(r"\s*[(\[].*[)\]]$", "", text))
