PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
CYTHON := $(shell find amrbatch -name '*.pyx' -o -name '*.pxd')
CHECKED := build/checked
# The sanitizer must find the C++ library as it starts, or an exception in matplotlib ends the process.
SANITIZER = $(shell $(CC) -print-file-name=libasan.so) libstdc++.so.6
CORE_TESTS := tests/learn tests/amr tests/text tests/sdp/test_factors.py tests/sdp/test_decoding.py \
	tests/job/test_hostile_models.py --ignore tests/text/test_stanza.py

.PHONY: build run stanza test test-checked lint bench clean

# Where Python may not write bytecode, every worker would otherwise compile the package again as it starts.
build: $(VENV)/.built
	@$(BIN)/python -m compileall -q amrbatch

run: build
	$(BIN)/amrbatch run jobs/vdagger.yaml

test: build $(VENV)/.extra-test
	$(BIN)/python -m pytest --numprocesses auto --maxprocesses 8 --dist worksteal

# With this extra installed, `make test` also tests Stanza as the annotator.
stanza: $(VENV)/.extra-stanza

# The tests of the compiled core, on a copy of it that is built with bounds checks and sanitizers. Needs GCC.
test-checked: build $(VENV)/.extra-test
	mkdir -p $(CHECKED)
	rm -rf $(CHECKED)/amrbatch $(CHECKED)/tests
	tar -cf - --exclude='*.so' --exclude=__pycache__ amrbatch tests jobs docs setup.py pyproject.toml README.md LICENSE \
		| tar -xf - -C $(CHECKED)
	cd $(CHECKED) && AMRBATCH_CHECKED=1 $(abspath $(BIN))/python setup.py --quiet build_ext --inplace
	cd $(CHECKED) && LD_PRELOAD="$(SANITIZER)" ASAN_OPTIONS=detect_leaks=0 \
		PYTHONMALLOC=malloc $(abspath $(BIN))/python -m pytest --numprocesses 2 $(CORE_TESTS)

lint: build $(VENV)/.extra-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	PATH="$(abspath $(BIN)):$$PATH" cython-lint $(CYTHON)
	$(BIN)/mypy --strict amrbatch
	$(BIN)/lint-imports

# Every comparison with a peer, or some: make bench BENCH="scorer annotator"
bench: build $(VENV)/.extra-bench
	$(BIN)/python -m ops.bench $(BENCH)

clean:
	rm -rf build $(VENV)/.built
	find amrbatch -name '*.so' -delete

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

# The extensions are built apart from the install, so that an edit recompiles only what it touches.
$(VENV)/.installed: pyproject.toml | $(BIN)/python
	AMRBATCH_NO_EXTENSIONS=1 $(BIN)/python -m pip install --quiet --editable '.[build]'
	touch $@

$(VENV)/.built: $(VENV)/.installed setup.py $(CYTHON) $(wildcard amrbatch/*/*.h)
	$(BIN)/python setup.py --quiet build_ext --inplace
	touch $@

$(VENV)/.extra-%: $(VENV)/.installed
	AMRBATCH_NO_EXTENSIONS=1 $(BIN)/python -m pip install --quiet --editable '.[$*]'
	touch $@
