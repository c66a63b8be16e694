# "make fuzz" runs each libFuzzer target for FUZZ_SECONDS; FUZZERS may name fewer, and FUZZ_FLAGS go
# to libFuzzer. What a target learns, its log, and any input that breaks it stay in $(BUILD)/fuzz.

FUZZ_SECONDS ?= 60
FUZZERS ?= csv ies ldt tm33 zip weights packets opendrive drive imager container hdf5
FUZZ_PACKAGES = $(DEBIAN_CLANG) libclang-rt-$(LEAST_CLANG)-dev llvm-$(LEAST_CLANG) \
	python3-h5py python3-zstandard
FUZZ_CFLAGS = $(SANITIZE) -fsanitize=fuzzer-no-link
FUZZ_BUILD = $(BUILD)/fuzz

.PHONY: fuzz fuzz-deps
.PRECIOUS: $(BUILD)/obj/tests/fuzz/%.o

$(BUILD)/tests/fuzz-%: $(BUILD)/obj/tests/fuzz/fuzz_%.o $(BUILD)/obj/tests/fuzz/exercise.o \
		$(BUILD)/obj/toolkit.a $(BUILD)/lib/liblid.a
	$(call link,$(TOOL_LIBRARIES) -fsanitize=fuzzer)

fuzz-deps: | $(AFTER_DEPS)
	@tools/package/install-packages $(FUZZ_PACKAGES)

fuzz: fuzz-deps $(BUILD)/bin/lidpack
	@$(MAKE) BUILD=$(FUZZ_BUILD) CC=$(DEBIAN_CLANG) CFLAGS="$(FUZZ_CFLAGS)" \
		$(FUZZERS:%=$(FUZZ_BUILD)/tests/fuzz-%)
	@PYTHONPATH=tests/programs $(PYTHON) -B tests/fuzz/seed.py $(BUILD)/bin/lidpack \
		$(FUZZ_BUILD)/seeds
	@printf '%s\n' $(FUZZERS) | xargs -P "$$(nproc)" -I NAME \
		tests/fuzz/run-fuzzer NAME $(FUZZ_BUILD) -max_total_time=$(FUZZ_SECONDS) $(FUZZ_FLAGS)
