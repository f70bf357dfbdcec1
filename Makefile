# Every target installs what it needs, into .venv or build/. Choose a Python with PYTHON=python3.13.
PYTHON ?= python3
PIP = -m pip install --quiet --disable-pip-version-check
COMPILED = build/compiled-$(shell $(PYTHON) -c 'import sys; print("%d.%d" % sys.version_info[:2])')
SOURCES = pyproject.toml setup.py grammar/qls.lark $(shell find server/qls -name '*.py' -o -name '*.pxd')
NPM = cd vscode-extension && PYTHON="$(CURDIR)/.venv/bin/python" npm
export QLS_CODE_SERVER ?= $(HOME)/.cache/qls/code-server

.PHONY: demo test test-compiled test-packages test-vscode lint vsix bench docs

demo: .venv/.for-all
	.venv/bin/qls check examples/route.qls
	.venv/bin/qls check examples/blocked.qls || test $$? = 1

test: .venv/.for-dev
	.venv/bin/pytest --numprocesses auto

test-compiled: $(COMPILED)/.installed
	$(COMPILED)/bin/qls --version | grep "compiled kernel"
	$(COMPILED)/bin/pytest --numprocesses auto

test-packages: .venv/.for-dev
	.venv/bin/pytest -m packages

test-vscode: vsix $(QLS_CODE_SERVER)/.installed
	$(NPM) test
	$(NPM) run e2e

lint: .venv/.for-dev vscode-extension/node_modules/.package-lock.json
	.venv/bin/ruff check
	.venv/bin/ruff format --check
	.venv/bin/mypy
	.venv/bin/lint-imports
	$(NPM) run lint

vsix: .venv/.for-all vscode-extension/node_modules/.package-lock.json
	$(NPM) run package

bench: $(COMPILED)/.installed
	$(COMPILED)/bin/python benchmarks/run.py $(ARGS)

docs: .venv/.for-all
	.venv/bin/python tools/error_docs.py > docs/errors.md

.venv/bin/python:
	$(PYTHON) -m venv .venv

.venv/.for-%: pyproject.toml | .venv/bin/python
	.venv/bin/python $(PIP) --editable '.[$*]'
	touch $@

$(COMPILED)/.installed: $(SOURCES)
	$(PYTHON) -m venv $(COMPILED)
	$(COMPILED)/bin/python $(PIP) '.[test]' matplotlib
	touch $@

vscode-extension/node_modules/.package-lock.json: vscode-extension/package-lock.json
	$(NPM) ci --no-audit --no-fund

$(QLS_CODE_SERVER)/.installed:
	bash tools/install-vscode.sh "$(QLS_CODE_SERVER)"
	touch $@
