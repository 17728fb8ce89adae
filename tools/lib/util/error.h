/* SPDX-License-Identifier: GPL-2.0-only */
/* The message that goes with a failure. */
#ifndef LINESCAN_ERROR_H
#define LINESCAN_ERROR_H

#include "linescan.h"

#ifndef __printf
#define __printf(string, first) __attribute__((__format__(__printf__, string, first)))
#endif

#define linescan_no_memory() linescan_fail(ENOMEM, "out of memory")

#endif
