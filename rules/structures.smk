FRAGILITIES = [kind.fragility.path for kind in FRAGILITY_KINDS if getattr(study, kind.name).enabled]
STRUCTURE_CURVES = expand("batches/{batch}/hazard/design_curves.parquet", batch=SITE_BATCHES)

if FRAGILITIES:

    rule structure_lifetime:
        """Lifetime reliability of the structures other than piers."""
        input:
            FRAGILITIES,
            STRUCTURE_CURVES,
        output:
            "reliability/structure_fragilities.parquet",
            "reliability/structure_lifetime.parquet",
        log:
            "logs/structure_lifetime.log",
        resources:
            mem_mb=1000,
            runtime=10,
        params:
            job=plan.job("reliability.structures"),
        run:
            run_job(params, input, output, log, threads)

    rule structure_designs:
        """Clearance, base shear coefficient and C₀ for the target β."""
        input:
            FRAGILITIES,
            STRUCTURE_CURVES,
        output:
            "calibration/structure_designs.parquet",
        log:
            "logs/structure_designs.log",
        resources:
            mem_mb=1000,
            runtime=10,
        params:
            job=plan.job("calibration.structures", ["calibration.target_betas"]),
        run:
            run_job(params, input, output, log, threads)

    plan.deliver("reliability", *FRAGILITIES, *rules.structure_lifetime.output)
    plan.deliver("calibration", *rules.structure_designs.output)


rule lifetime:
    """Lifetime reliability of every kind of structure, in one table."""
    input:
        "reliability/pier_lifetime.parquet",
        rules.structure_lifetime.output[1] if FRAGILITIES else [],
    output:
        "reliability/lifetime.parquet",
    log:
        "logs/lifetime.log",
    resources:
        mem_mb=500,
        runtime=5,
    params:
        job=plan.job("reliability.lifetime", ["reliability.confidence"]),
    run:
        run_job(params, input, output, log, threads)


plan.deliver("reliability", *rules.lifetime.output)
