// SPDX-License-Identifier: GPL-2.0-only
/* linescan calibrate */
#include "command.h"

static int calibrate_mode(struct linescan_device *dev, const char *path)
{
	int ret;

	ret = linescan_calibrate(dev);
	if (ret)
		return ret;
	ret = linescan_save_calibration(dev, path);
	if (ret)
		return ret;
	ret = linescan_report_calibration(dev);
	if (!ret)
		say("Saved in %s", path ?: linescan_stored_file(dev));
	return ret;
}

/* Every mode, because the white is gone by the time that the user picks another. */
static int run_calibrate(struct linescan_device *dev, const struct arguments *args)
{
	static const char *const modes[] = { "color", "gray" };
	const char *path = args->value[FLAG_CALIBRATION];
	int ret = 0;

	if (path || args->value[FLAG_MODE] || linescan_get_sensor(dev)->rgb ||
	    linescan_get(dev, LINESCAN_LIGHT) != LINESCAN_LIGHT_RGB)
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
		 TAKES(MIRROR) | TAKES(PAGE) | TAKES(SETTLE_TIMEOUT) | TAKES(PIXEL_BLACK),
	.claims = true,
	.run = run_calibrate,
};
