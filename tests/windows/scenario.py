"""The commands as an office would use them, on the simulated demo. It stops at the first fault.

    python tests/windows/scenario.py FOLDER [--every-command] [--reproduce]

`prove.sh` runs this on Linux and under wine, and compares what the two leave in their folders. On
Windows it also kills runs and holds files open, so it serves on a real Windows too.
"""

import argparse
import ctypes
import hashlib
import json
import shutil
import subprocess
import sys
import time
from contextlib import chdir, contextmanager, suppress
from pathlib import Path

import psutil

ROOT = Path(__file__).resolve().parents[2]
ON_WINDOWS = sys.platform == "win32"
# A shell would trip over each part of this name. %OS% is a variable on every Windows.
PROJECT = Path("آمار & 100%OS% (a) {b}")
RESULTS = PROJECT / "results"
PUBLISH = RESULTS / "publish"
PRINTED = Path("printed")  # what the commands print, to compare between systems
if ON_WINDOWS:
    LIFETAB = [str(Path(sys.executable).with_name("lifetab.exe"))]
else:
    LIFETAB = [sys.executable, "-m", "lifetab"]
BEGAN = time.monotonic()


def passed(what):
    print(f"{sys.platform}, {time.monotonic() - BEGAN:3.0f} s: {what}", flush=True)


def lifetab(*arguments, cwd=None, status=0):
    """Returns what it printed, or its complaint if it is meant to fail."""
    command = [*LIFETAB, *map(str, arguments)]
    done = subprocess.run(command, cwd=cwd, stdin=subprocess.DEVNULL, capture_output=True)
    said, complaint = done.stdout.decode(), done.stderr.decode()
    assert done.returncode == status and "Traceback" not in complaint, (command, said, complaint)
    return complaint if status else said


def start_run(log):
    with log.open("wb") as file:
        streams = {"stdin": subprocess.DEVNULL, "stdout": file, "stderr": file}
        return subprocess.Popen([*LIFETAB, "run"], cwd=PROJECT, **streams)


def wait_until(has_happened, run):
    while not has_happened():
        assert run.poll() is None, "The run ended too soon."
        time.sleep(0.1)


def kill(processes):
    for process in processes:
        with suppress(psutil.NoSuchProcess):
            process.kill()


def family_of(run):
    first = psutil.Process(run.pid)
    return [first, *first.children(recursive=True)]


def is_done(job):
    log = RESULTS / f"logs/{job}.log"
    return log.exists() and log.read_text() == "done\n"


def kill_two_runs():
    first = start_run(Path("first.log"))
    wait_until(lambda: is_done("ingest") and is_done("lists"), first)
    own, snakemake = [], []
    for process in family_of(first):
        with suppress(psutil.NoSuchProcess):
            command = " ".join(process.cmdline())
            if "snakemake_process" in command:
                snakemake.append(process)
            elif "lifetab.exe" in command:
                own.append(process)
    assert own and snakemake
    # It is held still, so that it outlasts the second run's start on a machine of any speed.
    for process in snakemake:
        process.suspend()
    kill(own)
    first.wait()

    # A run writes its summary as soon as it has the lock.
    summary, log = RESULTS / "run_summary.json", Path("second.log")
    summary.unlink()
    second = start_run(log)
    wait_until(lambda: b"waiting for it to finish" in log.read_bytes(), second)
    time.sleep(5)
    assert not summary.exists()
    kill(snakemake)
    wait_until(summary.exists, second)
    passed("a second run waits for the Snakemake of a killed lifetab, until that is killed too")

    wait_until((RESULTS / "logs/tables.log").exists, second)
    kill(family_of(second))
    second.wait()
    assert json.loads(summary.read_bytes())["status"] == "running"
    assert not PUBLISH.exists()
    passed("a run is killed with all its jobs")


@contextmanager
def held_open(path, *, others_may_read=True):
    """As Excel holds a workbook: to write in, and so that nobody may move it."""
    kernel = ctypes.WinDLL("kernel32")
    read_and_write, open_or_make = ctypes.c_uint32(0xC0000000), 4
    share = int(others_may_read)
    handle = kernel.CreateFileW(str(path), read_and_write, share, None, open_or_make, 0, None)
    assert handle != -1
    try:
        yield
    finally:
        kernel.CloseHandle(handle)


@contextmanager
def in_excel(path):
    owner = path.with_name(f"~${path.name}")
    with held_open(path), held_open(owner, others_may_read=False):
        yield
    owner.unlink()


def publication():
    files = (path for path in PUBLISH.rglob("*") if path.is_file())
    return {path: hashlib.sha256(path.read_bytes()).digest() for path in files}


def hold_files_open():
    before = publication()
    with in_excel(PUBLISH / "life_tables.xlsx"):
        # With nothing to publish, an open workbook is in nobody's way.
        assert "publish      up to date" in lifetab("release", "2", cwd=PROJECT)
        for stamp in RESULTS.glob(".stamps/publish.*"):
            stamp.unlink()
        said = lifetab("run", cwd=PROJECT, status=2)
    assert "life_tables.xlsx is open in another program" in said and "~$" not in said, said
    assert publication() == before
    passed(f"an open workbook is named, and the publication is whole:\n{said}")
    (PUBLISH / "indicators.csv").chmod(0o400)
    assert "publish      done" in lifetab("run", cwd=PROJECT)
    assert publication() == before and not list(RESULTS.glob(".publish.*"))
    passed("once it is closed, the run publishes, over a read-only file too")

    with in_excel(PROJECT / "releases/2/publish/life_tables.xlsx"):
        assert "as they were released" in lifetab("verify", "releases/2", cwd=PROJECT)
    with held_open(PROJECT / "data/simulated_deaths.csv", others_may_read=False):
        said = lifetab("run", cwd=PROJECT, status=2)
    assert "simulated_deaths.csv is open in another program" in said, said
    passed("a release verifies while it is open, and a locked input is named")


def check_access_lists():
    """wine has no access lists of its own. There, prove.sh looks at the folders' modes."""
    if hasattr(ctypes.WinDLL("ntdll"), "wine_get_version"):
        return
    for name in ("ingest/death_lists.parquet", "validate", "linkage/review.xlsx"):
        listed = subprocess.run(["icacls", name], cwd=RESULTS, capture_output=True, check=True)
        # A line for the user, one for the system, and one for the administrators.
        assert listed.stdout.count(b":(") == 3, listed.stdout
    passed("only the user, the system and the administrators may read persons' records")


def write_corpus(path):
    """Simulated life tables of rising mortality. Whole numbers make them alike on any system."""
    rows = ["period,sex,age,mx"]
    for table in range(40):
        young, old = 10 + table, 10 + table + table * 7 % 11
        rates = {0: young * 2000, 1: young * 150}
        rates |= {5 * step: old * (20 + 3 * 8**step // 5**step) for step in range(1, 18)}
        rows += [f"{table},female,{age},{rate}e-6" for age, rate in rates.items()]
    path.write_bytes("\n".join(rows).encode())


def use_small_commands():
    PRINTED.mkdir()
    write_corpus(Path("corpus.csv"))
    shutil.copytree(
        PROJECT / "data", "own/data", ignore=shutil.ignore_patterns("*list*", "*truth*")
    )
    # Windows leaves the pattern to lifetab.
    files = sorted(path.relative_to("own") for path in Path("own/data").iterdir())
    lifetab("init", *(["data/*"] if ON_WINDOWS else files), cwd="own")
    shutil.copyfile("own/lifetab.yaml", PRINTED / "lifetab.yaml")
    commands = {
        "check.txt": ("check", "--config", "own/lifetab.yaml"),
        "table.csv": ("table", ROOT / "docs/simulated_counts.csv", "--sex", "male"),
        "model-table.csv": ("model-table", "--sex", "female", "--system", "west", "--level", "17"),
        "fit-system.csv": ("fit-system", "corpus.csv"),
        "validity.csv": ("validity", "corpus.csv"),
    }
    for name, command in commands.items():
        (PRINTED / name).write_bytes(lifetab(*command).encode())
    lifetab("backtest", "--step", "20", "--region", "Simulated Coast", cwd=PROJECT)
    shutil.copyfile(RESULTS / "backtest.csv", PRINTED / "backtest.csv")
    (PRINTED / "diff.txt").write_bytes(lifetab("diff", "1", "1", cwd=PROJECT).encode())
    passed("init, check, table, model-table, fit-system, validity, backtest and diff")


def main(every_command, reproduce):
    if ON_WINDOWS:
        lifetab("demo", PROJECT, "--no-run")
        kill_two_runs()
    said = lifetab("demo", PROJECT)
    assert str(PUBLISH / "report.html") in said, said
    passed("the demo is published")
    lifetab("release", "1", cwd=PROJECT)
    assert "as they were released" in lifetab("verify", "releases/1", cwd=PROJECT)
    shutil.copytree(PROJECT / "releases/1", "release")
    passed("it is released and verified")
    if ON_WINDOWS:
        check_access_lists()
    if every_command:
        use_small_commands()
        if ON_WINDOWS:
            hold_files_open()
    if reproduce:
        assert "byte for byte" in lifetab("reproduce", "releases/1", cwd=PROJECT)
        passed("the release is reproduced by its own code")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="a new one")
    parser.add_argument("--every-command", action="store_true", help="and files that are held open")
    parser.add_argument("--reproduce", action="store_true", help="it needs pip's package index")
    options = parser.parse_args()
    sys.stdout.reconfigure(encoding="utf-8")
    options.folder.mkdir()
    with chdir(options.folder):
        main(options.every_command, options.reproduce)
