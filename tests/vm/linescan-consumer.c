// SPDX-License-Identifier: GPL-2.0-only
/*
 * An in-kernel consumer of an IIO device's scans. Writing a device's name, such
 * as iio:device0, to the parameter "attach" adds a buffer for the enabled scan
 * elements and removes it again. The write fails if the device refuses.
 */
#include <linux/device.h>
#include <linux/iio/buffer.h>
#include <linux/iio/buffer_impl.h>
#include <linux/iio/iio.h>
#include <linux/module.h>
#include <linux/slab.h>

static int consumer_store(struct iio_buffer *buffer, const void *scan)
{
	return 0;
}

static void consumer_release(struct iio_buffer *buffer)
{
	kfree(buffer);
}

static const struct iio_buffer_access_funcs consumer_access = {
	.store_to = consumer_store,
	.release = consumer_release,
	.modes = INDIO_BUFFER_SOFTWARE | INDIO_BUFFER_TRIGGERED,
};

static int consumer_try(struct iio_dev *indio_dev)
{
	struct iio_buffer *buffer = kzalloc(sizeof(*buffer), GFP_KERNEL);
	/* For another mask the core would make a table that it never frees. */
	long mask = *indio_dev->buffer->scan_mask;
	int ret;

	if (!buffer)
		return -ENOMEM;

	iio_buffer_init(buffer);
	buffer->access = &consumer_access;
	buffer->scan_mask = &mask;

	ret = iio_update_buffers(indio_dev, buffer, NULL);
	if (!ret)
		ret = iio_update_buffers(indio_dev, NULL, buffer);
	iio_buffer_put(buffer);

	return ret;
}

static int consumer_attach(const char *name, const struct kernel_param *param)
{
	struct device *dev = bus_find_device_by_name(&iio_bus_type, NULL, name);
	int ret;

	if (!dev)
		return -ENODEV;

	ret = consumer_try(dev_to_iio_dev(dev));
	put_device(dev);

	return ret;
}
module_param_call(attach, consumer_attach, NULL, NULL, 0200);

MODULE_DESCRIPTION("An in-kernel consumer for the tests");
MODULE_LICENSE("GPL");
