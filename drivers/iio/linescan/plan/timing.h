/* SPDX-License-Identifier: GPL-2.0-only */
/* A plan, and its unit of time: the pixel period. */
#ifndef _LINESCAN_TIMING_H_
#define _LINESCAN_TIMING_H_

#include <linux/iio/linescan.h>
#include <linux/time64.h>

#include "../bridge/program.h"

#define LINESCAN_MAX_LINE_NS	(10ULL * NSEC_PER_SEC)

struct linescan_plan {
	struct linescan_mode mode;
	struct linescan_geometry geometry;
	struct linescan_program program;
	u32 tick_hz;
	u32 pixel_ticks;
	/* Pixel periods that the sensor's start pulses take. */
	u32 pulse_pixels;
	u32 min_rate;
	u32 max_rate;
	u64 line_uhz;
	u64 min_line_uhz;
	u64 max_line_uhz;
	/* In pixel periods. */
	u32 exposure[LINESCAN_COLORS];
	u32 max_exposure;
	/* The illumination of each line in a cycle of program.colors. */
	u8 line_light[LINESCAN_COLORS];
	/* Why there is no such plan. */
	const char *refusal;
};

int linescan_refuse(struct linescan_plan *plan, const char *reason);
u32 linescan_ns_to_pixels(const struct linescan_plan *plan, u64 ns);
u64 linescan_pixels_to_ns(const struct linescan_plan *plan, u32 pixels);
void linescan_add_window(struct linescan_plan *plan, enum linescan_output output,
			 u32 on, u32 length, u8 color_mask);

#endif
