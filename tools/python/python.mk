# The Python package: in $(BUILD)/python, as a wheel, and installed. See lid-python(7).

PYTHON_SOURCES = $(wildcard tools/python/lid/*.py) tools/python/lid/py.typed
PYTHON_PACKAGE = $(PYTHON_SOURCES:tools/%=$(BUILD)/%) \
	$(addprefix $(BUILD)/python/lid/,$(LAB_SONAME) $(PLOT_SONAME))

# Debian's Python looks in dist-packages under /usr and /usr/local. Other prefixes have site-packages.
PYTHON_NAME = $(shell $(PYTHON) -c 'import sys; print("python%d.%d" % sys.version_info[:2])')
PYTHONDIR ?= $(PREFIX)/lib/$(if $(filter /usr,$(PREFIX)),python3,$(PYTHON_NAME))/$(SITE_FOLDER)
SITE_FOLDER = $(if $(filter /usr /usr/local,$(PREFIX)),dist-packages,site-packages)

.PHONY: python wheel install-python

all: python

python: $(PYTHON_PACKAGE)

$(BUILD)/python/%: tools/python/%
	@install -Dm644 $< $@

$(BUILD)/python/lid/%.so.1: $(BUILD)/lib/%.so.$(VERSION)
	@install -Dm644 $< $@

wheel: python
	@$(PYTHON) -B tools/python/build_backend.py $(BUILD)/python/lid $(BUILD)

# The links let the package find its libraries under any prefix, with no LD_LIBRARY_PATH.
install-python: install-lab install-plot
	install -Dm644 -t "$(DESTDIR)$(PYTHONDIR)/lid" $(PYTHON_SOURCES)
	ln -sfr "$(DESTDIR)$(LIBDIR)/$(notdir $(LAB_SHARED))" "$(DESTDIR)$(PYTHONDIR)/lid/$(LAB_SONAME)"
	ln -sfr "$(DESTDIR)$(LIBDIR)/$(notdir $(PLOT_SHARED))" "$(DESTDIR)$(PYTHONDIR)/lid/$(PLOT_SONAME)"
