PYTHON ?= python3
BIN := .venv/bin
LOWEST := build/lowest
PACKAGES := analysis experiments problems toolboxes
# The suite takes two cores. Under `make -j2 test docs`, what takes one core follows it, side by side.
AFTER_SUITE := $(if $(filter test,$(MAKECMDGOALS)),suite)
# The checks start hundreds of processes. Without bytecode files, each would parse pandas and numba again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo test suite bounds bench docs lowest lint types clean

demo: .venv/.installed
	$(BIN)/shopfront solve examples/shop.xlsx --out "results/demo-$$(date +%Y%m%d-%H%M%S)"

test: lint types suite bounds

suite: .venv/.installed-test
	$(BIN)/pytest -q -n 2 --dist worksteal

# The kernels' property tests once more, with numba's bounds checks. Unoptimised code compiles sooner.
bounds: .venv/.installed-test | $(AFTER_SUITE)
	NUMBA_BOUNDSCHECK=1 NUMBA_OPT=0 $(BIN)/pytest -q -m kernels

bench: .venv/.installed-test
	$(BIN)/python -m shopfront.experiments.benchmarks

# The manual, the notebooks with their outputs, and the reference, in build/site. A broken link fails it.
docs: .venv/.installed-test | $(AFTER_SUITE)
	$(BIN)/python docs/site/build.py

# A solve, a pick and a study with the oldest libraries that setup.cfg allows.
lowest:
	rm -rf $(LOWEST)
	$(PYTHON) -m venv $(LOWEST)
	sed -n '/^install_requires/,/^$$/s/>=/==/p' setup.cfg > $(LOWEST)/requirements.txt
	$(LOWEST)/bin/python -m pip install --quiet --no-compile -r $(LOWEST)/requirements.txt -e .
	$(LOWEST)/bin/shopfront solve --help > /dev/null
	$(LOWEST)/bin/shopfront solve examples/shop.xlsx --seconds 1 --out $(LOWEST)/solve
	$(LOWEST)/bin/shopfront pick $(LOWEST)/solve
	$(LOWEST)/bin/shopfront run tests/stored/format-1/study.toml --out $(LOWEST)/study

lint: .venv/.installed-test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .

# mypy cannot follow the package map of setup.cfg, so it reads the packages through links.
types: .venv/.installed-test
	mkdir -p build/typing/shopfront
	for package in $(PACKAGES); do ln -sfn ../../../$$package build/typing/shopfront/$$package; done
	MYPYPATH=build/typing $(BIN)/mypy -p shopfront

clean:
	rm -rf .venv build *.egg-info

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.installed: setup.cfg | $(BIN)/python
	$(BIN)/python -m pip install --quiet -e .
	touch $@

.venv/.installed-test: setup.cfg | $(BIN)/python
	$(BIN)/python -m pip install --quiet --no-compile -e ".[test]"
	touch $@ .venv/.installed
