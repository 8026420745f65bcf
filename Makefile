PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
QUICK := tests/project tests/pipeline tests/rules/test_parser.py tests/engine/optimise \
	--ignore tests/project/test_install.py

# Many tests start the command, which is slow if it must compile its source each time.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo check test lint prove generate benchmark

# The example has faults planted in it, so status 1 (a breach) is the right result.
demo: $(VENV)/installed
	$(BIN)/dassa example demo/case --faults
	$(BIN)/dassa statement demo/case --party "Synthetic Party 5" --out demo/statement
	$(BIN)/dassa explain demo/case --unit IE_017 --day 2027-06-15 --period 35 --service TOR2 --direction up --brief --out demo/explanation
	$(BIN)/dassa dispute demo/case examples/dispute/notice.yaml --out demo/dispute
	$(BIN)/dassa audit demo/case --out demo/audit; test $$? -eq 1
	$(BIN)/dassa verify demo/audit

# About a minute: the design's own tests, the rule language, the checker, and each market's example.
check: lint
	$(BIN)/pytest -q -n auto --dist worksteal $(QUICK)

test: $(VENV)/installed
	$(BIN)/pytest -q -n auto --dist worksteal

lint: $(VENV)/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

prove: $(VENV)/installed
	for market in $(filter-out shared language __pycache__,$(notdir $(patsubst %/,%,$(wildcard rules/*/)))); do \
		$(BIN)/dassa rules prove --market $$market || exit 1; done

# Files that are written from the rulebook and the table layouts.
generate: $(VENV)/installed
	$(BIN)/dassa rules trace > spec_traceability.csv
	$(BIN)/python docs/generate.py

benchmark: $(VENV)/installed
	$(BIN)/pip install --quiet --disable-pip-version-check -e '.[benchmark]'
	for name in full_day payment_lines month package_auction; do $(BIN)/python -m benchmarks.$$name || exit 1; done

$(VENV)/installed: pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.exit(0 if sys.version_info >= (3, 11) else "Python 3.11 or later is needed: try make PYTHON=python3.11")'
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install --quiet --disable-pip-version-check -c constraints.txt -e '.[dev]'
	@touch $@
