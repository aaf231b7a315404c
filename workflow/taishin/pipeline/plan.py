"""What the rules see: the study, and a fingerprint for each job."""

import json
import math
import shlex
import sysconfig
from collections.abc import Callable, Iterable, Sequence
from functools import cache, cached_property
from importlib import import_module
from pathlib import Path
from typing import Any

from pydantic_core import to_jsonable_python

from taishin.core.bundle import CONFIG, DATA, PACKAGE
from taishin.files.atomic import write_text
from taishin.files.companions import companions
from taishin.files.digest import file_digest, value_digest
from taishin.pipeline.code import code_digest
from taishin.pipeline.folder import STAGES, STATE
from taishin.pipeline.messages import refusing_bad_input
from taishin.pipeline.worker import JobError, in_worker, start_server
from taishin.study.keys import paths_in, value_at
from taishin.study.schema import Study
from taishin.study.section import Section


class Plan:
    """One study, to be run into the folder `out`. Rule paths are relative to that folder."""

    def __init__(self, study: Study, study_file: Path | None, out: Path) -> None:
        self.study, self.study_file, self.out = study, study_file, out
        self.results: dict[str, list[str]] = {stage: [] for stage in STAGES}
        # Tables that are computed a batch of sites at a time, by the rule that joins them.
        self.gathered: dict[str, list[str]] = {}
        self.input_digests: dict[str, str] = {}
        self.jobs: set[str] = set()
        self._digest = cache(file_digest)

    def deliver(self, stage: str, *paths: str) -> None:
        """Make `paths` part of what `--until stage`, and a whole run, must leave behind."""
        self.results[stage] += paths

    def delivered(self) -> list[str]:
        """The results of every stage declared so far."""
        return [path for paths in self.results.values() for path in paths]

    @refusing_bad_input()
    def job(
        self,
        entry: str,
        keys: Sequence[str] = (),
        files: Iterable[str | Path] = (),
        **arguments: Any,
    ) -> str:
        """The `params.job` of a rule that runs `taishin.stages.<entry>`.

        It changes, and so reruns the rule, exactly when one of these does: the values of the study
        `keys`, the content of a file that they name or of the further `files`, the `arguments`,
        or the entry's code. The job can read no other key.
        """
        values = {key: value_at(self.study, key) for key in keys}
        further = [Path(file) for file in files]
        named = [path for _, path in paths_in(values)]
        digests = self._digests([*named, *further])
        self.input_digests |= digests
        # As text, because the order of a mapping can decide the order of rows.
        digests["settings"] = value_digest(json.dumps([self._portable(values), arguments]))
        digests["code"] = code_digest(f"taishin.stages.{entry}")
        name = f"{entry}-{value_digest(digests)[:16]}"
        order = {
            "entry": entry,
            "study": self.study.model_dump(mode="json"),
            "keys": list(keys),
            "files": [str(path) for path in further],
            "arguments": arguments,
            "digests": digests,
        }
        path, text = self.out / STATE / "jobs" / f"{name}.json", json.dumps(order)
        if not path.is_file() or path.read_bytes() != text.encode():
            if not path.is_file():
                start_server()
            write_text(path, text)
        self.jobs.add(name)
        return name

    @refusing_bad_input()
    def inspect(self, reader: str, path: Path) -> Any:
        """What the function named `reader` returns for a file, as JSON; cached by content.

        Rules use it for what shapes the workflow, such as the number of sites, without importing
        the numerical libraries on every run.
        """
        module = reader.rpartition(".")[0]
        key = value_digest([reader, str(path), self._digests([path]), code_digest(module)])
        stored = self.out / STATE / "inspected" / f"{key[:16]}.json"
        try:
            return json.loads(stored.read_bytes())
        except (OSError, ValueError):
            try:
                in_worker(f"{__name__}.store_answer", reader, path, stored)
            except JobError as error:
                raise SystemExit(error.code) from None
            return json.loads(stored.read_bytes())

    @staticmethod
    def batches(count: int, size: int) -> list[str]:
        """The values of the `batch` wildcard for `count` items, `size` to a job."""
        return [f"{index:03d}" for index in range(max(1, math.ceil(count / size)))]

    def provenance(self) -> dict[str, Any]:
        """The study, the command that runs it, and the files that the jobs declared so far read."""
        name = [self.study_file.name] if self.study_file else []
        return {
            "command": shlex.join(["taishin", "run", *name]),
            "study": self._portable(self.study),
            "inputs": dict(sorted(self.input_digests.items())),
        }

    def _digests(self, paths: Iterable[Path]) -> dict[str, str]:
        files = []
        for path in paths:
            files += sorted(p for p in path.rglob("*") if p.is_file()) if path.is_dir() else [path]
            files += companions(path)
        return {self._name(path): self._digest(path) for path in files}

    def _name(self, path: Path) -> str:
        """A file's name in the metadata, the same wherever the study and taishin are kept."""
        text = path.as_posix()
        for home, prefix in self._homes:
            if text.startswith(home):
                return prefix + text.removeprefix(home)
        return text

    @cached_property
    def _homes(self) -> list[tuple[str, str]]:
        homes = [
            (CONFIG, "taishin:config/"),
            (DATA, "taishin:data/"),
            (PACKAGE, "taishin:"),
            (Path(sysconfig.get_path("purelib")).resolve(), "python:"),
            (self.out, "results:"),
            *([(self.study_file.parent, "")] if self.study_file else []),
        ]
        return [(f"{home.as_posix().rstrip('/')}/", prefix) for home, prefix in homes]

    def _portable(self, value: Any) -> Any:
        if isinstance(value, Path):
            return self._name(value)
        if isinstance(value, dict | Section):
            return {str(key): self._portable(item) for key, item in dict(value).items()}
        if isinstance(value, tuple | list):
            return [self._portable(item) for item in value]
        return to_jsonable_python(value)


def store_answer(reader: str, path: Path, stored: Path) -> None:
    """For `Plan.inspect`, in another process."""
    module, _, function = reader.rpartition(".")
    read: Callable[[Path], Any] = getattr(import_module(module), function)
    write_text(stored, json.dumps(to_jsonable_python(read(path))))
