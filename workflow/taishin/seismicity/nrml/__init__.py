"""OpenQuake's source models and their logic trees, in NRML 0.4 and 0.5."""
