/* SPDX-License-Identifier: GPL-2.0-only */
/* Speeds, and the ramps that lead to them. */
#ifndef _LINESCAN_RAMP_H_
#define _LINESCAN_RAMP_H_

#include "mechanics.h"

/**
 * struct linescan_ramp - how the bridge accelerates to a speed, and brakes
 * @speed: MOVE_SPEED, which is also the ramp's time in microseconds
 * @scale: MOVE_SCALE. The motor cruises at @speed / @scale steps a microsecond.
 * @steps: the ramp's length
 */
struct linescan_ramp {
	u32 speed;
	u32 scale;
	u32 steps;
};

int linescan_ramp_exact(const struct linescan_mechanics *mechanics, u32 steps, u64 us,
			struct linescan_ramp *ramp);
struct linescan_ramp linescan_ramp_to(const struct linescan_mechanics *mechanics, u32 speed);
u32 linescan_speed_within(const struct linescan_mechanics *mechanics, u32 room);

#endif
