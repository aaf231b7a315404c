rule manifest:
    """The study, the versions, and the digest of every input and table."""
    input:
        plan.delivered(),
    output:
        "manifest.json",
    log:
        "logs/manifest.log",
    resources:
        mem_mb=500,
        runtime=5,
    params:
        job=plan.job(
            "report.manifest", ["seed"], files=[DATA / "register.csv"], **plan.provenance()
        ),
    run:
        run_job(params, input, output, log, threads)


plan.deliver("report", "manifest.json")
