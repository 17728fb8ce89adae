/* SPDX-License-Identifier: GPL-2.0-only */
/* What a sensor looks like from the converter. */
#ifndef LS_SENSOR_H
#define LS_SENSOR_H

#include <stdbool.h>

#define LS_MAX_INPUTS		6
#define LS_MAX_PIXELS		65535
#define LS_MAX_ROW_SPACING	255

/**
 * struct ls_sensor - the sensor's geometry and wiring
 * @pixels: active pixels of each output
 * @offset: dummy pixels before them
 * @dpi: resolution, 0 if unknown
 * @inputs: chip inputs in sensor order; with @rgb the red outputs, then green, then blue
 * @num_inputs: entries of @inputs, a multiple of three with @rgb
 * @rgb: three rows behind colour filters
 * @interleaved: the outputs of one row take turns, instead of lying side by side
 * @row_spacing: on line y red sees row y, green y - spacing and blue y - 2 * spacing
 */
struct ls_sensor {
	unsigned int pixels;
	unsigned int offset;
	unsigned int dpi;
	unsigned int inputs[LS_MAX_INPUTS];
	unsigned int num_inputs;
	bool rgb;
	bool interleaved;
	int row_spacing;
};

static inline unsigned int ls_sensor_outputs(const struct ls_sensor *sensor)
{
	return sensor->rgb ? sensor->num_inputs / 3 : sensor->num_inputs;
}

static inline unsigned int ls_sensor_width(const struct ls_sensor *sensor)
{
	return sensor->pixels * ls_sensor_outputs(sensor);
}

/* The picture's column that @pixel of sensor->inputs[@input] sees. */
static inline unsigned int ls_sensor_column(const struct ls_sensor *sensor, unsigned int input,
					    unsigned int pixel)
{
	unsigned int outputs = ls_sensor_outputs(sensor);
	unsigned int output = input % outputs;

	return sensor->interleaved ? pixel * outputs + output : output * sensor->pixels + pixel;
}

#endif
