// SPDX-License-Identifier: GPL-2.0-only
/*
 * The calls of libiio that may talk to iiod. In libiio 0.x:
 *
 * - Requests are sent without MSG_NOSIGNAL.
 * - A time-out is EPIPE, like a closed connection. The answer may still come,
 *   and would be taken for that of the next request.
 * - iiod has one time-out for all its clients, which each of them sets. In 0.24
 *   it ends the stream when a refill runs into that.
 */
#include <signal.h>
#include <stdlib.h>

#include "link/link.h"

struct sigpipe_guard {
	sigset_t sigpipe;
	sigset_t mask;
	bool was_pending;
};

static void block_sigpipe(struct sigpipe_guard *guard)
{
	sigset_t pending;

	sigemptyset(&guard->sigpipe);
	sigaddset(&guard->sigpipe, SIGPIPE);
	pthread_sigmask(SIG_BLOCK, &guard->sigpipe, &guard->mask);
	sigpending(&pending);
	guard->was_pending = sigismember(&pending, SIGPIPE);
}

/* One that was pending before is the program's own, and stays. */
static void discard_sigpipe(const struct sigpipe_guard *guard)
{
	if (!guard->was_pending)
		sigtimedwait(&guard->sigpipe, NULL, &(struct timespec){ });
	pthread_sigmask(SIG_SETMASK, &guard->mask, NULL);
}

int ls_link_connect(const char *uri, struct iio_context **context)
{
	struct sigpipe_guard guard;
	int ret = 0;

	block_sigpipe(&guard);
	*context = uri ? iio_create_context_from_uri(uri) : iio_create_local_context();
	if (!*context) {
		ret = errno > 0 ? -errno : -EIO;
	} else if (iio_context_set_timeout(*context, uri ? LS_TIMEOUT_MS : 0) == -EPIPE) {
		iio_context_destroy(*context);
		*context = NULL;
		ret = -EPIPE;
	}
	discard_sigpipe(&guard);
	return ret;
}

void ls_link_disconnect(struct iio_context *context)
{
	struct sigpipe_guard guard;

	if (!context)
		return;
	block_sigpipe(&guard);
	iio_context_destroy(context);
	discard_sigpipe(&guard);
}

/* If it returns true, end_request() must follow. */
static bool begin_request(struct linescan_device *dev, struct sigpipe_guard *guard)
{
	if (!dev->uri)
		return true;
	pthread_mutex_lock(&dev->link_lock);
	if (dev->link_lost) {
		pthread_mutex_unlock(&dev->link_lock);
		return false;
	}
	block_sigpipe(guard);
	return true;
}

static int end_request(struct linescan_device *dev, const struct sigpipe_guard *guard,
		       ssize_t result)
{
	if (dev->uri) {
		/* The driver gives none of these for an attribute. */
		if (result == -ECONNRESET || result == -EHOSTUNREACH || result == -ENETUNREACH)
			result = -EPIPE;
		if (result == -EPIPE)
			dev->link_lost = true;
		discard_sigpipe(guard);
		pthread_mutex_unlock(&dev->link_lock);
	}
	return result < 0 ? (int)result : 0;
}

int ls_link_read(struct linescan_device *dev, const struct iio_channel *channel, const char *name,
		 char *text, size_t size)
{
	struct sigpipe_guard guard = { };
	ssize_t ret;

	if (!begin_request(dev, &guard))
		return -EPIPE;
	if (channel)
		ret = iio_channel_attr_read(channel, name, text, size);
	else
		ret = iio_device_attr_read(dev->iio, name, text, size);
	return end_request(dev, &guard, ret);
}

int ls_link_read_integer(struct linescan_device *dev, const char *name, long long *value)
{
	char text[32], *end;
	int ret;

	ret = ls_link_read(dev, NULL, name, text, sizeof(text));
	if (ret)
		return ret;
	*value = strtoll(text, &end, 10);
	return end == text ? -EPROTO : 0;
}

int ls_link_write(struct linescan_device *dev, const struct iio_channel *channel, const char *name,
		  const char *text)
{
	struct sigpipe_guard guard = { };
	ssize_t ret;

	if (!begin_request(dev, &guard))
		return -EPIPE;
	if (channel)
		ret = iio_channel_attr_write(channel, name, text);
	else
		ret = iio_device_attr_write(dev->iio, name, text);
	return end_request(dev, &guard, ret);
}

int ls_link_peek(const struct iio_device *iio, const char *name, char *text, size_t size)
{
	struct sigpipe_guard guard;
	ssize_t ret;

	block_sigpipe(&guard);
	ret = iio_device_attr_read(iio, name, text, size);
	discard_sigpipe(&guard);
	return ret < 0 ? (int)ret : 0;
}

int ls_link_get_trigger(struct linescan_device *dev, const struct iio_device **trigger)
{
	struct sigpipe_guard guard = { };

	if (!begin_request(dev, &guard))
		return -EPIPE;
	return end_request(dev, &guard, iio_device_get_trigger(dev->iio, trigger));
}

int ls_link_open_buffer(struct linescan_device *dev, size_t scans, bool cyclic,
			struct iio_buffer **buffer)
{
	struct sigpipe_guard guard = { };

	*buffer = NULL;
	if (!begin_request(dev, &guard))
		return -EPIPE;
	*buffer = iio_device_create_buffer(dev->iio, scans, cyclic);
	return end_request(dev, &guard, *buffer ? 0 : -errno);
}

int ls_link_scans_waiting(struct linescan_device *dev, long long *scans)
{
	struct sigpipe_guard guard = { };

	if (!begin_request(dev, &guard))
		return -EPIPE;
	return end_request(dev, &guard,
			   iio_device_buffer_attr_read_longlong(dev->iio, "data_available", scans));
}

void ls_link_close_buffer(struct iio_buffer *buffer)
{
	/* For a cancelled buffer, libiio just closes the connection. */
	iio_buffer_cancel(buffer);
	iio_buffer_destroy(buffer);
}
