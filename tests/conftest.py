import gc
import os

from lifetab.plumbing.bundle import ONE_THREAD
from lifetab.plumbing.launch import collect_rarely, keep_freed_memory

os.environ.update(dict.fromkeys(ONE_THREAD, "1"))

import pytest
from hypothesis import Phase, settings

import remembered

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    max_examples=60,
    database=None,
    phases=[Phase.generate],
)
settings.load_profile("seeded")
collect_rarely()
keep_freed_memory()

# These start first, or one worker would still be at them when the other has finished.
SLOWEST = (
    "tests/pipeline/test_unattended.py",
    "tests/test_manual.py",
    "tests/pipeline/test_reruns.py",
    "tests/pipeline/test_demo.py",
    "tests/linkage/test_linkage.py",
    "tests/published",
    "tests/releases/test_stored.py",
    "tests/test_recipes.py",
    "tests/completeness/test_auto.py",
    "tests/linkage/test_real_lists.py",
    "tests/completeness/test_stage.py",
    "tests/releases/test_releases.py",
    "tests/tables/test_stage.py",
    "tests/tables/test_doubts.py",
    "tests/tables/test_life_table.py",
    "tests/tables/test_referee.py",
    "tests/tables/test_references.py",
    "tests/test_public_interface.py",
)
# `make quick` runs these: the arithmetic against outside values, the readers' parts, the settings,
# and the figures that are published for simulated projects.
QUICK = (
    "tests/capture/test_published.py",
    "tests/completeness/test_mistakes.py",
    "tests/completeness/test_references.py",
    "tests/forecasting/test_mistakes.py",
    "tests/forecasting/test_models.py",
    "tests/forecasting/test_references.py",
    "tests/forecasting/test_shocks.py",
    "tests/intake/test_formats.py",
    "tests/intake/test_labels.py",
    "tests/intake/test_languages.py",
    "tests/intake/test_text_files.py",
    "tests/lifetable",
    "tests/linkage/test_names.py",
    "tests/modeltables/test_families.py",
    "tests/pipeline/test_destination.py",
    "tests/pipeline/test_failures.py",
    "tests/pipeline/test_progress.py",
    "tests/population",
    "tests/publish/test_gates.py",
    "tests/publish/test_workbook_rows.py",
    "tests/published",
    "tests/releases/test_figures.py",
    "tests/releases/test_noise.py",
    "tests/settings",
    "tests/tables/test_references.py",
    "tests/test_docstrings.py",
    "tests/test_templates.py",
    "tests/windows",
)


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="run only the quick subset")


def pytest_ignore_collect(collection_path, config):
    if not config.getoption("--quick") or collection_path.suffix != ".py":
        return None
    chosen = [config.rootpath / name for name in QUICK]
    assert all(path.exists() for path in chosen), "QUICK names a file that is gone"
    return None if any(collection_path.is_relative_to(path) for path in chosen) else True


def pytest_runtest_setup(item):
    remembered.begin_test(patches_code="monkeypatch" in getattr(item, "fixturenames", ()))


def pytest_sessionfinish():
    """pytest now collects garbage five times over, which takes seconds with all that is kept."""
    gc.collect()
    gc.freeze()


def group_of(test):
    """The tests of a file share fixtures, and so do all of tests/published."""
    file = test.nodeid.partition("::")[0]
    return "tests/published" if file.startswith("tests/published/") else file


def pytest_collection_modifyitems(items):
    """`make test` gives each group to one worker, in this order."""
    for test in items:
        test.add_marker(pytest.mark.xdist_group(group_of(test)))
    places = {group: place for place, group in enumerate(SLOWEST)}
    items.sort(key=lambda test: places.get(group_of(test), len(places)))
