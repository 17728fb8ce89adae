/* SPDX-License-Identifier: GPL-2.0-only */
/* A stream that moves. */
#ifndef _LINESCAN_FEED_H_
#define _LINESCAN_FEED_H_

#include "types.h"

/* At any time. */
u64 linescan_feed_min_row_ns(const struct linescan_motion *motion,
			     const struct linescan_feed *feed);
unsigned int linescan_feed_restarts(const struct linescan_motion *motion);

/* With the backend's lock held, while no lines run. */
int linescan_feed_prepare(struct linescan_motion *motion, const struct linescan_feed *feed,
			  const struct linescan_program *program);
void linescan_feed_start(struct linescan_motion *motion, struct linescan_sink *sink,
			 struct linescan_counters *counters);

#endif
