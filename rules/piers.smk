from taishin.tables import reliability as pier_tables

SECTION_KEYS = [
    "seed",
    *expand("piers.{key}", key=["sections", "scatter", "samples", "motion"]),
    *expand("piers.code.{key}", key=["confinement", "cracking_stress", "concrete_modulus_mpa"]),
    *expand("piers.code.type_{motion}.ultimate_stress_drop", motion=[1, 2]),
]
# What a rule declares in order to read the sampled piers, to put them under records, and at sites.
PIER_KEYS = [
    "seed",
    *expand("piers.{key}", key=["sections", "motion", "ground_class", "model_error", "cracking"]),
    *expand("piers.{key}", key=["yield_displacement", "height_range_m", "code"]),
]
PIER_RECORD_KEYS = [
    *PIER_KEYS,
    *expand("piers.{key}", key=["periods_s", "integral_samples"]),
    *expand("reliability.{key}", key=["resamples", "confidence"]),
]
PIER_SITE_KEYS = [
    *PIER_RECORD_KEYS,
    "sites",
    "piers.zoning",
    "reliability.lifetime_yr",
    "records.damping",
]
PIER_INPUTS = [pier_tables.SECTION_SAMPLES.path, RECORDS.path, DUCTILITY.path]

PIER_DESIGN_TABLES = [
    pier_tables.CODE_SPECTRUM.path,
    pier_tables.PIER_CHECKS.path,
    pier_tables.PIER_IDDR.path,
]
PIER_RECORD_TABLES = [
    pier_tables.REDUCTION_STATISTICS.path,
    pier_tables.PIER_EXCEEDANCE.path,
    pier_tables.PIER_FRAGILITY.path,
]
PIER_SITE_TABLES = [pier_tables.PIER_SITES.path, pier_tables.PIER_LIFETIME.path]

plan.deliver("reliability", pier_tables.SECTIONS.path)
plan.deliver("reliability", *PIER_DESIGN_TABLES, *PIER_RECORD_TABLES, *PIER_SITE_TABLES)
plan.gathered["pier_site_tables"] = PIER_SITE_TABLES


rule pier_sections:
    """Moment-curvature analysis of each sampled pier section."""
    output:
        pier_tables.SECTION_SAMPLES.path,
        pier_tables.SECTIONS.path,
    log:
        "logs/pier_sections.log",
    resources:
        mem_mb=1000,
        runtime=30,
    params:
        job=plan.job("piers.sections", SECTION_KEYS),
    run:
        run_job(params, input, output, log, threads)


rule pier_design:
    """The code's checks of each pier, and its IDDR under the response rules."""
    input:
        pier_tables.SECTION_SAMPLES.path,
    output:
        PIER_DESIGN_TABLES,
    log:
        "logs/pier_design.log",
    resources:
        mem_mb=1000,
        runtime=30,
    params:
        job=plan.job("piers.design", [*PIER_KEYS, "piers.safety_factors", "piers.zoning.zone"]),
    run:
        run_job(params, input, output, log, threads)


rule pier_exceedance:
    """Exceedance of piers designed by equal energy, under the records."""
    input:
        PIER_INPUTS,
    output:
        PIER_RECORD_TABLES,
    log:
        "logs/pier_exceedance.log",
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        job=plan.job(
            "piers.exceedance",
            [
                *PIER_RECORD_KEYS,
                *expand("piers.{key}", key=["safety_factors", "heights_m", "capacity_ratios"]),
                *expand("records.{key}", key=["periods_s", "ductilities"]),
            ],
        ),
    run:
        run_job(params, input, output, log, threads)


rule pier_sites:
    """Lifetime β of piers designed by today's rule."""
    input:
        PIER_INPUTS,
        "batches/{batch}/hazard/design_curves.parquet",
        "hazard/bridge_curves.parquet" if study.bridges.enabled else [],
    output:
        expand("batches/{{batch}}/{table}", table=PIER_SITE_TABLES),
    log:
        "logs/pier_sites_{batch}.log",
    resources:
        mem_mb=1000,
        runtime=30,
    params:
        job=plan.job("piers.sites", PIER_SITE_KEYS),
    run:
        run_job(params, input, output, log, threads)


include: "pier_factors.smk"
