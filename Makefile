# Every target sets up what it needs in .venv.
PYTHON ?= python3
SCALE ?= quick
PAPERS ?=
BIN := .venv/bin
# Where the checks build their other environments.
ENVS ?= .venv/checks
PARALLEL := -n auto --maxprocesses 4 --dist worksteal
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check

.PHONY: reproduce lab test lint checks newest-check next-check conda-check wheel-check version-check
.PHONY: verify bench reference reference-runs

reproduce: .venv/.base
	$(BIN)/paperabc reproduce $(PAPERS) --scale $(SCALE)

lab: .venv/.base
	$(BIN)/jupyter lab --ServerApp.root_dir=. notebooks/start.ipynb

test: .venv/.dev
	$(BIN)/pytest $(PARALLEL) $(TESTS)

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/lint-imports --no-cache
	$(BIN)/mypy

# All that CI runs after lint, the longest first. They are independent, so make -j2 may pair them.
checks: test newest-check conda-check version-check next-check wheel-check verify

# The newest Python for which all dependencies have wheels.
newest-check: .venv/.dev
	$(BIN)/python scripts/check_environments.py 3.14 $(ENVS) $(PARALLEL) $(TESTS)

# The one after it, which lacks minionpy: the code that leans on Python's internals, and one notebook.
next-check: .venv/.dev
	$(BIN)/python scripts/check_environments.py 3.15 $(ENVS) tests/compiled/test_kernels.py \
		tests/usercode/test_reuse.py 'tests/commands/test_notebooks.py::test_each_notebook_runs_and_exports[abcpw]'

conda-check: .venv/.dev
	$(BIN)/python scripts/check_environments.py conda $(ENVS)

wheel-check: .venv/.dev
	$(BIN)/python scripts/check_install.py $(INSTALL)

version-check: .venv/.dev
	$(BIN)/python scripts/check_versions.py

verify: .venv/.dev
	$(BIN)/paperabc verify $(VERIFY)

bench: .venv/.bench
	$(BIN)/python benchmarks/speed.py

# The committed notebooks, figures/gallery and the docs' generated tables, from the shipped runs.
reference: .venv/.dev
	$(BIN)/python scripts/build_reference.py

# data/reference itself; it computes only what has changed.
reference-runs: .venv/.dev
	$(BIN)/python scripts/ship_runs.py $(PAPERS)

.venv/.base: pyproject.toml
	$(PYTHON) -c "import sys; sys.version_info >= (3, 11) or sys.exit('paperabc needs Python 3.11 or later; set PYTHON=')"
	$(PYTHON) -m venv .venv
	$(PIP) -e .
	touch $@

.venv/.dev .venv/.bench: .venv/.%: .venv/.base
	$(PIP) -e '.[$*]'
	touch $@
