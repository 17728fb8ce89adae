// SPDX-License-Identifier: GPL-2.0-only
/* Proof that a chip's control port works both ways, at probe and on request. */

#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/mutex.h>
#include <linux/sysfs.h>

#include "afe.h"

static int akm_echo(struct akm_afe *afe, unsigned int pattern)
{
	unsigned int reg = afe->chip->echo_reg;
	unsigned int value;
	int ret;

	ret = akm_write_uncached(afe, reg, pattern) ?: akm_read_uncached(afe, reg, &value);
	if (ret)
		return dev_err_probe(afe->dev, ret, "cannot access register %u\n", reg);

	if (value != pattern)
		return dev_err_probe(afe->dev, -EIO,
				     "%pfwP: read-back mismatch: register %u gives %#04x for %#04x; %s\n",
				     afe->node, reg, value, pattern, afe->chip->echo_advice);

	return 0;
}

/* Each bit takes both values, and a shifted or mirrored pattern differs from itself. */
int akm_check_echo(struct akm_afe *afe)
{
	int ret = akm_echo(afe, 0x35) ?: akm_echo(afe, 0xca);

	akm_rewrite(afe, afe->chip->echo_reg);

	return ret;
}

static ssize_t akm_echo_write(struct iio_dev *indio_dev, uintptr_t private,
			      const struct iio_chan_spec *chan, const char *buf, size_t len)
{
	struct akm_afe *afe = iio_priv(indio_dev);
	int run, ret;

	if (linescan_parse_integer(buf, &run) || run < 0 || run > 1)
		return -EINVAL;

	guard(mutex)(linescan_lock(afe->ls));

	ret = linescan_wait_for_idle(afe->ls);
	if (ret)
		return ret;

	if (!run)
		return len;

	ret = akm_wake(afe);
	if (ret)
		return ret;

	ret = akm_check_echo(afe);
	akm_release(afe);

	return ret ?: len;
}

static ssize_t akm_echo_read(struct iio_dev *indio_dev, uintptr_t private,
			     const struct iio_chan_spec *chan, char *buf)
{
	return sysfs_emit(buf, "%s\n", (const char *)private);
}

const struct iio_chan_spec_ext_info akm_echo_ext_info[] = {
	{
		.name = "register_test",
		.shared = IIO_SHARED_BY_ALL,
		.read = akm_echo_read,
		.write = akm_echo_write,
		.private = (uintptr_t)"0",
	}, {
		.name = "register_test_available",
		.shared = IIO_SHARED_BY_ALL,
		.read = akm_echo_read,
		.private = (uintptr_t)"0 1",
	},
	{ }
};
