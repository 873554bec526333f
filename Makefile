# Each target sets up what it needs: gfortran, a virtual environment and the build.
PYTHON ?= python3
VENV ?= .venv
export PATH := $(abspath $(VENV))/bin:$(PATH)
# The tests and benchmarks need the Fortran, so a compiler that does not work is an error here.
export PYCOND_BUILD := fortran

PIP := $(VENV)/bin/python -m pip install --quiet --disable-pip-version-check
BUILD := --no-build-isolation --config-settings=build-dir=build/make
SOURCES := pyproject.toml meson.build \
	$(shell find pycond legacy_fortran reference_outputs tools -type f ! -name '*.pyc' \
		! -path 'legacy_fortran/build/*')

.PHONY: reproduce install test docs lint develop benchmark wheel check-installs check-platforms \
	gfortran

reproduce: install
	$(VENV)/bin/pycond reproduce

install: $(VENV)/installed

# Each core already has a worker, so BLAS threads would only spin while they wait for each other.
test: install $(VENV)/with-test $(VENV)/with-docs
	OPENBLAS_NUM_THREADS=1 $(VENV)/bin/pytest -q -n auto --maxprocesses 8 --dist worksteal

docs: install $(VENV)/with-docs
	$(VENV)/bin/sphinx-build -q -W --keep-going -b html -c docs -d build/doctrees . build/docs
	@echo "Open build/docs/index.html"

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

# From the committed tree: the sdist and a pure-Python wheel in dist/, and in wheelhouse/ a wheel
# with the Fortran and its runtime.
wheel: $(VENV)/build-tools
	$(PIP) build auditwheel patchelf
	rm -rf dist wheelhouse build/wheel
	PYCOND_BUILD=python $(VENV)/bin/python -m build
	$(VENV)/bin/python -m build --outdir build/wheel
	$(VENV)/bin/auditwheel repair build/wheel/*.whl

check-installs: wheel
	$(PIP) uv
	sh tools/check_installs.sh $(CHECKS)

# `reproduce` and `verify` on a flang build, and on aarch64 under qemu.
check-platforms: $(VENV)/with-test
	$(PIP) uv
	sh tools/check_platforms.sh $(CHECKS)

gfortran:
	@sh tools/need.sh gfortran || { echo "Or do without it: pip install . needs no compiler." >&2; exit 1; }

$(VENV)/build-tools: pyproject.toml | gfortran
	@echo "Making the virtual environment $(VENV)"
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "pycond needs Python 3.11 or later: make PYTHON=python3.11")'
	@test -x $(VENV)/bin/pip || $(PYTHON) -m venv $(VENV)
	@$(VENV)/bin/python tools/requirements.py --build >$@.txt
	@$(PIP) ninja --requirement $@.txt
	@touch $@

# Meson knows only the last module of a generated file, and deletes it once another comes last.
# Nor does it watch an included file. So a change in one, or in the lists of sources, starts the
# build afresh.
build/make-layout: $(filter %meson.build %.inc,$(SOURCES))
	@rm -rf build/make
	@mkdir -p build
	@touch $@

$(VENV)/installed: $(VENV)/build-tools build/make-layout $(SOURCES)
	@echo "Building the Fortran and installing pycond"
	@$(PIP) $(BUILD) $$(test -e $(VENV)/editable && echo --editable) .
	@touch $@

# What an extra needs, without pycond itself, which would replace an editable install.
$(VENV)/with-%: $(VENV)/build-tools
	@echo "Installing the $* tools"
	@$(VENV)/bin/python tools/requirements.py $* >$@.txt
	@$(PIP) --requirement $@.txt
	@touch $@
