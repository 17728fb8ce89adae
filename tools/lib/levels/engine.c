// SPDX-License-Identifier: GPL-2.0-only
/* What the engines share. */
#include "levels/engine.h"
#include "levels/reference.h"
#include "util/util.h"

int ls_read_gains(struct linescan_device *dev, const char *channel,
		  struct ls_range *gains)
{
	int ret = ls_attr_read_range(dev, channel, "hardwaregain", gains);

	if (ls_attr_is(dev, "pga_enable", "0"))
		gains->max = gains->min;
	return ret;
}

int ls_write_gain(struct linescan_device *dev, const char *channel,
		  const struct ls_range *gains, double decibels)
{
	return ls_attr_write_fixed(dev, channel, "hardwaregain",
				   llround(ls_clamp(decibels, gains->min, gains->max) * 1e6), 6);
}

bool ls_white_is_settled(double high, bool least_gain, bool most_gain)
{
	if (high > LS_WHITE_HIGHEST * LS_FULL_LEVEL)
		return least_gain;
	return high >= LS_WHITE_LOWEST * LS_FULL_LEVEL || most_gain;
}

double ls_unclipped(const struct linescan_device *dev, double level)
{
	return level >= ls_top_level(dev) ? 1.2 * level : level;
}

int ls_fail_below_black(const struct linescan_device *dev, unsigned int input)
{
	return linescan_fail(ERANGE,
			     "input %u stays below black at the highest offset: check that the sensor is connected, its reference voltage, input_mode and signal_polarity",
			     dev->sensor.inputs[input]);
}

int ls_fail_saturated(const struct linescan_device *dev, unsigned int input)
{
	return linescan_fail(ERANGE,
			     "input %u is saturated in the dark: check for stray light, the reference voltage, input_mode and signal_polarity",
			     dev->sensor.inputs[input]);
}

int ls_fail_unsteady(void)
{
	return linescan_fail(ERANGE, "white does not follow the gain: is the light steady?");
}
