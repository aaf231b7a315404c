"""What the Snakefile does before and after it declares the rules."""

import atexit
import json
import os
import sys
import threading
from collections.abc import Mapping
from contextlib import ExitStack
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from taishin.core.errors import InputError
from taishin.files.atomic import write_text
from taishin.pipeline.folder import RESULTS_LIST
from taishin.pipeline.launch import PLAIN_RUN
from taishin.pipeline.lock import folder_lock
from taishin.pipeline.messages import refusing_bad_input
from taishin.pipeline.plan import Plan
from taishin.pipeline.repair import repair
from taishin.study.load import load_study


@refusing_bad_input()
def open_plan(workflow: Any, config: Mapping[str, Any]) -> Plan:
    """Load the study named by `--config study=FILE` or `--configfile`, and lock `out`."""
    unknown = sorted(set(workflow.config_settings.config) - {"study", "out"})
    named = [_path(config["study"])] if "study" in config else []
    named += [Path(file).resolve() for file in workflow.config_settings.configfiles]
    if unknown or len(named) > 1:
        raise InputError(
            "Snakemake takes one study, as --config study=FILE or --configfile FILE, and "
            "--config out=DIR; put every other key in the study file"
        )
    study_file = named[0] if named else None
    plan = Plan(load_study(study_file), study_file, _path(config.get("out", "results")))
    # A cluster job reads the Snakefile again, while the run that sent it holds the lock.
    if workflow.is_main_process:
        held = ExitStack()
        held.enter_context(folder_lock(plan.out))
        atexit.register(held.close)
    return plan


@refusing_bad_input()
def close_plan(workflow: Any, plan: Plan) -> None:
    """Prepare the folder, now that every rule is known. A dry run leaves the results alone."""
    if workflow.is_main_process and not workflow.output_settings.dryrun:
        named = {str(file) for rule in workflow.rules for file in (*rule.input, *rule.output)}
        repair(plan, named | set(plan.delivered()))
        write_text(plan.out / RESULTS_LIST, json.dumps(plan.results))
    if PLAIN_RUN in os.environ:
        # Snakemake would import it only to ask whether a rule's parameter is a table.
        sys.modules.setdefault("pandas", None)  # type: ignore[arg-type]


def cancel_timers() -> None:
    """Snakemake's limit on the rate of jobs leaves timers that would hold up the exit a second."""
    for thread in threading.enumerate():
        if isinstance(thread, threading.Timer):
            thread.cancel()


def _path(value: object) -> Path:
    """`taishin run` sends file URIs, because Snakemake reads a plain value as YAML."""
    text = str(value)
    if text.startswith("file://"):
        text = unquote(text.removeprefix("file://"), errors="surrogateescape")
    return Path(text).resolve()
