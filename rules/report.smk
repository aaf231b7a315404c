from taishin.core.bundle import CONFIG, PACKAGE


rule write_report:
    """The report, and the committee's tables and figures."""
    input:
        plan.delivered(),
    output:
        ".taishin/report.json",
    log:
        "logs/report.log",
    threads: 4
    resources:
        mem_mb=2000,
        runtime=20,
    params:
        job=plan.job(
            "report.write",
            [
                "report",
                "sites",
                *SOURCE_KEYS,
                "seismicity.window_yr",
                "hazard",
                "piers",
                "bridges",
                "reliability",
                "calibration",
            ],
            files=[
                COASTLINES,
                PACKAGE / "report/templates",
                # The report tells which of the study's sources came from these.
                *sorted(CONFIG.rglob("*sources.geojson")),
            ],
        ),
    run:
        run_job(params, input, output, log, threads)


plan.deliver("report", ".taishin/report.json")
