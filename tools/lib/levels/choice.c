// SPDX-License-Identifier: GPL-2.0-only
/* Which engine a chip takes. */
#include "levels/choice.h"

const struct ls_engine *ls_find_engine(struct linescan_device *dev)
{
	if (ls_attr_exists(dev, NULL, "detect"))
		return &ls_ak8406_engine;
	return ls_attr_exists(dev, NULL, "black_mode") ? &ls_ak8412_engine : &ls_pga_engine;
}

bool ls_wants_pixel_black(struct linescan_device *dev)
{
	return dev->options.pixel_black || ls_attr_is(dev, "black_mode", "pixel");
}

bool ls_has_pixel_black(struct linescan_device *dev, const struct ls_calibration *cal)
{
	return cal->chip_words > ls_find_engine(dev)->chip_words(cal, false);
}
