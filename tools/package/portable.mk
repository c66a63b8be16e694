# liblid with no library but the C library: inside the FMU, and for Windows and arm64.

WINDOWS_CC ?= x86_64-w64-mingw32-gcc
ARM64_CC ?= aarch64-linux-gnu-gcc
WINDOWS_PACKAGES = gcc-mingw-w64-x86-64-win32
ARM64_PACKAGES = gcc-aarch64-linux-gnu libc6-dev-arm64-cross
CROSS_CFLAGS ?= -O3 -Werror

# Asked each time that it is used, since `make deb` may install the compiler on its way.
HAS_WINDOWS_CC = $(shell command -v $(lastword $(WINDOWS_CC)))

PORTABLE = $(C17) $(filter-out $(STANDARD),$(LANGUAGE)) $(WARNINGS) \
	-DLID_WITHOUT_ZSTD -I. -Iruntime -iquote runtime/core -MMD -MP
LIBLID_FILES = $(wildcard $(LIBLID_FOLDERS:=/*.c))
FMU_FILES = $(LIBLID_FILES) $(wildcard runtime/fmu/*.c)

# $(call portable_objects,FLAVOUR,FILES), and $(call portable_rule,FLAVOUR,COMMAND) to make them.
portable_objects = $(patsubst %.c,$(BUILD)/obj/$(1)/%.o,$(2))

define portable_rule
$(BUILD)/obj/$(1)/%.o: %.c Makefile | $(BEFORE_COMPILING)
	@mkdir -p $$(@D)
	@echo "  cc    $$< ($(1))"
	@$(2) $$(PORTABLE) -c $$< -o $$@
endef

# An empty LID_API hides liblid inside the FMU, so it cannot collide with the importer's own.
$(eval $(call portable_rule,fmu-linux,$(CC) $(CFLAGS) -fPIC -fvisibility=hidden -DLID_API= \
	-include runtime/fmu/old_glibc.h))
$(eval $(call portable_rule,windows,$(WINDOWS_CC) $(CROSS_CFLAGS) -Itests/portable))
$(eval $(call portable_rule,windows-dll,$(WINDOWS_CC) $(CROSS_CFLAGS) '-DLID_API=__declspec(dllexport)'))
$(eval $(call portable_rule,arm64,$(ARM64_CC) $(CROSS_CFLAGS) -fPIC -fvisibility=hidden -Itests/portable))

$(BUILD)/fmu/lid.so: $(call portable_objects,fmu-linux,$(FMU_FILES))
	$(call link,-shared -s -lm)

$(BUILD)/fmu/lid.dll: $(call portable_objects,windows,$(FMU_FILES))
	@mkdir -p $(@D)
	@$(WINDOWS_CC) -shared -s -static -Wl,--no-insert-timestamp $^ -o $@

$(BUILD)/obj/fmu_binaries.o: $(BUILD)/fmu/lid.so $(if $(HAS_WINDOWS_CC),$(BUILD)/fmu/lid.dll)
	$(call embed,fmu_binaries)

.PHONY: lib-windows lib-arm64

lib-windows: $(BUILD)/windows/lid.dll $(BUILD)/windows/liblid.a
lib-arm64: $(BUILD)/arm64/$(SONAME) $(BUILD)/arm64/liblid.a

$(BUILD)/windows/lid.dll: $(call portable_objects,windows-dll,$(LIBLID_FILES))
	@mkdir -p $(@D)
	@$(WINDOWS_CC) -shared -s -static $^ -o $@ -Wl,--out-implib,$(@D)/lid.lib

$(BUILD)/windows/liblid.a: AR = $(lastword $(WINDOWS_CC))-ar
$(BUILD)/windows/liblid.a: $(call portable_objects,windows,$(LIBLID_FILES))
	$(archive)

$(BUILD)/arm64/$(SONAME): $(call portable_objects,arm64,$(LIBLID_FILES))
	@mkdir -p $(@D)
	@$(ARM64_CC) -shared -s -Xlinker -soname=$(SONAME) $^ -o $@ -lm

$(BUILD)/arm64/liblid.a: AR = $(lastword $(ARM64_CC))-ar
$(BUILD)/arm64/liblid.a: $(call portable_objects,arm64,$(LIBLID_FILES))
	$(archive)
