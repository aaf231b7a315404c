SITE_BATCHES = plan.batches(
    plan.inspect("taishin.hazard.sites.count_sites", study.sites), study.batches.sites
)

# What `inputs.sources.study_sources` reads.
SOURCE_KEYS = ["sources", "nrml", "jshis"]
SEISMICITY_TABLES = [
    f"seismicity/{name}.parquet"
    for name in ("recurrence", "magnitude_rates", "completeness", "count_test", "assignments")
] + ["seismicity/smoothing.parquet", "seismicity/density.parquet"]
plan.deliver("seismicity", *SEISMICITY_TABLES)


rule seismicity_recurrence:
    """Fit the recurrence of each source."""
    input:
        "catalog/events.parquet",
        "catalog/coverage.parquet",
    output:
        SEISMICITY_TABLES,
    log:
        "logs/seismicity_recurrence.log",
    threads: 1
    resources:
        mem_mb=1500,
        runtime=10,
    params:
        job=plan.job("seismicity.recurrence", [*SOURCE_KEYS, "seismicity"]),
    run:
        run_job(params, input, output, log, threads)
