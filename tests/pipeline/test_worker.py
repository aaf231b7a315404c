"""The server that jobs are forked from."""

import subprocess
import sys

SCRIPT = """
from concurrent.futures import ThreadPoolExecutor
from taishin.pipeline.worker import JobError, in_worker, start_server

def code(given):
    try:
        in_worker("sys.exit", given)
    except JobError as error:
        return error.code
    return 0

start_server()
print(*ThreadPoolExecutor(8).map(code, range(60)))
"""


def test_jobs_that_start_and_end_together_each_keep_their_exit_code():
    said = subprocess.run([sys.executable, "-c", SCRIPT], capture_output=True, check=True).stdout
    assert list(map(int, said.split())) == list(range(60))
