# SPDX-License-Identifier: GPL-2.0-only
# A library for the guest to preload.

O ?= ../../build/arm64/tests/sharing
CFLAGS ?= -O1 -g

$(O)/older-driver.so: older-driver.c Makefile
	@mkdir -p $(O)
	$(CC) -std=gnu11 -Wall -Wextra -Werror -D_GNU_SOURCE -fPIC -shared $(CPPFLAGS) $(CFLAGS) \
		$(LDFLAGS) -o $@ $<
