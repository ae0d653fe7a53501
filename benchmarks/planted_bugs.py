"""Plants one-line bugs in a scratch copy of the source, and sees whether a test catches each.

    python benchmarks/planted_bugs.py [NAME ...]

Without names it plants them all. It exits with status 1 unless every one is caught.
"""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[1]
COPIED_FOLDERS = ("src", "tests", "scripts", "workflow", "schemas", "config")
COPIED_FILES = ("Snakefile", "pyproject.toml", "LICENSE")


class Bug(NamedTuple):
    file: str  # under src/lifetab/
    text: str  # which must occur there exactly once
    replacement: str
    test: str  # under tests/published/


BUGS = {
    "deaths_doubled": Bug(
        "publish/disclosure/derived.py",
        'np.floor(cells["deaths"] + 0.5)',
        'np.floor(2 * cells["deaths"] + 0.5)',
        "test_corrections.py::test_published_deaths_are_registered_ones_with_unknown_ages_spread",
    ),
    "forecast_interval_halved": Bug(
        "forecasting/projection/limits.py",
        "np.array([tail, 1 - tail])",
        "np.array([0.16, 0.84])",
        "test_forecast.py::test_the_default_forecast_follows_the_true_trend",
    ),
    "qx_interval_halved": Bug(
        "lifetable/intervals.py",
        "np.sqrt(qx_variance(table.qx, deaths))",
        "np.sqrt(qx_variance(table.qx, deaths)) / 2",
        "test_observed.py::test_a_complete_register_has_chiangs_intervals",
    ),
    "small_overlaps_published": Bug(
        "publish/disclosure/lists.py",
        'is_small(overlaps["count"], threshold).any()',
        'is_small(overlaps["count"], threshold).all()',
        "test_corrections.py::test_one_small_overlap_withholds_all_that_would_reveal_it",
    ),
    "forecasts_on_observed_sheet": Bug(
        "publish/exports/workbook_sheets.py",
        ' & ((keys["basis"] == "forecast") == forecast)',
        "",
        "test_formats.py::test_the_workbooks_observed_sheets",
    ),
    "completeness_limits_swapped": Bug(
        "completeness/frames.py",
        '["completeness", "lower", "upper"]',
        '["completeness", "upper", "lower"]',
        "test_corrections.py::test_hills_estimate_is_applied",
    ),
    "annuity_one_age_off": Bug(
        "lifetable/values.py",
        "(1 - qx[age])",
        "(1 - qx[age + 1])",
        "test_forecast.py::test_present_values",
    ),
    "scale_applied_twice": Bug(
        "intake/meanings/parsing.py",
        "return account.source.scale",
        "return account.source.scale**2",
        "test_corrections.py::test_each_step_of_the_bridge",
    ),
    "bridge_skips_coverage": Bug(
        "publish/bridge.py",
        '"coverage": _Step(corrected_deaths, corrected_exposure)',
        '"coverage": _Step(corrected_deaths, exposure)',
        "test_corrections.py::test_each_step_of_the_bridge",
    ),
    "adult_mortality_to_65": Bug(
        "lifetable/indicators.py",
        '"45q15": (15, 60)',
        '"45q15": (15, 65)',
        "test_observed.py::test_indicators",
    ),
    "survivorship_from_age_one": Bug(
        "lifetable/indicators.py",
        "(step * table.lx[..., :1])",
        "(step * table.lx[..., 1:2])",
        "test_observed.py::test_survivorship_ratios",
    ),
    "decomposition_reversed": Bug(
        "lifetable/indicators.py",
        "(ex_to - ex_from)",
        "(ex_from - ex_to)",
        "test_observed.py::test_decomposition",
    ),
    "cohort_one_age_off": Bug(
        "forecasting/projection/cohorts.py",
        "rates[born + age][age]",
        "rates[born + age][age - 1]",
        "test_forecast.py::test_a_cohort_lives_through_the_observed_and_then_the_forecast_rates",
    ),
    "smape_halved": Bug(
        "forecasting/scores.py",
        "ratio(2 * error, observed + forecast)",
        "ratio(error, observed + forecast)",
        "test_forecast.py::test_model_scores",
    ),
    "undercount_over_the_wrong_total": Bug(
        "capture/stage.py",
        '"missed_over_total": missed / total',
        '"missed_over_total": missed / seen',
        "test_diagnostics.py::test_each_lists_completeness",
    ),
    "whipple_on_the_wrong_digits": Bug(
        "population/heaping.py",
        "values[ages % 5 == 0]",
        "values[ages % 5 == 1]",
        "test_diagnostics.py::test_age_quality",
    ),
    "conformity_without_slope": Bug(
        "modeltables/brass.py",
        "- beta * standard.mean(axis=-1)",
        "- standard.mean(axis=-1)",
        "test_diagnostics.py::test_conformity_to_a_family",
    ),
    "sdmx_sexes_swapped": Bug(
        "publish/exports/sdmx.py",
        '"female": "F", "male": "M"',
        '"female": "M", "male": "F"',
        "test_formats.py::test_sdmx",
    ),
    "xtbml_one_age_off": Bug(
        "publish/exports/xtbml.py",
        '<Y t="{key}">',
        '<Y t="{key + 1}">',
        "test_formats.py::test_xtbml_files",
    ),
    "survivorship_marked_late": Bug(
        "publish/marks.py",
        'rows["age_to"] + _SURVIVORSHIP_STEP',
        'rows["age_to"]',
        "test_marks.py::test_a_survivorship_ratio_is_marked_by_the_group_that_it_leads_to",
    ),
    "level_left_out_of_the_forecast": Bug(
        "forecasting/projection/periods.py",
        "[future, *of_level[kind].values()]",
        "[future]",
        "test_forecast.py::test_the_doubt_about_the_last_years_level_is_carried_on",
    ),
    "headline_change_reversed": Bug(
        "publish/report/latest.py",
        'latest["ex"] - latest["ex_before"]',
        'latest["ex_before"] - latest["ex"]',
        "test_formats.py::test_the_reports_headline",
    ),
}


def run_tests(copy: Path, bugs: list[Bug]) -> subprocess.CompletedProcess[str]:
    tests = [f"tests/published/{bug.test}" for bug in bugs]
    # Without bytecode files, Python cannot mistake a changed source for the one it compiled.
    environment = os.environ | {"PYTHONPATH": str(copy / "src"), "PYTHONDONTWRITEBYTECODE": "1"}
    command = [sys.executable, "-m", "pytest", "-x", "-q", "--tb=short", *tests]
    return subprocess.run(command, cwd=copy, env=environment, capture_output=True, text=True)


def outcome_of(bug: Bug, copy: Path) -> str:
    path = copy / "src/lifetab" / bug.file
    sound = path.read_text(encoding="utf-8")
    path.write_text(sound.replace(bug.text, bug.replacement), encoding="utf-8")
    done = run_tests(copy, [bug])
    path.write_text(sound, encoding="utf-8")
    if done.returncode == 0:
        return "MISSED"
    if "\nFAILED " in done.stdout:
        return "caught"
    # A bug that stops the run says nothing about whether its figures are checked.
    return f"BROKE THE RUN before the test could look:\n{done.stdout[-1500:]}"


def chosen_bugs(names: list[str]) -> dict[str, Bug]:
    for name in names:
        if name not in BUGS:
            sys.exit(f"There is no bug {name}. The bugs are {', '.join(BUGS)}.")
    bugs = {name: BUGS[name] for name in names or BUGS}
    for name, bug in bugs.items():
        path = ROOT / "src/lifetab" / bug.file
        if not path.exists() or path.read_text(encoding="utf-8").count(bug.text) != 1:
            sys.exit(f"{name}: {bug.file} no longer has `{bug.text}` exactly once. Update the bug.")
    return bugs


def main(names: list[str]) -> int:
    bugs = chosen_bugs(names)
    caught = 0
    with tempfile.TemporaryDirectory() as scratch:
        copy = Path(scratch)
        for folder in COPIED_FOLDERS:
            shutil.copytree(ROOT / folder, copy / folder)
        for file in COPIED_FILES:
            shutil.copy(ROOT / file, copy)
        unplanted = run_tests(copy, list(bugs.values()))
        if unplanted.returncode != 0:
            sys.exit(f"The tests fail before any bug is planted:\n{unplanted.stdout}")
        for name, bug in bugs.items():
            outcome = outcome_of(bug, copy)
            print(f"{name}: {outcome}", flush=True)
            if outcome == "caught":
                caught += 1
    print(f"{caught} of {len(bugs)} caught.")
    return 0 if caught == len(bugs) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
