PYTHON ?= python3
BIN := .venv/bin
# Each is touched after an installation: of what lifetab runs, and of that with all the tools.
RUNNABLE := .venv/runnable
INSTALLED := .venv/installed

.PHONY: demo test quick lint generated lock

demo: $(RUNNABLE)
	$(BIN)/lifetab demo

test: $(INSTALLED)
	$(BIN)/pytest -n 2

quick: $(INSTALLED)
	$(BIN)/pytest -n 2 --quick

lint: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/snakefmt --check Snakefile workflow

# The rules, the inputs' schemas, the default settings, and the generated pages of the manual
generated: $(INSTALLED)
	$(BIN)/python -m lifetab.publish.manual
	$(BIN)/python -m lifetab.settings.documents
	$(BIN)/python -m lifetab.intake.schema_files
	$(BIN)/python -m lifetab.pipeline.rule_files

# Makes the lock agree with pyproject.toml, for every system and Python, and keeps the pins that
# still fit. `make lock UPGRADE=1` takes the newest versions instead. Run `make test` afterwards.
lock:
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet uv
	$(BIN)/uv pip compile pyproject.toml --quiet --universal --python-version 3.11 \
		--extra dev --extra slurm --no-annotate --custom-compile-command "make lock" \
		--output-file requirements.lock $(if $(UPGRADE),--upgrade)

# pip would compile on one core, and the libraries' own tests too. Like pip, we pass over a
# library's file that does not compile.
define install
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --no-compile -c requirements.lock -e "$(1)"
	-$(BIN)/python -m compileall -qq -j 0 -x /tests/ .venv/lib
	$(BIN)/python -m compileall -q src
endef

$(RUNNABLE): pyproject.toml requirements.lock
	$(call install,.)
	touch $@

$(INSTALLED): pyproject.toml requirements.lock
	$(call install,.[dev])
	touch $@ $(RUNNABLE)
