// SPDX-License-Identifier: GPL-2.0-only
/* linescan calibrate */
#include <inttypes.h>
#include <stdio.h>

#include "calibration/store.h"
#include "capture/setup.h"
#include "command.h"
#include "files/calibration-file.h"
#include "levels/engine.h"
#include "levels/reference.h"
#include "util/util.h"

static int describe_input(struct linescan_device *dev, unsigned int input)
{
	const struct ls_calibration *cal = dev->calibration;
	size_t count = cal->window.count;
	struct ls_spread dark, white = { };
	char settings[64] = "";
	int ret;

	ret = ls_find_spread(cal->dark + input * count, NULL, count, &dark);
	for (size_t color = 0; !ret && color < cal->colors; color++) {
		size_t line = color * cal->inputs + input;
		struct ls_spread own;

		ret = ls_find_spread(cal->white + line * count, NULL, count, &own);
		if (own.high > white.high)
			white = own;
	}
	if (ret)
		return ret;
	if (ls_attr_exists(dev, ls_input_channel(dev, input), "hardwaregain"))
		snprintf(settings, sizeof(settings), "gain %.2f dB, offset %" PRId64 ", ",
			 (double)cal->gain[input] / 1e6, cal->offset[input]);
	say("input %u: %sblack %.1f to %.1f %%, white %.1f to %.1f %%%s", dev->sensor.inputs[input],
	    settings, 100 * dark.low / LS_FULL_LEVEL, 100 * dark.high / LS_FULL_LEVEL,
	    100 * white.low / LS_FULL_LEVEL, 100 * white.high / LS_FULL_LEVEL,
	    white.high < LS_WHITE_LOWEST * LS_FULL_LEVEL ?
	    " (the gain is at its limit; more light would raise white)" : "");
	return 0;
}

static int calibrate_mode(struct linescan_device *dev, const char *path)
{
	char stored[PATH_MAX];
	int ret;

	ret = linescan_calibrate(dev);
	if (ret)
		return ret;
	ret = path ? linescan_save_calibration(dev, path) : ls_save_to_store(dev, stored);
	for (unsigned int i = 0; !ret && i < ls_exposures(dev); i++)
		say("%s: %.3f ms", ls_exposure_attr(dev, i),
		    (double)dev->calibration->exposure[i] / 1e6);
	for (unsigned int i = 0; !ret && i < dev->sensor.num_inputs; i++)
		ret = describe_input(dev, i);
	if (!ret)
		say("Saved in %s", path ?: stored);
	return ret;
}

/* Every mode, because the white is gone by the time that the user picks another. */
static int run_calibrate(struct linescan_device *dev, const struct arguments *args)
{
	static const char *const modes[] = { "color", "gray" };
	const char *path = args->value[FLAG_CALIBRATION];
	int ret = 0;

	if (path || args->value[FLAG_MODE] || dev->light != LS_LIGHT_RGB || dev->sensor.rgb)
		return calibrate_mode(dev, path);

	for (size_t i = 0; !ret && i < ARRAY_SIZE(modes); i++) {
		say("Mode: %s", modes[i]);
		ret = linescan_set(dev, "mode", modes[i]);
		if (!ret)
			ret = calibrate_mode(dev, NULL);
	}
	return ret;
}

const struct command calibrate_command = {
	.name = "calibrate",
	.summary = "Calibrate on white paper, and save the result for later scans",
	.details =
		"It serves every mode, resolution and user. With --mode it serves only that mode,\n"
		"if the light is red, green and blue LEDs; so does a file of --calibration.\n\n"
		"Examples:\n"
		"  linescan calibrate\n"
		"  linescan calibrate --mode gray --calibration gray.cal\n",
	.flags = TAKES_A_DEVICE | TAKES(QUIET) | TAKES(CALIBRATION) | TAKES(MODE) | TAKES(REGION) |
		 TAKES(SETTLE_TIMEOUT) | TAKES(PIXEL_BLACK),
	.claims = true,
	.run = run_calibrate,
};
