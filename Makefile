# Everything here sets up its own environment in .venv; only Python and make are needed.
# Routing on streets needs Python 3.12, so the first of these that runs is taken.
PYTHONS = python3.13 python3.12 "$$(pyenv root 2>/dev/null)"/versions/3.1[23]*/bin/python
PYTHON ?= $(or $(shell for each in $(PYTHONS); do "$$each" -c 'import ensurepip' 2>/dev/null && echo "$$each" && break; done),python3)
VENV ?= .venv
BIN := $(VENV)/$(if $(filter Windows_NT,$(OS)),Scripts,bin)
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --prefer-binary --editable

# The share of the paper's running times that matches its effort; `make bench-scale` measures it.
PAPER_SCALE := 0.002

# Options of the study targets. SCALE multiplies the paper's running times.
OPTIONS = $(if $(RUNS),--runs $(RUNS)) $(if $(WORKERS),--workers $(WORKERS)) $(ARGS)
STUDY = $(BIN)/ringstar study $(if $(SCALE),--time-scale $(SCALE)) \
	$(if $(INSTANCES),--instances "$(INSTANCES)") $(if $(DISTANCES),--distances $(DISTANCES)) \
	$(if $(OUT),--out "$(OUT)") $(OPTIONS)
TABLES := $(addprefix table,1 2 3 4 5 6 7 8 9 10 11 12 13 14 15)

.PHONY: run install test lint study figures pils open-questions landscape $(TABLES)
.PHONY: bench bench-quality bench-exact bench-scale bench-seea bench-streets
.PHONY: publish publish-fronts publish-study publish-tenfold publish-open-questions check-results
.NOTPARALLEL:

run: install
	$(BIN)/ringstar compare --instances eil51,kroA100 --distances unrounded --time-scale 0.01

install: $(VENV)/.installed $(addprefix $(VENV)/.tried-,exact gis streets)

test: install $(VENV)/.with-cluster $(VENV)/.with-test
	$(BIN)/python -m pytest --numprocesses 2 --dist loadfile $(ARGS)

lint: $(VENV)/.with-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

study: install
	$(STUDY)

$(TABLES) figures pils: install
	$(STUDY) $@

open-questions: install
	$(STUDY) $(if $(SCALE),,--time-scale $(PAPER_SCALE)) $@

landscape: install
	$(BIN)/python -m publishing landscape "$(or $(FRONTS),results/fronts)" "$(or $(OUT),runs/landscape)"

# OUTSIDE is a folder with instances that are not in this repository; see docs/benchmarks.md.
BENCH_OPTIONS = $(if $(OUTSIDE),--outside "$(OUTSIDE)") $(ARGS)

bench: install $(VENV)/.with-cluster $(VENV)/.with-bench
	$(BIN)/python -m benchmarks.speed $(BENCH_OPTIONS)

bench-quality: $(VENV)/.with-bench
	$(BIN)/python -m benchmarks.quality $(if $(FRONTS),--fronts "$(FRONTS)") $(BENCH_OPTIONS)

bench-exact bench-streets: bench-%: install $(VENV)/.with-bench
	$(BIN)/python -m benchmarks.$* $(BENCH_OPTIONS)

bench-scale: install
	$(BIN)/python -m benchmarks.scale $(ARGS)

bench-seea: install
	$(BIN)/python -m benchmarks.slower_seea $(ARGS)

# Only the targets that start with "publish" write to RESULTS. Each piece is one instance, such as
# publish-study-eil51, and resumes from its raw runs in RAW.
RESULTS ?= results
RAW ?= runs/publish
PUBLISH := $(BIN)/python -m publishing
PIECE = $(BIN)/ringstar study --distances unrounded --instances $* --no-preview $(OPTIONS)
COMMA := ,

# The comparison and the hybrids also run at these scales, and at longer ones where that is quick.
SMALL := eil51 st70 kroA100 bier127 kroA150
LADDER ?= 0.0005,0.008$(if $(filter $(SMALL),$*),$(COMMA)0.032)$(if $(filter eil51,$*),$(COMMA)1)

publish: publish-study publish-open-questions
publish-study: $(addprefix publish-study-,$(SMALL) kroA200 pr264 pr299 pr439 pr1002)
publish-open-questions: $(addprefix publish-open-questions-,eil51 kroA100 kroA200 pr299)

publish-study-%: install
	$(PIECE) --time-scale $(PAPER_SCALE) --out "$(RAW)/study/$*"
	$(PIECE) table9 table12 --time-scale $(LADDER) --out "$(RAW)/study/$*"
	$(PUBLISH) ladder "$(RAW)/study/$*" "$(RESULTS)/study"

# The names in release 0.2 for the longer runs, which are now rungs of the study.
publish-tenfold: $(addprefix publish-study-,$(SMALL))
publish-tenfold-%: publish-study-% ;

publish-open-questions-%: install
	$(PIECE) open-questions --time-scale $(PAPER_SCALE) --out "$(RAW)/open-questions/$*"
	$(PUBLISH) study "$(RAW)/open-questions/$*" "$(RESULTS)/open-questions"

# FROM holds runs and proofs of any kind. The best fronts, and the package's copy, only improve.
publish-fronts: install
	$(PUBLISH) fronts "$(or $(FROM),$(RAW))" "$(RESULTS)/fronts"
	$(PUBLISH) ship "$(RESULTS)/fronts" ringstar_cli/assessment/reference/fronts
	$(PUBLISH) landscape "$(RESULTS)/fronts" "$(RESULTS)/landscape"

check-results: install
	$(BIN)/ringstar replay "$(RESULTS)/study" --sample 24 $(ARGS)

$(VENV)/pyvenv.cfg:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "ringstar needs Python 3.11 or later: make PYTHON=python3.12")'
	$(PYTHON) -m venv $(VENV)

$(VENV)/.installed: pyproject.toml $(VENV)/pyvenv.cfg
	$(INSTALL) .
	@touch $@

# The study needs none of these extras, so one without wheels for this system is left out.
$(VENV)/.tried-%: $(VENV)/.installed
	$(INSTALL) ".[$*]" --only-binary :all: || \
		echo "Going on without the extra '$*'. To try it again, delete $@." >&2
	@touch $@

$(VENV)/.with-%: pyproject.toml $(VENV)/pyvenv.cfg
	$(INSTALL) ".[$*]"
	@touch $@
