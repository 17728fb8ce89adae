// SPDX-License-Identifier: GPL-2.0-only
#include "../sim/models/model-types.h"
#include "wires.h"

#define NO_SELECT	0xf
#define CLOCK_LANE	0x001
#define DATA_LANE	0x002
#define BUS_LANES	0x0ff
#define ADDRESS_LANES	0xf00

static void follow_scanner(struct wires *wires, const struct rtl_outputs *out,
			   struct rtl_inputs *in)
{
	struct world *world = wires->world;
	const size_t depth = ARRAY_SIZE(wires->lanes);
	__u32 lanes;
	struct bridge_pins pins = {
		.clock = out->clock,
		.pulse = { out->pulse & 1, out->pulse & 2 },
		.sensor_clock = out->sensor_clock,
		.sensor_clock2 = out->sensor_clock2,
		.sensor_reset = out->sensor_reset,
		.sensor_clamp = out->sensor_clamp,
		.mode = out->mode,
		.outputs = out->led | out->step * BRIDGE_STEP | out->start * BRIDGE_START |
			   out->gate * BRIDGE_GATE | out->sync * BRIDGE_SYNC,
		.table = out->table_data,
		.motor = { out->direction, out->enable_out, out->enable_driven },
	};

	if (world->watch)
		world->watch(world, &pins);

	wires->half += out->clock != wires->before.clock;
	if (out->start && !wires->before.start)
		wires->half = 0;
	wires->lanes[wires->now % depth] = world->lanes ? world->lanes(world, wires->half) : 0;

	lanes = wires->lanes[(wires->now - world->hold_ticks) % depth];
	in->data_in = lanes;
	in->flag = lanes & WORLD_FLAG;
}

/* The first rising edge comes three UNITs in, and gives the UNIT. */
static void take_serial_bit(struct wires *wires, const struct rtl_outputs *out, __u32 time)
{
	struct bridge_access *access = &wires->access;

	if (!wires->clocks)
		access->unit_ticks = time / 3;
	require(wires->world, time == (3 + 2 * wires->clocks) * access->unit_ticks,
		"a serial clock rises at the wrong time");
	require(wires->world, access->read ||
		wires->now - wires->data_changed >= access->unit_ticks, "sdata changes late");
	require(wires->world, out->sdata_enable == !access->read, "sdata turns out of time");
	access->data = access->data << 1 | out->sdata_out;
	wires->clocks++;
}

static void begin_answer(struct wires *wires, const struct rtl_outputs *out)
{
	struct bridge_access seen;

	wires->access.read = !out->sdata_enable;
	seen = wires->access;
	seen.data <<= 8;
	if (seen.data & SERIAL_READ)
		wires->answer = wires->world->serial(wires->world, &seen);
}

static void end_serial(struct wires *wires, __u32 time)
{
	struct bridge_access *access = &wires->access;

	require(wires->world, wires->clocks == 16 && time == 36 * access->unit_ticks,
		"a serial access has the wrong length");
	require(wires->world, !access->shared || wires->driven_from == access->unit_ticks,
		"the lanes are taken at the wrong time");
	if (!(access->data & SERIAL_READ))
		wires->world->serial(wires->world, access);
}

static void follow_serial(struct wires *wires, const struct rtl_outputs *out, struct rtl_inputs *in)
{
	const struct rtl_outputs *before = &wires->before;
	struct bridge_access *access = &wires->access;
	__u16 answer;
	__u32 time;
	bool bit;

	if (before->select_n == NO_SELECT) {
		*access = (struct bridge_access) {
			.address = __builtin_ctz(~out->select_n),
			.idle_high = out->sclk,
		};
		wires->began = wires->now;
		wires->clocks = 0;
		wires->answer = 0;
	}
	time = wires->now - wires->began;
	if (out->select_n == NO_SELECT) {
		require(wires->world, out->sclk == access->idle_high, "sclk is not idle");
		end_serial(wires, time);
		return;
	}

	if (out->sdata_out != before->sdata_out)
		wires->data_changed = wires->now;
	if (out->data_enable && !access->shared) {
		access->shared = true;
		wires->driven_from = time;
	}
	if (out->sclk && !before->sclk)
		take_serial_bit(wires, out, time);
	if (!out->sclk && before->sclk && wires->clocks == 8)
		begin_answer(wires, out);

	if (access->shared) {
		__u16 driven = access->read ? CLOCK_LANE : CLOCK_LANE | DATA_LANE;

		require(wires->world, out->data_enable == driven &&
			!((out->data_out ^ (out->sclk | out->sdata_out << 1)) & driven),
			"lanes 0 and 1 do not follow sclk and sdata");
	}

	/* Only the right pin has the right level, and only while the clock is low. */
	answer = wires->world->serial_lead << 8 | wires->answer;
	bit = (answer << wires->clocks >> 15 & 1) != out->sclk;
	in->sdin = bit != access->read;
	in->sdata_in = bit == (access->read && !access->shared);
	in->data_in = bit == (access->read && access->shared) ? DATA_LANE : 0;
}

static void follow_parallel(struct wires *wires, const struct rtl_outputs *out,
			    struct rtl_inputs *in)
{
	const struct rtl_outputs *before = &wires->before;
	struct bridge_access *access = &wires->access;
	bool strobes = !out->rd_n || !out->wr_n, strobed = !before->rd_n || !before->wr_n;
	__u16 word = out->oe_n ? out->data_out : out->addr << 8 | out->bus_out;
	__u32 time;
	__u8 value;

	if (before->cs_n) {
		*access = (struct bridge_access) { .address = word >> 8, .data = word & 0xff,
						   .shared = out->oe_n };
		wires->began = wires->now;
	}
	time = wires->now - wires->began;
	if (out->cs_n) {
		require(wires->world, time == 3 * access->unit_ticks && out->oe_n == access->shared,
			"a parallel access has the wrong length");
		return;
	}
	require(wires->world, word == (access->address << 8 | access->data),
		"address or data change during an access");

	if (strobes && !strobed) {
		access->unit_ticks = time;
		access->read = !out->rd_n;
		require(wires->world, !access->shared || wires->began - wires->oe_rose == time,
			"oe_n rises at the wrong time");
		require(wires->world, out->bus_enable == (!access->shared && !access->read) &&
			out->data_enable == (!access->shared ? 0 :
					     ADDRESS_LANES | (access->read ? 0 : BUS_LANES)),
			"the wrong pins are driven in a parallel access");
		wires->answer = wires->world->parallel(wires->world, access);
	}
	require(wires->world, !access->unit_ticks || strobes == (time < 2 * access->unit_ticks),
		"a strobe has the wrong length");

	/* Only the right pins have the answer, and only in the strobe's last tick. */
	value = time + 1 == 2 * access->unit_ticks ? wires->answer : ~wires->answer;
	in->data_in = access->shared ? value : (__u8)~wires->answer;
	in->bus_in = access->shared ? ~wires->answer : value;
}

bool wires_are_parked(const struct rtl_outputs *out)
{
	/* Each build has one select line; a netlist shows the others high. */
	return !(out->select_n & 1 || out->sclk || out->sdata_out || out->cs_n || out->rd_n ||
		 out->wr_n || out->oe_n || out->addr || out->bus_enable || out->data_enable);
}

static void follow_ports(struct wires *wires, const struct rtl_outputs *out, struct rtl_inputs *in)
{
	if (out->oe_n && !wires->before.oe_n)
		wires->oe_rose = wires->now;
	if (out->select_n != NO_SELECT || wires->before.select_n != NO_SELECT)
		follow_serial(wires, out, in);
	if (!out->cs_n || !wires->before.cs_n)
		follow_parallel(wires, out, in);
	if (out->select_n == NO_SELECT && out->cs_n)
		require(wires->world, !out->data_enable && !out->bus_enable &&
			out->rd_n && out->wr_n, "a bus is driven outside an access");
}

void wires_tick(struct wires *wires, const struct rtl_outputs *out, struct rtl_inputs *in)
{
	follow_scanner(wires, out, in);
	if (!wires_are_parked(out) && !wires_are_parked(&wires->before))
		follow_ports(wires, out, in);

	wires->before = *out;
	wires->now++;
}
