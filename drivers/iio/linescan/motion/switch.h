/* SPDX-License-Identifier: GPL-2.0-only */
/* The home or paper switch, and where its edges lie. */
#ifndef _LINESCAN_SWITCH_H_
#define _LINESCAN_SWITCH_H_

#include <linux/bitops.h>

#include "state.h"

#define LINESCAN_COUNTER_SIGN_BIT	23

/* The position at which the bridge's POSITION is the low 24 bits of @counter. */
static inline s64 linescan_position_of(const struct linescan_motion *motion, u32 counter)
{
	return motion->status.position +
	       sign_extend32(counter - motion->counter, LINESCAN_COUNTER_SIGN_BIT);
}

u32 linescan_switch_stop_bits(const struct linescan_mechanics *mechanics,
			      enum linescan_until until);
int linescan_switch_begin(struct linescan_motion *motion);
int linescan_switch_follow(struct linescan_motion *motion, u32 state);

#endif
