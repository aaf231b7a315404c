"""The server that jobs are forked from."""

import os
import subprocess
import sys

import pytest

SCRIPT = """
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from taishin.pipeline.worker import JobError, in_worker, start_server

def code(given):
    try:
        in_worker("sys.exit", given)
    except JobError as error:
        return error.code
    return 0

start_server()
print(*ThreadPoolExecutor(8).map(code, range(60)))
with suppress(JobError):
    in_worker("builtins.exec", "import os; os.kill(os.getppid(), 9)")
"""


@pytest.fixture(scope="module")
def done(tmp_path_factory):
    """With a temporary folder whose path is too long for a socket."""
    (folder := tmp_path_factory.mktemp("tmp") / ("long" * 30)).mkdir()
    command, env = [sys.executable, "-c", SCRIPT], os.environ | {"TMPDIR": str(folder)}
    return subprocess.run(command, capture_output=True, check=True, text=True, env=env)


def test_jobs_that_start_and_end_together_each_keep_their_exit_code(done):
    assert list(map(int, done.stdout.split())) == list(range(60))


def test_a_server_that_the_system_kills_is_one_line(done):
    (line,) = done.stderr.splitlines()
    assert "lack of memory" in line
