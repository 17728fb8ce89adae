/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The calls of libiio that may talk to iiod. Any thread may make them. They
 * return a negative errno and set no message; -EPIPE is a lost connection.
 */
#ifndef LS_LINK_H
#define LS_LINK_H

#include "device/device.h"

/* @uri is NULL for this machine. */
int ls_link_connect(const char *uri, struct iio_context **context);
void ls_link_disconnect(struct iio_context *context);

/* A NULL @channel means the device itself. */
int ls_link_read(struct linescan_device *dev, const struct iio_channel *channel, const char *name,
		 char *text, size_t size);
int ls_link_read_integer(struct linescan_device *dev, const char *name, long long *value);
int ls_link_write(struct linescan_device *dev, const struct iio_channel *channel, const char *name,
		  const char *text);
int ls_link_get_trigger(struct linescan_device *dev, const struct iio_device **trigger);

/* For a device that has been found, but not opened. */
int ls_link_peek(const struct iio_device *iio, const char *name, char *text, size_t size);

/*
 * A local refill waits without limit. Through iiod, refill only what
 * ls_link_scans_waiting() has shown, and in a thread that blocks SIGPIPE.
 */
int ls_link_open_buffer(struct linescan_device *dev, size_t scans, bool cyclic,
			struct iio_buffer **buffer);
/* After a fault the driver shows a line's worth, so that a refill gets the error. */
int ls_link_scans_waiting(struct linescan_device *dev, long long *scans);
/* Never waits for iiod, which ends the stream a little later. */
void ls_link_close_buffer(struct iio_buffer *buffer);

#endif
