// SPDX-License-Identifier: GPL-2.0-only
/*
 * From the user's settings, the board and the chip's mode to the bridge's
 * program. Nothing here touches hardware, so a change is tried by planning it.
 */
#include <linux/bitops.h>
#include <linux/math.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/string.h>
#include <linux/time64.h>
#include <linux/units.h>

#include "../bridge/bridge.h"
#include "light.h"
#include "plan.h"

#define LINESCAN_MIN_LINE_NS	(50 * NSEC_PER_USEC)
/* How long a line may wait in the bridge for others to share its transfer. */
#define LINESCAN_BATCH_NS	(20 * NSEC_PER_MSEC)
/* A CCD's SH rises 0.1 to 1 us after ICG falls; its width and ICG's lag are 1 us or more. */
#define LINESCAN_CCD_LEAD_NS	500
#define LINESCAN_CCD_PULSE_NS	2000

/*
 * linescan,input-order speaks of the mode with all inputs. In a smaller mode, the
 * inputs that it converts keep the order that they have there.
 */
static void linescan_correct_order(const struct linescan_hardware *hw, struct linescan_mode *mode)
{
	struct linescan_layout *layout = &mode->layout;
	u8 really[LINESCAN_MAX_INPUTS] = { };
	unsigned int n, arrival = 0;
	unsigned long converted = 0;

	for (n = 0; n < layout->samples; n++)
		converted |= BIT(layout->input[n]);

	for (n = 0; n < hw->chip->inputs; n++) {
		unsigned int expected = mode->full_order[n], input;

		if (!(converted & BIT(expected)))
			continue;

		do {
			input = hw->board.input_order[mode->full_order[arrival++]];
		} while (!(converted & BIT(input)));
		really[expected] = input;
	}

	for (n = 0; n < layout->samples; n++)
		layout->input[n] = really[layout->input[n]];
}

static int linescan_plan_mode(const struct linescan_hardware *hw, unsigned long inputs,
			      struct linescan_plan *plan)
{
	struct linescan_layout *layout = &plan->mode.layout;

	if (hw->chip->get_mode(hw->indio_dev, inputs, &plan->mode))
		return linescan_refuse(plan, "the chip's mode does not go with these channels");

	if (hw->board.reordered)
		linescan_correct_order(hw, &plan->mode);
	memcpy(plan->geometry.order, layout->input, sizeof(plan->geometry.order));
	if (hw->board.pipeline_delay >= 0)
		layout->delay = hw->board.pipeline_delay;

	if (layout->first_lane + linescan_layout_lanes(layout) > linescan_bridge_lanes(hw->bridge))
		return linescan_refuse(plan, "the bridge has too few lanes for this mode");

	return 0;
}

static u32 linescan_stretch(u32 pattern, unsigned int slots, unsigned int factor)
{
	u32 stretched = 0;
	unsigned int n;

	for (n = 0; n < slots * factor; n++)
		if (pattern & BIT(n / factor))
			stretched |= BIT(n);

	return stretched;
}

static u32 linescan_square_wave(unsigned int slots, unsigned int cycles, unsigned int delay)
{
	unsigned int half = slots / (2 * cycles);
	u32 pattern = 0;
	unsigned int n;

	for (n = 0; n < slots; n++)
		if (!(n / half % 2))
			pattern |= BIT((n + delay) % slots);

	return pattern;
}

static int linescan_plan_waveform(const struct linescan_hardware *hw, struct linescan_plan *plan)
{
	const struct linescan_clocking *clocking = &plan->mode.clocking;
	const struct linescan_layout *layout = &plan->mode.layout;
	struct linescan_program *program = &plan->program;
	struct linescan_waveform *waveform = &program->waveform;
	unsigned int sensor_clocks = hw->board.clocks_per_pixel;
	unsigned int factor = 1, slots, half, delay, n;

	/* The sensor's clock may need finer slots than the chip does. */
	while (clocking->slots * factor % (2 * sensor_clocks))
		factor++;
	slots = clocking->slots * factor;
	if (slots > LINESCAN_MAX_SLOTS)
		return linescan_refuse(plan, "linescan,clocks-per-pixel does not fit this mode");

	delay = DIV_ROUND_CLOSEST(hw->board.clock_delay * slots, LINESCAN_MAX_SLOTS);
	waveform->slots = slots;
	waveform->clock = linescan_square_wave(slots, clocking->clocks, 0);
	waveform->sensor_clock = linescan_square_wave(slots, sensor_clocks, delay);
	waveform->sync_slot = clocking->sync_slot * factor;
	/* A CIS takes its start pulse at a rising clock edge, so change it at a falling one. */
	waveform->start_slot = (slots / (2 * sensor_clocks) + delay) % slots;
	for (n = 0; n < ARRAY_SIZE(waveform->pulse); n++)
		waveform->pulse[n] = linescan_stretch(clocking->pulse[n], clocking->slots, factor);

	for (n = 0; n < clocking->slots; n++)
		if (clocking->table & BIT(n))
			program->table_slots |= BIT(n * factor);

	half = slots / (2 * clocking->clocks);
	for (n = 1; n <= 2 * clocking->clocks; n++)
		if (n % layout->beat_length == layout->delay % layout->beat_length)
			program->capture_slots |= BIT(n * half - 1);

	return 0;
}

static int linescan_plan_rate(const struct linescan_settings *settings, struct linescan_plan *plan)
{
	const struct linescan_clocking *clocking = &plan->mode.clocking;
	struct linescan_waveform *waveform = &plan->program.waveform;
	u32 slots = waveform->slots, tick_hz = plan->tick_hz;
	u32 rate = clamp(settings->rate, clocking->min_rate, clocking->max_rate);
	u32 fewest, most, ticks;

	if (settings->rate_is_explicit && rate != settings->rate)
		return linescan_refuse(plan, "sampling_frequency is out of range for this mode");

	/* Rates are shown rounded down, and a limit such as 10 MHz / 3 is given so. */
	fewest = tick_hz / slots / (clocking->max_rate + 1) + 1;
	most = min_t(u32, tick_hz / slots / max(clocking->min_rate, 1U), LINESCAN_MAX_SLOT_TICKS);
	if (fewest > most)
		return linescan_refuse(plan, "the bridge cannot make a clock for this mode");

	ticks = clamp(tick_hz / slots / max(rate, 1U), fewest, most);
	if (ticks < most && rate < (tick_hz / slots / ticks + tick_hz / slots / (ticks + 1)) / 2)
		ticks++;

	waveform->slot_ticks = ticks;
	plan->pixel_ticks = ticks * slots;
	plan->geometry.rate = tick_hz / plan->pixel_ticks;
	plan->min_rate = tick_hz / (most * slots);
	plan->max_rate = tick_hz / (fewest * slots);

	return 0;
}

/* Returns the pixel period from which the sensor's dummy pixels count. */
static u32 linescan_plan_sensor_pulses(const struct linescan_hardware *hw,
				       struct linescan_plan *plan)
{
	struct linescan_waveform *waveform = &plan->program.waveform;
	u32 lead, width;

	if (!hw->board.ccd) {
		linescan_add_window(plan, LINESCAN_OUT_START, 0, 1, 1);
		plan->pulse_pixels = 2;
		return 0;
	}

	/* In slots. */
	lead = max_t(u32, 1, LINESCAN_CCD_LEAD_NS * (plan->tick_hz / HZ_PER_MHZ) /
			     (waveform->slot_ticks * (u32)NSEC_PER_USEC));
	width = linescan_ns_to_pixels(plan, LINESCAN_CCD_PULSE_NS);
	waveform->start_slot = lead % waveform->slots;
	plan->pulse_pixels = DIV_ROUND_UP(lead, waveform->slots) + 2 * width;
	linescan_add_window(plan, LINESCAN_OUT_START, lead / waveform->slots, width, 1);
	linescan_add_window(plan, LINESCAN_OUT_GATE, 0, plan->pulse_pixels, 1);
	plan->program.invert ^= BIT(LINESCAN_OUT_GATE);

	return plan->pulse_pixels;
}

static int linescan_plan_sync(struct linescan_plan *plan)
{
	bool rests_active = plan->mode.sync == LINESCAN_SYNC_ALWAYS;
	u32 dummies = plan->geometry.offset;

	if (plan->mode.sync_active_low != rests_active)
		plan->program.invert ^= BIT(LINESCAN_OUT_SYNC);

	if (plan->mode.sync == LINESCAN_SYNC_START)
		linescan_add_window(plan, LINESCAN_OUT_SYNC, 0, 1, 1);
	if (plan->mode.sync != LINESCAN_SYNC_DUMMIES)
		return 0;

	/* It changes up to a pixel late, and must be over before the first active one. */
	if (dummies < 3)
		return linescan_refuse(plan, "the line clamp needs 3 or more dummy pixels");

	linescan_add_window(plan, LINESCAN_OUT_SYNC, dummies / 2, dummies - dummies / 2 - 1, 1);

	return 0;
}

static int linescan_plan_capture(const struct linescan_hardware *hw, struct linescan_plan *plan)
{
	const struct linescan_layout *layout = &plan->mode.layout;
	const struct linescan_geometry *geometry = &plan->geometry;
	struct linescan_program *program = &plan->program;

	program->lanes = linescan_layout_lanes(layout);
	program->first_lane = layout->first_lane;
	program->phase = hw->board.capture_phase;
	program->skip = DIV_ROUND_UP(geometry->offset * 2 * plan->mode.clocking.clocks +
				     layout->delay, layout->beat_length);
	program->beats = geometry->length * linescan_layout_beats(layout);
	program->payload_bytes = DIV_ROUND_UP(program->beats * program->lanes, 32) * sizeof(u32);
	program->table_start = max((int)geometry->offset + plan->mode.table_delay, 0);
	program->table_length = geometry->length * hweight32(program->table_slots);

	if (program->payload_bytes + LINESCAN_FRAME_OVERHEAD > hw->bridge->fifo_bytes)
		return linescan_refuse(plan, "the line does not fit in the bridge's FIFO");

	return 0;
}

static u32 linescan_min_period(const struct linescan_hardware *hw, const struct linescan_plan *plan)
{
	const struct linescan_mode *mode = &plan->mode;
	struct linescan_bridge *bridge = hw->bridge;
	u32 frame_bytes = plan->program.payload_bytes + LINESCAN_FRAME_OVERHEAD;
	u32 line, link, tail;

	tail = DIV_ROUND_UP(mode->layout.delay, 2 * mode->clocking.clocks) + LINESCAN_PERIOD_MARGIN;
	line = plan->geometry.offset + plan->geometry.length + max(tail, mode->line_overhead);

	link = linescan_ns_to_pixels(plan, bridge->ops->frame_time_ns(bridge->priv, frame_bytes));
	/* With room for one frame only, it has to be gone before the next one comes. */
	if (bridge->fifo_bytes < 2 * frame_bytes)
		link += plan->geometry.length;

	return max(max3(line, link, linescan_light_min_period(plan)),
		   max_t(u32, LINESCAN_MIN_PERIOD,
			 linescan_ns_to_pixels(plan, LINESCAN_MIN_LINE_NS)));
}

static int linescan_plan_period(const struct linescan_hardware *hw,
				const struct linescan_settings *settings,
				struct linescan_plan *plan)
{
	u64 pixel_uhz = div_u64((u64)plan->tick_hz * MICRO, plan->pixel_ticks);
	u32 frame_bytes = plan->program.payload_bytes + LINESCAN_FRAME_OVERHEAD;
	u32 shortest = linescan_min_period(hw, plan), longest, period, colors = 1;

	if (settings->illumination == LINESCAN_ILLUMINATION_SEQUENCE)
		colors = plan->mode.sequencer.colors ? plan->mode.sequencer.colors :
						       LINESCAN_COLORS;
	if (settings->min_row_ns > colors * LINESCAN_MAX_LINE_NS)
		return linescan_refuse(plan, "the motor is too slow for rows of this height");

	shortest = max(shortest,
		       linescan_ns_to_pixels(plan, DIV_ROUND_UP_ULL(settings->min_row_ns, colors)));
	longest = min_t(u32, LINESCAN_MAX_PERIOD,
			linescan_ns_to_pixels(plan, LINESCAN_MAX_LINE_NS));
	if (shortest > longest)
		return linescan_refuse(plan, "the link is too slow for a line of this length");

	plan->min_line_uhz = div_u64(pixel_uhz, longest);
	plan->max_line_uhz = div_u64(pixel_uhz, shortest);
	if (settings->line_rate_is_explicit && settings->line_uhz > plan->max_line_uhz)
		return linescan_refuse(plan, "line_frequency is too high for these channels");

	period = clamp_t(u64, DIV64_U64_ROUND_CLOSEST(pixel_uhz, settings->line_uhz),
			 shortest, longest);
	plan->line_uhz = div_u64(pixel_uhz, period);
	plan->geometry.period = period;
	plan->program.period = period;

	/* Half of the FIFO stays free for the lines that come while a batch is fetched. */
	plan->program.batch = max(min(linescan_ns_to_pixels(plan, LINESCAN_BATCH_NS) / period,
				      hw->bridge->fifo_bytes / frame_bytes / 2), 1U);

	return 0;
}

static int linescan_plan_trigger(const struct linescan_hardware *hw,
				 const struct linescan_settings *settings,
				 struct linescan_plan *plan)
{
	struct linescan_program *program = &plan->program;

	program->divider = settings->trigger_divider;
	if (settings->trigger_source == LINESCAN_TRIGGER_INTERNAL)
		return 0;

	if (!linescan_bridge_has_trigger(hw->bridge))
		return linescan_refuse(plan, "the bridge has no trigger inputs");

	program->source = settings->trigger_source == LINESCAN_TRIGGER_ENCODER ?
			  LINESCAN_SOURCE_ENCODER : LINESCAN_SOURCE_EXTERNAL;
	program->batch = 1;

	return 0;
}

/* On -EINVAL, plan->refusal has the reason. */
int linescan_make_plan(const struct linescan_hardware *hw, const struct linescan_settings *settings,
		       unsigned long inputs, struct linescan_plan *plan)
{
	int ret;

	memset(plan, 0, sizeof(*plan));
	plan->geometry.inputs = inputs;
	plan->tick_hz = hw->bridge->tick_hz;
	plan->program.invert = hw->board.active_low;

	ret = linescan_plan_mode(hw, inputs, plan);
	if (ret)
		return ret;

	ret = linescan_plan_waveform(hw, plan);
	if (ret)
		return ret;

	ret = linescan_plan_rate(settings, plan);
	if (ret)
		return ret;

	plan->geometry.offset = linescan_plan_sensor_pulses(hw, plan) + settings->offset;
	plan->geometry.length = settings->length;

	ret = linescan_plan_sync(plan);
	if (ret)
		return ret;

	ret = linescan_plan_capture(hw, plan);
	if (ret)
		return ret;

	ret = linescan_plan_period(hw, settings, plan);
	if (ret)
		return ret;

	ret = linescan_plan_trigger(hw, settings, plan);
	if (ret)
		return ret;

	ret = linescan_plan_light(hw, settings, plan);
	if (ret)
		return ret;

	if (hw->chip->check && hw->chip->check(hw->indio_dev, &plan->geometry))
		return linescan_refuse(plan, "the chip's settings do not go with this line");

	return 0;
}
