# `make run STUDY=my/study.yaml OUT=my/results` runs another study.
PYTHON ?= python3
OUT ?= results
BIN := .venv/bin

.PHONY: setup run test lint bench docs figures pins

setup: .venv/.installed

.venv/.installed: pyproject.toml requirements.txt
	@$(PYTHON) -c 'import sys; sys.exit(not (3, 11) <= sys.version_info < (3, 14) and "taishin needs Python 3.11 to 3.13: make PYTHON=python3.11")'
	@echo "Installing into .venv; this takes a minute or two, once." >&2
	test -x $(BIN)/python || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint requirements.txt --editable '.[dev]'
	touch $@

run: setup
	$(BIN)/taishin run $(if $(STUDY),"$(STUDY)") --out "$(OUT)"

test: setup
	$(BIN)/pytest --numprocesses auto --dist loadfile --no-loadscope-reorder

lint: setup
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/snakefmt --check Snakefile rules
	$(BIN)/lint-imports --no-cache --no-logo
	$(BIN)/mypy

# `make bench ONLY="hazard sections"` runs some of the benchmarks.
bench: setup
	$(BIN)/python -m benchmarks $(ONLY)

# Rewrites config/config.yaml and the reference pages from the schemas and the checks.
docs: setup
	$(BIN)/python -m taishin.manual

# Redraws the figures of the method pages from the library and the default study.
figures: run
	$(BIN)/python -m scripts.figures "$(OUT)"

# Moves every pin to the newest release that pyproject.toml allows.
pins:
	$(PYTHON) -m venv --clear .venv-pins
	.venv-pins/bin/python -m pip install --quiet --editable '.[dev,slurm]'
	.venv-pins/bin/python -m pip freeze --exclude-editable > requirements.txt
