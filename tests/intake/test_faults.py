"""Small projects with one ordinary fault each, and the result that each should give.

The projects are those of `trials/faults` in the reference data. Their READMEs give the figures.
"""

import runpy
import shutil
import subprocess
import sys
from contextlib import chdir

import pandas as pd
import pytest
import yaml

from lifetab.findings import describe

from in_process import lifetab_in_process
from stages import Stages
from support import e0_of, needs_posix, shared


@pytest.fixture
def project(tmp_path):
    """Copies a project, changes its settings if asked, and returns its settings file."""

    def copied(name, deaths=None, **settings):
        folder = tmp_path / name
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir()
        for path in shared(f"trials/faults/{name}").iterdir():
            shutil.copyfile(path, folder / path.name)
        config = folder / "lifetab.yaml"
        if deaths or settings:
            changed = yaml.safe_load(config.read_text()) | settings
            changed["inputs"]["deaths"] = deaths or changed["inputs"]["deaths"]
            config.write_text(yaml.safe_dump(changed))
        return config

    return copied


def said(stages, severity):
    return describe(stages.unchecked["findings"], [severity])


def checks(stages, severity):
    findings = stages.unchecked["findings"]
    return set(findings.loc[findings["severity"] == severity, "check"])


def last_e0(stages, region="Testland"):
    return e0_of(stages.tables["life_tables"])[region, "both"].iloc[-1]


@pytest.mark.parametrize(
    ("name", "check", "named"),
    [
        ("breakdown_total_unchecked", "total_mismatch", "its parts add up to 769"),
        ("from_name_overrides_year", "year_contradicted", "deaths_2019.csv"),
        ("hidden_sheet", "unreadable_file", "hidden sheet"),
        ("late_registrations_replace", "revision_removes", "adds: true"),
        ("national_row_counted_twice", "counted_twice", "Whole country"),
        ("nested_regions", "counted_twice", "South A"),
        ("rates_under_deaths_header", "unreadable_file", "per 100,000"),
        ("records_repeated", "repeated_records", "repeats: drop"),
        ("records_stray_year_crash", "stray_year", "2018"),
        ("total_lacks_a_region", "incomplete_total", "South"),
        ("undata_two_records", "unreadable_file", "Record Type"),
    ],
)
def test_a_fault_stops_the_run_and_is_named(project, name, check, named):
    stages = Stages(project(name))
    assert checks(stages, "error") == {check}
    assert named in said(stages, "error")


@pytest.mark.parametrize(
    ("name", "check", "named"),
    [
        ("backup_revises", "stale_copy", "deaths_2019_old.csv"),
        ("late_shortfall", "partial_year", "2019"),
        ("population_1_january", "population_date", "the end of 2019"),
        ("province_split", "boundaries_changed", "Newland"),
        ("records_part_year", "partial_year", "month(s) 10-12"),
        ("undata_urban", "only_a_part", "Urban"),
        ("unknown_region", "unknown_region_spread", "1,018 deaths"),
        ("year_missing", "missing_deaths", "2018"),
    ],
)
def test_a_doubt_is_a_warning_that_names_it(project, name, check, named):
    stages = Stages(project(name))
    assert stages.errors.empty
    assert check in checks(stages, "warning")
    assert named in said(stages, "warning")


@pytest.mark.parametrize(
    ("name", "deaths"),
    [
        ("breakdown_drops_rows", 16_151 + 10_362),
        ("breakdown_without_total", 16_151),
        ("counts_read_as_persons", 3109),
        ("eurostat_labels", 84_970),
        ("hmd_territorial_years", 169_940),
        ("records_region_case", 1047),
        ("sdmx_labels_name", 84_970),
        ("who_ch00", 169_940),
        ("who_icd10_causes", 84_970),
        ("yaml_octal_code", 16_151),
    ],
)
def test_a_sound_file_gives_all_its_deaths(project, name, deaths):
    assert Stages(project(name)).validate["deaths"]["deaths"].sum() == pytest.approx(deaths)


@pytest.mark.parametrize(
    ("name", "mended", "e0"),
    [
        ("counts_read_as_persons", {}, 72.69),
        ("records_repeated", {"deaths": {"path": "deaths.csv", "repeats": "drop"}}, 72.55),
        ("breakdown_drops_rows", {}, 74.88),
        (
            "nested_regions",
            {"regions": {"total": "Testland", "parts": {"South": ["South A", "South B"]}}},
            74.88,
        ),
        (
            "national_row_counted_twice",
            {"regions": {"total": "Testland", "names": {"Testland": "Whole country"}}},
            74.88,
        ),
    ],
)
def test_the_table_is_right_once_the_advice_is_followed(project, name, mended, e0):
    # The READMEs' figures are good to a unit of their last place: their 74.88 is 74.8747.
    assert last_e0(Stages(project(name, **mended))) == pytest.approx(e0, abs=0.01)


def test_late_registrations_are_added(project):
    files = ["deaths.csv", {"path": "late_registrations.csv", "adds": True}]
    deaths = Stages(project("late_registrations_replace", files)).validate["deaths"]
    assert deaths.query("year == 2018")["deaths"].sum() == pytest.approx(16_182 + 647, abs=0.5)


def test_infants_whose_ages_are_in_days_die_at_age_0(project):
    config = project("records_age_unit")
    records = pd.read_csv(config.parent / "deaths.csv")
    infants = ((records["age_unit"] != "years") | (records["age"] == 0)).sum()
    assert Stages(config).validate["deaths"].query("age == 0")["deaths"].sum() == infants >= 28


def test_deaths_of_unknown_region_are_all_shared_out(project):
    config = project("unknown_region")
    given = pd.read_csv(config.parent / "deaths.csv")["deaths"].sum()
    deaths = Stages(config).validate["deaths"]
    assert set(deaths["region"]) == {"North", "South"}
    assert deaths["deaths"].sum() == pytest.approx(given)


def test_turkish_names_keep_their_letters(project):
    regions = set(Stages(project("turkish_encoding")).validate["deaths"]["region"])
    assert regions == {"Muğla", "Şırnak", "İzmir"}


def test_the_hmds_population_is_brought_to_person_years(project):
    assert "mean of the populations" in said(Stages(project("hmd_population")), "note")


def test_heaping_is_measured_on_a_census_closed_at_75(project):
    exposure = Stages(project("census_heaping_75")).exposure
    assert exposure["age_quality"]["whipple"].dropna().max() == pytest.approx(260, abs=0.5)
    assert "census_heaping" in set(exposure["findings"]["check"])


def test_a_renamed_file_withdraws_no_published_year(project):
    folder = project("gate_misses_withdrawal").parent
    lifetab_in_process("run", cwd=folder)
    published = (folder / "results/publish/indicators.csv").read_bytes()
    (folder / "deaths_2019.csv").rename(folder / "deaths_2019.CSV")
    refusal = lifetab_in_process("run", cwd=folder, status=2).stderr
    assert "deaths_2019.CSV" in refusal
    assert (folder / "results/publish/indicators.csv").read_bytes() == published


@needs_posix
def test_a_linked_web_folder_is_updated(project):
    config = project("publish_is_a_link")
    folder = config.parent
    for name in ("results", "www"):
        (folder / name).mkdir()
    (folder / "results/publish").symlink_to("../www")
    for provisional in (False, True):
        lifetab_in_process("run", cwd=folder)
        assert set(pd.read_csv(folder / "www/indicators.csv")["provisional"]) == {provisional}
        config.write_text(config.read_text() + "\npublish: {provisional_years: [2019]}\n")


@pytest.mark.parametrize("name", ["cut.csv", "thousands.csv"])
def test_no_table_is_made_of_an_impossible_file(name):
    path = shared(f"trials/faults/table_cut_short/{name}")
    done = lifetab_in_process("table", path, "--sex", "male", status=2)
    assert done.stdout == "" and name in done.stderr


def test_settings_nested_too_deeply_are_refused(project):
    done = lifetab_in_process("check", cwd=project("yaml_nesting").parent, status=2)
    assert "not valid YAML" in done.stderr


@pytest.mark.skipif(sys.platform != "linux", reason="other systems have no such limit on memory")
def test_a_ragged_row_is_refused_within_3_gb(tmp_path):
    with chdir(tmp_path):
        runpy.run_path(str(shared("trials/faults/ragged_row_memory/make.py")))
    capped = 'ulimit -v 3000000 && exec "$0" -m lifetab table ragged.csv'
    done = subprocess.run(
        ["bash", "-c", capped, sys.executable], cwd=tmp_path, capture_output=True, text=True
    )
    assert done.returncode == 2 and "ragged.csv" in done.stderr
    assert "Traceback" not in done.stderr
