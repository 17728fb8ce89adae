# SPDX-License-Identifier: GPL-2.0-only
# The SANE backend.

O ?= ../../build/tools/sane
include ../lib/client.mk

MANDIR ?= $(PREFIX)/share/man

# The system's SANE does not look under /usr/local.
ifneq ($(filter /usr /usr/local,$(PREFIX:/=)),)
SANE_LIBDIR ?= $(or $(addprefix /usr/lib/,$(shell $(CC) -print-multiarch)),$(LIBDIR))/sane
SANE_CONFDIR ?= /etc/sane.d
else
SANE_LIBDIR ?= $(LIBDIR)/sane
SANE_CONFDIR ?= $(PREFIX)/etc/sane.d
endif

SONAME := libsane-linescan.so.1
CONFIG := $(DESTDIR)$(SANE_CONFDIR)/linescan.conf
LINK += -shared -Wl,-soname,$(SONAME) -Wl,--no-undefined -Wl,--version-script=libsane-linescan.map

all: $(O)/$(SONAME)

$(O)/$(SONAME): $(OBJECTS) $(LIBRARY) libsane-linescan.map
	$(LINK) $(BUILD_RPATH) -o $@

# A config file that somebody has edited is neither replaced nor removed.
install: all
	$(call install_linked,644,$(DESTDIR)$(SANE_LIBDIR)/$(SONAME))
	echo linescan | install -D -m 644 /dev/stdin "$(DESTDIR)$(SANE_CONFDIR)/dll.d/linescan"
	test -e "$(CONFIG)" || install -m 644 linescan.conf "$(CONFIG)"
	install -D -m 644 sane-linescan.5 "$(DESTDIR)$(MANDIR)/man5/sane-linescan.5"

uninstall:
	rm -f "$(DESTDIR)$(SANE_LIBDIR)/$(SONAME)" "$(DESTDIR)$(SANE_CONFDIR)/dll.d/linescan" \
		"$(DESTDIR)$(MANDIR)/man5/sane-linescan.5"
	! cmp -s linescan.conf "$(CONFIG)" || rm "$(CONFIG)"
