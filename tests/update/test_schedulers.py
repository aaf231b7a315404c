"""The examples' shell lines, run with a stand-in that ends as `taishin update` can."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest
import yaml

EXAMPLES = Path(__file__).parents[2] / "docs" / "schedulers"


@pytest.fixture(params=[0, 1, 3])
def code(request, tmp_path):
    program = tmp_path / "study" / ".venv" / "bin" / "taishin"
    program.parent.mkdir(parents=True)
    program.write_text(f'#!/bin/sh\necho "$@"\nexit {request.param}\n')
    program.chmod(0o755)
    return request.param


def test_cron_mails_unless_all_is_well(code, tmp_path):
    shutil.copy(EXAMPLES / "update.sh", tmp_path / "study")
    line = (EXAMPLES / "crontab").read_text().splitlines()[-1].split(maxsplit=5)[-1]
    env = {"HOME": str(tmp_path), "PATH": os.defpath}
    done = subprocess.run(["sh", "-c", line], env=env, capture_output=True, text=True, check=False)
    assert done.returncode == code
    assert ("update study.yaml --out results" in done.stdout) == bool(code)
    assert ("moved" in done.stdout) == (code == 3)


def test_cron_mails_each_new_warning_once(tmp_path):
    program = tmp_path / ".venv" / "bin" / "taishin"
    program.parent.mkdir(parents=True)
    mailed = []
    for warnings in ("", "a", "a", "ab", "b"):
        program.write_text("#!/bin/sh\n" + "".join(f"echo 'warning: {w}'\n" for w in warnings))
        program.chmod(0o755)
        mailed.append(bool(subprocess.check_output(["sh", EXAMPLES / "update.sh", tmp_path])))
    assert mailed == [False, True, False, True, False]


def github_script(name):
    steps = yaml.safe_load((EXAMPLES / "github-actions.yml").read_text())["jobs"]["update"]["steps"]
    return next(step["run"] for step in steps if step.get("id") == name)


def test_github_installs_with_the_pins_of_the_named_commit(tmp_path):
    def git(*words):
        who = ["-c", "user.name=test", "-c", "user.email=test@example.org"]
        return subprocess.check_output(["git", *who, *words], cwd=tmp_path, text=True).strip()

    git("init", "--quiet")
    for pin in ("numpy==1", "numpy==2"):
        (tmp_path / "requirements.txt").write_text(pin)
        git("add", "requirements.txt")
        git("commit", "--quiet", "--message", pin)
    # A stand-in for pip, which prints its constraints.
    script = 'pip() { test "$2" = --constraint && cat "$3"; }\n' + github_script("install")
    env = {"PATH": os.environ["PATH"], "TAISHIN_URL": tmp_path, "RUNNER_TEMP": tmp_path / "temp"}
    for commit, printed in (("HEAD", "not a branch"), (git("rev-parse", "HEAD~"), "numpy==1")):
        env["TAISHIN_COMMIT"] = commit
        done = subprocess.run(["bash", "-ec", script], env=env, capture_output=True, check=False)
        assert printed in done.stdout.decode()


def test_the_github_step_fails_only_on_an_error(code, tmp_path):
    script = github_script("update")
    env = {"GITHUB_OUTPUT": "output", "PATH": f"{tmp_path}/study/.venv/bin:{os.defpath}"}
    done = subprocess.run(["bash", "-e", "-c", script], env=env, cwd=tmp_path, check=False)
    assert (done.returncode == 0) == (code != 1)
    assert (tmp_path / "output").read_text() == f"code={code}\n"
