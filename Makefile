PYTHON ?= python3
BIN = .venv/bin
INSTALL = $(BIN)/python -m pip install --disable-pip-version-check
LOCKED = $(INSTALL) --only-binary :all: --constraint requirements.lock
# One test process a core, so each keeps to one thread.
PYTEST = OPENBLAS_NUM_THREADS=1 OMP_NUM_THREADS=1 $(BIN)/python -m pytest -n auto --dist loadgroup

# A Python or a processor that the lock does not know may have no wheels of its versions.
install = $(LOCKED) $(1) || { [ -z "$$CI" ] \
	&& echo "The tested versions could not be installed here. Trying the newest." \
	&& $(INSTALL) $(1); }

.PHONY: run quick test lint bench lock

run: .venv/installed
	$(BIN)/python -m grdpg_ui

quick: .venv/installed-dev
	$(PYTEST) -q -m "not slow"

test: .venv/installed-dev
	$(PYTEST)

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/lint-imports --no-cache --no-logo
	$(BIN)/mypy

bench: .venv/installed-dev
	$(BIN)/python -m benchmarks

# Keeps each version that still fits. To move to the newest: make lock UPGRADE=1
lock: .venv/installed-dev
	$(BIN)/uv pip compile requirements*.txt --output-file requirements.lock $(if $(UPGRADE),--upgrade) \
		--universal --python-version 3.11 --fork-strategy fewest \
		--quiet --no-annotate --custom-compile-command "make lock"

.venv/installed: requirements.txt requirements.lock
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Needs Python 3.11 or later. Try: make run PYTHON=python3.12")'
	$(PYTHON) -m venv .venv
	@$(call install,-r requirements.txt)
	touch $@

.venv/installed-dev: .venv/installed requirements-dev.txt requirements-cluster.txt
	@$(call install,-r requirements-dev.txt -r requirements-cluster.txt)
	touch $@
