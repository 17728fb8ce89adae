/* SPDX-License-Identifier: GPL-2.0-only */
/* What a sensor looks like from the converter. */
#ifndef LS_SENSOR_H
#define LS_SENSOR_H

#include "linescan.h"

#define LS_MAX_INPUTS		LINESCAN_MAX_INPUTS
#define LS_MAX_PIXELS		65535
#define LS_MAX_ROW_SPACING	255

/* The pixels of each output that are captured. */
struct ls_window {
	unsigned int first;
	unsigned int count;
};

static inline unsigned int ls_sensor_outputs(const struct linescan_sensor *sensor)
{
	return sensor->rgb ? sensor->num_inputs / 3 : sensor->num_inputs;
}

static inline unsigned int ls_sensor_width(const struct linescan_sensor *sensor)
{
	return sensor->pixels * ls_sensor_outputs(sensor);
}

/* The picture's column that @pixel of sensor->inputs[@input] sees. */
static inline unsigned int ls_sensor_column(const struct linescan_sensor *sensor,
					    unsigned int input, unsigned int pixel)
{
	unsigned int outputs = ls_sensor_outputs(sensor);
	unsigned int output = input % outputs;

	return sensor->interleaved ? pixel * outputs + output : output * sensor->pixels + pixel;
}

static inline bool ls_window_is_whole(const struct linescan_sensor *sensor,
				      const struct ls_window *window)
{
	return !window->first && window->count >= sensor->pixels;
}

#endif
