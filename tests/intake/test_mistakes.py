"""No ordinary mistake passes in silence, and clean data are not nagged about."""

import re
import zlib

import numpy as np
import pandas as pd
import pytest
from intake.mistakes import MISTAKES
from intake.office import AGES, Office

from lifetab.cli.table import table as table_command
from lifetab.errors import InputError
from lifetab.findings import describe
from lifetab.pipeline.foresight import Foresight
from lifetab.simulation.demo import demo_tables

from stages import Stages
from support import shared, write_project, write_settings


def outcome(config):
    """What was said above a note, and the counts that a table would be made of, if any."""
    try:
        stages = Stages(config)
        checked = stages.unchecked
    except InputError as error:
        return str(error), None
    said = describe(checked["findings"], ["error", "warning"])
    if len(stages.errors):
        return said, None
    if stages.settings.publish.fail_on_warnings or stages.settings.publish.limits_revisions:
        foresight = Foresight(stages.run)
        said = "\n".join([said, describe(foresight.warnings), *foresight.refusals])
    counts = []
    for name in ("deaths", "population"):
        table = checked[name]
        group = np.searchsorted(AGES, table["age"].fillna(-1).astype(int), side="right")
        counts.append(table.groupby(["region", "year", "sex", group])[name].sum())
    return said, pd.concat(counts, axis=1)


@pytest.fixture(scope="module")
def right_counts(tmp_path_factory):
    said, counts = outcome(Office.clean().write(tmp_path_factory.mktemp("clean")))
    assert said == ""
    return counts


@pytest.mark.parametrize("name", MISTAKES)
def test_a_mistake_gives_the_right_counts_or_is_named(tmp_path, right_counts, name):
    spoil, names = MISTAKES[name]
    office = Office.clean(seed=zlib.crc32(name.encode()))
    spoil(office)
    said, counts = outcome(office.write(tmp_path))
    if names:
        assert re.search(names.format(year=office.year, region=office.region), said), said
    else:
        assert said == ""
        pd.testing.assert_frame_equal(counts, right_counts)


def test_a_table_of_a_file_cut_short_is_refused(tmp_path):
    office = Office.clean()
    counts = office.deaths().merge(office.files["population.csv"]).head(11)
    counts.assign(age=AGES[:11]).to_csv(tmp_path / "cut.csv", index=False)
    with pytest.raises(InputError, match="45"):
        table_command(tmp_path / "cut.csv", sex="female")


def warnings_of(config):
    return set(Stages(config).validate["findings"].query("severity == 'warning'")["check"])


def test_a_population_may_run_longer_than_the_deaths_and_have_a_total(tmp_path):
    office = Office.clean()
    office.give("census", "births")
    del office.files["deaths_2014.csv"], office.files["deaths_2019.csv"]
    people = office.files["population.csv"]
    nation = people.groupby(["year", "sex", "age"], as_index=False)["population"].sum()
    office.files["population.csv"] = pd.concat([people, nation.assign(region="Testland")])
    del office.settings["regions"]
    office.files["deaths_2018.xlsx"] = "the workbook from which that year's CSV was made"
    assert warnings_of(office.write(tmp_path)) == set()


def test_the_demo_raises_no_warning(tmp_path):
    tables = demo_tables()
    del tables["truth"]
    assert warnings_of(write_project(tmp_path, tables, regions={"total": "Simulated"})) == set()


@pytest.mark.parametrize("country", ["norway", "france", "japan"])
def test_a_well_counted_country_raises_no_warning(tmp_path, country):
    inputs = {name: str(shared(f"data/{country}/{name}.csv")) for name in ("deaths", "population")}
    assert warnings_of(write_settings(tmp_path, inputs=inputs)) == set()
