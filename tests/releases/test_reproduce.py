"""The software in a release, and `lifetab reproduce`. prove.sh rebuilds a whole release with it."""

import json
import os
import platform
import re
import shutil
import subprocess
import sys
import zipfile
from importlib import metadata

import pytest

from lifetab.errors import RunFailed
from lifetab.pipeline import software
from lifetab.pipeline.stored_software import store_software
from lifetab.releases import reproduce
from lifetab.releases.environment import Environment, this_system
from lifetab.releases.installing import NewEnvironment
from lifetab.releases.interpreters import find_python
from lifetab.releases.manifest import write_manifest

from in_process import lifetab_in_process
from support import ROOT

# It stands in for lifetab, and gives the verdict that the release's ID asks for.
STAND_IN = """
import json, pathlib, sys, sums
release = json.loads(pathlib.Path(sys.argv[2], "manifest.json").read_bytes())
print("ran", sys.argv[1], sys.argv[3], "with sums", sums.VERSION)
sys.exit(release["id"] == "moved")
"""


def write_wheel(folder, name, version, files, needs=""):
    about = f"{name}-{version}.dist-info"
    folder.mkdir(parents=True, exist_ok=True)
    files = files | {
        f"{about}/METADATA": f"Metadata-Version: 2.1\nName: {name}\nVersion: {version}\n{needs}",
        f"{about}/WHEEL": "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
        f"{about}/RECORD": "",
    }
    with zipfile.ZipFile(folder / f"{name}-{version}-py3-none-any.whl", "w") as wheel:
        for path, text in files.items():
            wheel.writestr(path, text)


def small_release(folder, name="2025", **stated):
    code = {"lifetab/__init__.py": "", "lifetab/__main__.py": STAND_IN}
    needs = "Requires-Dist: sums\nRequires-Dist: colours\n"
    write_wheel(folder / "software", "lifetab", "0.1", code, needs)
    environment = Environment(
        "software/lifetab-0.1-py3-none-any.whl",
        platform.python_version(),
        this_system(),
        {"sums": "1.0"},
    )
    write_manifest(folder, {"id": name, "environment": environment._asdict() | stated})
    return folder


@pytest.fixture(scope="module")
def stored(tmp_path_factory):
    """A release with this lifetab's software, and no figures."""
    folder = tmp_path_factory.mktemp("stored")
    environment = store_software(folder, software.software()["lifetab code"])
    write_manifest(folder, {"id": "2025", "environment": environment._asdict()})
    return folder, environment


@pytest.fixture(scope="module")
def new_environment(tmp_path_factory):
    """One real environment serves every test, as making it takes seconds."""
    scratch = tmp_path_factory.mktemp("scratch")
    return NewEnvironment(scratch, find_python(platform.python_version()))


@pytest.fixture
def wheels(new_environment, monkeypatch, tmp_path):
    """A folder with two versions of a library. pip may use nothing else."""
    monkeypatch.setattr(reproduce, "NewEnvironment", lambda *_: new_environment)
    monkeypatch.setenv("PIP_NO_INDEX", "1")
    for version in ("1.0", "2.0"):
        write_wheel(
            tmp_path / "wheels", "sums", version, {"sums/__init__.py": f"VERSION = {version}"}
        )
    write_wheel(tmp_path / "wheels", "colours", "3.0", {"colours/__init__.py": ""})
    yield tmp_path / "wheels"
    for name in ("lifetab", "sums", "colours"):
        for installed in list(new_environment.scratch.rglob(f"site-packages/{name}*")):
            shutil.rmtree(installed)


def test_an_installed_copy_stores_the_same_bytes_as_the_clone(stored, tmp_path):
    """Its files have other dates, and litter and the office's own files lie among them."""
    folder, environment = stored
    site = tmp_path / "site"
    shutil.unpack_archive(folder / environment.code, site, "zip")
    own = ("_bundle/config/ours.yaml", "_bundle/scripts/ours.py")
    for name in (".DS_Store", "releases/Thumbs.db", "errors.py~", *own):
        (site / "lifetab" / name).touch()
    program = (
        "import pathlib, sys; from lifetab.pipeline import software, stored_software;"
        "assert software.BUNDLE.name == '_bundle';"
        "stored_software.store_software(pathlib.Path('again'), sys.argv[1])"
    )
    subprocess.run(
        [sys.executable, "-c", program, software.software()["lifetab code"]],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(site)},
        check=True,
    )
    for name in (environment.code, "software/requirements.txt", "software/reproduce.py"):
        assert (tmp_path / "again" / name).read_bytes() == (folder / name).read_bytes()


def test_the_whole_workflow_is_stored(stored):
    folder, environment = stored
    with zipfile.ZipFile(folder / environment.code) as wheel:
        for part in (
            "Snakefile",
            "LICENSE",
            "scripts/*.py",
            "workflow/rules/*",
            "schemas/**/*.yaml",
        ):
            for path in ROOT.glob(part):
                name = f"lifetab/_bundle/{path.relative_to(ROOT).as_posix()}"
                assert wheel.read(name) == path.read_bytes()


def test_code_that_did_not_make_the_results_is_not_stored(tmp_path):
    with pytest.raises(RunFailed, match="changed during the run"):
        store_software(tmp_path, "0123456789abcdef")


def test_the_libraries_are_those_that_lifetab_runs_on(stored):
    folder, _ = stored
    lines = (folder / "software/requirements.txt").read_text().splitlines()
    assert all(re.fullmatch(r"[a-z0-9-]+==[\w.+]+", line) for line in lines)
    pins = dict(line.split("==") for line in lines)
    for name in ("numpy", "pydantic-core"):  # one that lifetab names, and one that pydantic does
        assert pins[name] == metadata.version(name)
    assert pins.keys() >= set(software.LIBRARIES)
    assert pins.keys().isdisjoint({"pytest", "mypy", "playwright", "lifetab"})


@pytest.mark.parametrize(("needed", "has_yaml"), [("pandera", False), ("pandera[io]", True)])
def test_an_extra_brings_its_own_libraries(monkeypatch, needed, has_yaml):
    monkeypatch.setattr(software, "project", lambda: {"dependencies": [needed]})
    assert ("pyyaml" in software.libraries()) == has_yaml


def test_the_stored_script_needs_no_library_and_checks_the_code_first(stored, tmp_path):
    folder = shutil.copytree(stored[0], tmp_path / "2025")
    command = [sys.executable, "-I", "-S", folder / "software/reproduce.py", "--wheels", "absent"]
    done = subprocess.run(command, capture_output=True, text=True, cwd=tmp_path)
    assert done.returncode == 2 and "--wheels absent: there is no such folder" in done.stderr
    with zipfile.ZipFile(folder / stored[1].code, "w") as wheel:
        wheel.writestr("lifetab/__init__.py", "print('ran')")
    done = subprocess.run(command, capture_output=True, text=True, cwd=tmp_path)
    assert (done.returncode, done.stdout) == (2, "")
    assert "does not match manifest.json" in done.stderr


def test_the_stored_code_runs_on_the_stored_versions(wheels, tmp_path, monkeypatch, capfd):
    """And not on this lifetab, though PYTHONPATH offers it."""
    monkeypatch.setenv("PYTHONPATH", str(ROOT / "src"))
    monkeypatch.setenv("PIP_FIND_LINKS", str(wheels))
    release, kept = small_release(tmp_path / "2025"), tmp_path / "kept wheels"
    said = lifetab_in_process("reproduce", release, "--keep-wheels", kept).stdout
    assert said.startswith("This runs code from the release")
    assert said.endswith("Release 2025 is reproduced by its own code and libraries.\n")
    assert "ran verify --rebuild with sums 1.0" in capfd.readouterr().out
    assert [path.name for path in kept.iterdir()] == ["sums-1.0-py3-none-any.whl"]


def test_another_system_gets_what_it_needs_and_moved_figures_fail(wheels, tmp_path, capfd):
    libraries = {"sums": "2.0", "only-there": "1.0"}
    release = small_release(tmp_path / "2025", "moved", system="Other", libraries=libraries)
    done = lifetab_in_process("reproduce", release, "--wheels", wheels, status=1)
    assert "on Other. This is Python" in done.stdout
    assert "also needs colours 3.0, which the release does not name" in done.stdout
    assert "with sums 2.0" in capfd.readouterr().out
    assert "was not reproduced" in done.stderr


def test_a_library_that_cannot_be_had_is_named(wheels, tmp_path):
    release = small_release(tmp_path / "2025", libraries={"sums": "1.5"})
    said = lifetab_in_process("reproduce", release, "--wheels", wheels, status=1).stderr
    assert said.startswith(f"sums==1.5 could not be installed from {wheels}")
    said = lifetab_in_process("reproduce", release, status=1).stderr
    assert said.startswith("sums==1.5 could not be had") and "with --wheels" in said


@pytest.mark.parametrize(
    ("stated", "arguments", "status", "message"),
    [
        ({"python": "3.99.1"}, [], 1, "no Python 3.99 was found"),
        ({}, ["--python", "absent"], 2, "does not start Python 3"),
        ({}, ["--keep-wheels", "2025/wheels"], 2, "nothing may be added to a release"),
        ({}, ["--keep-wheels", "a", "--wheels", "."], 2, "not both"),
        ({"libraries": {"sums": "1.0\n--pre"}}, [], 2, "not as lifetab writes it"),
        ({"libraries": None}, [], 2, "not as lifetab writes it"),
        ({"code": "../lifetab-0.1-py3-none-any.whl"}, [], 2, "not as lifetab writes it"),
    ],
)
def test_what_is_refused_before_anything_is_installed(tmp_path, stated, arguments, status, message):
    small_release(tmp_path / "2025", **stated)
    done = lifetab_in_process("reproduce", "2025", *arguments, cwd=tmp_path, status=status)
    assert message in done.stderr and done.stdout == ""


def test_another_python_of_the_series_will_do():
    major, minor, _ = platform.python_version_tuple()
    assert find_python(f"{major}.{minor}.999").version == platform.python_version()


def test_altered_code_is_not_run(tmp_path):
    release = small_release(tmp_path / "2025")
    write_wheel(release / "software", "lifetab", "0.1", {"lifetab/__init__.py": "altered = True"})
    done = lifetab_in_process("reproduce", release, status=2)
    assert "changed: software/lifetab-0.1" in done.stderr and done.stdout == ""


def test_format_1_has_no_code_to_run(tmp_path):
    write_manifest(tmp_path, {"format": 1, "id": "2016"})
    said = lifetab_in_process("reproduce", tmp_path, status=2).stderr
    assert "holds no code" in said and "--rebuild" in said


@pytest.mark.parametrize("command", [["verify"], ["reproduce"], ["diff", "."]])
def test_a_later_format_is_refused(tmp_path, command):
    (tmp_path / "manifest.json").write_text(json.dumps({"format": 3}))
    said = lifetab_in_process(*command, ".", cwd=tmp_path, status=2).stderr
    assert "has format 3, from a later lifetab" in said and "up to 2" in said
