// SPDX-License-Identifier: GPL-2.0-only
/* linescan measure: the captures. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "capture/capture.h"
#include "capture/setup.h"
#include "files/calibration-file.h"
#include "levels/reference.h"
#include "measure.h"

#define DEFAULT_LINES	64
#define WATCH_LINES	8
#define WATCH_PAUSE_MS	200
#define MAX_LOST_LINES	1000
#define CLIPPED_PERCENT	1

struct sums {
	uint64_t codes;
	uint64_t squared_steps;
	uint16_t last;
	bool clipped;
};

struct meter {
	struct linescan_device *dev;
	struct ls_window window;
	size_t samples;
	unsigned int colors;
	enum ls_color sequence[LS_COLORS];
	/* Each is indexed [color][input][pixel]; the dark has one colour. */
	struct sums *sums;
	struct level *dark;
	struct level *lit;
	struct measurement result;
};

static void add_line(const struct meter *meter, struct sums *sums, const uint16_t *line, bool first)
{
	unsigned int inputs = meter->dev->sensor.num_inputs;

	for (size_t input = 0; input < inputs; input++) {
		for (size_t at = input; at < meter->samples; at += inputs, sums++) {
			int64_t step = first ? 0 : line[at] - sums->last;

			sums->codes += line[at];
			sums->squared_steps += step * step;
			sums->last = line[at];
			sums->clipped |= !line[at] || line[at] == meter->result.max_code;
		}
	}
}

/* The variance comes from the steps between lines, so that a drifting lamp is not noise. */
static int take_levels(struct meter *meter, struct ls_capture *capture, unsigned int colors,
		       struct level *levels)
{
	unsigned int lines = meter->result.lines, have[LS_COLORS] = { }, unused = 0;

	memset(meter->sums, 0, colors * meter->samples * sizeof(*meter->sums));
	for (unsigned int missing = colors * lines; missing; ) {
		const uint16_t *line;
		unsigned int color;
		uint64_t number;
		int ret;

		ret = ls_capture_take(capture, &number, &line);
		if (ret)
			return ret;
		color = colors > 1 ? meter->sequence[number % colors] : 0;
		if (have[color] < lines) {
			add_line(meter, meter->sums + color * meter->samples, line, !have[color]++);
			missing--;
		} else if (++unused > lines + MAX_LOST_LINES) {
			return linescan_fail(EIO, "too many lines are lost: lower line_frequency");
		}
	}

	for (size_t i = 0; i < colors * meter->samples; i++)
		levels[i] = (struct level){
			.mean = (double)meter->sums[i].codes / lines,
			.variance = (double)meter->sums[i].squared_steps / (2.0 * (lines - 1)),
			.clipped = meter->sums[i].clipped,
		};
	return 0;
}

/* Without a switch for the light, the dummy pixels give the level and nothing more. */
static int take_dummies(struct meter *meter)
{
	uint16_t *levels = calloc(meter->samples, sizeof(*levels));
	int ret;

	if (!levels)
		return linescan_no_memory();
	ret = ls_measure_dark(meter->dev, &meter->window, LS_REFERENCE_LINES, levels);
	for (size_t i = 0; i < meter->samples; i++)
		meter->dark[i] = (struct level){
			.mean = ret ? NAN : ldexp(levels[i], (int)meter->dev->bits - 16),
			.variance = NAN,
			.clipped = !ret && !levels[i],
		};
	free(levels);
	if (ret != -ENOTSUP)
		return ret;
	print_report(NULL, LINESCAN_WARNING, linescan_error());
	return 0;
}

static int take_dark(struct meter *meter)
{
	struct ls_capture *capture = NULL;
	int ret;

	if (meter->dev->light == LS_LIGHT_NONE)
		return take_dummies(meter);
	ret = ls_setup_light(meter->dev, "off");
	if (!ret)
		ret = ls_capture_start(meter->dev, 0, &capture);
	if (!ret)
		ret = take_levels(meter, capture, 1, meter->dark);
	ls_capture_stop(capture);
	return ret;
}

static void add_trace(struct meter *meter, unsigned int input, unsigned int color)
{
	const struct ls_sensor *sensor = &meter->dev->sensor;
	struct measurement *result = &meter->result;
	struct trace *trace = &result->traces[result->num_traces];
	unsigned int outputs = ls_sensor_outputs(sensor);

	*trace = (struct trace){
		.input = sensor->inputs[input],
		.color = sensor->rgb ? input / outputs : meter->colors > 1 ? color : LS_COLORS,
		.column_step = sensor->interleaved ? outputs : 1,
	};
	for (unsigned int i = 0; i < meter->window.count; i++) {
		unsigned int pixel = meter->window.first + i;
		unsigned int column = ls_sensor_column(sensor, input, pixel) - result->first_column;
		size_t at = (size_t)input * meter->window.count + i;

		if (pixel >= sensor->pixels || column >= result->columns || trace->count++)
			continue;
		trace->first_column = column;
		trace->dark = meter->dark + at;
		trace->lit = meter->lit + color * meter->samples + at;
	}
	result->num_traces += !!trace->count;
}

static int set_up(struct meter *meter)
{
	struct linescan_device *dev = meter->dev;
	const struct ls_calibration *cal = dev->calibration;
	int ret;

	if (cal)
		meter->window = cal->window;
	ret = cal ? 0 : ls_choose_window(dev, &meter->window);
	if (ret)
		return ret;
	ret = ls_setup_standstill(dev, &meter->window);
	if (ret)
		return ret;
	ret = ls_setup_light(dev, ls_scan_light(dev));
	if (!ret && cal)
		ret = ls_calibration_apply(dev, cal);
	if (!ret && meter->colors > 1)
		ret = ls_read_sequence(dev, meter->sequence);
	if (ret)
		return ret;

	meter->samples = (size_t)meter->window.count * dev->sensor.num_inputs;
	meter->sums = calloc(meter->samples * meter->colors, sizeof(*meter->sums));
	meter->lit = calloc(meter->samples * meter->colors, sizeof(*meter->lit));
	meter->dark = calloc(meter->samples, sizeof(*meter->dark));
	if (!meter->sums || !meter->lit || !meter->dark)
		return linescan_no_memory();

	for (unsigned int color = 0; color < meter->colors; color++)
		for (unsigned int input = 0; input < dev->sensor.num_inputs; input++)
			add_trace(meter, input, color);
	return 0;
}

static int show(const struct measurement *result, const struct arguments *args)
{
	const char *output = args->value[FLAG_OUTPUT];

	if (args->value[FLAG_JSON]) {
		print_figures_as_json(result);
	} else if (!output || strcmp(output, "-")) {
		if (args->value[FLAG_WATCH])
			fputs(isatty(STDOUT_FILENO) ? "\033[H\033[J" : "\n", stdout);
		if (!output)
			print_profile(result, figure_rows());
		print_figures(result);
	}
	if (fflush(stdout))
		return linescan_fail(errno, "cannot write to stdout: %m");
	return output ? write_profile(result, output) : 0;
}

/* Taking the lines meanwhile keeps the light on, and the next profile fresh. */
static int pause_watch(struct ls_capture *capture)
{
	int64_t end = now_ms() + WATCH_PAUSE_MS;
	const uint16_t *line;
	uint64_t number;
	int ret = 0;

	while (!ret && now_ms() < end)
		ret = ls_capture_take(capture, &number, &line);
	return ret;
}

static int take_lit(struct meter *meter, const struct arguments *args)
{
	struct ls_capture *capture = NULL;
	int ret;

	ret = ls_setup_light(meter->dev, ls_scan_light(meter->dev));
	if (!ret)
		ret = ls_capture_start(meter->dev, 0, &capture);
	if (!ret)
		ret = take_levels(meter, capture, meter->colors, meter->lit);
	while (!ret && args->value[FLAG_WATCH]) {
		ret = show(&meter->result, args);
		if (!ret)
			ret = pause_watch(capture);
		if (!ret)
			ret = take_levels(meter, capture, meter->colors, meter->lit);
	}
	ls_capture_stop(capture);
	return ret;
}

/* It never calibrates: a focusing target may lie under the sensor. */
static int find_calibration(struct linescan_device *dev, const struct arguments *args)
{
	const char *path = args->value[FLAG_CALIBRATION];
	int ret;

	if (args->value[FLAG_NO_CALIBRATION])
		return 0;
	ret = linescan_load_calibration(dev, path);
	if (path || (ret != -ESTALE && ret != -ENOENT && ret != -ENOTDIR))
		return ret;
	if (ret == -ESTALE)
		print_report(NULL, LINESCAN_WARNING, linescan_error());
	say("No calibration fits, so the device's settings are taken as they are.");
	return 0;
}

static int run_measure(struct linescan_device *dev, const struct arguments *args)
{
	const struct ls_options *options = &dev->options;
	bool watch = args->value[FLAG_WATCH];
	struct meter meter = {
		.dev = dev,
		.colors = ls_wants_sequence(dev) ? LS_COLORS : 1,
		.result = {
			.max_code = ls_max_code(dev),
			.first_column = options->x,
			.columns = options->width ?: ls_sensor_width(&dev->sensor) - options->x,
			.lines = watch ? WATCH_LINES : DEFAULT_LINES,
		},
	};
	int ret;

	/* A config file's number of lines is the length of a page. */
	if (args->value[FLAG_LINES])
		meter.result.lines = options->height;
	if (meter.result.lines < 2)
		return linescan_fail(EINVAL, "lines: noise shows only in 2 or more");

	ret = find_calibration(dev, args);
	meter.result.calibrated = dev->calibration;
	if (!ret)
		ret = set_up(&meter);
	if (!ret)
		ret = take_dark(&meter);
	if (!ret)
		ret = take_lit(&meter, args);
	ret = ls_attr_restore(dev, watch && ret == -ECANCELED ? 0 : ret);
	if (!ret && !watch) {
		ret = show(&meter.result, args);
		if (worst_clipping(&meter.result) >= CLIPPED_PERCENT)
			print_report(NULL, LINESCAN_WARNING,
				     "pixels clip, which hides noise and unevenness: run linescan calibrate");
	}
	free(meter.sums);
	free(meter.lit);
	free(meter.dark);
	return ret;
}

static int check_measure(const struct arguments *args)
{
	const char *output = args->value[FLAG_OUTPUT];

	if (!output)
		return 0;
	if (args->value[FLAG_WATCH])
		return linescan_fail(EINVAL, "--watch draws in the terminal: leave out --output");
	if (!strcmp(output, "-") && (args->value[FLAG_JSON] || isatty(STDOUT_FILENO)))
		return linescan_fail(EINVAL, "stdout cannot take the picture: give -o FILE");
	return ls_image_format_of(output);
}

const struct command measure_command = {
	.name = "measure",
	.summary = "Measure noise, dynamic range and uniformity, and draw the line",
	.details =
		"The paper stands still; uniformity needs white under the sensor. Exposure,\n"
		"offset and gain come from the saved calibration, if one fits. --lines is the\n"
		"number to average: 64, or 8 with --watch. To focus, make the sharpness of\n"
		"fine print peak.\n\n"
		"Examples:\n"
		"  linescan measure\n"
		"  linescan measure --watch --mode gray --region 2500,0,200,0\n"
		"  linescan measure --json -o profile.png\n",
	.flags = TAKES_A_DEVICE | TAKES(QUIET) | TAKES(JSON) | TAKES(WATCH) | TAKES(OUTPUT) |
		 TAKES(CALIBRATION) | TAKES(NO_CALIBRATION) | TAKES(MODE) | TAKES(REGION) |
		 TAKES(LINES),
	.claims = true,
	.check = check_measure,
	.run = run_measure,
};
