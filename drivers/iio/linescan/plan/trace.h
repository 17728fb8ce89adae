/* SPDX-License-Identifier: GPL-2.0-only */
/* A plan's pins, as an oscilloscope would show the beginning of a line. */
#ifndef _LINESCAN_TRACE_H_
#define _LINESCAN_TRACE_H_

#include "timing.h"

/* iiod carries 1024 bytes of an attribute. */
#define LINESCAN_TRACE_SLOTS	1000

enum linescan_trace {
	LINESCAN_TRACE_CLOCK,
	LINESCAN_TRACE_PULSE0,
	LINESCAN_TRACE_PULSE1,
	LINESCAN_TRACE_SENSOR_CLOCK,
	LINESCAN_TRACE_SENSOR_CLOCK2,
	LINESCAN_TRACE_SENSOR_RESET,
	LINESCAN_TRACE_SENSOR_CLAMP,
	LINESCAN_TRACE_START,
	LINESCAN_TRACE_GATE,
	LINESCAN_TRACE_SYNC,
	LINESCAN_TRACE_SAMPLE,
};

unsigned int linescan_draw_trace(const struct linescan_plan *plan, enum linescan_trace trace,
				 char *levels);

#endif
