if study.isolated.enabled:
    ISOLATED_KEYS = ["seed", "isolated.structure", "isolated.shaking"]
    ISOLATED_STUDIES = ["cases", "waves", "correction", "amplitude", "scatter"]

    rule isolated_studies:
        """Isolated structure: equivalent linearisation beside simulation."""
        output:
            "reliability/isolated.parquet",
            "reliability/isolated_correction.parquet",
            "reliability/isolated_amplitude.parquet",
            "reliability/isolated_scatter.parquet",
        log:
            "logs/isolated_studies.log",
        threads: 1
        resources:
            mem_mb=1500,
            runtime=30,
        params:
            job=plan.job(
                "isolation.studies",
                [*ISOLATED_KEYS, *(f"isolated.{key}" for key in ISOLATED_STUDIES)],
            ),
        run:
            run_job(params, input, output, log, threads)

    rule isolated_fragility:
        """Isolated structure: fragility over the clearance."""
        output:
            "reliability/isolated_fragility.parquet",
        log:
            "logs/isolated_fragility.log",
        threads: 1
        resources:
            mem_mb=1500,
            runtime=30,
        params:
            job=plan.job(
                "isolation.fragility", [*ISOLATED_KEYS, "isolated.sa_period_s", "isolated.design"]
            ),
        run:
            run_job(params, input, output, log, threads)

    plan.deliver("reliability", *rules.isolated_studies.output)
