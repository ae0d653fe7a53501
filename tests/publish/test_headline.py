"""What stands beside e0: in the report's headline, and at the end of a run."""

import re
from dataclasses import replace

import pytest

from lifetab.cli.headline import summarise
from lifetab.findings import Findings
from lifetab.publish.catalogue import tables_read
from lifetab.publish.public import prepare_publication
from lifetab.publish.report.page import render_report, words_in

from stages import Stages
from support import small_country, write_project


@pytest.fixture(scope="module")
def stages(tmp_path_factory):
    """East's register is complete, and West's only for men."""
    given = {"East": 1, "West": {"female": 0.8, "male": 1}}
    tables = small_country([2010], regions=("East", "West"))
    stages = Stages(
        write_project(tmp_path_factory.mktemp("headline"), tables, completeness={"given": given})
    )
    stages.publish()
    return stages


@pytest.mark.parametrize(
    "check", ["sexes_reversed_at_65", "sexes_reversed_at_80", "sexes_reversed_in_infancy"]
)
def test_reversed_sexes_stand_by_the_headline_and_lead_the_warnings(stages, check):
    tables = {name: stages.run.tables[name] for name in tables_read() if name in stages.run.tables}
    publication = prepare_publication(tables, stages.settings, None)
    findings = Findings()
    findings.add("warning", "heaping", "An earlier stage's.")
    findings.add("warning", check, "The referee's.")
    public = {**publication.tables, "findings": findings.frame()}
    report = render_report(replace(publication, tables=public))
    headline, warnings = (
        re.search(f'<section id="{name}">(.*?)</section>', report, re.S)[1]
        for name in ("headline", "warnings")
    )
    titles = words_in("en")["warnings"]
    assert titles[check] in headline and titles["heaping"] not in headline
    assert re.findall("<summary>(.*?)</summary>", warnings) == [titles[check], titles["heaping"]]


def test_a_run_ends_with_the_grades_and_their_reasons(stages, tmp_path, capsys):
    (tmp_path / "results/tables").mkdir(parents=True)
    for name in ("life_tables", "quality", "findings"):
        stages.tables[name].to_parquet(tmp_path / f"results/tables/{name}.parquet")
    summarise(stages.settings, tmp_path, ["tables", "publish"])
    printed = " ".join(capsys.readouterr().out.split())
    assert "A East; West (male): The register was declared complete." in printed
    assert "B West (female); West (both): Unregistered deaths were added as the" in printed
