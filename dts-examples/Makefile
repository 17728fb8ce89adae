# SPDX-License-Identifier: GPL-2.0-only

O ?= ../build/overlays
PREFIX ?= /usr/local
DTC ?= dtc

overlays := $(patsubst %.dtso,$(O)/%.dtbo,$(wildcard *.dtso))

all: $(overlays)

# The stock spidev, which the overlays turn off, shares its address with the bridge.
$(O)/%.dtbo: %.dtso $(wildcard *.dtsi) Makefile
	@mkdir -p $(O)
	cpp -nostdinc -undef -x assembler-with-cpp -o $(O)/$*.dts $<
	$(DTC) -@ -Wno-unique_unit_address -I dts -O dtb -o $@ $(O)/$*.dts

install: all
	install -Dm644 -t '$(DESTDIR)$(PREFIX)/share/linescan/overlays' $(overlays)
	install -Dm644 -t '$(DESTDIR)$(PREFIX)/share/linescan/dts-examples' Makefile *.dtso *.dtsi

uninstall:
	rm -rf '$(DESTDIR)$(PREFIX)/share/linescan'

.PHONY: all install uninstall
