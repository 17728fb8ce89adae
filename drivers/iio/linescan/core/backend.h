/* SPDX-License-Identifier: GPL-2.0-only */
/* The state that the backend's files share. */
#ifndef _LINESCAN_BACKEND_H_
#define _LINESCAN_BACKEND_H_

#include <linux/iio/linescan.h>
#include <linux/ktime.h>
#include <linux/mutex.h>
#include <linux/wait.h>

#include "../bridge/bridge.h"
#include "../plan/plan.h"
#include "../unpack/unpack.h"
#include "ring.h"
#include "sharing.h"

/* What a running buffer needs for each line. */
struct linescan_stream {
	struct linescan_sink sink;
	struct linescan_unpacker unpacker;
	struct linescan_counters counters;
	/* Streams since the probe, this one included. */
	unsigned int number;
	unsigned int pixels;
	bool timestamps;
	s64 start_ns;
	ktime_t started;
	u64 elapsed_us;
};

struct linescan {
	struct device *dev;
	struct fwnode_handle *node;
	const struct linescan_chip *chip;
	struct linescan_bridge *bridge;
	struct iio_dev *indio_dev;
	struct iio_trigger *trigger;
	struct linescan_ring *ring;
	struct linescan_board board;
	struct linescan_claim claim;

	/* Guards what follows, and the chip driver's settings. */
	struct mutex lock;
	struct linescan_settings settings;
	/* The buffer is enabled, or a one-off capture runs. */
	bool streaming;
	/* Lines run; false in a stream that a suspend has ended. */
	bool running;
	struct linescan_stream stream;
	/* A one-off capture sleeps without the lock; see linescan_wait_for_capture(). */
	bool capture_sleeps;
	wait_queue_head_t capture_woke;

	/* Guards the last plan's clock, which runtime PM starts without the lock above. */
	struct mutex clock_lock;
	struct linescan_waveform waveform;
	u8 invert;
};

/* core.c */
void linescan_remember_clock(struct linescan *ls, const struct linescan_plan *plan);
int linescan_prepare_lines(struct linescan *ls, const struct linescan_plan *plan);
int linescan_run_lines(struct linescan *ls, const struct linescan_plan *plan,
		       struct linescan_sink *sink, struct linescan_counters *counters);
void linescan_end_lines(struct linescan *ls);

/* stream.c */
int devm_linescan_stream_setup(struct linescan *ls);
const char *linescan_stream_state(struct linescan *ls);

#endif
