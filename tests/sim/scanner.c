// SPDX-License-Identifier: GPL-2.0-only
/* The wires from the bridge to the chip, the sensor, the light and the motor. */

#include <linux/device.h>
#include <linux/math64.h>
#include <linux/timekeeping.h>

#include "sim.h"

#define NO_START		(U32_MAX / 2)

void sim_violation(void *context, const char *rule)
{
	struct sim *sim = context;
	struct sim_logs *logs = sim->logs;

	for (unsigned int i = 0; i < logs->violations; i++) {
		if (logs->violation[i] == rule)
			return;
	}
	if (logs->violations < SIM_VIOLATION_LOG)
		logs->violation[logs->violations++] = rule;
}

void sim_log_control(void *context, u16 word)
{
	struct sim *sim = context;

	sim->logs->control[sim->logs->controls++ % SIM_CONTROL_LOG] = word;
}

static u64 ticks_to_ns(struct sim *sim, u64 ticks)
{
	return div_u64(ticks * NSEC_PER_USEC, sim->bridge.config.tick_mhz);
}

static void on_clock(void *context, const struct bridge_waveform *waveform)
{
	struct sim *sim = context;
	struct afe_waveform pins;

	if (waveform) {
		pins = (struct afe_waveform) {
			.slots = waveform->slots,
			.slot_ps = DIV_ROUND_CLOSEST(waveform->slot_ticks * 1000000,
						     sim->bridge.config.tick_mhz),
			.clock = waveform->clock,
			.pulse = { waveform->pulse[0], waveform->pulse[1] },
		};
		sim->scanner.pixel_ticks = waveform->slots * waveform->slot_ticks;
		sim->scanner.sensor_clocked = waveform->sensor_clock;
	}
	afe_set_clock(sim->scanner.afe, ktime_get_ns(), waveform ? &pins : NULL);
}

static void on_run(void *context, const struct bridge_stream *stream)
{
	struct sim *sim = context;
	struct sim_scanner *scanner = &sim->scanner;

	scanner->in_period = false;
	if (stream) {
		scanner->stream = *stream;
		scanner->steps = 0;
		scanner->flashes = 0;
		sim->logs->lights = 0;
		sim->logs->hits = 0;
		sim->failing_transfers = 0;
	}
	afe_set_capture(scanner->afe, ktime_get_ns(), stream && stream->keeps_data);
}

static void light_now(struct sim_scanner *scanner, u32 microamps[AFE_LEDS])
{
	if (scanner->constant_light)
		microamps[0] = SENSOR_NOMINAL_UA;
	else
		afe_led_currents(scanner->afe, microamps);
}

static u32 pixels_to_ns(struct sim *sim, u32 pixels)
{
	return min_t(u64, ticks_to_ns(sim, (u64)pixels * sim->scanner.pixel_ticks), U32_MAX);
}

/* Gives the sensor the light that has shone since the last call, up to @pixel. */
static void shine(struct sim *sim, u32 pixel)
{
	struct sim_scanner *scanner = &sim->scanner;
	struct sim_logs *logs = sim->logs;
	struct sim_light light = { .line = scanner->period.exposed_line };
	u32 pixels = pixel - scanner->lit_until;
	struct sim_light *last;

	if (!scanner->in_period || !pixels)
		return;

	scanner->lit_until = pixel;
	light.ns = pixels_to_ns(sim, pixels);
	light_now(scanner, light.microamps);

	if (!memchr_inv(light.microamps, 0, sizeof(light.microamps)))
		return;
	sensor_expose(scanner->sensor, light.microamps, light.ns);

	/* An edge of another output does not end a stretch of light. */
	last = logs->lights ? &logs->light[logs->lights - 1] : NULL;
	if (last && last->line == light.line && scanner->logged_until == pixel - pixels &&
	    !memcmp(last->microamps, light.microamps, sizeof(light.microamps)))
		last->ns += light.ns;
	else if (logs->lights < SIM_LIGHT_LOG)
		logs->light[logs->lights++] = light;
	else
		return;
	scanner->logged_until = pixel;
}

static enum sensor_scene current_scene(struct sim *sim)
{
	if (sim->settings.source == SIM_SOURCE_PATTERN)
		return SENSOR_PATTERN;

	switch (sim->settings.scene) {
	case SIM_SCENE_DOCUMENT:
		return SENSOR_DOCUMENT;
	case SIM_SCENE_WHITE:
		return SENSOR_WHITE;
	case SIM_SCENE_BLACK:
		return SENSOR_BLACK;
	default:
		/* Without steps the sensor stays over the white strip. */
		return sim->scanner.stream.steps ? SENSOR_DOCUMENT : SENSOR_WHITE;
	}
}

static void start_readout(struct sim *sim)
{
	struct sim_scanner *scanner = &sim->scanner;
	u32 line = scanner->period.read_line;

	if (!scanner->period.reads)
		scanner->flushed_ns = sensor_gathered_ns(scanner->sensor);
	sensor_start(scanner->sensor, current_scene(sim), line, line / scanner->stream.colors);
}

static void on_outputs(void *context, unsigned int levels, u32 pixel)
{
	struct sim *sim = context;
	struct sim_scanner *scanner = &sim->scanner;
	unsigned int changed = levels ^ scanner->outputs;
	unsigned int rising = levels & changed;

	shine(sim, pixel);
	scanner->outputs = levels;
	afe_set_led_pins(scanner->afe, levels & BRIDGE_LEDS);

	if (!scanner->in_period)
		return;
	if (rising & BRIDGE_START)
		start_readout(sim);
	/* A CCD holds its pixels back until the gate pulse is over. */
	if (scanner->sensor_clocked &&
	    (scanner->ccd ? changed & BRIDGE_GATE : rising & BRIDGE_START))
		scanner->start_pixel = pixel;
	if (rising & BRIDGE_STEP)
		scanner->steps++;
	if (rising & BRIDGE_LEDS)
		scanner->flashes++;
}

/* It works on whole lines, wanted or not: RB + 2 dummies, then the eights in R7 and R6. */
static u32 ak8406_line_end(struct afe *afe)
{
	const u32 overflow_delay = 2;
	u8 reg[16];

	afe_registers(afe, reg);
	return reg[0xb] + 2 + 8 * ((reg[6] >> 4 & 3) << 8 | reg[7]) + overflow_delay;
}

static u32 on_begin_period(void *context, const struct bridge_period *period)
{
	struct sim *sim = context;
	struct sim_scanner *scanner = &sim->scanner;

	scanner->period = *period;
	scanner->in_period = true;
	scanner->lit_until = 0;
	scanner->start_pixel = NO_START;

	if (scanner->chip.type == AFE_AK8406)
		return ak8406_line_end(scanner->afe);
	/* Lines without frames are for a chip that measures them itself. */
	return scanner->stream.keeps_data ? 0 :
	       scanner->optics.dummy_pixels + scanner->optics.pixels;
}

static void on_end_period(void *context, const struct bridge_period *period)
{
	struct sim *sim = context;

	shine(sim, period->pixels);
	sim->scanner.in_period = false;
}

static bool on_pixels(void *context, u32 first, u32 count, struct bridge_pixel *pixels)
{
	struct sim *sim = context;
	struct sim_scanner *scanner = &sim->scanner;
	u32 period = first - scanner->start_pixel;
	struct afe_output output = { };
	struct afe_input input;
	bool flag = false;

	for (; count; count--, pixels++) {
		sensor_pixel(scanner->sensor, period++, input.level);
		memcpy(input.table, pixels->table, sizeof(input.table));
		input.sync = pixels->sync;
		afe_pixel(scanner->afe, &input, &output);
		memcpy(pixels->lanes, output.lanes, sizeof(output.lanes));
		flag |= output.flag;
	}
	return flag;
}

static void on_skip(void *context, u32 count, bool sync)
{
	struct sim *sim = context;
	u32 microamps[AFE_LEDS] = { };

	/* A sensor goes on gathering light while the bridge waits for a trigger. */
	if (!sim->scanner.in_period) {
		light_now(&sim->scanner, microamps);
		sensor_expose(sim->scanner.sensor, microamps, pixels_to_ns(sim, count));
	}
	afe_skip(sim->scanner.afe, count, sync);
}

static u16 on_serial(void *context, const struct bridge_access *access)
{
	struct sim *sim = context;
	struct afe_serial pins = {
		.word = access->data,
		.clock_hz = sim->bridge.config.tick_mhz * 500000 / access->unit_ticks,
		.idle_high = access->idle_high,
		.turn = access->read,
		.on_lanes = access->shared,
	};
	u16 answer = afe_serial_access(sim->scanner.afe, ktime_get_ns(), &pins);

	if (sim->second_chip) {
		mutex_lock_nested(&sim->second_chip->lock, SINGLE_DEPTH_NESTING);
		answer |= afe_serial_access(sim->second_chip->scanner.afe, ktime_get_ns(), &pins);
		mutex_unlock(&sim->second_chip->lock);
	}
	return answer;
}

static u8 on_parallel(void *context, const struct bridge_access *access)
{
	struct sim *sim = context;
	struct afe_parallel pins = {
		.address = access->address,
		.data = access->data,
		.read = access->read,
		.unit_ns = ticks_to_ns(sim, access->unit_ticks),
		.on_lanes = access->shared,
	};

	return afe_parallel_access(sim->scanner.afe, ktime_get_ns(), &pins);
}

const struct bridge_ops sim_bridge_ops = {
	.clock = on_clock,
	.run = on_run,
	.begin_period = on_begin_period,
	.end_period = on_end_period,
	.outputs = on_outputs,
	.pixels = on_pixels,
	.skip = on_skip,
	.serial = on_serial,
	.parallel = on_parallel,
	.frame = sim_damage_frame,
	.violation = sim_violation,
};
