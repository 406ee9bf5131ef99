PYTHON ?= python3
BIN := .venv/bin

# The tests start dozens of processes, each of which would compile the bot again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: drill test check docs bench

drill: .venv/ready
	@$(BIN)/missionbot drill

test: .venv/ready
	$(BIN)/pytest -n auto --dist worksteal $(ARGS)

check: .venv/ready
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports

docs: .venv/ready
	$(BIN)/python -m scripts.step_tables
	$(BIN)/python -m scripts.reference_tables

bench: .venv/ready
	$(BIN)/python -m benchmarks $(ARGS)

.venv/ready: requirements.txt requirements-dev.txt pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check -r requirements-dev.txt -e .
	@touch $@
