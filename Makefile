PYTHON ?= python3
BIN := .venv/bin
PACKAGES := analysis experiments problems toolboxes

.PHONY: demo test bench lint types clean

demo: .venv/.installed build/.kernels
	$(BIN)/shopfront solve job-shop examples/orders.csv --out "results/demo-$$(date +%Y%m%d-%H%M%S)"

test: .venv/.installed-test build/.kernels lint types
	$(BIN)/pytest -q -n 2 --dist loadfile

bench: .venv/.installed-test build/.kernels
	$(BIN)/python -m shopfront.experiments.benchmarks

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
	$(BIN)/python -m pip install --quiet -e ".[test]"
	touch $@ .venv/.installed

# numba does not notice when a cached kernel calls one that has changed in another file.
build/.kernels: $(shell grep -rl --include='*.py' -e '^@kernel' -e '^@inner' $(PACKAGES))
	find $(PACKAGES) -name '*.nb[ic]' -delete
	mkdir -p build
	touch $@
