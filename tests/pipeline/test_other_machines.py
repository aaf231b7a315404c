"""Without POSIX, as on Windows, and without enough memory."""

import os
import signal
import subprocess
import sys
import time

import psutil
import pytest

from taishin.cli import catalog
from taishin.cli.main import main
from taishin.core.bundle import DATA
from taishin.core.errors import InputError
from taishin.core.processes import process_map
from taishin.pipeline.messages import refusing_bad_input

WITHOUT_POSIX = """
import os, signal, sys
for module in ("fcntl", "resource", "pwd", "grp", "termios", "tty", "pty", "syslog"):
    sys.modules[module] = None
for name in ("fork", "forkpty", "register_at_fork", "killpg", "setsid", "getpgid", "getuid",
             "geteuid", "getgid", "chown", "mkfifo", "nice", "sched_getaffinity", "O_NOFOLLOW"):
    delattr(os, name)
for name in ("SIGKILL", "SIGPIPE", "SIGHUP", "SIGALRM", "alarm"):
    delattr(signal, name)

from taishin import api
from taishin.cli.main import main
from taishin.core.processes import process_map

catalogue, record = sys.argv[1:]
assert len(api.read_catalog(catalogue).events) and process_map(abs, [-1, -2], 2) == [1, 2]
assert main(["init", "study"]) == main(["catalog", catalogue]) == 0
assert main(["spectrum", record, "--periods", "1", "--units", "g"]) == 0
assert main(["verify", "seismicity"]) == 0
assert api.load_study("study/study.yaml")
for command in ("run", "update", "adopt"):
    try:
        main([command, "--help"])
    except SystemExit as end:
        assert end.code == 0
print("-----", file=sys.stderr)
# The study is missing, so that an update could fetch nothing even if it went on.
assert main(["run"]) == main(["update", "missing.yaml"]) == main(["adopt"]) == 1
"""


def test_without_posix_the_library_and_file_commands_work_and_a_run_points_to_wsl(tmp_path):
    files = DATA / "catalog/gcmt_1976-2017.csv", DATA / "records/elcentro_chopra.csv"
    command = [sys.executable, "-c", WITHOUT_POSIX, *files]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
    assert ["WSL" in line for line in done.stderr.partition("-----\n")[2].splitlines()] == [
        True
    ] * 3
    assert not (tmp_path / "results").exists()


def too_large(_=None):
    return bytearray(1 << 60)


def too_large_for_a_reader(_=None):
    try:
        too_large()
    except Exception as error:
        raise InputError("is damaged") from error


@pytest.mark.parametrize("work", [too_large, too_large_for_a_reader])
def test_a_lack_of_memory_is_one_line_in_a_command_and_in_a_job(work, monkeypatch, capsys):
    monkeypatch.setattr(catalog, "run", work)
    assert main(["catalog", "events.csv"]) == 1
    with pytest.raises(SystemExit, match="1"), refusing_bad_input():
        work()
    lines = capsys.readouterr().err.splitlines()
    assert [line.startswith("error: out of memory") for line in lines] == [True, True]


def test_a_bug_keeps_its_traceback():
    with pytest.raises(KeyError), refusing_bad_input():
        raise KeyError


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_killed_worker_is_a_lack_of_memory():
    with pytest.raises(MemoryError):
        process_map(lambda dies: dies and os.kill(os.getpid(), signal.SIGKILL), [False, True], 2)


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.parametrize("count", [2, 7, 600])
def test_processes_return_every_result_in_order(count):
    assert process_map(lambda item: -item, range(count), 3) == list(range(0, -count, -1))


def test_a_job_that_the_system_kills_is_one_line(fresh):
    def job_of(run):
        for child in psutil.Process(run.pid).children(recursive=True):
            try:
                if any(file.path.endswith("catalog_events.log") for file in child.open_files()):
                    return child
            except psutil.Error:
                continue
        return None

    with fresh.start("--until", "catalog", "--cores", "1") as run:
        while (job := job_of(run)) is None:
            assert run.poll() is None
            time.sleep(0.01)
        job.kill()
        (line,) = run.communicate()[1].splitlines()
    assert run.returncode == 1 and "lack of memory" in line
