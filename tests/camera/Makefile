# SPDX-License-Identifier: GPL-2.0-only

O ?= ../../build/tests/camera

$(O)/kill-at-fsync.so: kill-at-fsync.c
	@mkdir -p $(O)
	$(CC) -Wall -Wextra -Werror -shared -fPIC -o $@ $<
