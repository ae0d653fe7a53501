"""A job that is copied from the server behaves as one that is started afresh."""

import json
import os
import signal
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import pytest

from lifetab.pipeline.snakemake_process import FOR_LATER_JOBS, FOR_THE_JOBS
from lifetab.plumbing.warm_start import ADDRESS

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="other systems have no server")

# In Snakemake's place. It lasts until its input is closed.
OWNER = f"""
import os, runpy, sys
from lifetab.plumbing.warm_start import start_server

job = start_server(sys.argv[1:])
if job:
    sys.argv = job
    runpy.run_path(job[0], run_name="__main__")
else:
    print(os.environ["{ADDRESS}"], flush=True)
    sys.stdin.read()
"""
# Nothing imports colorsys unless it is asked to, so it shows which way a job was started.
SAYS_IF_WARM = "import sys; print('colorsys' in sys.modules)"
WAITS = "import os, sys; print(os.getpid(), os.getppid(), flush=True); sys.stdin.read()"
PIPES = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}


@contextmanager
def server(module="colorsys"):
    with subprocess.Popen([sys.executable, "-c", OWNER, module], **PIPES) as owner:
        yield owner, owner.stdout.readline().strip()


@pytest.fixture(scope="module")
def address():
    with server() as (_, address):
        yield address


def start(folder, address, code, *arguments, **options):
    (folder / "job.py").write_text(code)
    return subprocess.Popen(
        [sys.executable, "-m", "lifetab.plumbing.launch", "job.py", *arguments],
        cwd=folder,
        env=os.environ | {ADDRESS: address, "OF_THE_JOB": "جدول"},
        stderr=subprocess.PIPE,
        **PIPES,
        **options,
    )


def wait_for_the_end(process):
    """Of a process that is not our child. A zombie has ended too."""
    with suppress(FileNotFoundError, ProcessLookupError):
        for _ in range(3000):
            if "(zombie)" in Path(f"/proc/{process}/status").read_text():
                return
            time.sleep(0.01)
        pytest.fail(f"process {process} goes on")


def test_a_job_has_its_own_arguments_folder_environment_streams_and_status(address, tmp_path):
    code = """
import json, os, sys
warm = "colorsys" in sys.modules
print(json.dumps([warm, sys.argv, os.getcwd(), os.environ["OF_THE_JOB"], input()]))
print("a complaint", file=sys.stderr)
sys.exit(2)
"""
    job = start(tmp_path, address, code, "it's {a}\n$(name)")
    said, complaint = job.communicate("typed\n")
    arguments = ["job.py", "it's {a}\n$(name)"]
    assert json.loads(said) == [True, arguments, str(tmp_path), "جدول", "typed"]
    assert (complaint, job.returncode) == ("a complaint\n", 2)


def test_a_job_leaves_nothing_to_the_next(address, tmp_path):
    code = "import colorsys; print(hasattr(colorsys, 'mark')); colorsys.mark = 1"
    assert [start(tmp_path, address, code).communicate()[0] for _ in range(2)] == ["False\n"] * 2


def test_a_killed_job_has_the_status_that_a_shell_would_give(address, tmp_path):
    with start(tmp_path, address, WAITS) as stand_in:
        job, _ = map(int, stand_in.stdout.readline().split())
        assert job != stand_in.pid
        os.kill(job, signal.SIGKILL)
        assert stand_in.wait() == 128 + signal.SIGKILL


def test_a_job_ends_with_its_stand_in(address, tmp_path):
    with start(tmp_path, address, WAITS) as stand_in:
        job, _ = map(int, stand_in.stdout.readline().split())
        assert job != stand_in.pid
        stand_in.kill()
        wait_for_the_end(job)


def test_a_job_outside_the_run_starts_afresh(address, tmp_path):
    """As does a cluster's job that lands on the machine from which it was sent."""
    job = start(tmp_path, address, SAYS_IF_WARM, start_new_session=True)
    assert (job.communicate()[0], job.returncode) == ("False\n", 0)


def test_a_job_starts_afresh_if_the_server_cannot_import(tmp_path):
    with server("no_such_module") as (_, address):
        job = start(tmp_path, address, "import os; print(os.getpid())")
        assert (job.communicate()[0], job.returncode) == (f"{job.pid}\n", 0)


def test_when_its_owner_is_killed_the_server_sees_its_job_out_and_ends(tmp_path):
    with server() as (owner, address), start(tmp_path, address, WAITS) as stand_in:
        _, its_server = map(int, stand_in.stdout.readline().split())
        owner.kill()
        owner.wait()
        stand_in.communicate()
        assert stand_in.returncode == 0
        wait_for_the_end(its_server)
    assert start(tmp_path, address, SAYS_IF_WARM).communicate()[0] == "False\n"


def test_a_run_is_planned_without_pandas():
    """The command and Snakemake would each wait for it, before the first job could start."""
    code = "import sys, lifetab.cli.run, lifetab.pipeline.rules; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "lifetab.pipeline.plan" in loaded and not {"pandas", "numpy"} & set(loaded)


def test_what_is_imported_for_the_jobs_starts_no_thread_that_a_copy_would_miss():
    code = f"""
import pathlib, {", ".join(FOR_THE_JOBS + FOR_LATER_JOBS)}
print(*[path.read_text() for path in pathlib.Path("/proc/self/task").glob("*/comm")])
"""
    threads = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert len([name for name in threads if name != "jemalloc_bg_thd"]) == 1
