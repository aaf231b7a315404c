from taishin.core.bundle import CONFIG
from taishin.inputs.start_date import lag_behind_today
from taishin.update.selection import snapshot_day

FIND_RENEWALS = "taishin.seismicity.read.renewal_ids"
RENEWAL_IDS = plan.inspect(FIND_RENEWALS, study.sources)

if RENEWAL_IDS:
    SNAPSHOT_DAY = snapshot_day(study.catalog, plan.out, plan.study_file)
    # A stated date or a named snapshot is meant to stand still.
    if not START_IS_STATED and study.catalog.snapshot in (None, "latest"):
        for lag in lag_behind_today(study.seismicity.start_date):
            print(f"warning: {lag}", file=sys.stderr)

    rule own_earthquakes:
        """Main shocks that may be a renewal source's own, with the hazard both ways."""
        input:
            "catalog/events.parquet",
            HAZARD_INPUTS,
        output:
            "hazard/own_earthquakes.parquet",
        log:
            "logs/own_earthquakes.log",
        resources:
            mem_mb=1500,
            runtime=60,
        params:
            job=plan.job(
                "catalog.own_earthquakes",
                [
                    *HAZARD_KEYS,
                    *OSCILLATOR_KEYS,
                    "sites",
                    "seismicity.sources_date",
                    "hazard.lifetimes_yr",
                    "hazard.non_exceedance",
                ],
                HAZARD_FILES,
                bundled=plan.inspect(FIND_RENEWALS, CONFIG / "sources.geojson"),
                snapshot_day=str(SNAPSHOT_DAY or ""),
                start_is_stated=START_IS_STATED,
            ),
        run:
            run_job(params, input, output, log, threads)

    plan.deliver("hazard", "hazard/own_earthquakes.parquet")
