/* SPDX-License-Identifier: GPL-2.0-only */
/* Times as people write them, in any locale. */
#ifndef LS_DURATION_H
#define LS_DURATION_H

#include <stdint.h>

#define LS_NS_PER_S	1000000000LL

/* "2.5 ms", "100us" or "10 s"; a number without a unit is in seconds. */
int ls_parse_duration(const char *what, const char *text, int64_t *nanoseconds);

struct ls_duration_text {
	char text[32];
};

/* Up to three decimals and a unit, which ls_parse_duration() takes back. */
struct ls_duration_text ls_duration(int64_t nanoseconds);

#endif
