/* SPDX-License-Identifier: GPL-2.0-only */
/* What the library adds to the public linescan_parse_*(). */
#ifndef LS_PARSE_H
#define LS_PARSE_H

#include "linescan.h"

/* Numbers set apart by commas, semicolons or spaces. Returns how many. */
int ls_parse_list(const char *what, const char *text, long min, long max, long *values,
		  unsigned int max_values);

/* Lower case, and '-' for space and '_'. */
char ls_fold(char c);

#define LS_MICRONS_PER_INCH	25400

/* @value is in micrometres if it is @physical, otherwise in pixels. */
struct ls_length {
	uint64_t value;
	bool physical;
};

/* Like ls_parse_list(), for whole pixels up to @max, and for "10.5mm", "2 cm" and "1in". */
int ls_parse_lengths(const char *what, const char *text, long max, struct ls_length *values,
		     unsigned int max_values);

#endif
