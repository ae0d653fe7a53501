"""The office's folders and the withheld counts are in no published file, nor in the Persian."""

import re
import zipfile
from dataclasses import replace
from unittest.mock import patch

import pandas as pd
import pytest

from lifetab.findings import RECIPE, Findings
from lifetab.phrases import say, tally
from lifetab.publish.discretion import discreet, public_findings, public_revision
from lifetab.publish.public import prepare_publication
from lifetab.publish.stage import _warn_of_guesses
from lifetab.releases.revision import Revision

from stages import Stages
from support import small_country, write_settings

FOLDER = "Zqx (Dr. Ahmadi) 7+"


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    """Inputs in an absolute folder: two editions, a stray file, an archive and a lost digit."""
    base = tmp_path_factory.mktemp("project")
    office = tmp_path_factory.mktemp("office") / FOLDER
    deaths, population = small_country(range(2014, 2018)).values()
    deaths.loc[deaths.eval("year == 2015 and sex == 'male' and age == '60-64'"), "deaths"] = 3
    for edition, rows in (("first", deaths), ("second", deaths.query("year == 2017"))):
        (office / edition).mkdir(parents=True)
        rows.to_csv(office / edition / "deaths.csv", index=False)
    with zipfile.ZipFile(office / "population_a.zip", "w") as archive:
        archive.writestr(f"{FOLDER}/people.csv", population.to_csv(index=False))
    (office / "population_b.ZIP").touch()
    inputs = {
        "deaths": [
            str(office / "first" / "deaths.csv"),
            {"path": str(office / "second" / "deaths.csv"), "revises": True},
        ],
        "population": str(office / "population_*.zip"),
    }
    stages = Stages(write_settings(base, inputs=inputs, language="fa"))
    given = []

    def noted(publication):
        given.append(discreet(publication))
        return given[-1]

    with patch("lifetab.publish.stage.discreet", noted):
        return stages, stages.publish(), given[0]


def contents(path):
    if not zipfile.is_zipfile(path):
        return path.read_bytes()
    with zipfile.ZipFile(path) as archive:
        return b"".join(map(archive.read, archive.namelist()))


def test_no_published_file_names_a_folder(run):
    stages, folder, publication = run
    own = stages.validate["findings"].set_index("check")
    for check in ("revised", "file_passed_over"):
        assert FOLDER in own.loc[check, "message"]
    files = [path for path in folder.rglob("*") if path.is_file()]
    assert {"report.html", "life_tables.xlsx"} <= {path.name for path in files}
    assert [path.name for path in files if b"Zqx" in contents(path)] == []
    assert "Zqx" not in publication.translated("findings").to_csv()

    public = pd.read_csv(folder / "findings.csv").set_index("check")
    assert public.loc["revised", ["file", "message"]].tolist() == [
        "deaths.csv (2)",
        "40 rows of deaths.csv (1) are replaced by this file's.",
    ]
    assert not any("_phrase" in path.read_text("utf-8") for path in folder.glob("*.csv"))


def test_no_message_gives_a_withheld_count(run):
    stages, folder, publication = run
    cell = pd.read_csv(folder / "deaths.csv").query("year == 2015 and sex == 'male' and age == 60")
    assert cell["withheld"].item()

    def told(findings):
        return findings.query("check == 'odd_count'")["message"].item()

    assert "male has 3 at age 60-64" in told(stages.validate["findings"])
    assert told(pd.read_csv(folder / "findings.csv")).startswith("The details stay with the office")
    assert told(publication.translated("findings")).startswith("جزئیات نزد سازمان می‌ماند")


def test_the_persian_has_no_english_but_settings_and_users_text(run):
    *_, publication = run
    findings = publication.translated("findings").query("check != 'counts_withheld'")
    texts = [*findings["message"], *findings["effect_in"].dropna()]
    texts += publication.translated("completeness")["reason"].dropna().tolist()
    assert len(texts) > 10
    outside_isolates = re.sub("[\u2066\u2068].*?\u2069", "", " ".join(texts))
    assert re.findall("[A-Za-z0-9]+", outside_isolates) == []
    isolated = re.findall("[\u2066\u2068]([^`]*?)\u2069", " ".join(texts))
    assert [text for text in isolated if re.search("[a-z] [a-z]", text)] == []


@pytest.mark.parametrize(
    ("count", "threshold", "any_withheld", "expected"),
    [
        (tally(4), 5, False, "fewer than 5"),
        (tally(0), 5, True, "0"),
        (tally(5), 5, True, "5"),
        (tally(4), 0, False, "4"),
        (tally(12_345, is_total=True), 5, False, "12,345"),
        (tally(12_345, is_total=True), 5, True, "~12,000"),
        (tally(37, is_total=True), 5, True, "~40"),
        (tally(437, is_total=True), 10, True, "~400"),
    ],
)
def test_a_total_is_rounded_only_if_it_could_reveal(count, threshold, any_withheld, expected):
    findings = Findings()
    findings.add("note", "check", say("key", "It has {count}.", count=count))
    public = public_findings(findings.frame(), threshold, any_withheld=any_withheld)
    assert public["message"].item() == f"It has {expected}."


def test_the_findings_of_an_earlier_release_lose_their_folders_too():
    findings = Findings()
    findings.add("note", "understood", "utf-8 text.", r"D:\Ahmadi\old.csv")
    findings.add("note", "revised", r"9 rows of D:\Ahmadi\old.csv are replaced.", "../in/new.csv")
    public = public_findings(findings.frame().drop(columns=RECIPE), 5, any_withheld=False)
    assert public["file"].tolist() == ["old.csv", "new.csv"]
    assert public["message"][1] == "9 rows of old.csv are replaced."


def test_the_revision_names_files_without_folders_or_checksums():
    changes = [
        ("input", "/home/ahmadi/deaths.csv", "-", "3fa9"),
        ("input", "old/deaths.csv", "77c0", "-"),
        ("input", "/home/ahmadi/census.csv", "-", "b2e1"),
        ("input", "old/census.csv", "b2e1", "-"),
        ("setting", "inputs.deaths.1.path", "old/deaths.csv", "/home/ahmadi/deaths.csv"),
        ("setting", "inputs.births.1.path", "-", "~/in/births_*.csv"),
        ("setting", "title", "1402/03", "1403/04"),
    ]
    frame = pd.DataFrame(changes, columns=["kind", "name", "before", "after"])
    revision = Revision("2024", [], frame, frame[:0], frame[:0], "", "", frame[:0])
    assert public_revision(revision).changes.to_numpy().tolist() == [
        ["input", "deaths.csv", "the earlier file", "a new file"],
        ["setting", "inputs.births.1.path", "-", "births_*.csv"],
        ["setting", "title", "1402/03", "1403/04"],
    ]
    assert public_revision(replace(revision, changes=frame[:0])).changes.empty


def test_the_office_alone_is_told_that_withheld_counts_can_be_guessed(run):
    stages, folder, _ = run
    told = Findings()
    _warn_of_guesses(prepare_publication(stages.run.tables, stages.settings, None), told)
    assert [finding.check for finding in told.items] == ["counts_guessable"]
    assert "counts_guessable" not in set(pd.read_csv(folder / "findings.csv")["check"])
