"""One table, written in every form that registries use, must give identical Parquet."""

import datetime as dt
import gzip
import io
import zipfile

import pandas as pd
import pytest
import xlsxwriter
from hypothesis import given
from hypothesis import strategies as st

from lifetab.calendars import Calendar
from lifetab.intake.grids import limits
from lifetab.intake.meanings.dates import parse_day
from lifetab.intake.meanings.labels import parse_age
from lifetab.intake.meanings.numbers import decimal_mark, parse_number

from stages import Stages
from support import small_country, write_project

TABLES = small_country(range(2010, 2012), ["کیش"], 2e7)
DEATHS = TABLES["deaths"]
PERSIAN, ARABIC = (str.maketrans("0123456789", digits) for digits in ("۰۱۲۳۴۵۶۷۸۹", "٠١٢٣٤٥٦٧٨٩"))


def csv(table=DEATHS, encoding="utf-8", **options):
    return table.to_csv(index=False, **options).encode(encoding)


def ages(**forms):
    first, group, last = (
        forms.get("first", "0"),
        forms.get("group", "{}-{}"),
        forms.get("last", "{}+"),
    )
    return DEATHS.assign(
        age=[
            first
            if age == "0"
            else last.format(age[:-1])
            if "+" in age
            else group.format(*map(int, age.split("-")))
            for age in DEATHS["age"]
        ]
    )


def persian(digits=PERSIAN):
    table = ages(first="كمتر از يك ساله", group="{} تا {} ساله", last="{} ساله و بيشتر").assign(
        region="كيش", sex=DEATHS["sex"].map({"female": "زن", "male": "مرد"})
    )
    return (
        table.astype(str)
        .apply(lambda column: column.str.translate(digits))
        .set_axis(["استان", "سال", "جنس", "سن", "تعداد فوت"], axis=1)
    )


def wide(*across):
    return DEATHS.pivot_table(
        index=[key for key in ("year", "sex", "age") if key not in across],
        columns=list(across),
        values="deaths",
        aggfunc="sum",
        sort=False,
    )


def two_row_header():
    table = wide("year", "sex")[
        [(year, sex) for year in (2010, 2011) for sex in ("female", "male")]
    ]
    return (
        "Deaths by age\n\n,2010,,2011,\nAge,Females,Males,Females,Males\n"
        + table.to_csv(header=False)
        + "\nSource: the registry, 2012\n"
    ).encode()


def with_totals():
    young = DEATHS[DEATHS["age"].isin(["0", "1-4"])]
    sums = [
        rows.groupby(["region", "year", "sex"], as_index=False)["deaths"].sum().assign(age=age)
        for rows, age in ((DEATHS, "Total"), (young, "0-4"))
    ]
    table = pd.concat([DEATHS, *sums])
    table = pd.concat(
        [
            table,
            table.groupby(["region", "year", "age"], as_index=False)["deaths"]
            .sum()
            .assign(sex="Both sexes"),
        ]
    )
    return csv(table) + f"Total,,,,{DEATHS['deaths'].sum()}\n".encode()


def xlsx():
    dates = {"1-4": dt.date(2026, 1, 4), "5-9": dt.date(2026, 9, 5), "10-14": dt.date(2014, 10, 1)}
    with xlsxwriter.Workbook(buffer := io.BytesIO(), {"default_date_format": "d-mmm"}) as book:
        book.add_worksheet("Notes").write(0, 0, "Provisional")
        sheet = book.add_worksheet("Deaths")
        for row, cells in enumerate([DEATHS.columns, *DEATHS.to_numpy().tolist()], 2):
            sheet.write_row(row, 1, [dates.get(cell, cell) for cell in cells])
    return buffer.getvalue()


def ods():
    DEATHS.to_excel(buffer := io.BytesIO(), engine="odf", index=False)
    return buffer.getvalue()


def eurostat():
    return ages(first="Y_LT1", group="Y{}-{}", last="Y_GE{}").assign(
        sex=DEATHS["sex"].str[0].str.upper()
    )


def eurostat_tsv():
    table = eurostat().pivot(index=["sex", "age", "region"], columns="year", values="deaths")
    lines = [
        f"A,NR,{','.join(key)}\t: \t{row[2010]} \t{row[2011]} p" for key, row in table.iterrows()
    ]
    return "\n".join(["freq,unit,sex,age,geo\\TIME_PERIOD\t2009 \t2010 \t2011 ", *lines]).encode()


FORMS = {
    "mark and CRLF": lambda: csv(encoding="utf-8-sig", lineterminator="\r\n"),
    "UTF-16, tabs, CR": lambda: csv(encoding="utf-16", sep="\t", lineterminator="\r"),
    "UTF-16 unmarked": lambda: csv(encoding="utf-16-le"),
    "Windows-1256": lambda: csv(persian({}), "windows-1256", sep=";"),
    "Windows-1252": lambda: csv(
        DEATHS.drop(columns="region").rename(columns={"year": "Année", "deaths": "Décès"}),
        "windows-1252",
    ),
    "gzip": lambda: gzip.compress(csv(sep="|")),
    "Parquet": lambda: DEATHS.to_parquet(),
    "xlsx with ages turned into dates": xlsx,
    "ods": ods,
    "Persian": lambda: csv(persian()),
    "Arabic digits": lambda: csv(persian(ARABIC)),
    "decimal commas": lambda: csv(
        DEATHS.assign(
            deaths=[f"{n:,.1f}".translate(str.maketrans(",.", ".,")) for n in DEATHS["deaths"]]
        ),
        sep=";",
    ),
    "thousands": lambda: csv(DEATHS.assign(deaths=[f"{n:,}" for n in DEATHS["deaths"]])),
    "Persian marks": lambda: csv(
        DEATHS.assign(
            deaths=[
                f"{n:,.1f}".replace(",", "٬").replace(".", "٫").translate(PERSIAN)
                for n in DEATHS["deaths"]
            ]
        )
    ),
    "synonyms and codes": lambda: csv(
        DEATHS.assign(sex=DEATHS["sex"].map({"male": 1, "female": 2})).set_axis(
            ["PROVINCE", "Year", "Gender", "Age group", "Value"], axis=1
        )
    ),
    "spelt-out ages": lambda: csv(ages(first="<1", group="{:02} - {:02}", last="{} and over")),
    "start ages": lambda: csv(ages(group="{}", last="{}")),
    "ages as Excel prints dates": lambda: csv(
        DEATHS.replace({"1-4": "04-Jan", "5-9": "9-May", "10-14": "Oct-14"})
    ),
    "sexes across": lambda: wide("sex").to_csv().encode(),
    "years across": lambda: wide("year").to_csv().encode(),
    "ages across": lambda: wide("age").to_csv().encode(),
    "two-row header, title and footnote": two_row_header,
    "totals": with_totals,
    "keys written once": lambda: csv(
        DEATHS.assign(
            **{
                key: DEATHS[key].astype(str).where(DEATHS["age"] == "0", "")
                for key in ("region", "year", "sex")
            }
        )
    ),
    "regions spelt two ways": lambda: csv(
        DEATHS.assign(region=DEATHS["region"].where(DEATHS["year"] == 2010, "كيش"))
    ),
    "Eurostat TSV": eurostat_tsv,
    "SDMX-CSV": lambda: csv(
        eurostat()
        .set_axis(["geo", "TIME_PERIOD", "sex", "age", "OBS_VALUE"], axis=1)
        .assign(DATAFLOW="ESTAT:X(1.0)", OBS_FLAG="")
    ),
}


def read(folder, content, hints=None, **settings):
    (folder / "given").write_bytes(content)
    return Stages(
        write_project(
            folder,
            TABLES,
            name="کیش",
            inputs={"deaths": {"path": "given", **(hints or {})}},
            **settings,
        )
    )


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    return read(tmp_path_factory.mktemp("clean"), csv()).validate["deaths"].to_parquet()


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_identical_parquet(tmp_path, clean, form):
    assert read(tmp_path, FORMS[form]()).validate["deaths"].to_parquet() == clean


def test_hints(tmp_path, clean):
    table = pd.concat([DEATHS.assign(kind="final"), DEATHS.assign(kind="early", deaths=1)]).rename(
        columns={"deaths": "morts"}
    )
    hints = {"columns": {"deaths": "morts"}, "where": {"kind": "final"}, "header_rows": [2]}
    assert (
        read(tmp_path, b"year,sex,age\n" + csv(table), hints).validate["deaths"].to_parquet()
        == clean
    )


def test_a_row_for_each_death(tmp_path):
    rows = [
        "F,1330/02/31,1395/02/30",
        "F,1330/02/31,1395/02/31",
        "M,1395/01/05,1395/12/30",
        "M,,1395/06/01",
    ]
    (tmp_path / "d.csv").write_text("\n".join(["sex,date of birth,date of death", *rows]))
    table = (
        Stages(
            write_project(
                tmp_path,
                {"population": TABLES["population"]},
                calendar="solar_hijri",
                inputs={"deaths": "d.csv"},
            )
        )
        .ingest["deaths"]
        .sort_values(["sex", "age"])
    )
    assert table.query("deaths > 0")[["year", "sex", "age"]].fillna(-1).to_numpy().tolist() == [
        [1395, "female", 64],
        [1395, "female", 65],
        [1395, "male", 0],
        [1395, "male", -1],
    ]


def test_a_file_a_year_and_revisions(tmp_path, clean):
    for year, rows in DEATHS.groupby("year"):
        rows.drop(columns="year").to_csv(tmp_path / f"d{year}.csv", index=False)
    DEATHS.query("year == 2011").assign(deaths=5).to_csv(tmp_path / "early.csv", index=False)
    sources = ["early.csv", {"path": "d2*.csv", "year": "from_name"}]
    assert (
        Stages(write_project(tmp_path, TABLES, inputs={"deaths": sources}))
        .errors["message"]
        .str.contains("of early.csv. .*If this file replaces")
        .any()
    )
    sources[1]["revises"] = True
    assert (
        Stages(write_project(tmp_path, TABLES, inputs={"deaths": sources}))
        .validate["deaths"]
        .to_parquet()
        == clean
    )


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (
            csv(
                DEATHS.assign(deaths=[f"{n:,}".replace(",", ".") for n in DEATHS["deaths"]]),
                sep=";",
            ),
            "`decimal:",
        ),
        (csv(DEATHS.assign(year=DEATHS["year"] - 621)), "calendar: solar_hijri"),
        (
            csv(DEATHS.assign(score=DEATHS["deaths"] + 1).rename(columns={"deaths": "tally"})),
            "columns: {deaths: ",
        ),
        (csv(DEATHS.assign(region="Muğla"), "windows-1254"), "`encoding`"),
        (
            csv(DEATHS.astype(str).replace({"deaths": {str(DEATHS["deaths"][3]): ".."}})),
            "the number is missing",
        ),
        (with_totals().replace(b"Total,,,,", b"Total,,,,1"), "its parts add up to"),
        (csv()[:-30], "stops at age"),
        (gzip.compress(csv())[:-30], "cut short"),
        (xlsx()[:-30], "cut short"),
    ],
    ids=range(9),
)
def test_what_is_ambiguous_or_broken_stops_with_its_cause(tmp_path, content, message):
    assert any(message in text for text in read(tmp_path, content).errors["message"])


def test_limits(tmp_path, monkeypatch):
    with xlsxwriter.Workbook(far := io.BytesIO()) as book:
        book.add_worksheet().write(1_000_000, 1500, 1)
    assert "cells in a sheet" in read(tmp_path, far.getvalue()).errors["message"].item()
    assert "2,000 columns" in read(tmp_path, b"a," * 3000).errors["message"].item()
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/x", bytes(10**6))
    for what, content in (
        ("unpacked bytes", packed.getvalue()),
        ("bytes", gzip.compress(b"a" * 10**6)),
        ("rows", b"a,b\n" * 200_000),
    ):
        with monkeypatch.context() as patch:
            patch.setitem(limits.LIMITS, what, 100_000)
            assert f"100,000 {what}" in read(tmp_path, content).errors["message"].item()


def test_a_severity_can_be_changed(tmp_path):
    content = csv(DEATHS.assign(deaths=DEATHS["deaths"] // (DEATHS["year"] - 2009)))
    assert read(tmp_path, content).validate["findings"].query("severity == 'warning'")[
        "check"
    ].tolist() == ["partial_year"]
    assert read(tmp_path, content, checks={"partial_year": "error"}).errors["check"].tolist() == [
        "partial_year"
    ]


@given(
    st.integers(0, 100),
    st.integers(1, 20),
    st.sampled_from(["{}-{}", "{:02} – {:02}", "{} to {} years", "Y{}-{}", "{} تا {} ساله"]),
    st.sampled_from([{}, PERSIAN, ARABIC]),
)
def test_any_age_group(start, more, form, digits):
    assert parse_age(form.format(start, start + more).translate(digits)) == (start, more + 1)


@given(
    st.integers(0, 10**11),
    st.sampled_from([",.", ".,", " ,", "'.", "٬٫", "\u00a0,"]),
    st.sampled_from([{}, PERSIAN]),
)
def test_any_number(hundredths, marks, digits):
    text = f"{hundredths / 100:,.2f}".translate(str.maketrans(",.", marks)).translate(digits)
    assert parse_number(text, decimal_mark([text])) == hundredths / 100


@given(st.text(max_size=12))
def test_any_text_is_read_or_refused_but_never_crashes(text):
    for parser in (parse_age, parse_day, lambda text: parse_number(text, ".")):
        try:
            assert parser(text) is not None
        except ValueError as remedy:
            assert "invalid literal" not in str(remedy)


@given(
    st.integers(1280, 1420),
    st.integers(1, 12),
    st.integers(1, 29),
    st.sampled_from(["{}/{:02}/{:02}", "{}-{}-{}", "{}{:02}{:02}", "{2}.{1}.{0}"]),
    st.booleans(),
)
def test_any_date(year, month, day, form, solar):
    date = Calendar("solar_hijri").day(year, month, day)
    assert (
        parse_day(
            form.format(*((year, month, day) if solar else date.timetuple()[:3])).translate(PERSIAN)
        ).date
        == date
    )
