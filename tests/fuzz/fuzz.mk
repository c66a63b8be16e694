# "make fuzz" runs each libFuzzer target for FUZZ_SECONDS; FUZZERS may name fewer. What a target
# learns, and any input that breaks it, stays in $(BUILD)/fuzz. HDF5 comes last: libhdf5 itself hangs
# or crashes on some damaged files (see lid-input(7)), and the run ends at the first finding.

FUZZ_SECONDS ?= 60
FUZZERS ?= csv ies ldt tm33 zip weights packets opendrive drive imager container hdf5
FUZZ_PACKAGES = $(DEBIAN_CLANG) libclang-rt-$(LEAST_CLANG)-dev python3-h5py python3-zstandard
FUZZ_CFLAGS = $(SANITIZE) -fsanitize=fuzzer-no-link
FUZZ_BUILD = $(BUILD)/fuzz

# An HDF5 file or a workbook spends kilobytes on its own structure.
INPUT_BYTES = 4096
LARGE_INPUT_BYTES = 32768

.PHONY: fuzz fuzz-deps
.PRECIOUS: $(BUILD)/obj/tests/fuzz/%.o

$(BUILD)/tests/fuzz-%: $(BUILD)/obj/tests/fuzz/fuzz_%.o $(BUILD)/obj/tests/fuzz/exercise.o \
		$(BUILD)/obj/toolkit.a $(BUILD)/lib/liblid.a
	$(call link,$(TOOL_LIBRARIES) -fsanitize=fuzzer)

fuzz-deps:
	@tools/package/install-packages $(FUZZ_PACKAGES)

fuzz: fuzz-deps $(BUILD)/bin/lidpack
	@$(MAKE) BUILD=$(FUZZ_BUILD) CC=$(DEBIAN_CLANG) CFLAGS="$(FUZZ_CFLAGS)" \
		$(FUZZERS:%=$(FUZZ_BUILD)/tests/fuzz-%)
	@PYTHONPATH=tests/programs $(PYTHON) -B tests/fuzz/seed.py $(BUILD)/bin/lidpack \
		$(FUZZ_BUILD)/inputs
	@set -e; for name in $(FUZZERS); do \
		echo "  fuzz  $$name"; \
		$(FUZZ_BUILD)/tests/fuzz-$$name -max_total_time=$(FUZZ_SECONDS) -timeout=20 \
			-max_len=$$(test $$name = hdf5 -o $$name = zip && echo $(LARGE_INPUT_BYTES) || echo $(INPUT_BYTES)) \
			-dict=tests/fuzz/words.dict -verbosity=0 -print_funcs=0 -print_final_stats=1 \
			-artifact_prefix=$(FUZZ_BUILD)/$$name- $(FUZZ_BUILD)/inputs/$$name; \
	done
