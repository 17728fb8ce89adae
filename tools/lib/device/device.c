// SPDX-License-Identifier: GPL-2.0-only
/* An open scanner's names, and its reports. */
#include <stdarg.h>
#include <stdio.h>

#include "device/device.h"

const char *ls_input_channel(const struct linescan_device *dev, unsigned int input)
{
	static const char *const ids[LS_MAX_INPUTS] = {
		"voltage0", "voltage1", "voltage2", "voltage3", "voltage4", "voltage5",
	};

	return ids[dev->sensor.inputs[input]];
}

const struct linescan_sensor *linescan_get_sensor(const struct linescan_device *dev)
{
	return &dev->described;
}

const char *linescan_id(const struct linescan_device *dev)
{
	return dev->id;
}

const char *linescan_chip(const struct linescan_device *dev)
{
	return dev->chip;
}

void linescan_set_reporter(struct linescan_device *dev,
			   void (*report)(void *data, enum linescan_level level, const char *text),
			   void *data)
{
	dev->report = report;
	dev->report_data = data;
}

void ls_report(struct linescan_device *dev, enum linescan_level level, const char *format, ...)
{
	char text[1024];
	va_list args;

	if (!dev->report)
		return;
	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);
	dev->report(dev->report_data, level, text);
}
