# The tests, the linters and the benchmark. CORPUS may name a folder of real lab files with an
# expected.tsv, and CASES one of awkward files with a cases.tsv. ROADS may name one of OpenDRIVE
# files with an expected.tsv. TESTS may pass arguments to pytest, such as "-k wall".

TEST_PACKAGES = libcriterion-dev python3-pytest python3-pytest-xdist python3-numpy python3-scipy python3-h5py \
	python3-pil python3-xlib python3-zstandard xvfb xauth xdotool x11-apps imagemagick poppler-utils \
	ffmpeg glslang-tools zstd time locales python3-openpyxl python3-matplotlib python3-pip \
	build-essential $(MAN_PACKAGES)
CLANG_FORMAT ?= clang-format-$(LEAST_CLANG)
CLANG_TIDY ?= clang-tidy-$(LEAST_CLANG)
LINT_PACKAGES = clang-format-$(LEAST_CLANG) clang-tidy-$(LEAST_CLANG) flake8 mypy shellcheck

PYTEST = LID_BUILD=$(BUILD) LID_CORPUS=$(CORPUS) LID_CASES=$(CASES) LID_ROADS=$(ROADS) \
	PYTHONPATH=tests/programs:$(abspath $(BUILD))/python $(PYTHON) -B -m pytest -q -p no:cacheprovider

# Most tests draw one tiny picture, so Mesa's software renderer spends longer optimising the shaders'
# machine code than running it. NumPy's idle threads would take time from the other workers.
QUICK_START = GALLIVM_PERF=nopt OPENBLAS_NUM_THREADS=1

.PHONY: interop browser-deps test-browser lint-deps test test-library test-lab test-unit test-programs sanitize coverage \
	mutate lint lint-python lint-js format bench bench-programs

$(call objects,tests/unit tests/bench tests/fuzz): | $(GLAD)

$(BUILD)/tests/unit: $(call objects,tests/unit) $(ARCHIVES)
	$(call link,$(VIEW_LIBRARIES) -lcriterion)

# The linker sends every allocation through tests/library/heap.c. It can do that only for what is
# linked statically, so zstd is.
HEAP_FUNCTIONS = malloc calloc realloc free
LIBRARY_TEST_LIBRARIES = $(HEAP_FUNCTIONS:%=-Wl,--wrap=%) -l:libzstd.a -lcriterion -lm

$(BUILD)/tests/library: $(call objects,tests/library) $(BUILD)/lib/liblid.a
	$(call link,$(LIBRARY_TEST_LIBRARIES))

$(BUILD)/tests/lab: $(call objects,tests/lab) $(patsubst %,$(BUILD)/lib/%.a,liblid-plot liblid-lab liblid)
	$(call link,$(TOOL_LIBRARIES) -lcriterion)

# A locale with decimal commas, which the system need not have.
COMMA_LOCALE = $(BUILD)/tests/locales/de_DE

$(COMMA_LOCALE): | $(AFTER_DEPS)
	@mkdir -p $(@D)
	@localedef -i de_DE -f ISO-8859-1 $@

test: test-library test-lab test-unit test-programs

test-library: $(BUILD)/tests/library
	$< --timeout 300

test-lab: $(BUILD)/tests/lab $(COMMA_LOCALE)
	LID_LOCALES=$(dir $(COMMA_LOCALE)) $< --timeout 300

test-unit: $(BUILD)/tests/unit
	$(QUICK_START) LID_ROADS=$(ROADS) $< --timeout 300

test-programs: all man $(BUILD)/tests/fmu-host $(BUILD)/samples/generate-lamp
	$(QUICK_START) $(PYTEST) -n auto $(TEST_FILES) $(TESTS)

TEST_FILES = tests/programs

# MUTATE may pass arguments, such as "--area ratings --count 50 --seed 2".
mutate: all $(addprefix $(BUILD)/,tests/library tests/lab tests/unit samples/generate-lamp) $(COMMA_LOCALE)
	$(PYTHON) -B tests/mutation/mutate.py $(BUILD) $(MUTATE)

SANITIZE = -O1 -g1 -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all

# GCC 12's leak checker guesses the size of a library's thread-local block from its address, and
# crashes when the guess is wrong (google/sanitizers, 1322). Leaks are found without that guess.
# A small quarantine means fewer page faults, which are much of the time.
sanitize:
	LID_SANITIZED=1 ASAN_OPTIONS=intercept_tls_get_addr=0:quarantine_size_mb=32 \
		LSAN_OPTIONS=suppressions=$(CURDIR)/tests/leaks.supp:print_suppressions=0 \
		$(MAKE) BUILD=$(BUILD)/sanitize CFLAGS="$(SANITIZE)" LDFLAGS=tests/keep_libraries.c test

# Without atomic counters, threads lose counts and gcov works out negative ones.
COVER = -O1 --coverage -fprofile-update=atomic
LEAST_COVERED_PERCENT = 92
COVERAGE_BUILD = $(BUILD)/coverage

# The FMU's own build of liblid is left out: gcovr cannot merge the two sides of an #ifdef.
COVERED_OBJECTS = $(addprefix $(COVERAGE_BUILD)/obj/,runtime formats tools tests fmu-linux/runtime/fmu)

# gcov can still give a branch a count of -1, which gcovr cannot parse. Only lines are judged.
GCOVR = gcovr --gcov-ignore-parse-errors

coverage:
	@tools/package/install-packages gcovr
	@mkdir -p $(COVERAGE_BUILD)
	@find $(COVERAGE_BUILD) -name '*.gcda' -delete
	LID_COVERAGE=1 $(MAKE) BUILD=$(COVERAGE_BUILD) CFLAGS="$(COVER)" test
	$(GCOVR) --root . $(addprefix --filter ,runtime/ formats/ tools/) --print-summary \
		--html-details $(COVERAGE_BUILD)/lines.html --fail-under-line $(LEAST_COVERED_PERCENT) \
		$(COVERED_OBJECTS)

C_FILES = $(shell find runtime formats tools samples tests -name '*.[ch]')
TIDY_STAMPS = $(patsubst %.c,$(BUILD)/tidy/%.ok,$(filter %.c,$(C_FILES)))

# With its usual budget of paths, the analyser alone would take most of the time that CI has.
ANALYSER = -Xclang -analyzer-config -Xclang max-nodes=10000

$(BUILD)/tidy/%.ok: %.c .clang-tidy $(filter %.h,$(C_FILES)) | $(GLAD)
	@mkdir -p $(@D)
	@$(CLANG_TIDY) --quiet $< -- $(LANGUAGE) $(INCLUDES) -Iruntime/core $(ANALYSER) \
		2>$@.log || { cat $@.log; false; }
	@touch $@

# $(call npm_install,FOLDER) installs into $(BUILD)/FOLDER what tests/FOLDER/package.json lists.
define npm_install
	@command -v npm >/dev/null || { echo "This needs Node.js 26 or later, with npm."; false; }
	@install -Dm644 -t $(BUILD)/$(1) tests/$(1)/package.json
	npm install --prefix $(BUILD)/$(1) --loglevel error --engine-strict --no-audit --no-fund --ignore-scripts
endef

lint-deps: | $(AFTER_DEPS)
	@tools/package/install-packages $(LINT_PACKAGES)
	$(call npm_install,lint)

lint: $(TIDY_STAMPS) lint-portable lint-python lint-js
	@$(CLANG_FORMAT) --dry-run --Werror $(C_FILES)
	shellcheck .ci/run $(addprefix tools/package/,install-packages name-missing make-deb completion.bash) \
		tests/portable/in-debian tests/fuzz/run-fuzzer

lint-python:
	flake8 samples tests tools
	mypy --strict --ignore-missing-imports --cache-dir $(BUILD)/mypy tools/python/lid \
		tools/python/build_backend.py $(wildcard samples/*.py tests/bench/*.py tests/mutation/*.py)

# Both tools look for packages in the folders above a file, so they are given copies.
JS_FILES = $(shell find formats tests/interop -name '*.js' -o -name '*.mjs' -o -name '*.d.ts')

lint-js:
	@test -d $(BUILD)/lint/node_modules || { echo "Run make lint-deps first."; false; }
	@rm -rf $(BUILD)/lint/formats $(BUILD)/lint/tests
	@cp tests/lint/* $(BUILD)/lint && cp --parents $(JS_FILES) $(BUILD)/lint
	cd $(BUILD)/lint && node_modules/.bin/tsc && node_modules/.bin/eslint --max-warnings 0 .

format:
	@$(CLANG_FORMAT) -i $(C_FILES)

$(BUILD)/tests/bench-%: $(BUILD)/obj/tests/bench/bench_%.o $(ARCHIVES)
	$(call link,$(VIEW_LIBRARIES))

bench-programs: $(BUILD)/tests/bench-imager $(BUILD)/tests/bench-masking $(BUILD)/tests/bench-roads $(BUILD)/tests/bench-cpu $(BUILD)/tests/bench-gl \
	$(BUILD)/tests/bench-window

# AGAINST may name the folder of a second build, such as a release's after `make all bench-programs`,
# and TABLES some of the tables, such as "daily matrix". MATRIX and PIXEL may name other folders
# of lab files to measure with, WIDE the beam that is packed with the first pixel lamp, and ROADS a
# folder with Town07.xodr.
bench: all $(BUILD)/samples/generate-lamp bench-programs
	@$(PYTHON) -B tests/bench/bench.py $(BUILD) $(addprefix --against ,$(AGAINST)) \
		$(addprefix --table ,$(TABLES)) $(addprefix --matrix ,$(MATRIX)) \
		$(addprefix --pixel ,$(PIXEL)) $(addprefix --wide ,$(WIDE)) $(addprefix --roads ,$(ROADS))

BROWSER_TESTS = $(wildcard tests/interop/test_page*.py) \
	$(addprefix tests/interop/,test_three.py test_one_answer_in_browser.py)

browser-deps: | $(AFTER_DEPS)
	@tools/package/install-packages $(TEST_PACKAGES) chromium
	$(call npm_install,interop)

test-browser: browser-deps all $(BUILD)/samples/matrix.lid $(BUILD)/samples/pixel.lid
	$(PYTEST) $(BROWSER_TESTS) $(TESTS)

interop: test-portable browser-deps all $(BUILD)/samples/matrix.lid $(BUILD)/samples/pixel.lid
	@tools/package/install-packages blender openimageio-tools git
	$(PYTEST) -s tests/interop $(TESTS)

include tests/portable/portable.mk
-include tests/fuzz/fuzz.mk
