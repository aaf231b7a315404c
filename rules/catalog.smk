from taishin.pipeline.messages import refusing_bad_input
from taishin.update.selection import catalog_files, download_faults
from taishin.update.snapshots import statement

with refusing_bad_input():
    CATALOG_FILES = catalog_files(study.catalog, plan.out, plan.study_file)
    DOWNLOAD_FAULTS = download_faults(study.catalog, plan.out, plan.study_file)
# Reading takes up to 50 times the size of a gzipped file.
CATALOG_BYTES = sum(entry.file.stat().st_size for entry in CATALOG_FILES)
CATALOG_TABLES = [f"catalog/{name}.parquet" for name in ("events", "set_aside", "coverage")]
RUPTURE_WINDOWS = study.catalog.rupture_windows
if RUPTURE_WINDOWS is None:
    RUPTURE_WINDOWS = plan.inspect("taishin.seismicity.read.asks_for_smoothing", study.sources)

plan.deliver("catalog", *CATALOG_TABLES)


rule catalog_events:
    """Read, merge and decluster the earthquake catalogue."""
    output:
        CATALOG_TABLES,
    log:
        "logs/catalog_events.log",
    resources:
        mem_mb=600 + min(3400, CATALOG_BYTES // 20_000),
        runtime=20,
    params:
        job=plan.job(
            "catalog.events",
            [
                "catalog.match",
                "catalog.to_mw",
                "catalog.unconverted",
                "catalog.decluster",
                "catalog.foreshock_window",
            ],
            files=[entry.file for entry in CATALOG_FILES],
            parts=[statement(entry) for entry in CATALOG_FILES],
            rupture_windows=RUPTURE_WINDOWS,
            **DOWNLOAD_FAULTS,
        ),
    run:
        run_job(params, input, output, log, threads)


# This is the first rule, so the only files that the plan has met are the catalogue's.
CATALOG_INPUTS = set(plan.input_digests)
