# Every target sets up what it needs. A machine needs only Python 3.11 or newer, and make.
PYTHON ?= python3
BIN := $(CURDIR)/.venv/bin
export PATH := $(BIN):$(PATH)
# The tests start many processes, and each would otherwise compile every module anew.
unexport PYTHONDONTWRITEBYTECODE

CAN_APT := ([ "$$(id -u)" = 0 ] && command -v apt-get >/dev/null)
APT_INSTALL := sh -c 'apt-get update -qq && DEBIAN_FRONTEND=noninteractive apt-get install -y -qq $$0'

PAGES := backend/static/index.html edge_agent/runtime/static/index.html
PAGE_SOURCES := $(shell find frontend -path frontend/node_modules -prune -o -type f -print)

.PHONY: install demo test lint format system constraints

install: .venv/installed $(PAGES)

demo: install
	$(BIN)/myorehab demo $(ARGS)

test: install system lint
	cd frontend && npm test
	$(BIN)/pytest -q tests/edge_agent/safety/test_gate.py tests/edge_agent/safety/test_spasm.py \
		--cov=edge_agent.safety --cov-branch --cov-fail-under=100
	$(BIN)/pytest -n 2 --dist loadfile

lint: .venv/installed frontend/node_modules/.package-lock.json
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	cd frontend && npm run check && npm run types:check

format: .venv/installed frontend/node_modules/.package-lock.json
	$(BIN)/ruff check --fix-only .
	$(BIN)/ruff format .
	cd frontend && npx biome check --write .

# What the tests need from the machine: a browser and, for the emulated Bluetooth stack, D-Bus.
system: .venv/installed
	@(command -v chromium || command -v chromium-browser || command -v google-chrome) >/dev/null || \
	if $(CAN_APT); then $(APT_INSTALL) chromium; else $(BIN)/playwright install chromium; fi
	@command -v dbus-daemon >/dev/null || ! $(CAN_APT) || $(APT_INSTALL) dbus-daemon

constraints: .venv/installed
	$(BIN)/uv pip compile -q pyproject.toml --all-extras --universal --python-version 3.11 \
		--no-header --no-annotate -o constraints.txt

.venv/installed: pyproject.toml constraints.txt
	test -x $(BIN)/python || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install -q -c constraints.txt uv
	$(BIN)/uv pip install -q --python $(BIN)/python -c constraints.txt \
		-r pyproject.toml --all-extras -e . --compile-bytecode
	touch $@

frontend/node_modules/.package-lock.json: frontend/package-lock.json | .venv/installed
	cd frontend && npm ci --no-audit --no-fund

backend/static/index.html: frontend/node_modules/.package-lock.json $(PAGE_SOURCES)
	cd frontend && npm run build:clinic

edge_agent/runtime/static/index.html: frontend/node_modules/.package-lock.json $(PAGE_SOURCES)
	cd frontend && npm run build:station
