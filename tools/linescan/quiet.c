// SPDX-License-Identifier: GPL-2.0-only
/*
 * libiio 0.x has no switch for its messages. It warns of every buffer that is
 * not a DMA buffer, calls every cancelled network read an error, lists each
 * file of a device that has gone, and prints bare numbers for failures that
 * this program explains. So stderr is replaced by a stream that passes on
 * everything else.
 */
#include <stdio.h>
#include <string.h>

#include "command.h"

static ssize_t pass_on(void *real_stderr, const char *text, size_t size)
{
	static const char *const needless[] = {
		"WARNING: High-speed mode not enabled", "WARNING: Unable to set R/W timeout",
		"ERROR: READ ", "ERROR: WRITE ALL", "ERROR: Error during ", "ERROR: Open unlocked",
		"ERROR: Unable to send command",
	};

	for (size_t i = 0; i < ARRAY_SIZE(needless); i++)
		if (size >= strlen(needless[i]) && !memcmp(text, needless[i], strlen(needless[i])))
			return (ssize_t)size;
	return (ssize_t)fwrite(text, 1, size, real_stderr);
}

void silence_libiio(void)
{
/* Only glibc lets stderr be assigned. */
#ifdef __GLIBC__
	FILE *filter = fopencookie(stderr, "w", (cookie_io_functions_t){ .write = pass_on });

	if (!filter)
		return;
	setvbuf(filter, NULL, _IONBF, 0);
	stderr = filter;
#endif
}
