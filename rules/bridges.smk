from taishin.core.bundle import PACKAGE
from taishin.tables import bridges as bridge_tables

BRIDGE_HAZARD_KEYS = [
    *HAZARD_KEYS,
    "sites",
    "seed",
    "hazard.design_levels",
    "reliability.lifetime_yr",
    *expand("bridges.{key}", key=["periods_s", "samples", "max_sites"]),
]
# What a rule declares in order to find a bridge's checks and its β.
BRIDGE_KEYS = [
    "sites",
    "seed",
    "records.damping",
    *expand("reliability.{key}", key=["lifetime_yr", "confidence"]),
    *expand("piers.{key}", key=["motion", "scatter", "model_error", "cracking", "zoning", "code"]),
    "piers.yield_displacement",
    *expand("bridges.{key}", key=["code", "ground_class", "samples", "model_error_tests"]),
    "bridges.most_p_delta",
]
BRIDGE_INPUTS = [
    bridge_tables.BRIDGE_CURVES.path,
    "hazard/design_curves.parquet",
    RECORDS.path,
    DUCTILITY.path,
]
BRIDGE_ANSWER = [
    bridge_tables.DESIGN_SPECTRA.path,
    bridge_tables.RULE_REDUCTIONS.path,
    bridge_tables.DESIGNS.path,
    bridge_tables.RECOMMENDED.path,
    bridge_tables.INFLUENCES.path,
]

# A spreadsheet's defaults are filled in by the job, so no digest of the study's values has them.
BRIDGE_SCHEMA = [
    PACKAGE / "study" / f"{name}.py"
    for name in ("bridge_descriptions", "pier_sections", "plausible")
    if study.bridges.file
]

if study.bridges.enabled:
    plan.deliver("reliability", bridge_tables.BRIDGE_CURVES.path, bridge_tables.BRIDGES.path)
    plan.deliver("calibration", *BRIDGE_ANSWER)
    if study.bridges.file:
        # A faulty file is refused before any job runs.
        plan.inspect("taishin.bridges.file.count_bridges", study.bridges.file)

    rule hazard_bridges:
        """Hazard at the bridges' periods, with its logic tree."""
        input:
            HAZARD_INPUTS,
        output:
            bridge_tables.BRIDGE_CURVES.path,
        log:
            "logs/hazard_bridges.log",
        priority: 1
        resources:
            mem_mb=2000,
            runtime=30,
        params:
            job=plan.job("bridges.hazard", [*BRIDGE_HAZARD_KEYS, "bridges.sites"], HAZARD_FILES),
        run:
            run_job(params, input, output, log, threads)

    rule bridges_given:
        """The code's checks and the lifetime β of the study's own bridges."""
        input:
            BRIDGE_INPUTS,
            HAZARD_INPUTS,
            pier_tables.PIER_CHECKS.path,
        output:
            bridge_tables.BRIDGES.path,
        log:
            "logs/bridges_given.log",
        threads: 4 if study.bridges.file or len(SITE_BATCHES) > 1 else 1
        resources:
            mem_mb=4000,
            runtime=30,
        params:
            job=plan.job(
                "bridges.given",
                [
                    *BRIDGE_KEYS,
                    *BRIDGE_HAZARD_KEYS,
                    "bridges.given",
                    "bridges.file",
                    "piers.sections",
                ],
                [*HAZARD_FILES, *BRIDGE_SCHEMA],
            ),
        run:
            run_job(params, input, output, log, threads)

    rule bridges_calibrate:
        """Design spectra, and the cheapest γ and SF for a portfolio of bridges."""
        input:
            BRIDGE_INPUTS,
        output:
            BRIDGE_ANSWER,
        log:
            "logs/bridges_calibrate.log",
        priority: 1
        resources:
            mem_mb=2000,
            runtime=60,
        params:
            job=plan.job(
                "bridges.calibrate",
                [
                    *BRIDGE_KEYS,
                    *expand("bridges.{key}", key=["sites", "portfolio", "family", "prices"]),
                    *expand("bridges.{key}", key=["spectra", "tolerance", "gamma_range"]),
                    *expand("calibration.{key}", key=["target_betas", "site_weights"]),
                    *expand("report.rounding.{key}", key=["gamma", "sf"]),
                    "piers.safety_factors",
                ],
            ),
        run:
            run_job(params, input, output, log, threads)
