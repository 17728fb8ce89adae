// SPDX-License-Identifier: GPL-2.0-only
/* linescan info */
#include <stdio.h>
#include <string.h>

#include "calibration/store.h"
#include "command.h"
#include "device/attr.h"
#include "device/identity.h"

/* Prints the same values as a table or as JSON: groups of names and values. */
struct printer {
	bool json;
	bool in_group;
	bool first;
};

static void begin_group(struct printer *printer, const char *name)
{
	if (printer->json)
		printf("%s\n  \"%s\": {", printer->in_group ? "\n  }," : "{", name);
	else
		printf("%s%s\n", printer->in_group ? "\n" : "", name);
	printer->in_group = true;
	printer->first = true;
}

static void print_name(struct printer *printer, const char *name)
{
	if (printer->json) {
		printf("%s\n    ", printer->first ? "" : ",");
		print_json_string(name);
		printf(": ");
	} else {
		printf("  %-32s ", name);
	}
	printer->first = false;
}

static void print_text(struct printer *printer, const char *name, const char *text)
{
	print_name(printer, name);
	if (printer->json)
		print_json_string(text);
	else
		puts(text);
}

static void print_number(struct printer *printer, const char *name, long number)
{
	print_name(printer, name);
	printf(printer->json ? "%ld" : "%ld\n", number);
}

static void print_sensor(struct printer *printer, const struct linescan_device *dev)
{
	static const char *const lights[] = { "none", "white", "rgb" };
	const struct ls_sensor *sensor = &dev->sensor;

	begin_group(printer, "sensor");
	print_number(printer, "width", ls_sensor_width(sensor));
	print_number(printer, "pixels", sensor->pixels);
	print_number(printer, "dummy-pixels", sensor->offset);
	print_number(printer, "resolution-dpi", sensor->dpi);
	print_name(printer, "inputs");
	for (unsigned int i = 0; i < sensor->num_inputs; i++)
		printf("%s%u", i ? ", " : printer->json ? "[" : "", sensor->inputs[i]);
	putchar(printer->json ? ']' : '\n');
	print_text(printer, "sensor-color", sensor->rgb ? "rgb" : "mono");
	print_text(printer, "arrangement", sensor->interleaved ? "interleaved" : "side-by-side");
	print_number(printer, "row-spacing", sensor->row_spacing);
	print_text(printer, "light", lights[dev->light]);
}

static void print_setting(struct printer *printer, struct linescan_device *dev,
			  const struct iio_channel *channel, const char *attr)
{
	char text[LS_ATTR_SIZE], name[128];

	if (!ls_attr_is_setting(dev, channel, attr) || ls_attr_read(dev, channel, attr, text))
		return;
	snprintf(name, sizeof(name), "%s%s%s", channel ? iio_channel_get_id(channel) : "",
		 channel ? "_" : "", attr);
	print_text(printer, name, text);
}

static void print_settings(struct printer *printer, struct linescan_device *dev)
{
	begin_group(printer, "settings");
	for (unsigned int i = 0; i < iio_device_get_attrs_count(dev->iio); i++)
		print_setting(printer, dev, NULL, iio_device_get_attr(dev->iio, i));
	for (unsigned int i = 0; i < iio_device_get_channels_count(dev->iio); i++) {
		const struct iio_channel *channel = iio_device_get_channel(dev->iio, i);

		for (unsigned int j = 0; j < iio_channel_get_attrs_count(channel); j++)
			print_setting(printer, dev, channel, iio_channel_get_attr(channel, j));
	}
}

static void print_calibration(struct printer *printer, struct linescan_device *dev,
			      const char *path)
{
	char stored[PATH_MAX];
	int ret = path ? linescan_load_calibration(dev, path) : ls_load_from_store(dev, stored);

	begin_group(printer, "calibration");
	print_text(printer, "mode", ls_wants_color(dev) ? "color" : "gray");
	print_text(printer, "state", !ret ? "fits" : ret == -ENOENT ? "none" :
				     ret == -ESTALE ? "stale" : "unusable");
	if (!ret)
		print_number(printer, "dead-pixels", (long)linescan_get(dev, LINESCAN_DEAD_PIXELS));
	else if (ret != -ENOENT)
		print_text(printer, "reason", linescan_error());
	if (path || *stored)
		print_text(printer, "file", path ?: stored);
}

static int run_info(struct linescan_device *dev, const struct arguments *args)
{
	struct printer printer = { .json = args->value[FLAG_JSON] };
	struct ls_identity identity;
	int ret;

	ret = ls_read_identity(dev, &identity);
	if (ret)
		return ret;

	begin_group(&printer, "device");
	print_text(&printer, "id", linescan_id(dev));
	print_text(&printer, "chip", linescan_chip(dev));
	print_text(&printer, "label", iio_device_get_label(dev->iio) ?: "");
	print_text(&printer, "name", identity.name);
	print_text(&printer, "host", dev->host);
	print_text(&printer, "serial", identity.serial);
	print_number(&printer, "bits", dev->bits);
	print_sensor(&printer, dev);
	print_settings(&printer, dev);
	print_calibration(&printer, dev, args->value[FLAG_CALIBRATION]);
	if (printer.json)
		puts("\n  }\n}");
	return 0;
}

const struct command info_command = {
	.name = "info",
	.summary = "Show a scanner's sensor, settings and calibration",
	.details =
		"Examples:\n"
		"  linescan info\n"
		"  linescan info --device ak8448 --mode gray --json\n",
	.flags = TAKES_A_DEVICE | TAKES(JSON) | TAKES(CALIBRATION) | TAKES(MODE),
	.run = run_info,
};
