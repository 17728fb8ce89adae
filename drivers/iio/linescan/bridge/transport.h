/* SPDX-License-Identifier: GPL-2.0-only */
/* What the backend offers to, and needs from, the link to a bridge. */
#ifndef _LINESCAN_TRANSPORT_H_
#define _LINESCAN_TRANSPORT_H_

#include <linux/types.h>

#include "../unpack/unpack.h"

struct device;
struct linescan_bridge;
struct regmap;

/* Readable bytes that must follow the data given to linescan_bridge_receive(). */
#define LINESCAN_RECEIVE_SLACK	LINESCAN_UNPACK_SLACK

/**
 * struct linescan_pace - how the frames of a stream come
 * @frame_bytes: the size of each
 * @fifo_frames: how many fit in the bridge
 * @batch: how many the reader can wait for, at the top rate
 * @batch_us: the time that those take
 * @steady: they come at that rate. A trigger's may come at any lower one, or stop.
 */
struct linescan_pace {
	unsigned int frame_bytes;
	unsigned int fifo_frames;
	unsigned int batch;
	unsigned int batch_us;
	bool steady;
};

/**
 * struct linescan_transport_ops - a way to get frames out of a bridge
 * @frame_time_ns: the link time to plan for a frame of this size
 * @start: get ready for frames, before the first line
 * @poll: called a few times a second with the number of frames in the bridge,
 *	so that a link that has stalled can get going again. @overdue says that
 *	a line made before the last poll has not come, nor any other since.
 * @stop: the lines have ended. Fetch what the bridge still holds, then let go
 *	of everything; no frame is handed in after this returns.
 * @measure: optional; no lines run. Time the link, and give the bytes a second
 *	that it carries and that @frame_time_ns counts on; 0 if it cannot tell.
 */
struct linescan_transport_ops {
	u64 (*frame_time_ns)(void *priv, unsigned int frame_bytes);
	int (*start)(void *priv, struct linescan_bridge *bridge, const struct linescan_pace *pace);
	void (*poll)(void *priv, unsigned int waiting, bool overdue);
	void (*stop)(void *priv);
	int (*measure)(void *priv, u32 *rate, u32 *planned_rate);
};

int devm_linescan_bridge_register(struct device *dev, struct regmap *regmap,
				  const struct linescan_transport_ops *ops, void *priv);
unsigned int linescan_bridge_receive(struct linescan_bridge *bridge, const u8 *data,
				     unsigned int size, unsigned int announced);
void linescan_bridge_stop_with_filler(struct linescan_bridge *bridge,
				      void (*stop_link)(void *priv), void *priv);

#endif
