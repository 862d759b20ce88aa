CORES ?= all
SETUP := @PYTHON="$(PYTHON)" sh workflow/envs/venv.sh
RUN := .venv/bin/python -m

# Settings of the caller that would stop us: a notebook's backend, which .venv lacks, a path
# without the script's folder, and installing for the user.
export MPLBACKEND := agg
export PIP_USER := 0
unexport PYTHONSAFEPATH

.PHONY: all test regression lint baseline benchmark

all:
	$(SETUP)
	@.venv/bin/colormeasures reproduce --cores $(CORES)

test:
	$(SETUP) test
	@# Hundreds of processes import these, and the environment may forbid them to keep bytecode.
	@$(RUN) compileall -q src workflow/rules tests/startup
	$(RUN) pytest --numprocesses auto --dist loadgroup

regression:
	$(SETUP)
	@.venv/bin/python tests/baseline/regression.py

lint:
	$(SETUP) lint
	$(RUN) ruff check .
	$(RUN) ruff format --check .
	$(RUN) mypy
	.venv/bin/snakefmt --check Snakefile workflow

baseline:
	$(SETUP) test
	cd tests && ../.venv/bin/python -m baseline.pin

benchmark:
	$(SETUP) benchmark
	.venv/bin/python tests/benchmarks/library.py
	.venv/bin/python tests/benchmarks/workflow.py
	.venv/bin/python tests/benchmarks/intervals.py
