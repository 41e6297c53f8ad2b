# Each target makes the virtual environment, and installs what it needs, on first use.
PYTHON ?= python3
VENV ?= .venv
LAB_VENV ?= .venv-lab
BIN := $(VENV)/bin

.PHONY: help lab paper test test-slow lab-alone test-lab test-browser test-install test-oldest lint lint-js notebooks book bench million cover animation

help:
	@sed -n 's/^\([a-z-]*\):.*## /make \1: /p' Makefile

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: try make PYTHON=python3.12")'
	$(PYTHON) -m venv $(VENV)

.PRECIOUS: $(VENV)/.has-%
$(VENV)/.has-%: settings.ini setup.py | $(BIN)/python
	@echo "Installing into $(VENV). The first time, this takes a minute or two."
	$(BIN)/python -m pip install -qq --editable ".$(if $(filter library,$*),,[$*])"
	@touch $@

AS_ROOT = $(if $(filter 0,$(shell id -u)),--allow-root)
NO_SCREEN = $(if $(DISPLAY)$(WAYLAND_DISPLAY)$(filter Darwin,$(shell uname)),,--no-browser)

lab: $(VENV)/.has-lab ## open the notebooks in JupyterLab
	$(BIN)/python -m tools.lab $(AS_ROOT) $(NO_SCREEN) $(ARGS)

paper: $(VENV)/.has-library ## recompute every claim of the paper, in the terminal
	@$(BIN)/pentagonal verify

PYTEST = $(BIN)/python -m pytest --numprocesses auto --maxprocesses 8 --dist worksteal

test: $(VENV)/.has-test ## run the notebooks and tests/
	$(PYTEST) $(ARGS)

test-slow: $(VENV)/.has-test ## run the slow cases that make test leaves out
	$(PYTEST) -m slow $(ARGS)

lab-alone: # an environment with what make lab installs, and nothing else
	@$(MAKE) --no-print-directory VENV=$(LAB_VENV) $(LAB_VENV)/.has-lab

test-lab: lab-alone ## run every notebook with only what make lab installs
	PATH="$(abspath $(LAB_VENV))/bin:$$PATH" python -m tools.notebooks --run $(ARGS)

test-browser: $(VENV)/.has-browser lab-alone book ## drive JupyterLab and the book in Chromium
	LAB_VENV=$(LAB_VENV) $(BIN)/python -m pytest -m browser tests/browser $(ARGS)

test-install: $(VENV)/.has-packaging ## build the package, and install it afresh
	$(BIN)/python -m pytest -m install -k "not oldest" -rs $(ARGS)

test-oldest: $(VENV)/.has-packaging ## use the package with the oldest versions that settings.ini allows
	$(BIN)/python -m pytest -m install -k oldest -rs $(ARGS)

lint: $(VENV)/.has-lint ## ruff, mypy, the direction of imports, and that the modules match the notebooks
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	$(BIN)/python -m tools.notebooks --check

node_modules: package.json
	npm install --silent --no-package-lock --no-audit --no-fund
	@touch $@

lint-js: node_modules ## lint and type-check the JavaScript; needs Node.js
	node_modules/.bin/biome ci --error-on-warnings
	node_modules/.bin/tsc --project jsconfig.json

notebooks: $(VENV)/.has-lint ## format, export, run and clean the notebooks (ARGS names some)
	$(BIN)/python -m tools.notebooks $(ARGS)

book: $(VENV)/.has-book ## build the site in _book/html
	$(BIN)/python -m tools.book

bench: $(VENV)/.has-bench ## time the package against its peers (ARGS=--long for all)
	$(BIN)/python -m benchmarks $(ARGS)

million: $(VENV)/.has-bench ## prove a million zeros, write build/million.csv, and redraw their figure
	$(BIN)/python -m benchmarks million

cover: $(VENV)/.has-library ## redraw the README's picture
	$(BIN)/python -c 'from pentagonal_nb import plot; plot.portrait(pixels=1100).figure.savefig("docs/images/plane.png", dpi=110)'

animation: $(VENV)/.has-lab ## redraw the README's moving line
	$(BIN)/python -m tools.animation
