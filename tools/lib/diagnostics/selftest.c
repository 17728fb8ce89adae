// SPDX-License-Identifier: GPL-2.0-only
/* The order of the self-test's checks. */
#include <stdio.h>
#include <stdlib.h>

#include "capture/setup.h"
#include "device/claim.h"
#include "diagnostics/checks.h"
#include "levels/choice.h"
#include "motion/motion.h"
#include "util/util.h"

#define ANY_LIGHT	(-1)

static int test_mechanics(struct selftest *test)
{
	return ls_motion_check(test->dev, test->note, sizeof(test->note));
}

/* From the host outwards, so that the first failure is the one to mend. */
static const struct check {
	const char *name;
	int (*run)(struct selftest *test);
	int light;
	unsigned int argument;
	bool needs_black;
} checks[] = {
	{ "link", ls_test_link, ANY_LIGHT, 0, false },
	{ "bridge pattern", ls_test_bridge_pattern, ANY_LIGHT, 0, false },
	{ "read-back", ls_test_read_back, ANY_LIGHT, 0, false },
	{ "chip pattern", ls_test_chip_pattern, ANY_LIGHT, 0, false },
	{ "mechanics", test_mechanics, ANY_LIGHT, 0, false },
	{ "bit order", ls_test_bit_order, ANY_LIGHT, 0, true },
	{ "black level", ls_test_black, ANY_LIGHT, 0, true },
	{ "offset and gain", ls_test_offset_and_gain, ANY_LIGHT, 0, true },
	{ "light", ls_test_light, LINESCAN_LIGHT_NONE, 0, true },
	{ "lamp", ls_test_light, LINESCAN_LIGHT_WHITE, 0, true },
	{ "red LED", ls_test_light, LINESCAN_LIGHT_RGB, LINESCAN_RED, true },
	{ "green LED", ls_test_light, LINESCAN_LIGHT_RGB, LINESCAN_GREEN, true },
	{ "blue LED", ls_test_light, LINESCAN_LIGHT_RGB, LINESCAN_BLUE, true },
	{ "pipeline delay", ls_test_delay, ANY_LIGHT, 0, true },
};

static int run_check(struct selftest *test, const struct check *check)
{
	struct linescan_device *dev = test->dev;
	int ret;

	test->argument = check->argument;
	ret = ls_setup_standstill(dev, &test->window);
	if (!ret)
		ret = ls_find_engine(dev)->neutral(dev, &test->window);
	if (!ret && check->needs_black)
		ret = ls_lift_black(test);
	if (!ret)
		ret = check->run(test);
	return ls_attr_restore(dev, ret);
}

static int run_each(struct selftest *test, const char *const *patterns,
		    linescan_verdict verdict, void *data)
{
	unsigned int failures = 0;
	bool placed = false;

	for (size_t i = 0; i < ARRAY_SIZE(checks); i++) {
		const struct check *check = &checks[i];
		int ret;

		if ((check->light != ANY_LIGHT && check->light != (int)test->dev->light) ||
		    (patterns && !ls_matches(check->name, patterns)))
			continue;
		if (check->run == test_mechanics && !test->dev->machine.kind)
			continue;

		/* Once only: a search for a broken home switch takes long. */
		ret = check->needs_black && !placed ? ls_motion_find_white(test->dev) : 0;
		placed |= check->needs_black || check->run == test_mechanics;
		if (!ret)
			ret = run_check(test, check);
		if (ret == -ECANCELED || ret == -EBUSY || ret == -EACCES || ret == -ENOLCK ||
		    ret == -EPIPE)
			return ret;
		verdict(data, check->name, ret, ret ? linescan_error() : test->note);
		if (ret && check->run == ls_test_link)
			return linescan_fail(EIO, "the other checks need the link");
		failures += ret && ret != -ENOTSUP;
	}
	if (failures)
		return linescan_fail(EIO, "%u check%s failed; begin with the first", failures,
				     failures > 1 ? "s" : "");
	return 0;
}

static int run_checks(struct linescan_device *dev, const char *const *patterns,
		      linescan_verdict verdict, void *data)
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
	ret = run_each(&test, patterns, verdict, data);
	free(test.dark);
	return ret;
}

int linescan_selftest(struct linescan_device *dev, const char *const *patterns,
		      linescan_verdict verdict, void *data)
{
	int ret = ls_claim_idle(dev);

	if (ret)
		return ret;
	ret = run_checks(dev, patterns, verdict, data);
	linescan_release(dev);
	return ret;
}
