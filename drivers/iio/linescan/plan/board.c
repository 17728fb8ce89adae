// SPDX-License-Identifier: GPL-2.0-only
/* The linescan,* properties of a chip's node: the sensor, the wiring and start-up settings. */
#include <linux/bitops.h>
#include <linux/device.h>
#include <linux/property.h>
#include <linux/string.h>
#include <linux/time64.h>
#include <linux/units.h>

#include "../bridge/bridge.h"
#include "board.h"
#include "plan.h"

#define LINESCAN_DEFAULT_RATE		(2 * HZ_PER_MHZ)
#define LINESCAN_DEFAULT_LINE_HZ	100
#define LINESCAN_MAX_LINE_HZ		20000

const char * const linescan_trigger_source_names[LINESCAN_TRIGGER_SOURCES] = {
	[LINESCAN_TRIGGER_INTERNAL] = "internal",
	[LINESCAN_TRIGGER_EXTERNAL] = "external",
	[LINESCAN_TRIGGER_ENCODER] = "encoder",
};

struct linescan_range linescan_length_range(const struct linescan_hardware *hw)
{
	const struct linescan_range any = { 1, 1, LINESCAN_MAX_PIXELS };

	return hw->chip->length.max ? hw->chip->length : any;
}

struct linescan_range linescan_offset_range(const struct linescan_hardware *hw)
{
	const struct linescan_range any = { 0, 1, LINESCAN_MAX_PIXELS };

	return hw->chip->offset.max ? hw->chip->offset : any;
}

static bool linescan_in_range(struct linescan_range range, u32 value)
{
	return value >= range.min && value <= range.max && !((value - range.min) % range.step);
}

/* A property of one cell. Its absence leaves @value alone. */
struct linescan_number {
	const char *name;
	struct linescan_range range;
	u32 *value;
};

static int linescan_read_numbers(struct linescan_hardware *hw, const struct linescan_number *number,
				 size_t count)
{
	for (; count--; number++) {
		if (!fwnode_property_present(hw->node, number->name))
			continue;

		if (fwnode_property_count_u32(hw->node, number->name) != 1 ||
		    fwnode_property_read_u32(hw->node, number->name, number->value) ||
		    !linescan_in_range(number->range, *number->value))
			return dev_err_probe(hw->dev, -EINVAL,
					     "%s must be %u to %u, in steps of %u\n", number->name,
					     number->range.min, number->range.max,
					     number->range.step);
	}

	return 0;
}

/* Returns the index of the property's value, or 0 if it is absent. */
static int linescan_read_choice(struct linescan_hardware *hw, const char *name,
				const char * const *choices, size_t count)
{
	const char *value = "";
	int index;

	if (!fwnode_property_present(hw->node, name))
		return 0;

	fwnode_property_read_string(hw->node, name, &value);
	index = match_string(choices, count, value);
	if (index < 0)
		return dev_err_probe(hw->dev, -EINVAL, "%s cannot be \"%s\"\n", name, value);

	return index;
}

/* Returns how many inputs the property lists, or 0 if it is absent. */
static int linescan_read_inputs(struct linescan_hardware *hw, const char *name, u32 *inputs)
{
	int count = fwnode_property_count_u32(hw->node, name);
	unsigned long seen = 0;
	int n;

	if (!fwnode_property_present(hw->node, name))
		return 0;

	if (count > 0 && count <= (int)hw->chip->inputs &&
	    !fwnode_property_read_u32_array(hw->node, name, inputs, count)) {
		for (n = 0; n < count && inputs[n] < hw->chip->inputs; n++)
			seen |= BIT(inputs[n]);
		if (hweight_long(seen) == count)
			return count;
	}

	return dev_err_probe(hw->dev, -EINVAL, "%s must list different inputs below %u\n",
			     name, hw->chip->inputs);
}

static int linescan_read_sensor(struct linescan_hardware *hw)
{
	static const char * const colors[] = { "mono", "rgb" };
	static const char * const arrangements[] = { "side-by-side", "interleaved" };
	static const char * const pulses[] = { "cis", "ccd" };
	struct linescan_board *board = &hw->board;
	const struct linescan_number numbers[] = {
		{ "linescan,pixels", linescan_length_range(hw), &board->pixels },
		{ "linescan,dummy-pixels", linescan_offset_range(hw), &board->dummy_pixels },
		{ "linescan,resolution-dpi", { 1, 1, U16_MAX }, &board->resolution_dpi },
		{ "linescan,row-spacing", { 0, 1, U8_MAX }, &board->row_spacing },
		{ "linescan,clocks-per-pixel", { 1, 1, LINESCAN_MAX_SLOTS / 2 },
		  &board->clocks_per_pixel },
		{ "linescan,sensor-clock-delay", { 0, 1, LINESCAN_MAX_SLOTS - 1 },
		  &board->clock_delay },
	};
	int ret;

	if (!fwnode_property_present(hw->node, "linescan,pixels"))
		return dev_err_probe(hw->dev, -EINVAL, "linescan,pixels is missing\n");

	ret = linescan_read_inputs(hw, "linescan,inputs", board->inputs);
	if (ret < 0)
		return ret;
	board->num_inputs = max(ret, 1);

	ret = linescan_read_choice(hw, "linescan,sensor-color", colors, ARRAY_SIZE(colors));
	if (ret < 0)
		return ret;
	if (ret && board->num_inputs % LINESCAN_COLORS)
		return dev_err_probe(hw->dev, -EINVAL,
				     "linescan,inputs must list 3 or 6 inputs for an rgb sensor\n");
	board->color = colors[ret];

	ret = linescan_read_choice(hw, "linescan,arrangement", arrangements,
				   ARRAY_SIZE(arrangements));
	if (ret < 0)
		return ret;
	board->arrangement = arrangements[ret];

	ret = linescan_read_choice(hw, "linescan,sensor-pulses", pulses, ARRAY_SIZE(pulses));
	if (ret < 0)
		return ret;
	board->ccd = ret;

	board->dummy_pixels = linescan_offset_range(hw).min;
	board->clocks_per_pixel = 1;

	return linescan_read_numbers(hw, numbers, ARRAY_SIZE(numbers));
}

static int linescan_read_polarities(struct linescan_hardware *hw)
{
	static const char * const outputs[LINESCAN_OUTPUTS] = {
		"led0", "led1", "led2", "step", "start", "gate", "sync",
	};
	static const char name[] = "linescan,active-low-outputs";
	const char *listed[LINESCAN_OUTPUTS];
	int count, output;

	if (!fwnode_property_present(hw->node, name))
		return 0;

	count = fwnode_property_read_string_array(hw->node, name, listed, ARRAY_SIZE(listed));
	if (count < 0)
		return dev_err_probe(hw->dev, -EINVAL, "%s must list outputs by name\n", name);

	while (count--) {
		output = match_string(outputs, ARRAY_SIZE(outputs), listed[count]);
		if (output < 0)
			return dev_err_probe(hw->dev, -EINVAL, "%s: no output is called \"%s\"\n",
					     name, listed[count]);
		hw->board.active_low |= BIT(output);
	}

	return 0;
}

static int linescan_read_wiring(struct linescan_hardware *hw)
{
	static const char * const lights[] = {
		[LINESCAN_LIGHT_NONE] = "none",
		[LINESCAN_LIGHT_WHITE] = "white",
		[LINESCAN_LIGHT_RGB] = "rgb",
	};
	struct linescan_board *board = &hw->board;
	u32 delay = U32_MAX;
	const struct linescan_number numbers[] = {
		{ "linescan,pipeline-delay", { 0, 1, U16_MAX }, &delay },
		{ "linescan,capture-phase", { 0, 1, LINESCAN_MAX_PHASE }, &board->capture_phase },
	};
	int ret;

	ret = linescan_read_choice(hw, "linescan,light", lights, ARRAY_SIZE(lights));
	if (ret < 0)
		return ret;
	board->light = ret;

	ret = linescan_read_inputs(hw, "linescan,input-order", board->input_order);
	if (ret < 0)
		return ret;
	if (ret && ret != hw->chip->inputs)
		return dev_err_probe(hw->dev, -EINVAL, "linescan,input-order must list %u inputs\n",
				     hw->chip->inputs);
	board->reordered = ret;

	ret = linescan_read_numbers(hw, numbers, ARRAY_SIZE(numbers));
	if (ret)
		return ret;
	board->pipeline_delay = delay == U32_MAX ? -1 : (int)delay;

	return linescan_read_polarities(hw);
}

static int linescan_read_settings(struct linescan_hardware *hw, struct linescan_settings *settings)
{
	u32 line_hz = LINESCAN_DEFAULT_LINE_HZ, exposure_us = U32_MAX;
	const struct linescan_number numbers[] = {
		{ "linescan,sampling-frequency-hz", { 1, 1, INT_MAX }, &settings->rate },
		{ "linescan,line-frequency-hz", { 1, 1, LINESCAN_MAX_LINE_HZ }, &line_hz },
		{ "linescan,exposure-us", { 1, 1, 10 * USEC_PER_SEC }, &exposure_us },
		{ "linescan,trigger-divider", { 1, 1, U16_MAX }, &settings->trigger_divider },
	};
	unsigned int color;
	int ret;

	ret = linescan_read_choice(hw, "linescan,trigger-source", linescan_trigger_source_names,
				   LINESCAN_TRIGGER_SOURCES);
	if (ret < 0)
		return ret;
	if (ret != LINESCAN_TRIGGER_INTERNAL && !linescan_bridge_has_trigger(hw->bridge))
		return dev_err_probe(hw->dev, -EINVAL,
				     "linescan,trigger-source: the bridge has no trigger inputs\n");

	*settings = (struct linescan_settings) {
		.rate = LINESCAN_DEFAULT_RATE,
		.length = hw->board.pixels,
		.offset = hw->board.dummy_pixels,
		.illumination = hw->board.light == LINESCAN_LIGHT_NONE ?
				LINESCAN_ILLUMINATION_OFF : LINESCAN_ILLUMINATION_WHITE,
		.trigger_source = ret,
		.trigger_divider = 1,
		.feed = 1,
	};

	ret = linescan_read_numbers(hw, numbers, ARRAY_SIZE(numbers));
	if (ret)
		return ret;

	settings->line_uhz = (u64)line_hz * MICRO;
	for (color = 0; color < LINESCAN_COLORS; color++)
		settings->exposure_ns[color] = (u64)exposure_us * NSEC_PER_USEC;

	return 0;
}

/* The board as described has to work with all of its sensor's outputs on. */
static int linescan_check_board(struct linescan_hardware *hw,
				const struct linescan_settings *settings,
				struct linescan_plan *plan)
{
	const struct linescan_clocking *clocking;
	unsigned long inputs = 0;
	unsigned int n;

	for (n = 0; n < hw->board.num_inputs; n++)
		inputs |= BIT(hw->board.inputs[n]);

	if (linescan_make_plan(hw, settings, inputs, plan))
		return dev_err_probe(hw->dev, -EINVAL,
				     "cannot scan linescan,pixels on linescan,inputs: %s\n",
				     plan->refusal);

	clocking = &plan->mode.clocking;
	if (fwnode_property_present(hw->node, "linescan,sampling-frequency-hz") &&
	    (settings->rate < clocking->min_rate || settings->rate > clocking->max_rate))
		return dev_err_probe(hw->dev, -EINVAL,
				     "linescan,sampling-frequency-hz must be %u to %u\n",
				     clocking->min_rate, clocking->max_rate);

	return 0;
}

/* Fills in hw->board, the start-up @settings, and the @plan that they give. */
int linescan_read_board(struct linescan_hardware *hw, struct linescan_settings *settings,
			struct linescan_plan *plan)
{
	int ret;

	ret = linescan_read_sensor(hw);
	if (ret)
		return ret;

	ret = linescan_read_wiring(hw);
	if (ret)
		return ret;

	ret = linescan_read_settings(hw, settings);
	if (ret)
		return ret;

	return linescan_check_board(hw, settings, plan);
}
