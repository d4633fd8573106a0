PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin

.PHONY: run test snapshots bench screenshots test-lowest test-wheel clean

run: $(VENV)/.run
	@$(BIN)/batchfrag $(ARGS)

test: $(VENV)/.with-test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/pytest -q -n auto

snapshots: $(VENV)/.with-test
	UPDATE_SNAPSHOTS=1 $(BIN)/pytest -q tests/tui/test_snapshots.py

bench: $(VENV)/.with-test $(VENV)/.with-bench
	$(BIN)/python -m tests.benchmarks $(ARGS)

screenshots: $(VENV)/.with-test $(VENV)/.with-screenshots
	$(BIN)/python -m screenshots.make

# Pins every run-time dependency to the lower bound that pyproject.toml declares.
test-lowest:
	$(PYTHON) -m venv .venv-lowest
	.venv-lowest/bin/pip install -q -e '.[test]' $$(sed -n \
	    '/^dependencies/,/^]/s/.*"\(.*\)>=\(.*\),<.*/\1==\2/p' pyproject.toml)
	.venv-lowest/bin/pytest -q -n auto

test-wheel:
	set -e; away=$$(mktemp -d); trap 'rm -rf "$$away"' EXIT; \
	$(PYTHON) -m venv "$$away/venv"; "$$away/venv/bin/pip" install -q '.[test]'; \
	cp -r tests docs screenshots README.md CHANGELOG.md pyproject.toml "$$away"; \
	cd "$$away"; venv/bin/pytest -q -n auto

clean:
	rm -rf .venv .venv-lowest build dist

$(VENV)/.run: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install -q -e .
	@touch $@

$(VENV)/.with-%: $(VENV)/.run
	$(BIN)/pip install -q -e '.[$*]'
	@touch $@
