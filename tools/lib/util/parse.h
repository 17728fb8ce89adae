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

#endif
