// SPDX-License-Identifier: GPL-2.0-only
/* The order of the self-test's checks. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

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

/**
 * struct check - one entry of a list that ends without a name
 * @name: what the verdict calls it
 * @run: the check
 * @light: the only kind of light that it is for, or ANY_LIGHT
 * @argument: for @run
 * @needs_black: black is raised into the converter's range first
 * @chip: optional; the only chip that it is for
 * @question: for ls_ask_user()
 */
struct check {
	const char *name;
	int (*run)(struct selftest *test);
	int light;
	unsigned int argument;
	bool needs_black;
	const char *chip;
	const char *question;
};

#define CHECK(_name, _run, _light, _argument, _needs_black) \
	{ .name = (_name), .run = (_run), .light = (_light), .argument = (_argument), \
	  .needs_black = (_needs_black) }
#define FOR_CHIP(_chip, _name, _run) \
	{ .name = (_name), .run = (_run), .light = ANY_LIGHT, .chip = (_chip) }
#define BY_HAND(_chip, _name, _question) \
	{ .name = (_name), .run = ls_ask_user, .light = ANY_LIGHT, .chip = (_chip), \
	  .question = (_question) }

/* From the host outwards, so that the first failure is the one to mend. */
static const struct check selftest_checks[] = {
	CHECK("link", ls_test_link, ANY_LIGHT, 0, false),
	CHECK("bridge pattern", ls_test_bridge_pattern, ANY_LIGHT, 0, false),
	CHECK("link rate", ls_test_link_rate, ANY_LIGHT, 0, false),
	CHECK("read-back", ls_test_read_back, ANY_LIGHT, 0, false),
	CHECK("chip pattern", ls_test_chip_pattern, ANY_LIGHT, 0, false),
	CHECK("mechanics", test_mechanics, ANY_LIGHT, 0, false),
	CHECK("bit order", ls_test_bit_order, ANY_LIGHT, 0, true),
	CHECK("black level", ls_test_black, ANY_LIGHT, 0, true),
	CHECK("offset and gain", ls_test_offset_and_gain, ANY_LIGHT, 0, true),
	CHECK("light", ls_test_light, LINESCAN_LIGHT_NONE, 0, true),
	CHECK("lamp", ls_test_light, LINESCAN_LIGHT_WHITE, 0, true),
	CHECK("red LED", ls_test_light, LINESCAN_LIGHT_RGB, LINESCAN_RED, true),
	CHECK("green LED", ls_test_light, LINESCAN_LIGHT_RGB, LINESCAN_GREEN, true),
	CHECK("blue LED", ls_test_light, LINESCAN_LIGHT_RGB, LINESCAN_BLUE, true),
	CHECK("pipeline delay", ls_test_delay, ANY_LIGHT, 0, true),
	{ }
};

/* The rows of assumptions.rst that the checks above do not settle. */
static const struct check assumption_checks[] = {
	CHECK("output modes", ls_test_output_modes, ANY_LIGHT, 0, true),
	CHECK("wake-up", ls_test_wake_up, ANY_LIGHT, 0, true),
	FOR_CHIP("ak8412", "black ratio", ls_test_black_ratio),
	FOR_CHIP("ak8412", "other polarity", ls_test_other_polarity),
	BY_HAND("ak8451", "LED sequence",
		"that only green lights with led_mode gbr and illumination green"),
	BY_HAND("ak8412", "sample pulses",
		"on an oscilloscope that CKSH and CKCL meet the sensor's output"),
	BY_HAND("ak8412", "black table",
		"that one entry of a black table makes a spike in its own pixel"),
	BY_HAND("ak8448", "input order", "that with all six inputs each arrives in its own place"),
	BY_HAND("ak8406", "scale", "that (raw + offset) x scale equals a known input voltage"),
	BY_HAND("ak8406", "white table",
		"that a white detection corrects a speck on the strip in its own pixel"),
	{ }
};

static int run_check(struct selftest *test, const struct check *check)
{
	struct linescan_device *dev = test->dev;
	int ret;

	test->argument = check->argument;
	test->question = check->question;
	ret = ls_setup_standstill(dev, &test->window);
	if (!ret)
		ret = ls_find_engine(dev)->neutral(dev, &test->window);
	if (!ret && check->needs_black)
		ret = ls_lift_black(test);
	if (!ret)
		ret = check->run(test);
	return ls_attr_restore(dev, ret);
}

static int run_each(struct selftest *test, const struct check *check, const char *const *patterns,
		    linescan_verdict verdict, void *data)
{
	unsigned int failures = 0;
	bool placed = false;

	for (; check->name; check++) {
		int ret;

		if ((check->light != ANY_LIGHT && check->light != (int)test->dev->light) ||
		    (check->chip && strcmp(check->chip, linescan_chip(test->dev)) != 0) ||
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

static int run_checks(struct linescan_device *dev, const struct check *checks,
		      const char *const *patterns, linescan_verdict verdict, void *data)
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
	ret = run_each(&test, checks, patterns, verdict, data);
	free(test.dark);
	return ret;
}

static int run_claimed(struct linescan_device *dev, const struct check *checks,
		       const char *const *patterns, linescan_verdict verdict, void *data)
{
	int ret = ls_claim_idle(dev);

	if (ret)
		return ret;
	ret = run_checks(dev, checks, patterns, verdict, data);
	linescan_release(dev);
	return ret;
}

int linescan_selftest(struct linescan_device *dev, const char *const *patterns,
		      linescan_verdict verdict, void *data)
{
	return run_claimed(dev, selftest_checks, patterns, verdict, data);
}

int linescan_check_assumptions(struct linescan_device *dev, linescan_verdict verdict, void *data)
{
	return run_claimed(dev, assumption_checks, NULL, verdict, data);
}
