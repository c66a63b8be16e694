# Chooses the compiler. The programs are C23, with #embed. liblid and the FMU are C17, since
# simulators build them with compilers of their own, so `make lib` takes any.

LEAST_GCC = 16
LEAST_CLANG = 22
DEBIAN_CLANG = clang-$(LEAST_CLANG)

# $(call kind_if_recent,COMPILER) is gcc or clang, or nothing if it is older or absent.
kind_if_recent = $(shell printf '%s\n' '$(HASH)if __clang_major__ >= $(LEAST_CLANG)' clang \
	'$(HASH)elif !defined __clang__ && __GNUC__ >= $(LEAST_GCC)' gcc '$(HASH)endif' | \
	$(1) -E -P -x c - 2>/dev/null | grep .)
HASH := \#

GOALS = $(filter-out deps,$(MAKECMDGOALS))
only_goals = $(if $(filter-out $(1),$(or $(GOALS),all)),,yes)
LIBLID_GOALS = lib install-lib lib-arm64 lib-windows
ONLY_LIBLID = $(call only_goals,$(LIBLID_GOALS))

# Where cc is too old we take another, or the clang that `make deps` is about to install.
ifeq ($(origin CC)$(call kind_if_recent,$(CC)),default)
CC := $(firstword \
	$(foreach name,gcc-$(LEAST_GCC) $(DEBIAN_CLANG) clang,$(if $(call kind_if_recent,$(name)),$(name))) \
	$(if $(ONLY_LIBLID),,$(if $(AFTER_DEPS),$(DEBIAN_CLANG))) cc)
endif

IS_CLANG := $(findstring clang,$(CC) $(call kind_if_recent,$(CC)))
COMPILER_PACKAGES = $(if $(filter $(DEBIAN_CLANG),$(CC)),$(DEBIAN_CLANG),gcc) libc6-dev binutils

.PHONY: recent-compiler

recent-compiler: | $(AFTER_DEPS)
	$(if $(call kind_if_recent,$(CC)),,$(error lid needs GCC $(LEAST_GCC) or clang $(LEAST_CLANG), or later, \
		and "$(CC)" is neither. Name one with CC=, or on Debian run "make deps", which installs \
		$(DEBIAN_CLANG). "make lib" builds liblid alone with any C17 compiler))
