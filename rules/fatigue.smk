if study.fatigue.enabled:
    FATIGUE_KEYS = ["seed", "fatigue.structure", "fatigue.sa_period_s"]
    FATIGUE_STUDIES = ["cases", "histories", "reliabilities", "critical"]

    rule fatigue_studies:
        """Low-cycle fatigue: reliability functions beside simulation."""
        output:
            "reliability/fatigue.parquet",
            "reliability/fatigue_history.parquet",
            "reliability/fatigue_durations.parquet",
            "reliability/fatigue_base_shear.parquet",
        log:
            "logs/fatigue_studies.log",
        threads: 1
        resources:
            mem_mb=1500,
            runtime=30,
        params:
            job=plan.job(
                "fatigue.studies", [*FATIGUE_KEYS, *(f"fatigue.{key}" for key in FATIGUE_STUDIES)]
            ),
        run:
            run_job(params, input, output, log, threads)

    rule fatigue_fragility:
        """Low-cycle fatigue: fragility over the base shear coefficient."""
        output:
            "reliability/fatigue_fragility.parquet",
        log:
            "logs/fatigue_fragility.log",
        threads: 1
        resources:
            mem_mb=1500,
            runtime=30,
        params:
            job=plan.job("fatigue.fragility", [*FATIGUE_KEYS, "fatigue.design"]),
        run:
            run_job(params, input, output, log, threads)

    plan.deliver("reliability", *rules.fatigue_studies.output)
