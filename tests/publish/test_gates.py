"""What stops a publication, judged on a few invented figures."""

import ast
import re

import pandas as pd
import pytest
import yaml

from lifetab.errors import InputError
from lifetab.findings import Findings
from lifetab.precision import Precision
from lifetab.publish import gates
from lifetab.publish.csv_files import csv_text
from lifetab.publish.earlier import list_of_tables, published_tables
from lifetab.publish.unmatched import is_a_check, report_unmatched
from lifetab.publish.withdrawals import report_withdrawals, vanishing
from lifetab.settings.model import Settings
from lifetab.settings.stages import Publish

from support import ROOT

GATES = [{"fail_on_warnings": True}, {"max_revision": 0.2}, {"max_forecast_revision": 0.2}]


def public(
    years=(2017, 2018, 2019),
    regions=("North", "=South"),
    sexes=("female", "male"),
    spans=(1,),
    ahead=3,
    forecast_e0=76.0,
):
    def keys(years, spans):
        names = ["region", "sex", "year", "span"]
        return pd.MultiIndex.from_product([regions, sexes, years, spans], names=names).to_frame(
            index=False
        )

    tables = {"indicators": keys(years, spans).assign(e0=75.0)}
    if ahead:
        future = keys(range(max(years) + 1, max(years) + 1 + ahead), [1])
        tables["forecast_life_tables"] = future.assign(
            kind="complete", age=0, ex=forecast_e0, ex_lower=75.0, ex_upper=77.0
        )
    return tables


def judge(before, after, **settings):
    """The warnings, unless a gate stops the run."""
    options, findings = Publish(**settings), Findings()
    earlier, proposed = list_of_tables(public(**before)), list_of_tables(public(**after))
    report_withdrawals(vanishing(earlier, proposed), earlier, options.withdrawn, findings)
    gates.stop_at_gates(findings.frame(), options, earlier, proposed)
    return [finding.message for finding in findings.items]


@pytest.mark.parametrize(
    ("before", "after", "hint"),
    [
        ({}, {"years": (2017, 2018)}, [{"year": 2019}]),
        ({}, {"years": (2019,)}, [{"year": [2017, 2018]}]),
        ({}, {"regions": ("North",)}, [{"region": "=South"}]),
        ({}, {"sexes": ("male",)}, [{"sex": "female"}]),
        ({"spans": (1, 3)}, {}, [{"span": 3}]),
        ({}, {"ahead": 2}, [{"year": 2022, "forecast": True}]),
        ({}, {"ahead": 0}, [{"year": [2020, 2021, 2022], "forecast": True}]),
    ],
)
def test_a_withdrawal_is_refused_until_the_printed_setting_names_it(before, after, hint):
    (warning,) = judge(before, after)
    printed = yaml.safe_load(re.search(r"`(withdrawn: .*)`", warning)[1])
    assert printed == {"withdrawn": hint}
    for gate in GATES:
        with pytest.raises(InputError, match="withdraws"):
            judge(before, after, **gate, accept=["tables_withdrawn"], withdrawn=[{"year": 1999}])
        assert judge(before, after, **gate, **printed) == []


def test_a_new_year_withdraws_nothing_and_may_move_the_forecast_within_its_interval():
    longer = {"years": (2017, 2018, 2019, 2020), "forecast_e0": 76.9}
    assert judge({}, longer, max_revision=0.2, fail_on_warnings=True) == []
    with pytest.raises(InputError, match=r"forecast e0 of .* from 76\.00 to 77\.50"):
        judge({}, longer | {"forecast_e0": 77.5}, max_revision=0.2)
    with pytest.raises(InputError, match=r"publish\.max_forecast_revision \(0\.5\)"):
        judge({}, longer, max_forecast_revision=0.5)


def test_a_revised_forecast_is_refused_until_the_printed_limit_allows_it():
    assert judge({}, {"forecast_e0": 75.85}, max_revision=0.2) == []
    with pytest.raises(InputError, match=r"from 76\.00 to 75\.70") as refusal:
        judge({}, {"forecast_e0": 75.7}, max_revision=0.2)
    hint = yaml.safe_load(re.search("`(.*)`", str(refusal.value))[1])
    assert judge({}, {"forecast_e0": 75.7}, max_revision=0.2, **hint) == []


def test_the_published_files_are_read_back_with_their_true_names(tmp_path):
    tables = public(regions=("NA", "=South", "007"))
    for name, rows in tables.items():
        precisions = dict.fromkeys(rows.select_dtypes(float), Precision(2))
        (tmp_path / f"{name}.csv").write_text(csv_text(rows, precisions))
    pd.testing.assert_frame_equal(published_tables(tmp_path), list_of_tables(tables))

    (tmp_path / "indicators.csv").write_text("region;sex\n")
    with pytest.raises(InputError, match="edited or damaged"):
        gates.tables_to_compare(tmp_path, Publish(max_revision=1), Findings())
    findings = Findings()
    assert gates.tables_to_compare(tmp_path, Publish(), findings) is None
    assert findings.has("publication_damaged")


@pytest.mark.parametrize(
    ("settings", "said", "stops"),
    [
        ({"publish": {"accept": ["heapin"]}}, "Did you mean `heaping`", False),
        ({"forecast": {"exclude_years": [1397]}}, "names 1397, .* about 2018", True),
        ({"forecast": {"exclude_years": [2020]}}, "names 2020, but the data", False),
        ({"forecast": {"fit_years": [1397, 2019]}}, "fit_years names 1397", True),
        ({"publish": {"provisional_years": [2091]}}, "provisional_years names 2091", True),
        ({"publish": {"withdrawn": [{"year": 2018}]}}, "removes none", False),
        ({"tables": {"nax": {"both": {0: 0.1}}}}, "the sex both", False),
        (
            {"exposure": {"smoothing": "sprague", "smooth": ["census"]}},
            "nothing is smoothed",
            False,
        ),
        ({"completeness": {"floor_year": 2018}}, "without `rate_floor", False),
    ],
)
def test_a_setting_that_matches_nothing_is_named(settings, said, stops):
    whole = Settings(inputs={"deaths": "d.csv", "population": "p.csv"}, **settings)
    findings = Findings()
    report_unmatched(whole, list_of_tables(public()), [], findings)
    (finding,) = findings.items
    assert re.search(said, finding.message)
    if stops:
        with pytest.raises(InputError, match=said):
            gates.stop_at_gates(findings.frame(), Publish(fail_on_warnings=True))
    else:
        gates.stop_at_gates(findings.frame(), Publish(fail_on_warnings=True))


def test_every_warning_in_the_code_can_be_accepted_by_its_name():
    """A new warning needs a title in publish/report/words/, or a line in settings/checks.py."""
    names = set()
    for path in (ROOT / "src/lifetab").rglob("*.py"):
        text = path.read_text(encoding="utf-8")
        if '"warning"' not in text:
            continue
        for node in ast.walk(ast.parse(text)):
            if isinstance(node, ast.Call) and len(node.args) > 2:
                severity, check = node.args[:2]
                if "'warning'" in ast.unparse(severity) and isinstance(check, ast.Constant):
                    names.add(check.value)
    assert {"far_forecast", "tables_withdrawn"} <= names
    assert [name for name in sorted(names) if not is_a_check(name)] == []
