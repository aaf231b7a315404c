from taishin.tables import house as house_tables

HOUSE_ANALYSES = {
    "history": (house_tables.HOUSE_HISTORY, house_tables.HOUSE_HISTORY_RELIABILITY),
    "sweep": (house_tables.HOUSE_SWEEP, house_tables.HOUSE_SWEEP_RELIABILITY),
}
HOUSE_CHOSEN = [name for name in HOUSE_ANALYSES if getattr(study.house, name).enabled]
HOUSE_RESULTS = [table.path for name in HOUSE_CHOSEN for table in HOUSE_ANALYSES[name]]
HOUSE_BILINEAR = [house_tables.BILINEAR_MOMENTS.path, house_tables.BILINEAR_DENSITIES.path]

if study.house.enabled:

    rule house_fragility:
        """Fragility of the wooden house, from scaled records."""
        input:
            "records/records.parquet",
        output:
            "reliability/house_fragility.parquet",
        log:
            "logs/house_fragility.log",
        threads: 8
        resources:
            mem_mb=1500,
            runtime=60,
        params:
            job=plan.job(
                "houses.fragility",
                [
                    "seed",
                    "house.sa_period_s",
                    "house.building",
                    "house.series.order",
                    "house.fragility",
                    *RECORD_KEYS,
                ],
                files=RECORD_FILES,
            ),
        run:
            run_job(params, input, output, log, threads)


if study.house.enabled and HOUSE_CHOSEN:
    plan.deliver("reliability", *HOUSE_RESULTS)

    rule house_record:
        """The wooden house under one record: response surfaces, series and simulation."""
        output:
            HOUSE_RESULTS,
        log:
            "logs/house_record.log",
        threads: 8
        resources:
            mem_mb=2000,
            runtime=30,
        params:
            job=plan.job(
                "houses.record",
                ["seed", "house.building", "house.series", *(f"house.{n}" for n in HOUSE_CHOSEN)],
                files=[DATA / "records" / "elcentro_chopra.csv"],
            ),
        run:
            run_job(params, input, output, log, threads)


if study.house.enabled and study.house.bilinear.enabled:
    plan.deliver("reliability", *HOUSE_BILINEAR)

    rule house_bilinear:
        """The gamma-Laguerre series against simulation, for a single bilinear mass."""
        output:
            HOUSE_BILINEAR,
        log:
            "logs/house_bilinear.log",
        resources:
            mem_mb=1500,
            runtime=10,
        params:
            job=plan.job("houses.bilinear", ["seed", "house.bilinear", "house.series.order"]),
        run:
            run_job(params, input, output, log, threads)
