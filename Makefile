PYTHON ?= python3
BIN := .venv/bin
UV_VERSION := 0.13.15
COMPILE := $(BIN)/uv pip compile --quiet --universal --python-version 3.11 --generate-hashes --no-header --no-annotate
# What differs between systems is the standard library, and reading the other packages takes most of mypy's time.
STANDARD_LIBRARY_ONLY := --no-site-packages --ignore-missing-imports --no-warn-unused-ignores --cache-dir /dev/null
BYTECODE ?= --compile-bytecode

.PHONY: demo test test-slurm lint install install-dev lock messages schema bench

demo: install
	$(BIN)/survlib demo --out results

test: install-dev
	$(BIN)/pytest -q -n 2 --dist loadgroup

test-slurm: install
	tests/cluster/slurm.sh

lint: install-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/mypy --platform win32 $(STANDARD_LIBRARY_ONLY)
	$(BIN)/mypy --platform darwin $(STANDARD_LIBRARY_ONLY)
	$(BIN)/lint-imports --no-cache

# Compiled here, since where Python may not write bytecode every job would compile survlib again.
install: .venv/installed
	@$(BIN)/python -m compileall -q survlib

install-dev: install .venv/installed-dev

$(BIN)/uv:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "survlib needs Python 3.11 or later: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet uv==$(UV_VERSION)

.venv/installed: requirements.lock pyproject.toml | $(BIN)/uv
	$(BIN)/uv pip install --quiet --python $(BIN)/python $(BYTECODE) --require-hashes -r requirements.lock
	$(BIN)/uv pip install --quiet --python $(BIN)/python --no-deps --editable .
	touch $@

.venv/installed-dev: requirements-dev.lock .venv/installed
	$(BIN)/uv pip install --quiet --python $(BIN)/python $(BYTECODE) --require-hashes -r requirements-dev.lock
	touch $@

bench: install-dev
	$(BIN)/python -m benchmarks

schema: install
	$(BIN)/python -m survlib.study.schema > docs/study.schema.json

messages: install
	$(BIN)/python -m survlib.report.wording.catalogue

lock: | $(BIN)/uv
	$(COMPILE) pyproject.toml -o requirements.lock
	$(COMPILE) pyproject.toml --group dev --constraint requirements.lock -o requirements-dev.lock
