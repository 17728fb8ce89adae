// SPDX-License-Identifier: GPL-2.0-only
/* The arithmetic is that of "Motion" in Documentation/iio/linescan/bridge-protocol.rst. */
#include <linux/errno.h>
#include <linux/gcd.h>
#include <linux/limits.h>
#include <linux/math.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/time64.h>

#include "ramp.h"

/*
 * The steepest ramp that the motor can follow to exactly @steps in @us, which
 * is no more than its top speed. -EINVAL if that is too slow for the registers.
 */
int linescan_ramp_exact(const struct linescan_mechanics *mechanics, u32 steps, u64 us,
			struct linescan_ramp *ramp)
{
	u64 least_scale = DIV_ROUND_UP_ULL((u64)USEC_PER_SEC * USEC_PER_SEC,
					   mechanics->acceleration);
	u32 rest, common;
	u64 factor;

	div_u64_rem(us, steps, &rest);
	common = gcd(steps, rest);
	us = div_u64(us, common);

	factor = DIV64_U64_ROUND_UP(least_scale, us);
	if (factor * us > U32_MAX)
		return -EINVAL;

	ramp->scale = factor * us;
	ramp->speed = factor * (steps / common);
	ramp->steps = div_u64((u64)ramp->speed * (ramp->speed + 1) / 2, ramp->scale);

	return 0;
}

struct linescan_ramp linescan_ramp_to(const struct linescan_mechanics *mechanics, u32 speed)
{
	struct linescan_ramp ramp = { };

	/* The lowest acceleration leaves room in the registers for a whole second. */
	linescan_ramp_exact(mechanics, speed, USEC_PER_SEC, &ramp);

	return ramp;
}

/* The speed that full acceleration reaches in @room steps, up to the top speed. */
u32 linescan_speed_within(const struct linescan_mechanics *mechanics, u32 room)
{
	return clamp_t(u32, int_sqrt64(2ULL * mechanics->acceleration * room), 1,
		       mechanics->top_speed);
}
