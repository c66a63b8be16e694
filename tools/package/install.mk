# Installing, and the Debian package.

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
DATADIR = $(PREFIX)/share
DEB_MAINTAINER ?= The lid authors <root@localhost>

.PHONY: man install install-lib install-lab install-plot uninstall deb

MAN_PAGES = $(patsubst %.md,$(BUILD)/%,$(wildcard man/*.[1-8].md))
GLSL = $(wildcard shaders/beam/*)
SAMPLES = $(wildcard samples/*.*)
COMPLETIONS = $(DESTDIR)$(DATADIR)/bash-completion/completions
CMAKE_FOLDER = $(DESTDIR)$(LIBDIR)/cmake/lid
PREFIX_FROM_LIBDIR = $(shell realpath -ms --relative-to="$(LIBDIR)" "$(PREFIX)")
man_folder = $(DESTDIR)$(DATADIR)/man/man$(subst .,,$(suffix $(1)))

include tools/python/python.mk

man: $(MAN_PAGES)

# The title and the pictures are for the web, and each heading moves up in their place.
$(BUILD)/man/%: man/%.md | $(AFTER_DEPS)
	@mkdir -p $(@D)
	@sed -E '1d; /^!\[/d; /^```/,/^```/!s/^#(#+ )/\1/; s/\[([^]]*)\]\([^)]*\)/\1/g' $< | \
		lowdown -s -Tman --parse-no-metadata -M title=$(basename $*) \
		-M section=$(subst .,,$(suffix $*)) -M source="lid $(VERSION)" -M date=lid -o $@

# $(call install_library,NAME,SONAME,HEADER,LIBRARIES_THAT_IT_NEEDS)
define install_library
	install -Dm644 -t "$(DESTDIR)$(PREFIX)/include" $(3)
	install -Dm644 -t "$(DESTDIR)$(LIBDIR)" $(BUILD)/lib/$(1).a $(BUILD)/lib/$(1).so.$(VERSION)
	ln -sf $(1).so.$(VERSION) "$(DESTDIR)$(LIBDIR)/$(2)"
	ln -sf $(2) "$(DESTDIR)$(LIBDIR)/$(1).so"
	install -d "$(DESTDIR)$(LIBDIR)/pkgconfig"
	sed 's|@PREFIX@|$(PREFIX)|; s|@LIBDIR@|$(LIBDIR)|; s|@VERSION@|$(VERSION)|; s|@LIBRARIES@|$(4)|' \
		tools/package/$(1).pc.in > "$(DESTDIR)$(LIBDIR)/pkgconfig/$(1).pc"
endef

# $(call library_files,NAME,SONAME): what that puts into LIBDIR.
library_files = $(1).a $(1).so $(2) $(1).so.$(VERSION) pkgconfig/$(1).pc

install-lib: lib
	$(call install_library,liblid,$(SONAME),runtime/core/lid.h runtime/core/lid_imager.h runtime/core/lid_colour.h runtime/control/lid_adb.h,-lzstd -lm)
	install -Dm644 -t "$(DESTDIR)$(DATADIR)/lid/glsl" $(GLSL)
	install -d "$(CMAKE_FOLDER)"
	$(foreach file,lidConfig lidConfigVersion,sed "s|@VERSION@|$(VERSION)|; s|@PREFIX_FROM_LIBDIR@|$(PREFIX_FROM_LIBDIR)|" \
		tools/package/$(file).cmake.in > "$(CMAKE_FOLDER)/$(file).cmake" &&) true

# lid_lab.h includes lid.h.
install-lab: lab install-lib
	$(call install_library,liblid-lab,$(LAB_SONAME),tools/lab/lid_lab.h,$(LAB_LIBRARIES) -pthread)

install-plot: plot install-lab
	$(call install_library,liblid-plot,$(PLOT_SONAME),tools/plot/lid_plot.h,$(TOOL_LIBRARIES) -pthread)

install: all man install-lib install-lab install-plot install-python
	install -Dm755 -t "$(DESTDIR)$(PREFIX)/bin" $(BUILD)/bin/lidpack $(BUILD)/bin/lidview
	install -Dm644 -t "$(DESTDIR)$(DATADIR)/lid/samples" $(SAMPLES)
	install -Dm644 -t "$(DESTDIR)$(DATADIR)/lid/samples/projector" $(wildcard samples/projector/*)
	install -Dm644 -t "$(DESTDIR)$(DATADIR)/lid/samples/generator" $(wildcard samples/generator/*)
	install -Dm644 LICENSE "$(DESTDIR)$(DATADIR)/doc/lid/copyright"
	install -Dm644 tools/package/completion.bash "$(COMPLETIONS)/lidpack"
	ln -sf lidpack "$(COMPLETIONS)/lidview"
	$(foreach page,$(MAN_PAGES),install -Dm644 -t "$(call man_folder,$(page))" $(page) &&) true

uninstall:
	rm -f "$(DESTDIR)$(PREFIX)/bin/lidpack" "$(DESTDIR)$(PREFIX)/bin/lidview" \
		$(foreach header,lid.h lid_imager.h lid_adb.h lid_colour.h lid_lab.h lid_plot.h,"$(DESTDIR)$(PREFIX)/include/$(header)") \
		"$(COMPLETIONS)/lidpack" "$(COMPLETIONS)/lidview" \
		$(foreach file,$(call library_files,liblid,$(SONAME)) \
			$(call library_files,liblid-lab,$(LAB_SONAME)) \
			$(call library_files,liblid-plot,$(PLOT_SONAME)),"$(DESTDIR)$(LIBDIR)/$(file)") \
		$(foreach page,$(MAN_PAGES),"$(call man_folder,$(page))/$(notdir $(page))")
	rm -rf "$(DESTDIR)$(DATADIR)/lid" "$(DESTDIR)$(DATADIR)/doc/lid" "$(DESTDIR)$(PYTHONDIR)/lid" \
		"$(CMAKE_FOLDER)"

deb: all man
	@tools/package/install-packages $(WINDOWS_PACKAGES)
	rm -rf $(BUILD)/deb
	$(MAKE) install PREFIX=/usr DESTDIR=$(abspath $(BUILD))/deb/debian/lid \
		LIBDIR=/usr/lib/$$(dpkg-architecture -qDEB_HOST_MULTIARCH)
	tools/package/make-deb $(BUILD) $(VERSION) "$(DEB_MAINTAINER)"
