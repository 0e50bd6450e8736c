PYTHON ?= python3
BIN := .venv/bin

QUICK := tests/aps_geometry/model tests/aps_geometry/cells tests/aps_geometry/solvers/test_methods.py \
	tests/aps_geometry/io/test_tables.py tests/aps_geometry/cli/test_commands.py \
	tests/arrangement/test_cases.py tests/arrangement/test_faces.py tests/interface/test_released.py

# Homebrew keeps GMP where the compiler does not look.
BREW := $(shell brew --prefix 2>/dev/null)
ifneq ($(BREW),)
export CPPFLAGS += -I$(BREW)/include
export LDFLAGS += -L$(BREW)/lib
endif

# Each module is compiled once, when it is first imported: the tests start many processes.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo test browser pycddlib3 kernel lint docs site install figures wheel-test
.PHONY: quick hooks lint-style lint-imports lint-types lint-web

demo: install  ## Run the paper's algorithm: as it is proved, and then fast on a synthetic market
	$(BIN)/aps solve examples/gadget.csv --method faces-cdd
	@echo
	$(BIN)/aps least-epsilon examples/market.csv --method faces
	@echo
	@echo "Next: . .venv/bin/activate && aps --help"

test: install  ## Lint, type-check, build the manual and test
	$(MAKE) --no-print-directory -j3 .venv/dev.stamp kernel browser
	$(MAKE) --no-print-directory -j3 lint docs pycddlib3
	$(BIN)/pytest -q -rs -n auto --maxprocesses 4 --dist worksteal

quick: .venv/dev.stamp kernel  ## The core tests, in under a minute once the kernels are compiled
	$(BIN)/pytest -q -n auto --maxprocesses 4 $(QUICK)

browser:
	sh scripts/system_packages.sh browser

pycddlib3: .venv/dev.stamp
	sh scripts/test_pycddlib3.sh

kernel: install  ## Compile the numba kernels now, so that no later run waits for one
	PYTHONPATH=. $(BIN)/python scripts/compile_kernels.py

lint: lint-style lint-imports lint-types lint-web

hooks: .venv/dev.stamp  ## Run the checks of `make lint` before each commit
	$(BIN)/pre-commit install

lint-style: .venv/dev.stamp
	$(BIN)/ruff check
	$(BIN)/ruff format --check

lint-imports: .venv/dev.stamp
	$(BIN)/lint-imports --no-cache

lint-types: .venv/dev.stamp
	$(BIN)/mypy

lint-web:
	sh scripts/lint_web.sh

docs: .venv/dev.stamp  ## Build the manual into build/docs; a broken link fails
	$(BIN)/sphinx-build --quiet --fail-on-warning --fresh-env docs build/docs
	@echo "Open build/docs/index.html"

site: docs  ## Build the manual and the live explorer into build/site, for any file host
	rm -rf build/site
	cp -R build/docs build/site
	rm -rf build/site/.doctrees
	$(BIN)/python scripts/build_site.py build/site
	@echo "To try it: python3 -m http.server --directory build/site"

install: .venv/run.stamp  ## Install into .venv

figures: .venv/dev.stamp browser  ## Redraw everything in figures/
	$(BIN)/python figures/redraw.py

wheel-test: .venv/dev.stamp  ## Try a built wheel and a git install outside the checkout
	sh scripts/test_install.sh $(PYTHON)

.venv/run.stamp: pyproject.toml
	sh scripts/system_packages.sh build $(PYTHON)
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --no-compile --editable .
	@touch $@

.venv/dev.stamp: .venv/run.stamp
	$(BIN)/pip install --quiet --no-compile --editable '.[dev]'
	@touch $@
