// SPDX-License-Identifier: GPL-2.0-only
/* linescan selftest */
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "capture/setup.h"
#include "command.h"
#include "levels/engine.h"
#include "selftest.h"
#include "util/util.h"

#define ANY_LIGHT	(-1)

/* From the host outwards, so that the first failure is the one to mend. */
static const struct check {
	const char *name;
	int (*run)(struct selftest *test);
	int light;
	unsigned int argument;
	bool needs_black;
} checks[] = {
	{ "link", check_link, ANY_LIGHT, 0, false },
	{ "bridge pattern", check_bridge_pattern, ANY_LIGHT, 0, false },
	{ "read-back", check_read_back, ANY_LIGHT, 0, false },
	{ "chip pattern", check_chip_pattern, ANY_LIGHT, 0, false },
	{ "bit order", check_bit_order, ANY_LIGHT, 0, true },
	{ "black level", check_black, ANY_LIGHT, 0, true },
	{ "offset and gain", check_offset_and_gain, ANY_LIGHT, 0, true },
	{ "light", check_light, LS_LIGHT_NONE, 0, true },
	{ "lamp", check_light, LS_LIGHT_WHITE, 0, true },
	{ "red LED", check_light, LS_LIGHT_RGB, LS_RED, true },
	{ "green LED", check_light, LS_LIGHT_RGB, LS_GREEN, true },
	{ "blue LED", check_light, LS_LIGHT_RGB, LS_BLUE, true },
	{ "pipeline delay", check_delay, ANY_LIGHT, 0, true },
};

int pass(struct selftest *test, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vsnprintf(test->note, sizeof(test->note), format, args);
	va_end(args);
	return 0;
}

static int run_check(struct selftest *test, const struct check *check)
{
	struct linescan_device *dev = test->dev;
	int ret;

	test->argument = check->argument;
	ret = ls_setup_standstill(dev, &test->window);
	if (!ret)
		ret = ls_find_engine(dev)->neutral(dev, &test->window);
	if (!ret && check->needs_black)
		ret = lift_black(test);
	if (!ret)
		ret = check->run(test);
	return ls_attr_restore(dev, ret);
}

static int run_each(struct selftest *test, const char *const *patterns, FILE *out)
{
	unsigned int failures = 0;

	for (size_t i = 0; i < ARRAY_SIZE(checks); i++) {
		const struct check *check = &checks[i];
		int ret;

		if ((check->light != ANY_LIGHT && check->light != (int)test->dev->light) ||
		    !ls_matches(check->name, patterns))
			continue;
		ret = run_check(test, check);
		if (ret == -ECANCELED || ret == -EBUSY || ret == -EACCES || ret == -ENOLCK ||
		    ret == -EPIPE)
			return ret;
		fprintf(out, "%-6s%s: %s\n", !ret ? "ok" : ret == -ENOTSUP ? "skip" : "FAIL",
			check->name, ret ? linescan_error() : test->note);
		fflush(out);
		if (ret && check->run == check_link)
			return linescan_fail(EIO, "the other checks need the link");
		failures += ret && ret != -ENOTSUP;
	}
	if (failures)
		return linescan_fail(EIO, "%u check%s failed; begin with the first", failures,
				     failures > 1 ? "s" : "");
	return 0;
}

int run_checks(struct linescan_device *dev, const char *const *patterns, FILE *out)
{
	struct selftest test = { .dev = dev };
	size_t samples;
	int ret;

	ret = ls_choose_window(dev, &test.window);
	if (ret)
		return ret;
	samples = (size_t)test.window.count * dev->sensor.num_inputs;
	test.dark = calloc(samples * (1 + LS_COLORS), sizeof(*test.dark));
	if (!test.dark)
		return linescan_no_memory();
	test.lit = test.dark + samples;
	ret = run_each(&test, patterns, out);
	free(test.dark);
	return ret;
}

static int run_selftest(struct linescan_device *dev,
			const struct arguments *args __attribute__((unused)))
{
	return run_checks(dev, (const char *const []){ "*", NULL }, stdout);
}

const struct command selftest_command = {
	.name = "selftest",
	.summary = "Check a new board, from the link to the light",
	.details =
		"Put white paper under the sensor. The exit status is 1 if a check fails.\n\n"
		"Examples:\n"
		"  linescan selftest\n"
		"  linescan selftest --uri ip:raspberrypi.local --device ak8412\n",
	.flags = TAKES_A_DEVICE,
	.claims = true,
	.run = run_selftest,
};
