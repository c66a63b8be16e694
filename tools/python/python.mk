# The Python package: in $(BUILD)/python, as a wheel, and installed. See lid-python(7).

PYTHON_SOURCES = $(wildcard tools/python/lid/*.py) tools/python/lid/py.typed
PYTHON_PACKAGE = $(PYTHON_SOURCES:tools/%=$(BUILD)/%) $(BUILD)/python/lid/$(LAB_SONAME)
WHEEL_PACKAGES = python3-build python3-setuptools python3-wheel
WHEEL_SOURCE = $(BUILD)/obj/wheel

# Debian's Python looks in dist-packages under /usr and /usr/local. Other prefixes have site-packages.
PYTHON_NAME = $(shell $(PYTHON) -c 'import sys; print("python%d.%d" % sys.version_info[:2])')
PYTHONDIR ?= $(PREFIX)/lib/$(if $(filter /usr,$(PREFIX)),python3,$(PYTHON_NAME))/$(SITE_FOLDER)
SITE_FOLDER = $(if $(filter /usr /usr/local,$(PREFIX)),dist-packages,site-packages)

.PHONY: python wheel install-python

all: python

python: $(PYTHON_PACKAGE)

$(BUILD)/python/%: tools/python/%
	@install -Dm644 $< $@

$(BUILD)/python/lid/$(LAB_SONAME): $(LAB_SHARED)
	@install -Dm644 $< $@

# The wheel suits any Python 3, but only the platform that its library was built for.
wheel: python
	@tools/package/install-packages $(WHEEL_PACKAGES)
	@rm -rf $(WHEEL_SOURCE)
	@install -Dm644 -t $(WHEEL_SOURCE)/lid $(PYTHON_PACKAGE)
	@install -m644 -t $(WHEEL_SOURCE) tools/python/pyproject.toml LICENSE
	@strip --strip-unneeded $(WHEEL_SOURCE)/lid/$(LAB_SONAME)
	@printf '[bdist_wheel]\nplat_name = linux_%s\n' "$$(uname -m)" > $(WHEEL_SOURCE)/setup.cfg
	@$(PYTHON) -m build --wheel --no-isolation --outdir $(BUILD) $(WHEEL_SOURCE) \
		> $(WHEEL_SOURCE).log 2>&1 || { cat $(WHEEL_SOURCE).log; false; }
	@ls $(BUILD)/lid-$(VERSION)-*.whl

# The link lets the package find its library under any prefix, with no LD_LIBRARY_PATH.
install-python: install-lab
	install -Dm644 -t "$(DESTDIR)$(PYTHONDIR)/lid" $(PYTHON_SOURCES)
	ln -sfr "$(DESTDIR)$(LIBDIR)/$(notdir $(LAB_SHARED))" "$(DESTDIR)$(PYTHONDIR)/lid/$(LAB_SONAME)"
