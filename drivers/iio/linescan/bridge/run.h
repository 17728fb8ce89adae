/* SPDX-License-Identifier: GPL-2.0-only */
/* Starting and stopping the lines. */
#ifndef _LINESCAN_RUN_H_
#define _LINESCAN_RUN_H_

#include "bridge.h"

void linescan_bridge_init_run(struct linescan_bridge *bridge);
int linescan_bridge_start(struct linescan_bridge *bridge, const struct linescan_program *program,
			  struct linescan_sink *sink, struct linescan_counters *counters);
void linescan_bridge_poll_now(struct linescan_bridge *bridge);
void linescan_bridge_stop(struct linescan_bridge *bridge);
int linescan_bridge_trigger(struct linescan_bridge *bridge);

#endif
