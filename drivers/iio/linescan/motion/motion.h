/* SPDX-License-Identifier: GPL-2.0-only */
/* Steps and switches, as the IIO side sees them. */
#ifndef _LINESCAN_MOTION_H_
#define _LINESCAN_MOTION_H_

#include "mechanics.h"

struct linescan_bridge;
struct linescan_counters;
struct linescan_motion;
struct linescan_program;
struct linescan_sink;

#define LINESCAN_EDGES		16
#define LINESCAN_MAX_ROW_STEPS	4096

enum linescan_motion_state {
	LINESCAN_STATE_IDLE,
	LINESCAN_STATE_MOVING,
	LINESCAN_STATE_LIMIT,
	LINESCAN_STATE_NO_SWITCH,
	LINESCAN_STATE_LOST,
	LINESCAN_STATE_FAILED,
};

enum linescan_until {
	LINESCAN_UNTIL_TARGET,
	LINESCAN_UNTIL_CLOSED,
	LINESCAN_UNTIL_OPEN,
};

struct linescan_move {
	s64 target;
	u32 speed;
	enum linescan_until until;
};

/* Row r of a stream begins at @start + r * @steps. With 0 @rows it runs to the limit. */
struct linescan_feed {
	s64 start;
	u32 steps;
	u32 rows;
};

/* Edge n of a job is at[n % LINESCAN_EDGES]. */
struct linescan_edges {
	unsigned int count;
	s64 at[LINESCAN_EDGES];
};

struct linescan_motion_status {
	enum linescan_motion_state state;
	bool known;
	s64 position;
	struct linescan_edges closed;
	struct linescan_edges opened;
};

/* NULL if @node describes no motor. */
struct linescan_motion *devm_linescan_motion_get(struct device *dev, struct fwnode_handle *node,
						 struct linescan_bridge *bridge);

/* At any time. */
const struct linescan_mechanics *linescan_motion_mechanics(const struct linescan_motion *motion);
void linescan_motion_get_status(struct linescan_motion *motion,
				struct linescan_motion_status *status);
int linescan_motion_check_position(struct linescan_motion *motion);
int linescan_motion_read_switch(struct linescan_motion *motion);
u64 linescan_feed_min_row_ns(const struct linescan_motion *motion,
			     const struct linescan_feed *feed);
unsigned int linescan_feed_restarts(const struct linescan_motion *motion);

/* With the backend's lock held. These three need that no lines run. */
int linescan_motion_move(struct linescan_motion *motion, const struct linescan_move *move);
int linescan_motion_home(struct linescan_motion *motion);
int linescan_feed_prepare(struct linescan_motion *motion, const struct linescan_feed *feed,
			  const struct linescan_program *program);

/* With the backend's lock held. */
void linescan_feed_start(struct linescan_motion *motion, struct linescan_sink *sink,
			 struct linescan_counters *counters);
void linescan_motion_stop(struct linescan_motion *motion);
void linescan_motion_suspend(struct linescan_motion *motion);

#endif
