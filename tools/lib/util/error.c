// SPDX-License-Identifier: GPL-2.0-only
/* The message that goes with a failure. */
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "util/error.h"

static _Thread_local char message[1024];

const char *linescan_error(void)
{
	return message;
}

void linescan_set_error(const char *format, ...)
{
	char text[sizeof(message)] = "";
	va_list args;

	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);
	memcpy(message, text, sizeof(message));
}
