PYTHON ?= python3
BIN := .venv/bin
UV_VERSION := 0.13.15
COMPILE := $(BIN)/uv pip compile --quiet --universal --python-version 3.11 --generate-hashes --no-header --no-annotate
# For other systems mypy checks the modules that reach the system, since the whole takes a minute for each.
SYSTEM := os|sys|signal|socket|select|subprocess|ctypes|shutil|stat|time|resource|fcntl|termios|tty|pwd|grp|mmap
NEAR_THE_SYSTEM = --follow-imports skip --no-warn-unused-ignores --cache-dir /dev/null \
	$$(grep -rlE --include '*.py' '^ *(import|from) ($(SYSTEM))\b' survlib)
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
	$(BIN)/mypy --platform win32 $(NEAR_THE_SYSTEM)
	$(BIN)/mypy --platform darwin $(NEAR_THE_SYSTEM)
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
	$(BIN)/python -m survlib.wording.catalogue

lock: | $(BIN)/uv
	$(COMPILE) pyproject.toml -o requirements.lock
	$(COMPILE) pyproject.toml --group dev --constraint requirements.lock -o requirements-dev.lock
