"""Each example of a hint in docs/inputs.md does what the page says, and is needed to do it."""

import re
import tracemalloc
import warnings
import zipfile

import pandas as pd
import pytest
import yaml
from intake.test_layouts import BY_SEX, MEN, WOMEN, long, wide

from lifetab import InputError, read_input
from lifetab.intake.meanings.guesses import likely_meaning
from lifetab.settings.inputs import Source

from stages import Stages
from support import ROOT, write_settings

PAGE = (ROOT / "docs/inputs.md").read_text(encoding="utf-8")
EXAMPLES = re.findall(r"^\| [^|]+ \| `(\w+: [^`]+)` \|$", PAGE, re.M)

PLAIN = wide("Year,Age,Male,Female")
OTHER = wide("Year,Age,Male,Female", more=5)
NO_YEAR = wide("Age,Male,Female", "{a},{m},{w}")
ALL = sum(MEN) + sum(WOMEN)
PERSONS = "id,date of death,sex,age\n"


def archive(folder):
    with zipfile.ZipFile(folder / "tables.zip", "w") as zipped:
        zipped.writestr("older.csv", OTHER)
        zipped.writestr("deaths.csv", PLAIN)
    return folder / "tables.zip"


def workbook(folder):
    with pd.ExcelWriter(folder / "tables.xlsx") as book:
        for name, text in {"Table 1": OTHER, "Table 2": PLAIN}.items():
            rows = pd.DataFrame(line.split(",") for line in text.split())
            rows.to_excel(book, sheet_name=name, header=False, index=False)
    return folder / "tables.xlsx"


def beside(column, *rows):
    return long(f"year,sex,age,{column},deaths", *(f"2020,{{s}},{{a}},{row}" for row in rows))


def case(content, rows="", count=ALL, kind="deaths"):
    """With the hint, the file's rows that meet the condition `rows` must hold `count`."""
    return content, rows, count, kind


CASES = {
    "member: deaths.csv": case(archive),
    "sheet: Table 2": case(workbook),
    "encoding: windows-1254": case(
        beside("region", "ð,{n}").encode("latin-1"), "region == '\u011f'"
    ),
    "header_rows: [3, 4]": case(
        "Region,Year,Age,Sex,Deaths\nAll,2019,Total,Total,7000\n"
        + wide("Age,2020,\n,Male,Female", "{a},{m},{w}")
    ),
    "rows: 2-8": case(PLAIN + "2020,0,12,17\n"),
    "use_columns: [1, 2, 3, 4]": case(wide("Year,Age,Male,Female,Male", "2020,{a},{m},{w},{t}")),
    "columns: {deaths: Tally}": case(long("year,sex,age,Zork,Tally", "2020,{s},{a},{x},{n}")),
    "columns: {year: 1, sex: 2, age: 3, deaths: 4}": case(long("", "2020,{s},{a},{n}")),
    "labels: {Qq: female, eldest: 85+}": case(
        wide("Year,Age,Male,Qq").replace("85+", "eldest"), "sex == 'female' and age == 85", 1402
    ),
    "labels: {sex: {0: male, 1: female}}": case(
        long("year,sex,age,deaths", "2020,{s},{a},{n}").replace("female", "1").replace("male", "0"),
        "sex == 'male'",
        sum(MEN),
    ),
    "labels: {Check: ignore}": case(PLAIN + "2020,Check,3,4\n"),
    'decimal: ","': case(re.sub(r";(\d)(\d{3})", r";\1.\2", PLAIN.replace(",", ";"))),
    "scale: 1000": case(PLAIN, count=1000 * ALL),
    "sparse: true": case(PLAIN.replace("1-4,9,", "1-4,,"), count=ALL - 9),
    "where: {Series: final}": case(beside("Series", "draft,{u}", "final,{n}")),
    "where: {Region: {not: Abroad}}": case(beside("Region", "North,{n}", "Abroad,{r}")),
    "sum_over: Ward": case(beside("Ward", "A,{u}", "B,{r}"), "region != 'A' and region != 'B'"),
    "only_years: 2015-2020": case(PLAIN + wide("", "2021,{a},3,2")),
    "year: 2020": case(NO_YEAR, "year == 2020"),
    "year: from_name": case(NO_YEAR, "year == 2020"),
    "sex: female": case(
        wide("Year,Age,Deaths", "2020,{a},{w}"), "sex == 'female'", count=sum(WOMEN)
    ),
    "region: Qom": case(PLAIN, "region == 'Qom'"),
    'date: "2016-09-24"': case(NO_YEAR, "date == '2016-09-24'", kind="census"),
    "as_of: year_start": case(PLAIN, "as_of == 'year_start'", kind="population"),
    "date_order: dmy": case(
        wide("Date,Age,Male,Female", "01/02/2016,{a},{m},{w}"),
        "date == '2016-02-01'",
        kind="census",
    ),
    "records: true": case(
        "year,sex,age,zork\n" + "".join(f"2020,{s},{n % 90},{n}\n" for s, _, n in BY_SEX), count=14
    ),
    "age_unit: days": case(PERSONS + "1,2020-03-15,male,3\n2,2020-09-15,male,40\n", "age == 0", 2),
    "age_coding: inegi": case(PERSONS + "1,2020-03-15,male,4025\n", "age == 25", 1),
    "repeats: drop": case(
        "national id,date of death,sex,age\n" + "4719283746,2020-03-15,male,70\n" * 2, count=1
    ),
}
# These relate a file to the rest of a project: a later file, and the deaths of 2020 that result.
IN_A_PROJECT = {
    "adds: true": (wide("Year,Age,Male,Female", "2020,{a},2,1"), ALL + 21),
    "revises: true": (OTHER, ALL + 70),
    "calendar: solar_hijri": (OTHER.replace("2020", "1400"), ALL),
}


def counted(folder, example, **hints):
    content, rows, _, kind = CASES[example]
    if callable(content):
        path = content(folder)
    else:
        path = folder / "table_2020.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        table = read_input(kind, path, **hints)
    return (table.query(rows) if rows else table)[
        "deaths" if kind == "deaths" else "population"
    ].sum()


def test_the_page_has_an_example_of_every_hint():
    assert sorted(EXAMPLES) == sorted([*CASES, *IN_A_PROJECT])
    shown = {example.partition(":")[0] for example in EXAMPLES}
    assert set(Source.model_fields) - shown == {"path", "opening"}


@pytest.mark.parametrize("example", CASES)
def test_an_example_gives_the_counts_which_the_file_alone_does_not(tmp_path, example):
    right = CASES[example][2]
    assert counted(tmp_path, example, **yaml.safe_load(example)) == right
    try:
        unaided = counted(tmp_path, example)
    except InputError:
        return
    assert unaided != right


@pytest.mark.parametrize("example", IN_A_PROJECT)
def test_an_example_lets_a_later_file_join_a_project(tmp_path, example):
    later, right = IN_A_PROJECT[example]
    people = wide("Year,Age,Male,Female", more=90_000) + wide("", "2021,{a},{m},{w}", 91_000)
    for name, text in {"first": PLAIN, "later": later, "people": people}.items():
        (tmp_path / f"{name}.csv").write_text(text)

    def checked(hints):
        deaths = ["first.csv", {"path": "later.csv", **hints}]
        return Stages(
            write_settings(tmp_path, inputs={"deaths": deaths, "population": "people.csv"})
        )

    assert "later.csv" in set(checked({}).errors["file"])
    deaths = checked(yaml.safe_load(example)).validate["deaths"]
    assert deaths.query("year == 2020")["deaths"].sum() == right
    assert set(deaths["year"]) <= {2020, 2021}


def pasted_until_read(path, most=3):
    """Pastes the first hint of each refusal, as a user in a hurry would."""
    hints = {}
    for _ in range(most):
        try:
            return read_input("deaths", path, **hints)
        except InputError as refusal:
            hints |= yaml.safe_load(re.search(r"`(\w+: [^`]+)`", str(refusal))[1])
    return read_input("deaths", path, **hints)


def test_the_first_hints_settle_a_table_in_a_language_that_is_not_known(tmp_path):
    ages = [f"Zz {age}-{age + 4} zork" for age in range(0, 85, 5)] + ["85 zork qq zz"]
    rows = [f"2020,{age},{100 + 9 * n},{90 + 8 * n}" for n, age in enumerate(ages)]
    (path := tmp_path / "deaths.csv").write_text("\n".join(["Year,Age,Xx,Qq", *rows]))
    table = pasted_until_read(path).set_index(["sex", "age"])
    assert table.groupby("sex")["deaths"].sum().to_dict() == {"female": 2844, "male": 3177}
    assert table.loc["male", "width"].fillna(0).tolist() == [5] * 17 + [0]


def test_no_hint_makes_up_a_year_or_drops_the_rows_under_a_merged_cell(tmp_path):
    path = tmp_path / "deaths.csv"
    path.write_text(PLAIN.replace("2020", "Zork"))
    with pytest.raises(InputError, match="Zork: YYYY"):
        read_input("deaths", path)
    path.write_text(PLAIN.replace("2020", "", PLAIN.count("2020") - 1))
    with pytest.raises(InputError, match="write it in each") as refusal:
        read_input("deaths", path)
    assert "ignore" not in str(refusal.value)


def test_the_hint_for_a_summary_that_cannot_be_checked_leaves_it_out(tmp_path):
    (path := tmp_path / "deaths.csv").write_text(PLAIN + "2020,0-17,30,20\n")
    assert pasted_until_read(path)["deaths"].sum() == ALL


def test_the_hint_for_a_range_in_unknown_words_has_both_its_ends():
    assert likely_meaning("age", "5 až 9 (zork 5 qq)") == "5-9"


def test_many_rows_of_one_series_are_refused_without_comparing_each_with_each(tmp_path):
    (path := tmp_path / "deaths.csv").write_text("year,sex,age,deaths\r" + "2020,male,1,5\r" * 8000)
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match=r"already in row 2.* So are 7,998 more"):
            read_input("deaths", path)
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert peak < 8000**2  # a byte for each pair of rows
