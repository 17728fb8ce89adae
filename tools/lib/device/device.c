// SPDX-License-Identifier: GPL-2.0-only
/* Finding and opening a scanner. */
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "device/attr.h"
#include "device/identity.h"
#include "files/calibration-file.h"
#include "link/link.h"
#include "util/util.h"

#define DEFAULT_SETTLE_SECONDS	60

const char *const ls_color_names[LS_COLORS] = { "red", "green", "blue" };

/* The sensor, as the driver tells it and as linescan_set() takes it */
static const struct {
	const char *attr;
	const char *option;
} sensor_attrs[] = {
	{ "sensor_pixels", "pixels" },
	{ "sensor_offset", "dummy-pixels" },
	{ "sensor_resolution", "resolution-dpi" },
	{ "sensor_inputs", "inputs" },
	{ "sensor_color", "sensor-color" },
	{ "sensor_arrangement", "arrangement" },
	{ "sensor_row_spacing", "row-spacing" },
};

static bool is_local(const char *uri)
{
	return !uri || !*uri || !strcmp(uri, "local:");
}

/* A machine without IIO has no local context, and no scanners: *@context is then NULL. */
static int connect_to(const char *uri, struct iio_context **context)
{
	char cause[256];
	int errnum;

	errnum = -ls_link_connect(is_local(uri) ? NULL : uri, context);
	if (*context || (is_local(uri) && errnum == ENOENT))
		return 0;
	if (!is_local(uri) && !strchr(uri, ':'))
		return linescan_fail(EINVAL, "\"%s\" is not a libiio URI; try ip:%s", uri, uri);
	/* That is what libiio calls a time-out. */
	iio_strerror(errnum == EPIPE ? ETIMEDOUT : errnum, cause, sizeof(cause));
	return linescan_fail(errnum, "cannot reach %s: %s", is_local(uri) ? "IIO" : uri, cause);
}

static struct iio_device *next_scanner(struct iio_context *context, unsigned int *index)
{
	while (context && *index < iio_context_get_devices_count(context)) {
		struct iio_device *iio = iio_context_get_device(context, (*index)++);

		if (iio_device_get_name(iio) && iio_device_find_attr(iio, "line_length") &&
		    iio_device_find_attr(iio, "sensor_pixels"))
			return iio;
	}
	return NULL;
}

int ls_each_scanner(const char *uri, void (*found)(void *data, const struct iio_device *iio),
		    void *data)
{
	struct iio_context *context;
	struct iio_device *iio;
	unsigned int index = 0;
	int count;

	count = connect_to(uri, &context);
	if (!context)
		return count;
	for (; (iio = next_scanner(context, &index)); count++)
		found(data, iio);
	ls_link_disconnect(context);
	return count;
}

struct listing {
	void (*found)(void *data, const char *id, const char *chip);
	void *data;
};

static void list_one(void *data, const struct iio_device *iio)
{
	const struct listing *listing = data;

	listing->found(listing->data, iio_device_get_id(iio), iio_device_get_name(iio));
}

int linescan_list(const char *uri, void (*found)(void *data, const char *id, const char *chip),
		  void *data)
{
	return ls_each_scanner(uri, list_one, &(struct listing){ found, data });
}

static bool is_called(const struct iio_device *iio, const char *name)
{
	const char *label = iio_device_get_label(iio);

	return !strcasecmp(name, iio_device_get_id(iio)) || (label && !strcasecmp(name, label)) ||
	       ls_has_lasting_name(iio, name);
}

/* A label or an id counts before a chip's name. */
static bool answers_to(struct iio_context *context, const struct iio_device *iio, const char *name)
{
	const struct iio_device *other;
	unsigned int index = 0;

	while (name && (other = next_scanner(context, &index)))
		if (is_called(other, name))
			return is_called(iio, name);
	return !name || !strcasecmp(name, iio_device_get_name(iio));
}

static int fail_several(const struct iio_device *one, const struct iio_device *other)
{
	char names[2][LS_NAME_SIZE];

	ls_scanner_name(one, names[0]);
	ls_scanner_name(other, names[1]);
	return linescan_fail(ENOTUNIQ, "there are several scanners: name one, %s or %s", names[0],
			     names[1]);
}

static int find_scanner(struct linescan_device *dev, const char *name)
{
	const char *advice = dev->uri ? "; restart its iiod if the driver was loaded later" : "";
	struct iio_device *iio;
	unsigned int index = 0;

	while ((iio = next_scanner(dev->context, &index))) {
		if (!answers_to(dev->context, iio, name))
			continue;
		if (dev->iio)
			return fail_several(dev->iio, iio);
		dev->iio = iio;
	}
	if (dev->iio)
		return 0;
	if (name)
		return linescan_fail(ENODEV, "no scanner is called \"%s\" on %s%s", name, dev->host,
				     advice);
	return linescan_fail(ENODEV, "no scanner on %s: is the overlay loaded? See dmesg%s",
			     dev->host, advice);
}

struct iio_channel *ls_input_channel(const struct linescan_device *dev, unsigned int input)
{
	char id[24];

	snprintf(id, sizeof(id), "voltage%u", dev->sensor.inputs[input]);
	return iio_device_find_channel(dev->iio, id, false);
}

static int add_to_fingerprint(struct linescan_device *dev, const char *attr, char *fingerprint)
{
	size_t used = strlen(fingerprint);
	char text[LS_ATTR_SIZE];
	int ret;

	if (!ls_attr_exists(dev, NULL, attr))
		return 0;
	ret = ls_attr_read(dev, NULL, attr, text);
	if (!ret)
		snprintf(fingerprint + used, LS_FINGERPRINT_SIZE - used, "\n%.400s", text);
	return ret;
}

/* What must be the same for a scanner to take this one's place. A reboot may change the id. */
static int read_fingerprint(struct linescan_device *dev, char fingerprint[LS_FINGERPRINT_SIZE])
{
	const char *label = iio_device_get_label(dev->iio);
	int ret;

	if (!label)
		label = ls_attr_exists(dev, NULL, "firmware_path") ? "" :
			iio_device_get_id(dev->iio);
	snprintf(fingerprint, LS_FINGERPRINT_SIZE, "%s %s", iio_device_get_name(dev->iio), label);
	ret = add_to_fingerprint(dev, "host_serial", fingerprint);
	if (!ret)
		ret = add_to_fingerprint(dev, "firmware_path", fingerprint);
	for (size_t i = 0; !ret && i < ARRAY_SIZE(sensor_attrs); i++)
		ret = add_to_fingerprint(dev, sensor_attrs[i].attr, fingerprint);
	return ret;
}

static int find_again(struct linescan_device *dev)
{
	char fingerprint[LS_FINGERPRINT_SIZE];
	unsigned int index = 0;

	while ((dev->iio = next_scanner(dev->context, &index))) {
		int ret = read_fingerprint(dev, fingerprint);

		if (ret == -EPIPE)
			return ret;
		if (!ret && !strcmp(fingerprint, dev->fingerprint))
			return 0;
	}
	return linescan_fail(ENODEV, "%s no longer has this scanner; %s", dev->uri,
			     "restart its iiod if the driver was loaded later");
}

int ls_reconnect(struct linescan_device *dev)
{
	struct iio_context *old_context = dev->context;
	struct iio_device *old_iio = dev->iio;
	int ret;

	dev->link_lost = false;
	ret = connect_to(dev->uri, &dev->context);
	if (!ret)
		ret = find_again(dev);
	if (ret) {
		ls_link_disconnect(dev->context);
		dev->context = old_context;
		dev->iio = old_iio;
		dev->link_lost = true;
		return ret;
	}
	ls_link_disconnect(old_context);
	snprintf(dev->id, sizeof(dev->id), "%s", iio_device_get_id(dev->iio));
	return 0;
}

static int describe(struct linescan_device *dev)
{
	const bool big_endian = __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__;
	const struct iio_data_format *format;
	char text[LS_ATTR_SIZE];

	snprintf(dev->id, sizeof(dev->id), "%s", iio_device_get_id(dev->iio));
	snprintf(dev->chip, sizeof(dev->chip), "%s", iio_device_get_name(dev->iio));
	for (size_t i = 0; i < ARRAY_SIZE(sensor_attrs); i++) {
		int ret = ls_attr_read(dev, NULL, sensor_attrs[i].attr, text);

		if (ret)
			return ret;
		ret = linescan_set(dev, sensor_attrs[i].option, text);
		if (ret)
			return ret;
	}

	format = iio_channel_get_data_format(ls_input_channel(dev, 0));
	if (format->length != 16 || format->shift || format->bits < 8 || format->bits > 16 ||
	    format->is_be != big_endian)
		return linescan_fail(ENOTSUP,
				     "%s does not send 16-bit words in this CPU's byte order",
				     linescan_chip(dev));
	dev->bits = format->bits;

	if (ls_attr_exists(dev, NULL, "exposure_red"))
		dev->light = LS_LIGHT_RGB;
	else if (ls_attr_exists(dev, NULL, "exposure_white"))
		dev->light = LS_LIGHT_WHITE;
	return dev->uri ? read_fingerprint(dev, dev->fingerprint) : 0;
}

int linescan_open(const char *uri, const char *name, struct linescan_device **device)
{
	struct linescan_device *dev = calloc(1, sizeof(*dev));
	int ret;

	*device = NULL;
	if (!dev)
		return linescan_no_memory();
	sem_init(&dev->wake, 0, 0);
	pthread_mutex_init(&dev->link_lock, NULL);
	dev->options.mode = LS_MODE_DEFAULT;
	dev->options.settle_seconds = DEFAULT_SETTLE_SECONDS;
	if (is_local(uri)) {
		gethostname(dev->host, sizeof(dev->host) - 1);
	} else {
		snprintf(dev->host, sizeof(dev->host), "%s", uri);
		dev->uri = strdup(uri);
	}

	ret = is_local(uri) || dev->uri ? connect_to(uri, &dev->context) : linescan_no_memory();
	if (!ret)
		ret = find_scanner(dev, name);
	if (!ret)
		ret = describe(dev);
	if (ret) {
		linescan_close(dev);
		return ret;
	}
	*device = dev;
	return 0;
}

void linescan_close(struct linescan_device *dev)
{
	if (!dev)
		return;
	linescan_stop(dev);
	ls_calibration_free(dev->calibration);
	ls_link_disconnect(dev->context);
	pthread_mutex_destroy(&dev->link_lock);
	sem_destroy(&dev->wake);
	free(dev->uri);
	free(dev);
}

const char *linescan_id(const struct linescan_device *dev)
{
	return dev->id;
}

const char *linescan_chip(const struct linescan_device *dev)
{
	return dev->chip;
}

void linescan_set_reporter(struct linescan_device *dev,
			   void (*report)(void *data, enum linescan_level level, const char *text),
			   void *data)
{
	dev->report = report;
	dev->report_data = data;
}

void ls_report(struct linescan_device *dev, enum linescan_level level, const char *format, ...)
{
	char text[LS_ATTR_SIZE];
	va_list args;

	if (!dev->report)
		return;
	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);
	dev->report(dev->report_data, level, text);
}
