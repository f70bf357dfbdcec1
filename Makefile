# Every target installs what it needs, into .venv (compiled, for users), .venv-dev (editable) or
# build/. It looks for a Python that is new enough; to choose one, pass PYTHON=python3.13.
FIND_PYTHON = sh tools/find-python.sh
PIP = -m pip install --quiet --disable-pip-version-check
VERSION = -c 'import sys; print("%d.%d" % sys.version_info[:2])'
COMPILED := build/compiled-$(shell python=$$(PYTHON="$(PYTHON)" $(FIND_PYTHON) 2>/dev/null) && "$$python" $(VERSION))
SOURCES = pyproject.toml setup.py grammar/qls.lark $(shell find server/qls -name '*.py' -o -name '*.pxd')
NPM = cd vscode-extension && PYTHON="$(CURDIR)/.venv/bin/python" npm
# Tests start qls hundreds of times, and each start would compile its source again.
unexport PYTHONDONTWRITEBYTECODE
export QLS_CODE_SERVER ?= $(HOME)/.cache/qls/code-server

.PHONY: demo test test-compiled test-packages test-vscode lint vsix bench docs venv-all venv-dev

demo: venv-all
	.venv/bin/qls check examples/route.qls
	.venv/bin/qls check examples/blocked.qls || test $$? = 1

test: venv-dev
	.venv-dev/bin/pytest --numprocesses auto

test-compiled: $(COMPILED)/.installed
	$(COMPILED)/bin/python tools/smoke_test.py
	$(COMPILED)/bin/pytest --numprocesses auto

test-packages: venv-dev
	.venv-dev/bin/pytest -m packages

test-vscode: vsix $(QLS_CODE_SERVER)/.installed
	for python in .venv/bin/python $(OTHER_PYTHONS); do \
	  "$$python" tools/smoke_test.py --vsix vscode-extension/qls.vsix || exit; done
	$(NPM) test
	$(NPM) run e2e

lint: venv-dev vscode-extension/node_modules/.package-lock.json
	.venv-dev/bin/ruff check
	.venv-dev/bin/ruff format --check
	.venv-dev/bin/mypy
	.venv-dev/bin/lint-imports
	.venv-dev/bin/check-jsonschema --builtin-schema vendor.github-workflows .github/workflows/*.yml
	$(NPM) run lint

vsix: venv-all vscode-extension/node_modules/.package-lock.json
	$(NPM) run package

bench: $(COMPILED)/.installed vscode-extension/node_modules/.package-lock.json
	$(COMPILED)/bin/python benchmarks/run.py $(ARGS)

docs: venv-dev
	.venv-dev/bin/python tools/error_docs.py > docs/errors.md

venv-all:
	@sh tools/make-venv.sh .venv '.[all]'

venv-dev:
	@sh tools/make-venv.sh .venv-dev '.[dev]' --editable

$(COMPILED)/.installed: $(SOURCES)
	python=$$($(FIND_PYTHON)) && "$$python" -m venv $(COMPILED)
	rm -rf build/lib*
	$(COMPILED)/bin/python $(PIP) '.[test]' matplotlib
	touch $@

vscode-extension/node_modules/.package-lock.json: vscode-extension/package-lock.json
	$(NPM) ci --no-audit --no-fund

$(QLS_CODE_SERVER)/.installed:
	bash tools/install-vscode.sh "$(QLS_CODE_SERVER)"
	touch $@
