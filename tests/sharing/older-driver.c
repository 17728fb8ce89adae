// SPDX-License-Identifier: GPL-2.0-only
/* Preloaded, this hides from libiio and its caller the attributes that the 1.0 drivers lack. */
#include <dlfcn.h>
#include <iio.h>
#include <string.h>

const char *iio_device_find_attr(const struct iio_device *dev, const char *name)
{
	static const char *const hidden[] = {
		"claim", "stream_state", "stream_number", "firmware_path", "host_serial", NULL
	};
	typeof(iio_device_find_attr) *find = dlsym(RTLD_NEXT, "iio_device_find_attr");

	for (size_t i = 0; hidden[i]; i++)
		if (!strcmp(name, hidden[i]))
			return NULL;
	return find(dev, name);
}
