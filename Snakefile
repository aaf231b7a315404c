# Run with `snakemake --cores all [STAGE] [--config study=FILE out=DIR]`, or by `taishin run`.

import sys

from taishin.core.bundle import COASTLINES, DATA
from taishin.kinds import FRAGILITY_KINDS, KINDS
from taishin.pipeline.messages import refusing_bad_input
from taishin.pipeline.snakefile import cancel_timers, close_plan, open_plan
from taishin.pipeline.worker import run_job
from taishin.update.selection import dated

plan = open_plan(workflow, config)
START_IS_STATED = plan.study.seismicity.start_date is not None
with refusing_bad_input():
    study = plan.study = dated(plan.study, plan.out, plan.study_file)


# Rule paths are relative to the output folder, so that no user's text reaches a shell.
workdir: plan.out


wildcard_constraints:
    batch=r"\d+",


include: "rules/catalog.smk"
include: "rules/seismicity.smk"
include: "rules/hazard.smk"
include: "rules/own_earthquakes.smk"
include: "rules/tatsumi.smk"
include: "rules/records.smk"


for kind in KINDS:

    include: f"rules/{kind.folder}.smk"


include: "rules/bridges.smk"
include: "rules/structures.smk"
include: "rules/gather.smk"
include: "rules/changes.smk"
include: "rules/manifest.smk"
include: "rules/report.smk"


close_plan(workflow, plan)


onsuccess:
    cancel_timers()


rule all:
    default_target: True
    input:
        plan.delivered(),


for stage, results in plan.results.items():

    rule:
        name:
            stage
        input:
            results,
