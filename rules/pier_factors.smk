from taishin.tables import calibration as factor_tables

FACTOR_KEYS = ["piers.safety_factors", "calibration.gammas"]

PAPER_FACTOR_TABLES = [
    factor_tables.FACTORS.path,
    factor_tables.PAIRS.path,
    factor_tables.EXCEEDANCE_CURVES.path,
]
SITE_FACTOR_TABLES = [
    factor_tables.SITE_FACTORS.path,
    factor_tables.SITE_PAIRS.path,
    factor_tables.SITE_PIERS.path,
    factor_tables.STRENGTH_CURVES.path,
]
COMMITTEE_TABLES = [
    factor_tables.RELATIVE_COEFFICIENTS.path,
    factor_tables.OPTIMISED.path,
    factor_tables.OPTIMISED_SITES.path,
]

plan.deliver("calibration", *PAPER_FACTOR_TABLES, *SITE_FACTOR_TABLES, *COMMITTEE_TABLES)
plan.gathered["pier_factor_tables"] = SITE_FACTOR_TABLES


rule pier_factors:
    """γ and SF for target exceedances under the code's shaking."""
    input:
        PIER_INPUTS,
    output:
        PAPER_FACTOR_TABLES,
    log:
        "logs/pier_factors.log",
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        job=plan.job(
            "piers.factors", [*PIER_RECORD_KEYS, *FACTOR_KEYS, "calibration.target_exceedances"]
        ),
    run:
        run_job(params, input, output, log, threads)


rule pier_site_factors:
    """γ and SF for target lifetime β at each site."""
    input:
        PIER_INPUTS,
        "batches/{batch}/hazard/design_curves.parquet",
    output:
        expand("batches/{{batch}}/{table}", table=SITE_FACTOR_TABLES),
    log:
        "logs/pier_site_factors_{batch}.log",
    resources:
        mem_mb=1500,
        runtime=30,
    params:
        job=plan.job(
            "piers.site_factors", [*PIER_SITE_KEYS, *FACTOR_KEYS, "calibration.target_betas"]
        ),
    run:
        run_job(params, input, output, log, threads)


rule pier_committee:
    """Coefficients relative to one site, and one optimised set for all."""
    input:
        PIER_INPUTS,
        "hazard/design_curves.parquet",
        factor_tables.SITE_PIERS.path,
        factor_tables.STRENGTH_CURVES.path,
    output:
        COMMITTEE_TABLES,
    log:
        "logs/pier_committee.log",
    resources:
        mem_mb=3000,
        runtime=30,
    params:
        job=plan.job(
            "piers.committee",
            [
                *PIER_SITE_KEYS,
                "piers.safety_factors",
                *expand(
                    "calibration.{key}", key=["target_betas", "reference_site", "band_edges_s"]
                ),
                *expand("calibration.{key}", key=["site_weights", "section_weights"]),
            ],
        ),
    run:
        run_job(params, input, output, log, threads)
