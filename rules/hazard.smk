plan.deliver(
    "hazard",
    "hazard/curves.parquet",
    "hazard/spectra.parquet",
    "hazard/source_curves.parquet",
    "hazard/model_curves.parquet",
    "hazard/fractiles.parquet",
    "hazard/disaggregation.parquet",
    "hazard/controlling_earthquakes.parquet",
)
NATIONAL = [
    "hazard/intensity.parquet",
    "hazard/pgv_curves.parquet",
    "hazard/national_spectra.parquet",
]
plan.deliver("hazard", *NATIONAL)
plan.gathered["hazard_national_gather"] = NATIONAL
plan.deliver("reliability", "hazard/design_curves.parquet")
plan.gathered["hazard_gather"] = ["hazard/curves.parquet", "hazard/spectra.parquet"]
plan.gathered["hazard_design_gather"] = ["hazard/design_curves.parquet"]

# What `inputs.hazard.study_model` reads.
HAZARD_INPUTS = ["seismicity/recurrence.parquet", "seismicity/density.parquet"]
HAZARD_FILES = [DATA / "groundmotion"]
HAZARD_KEYS = [
    *SOURCE_KEYS,
    "seismicity.start_date",
    "seismicity.own_earthquakes",
    "hazard.models",
    "hazard.model_options",
    "hazard.model_tables",
    "hazard.truncation_sigma",
    "hazard.max_distance_km",
    "tatsumi.model",
]
OSCILLATOR_KEYS = ["hazard.periods_s", "hazard.damping"]


rule hazard_curves:
    """Hazard curves and equal-probability spectra."""
    input:
        HAZARD_INPUTS,
    output:
        "batches/{batch}/hazard/curves.parquet",
        "batches/{batch}/hazard/spectra.parquet",
    log:
        "logs/hazard_curves_{batch}.log",
    threads: 1
    resources:
        mem_mb=1500,
        runtime=30,
    params:
        job=plan.job(
            "hazard.curves",
            [
                *HAZARD_KEYS,
                *OSCILLATOR_KEYS,
                "sites",
                "batches.sites",
                "seismicity.window_yr",
                "hazard.levels_g",
                "hazard.lifetimes_yr",
                "hazard.non_exceedance",
            ],
            HAZARD_FILES,
        ),
    run:
        run_job(params, input, output, log, threads)


rule hazard_design:
    """Hazard curves at the structures' periods."""
    input:
        HAZARD_INPUTS,
    output:
        "batches/{batch}/hazard/design_curves.parquet",
    log:
        "logs/hazard_design_{batch}.log",
    priority: 1
    threads: 1
    resources:
        mem_mb=1000,
        runtime=30,
    params:
        job=plan.job(
            "hazard.design",
            [
                *HAZARD_KEYS,
                "sites",
                "batches.sites",
                "hazard.design_levels",
                "reliability.lifetime_yr",
                *(kind.periods for kind in KINDS),
            ],
            HAZARD_FILES,
        ),
    run:
        run_job(params, input, output, log, threads)


rule hazard_national:
    """JMA intensity, peak velocity and spectral levels by Japan's convention."""
    input:
        HAZARD_INPUTS,
    output:
        [f"batches/{{batch}}/{table}" for table in NATIONAL],
    log:
        "logs/hazard_national_{batch}.log",
    threads: 1
    resources:
        mem_mb=1000,
        runtime=30,
    params:
        job=plan.job(
            "hazard.national",
            [
                *HAZARD_KEYS,
                *OSCILLATOR_KEYS,
                "sites",
                "batches.sites",
                "hazard.intensity_relation",
                "hazard.lifetimes_yr",
                "hazard.non_exceedance",
            ],
            HAZARD_FILES,
        ),
    run:
        run_job(params, input, output, log, threads)


rule hazard_detail:
    """Curves by source and model, fractiles and disaggregation."""
    input:
        HAZARD_INPUTS,
    output:
        "hazard/source_curves.parquet",
        "hazard/model_curves.parquet",
        "hazard/fractiles.parquet",
        "hazard/disaggregation.parquet",
        "hazard/controlling_earthquakes.parquet",
    log:
        "logs/hazard_detail.log",
    resources:
        mem_mb=1000,
        runtime=30,
    params:
        job=plan.job(
            "hazard.detail",
            [
                *HAZARD_KEYS,
                *OSCILLATOR_KEYS,
                "sites",
                "seed",
                "seismicity.window_yr",
                "hazard.levels_g",
                "hazard.detail",
                "hazard.fractiles",
                "hazard.disaggregation",
            ],
            HAZARD_FILES,
        ),
    run:
        run_job(params, input, output, log, threads)


if study.hazard.map.enabled:
    plan.deliver("hazard", "hazard/map.parquet", "hazard/intensity_map.parquet")

    rule hazard_map:
        """Hazard map."""
        input:
            HAZARD_INPUTS,
        output:
            "hazard/map.parquet",
        log:
            "logs/hazard_map.log",
        priority: 1
        threads: 1
        resources:
            mem_mb=1000,
            runtime=60,
        params:
            job=plan.job(
                "hazard.map",
                [*HAZARD_KEYS, *OSCILLATOR_KEYS, "hazard.map"]
                + ([] if study.hazard.map.bounds else ["sites"]),
                HAZARD_FILES,
            ),
        run:
            run_job(params, input, output, log, threads)

    rule hazard_intensity_map:
        """Map of JMA intensity."""
        input:
            HAZARD_INPUTS,
        output:
            "hazard/intensity_map.parquet",
        log:
            "logs/hazard_intensity_map.log",
        threads: 1
        resources:
            mem_mb=1000,
            runtime=30,
        params:
            job=plan.job(
                "hazard.intensity_map",
                [
                    *HAZARD_KEYS,
                    "sites",
                    "hazard.lifetimes_yr",
                    "hazard.intensity_relation",
                    "hazard.map.bounds",
                    "hazard.map.spacing_deg",
                ],
                [*HAZARD_FILES, COASTLINES],
            ),
        run:
            run_job(params, input, output, log, threads)
