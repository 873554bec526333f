# Each target sets up what it needs: gfortran, a virtual environment and the build.
PYTHON ?= python3
VENV ?= .venv
export PATH := $(abspath $(VENV))/bin:$(PATH)

PIP := $(VENV)/bin/python -m pip install --quiet --disable-pip-version-check
BUILD := --no-build-isolation --config-settings=build-dir=build/make
SOURCES := pyproject.toml meson.build \
	$(shell find pycond legacy_fortran reference_outputs tools -type f ! -name '*.pyc')

.PHONY: reproduce install test docs lint develop benchmark wheel check-installs gfortran

reproduce: install
	$(VENV)/bin/pycond reproduce

install: $(VENV)/installed

test: install $(VENV)/with-test $(VENV)/with-docs
	$(VENV)/bin/pytest -q -n auto --maxprocesses 8 --dist worksteal

docs: install $(VENV)/with-docs
	$(VENV)/bin/sphinx-build -q -W --keep-going -b html docs build/docs

lint: $(VENV)/with-test $(VENV)/with-lint
	$(VENV)/bin/ruff check .
	$(VENV)/bin/ruff format --check .
	$(VENV)/bin/mypy
	$(VENV)/bin/lint-imports --no-logo
	$(VENV)/bin/fortitude check legacy_fortran
	sh tools/lint_fortran.sh

# Python edits are then live, and the other targets keep it so. Run it again after a Fortran edit.
develop: $(VENV)/with-test
	@touch $(VENV)/editable
	@rm -f $(VENV)/installed
	@$(MAKE) --no-print-directory install

benchmark: install $(VENV)/with-benchmark
	$(VENV)/bin/python benchmarks

# The sdist of the committed tree in dist/, and a wheel with the Fortran runtime in wheelhouse/.
wheel: $(VENV)/build-tools
	$(PIP) build auditwheel patchelf
	rm -rf dist wheelhouse
	$(VENV)/bin/python -m build
	$(VENV)/bin/auditwheel repair dist/*.whl

check-installs: wheel
	$(PIP) uv
	sh tools/check_installs.sh

gfortran:
	@sh tools/need.sh gfortran

$(VENV)/build-tools: pyproject.toml | gfortran
	@echo "Making the virtual environment $(VENV)"
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "pycond needs Python 3.11 or later: make PYTHON=python3.11")'
	@test -x $(VENV)/bin/pip || $(PYTHON) -m venv $(VENV)
	@$(PIP) meson-python ninja numpy 'f90wrap>=0.3,<0.4'
	@touch $@

$(VENV)/installed: $(VENV)/build-tools $(SOURCES)
	@echo "Building the Fortran and installing pycond"
	@$(PIP) $(BUILD) $$(test -e $(VENV)/editable && echo --editable) .
	@touch $@

# What an extra needs, without pycond itself, which would replace an editable install.
$(VENV)/with-%: $(VENV)/build-tools
	@echo "Installing the $* tools"
	@$(VENV)/bin/python tools/requirements.py $* >$@.txt
	@$(PIP) --requirement $@.txt
	@touch $@
