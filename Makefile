# Everything is built into $(BUILD). See the README for the targets.

BUILD ?= build
CFLAGS ?= -O3 -g
OBJCOPY ?= objcopy
PYTHON ?= /usr/bin/python3
VERSION := $(shell sed -n 's/^\#define LID_VERSION "\(.*\)"/\1/p' runtime/core/lid.h)

ifeq ($(MAKELEVEL)$(filter -j%,$(MAKEFLAGS)),0)
MAKEFLAGS += -j$(shell nproc)
endif
# Looking for a built-in rule for each of some thousand files would take most of a second.
MAKEFLAGS += --no-print-directory --no-builtin-rules
.DEFAULT_GOAL = all

# In "make deps test", nothing may start before the packages are there.
AFTER_DEPS = $(filter deps,$(MAKECMDGOALS))

include tools/package/compiler.mk

WARNINGS = -Wall -Wextra -Wshadow -Wconversion -Wstrict-prototypes -Wmissing-prototypes \
	-Wformat=2 -Wundef -Wvla -Wpointer-arith -Wno-missing-field-initializers \
	-Wno-format-truncation $(if $(IS_CLANG),$(CLANG_WARNINGS))
# We name whole numbers with enums, as C does, and these would take that for a slip.
CLANG_WARNINGS = -Wno-enum-float-conversion -Wno-enum-enum-conversion
STANDARD = -std=c23
# For liblid and the FMU. Without -Wpedantic, a new compiler lets C23 pass as an extension.
C17 = -std=c17 -Wpedantic
# No fused multiply-adds, so that the same input packs to the same bytes on every processor.
LANGUAGE = $(STANDARD) -D_XOPEN_SOURCE=700 -ffp-contract=off -fno-math-errno -fno-trapping-math
PUBLIC_HEADER_FOLDERS = runtime/core tools/lab tools/plot
INCLUDES = -I. -Iruntime $(addprefix -iquote ,$(PUBLIC_HEADER_FOLDERS)) \
	-isystem $(BUILD)/glad/include $(LIBRARY_INCLUDES)
COMPILE = $(CC) $(LANGUAGE) $(WARNINGS) $(INCLUDES) $(CPPFLAGS) $(CFLAGS) -MMD -MP
LINK = $(CC) $(CFLAGS) $(LDFLAGS) -pthread -Wl,--as-needed

# Asked for only when used, so that liblid builds with nothing but zstd installed.
LAB_PACKAGES = jansson hdf5 OpenEXR libpng expat libzip zlib
PACKAGES = $(LAB_PACKAGES) cairo sdl2 x11
LIBRARY_INCLUDES = $(patsubst -I%,-isystem %,$(FOUND_INCLUDES))
# Asked once, and for each by itself, since the libraries build without the viewer's packages.
FOUND_INCLUDES = $(eval FOUND_INCLUDES := $(sort $(foreach package,$(PACKAGES), \
	$(shell pkg-config --silence-errors --cflags-only-I $(package)))))$(FOUND_INCLUDES)
LAB_LIBRARIES = -lcsv -lzstd -lm $(shell pkg-config --libs $(LAB_PACKAGES)) -lhdf5_hl
TOOL_LIBRARIES = $(LAB_LIBRARIES) $(shell pkg-config --libs cairo)
VIEW_LIBRARIES = $(TOOL_LIBRARIES) -ldl $(shell pkg-config --libs sdl2 x11)

# `make deps` installs what the goals beside it need. Alone, it serves `make` and `make install`.
LIBLID_PACKAGES = $(COMPILER_PACKAGES) libzstd-dev
LIBRARY_PACKAGES = pkgconf libcsv-dev libhdf5-dev libjansson-dev libcairo2-dev libopenexr-dev \
	libpng-dev libexpat1-dev libzip-dev zlib1g-dev fonts-dejavu-core
VIEWER_PACKAGES = libsdl2-dev python3-glad libcglm-dev libx11-dev libgl1 libegl1 libgl1-mesa-dri
MAN_PACKAGES = lowdown
for_goals = $(if $(filter $(1),$(or $(GOALS),install)),$(2))
GOAL_PACKAGES = $(LIBLID_PACKAGES) $(if $(ONLY_LIBLID),,$(LIBRARY_PACKAGES)) \
	$(if $(call only_goals,$(LIBLID_GOALS) lab install-lab python wheel),,$(VIEWER_PACKAGES)) \
	$(call for_goals,man install deb,$(MAN_PACKAGES)) \
	$(call for_goals,test% sanitize coverage mutate bench pictures,$(TEST_PACKAGES))

objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(wildcard $(addsuffix /*.c,$(1))))
LIBLID_FOLDERS = $(addprefix runtime/,base imager core core/reading control)
CORE = $(call objects,$(LIBLID_FOLDERS))
LAB_FOLDERS = $(shell find runtime/photometry runtime/world runtime/simulation formats tools/lab -type d)
LAB = $(call objects,$(LAB_FOLDERS)) $(BUILD)/obj/rules.o $(BUILD)/obj/web.o \
	$(BUILD)/obj/runtime/fmu/variables.o $(BUILD)/obj/fmu_binaries.o
PLOT = $(call objects,$(shell find tools/plot -type d))
COMMON = $(call objects,tools/common)
TOOLKIT = $(LAB) $(PLOT) $(COMMON)
RENDER = $(call objects,$(shell find runtime/scene runtime/render -type d)) $(BUILD)/obj/glad.o $(BUILD)/obj/shaders.o
VIEWER = $(call objects,$(shell find tools/lidview -type d))
ARCHIVES = $(addprefix $(BUILD)/obj/,viewer.a render.a toolkit.a) $(BUILD)/lib/liblid.a
SHARED = $(BUILD)/lib/liblid.so.$(VERSION)
SONAME = liblid.so.1
LAB_SHARED = $(BUILD)/lib/liblid-lab.so.$(VERSION)
LAB_SONAME = liblid-lab.so.1
PLOT_SHARED = $(BUILD)/lib/liblid-plot.so.$(VERSION)
PLOT_SONAME = liblid-plot.so.1
GLAD = $(BUILD)/glad/src/gl.c

.PHONY: all lib lab plot deps demo clean
.DELETE_ON_ERROR:
.PRECIOUS: $(BUILD)/samples/%.lid

all: $(BUILD)/bin/lidpack $(BUILD)/bin/lidview lib lab plot

lib: $(BUILD)/lib/liblid.a $(SHARED)

lab: $(BUILD)/lib/liblid-lab.a $(LAB_SHARED)

plot: lab $(BUILD)/lib/liblid-plot.a $(PLOT_SHARED)

# liblid is to stay small, so what has no hot loop is not unrolled or vectorised.
SELDOM_RUN = $(patsubst %,$(BUILD)/obj/runtime/%.o,base/error base/system core/reading/container \
	core/reading/imagers_read core/reading/layers_read core/reading/metadata core/reading/unpack \
	core/open core/lamp core/resampled core/beam core/colours core/colour_beam control/masks \
	control/recent_probes control/spots)
$(SELDOM_RUN): override CFLAGS := $(CFLAGS:-O3=-Os)
# The controller's many short loops are vectorised, but get no unrolled copies.
CONTROLLER = $(filter-out $(SELDOM_RUN),$(call objects,runtime/control) \
	$(patsubst %,$(BUILD)/obj/runtime/%.o,core/cookie_probe core/reading/cookies core/grid_layer \
	core/imager_layer core/kernels_portable core/nearby core/region imager/imager))
VECTORISE = $(if $(IS_CLANG),,-fvect-cost-model=dynamic --param=vect-epilogues-nomask=0 \
	-fno-align-loops)
$(CONTROLLER): override CFLAGS := $(CFLAGS:-O3=-O2 $(VECTORISE))

# The shared liblid drops the functions that only the other libraries call, and most padding.
$(CORE): private LANGUAGE += -ffunction-sections -fno-plt \
	$(if $(IS_CLANG),,-fno-align-functions -fno-align-jumps)
$(CORE): LIBRARY_INCLUDES =
$(CORE): STANDARD = $(C17)
$(CORE) $(LAB) $(PLOT): private LANGUAGE += -fPIC -fvisibility=hidden

BEFORE_COMPILING = $(AFTER_DEPS) $(if $(ONLY_LIBLID),,recent-compiler)

$(BUILD)/obj/%.o: %.c Makefile | $(BEFORE_COMPILING)
	@mkdir -p $(@D)
	@echo "  cc    $<"
	@$(COMPILE) -c $< -o $@

$(GLAD): | $(BEFORE_COMPILING)
	@echo "  glad  $@"
	@$(PYTHON) -m glad --reproducible --quiet --api gl:core=3.3 \
		--extensions '' --out-path $(BUILD)/glad c

$(RENDER) $(VIEWER): | $(GLAD)

$(BUILD)/obj/glad.o: $(GLAD)
	@mkdir -p $(@D)
	@$(CC) $(CFLAGS) -w -I$(BUILD)/glad/include -c $< -o $@

# Turns files into a table of EmbeddedFile: $(call embed,TABLE,ENDING_TO_DROP)
embedded_bytes = 'static const unsigned char $(call c_name,$(1))[] = {' \
	'$(HASH)embed "$(abspath $(1))" suffix(,)' '0};'
embedded_entry = '{"$(patsubst %$(2),%,$(notdir $(1)))", (const char *)$(call c_name,$(1)), \
	sizeof $(call c_name,$(1)) - 1},'
c_name = file_$(subst -,_,$(subst .,_,$(notdir $(1))))

EMBEDDING = Makefile runtime/base/embedded.h
EMBEDDED = $(sort $(filter-out $(EMBEDDING),$^))
$(addprefix $(BUILD)/obj/,shaders.o rules.o web.o fmu_binaries.o): $(EMBEDDING)

define embed
	@mkdir -p $(@D)
	@printf '%s\n' '$(HASH)include "base/embedded.h"' \
		$(foreach file,$(EMBEDDED),$(call embedded_bytes,$(file))) 'const EmbeddedFile $(1)[] = {' \
		$(foreach file,$(EMBEDDED),$(call embedded_entry,$(file),$(2))) '{}};' > $(@:.o=.c)
	@$(CC) $(STANDARD) $(CFLAGS) -fPIC -fvisibility=hidden -Iruntime -c $(@:.o=.c) -o $@
endef

$(BUILD)/obj/shaders.o: $(wildcard shaders/*/*) | $(BEFORE_COMPILING)
	$(call embed,shader_files)

$(BUILD)/obj/rules.o: $(wildcard formats/rules/sets/*) | $(BEFORE_COMPILING)
	$(call embed,rule_files,.rules)

WEB = formats/engines/web
$(BUILD)/obj/web.o: $(wildcard $(WEB)/*.js $(WEB)/page/* shaders/beam/*) | $(BEFORE_COMPILING)
	$(call embed,web_files)

define archive
	@mkdir -p $(@D)
	@rm -f $@
	@$(AR) qcs $@ $^
endef

define link
	@mkdir -p $(@D)
	@echo "  link  $@"
	@$(LINK) $^ -o $@ $(1)
endef

$(BUILD)/lib/liblid.a: $(CORE)
	$(archive)

$(SHARED): $(CORE)
	$(call link,-shared -Xlinker -soname=$(SONAME) -Xlinker -znoseparate-code -Xlinker --gc-sections \
		-Xlinker -Bsymbolic-functions -Xlinker --hash-style=gnu -lzstd -lm)

# liblid-lab is one object with its own copy of liblid, in which only the public names are global.
# So nothing in it can collide with a name of the user's, or with liblid.
$(BUILD)/obj/lid_lab.o: $(LAB) $(CORE)
	@$(LD) -r $^ -o $@
	@$(OBJCOPY) --wildcard --keep-global-symbol='lid_lab_*' $@

$(BUILD)/lib/liblid-lab.a: $(BUILD)/obj/lid_lab.o
	$(archive)

$(LAB_SHARED): $(BUILD)/obj/lid_lab.o
	$(call link,-shared -Xlinker -soname=$(LAB_SONAME) $(LAB_LIBRARIES))

# liblid-plot is made the same way, with its own copy of the inner functions that it calls. It
# leaves out liblid-lab's version, so that it can ask the library beside it.
$(BUILD)/obj/lab_for_plot.a: $(filter-out %/tools/lab/version.o,$(LAB)) $(CORE)
	$(archive)

$(BUILD)/obj/lid_plot.o: $(PLOT) $(BUILD)/obj/lab_for_plot.a
	@$(LD) -r $^ -o $@
	@$(OBJCOPY) --wildcard --keep-global-symbol='lid_plot_*' $@

$(BUILD)/lib/liblid-plot.a: $(BUILD)/obj/lid_plot.o
	$(archive)

$(PLOT_SHARED): $(BUILD)/obj/lid_plot.o $(LAB_SHARED)
	$(call link,-shared -Xlinker -soname=$(PLOT_SONAME) $(TOOL_LIBRARIES))

# The viewer and the tests link the same objects with their names open.
$(BUILD)/obj/toolkit.a: $(TOOLKIT)
	$(archive)

# lidpack can reach only what any other program can.
LIDPACK = $(call objects,tools/lidpack) $(COMMON)
$(BUILD)/bin/lidpack: $(LIDPACK) $(BUILD)/lib/liblid-plot.a $(BUILD)/lib/liblid-lab.a
	$(call link,$(TOOL_LIBRARIES))

$(BUILD)/obj/render.a: $(RENDER)
	$(archive)

$(BUILD)/obj/viewer.a: $(filter-out %/main.o,$(VIEWER))
	$(archive)

$(BUILD)/bin/lidview: $(BUILD)/obj/tools/lidview/main.o $(ARCHIVES)
	$(call link,$(VIEW_LIBRARIES))

$(BUILD)/samples/generate-lamp: $(call objects,samples/generator)
	$(call link,-lm)

$(BUILD)/samples/%.lid: $(BUILD)/samples/generate-lamp $(BUILD)/bin/lidpack
	@echo "  pack  $@"
	@test $(@:.lid=)/modes.csv -nt $< || $< $* $(@:.lid=)
	@$(BUILD)/bin/lidpack pack $(@:.lid=) -o $@ --name "Synthetic $* lamp"

$(BUILD)/samples/run: $(BUILD)/samples/generate-lamp
	$< run $@
	@touch $@

DEMO = $(BUILD)/bin/lidview $(BUILD)/samples/matrix.lid
DEMO_DRIVE = --road samples/country_road.xodr --speed 20 --traffic mixed --adb
# For still pictures: a bend with a guard rail, where we meet a car about four seconds later.
DEMO_BEND = --place 1,-1,2715

demo: all $(BUILD)/samples/matrix.lid
ifneq ($(DISPLAY)$(WAYLAND_DISPLAY),)
	$(DEMO) $(DEMO_DRIVE)
else
	$(DEMO) $(DEMO_DRIVE) $(DEMO_BEND) --start 4 --screenshot $(BUILD)/demo-road.png
	$(DEMO) --scene wall --view wall --screenshot $(BUILD)/demo-wall.png
	$(DEMO) --mode high --view bird --display lux --screenshot $(BUILD)/demo-bird.png
	@echo "There is no display, so the demo wrote pictures:" $(BUILD)/demo-*.png
endif

deps:
	@CC="$(CC)" PYTHON="$(PYTHON)" tools/package/install-packages $(GOAL_PACKAGES)

include tools/package/portable.mk tools/package/install.mk tests/tests.mk
include man/pictures.mk

clean:
	rm -rf $(BUILD)

-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
