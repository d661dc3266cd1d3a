PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/pip install
IN_PARALLEL := -n logical --maxprocesses 4 --dist worksteal

.PHONY: run demo test test-minimum fuzz lint

run: .venv/installed
	$(BIN)/privnet $(ARGS)

demo: .venv/installed
	$(BIN)/privnet share --vary high=0.5:1:0.01 --seed 36 -o demo.html --force $(ARGS)

test: .venv/installed-dev
	$(BIN)/pytest $(IN_PARALLEL) $(ARGS)

# Every ">=" in requirements.txt and in the cluster extra becomes "==".
test-minimum:
	$(PYTHON) -m venv --clear .venv-minimum
	sed 's/>=/==/' requirements.txt > .venv-minimum/pins.txt
	sed -n 's/^cluster = ."dask.*>=\(.*\)".$$/dask==\1/p' pyproject.toml >> .venv-minimum/pins.txt
	.venv-minimum/bin/pip install --constraint .venv-minimum/pins.txt --editable '.[dev,cluster]'
	.venv-minimum/bin/pytest $(IN_PARALLEL) $(ARGS)

# A minute for each seed file. For a few: make fuzz ARGS=".dl --seconds 180"
fuzz: .venv/installed-dev
	$(BIN)/python -m benchmarks.formats.fuzz $(ARGS)

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' || \
		{ echo "PrivNet needs Python 3.11 or later. Try: make PYTHON=python3.11 $(MAKECMDGOALS)"; exit 1; }
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml requirements.txt | $(BIN)/pip
	$(INSTALL) --editable .
	touch $@

.venv/installed-dev: pyproject.toml requirements.txt | $(BIN)/pip
	$(INSTALL) --editable '.[dev,cluster]'
	touch $@ .venv/installed
