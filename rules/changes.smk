from taishin.update.history import COMPARED, other_changes, other_query_keys, recall

# Only `taishin update` leaves results to compare with. A named snapshot stands on its own.
COMPARES = study.catalog.snapshot in (None, "latest")
PREVIOUS = recall(plan.out, "previous") if COMPARES else None
ADOPTED = recall(plan.out, "adopted") if COMPARES else None
DRIFT_TABLES = ["changes/drift_sites.parquet", "changes/drift_rules.parquet"]
CHANGE_TABLES = expand(
    "changes/{name}.parquet", name=["events", "rates", "spectra", "factors", "sites", "rules"]
)


def comparison_with(kept, adopted):
    others = other_changes(kept, plan.provenance(), CATALOG_INPUTS)
    return plan.job(
        "catalog.changes",
        ["catalog.match", "catalog.change_threshold"],
        files=[kept.folder],
        adopted=adopted,
        snapshot=kept.snapshot,
        start_date=str(study.seismicity.start_date) if RENEWAL_IDS else None,
        other_changes=others + other_query_keys(kept, study.catalog, plan.out),
    )


if PREVIOUS:

    rule catalog_changes:
        """What has moved since the previous catalogue."""
        input:
            [name for name in COMPARED if name in plan.delivered()],
        output:
            CHANGE_TABLES,
        log:
            "logs/catalog_changes.log",
        resources:
            mem_mb=3000,
            runtime=10,
        params:
            job=comparison_with(PREVIOUS, adopted=False),
        run:
            run_job(params, input, output, log, threads)

    plan.deliver("report", *CHANGE_TABLES)


if ADOPTED:

    rule catalog_drift:
        """What has moved since the results that the user adopted."""
        input:
            [name for name in COMPARED if name in plan.delivered()],
        output:
            DRIFT_TABLES,
        log:
            "logs/catalog_drift.log",
        resources:
            mem_mb=3000,
            runtime=10,
        params:
            job=comparison_with(ADOPTED, adopted=True),
        run:
            run_job(params, input, output, log, threads)

    plan.deliver("report", *DRIFT_TABLES)
