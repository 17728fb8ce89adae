// SPDX-License-Identifier: GPL-2.0-only
/*
 * What programs need to share a scanner: which one it is, whose turn it is,
 * and what its stream does.
 *
 * A scan is many writes to sysfs and then a stream, and IIO keeps two programs
 * apart only during the stream. A file lock would not reach the clients of
 * iiod, which see nothing but attributes. So the claim is an attribute, and a
 * lease: it lapses unless it is renewed, because its holder may die or lose its
 * network. It is advisory, so that iio_attr works as on any device.
 */
#include <linux/cleanup.h>
#include <linux/iio/iio.h>
#include <linux/kstrtox.h>
#include <linux/ktime.h>
#include <linux/of.h>
#include <linux/spinlock.h>
#include <linux/string.h>
#include <linux/sysfs.h>

#include "attrs.h"
#include "ring.h"
#include "state.h"
#include "stream.h"

#define LINESCAN_CLAIM_MS	3000

static ssize_t linescan_claim_show(struct iio_dev *indio_dev, uintptr_t private,
				   const struct iio_chan_spec *chan, char *buf)
{
	struct linescan *ls = linescan_ring_owner(indio_dev);
	s64 left;

	scoped_guard(spinlock, &ls->claim.lock)
		left = ktime_ms_delta(ls->claim.expires, ktime_get());

	return sysfs_emit(buf, "%lld\n", max(left, 0LL));
}

static ssize_t linescan_claim_store(struct iio_dev *indio_dev, uintptr_t private,
				    const struct iio_chan_spec *chan, const char *buf, size_t len)
{
	struct linescan *ls = linescan_ring_owner(indio_dev);
	struct linescan_claim *claim = &ls->claim;
	bool take = strstarts(buf, "take "), drop = strstarts(buf, "drop ");
	ktime_t now = ktime_get();
	ssize_t ret = len;
	u64 token;

	if (!take && !drop && !strstarts(buf, "keep "))
		return -EINVAL;
	if (kstrtou64(strchr(buf, ' ') + 1, 10, &token) || !token)
		return -EINVAL;

	spin_lock(&claim->lock);
	if (token != claim->token && !take) {
		ret = -ESTALE;
	} else if (token != claim->token && ktime_before(now, claim->expires)) {
		ret = -EBUSY;
	} else {
		claim->token = drop ? 0 : token;
		claim->expires = drop ? 0 : ktime_add_ms(now, LINESCAN_CLAIM_MS);
	}
	spin_unlock(&claim->lock);

	return ret;
}

static ssize_t linescan_stream_state_show(struct iio_dev *indio_dev, uintptr_t private,
					  const struct iio_chan_spec *chan, char *buf)
{
	return sysfs_emit(buf, "%s\n", linescan_stream_state(linescan_ring_owner(indio_dev)));
}

static ssize_t linescan_stream_number_show(struct iio_dev *indio_dev, uintptr_t private,
					   const struct iio_chan_spec *chan, char *buf)
{
	struct linescan *ls = linescan_ring_owner(indio_dev);

	return sysfs_emit(buf, "%u\n", READ_ONCE(ls->stream.number));
}

static ssize_t linescan_firmware_path_show(struct iio_dev *indio_dev, uintptr_t private,
					   const struct iio_chan_spec *chan, char *buf)
{
	struct linescan *ls = linescan_ring_owner(indio_dev);

	return sysfs_emit(buf, "%pfw\n", ls->hw.node);
}

static ssize_t linescan_host_serial_show(struct iio_dev *indio_dev, uintptr_t private,
					 const struct iio_chan_spec *chan, char *buf)
{
	const char *serial = "";

	of_property_read_string(of_root, "serial-number", &serial);

	return sysfs_emit(buf, "%s\n", serial);
}

const struct iio_chan_spec_ext_info linescan_sharing_attrs[] = {
	LINESCAN_ATTR("claim", 0, linescan_claim_show, linescan_claim_store),
	LINESCAN_ATTR("stream_state", 0, linescan_stream_state_show, NULL),
	LINESCAN_ATTR("stream_number", 0, linescan_stream_number_show, NULL),
	LINESCAN_ATTR("firmware_path", 0, linescan_firmware_path_show, NULL),
	LINESCAN_ATTR("host_serial", 0, linescan_host_serial_show, NULL),
};
