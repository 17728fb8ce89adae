// SPDX-License-Identifier: GPL-2.0-only
/* What a calibration has found, in words. */
#include <inttypes.h>
#include <stdio.h>

#include "capture/setup.h"
#include "levels/engine.h"
#include "levels/reference.h"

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
	ls_report(dev, LINESCAN_PROGRESS,
		  "input %u: %sblack %.1f to %.1f %%, white %.1f to %.1f %%%s",
		  dev->sensor.inputs[input], settings,
		  100 * dark.low / LS_FULL_LEVEL, 100 * dark.high / LS_FULL_LEVEL,
		  100 * white.low / LS_FULL_LEVEL, 100 * white.high / LS_FULL_LEVEL,
		  white.high < LS_WHITE_LOWEST * LS_FULL_LEVEL ?
		  " (the gain is at its limit; more light would raise white)" : "");
	return 0;
}

int linescan_report_calibration(struct linescan_device *dev)
{
	const struct ls_calibration *cal = dev->calibration;
	int ret = 0;

	if (!cal)
		return linescan_fail(EINVAL, "there is no calibration to report");
	for (unsigned int i = 0; i < ls_exposures(dev); i++)
		ls_report(dev, LINESCAN_PROGRESS, "%s: %.3f ms", ls_exposure_attr(dev, i),
			  (double)cal->exposure[i] / 1e6);
	for (unsigned int i = 0; !ret && i < cal->inputs && i < dev->sensor.num_inputs; i++)
		ret = describe_input(dev, i);
	return ret;
}
