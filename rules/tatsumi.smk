TATSUMI_SCENARIOS = ["tatsumi/wave_check.parquet", "tatsumi/scenario_spectra.parquet"]
TATSUMI_SITES = [
    *expand("tatsumi/{study}_spectra.parquet", study=["event", "city", "ground", "damping"]),
    "tatsumi/densities.parquet",
]


def tatsumi_keys(*names):
    shared = ("periods_s", "non_exceedance", "damping", "hard_vs30_mps", "soft_vs30_mps")
    return [f"tatsumi.studies.{name}" for name in (*shared, *names)]


if study.tatsumi.studies.enabled:
    plan.deliver("hazard", *TATSUMI_SCENARIOS, *TATSUMI_SITES)

    rule tatsumi_scenarios:
        """Tatsumi's test against artificial waves, and spectra of given earthquakes."""
        output:
            TATSUMI_SCENARIOS,
        log:
            "logs/tatsumi_scenarios.log",
        resources:
            mem_mb=1000,
            runtime=10,
        params:
            job=plan.job(
                "tatsumi.scenarios",
                [
                    "seed",
                    "hazard.truncation_sigma",
                    "tatsumi.model",
                    *tatsumi_keys("check", "scenarios"),
                ],
                HAZARD_FILES,
            ),
        run:
            run_job(params, input, output, log, threads)

    rule tatsumi_sites:
        """Tatsumi's studies of the Tokai earthquake, the cities, ground, damping and densities."""
        input:
            HAZARD_INPUTS,
        output:
            TATSUMI_SITES,
        log:
            "logs/tatsumi_sites.log",
        threads: 2
        resources:
            mem_mb=1500,
            runtime=30,
        params:
            job=plan.job(
                "tatsumi.sites",
                [
                    *HAZARD_KEYS,
                    "sites",
                    *tatsumi_keys("lifetime_yr", "sites", "focus_site", "other_damping", "event"),
                    "tatsumi.studies.density_periods_s",
                    "tatsumi.studies.density_lifetimes_yr",
                ],
                HAZARD_FILES,
            ),
        run:
            run_job(params, input, output, log, threads)
