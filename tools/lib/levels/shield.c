// SPDX-License-Identifier: GPL-2.0-only
/* The pixels that never see light, which tell black where the light has no switch. */
#include <string.h>

#include "capture/setup.h"
#include "levels/shield.h"
#include "util/util.h"

struct ls_window ls_shielded_pixels(const struct linescan_device *dev)
{
	const struct linescan_sensor *sensor = &dev->sensor;

	/* A config file may have shortened the dummy pixels. */
	if (sensor->shield_pixels &&
	    sensor->shield_offset + sensor->shield_pixels <= sensor->offset)
		return (struct ls_window){ sensor->shield_offset, sensor->shield_pixels };
	return (struct ls_window){ sensor->offset - sensor->offset / 2, sensor->offset / 2 };
}

/* A line clamp needs the pixels before the line, and a chip's tables begin with the line. */
static bool line_can_grow(struct linescan_device *dev)
{
	return !ls_attr_is(dev, "input_mode", "clamp") && !ls_attr_exists(dev, NULL, "detect") &&
	       !ls_attr_is(dev, "black_mode", "pixel");
}

int ls_setup_lead(struct linescan_device *dev, const struct ls_window *window,
		  struct ls_lead *lead)
{
	struct ls_window shield = ls_shielded_pixels(dev);
	unsigned int pixels = dev->sensor.offset + window->first - shield.first, step, length;
	struct ls_range lengths;
	char rate[LS_ATTR_SIZE];
	int ret;

	*lead = (struct ls_lead){ .length = window->count };
	if (!shield.count || !line_can_grow(dev))
		return 0;
	ret = ls_attr_read_range(dev, NULL, "line_length", &lengths);
	if (ret)
		return ret;
	step = (unsigned int)fmax(lengths.step, 1);
	length = (pixels + window->count + step - 1) / step * step;
	if (length > lengths.max)
		return 0;

	ret = ls_attr_read(dev, NULL, "line_frequency", rate);
	if (ret)
		return ret;
	/* The offset goes first, so that the line never ends later than it has to. */
	ret = ls_attr_write_fixed(dev, NULL, "line_offset", shield.first, 0);
	if (ret)
		return ret;
	ret = ls_setup_line(dev, shield.first, length);
	if (ret)
		return ret;
	if (ls_attr_is(dev, "line_frequency", rate)) {
		*lead = (struct ls_lead){ pixels, shield.count, length };
		return 0;
	}

	/* The link cannot carry the longer line at this rate, which sets the exposure. */
	ret = ls_setup_window(dev, window);
	if (ret)
		return ret;
	return ls_attr_write(dev, NULL, "line_frequency", rate);
}
