// SPDX-License-Identifier: GPL-2.0-only
/*
 * Programs take turns at a scanner. The driver's claim lapses after 3 s, so a
 * thread renews it. An older driver has none, and only refuses settings during
 * a stream.
 */
#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <sys/random.h>
#include <unistd.h>

#include "device/attr.h"
#include "device/claim.h"
#include "device/stream.h"
#include "link/link.h"

#define RENEW_MS	500
/* For this long after a renewal was asked for, the claim certainly holds. */
#define CERTAIN_MS	1500
/* By then the claim of a killed program has lapsed, and its stream counts as unread. */
#define WAIT_MS		6000
#define POLL_MS		50

static int write_claim(struct linescan_device *dev, const char *verb)
{
	int64_t asked = ls_now_ms();
	char text[32];
	int ret;

	snprintf(text, sizeof(text), "%s %" PRIu64, verb, dev->claim.token);
	ret = ls_link_write(dev, NULL, "claim", text);
	if (!ret)
		dev->claim.renewed_ms = asked;
	return ret == -ESTALE ? -ENOLCK : ret;
}

int ls_check_claim(struct linescan_device *dev)
{
	if (!dev->claim.token || ls_now_ms() - dev->claim.renewed_ms < CERTAIN_MS)
		return 0;
	return write_claim(dev, "keep");
}

static bool renew(void *dev)
{
	return write_claim(dev, "keep") != -ENOLCK;
}

/* Returns -EAGAIN if whoever has the scanner may be dead. */
static int try_to_take(struct linescan_device *dev, long long *left_before)
{
	long long left;
	int ret;

	ret = ls_link_read_integer(dev, "claim", &left);
	if (ret)
		return ret;
	if (left > *left_before)
		return -EBUSY;
	*left_before = left;
	if (left)
		return -EAGAIN;

	/* A reader that knows of no claim, or one that sleeps, keeps its stream. */
	ret = ls_stream_state(dev);
	if (ret < 0)
		return ret;
	if (ret == LS_STREAM_RUNNING || (ret != LS_STREAM_IDLE && ls_stream_is_held(dev)))
		return -EAGAIN;
	ret = write_claim(dev, "take");
	return ret == -EBUSY ? -EAGAIN : ret;
}

static int take(struct linescan_device *dev)
{
	int64_t deadline = ls_now_ms() + WAIT_MS;
	long long left = LLONG_MAX;

	for (;;) {
		bool last_try = ls_now_ms() > deadline;
		int ret = try_to_take(dev, &left);

		if (ret != -EAGAIN)
			return ret;
		if (last_try)
			return -EBUSY;
		if (dev->cancelled)
			return -ECANCELED;
		usleep(POLL_MS * 1000);
	}
}

/* iiod may have been restarted while the device lay idle. */
static int revive_link(struct linescan_device *dev)
{
	long long pixels;

	if (dev->uri && ls_link_read_integer(dev, "line_length", &pixels))
		return ls_reconnect(dev);
	return 0;
}

static int begin_claim(struct linescan_device *dev)
{
	struct ls_claim *claim = &dev->claim;
	int ret;

	if (getentropy(&claim->token, sizeof(claim->token)))
		return linescan_fail(errno, "cannot get a random number: %m");
	claim->token |= 1;

	ret = take(dev);
	if (ret == -ECANCELED)
		return linescan_fail(ECANCELED, "cancelled");
	if (ret == -EBUSY)
		return linescan_fail(EBUSY, "%s", ls_iio_cause(EBUSY));
	if (ret)
		return linescan_fail(-ret, "cannot claim the scanner: %s", ls_iio_cause(-ret));

	claim->keeper = (struct ls_ticker){ .tick = renew, .data = dev, .period_ms = RENEW_MS };
	ret = ls_ticker_start(&claim->keeper);
	if (ret)
		write_claim(dev, "drop");
	return ret;
}

int ls_claim(struct linescan_device *dev)
{
	int ret = 0;

	if (!dev->claim.depth) {
		ret = revive_link(dev);
		if (!ret && ls_attr_exists(dev, NULL, "claim"))
			ret = begin_claim(dev);
	}
	if (ret)
		dev->claim.token = 0;
	else
		dev->claim.depth++;
	return ret;
}

void ls_release(struct linescan_device *dev)
{
	if (--dev->claim.depth || !dev->claim.token)
		return;
	ls_ticker_stop(&dev->claim.keeper);
	write_claim(dev, "drop");
	dev->claim.token = 0;
}
