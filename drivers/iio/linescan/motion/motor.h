/* SPDX-License-Identifier: GPL-2.0-only */
/* The bridge's motor: its power, and one move at a time. For the job's worker. */
#ifndef _LINESCAN_MOTOR_H_
#define _LINESCAN_MOTOR_H_

#include "state.h"

#define LINESCAN_MOTOR_POLL_MS	10

int linescan_motor_init(struct linescan_motion *motion);
void linescan_motor_release(struct linescan_motion *motion);
int linescan_motor_on(struct linescan_motion *motion);
void linescan_motor_off(struct linescan_motion *motion);
u32 linescan_motor_counter(const struct linescan_motion *motion, s64 position);
int linescan_motor_run(struct linescan_motion *motion, s64 target,
		       const struct linescan_ramp *ramp, enum linescan_until until);

#endif
