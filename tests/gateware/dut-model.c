// SPDX-License-Identifier: GPL-2.0-only
/* The simulator's C bridge as a bridge under test. Its link takes no time. */
#include <stdlib.h>

#include "dut.h"

struct model {
	struct dut dut;
	struct bridge bridge;
	unsigned int halves;
};

struct bridge *model_bridge(struct dut *dut)
{
	return &((struct model *)dut)->bridge;
}

static void on_clock(void *context, const struct bridge_waveform *waveform)
{
	struct model *model = context;

	if (waveform)
		model->halves = 2 * __builtin_popcount(waveform->clock & ~(waveform->clock << 1));
}

static bool on_pixels(void *context, __u32 first, __u32 count, struct bridge_pixel *pixels)
{
	struct model *model = context;
	struct world *world = model->dut.world;
	__u32 seen = 0;

	for (__u32 half = 0; world->lanes && half < count * model->halves; half++) {
		__u32 lanes = world->lanes(world, first * model->halves + half);

		pixels[half / model->halves].lanes[half % model->halves] = lanes;
		seen |= lanes;
	}
	return seen & WORLD_FLAG;
}

static __u16 on_serial(void *context, const struct bridge_access *access)
{
	struct world *world = ((struct dut *)context)->world;
	struct bridge_access seen = *access;

	if (seen.data & SERIAL_READ)
		seen.data &= 0xff00;
	return world->serial_lead << 8 | world->serial(world, &seen);
}

static __u8 on_parallel(void *context, const struct bridge_access *access)
{
	struct world *world = ((struct dut *)context)->world;

	return world->parallel(world, access);
}

static void on_violation(void *context, const char *rule)
{
	require(((struct dut *)context)->world, false, rule);
}

static const struct bridge_ops surroundings = {
	.clock = on_clock,
	.pixels = on_pixels,
	.serial = on_serial,
	.parallel = on_parallel,
	.violation = on_violation,
};

static void model_close(struct dut *dut)
{
	free(model_bridge(dut)->config.fifo_memory);
	free(model_bridge(dut)->config.table);
	free(dut);
}

static void model_reset(struct dut *dut)
{
	bridge_reset(model_bridge(dut));
}

static void model_run(struct dut *dut, __u64 ticks)
{
	struct bridge_pins pins;

	for (; ticks; ticks--, dut->ticks++) {
		if (dut->world->watch) {
			/* Starts a period that a write has made due in this very tick. */
			bridge_advance(model_bridge(dut), 0);
			bridge_get_pins(model_bridge(dut), &pins);
			dut->world->watch(dut->world, &pins);
		}
		bridge_advance(model_bridge(dut), 1);
	}
}

static void model_set_triggers(struct dut *dut, bool a, bool b)
{
	bridge_set_trigger_pins(model_bridge(dut), a, b);
}

static void model_set_switches(struct dut *dut, bool home, bool paper)
{
	bridge_set_switches(model_bridge(dut), home, paper);
}

static bool model_is_parked(struct dut *dut)
{
	return bridge_is_parked(model_bridge(dut));
}

static void model_message(struct dut *dut, const __u8 *tx, __u8 *rx, size_t size)
{
	bridge_spi_transfer(model_bridge(dut), tx, rx, size);
	bridge_spi_deselect(model_bridge(dut));
}

static bool model_ready(struct dut *dut)
{
	return bridge_ready(model_bridge(dut));
}

static __u32 model_read(struct dut *dut, unsigned int number)
{
	return bridge_read(model_bridge(dut), number);
}

static void model_write(struct dut *dut, unsigned int number, __u32 value)
{
	bridge_write(model_bridge(dut), number, value);
}

static size_t model_receive(struct dut *dut, __u8 *data, size_t size, bool *last)
{
	return bridge_stream_read(model_bridge(dut), data, size, last);
}

static const struct dut_ops model_ops = {
	.close = model_close,
	.reset = model_reset,
	.run = model_run,
	.set_triggers = model_set_triggers,
	.set_switches = model_set_switches,
	.is_parked = model_is_parked,
	.message = model_message,
	.ready = model_ready,
	.read = model_read,
	.write = model_write,
	.receive = model_receive,
};

struct dut *model_open(const struct build *build, struct world *world)
{
	struct model *model = calloc(1, sizeof(*model));
	struct bridge_config config = {
		.tick_mhz = build->tick_mhz,
		.lanes = build->lanes,
		.selects = 1,
		.parallel_port = build->parallel_port,
		.trigger_inputs = true,
		.mode_pins = build->mode_pins,
		.ccd_clocks = build->ccd_clocks,
		.motor = true,
		.hold_ticks = world->hold_ticks,
		.fifo_bytes = build->fifo_bytes,
		.fifo_memory = malloc(bridge_fifo_memory(build->fifo_bytes)),
		.table_size = build->table_size,
		.table = calloc(build->table_size + 1, sizeof(__u16)),
		.ops = &surroundings,
		.context = model,
	};

	if (!model || !config.fifo_memory || !config.table)
		abort();
	model->dut = (struct dut) { .ops = &model_ops, .build = *build, .world = world };
	bridge_init(&model->bridge, &config);
	return &model->dut;
}
