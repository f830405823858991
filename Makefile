PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: demo test lint install clean
.NOTPARALLEL:
# Every worker process would compile the package anew.
unexport PYTHONDONTWRITEBYTECODE

demo: $(VENV)/.compiled
	$(BIN)/sumo-lwre optimize networks/arterial/arterial.sumocfg --time-limit 30 -o lwre-out

test: lint
	$(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist loadfile

lint: $(VENV)/.dev install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

install: $(VENV)/.runtime
	@sh tools/system_packages.sh libraries $(BIN)/python

$(BIN)/pip:
	@sh tools/system_packages.sh venv $(PYTHON)
	$(PYTHON) -m venv $(VENV)

$(VENV)/.runtime: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --disable-pip-version-check --no-compile --editable .
	@touch $@

# The first use compiles the model, which would take much of the demo's time limit.
$(VENV)/.compiled: $(wildcard sumo_lwre/ltm/*.py) | install
	@echo "Compiling the traffic model"
	@$(BIN)/python -c "from sumo_lwre.ltm.simulator import warm_up; warm_up()"
	@touch $@

$(VENV)/.dev: $(VENV)/.runtime
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[dev]'
	@touch $@

clean:
	rm -rf .venv lwre-out dist .hypothesis .*_cache
