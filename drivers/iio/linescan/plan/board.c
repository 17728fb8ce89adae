// SPDX-License-Identifier: GPL-2.0-only
/* The linescan,* properties of a chip's node: wiring facts and start-up settings. */
#include <linux/bitops.h>
#include <linux/device.h>
#include <linux/property.h>
#include <linux/string.h>
#include <linux/time64.h>
#include <linux/units.h>

#include "../core/backend.h"

#define LINESCAN_DEFAULT_RATE		(2 * HZ_PER_MHZ)
#define LINESCAN_DEFAULT_LINE_HZ	100
#define LINESCAN_MAX_LINE_HZ		20000

const char * const linescan_trigger_source_names[LINESCAN_TRIGGER_SOURCES] = {
	[LINESCAN_TRIGGER_INTERNAL] = "internal",
	[LINESCAN_TRIGGER_EXTERNAL] = "external",
	[LINESCAN_TRIGGER_ENCODER] = "encoder",
};

/* Leaves @value alone if the property is absent. */
static int linescan_read_range(struct linescan *ls, const char *name, struct linescan_range range,
			       u32 *value)
{
	if (!fwnode_property_present(ls->node, name))
		return 0;

	if (fwnode_property_count_u32(ls->node, name) != 1 ||
	    fwnode_property_read_u32(ls->node, name, value) || !linescan_in_range(range, *value))
		return dev_err_probe(ls->dev, -EINVAL, "%s must be %u to %u, in steps of %u\n",
				     name, range.min, range.max, range.step);

	return 0;
}

static int linescan_read_number(struct linescan *ls, const char *name, u32 min, u32 max, u32 *value)
{
	return linescan_read_range(ls, name, (struct linescan_range){ min, 1, max }, value);
}

/* Returns the index of the property's value, or 0 if it is absent. */
static int linescan_read_choice(struct linescan *ls, const char *name,
				const char * const *choices, size_t count)
{
	const char *value = "";
	int index;

	if (!fwnode_property_present(ls->node, name))
		return 0;

	fwnode_property_read_string(ls->node, name, &value);
	index = match_string(choices, count, value);
	if (index < 0)
		return dev_err_probe(ls->dev, -EINVAL, "%s cannot be \"%s\"\n", name, value);

	return index;
}

/* Returns how many inputs the property lists, or 0 if it is absent. */
static int linescan_read_inputs(struct linescan *ls, const char *name, u32 *inputs)
{
	int count = fwnode_property_count_u32(ls->node, name);
	unsigned long seen = 0;
	int n;

	if (!fwnode_property_present(ls->node, name))
		return 0;

	if (count > 0 && count <= (int)ls->chip->inputs &&
	    !fwnode_property_read_u32_array(ls->node, name, inputs, count)) {
		for (n = 0; n < count && inputs[n] < ls->chip->inputs; n++)
			seen |= BIT(inputs[n]);
		if (hweight_long(seen) == count)
			return count;
	}

	return dev_err_probe(ls->dev, -EINVAL, "%s must list different inputs below %u\n",
			     name, ls->chip->inputs);
}

static int linescan_read_sensor(struct linescan *ls)
{
	static const char * const colors[] = { "mono", "rgb" };
	static const char * const arrangements[] = { "side-by-side", "interleaved" };
	static const char * const pulses[] = { "cis", "ccd" };
	struct linescan_board *board = &ls->board;
	int ret;

	if (!fwnode_property_present(ls->node, "linescan,pixels"))
		return dev_err_probe(ls->dev, -EINVAL, "linescan,pixels is missing\n");

	ret = linescan_read_inputs(ls, "linescan,inputs", board->inputs);
	if (ret < 0)
		return ret;
	board->num_inputs = ret ?: 1;

	ret = linescan_read_choice(ls, "linescan,sensor-color", colors, ARRAY_SIZE(colors));
	if (ret < 0)
		return ret;
	if (ret && board->num_inputs % LINESCAN_COLORS)
		return dev_err_probe(ls->dev, -EINVAL,
				     "linescan,inputs must list 3 or 6 inputs for an rgb sensor\n");
	board->color = colors[ret];

	ret = linescan_read_choice(ls, "linescan,arrangement", arrangements,
				   ARRAY_SIZE(arrangements));
	if (ret < 0)
		return ret;
	board->arrangement = arrangements[ret];

	ret = linescan_read_choice(ls, "linescan,sensor-pulses", pulses, ARRAY_SIZE(pulses));
	if (ret < 0)
		return ret;
	board->ccd = ret;

	board->dummy_pixels = linescan_offset_range(ls).min;
	board->clocks_per_pixel = 1;

	return linescan_read_range(ls, "linescan,pixels", linescan_length_range(ls),
				   &board->pixels) ?:
	       linescan_read_range(ls, "linescan,dummy-pixels", linescan_offset_range(ls),
				   &board->dummy_pixels) ?:
	       linescan_read_number(ls, "linescan,resolution-dpi", 1, U16_MAX,
				    &board->resolution_dpi) ?:
	       linescan_read_number(ls, "linescan,row-spacing", 0, U8_MAX, &board->row_spacing) ?:
	       linescan_read_number(ls, "linescan,clocks-per-pixel", 1, LINESCAN_MAX_SLOTS / 2,
				    &board->clocks_per_pixel) ?:
	       linescan_read_number(ls, "linescan,sensor-clock-delay", 0, LINESCAN_MAX_SLOTS - 1,
				    &board->clock_delay);
}

static int linescan_read_polarities(struct linescan *ls)
{
	static const char * const outputs[LINESCAN_OUTPUTS] = {
		"led0", "led1", "led2", "step", "start", "gate", "sync",
	};
	static const char name[] = "linescan,active-low-outputs";
	const char *listed[LINESCAN_OUTPUTS];
	int count, output;

	if (!fwnode_property_present(ls->node, name))
		return 0;

	count = fwnode_property_read_string_array(ls->node, name, listed, ARRAY_SIZE(listed));
	if (count < 0)
		return dev_err_probe(ls->dev, -EINVAL, "%s must list outputs by name\n", name);

	while (count--) {
		output = match_string(outputs, ARRAY_SIZE(outputs), listed[count]);
		if (output < 0)
			return dev_err_probe(ls->dev, -EINVAL, "%s: no output is called \"%s\"\n",
					     name, listed[count]);
		ls->board.active_low |= BIT(output);
	}

	return 0;
}

static int linescan_read_wiring(struct linescan *ls)
{
	static const char * const lights[] = {
		[LINESCAN_LIGHT_NONE] = "none",
		[LINESCAN_LIGHT_WHITE] = "white",
		[LINESCAN_LIGHT_RGB] = "rgb",
	};
	struct linescan_board *board = &ls->board;
	u32 delay = U32_MAX;
	int ret;

	ret = linescan_read_choice(ls, "linescan,light", lights, ARRAY_SIZE(lights));
	if (ret < 0)
		return ret;
	board->light = ret;

	ret = linescan_read_inputs(ls, "linescan,input-order", board->input_order);
	if (ret < 0)
		return ret;
	if (ret && ret != ls->chip->inputs)
		return dev_err_probe(ls->dev, -EINVAL, "linescan,input-order must list %u inputs\n",
				     ls->chip->inputs);
	board->reordered = ret;

	ret = linescan_read_number(ls, "linescan,pipeline-delay", 0, U16_MAX, &delay);
	if (ret)
		return ret;
	board->pipeline_delay = delay == U32_MAX ? -1 : (int)delay;

	return linescan_read_number(ls, "linescan,capture-phase", 0, LINESCAN_MAX_PHASE,
				    &board->capture_phase) ?:
	       linescan_read_polarities(ls);
}

static int linescan_read_settings(struct linescan *ls)
{
	struct linescan_settings *settings = &ls->settings;
	u32 line_hz = LINESCAN_DEFAULT_LINE_HZ, exposure_us = U32_MAX;
	unsigned int color;
	int ret;

	ret = linescan_read_choice(ls, "linescan,trigger-source", linescan_trigger_source_names,
				   LINESCAN_TRIGGER_SOURCES);
	if (ret < 0)
		return ret;
	if (ret != LINESCAN_TRIGGER_INTERNAL && !linescan_bridge_has_trigger(ls->bridge))
		return dev_err_probe(ls->dev, -EINVAL,
				     "linescan,trigger-source: the bridge has no trigger inputs\n");

	*settings = (struct linescan_settings) {
		.rate = LINESCAN_DEFAULT_RATE,
		.length = ls->board.pixels,
		.offset = ls->board.dummy_pixels,
		.illumination = ls->board.light == LINESCAN_LIGHT_NONE ?
				LINESCAN_ILLUMINATION_OFF : LINESCAN_ILLUMINATION_WHITE,
		.trigger_source = ret,
		.trigger_divider = 1,
		.feed = 1,
	};

	ret = linescan_read_number(ls, "linescan,sampling-frequency-hz", 1, INT_MAX,
				   &settings->rate) ?:
	      linescan_read_number(ls, "linescan,line-frequency-hz", 1, LINESCAN_MAX_LINE_HZ,
				   &line_hz) ?:
	      linescan_read_number(ls, "linescan,exposure-us", 1, 10 * USEC_PER_SEC,
				   &exposure_us) ?:
	      linescan_read_number(ls, "linescan,trigger-divider", 1, U16_MAX,
				   &settings->trigger_divider);
	if (ret)
		return ret;

	settings->line_uhz = (u64)line_hz * MICRO;
	for (color = 0; color < LINESCAN_COLORS; color++)
		settings->exposure_ns[color] = (u64)exposure_us * NSEC_PER_USEC;

	return 0;
}

/* The board as described has to work with all of its sensor's outputs on. */
static int linescan_check_board(struct linescan *ls)
{
	const struct linescan_clocking *clocking;
	struct linescan_plan plan;
	unsigned long inputs = 0;
	unsigned int n;

	for (n = 0; n < ls->board.num_inputs; n++)
		inputs |= BIT(ls->board.inputs[n]);

	if (linescan_make_plan(ls, &ls->settings, inputs, &plan))
		return dev_err_probe(ls->dev, -EINVAL,
				     "cannot scan linescan,pixels on linescan,inputs: %s\n",
				     plan.refusal);

	clocking = &plan.mode.clocking;
	if (fwnode_property_present(ls->node, "linescan,sampling-frequency-hz") &&
	    (ls->settings.rate < clocking->min_rate || ls->settings.rate > clocking->max_rate))
		return dev_err_probe(ls->dev, -EINVAL,
				     "linescan,sampling-frequency-hz must be %u to %u\n",
				     clocking->min_rate, clocking->max_rate);

	linescan_remember_clock(ls, &plan);

	return 0;
}

int linescan_read_board(struct linescan *ls)
{
	return linescan_read_sensor(ls) ?:
	       linescan_read_wiring(ls) ?:
	       linescan_read_settings(ls) ?:
	       linescan_check_board(ls);
}
