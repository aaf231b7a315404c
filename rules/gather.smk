for name, tables in plan.gathered.items():

    rule:
        """Join the batches of sites."""
        name:
            name
        input:
            expand("batches/{batch}/{table}", batch=SITE_BATCHES, table=tables),
        output:
            tables,
        log:
            f"logs/{name}.log",
        priority: 2
        resources:
            mem_mb=1000,
            runtime=30,
        params:
            job=plan.job("gather"),
        run:
            run_job(params, input, output, log, threads)
