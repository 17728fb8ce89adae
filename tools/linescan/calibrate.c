// SPDX-License-Identifier: GPL-2.0-only
/* linescan calibrate */
#include <stdio.h>

#include "command.h"

#define MAX_RESOLUTIONS	8

/* The half that is not taken now comes from the file that the result will replace. */
static int load_other_half(struct linescan_device *dev, const char *path)
{
	int ret = linescan_load_calibration(dev, path);

	if (ret == -ESTALE || ret == -EBADMSG) {
		print_warning("%s; this half starts a new calibration", linescan_error());
		return 0;
	}
	return ret == -ENOENT ? 0 : ret;
}

static int take_references(struct linescan_device *dev, const struct arguments *args)
{
	bool dark = args->value[FLAG_DARK];
	int ret = 0;

	if (!dark && !args->value[FLAG_WHITE])
		return linescan_calibrate(dev);
	if (linescan_get(dev, LINESCAN_LIGHT) == LINESCAN_LIGHT_NONE)
		ret = load_other_half(dev, args->value[FLAG_CALIBRATION]);
	if (ret)
		return ret;
	return dark ? linescan_calibrate_dark(dev) : linescan_calibrate_white(dev);
}

static int calibrate_mode(struct linescan_device *dev, const struct arguments *args)
{
	const char *path = args->value[FLAG_CALIBRATION];
	int ret;

	ret = take_references(dev, args);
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

static int calibrate_modes(struct linescan_device *dev, const struct arguments *args)
{
	static const char *const modes[] = { "color", "gray" };
	int ret = 0;

	if (args->value[FLAG_CALIBRATION] || args->value[FLAG_MODE] ||
	    linescan_get_sensor(dev)->rgb ||
	    linescan_get(dev, LINESCAN_LIGHT) != LINESCAN_LIGHT_RGB)
		return calibrate_mode(dev, args);

	for (size_t i = 0; !ret && i < ARRAY_SIZE(modes); i++) {
		say("Mode: %s", modes[i]);
		ret = linescan_set(dev, "mode", modes[i]);
		if (!ret)
			ret = calibrate_mode(dev, args);
	}
	return ret;
}

/* Every mode and resolution, because the white is gone by the time that the user picks another. */
static int run_calibrate(struct linescan_device *dev, const struct arguments *args)
{
	unsigned int dpi[MAX_RESOLUTIONS];
	unsigned int count = linescan_list_resolutions(dev, dpi, ARRAY_SIZE(dpi));
	int ret = 0;

	if (count == 1 || args->value[FLAG_CALIBRATION] || args->value[FLAG_RESOLUTION])
		return calibrate_modes(dev, args);

	for (unsigned int i = 0; !ret && i < count; i++) {
		char text[16];

		say("Resolution: %u dpi", dpi[i]);
		snprintf(text, sizeof(text), "%u", dpi[i]);
		ret = linescan_set(dev, "resolution", text);
		if (!ret)
			ret = calibrate_modes(dev, args);
	}
	return ret;
}

static int check_calibrate(const struct arguments *args)
{
	if (args->value[FLAG_DARK] && args->value[FLAG_WHITE])
		return linescan_fail(EINVAL,
				     "--dark needs the lens capped and --white needs it open: run one, then the other");
	return 0;
}

const struct command calibrate_command = {
	.name = "calibrate",
	.summary = "Calibrate on white paper, and save the result for later scans",
	.details =
		"It serves every mode, resolution and user. With --mode or --resolution it may serve\n"
		"only that one; so does a file of --calibration. If the light has no switch, take\n"
		"--dark and --white in either order, or --dark alone for a spectrum.\n\n"
		"Examples:\n"
		"  linescan calibrate\n"
		"  linescan calibrate --mode gray --calibration gray.cal\n"
		"  linescan calibrate --dark --exposure 2s\n",
	.flags = TAKES_A_DEVICE | TAKES(QUIET) | TAKES(CALIBRATION) | TAKES(DARK) | TAKES(WHITE) |
		 TAKES(MODE) | TAKES(REGION) | TAKES(RESOLUTION) | TAKES(EXPOSURE) |
		 TAKES(MIRROR) | TAKES(PAGE) | TAKES(SETTLE_TIMEOUT) | TAKES(PIXEL_BLACK),
	.claims = true,
	.check = check_calibrate,
	.run = run_calibrate,
};
