/* SPDX-License-Identifier: GPL-2.0-only */
/* The far end of the RTL's pins. It holds every control access to the protocol's timing. */
#ifndef GATEWARE_WIRES_H
#define GATEWARE_WIRES_H

#include "dut.h"

/* Times are ticks. Those of an access count from its select line's fall. */
struct wires {
	struct world *world;
	struct rtl_outputs before;
	__u64 now;

	__u32 half;
	__u32 lanes[16];

	struct bridge_access access;
	__u64 began;
	__u64 oe_rose;
	__u64 data_changed;
	__u32 driven_from;
	unsigned int clocks;
	__u8 answer;
};

/* No pin of the control ports is driven high. */
bool wires_are_parked(const struct rtl_outputs *out);
/* Takes the outputs during one tick, and gives the inputs at its end. */
void wires_tick(struct wires *wires, const struct rtl_outputs *out, struct rtl_inputs *in);

#endif
