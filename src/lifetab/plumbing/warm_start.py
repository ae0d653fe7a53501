"""Jobs as copies of a process that has already imported the libraries.

Importing them takes longer than most jobs' own work. So Snakemake's process is copied before
Snakemake starts, and the copy, the *server*, copies itself again for each job. The process that a
rule starts is then only the job's *stand-in*: it hands over its arguments, folder, environment and
streams, and ends as the job ends. Each job still has a process of its own.

Where no server answers, the stand-in does the job itself. That is so on a cluster, under plain
`snakemake`, and on any system but Linux, where a copied process is not known to be safe.
"""

import atexit
import gc
import json
import os
import select
import signal
import socket
import struct
import sys
import time
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module
from pathlib import Path

ADDRESS = "LIFETAB_WARM_START"  # the environment variable that leads a stand-in to its server
_STREAMS = (0, 1, 2)
_BEGUN = b"+"  # The job says this to its stand-in. The server then adds its exit status, in digits.
_SHELL_SIGNALS = 128  # A shell gives this plus the signal's number for a program that was killed.
_PATIENCE = 0.01  # seconds between the server's looks at its jobs


def _is_of_this_run(connection: socket.socket) -> bool:
    """Whether the other end is our user's, and in our group of processes.

    Anyone on the machine can reach the socket. So can a cluster's job that happens to run here,
    which must stay within the memory and the cores that the cluster gave it.
    """
    layout = struct.Struct("iII")
    credentials = connection.getsockopt(socket.SOL_SOCKET, socket.SO_PEERCRED, layout.size)
    process, user, _ = layout.unpack(credentials)
    return process > 0 and user == os.geteuid() and os.getpgid(process) == os.getpgrp()


def hand_over(arguments: Sequence[str]) -> int | None:
    """Have the server run a job. Returns its exit status, or None if the job was not begun."""
    if ADDRESS not in os.environ:
        return None
    job = {"arguments": list(arguments), "folder": str(Path.cwd()), "environment": dict(os.environ)}
    with socket.socket(socket.AF_UNIX) as server:
        try:
            server.connect("\0" + os.environ[ADDRESS])
            if not _is_of_this_run(server):
                return None
            socket.send_fds(server, [b"\n"], _STREAMS)
            server.sendall(json.dumps(job).encode() + b"\n")
            if server.recv(1) != _BEGUN:
                return None
        except OSError:
            return None
        status = server.recv(16)
    return int(status) if status else _SHELL_SIGNALS + signal.SIGKILL  # The server was killed.


def _take_over(stand_in: socket.socket) -> list[str]:
    """Put this process in the stand-in's place. Returns the job's arguments."""
    _, streams, _, _ = socket.recv_fds(stand_in, 1, len(_STREAMS))
    with stand_in, stand_in.makefile("rb") as lines:
        job = json.loads(lines.readline())
        for theirs, ours in zip(streams, _STREAMS, strict=True):
            os.dup2(theirs, ours)
            os.close(theirs)
        os.chdir(job["folder"])
        os.environ.clear()
        os.environ.update(job["environment"])
        stand_in.sendall(_BEGUN)
    return job["arguments"]


def _report_ended(jobs: dict[int, socket.socket]) -> None:
    for process in list(jobs):
        has_ended, how = os.waitpid(process, os.WNOHANG)
        if has_ended:
            status = os.waitstatus_to_exitcode(how)
            if status < 0:
                status = _SHELL_SIGNALS - status
            with jobs.pop(process) as stand_in, suppress(OSError):
                stand_in.sendall(str(status).encode())


def _stop_abandoned(jobs: dict[int, socket.socket]) -> None:
    """To kill a stand-in is to kill its job."""
    for process, stand_in in jobs.items():
        hang_up = select.poll()
        hang_up.register(stand_in, select.POLLHUP)
        if hang_up.poll(0):
            os.kill(process, signal.SIGKILL)


def _serve(
    listener: socket.socket, owner: int, modules: Sequence[str], later: Sequence[str]
) -> socket.socket:
    """Returns only in a job's process, with the connection to its stand-in.

    `owner` is a pipe that closes when the process that started the server ends, in whatever way.
    """
    # Ctrl-C reaches the owner and the jobs too, and the server is to tell how the jobs ended.
    on_interrupt = signal.signal(signal.SIGINT, signal.SIG_IGN)
    jobs: dict[int, socket.socket] = {}
    # These are imported one at a time, whenever nobody waits for the server.
    ahead, after_first_job = list(modules), list(later)
    while True:
        _stop_abandoned(jobs)
        _report_ended(jobs)
        wait = 0 if ahead else _PATIENCE if jobs else None
        ready, _, _ = select.select([listener.fileno(), owner], [], [], wait)
        if ahead and not ready:
            with suppress(Exception):  # A job that needs it will report what is wrong.
                import_module(ahead.pop(0))
        if owner in ready:
            if not jobs:
                os._exit(0)
            time.sleep(_PATIENCE)
        if listener.fileno() not in ready:
            continue
        stand_in, _ = listener.accept()
        try:
            if not _is_of_this_run(stand_in):
                raise PermissionError
            for module in modules:
                import_module(module)
            gc.freeze()  # Else a job's first collection would make its own copy of every page.
            process = os.fork()
        except Exception:
            stand_in.close()  # It will do the job itself, and report what is wrong.
            continue
        if process == 0:
            for inherited in (listener, *jobs.values()):
                inherited.close()
            os.close(owner)
            signal.signal(signal.SIGINT, on_interrupt)
            return stand_in
        jobs[process] = stand_in
        if after_first_job:  # Only now, since a run may have nothing to do.
            ahead, after_first_job = after_first_job, []


def start_server(modules: Sequence[str], later: Sequence[str] = ()) -> list[str] | None:
    """Start a server for the jobs that this process will start, if the system allows it.

    Like `os.fork`, it returns more than once: None in this process, and a job's arguments in each
    job's. `modules` are imported before the first job, and `later` ones while it runs. None may
    start work in threads on being imported.
    """
    os.environ.pop(ADDRESS, None)
    if sys.platform != "linux":
        return None
    address = f"lifetab.{os.urandom(16).hex()}"
    try:
        listener = socket.socket(socket.AF_UNIX)
        listener.bind("\0" + address)  # A name with no file, so that a killed run leaves nothing.
        listener.listen()
        owner, alive = os.pipe()
        server = os.fork()
    except OSError:
        return None
    if server == 0:
        os.close(alive)
        return _take_over(_serve(listener, owner, modules, later))
    listener.close()
    os.close(owner)
    os.environ[ADDRESS] = address
    # Last registered, first called: the pipe is closed, and then the server is waited for.
    atexit.register(os.waitpid, server, 0)
    atexit.register(os.close, alive)
    return None
