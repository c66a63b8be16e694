# tests/library on arm64 under qemu and on Windows under wine, the host that the FMU is tested in,
# and every test on a fresh Debian.

.PHONY: test-portable run-portable lint-portable test-debian

EMULATOR_PACKAGES = $(WINDOWS_PACKAGES) $(ARM64_PACKAGES) qemu-user wine wine64
WINE = WINEPREFIX=$(abspath $(BUILD))/wine WINEDEBUG=-all wine
PORTABLE_TESTS = $(wildcard tests/library/*.c) tests/portable/runner.c
WRAP_HEAP = $(HEAP_FUNCTIONS:%=-Wl,--wrap=%)

# The tests open tests/golden, so they run in a folder where those files have no compression.
STORED = $(BUILD)/tests/stored
STORED_FILES = $(addprefix $(STORED)/,$(wildcard tests/golden/*.lid) samples/low_beam.csv)

$(STORED)/%.lid: %.lid $(BUILD)/bin/lidpack
	@mkdir -p $(@D)
	@$(BUILD)/bin/lidpack export $< -o $@

$(STORED)/%.csv: %.csv
	@install -Dm644 $< $@

# The tests leave the last arguments of Criterion's macros empty, which C17 does not foresee.
$(foreach flavour,arm64 windows,$(BUILD)/obj/$(flavour)/tests/%.o): C17 = -std=c17

$(BUILD)/arm64/library: $(call portable_objects,arm64,$(PORTABLE_TESTS)) $(BUILD)/arm64/liblid.a
	@$(ARM64_CC) -pthread $^ -o $@ $(WRAP_HEAP) -lm

$(BUILD)/windows/library.exe: $(call portable_objects,windows,$(PORTABLE_TESTS)) $(BUILD)/windows/liblid.a
	@$(WINDOWS_CC) -static -pthread $^ -o $@ $(WRAP_HEAP)

$(BUILD)/tests/fmu-host: $(BUILD)/obj/tests/portable/fmu_host.o
	$(call link,-ldl)

$(BUILD)/windows/fmu-host.exe: $(call portable_objects,windows,tests/portable/fmu_host.c)
	@mkdir -p $(@D)
	@$(WINDOWS_CC) -static $^ -o $@

# Shows without the cross compilers that our criterion.h has all that tests/library uses.
lint-portable:
	@$(CC) $(filter-out -MMD -MP,$(PORTABLE)) -Itests/portable -Werror -Wno-pedantic \
		-fsyntax-only $(PORTABLE_TESTS)

# A second make, which sees the compilers that the first has installed.
test-portable:
	@tools/package/install-packages $(TEST_PACKAGES) $(EMULATOR_PACKAGES)
	@$(MAKE) run-portable

run-portable: all lib-arm64 lib-windows $(STORED_FILES) $(BUILD)/tests/fmu-host \
		$(BUILD)/arm64/library $(BUILD)/windows/library.exe $(BUILD)/windows/fmu-host.exe
	cd $(STORED) && qemu-aarch64 -L /usr/aarch64-linux-gnu ../../arm64/library
	cd $(STORED) && $(WINE) ../../windows/library.exe
	LID_WINE="$(WINE)" $(PYTEST) tests/programs/exports/test_fmu.py

# The build, without a warning, and the tests, on a Debian that has nothing else installed.
RELEASE ?= trixie
COMPILERS ?= gcc clang
DEBIAN_GOALS ?= test
DEBIAN_ROOT ?= /var/tmp/lid-debian/$(RELEASE)
GCC_PREFIX ?= $(firstword $(subst /lib/gcc/, ,$(realpath $(shell gcc -print-libgcc-file-name))))

test-debian: export TESTS := $(TESTS)
test-debian:
	@tools/package/install-packages debootstrap rsync
	set -e; for compiler in $(COMPILERS); do \
		GCC_PREFIX=$(GCC_PREFIX) tests/portable/in-debian $(RELEASE) $(DEBIAN_ROOT) $$compiler \
			$(DEBIAN_GOALS) TESTS="$$TESTS"; \
	done
