// SPDX-License-Identifier: GPL-2.0-only
/* What every step of planning uses. */
#include <linux/errno.h>
#include <linux/kernel.h>
#include <linux/math.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/units.h>

#include "timing.h"

int linescan_refuse(struct linescan_plan *plan, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vsnprintf(plan->refusal, sizeof(plan->refusal), format, args);
	va_end(args);

	return -EINVAL;
}

/* Rounds up. */
u32 linescan_ns_to_pixels(const struct linescan_plan *plan, u64 ns)
{
	u64 pixels = DIV_ROUND_UP_ULL(min(ns, LINESCAN_MAX_LINE_NS) * (plan->tick_hz / HZ_PER_MHZ),
				      plan->pixel_ticks * (u32)NSEC_PER_USEC);

	return min_t(u64, pixels, U32_MAX / 2);
}

/* Rounds down, so that linescan_ns_to_pixels() gives @pixels back. */
u64 linescan_pixels_to_ns(const struct linescan_plan *plan, u32 pixels)
{
	return div_u64((u64)pixels * plan->pixel_ticks * NSEC_PER_USEC, plan->tick_hz / HZ_PER_MHZ);
}

void linescan_add_window(struct linescan_plan *plan, enum linescan_output output,
			 u32 on, u32 length, u8 color_mask)
{
	struct linescan_program *program = &plan->program;

	program->window[program->windows++] = (struct linescan_window) {
		.on = on,
		.off = on + length,
		.output = output,
		.color_mask = color_mask,
	};
}
