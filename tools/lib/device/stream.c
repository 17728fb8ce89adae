// SPDX-License-Identifier: GPL-2.0-only
/* The device's one stream, which any program can stop, restart or leave behind. */
#include <string.h>

#include "device/attr.h"
#include "device/stream.h"
#include "util/util.h"

int ls_stream_state(struct linescan_device *dev)
{
	static const char *const names[] = {
		[LS_STREAM_IDLE] = "idle",
		[LS_STREAM_RUNNING] = "running",
		[LS_STREAM_UNREAD] = "unread",
		[LS_STREAM_FAILED] = "failed",
	};
	char text[32];
	int ret;

	if (!ls_attr_exists(dev, NULL, "stream_state"))
		return LS_STREAM_UNKNOWN;
	ret = ls_link_read(dev->link, NULL, "stream_state", text, sizeof(text));
	if (ret)
		return ret;
	for (size_t i = 0; i < ARRAY_SIZE(names); i++)
		if (!strcmp(text, names[i]))
			return (int)i;
	return LS_STREAM_UNKNOWN;
}

static int open_buffer(struct linescan_device *dev, size_t scans, bool cyclic,
		       struct ls_buffer *buffer)
{
	const char *channels[LS_MAX_CHANNELS] = { };

	for (unsigned int i = 0; i < dev->sensor.num_inputs; i++)
		channels[i] = ls_input_channel(dev, i);
	if (ls_link_has_channel(dev->link, "count0"))
		channels[dev->sensor.num_inputs] = "count0";
	return ls_link_open_buffer(dev->link, channels, scans, cyclic, buffer);
}

bool ls_end_orphaned_stream(struct linescan_device *dev)
{
	int state = ls_stream_state(dev);
	struct ls_buffer buffer;
	int ret;

	if (state < 0 || state == LS_STREAM_RUNNING || (state == LS_STREAM_UNKNOWN && dev->uri) ||
	    ls_link_buffer_is_open(dev->link))
		return false;

	/*
	 * libiio reaches buffer/enable only by opening a buffer. For a cyclic one
	 * it disables the old stream and then gives up, so no paper moves. And
	 * iiod refuses it, without harm, while another of its clients streams.
	 */
	ret = open_buffer(dev, 1, true, &buffer);
	if (!ret)
		ls_buffer_close(&buffer);
	return ret != -EBUSY;
}

int ls_stream_open(struct linescan_device *dev, size_t pixels, struct ls_buffer *buffer)
{
	int ret;

	if (!ls_link_has_channel(dev->link, "count0"))
		return linescan_fail(ENOTSUP, "%s does not number its lines: update its driver",
				     linescan_chip(dev));
	ret = ls_lease_check(&dev->lease);
	if (!ret)
		ret = open_buffer(dev, pixels, false, buffer);
	if (ret == -EINVAL && !ls_link_trigger(dev->link))
		return linescan_fail(EINVAL, "%s has no trigger: write %s-dev%s to its %s", dev->id,
				     dev->chip, dev->id + strcspn(dev->id, "0123456789"),
				     "trigger/current_trigger");
	if (ret == -EINVAL)
		return linescan_fail(EINVAL, "cannot start lines: %s; %s",
				     "the chip's settings do not allow these inputs at this rate",
				     "dmesg on the board says which to change");
	return ret ? linescan_fail(-ret, "cannot start lines: %s", ls_iio_cause(-ret)) : 0;
}
