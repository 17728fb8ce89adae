/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Values as people type them, in options and config files: any letter case,
 * spaces around, any locale. @what starts the message of a failure ("--depth").
 */
#ifndef LS_PARSE_H
#define LS_PARSE_H

/* @unit, if not NULL, may follow the number: "300 DPI". */
int ls_parse_int(const char *what, const char *text, const char *unit, long min, long max,
		 long *value);

/* Numbers set apart by commas, semicolons or spaces. Returns how many. */
int ls_parse_list(const char *what, const char *text, long min, long max, long *values,
		  unsigned int max_values);

/*
 * Returns the index in the NULL-terminated @choices. An entry may list
 * spellings ("gray|grey"). Space, '-' and '_' inside a word are alike.
 */
int ls_parse_choice(const char *what, const char *text, const char *const *choices);

/* Also skips UTF-8's no-break and zero-width spaces. */
const char *ls_skip_spaces(const char *text);

/* Lower case, and '-' for space and '_'. */
char ls_fold(char c);

#endif
