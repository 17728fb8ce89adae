// SPDX-License-Identifier: GPL-2.0-only
/* Times as people write them, in any locale. */
#include <stdio.h>
#include <string.h>

#include "util/duration.h"
#include "util/error.h"
#include "util/util.h"

#define DIGITS		"0123456789"
#define MAX_DIGITS	9

static const struct {
	const char *name;
	int64_t nanoseconds;
} units[] = { { "s", LS_NS_PER_S }, { "ms", 1000000 }, { "us", 1000 }, { "ns", 1 } };

int ls_parse_duration(const char *what, const char *text, int64_t *nanoseconds)
{
	/* In the order of units[]. Unicode has a micro sign and a Greek mu. */
	static const char *const names[] = { "s|sec|", "ms", "us|\xc2\xb5s|\xce\xbcs", "ns", NULL };
	const char *whole = linescan_skip_spaces(text);
	size_t digits = strspn(whole, DIGITS);
	const char *fraction = whole + digits + (whole[digits] == '.');
	size_t decimals = strspn(fraction, DIGITS);
	int unit = linescan_parse_choice(what, fraction + decimals, names);
	int64_t value = 0, weight;

	if (unit < 0 || !(digits + decimals) || digits > MAX_DIGITS)
		return linescan_fail(EINVAL, "%s: \"%s\" is not a time such as 50us, 2.5ms or 10s",
				     what, text);

	weight = units[unit].nanoseconds;
	for (size_t i = 0; i < digits; i++)
		value = value * 10 + (whole[i] - '0') * weight;
	for (size_t i = 0; i < decimals; i++) {
		weight /= 10;
		value += (fraction[i] - '0') * weight;
	}
	if (!value && strspn(fraction, "0") < decimals)
		return linescan_fail(EINVAL, "%s: \"%s\" is less than a nanosecond", what, text);
	*nanoseconds = value;
	return 0;
}

struct ls_duration_text ls_duration(int64_t nanoseconds)
{
	struct ls_duration_text result;
	long long thousandths;
	size_t unit = 0;
	int length;

	while (unit < ARRAY_SIZE(units) - 1 && nanoseconds < units[unit].nanoseconds)
		unit++;
	thousandths = llround(1000.0 * (double)nanoseconds / (double)units[unit].nanoseconds);
	length = snprintf(result.text, sizeof(result.text), "%lld.%03lld", thousandths / 1000,
			  thousandths % 1000);
	while (result.text[length - 1] == '0')
		length--;
	length -= result.text[length - 1] == '.';
	snprintf(result.text + length, sizeof(result.text) - length, " %s", units[unit].name);
	return result;
}
