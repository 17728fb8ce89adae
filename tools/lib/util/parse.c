// SPDX-License-Identifier: GPL-2.0-only
/* Values as people type them. Nothing here uses ctype or strtol(), which follow the locale. */
#include <limits.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

#include "util/error.h"
#include "util/parse.h"

/* In UTF-8: what word processors and web pages put for a space or a minus */
static const char *const spaces[] = {
	" ", "\t", "\r", "\n", "\xc2\xa0", "\xe2\x80\x89", "\xe2\x80\x8b", "\xe2\x80\xaf",
	"\xe3\x80\x80", "\xef\xbb\xbf", NULL
};

static const char *const minus_signs[] = { "-", "\xe2\x88\x92", "\xe2\x80\x93", NULL };

/* The length of the entry that @text starts with, or 0 */
static size_t starts_with_any(const char *text, const char *const *list)
{
	for (; *list; list++)
		if (!strncmp(text, *list, strlen(*list)))
			return strlen(*list);

	return 0;
}

const char *linescan_skip_spaces(const char *text)
{
	while (starts_with_any(text, spaces))
		text += starts_with_any(text, spaces);

	return text;
}

char ls_fold(char c)
{
	if (c >= 'A' && c <= 'Z')
		return (char)(c - 'A' + 'a');

	return (char)(c == ' ' || c == '_' ? '-' : c);
}

/* Whether @text is @word, which ends at a '|' or a NUL, with only spaces around it */
static bool is_word(const char *text, const char *word)
{
	for (text = linescan_skip_spaces(text); *word && *word != '|'; text++, word++)
		if (ls_fold(*text) != ls_fold(*word))
			return false;

	return !*linescan_skip_spaces(text);
}

/* Returns where the number ends, or NULL. One that is too large becomes +-LLONG_MAX. */
static const char *read_number(const char *text, long long *value)
{
	size_t minus = starts_with_any(text, minus_signs);

	text += minus ?: *text == '+';
	if (*text < '0' || *text > '9')
		return NULL;

	for (*value = 0; *text >= '0' && *text <= '9'; text++)
		*value = *value < LLONG_MAX / 10 ? *value * 10 + (*text - '0') : LLONG_MAX;
	if (minus)
		*value = -*value;

	return text;
}

static bool in_range(long long value, long min, long max)
{
	return value >= min && value <= max && value != LLONG_MAX && value != -LLONG_MAX;
}

/* Spreadsheets write 600 as "600.0" or "600,00". Three zeros could mean thousands. */
static const char *skip_zero_fraction(const char *text)
{
	size_t zeros = *text == '.' || *text == ',' ? strspn(text + 1, "0") : 0;

	return zeros && zeros < 3 ? text + 1 + zeros : text;
}

int linescan_parse_int(const char *what, const char *text, const char *unit, long min, long max,
		       long *value)
{
	long long number;
	const char *rest = read_number(linescan_skip_spaces(text), &number);

	if (rest)
		rest = skip_zero_fraction(rest);
	if (!rest || !(is_word(rest, "") || (unit && is_word(rest, unit))))
		return linescan_fail(EINVAL, "%s: \"%s\" is not a whole number in plain digits",
				     what, text);
	if (!in_range(number, min, max))
		return linescan_fail(EINVAL, "%s: \"%s\" is not between %ld and %ld", what, text,
				     min, max);

	*value = (long)number;
	return 0;
}

int ls_parse_list(const char *what, const char *text, long min, long max, long *values,
		  unsigned int max_values)
{
	const char *next = linescan_skip_spaces(text);
	unsigned int count = 0;

	for (;;) {
		long long number;
		const char *end = read_number(next, &number);

		if (!end)
			break;
		if (!in_range(number, min, max))
			return linescan_fail(EINVAL, "%s: %.*s is not between %ld and %ld", what,
					     (int)(end - next), next, min, max);
		if (count == max_values)
			return linescan_fail(EINVAL, "%s: \"%s\" has more than %u numbers", what,
					     text, max_values);
		values[count++] = (long)number;

		next = linescan_skip_spaces(end);
		if (!*next)
			return (int)count;
		if (*next == ',' || *next == ';')
			next = linescan_skip_spaces(next + 1);
		else if (next == end)
			break;
	}

	return linescan_fail(EINVAL, "%s: \"%s\" is not a list of whole numbers", what, text);
}

int linescan_parse_choice(const char *what, const char *text, const char *const *choices)
{
	char list[256] = "";

	for (int i = 0; choices[i]; i++) {
		size_t used = strlen(list);

		for (const char *word = choices[i]; word; word = strchr(word, '|')) {
			word += *word == '|';
			if (is_word(text, word))
				return i;
		}

		snprintf(list + used, sizeof(list) - used, "%s%.*s",
			 !i ? "" : choices[i + 1] ? ", " : " or ",
			 (int)strcspn(choices[i], "|"), choices[i]);
	}

	return linescan_fail(EINVAL, "%s: \"%s\" is not %s", what, text, list);
}
