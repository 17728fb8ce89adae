/* SPDX-License-Identifier: GPL-2.0-only */
/* The message that goes with a failure. */
#ifndef LINESCAN_ERROR_H
#define LINESCAN_ERROR_H

#include <errno.h>

#include "linescan.h"

#ifndef __printf
#define __printf(string, first) __attribute__((__format__(__printf__, string, first)))
#endif

/* linescan_error() may be among the arguments. */
__printf(1, 2) void linescan_set_error(const char *format, ...);

/* Sets the message and gives -@errnum, which may be errno itself. */
#define linescan_fail(errnum, ...) ({			\
	int errnum_ = (errnum);				\
							\
	linescan_set_error(__VA_ARGS__);		\
	errnum_ > 0 ? -errnum_ : -EIO;			\
})

#define linescan_no_memory() linescan_fail(ENOMEM, "out of memory")

#endif
