// SPDX-License-Identifier: GPL-2.0-only
/* Values as people type them. Nothing here uses ctype or strtol(), which follow the locale. */
#include <limits.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

#include "util/error.h"
#include "util/parse.h"
#include "util/util.h"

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

/* Where the next entry of a list begins, or NULL if nothing sets it apart from @end. */
static const char *skip_separator(const char *end)
{
	const char *next = linescan_skip_spaces(end);

	if (*next == ',' || *next == ';')
		return linescan_skip_spaces(next + 1);
	return next == end ? NULL : next;
}

int ls_parse_list(const char *what, const char *text, long min, long max, long *values,
		  unsigned int max_values)
{
	const char *next = linescan_skip_spaces(text);
	unsigned int count = 0;

	while (next) {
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

		if (!*linescan_skip_spaces(end))
			return (int)count;
		next = skip_separator(end);
	}

	return linescan_fail(EINVAL, "%s: \"%s\" is not a list of whole numbers", what, text);
}

/* Returns where the unit ends, or @text if there is none. */
static const char *read_unit(const char *text, unsigned int *microns)
{
	static const struct {
		char name[3];
		unsigned int microns;
	} units[] = { { "mm", 1000 }, { "cm", 10000 }, { "in", LS_MICRONS_PER_INCH } };
	const char *unit = linescan_skip_spaces(text);

	*microns = 0;
	for (size_t i = 0; i < ARRAY_SIZE(units); i++) {
		if (ls_fold(unit[0]) == units[i].name[0] && ls_fold(unit[1]) == units[i].name[1]) {
			*microns = units[i].microns;
			return unit + 2;
		}
	}
	return text;
}

/* Takes the fraction and the unit that follow @whole at @text. Returns their end, or NULL. */
static const char *read_length(long long whole, const char *text, struct ls_length *length)
{
	size_t digits = *text == '.' ? strspn(text + 1, "0123456789") : 0;
	unsigned int microns;
	const char *end = read_unit(digits ? text + 1 + digits : text, &microns);
	double fraction = 0;

	if (!microns) {
		*length = (struct ls_length){ whole, false };
		return digits ? NULL : end;
	}
	for (; digits; digits--)
		fraction = (fraction + text[digits] - '0') / 10;
	length->physical = true;
	length->value = (uint64_t)whole * microns + lround(fraction * microns);
	/* However short it is, it must not become the 0 that means all. */
	if (!length->value && fraction > 0)
		length->value = 1;
	return end;
}

int ls_parse_lengths(const char *what, const char *text, long max, struct ls_length *values,
		     unsigned int max_values)
{
	const char *next = linescan_skip_spaces(text);
	unsigned int count = 0;

	while (next) {
		long long number;
		const char *end = read_number(next, &number);

		if (!end)
			break;
		if (!in_range(number, 0, max) ||
		    (*end == '.' && starts_with_any(next, minus_signs)))
			return linescan_fail(EINVAL, "%s: %.*s is not between 0 and %ld", what,
					     (int)strcspn(next, ",; "), next, max);
		if (count == max_values)
			return linescan_fail(EINVAL, "%s: \"%s\" has more than %u numbers", what,
					     text, max_values);
		end = read_length(number, end, &values[count++]);
		if (!end)
			break;
		if (!*linescan_skip_spaces(end))
			return (int)count;
		next = skip_separator(end);
	}

	return linescan_fail(EINVAL, "%s: \"%s\" is not a list of whole numbers, or of %s", what,
			     text, "lengths such as 10.5mm, 2cm or 1in");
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
