// SPDX-License-Identifier: GPL-2.0-only
/* linescan info */
#include <stdio.h>
#include <string.h>

#include "command.h"

/* Prints the same values as a table or as JSON: groups of names and values. */
struct printer {
	bool json;
	bool in_group;
	bool in_waveform;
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

static void print_device(void *printer, const struct linescan_identity *identity)
{
	begin_group(printer, "device");
	print_text(printer, "id", identity->id);
	print_text(printer, "chip", identity->chip);
	print_text(printer, "label", identity->label);
	print_text(printer, "name", identity->name);
	print_text(printer, "host", identity->host);
	print_text(printer, "serial", identity->serial);
}

static void print_sensor(struct printer *printer, struct linescan_device *dev)
{
	static const char *const lights[] = { "none", "white", "rgb" };
	const struct linescan_sensor *sensor = linescan_get_sensor(dev);

	begin_group(printer, "sensor");
	if (*sensor->part)
		print_text(printer, "part", sensor->part);
	print_number(printer, "width", (long)linescan_get(dev, LINESCAN_SENSOR_WIDTH));
	print_number(printer, "pixels", sensor->pixels);
	print_number(printer, "dummy-pixels", sensor->offset);
	print_number(printer, "shield-offset", sensor->shield_offset);
	print_number(printer, "shield-pixels", sensor->shield_pixels);
	print_number(printer, "resolution-dpi", sensor->dpi);
	print_name(printer, "inputs");
	for (unsigned int i = 0; i < sensor->num_inputs; i++)
		printf("%s%u", i ? ", " : printer->json ? "[" : "", sensor->inputs[i]);
	putchar(printer->json ? ']' : '\n');
	print_text(printer, "sensor-color", sensor->rgb ? "rgb" : "mono");
	print_text(printer, "arrangement", sensor->interleaved ? "interleaved" : "side-by-side");
	print_number(printer, "row-spacing", sensor->row_spacing);
	print_number(printer, "stagger", sensor->stagger);
	print_text(printer, "light", lights[linescan_get(dev, LINESCAN_LIGHT)]);
}

static int print_setting(void *printer, const char *name, const char *text)
{
	print_text(printer, name, text);
	return 0;
}

static int print_signal_as_json(void *data, const struct linescan_signal *signal)
{
	struct printer *printer = data;

	if (!printer->in_waveform) {
		begin_group(printer, "waveform");
		print_name(printer, "slot-ns");
		printf("%.3f", signal->slot_ns);
		print_number(printer, "pixel-slots", signal->pixel_slots);
	}
	printer->in_waveform = true;
	print_text(printer, signal->name, signal->levels);
	return 0;
}

/* The calibration's own words on its dark and its white, each of the form "name: text". */
static void print_half(void *printer, enum linescan_level level __attribute__((unused)),
		       const char *text)
{
	static const char *const names[] = { "dark", "white" };

	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		size_t length = strlen(names[i]);

		if (!strncmp(text, names[i], length) && text[length] == ':')
			print_text(printer, names[i], text + length + 2);
	}
}

static void print_calibration(struct printer *printer, struct linescan_device *dev,
			      const char *path)
{
	int ret = linescan_load_calibration(dev, path);
	const char *stored = linescan_stored_file(dev);

	begin_group(printer, "calibration");
	print_text(printer, "mode", linescan_get(dev, LINESCAN_COLOR_MODE) ? "color" : "gray");
	print_text(printer, "state", !ret ? "fits" : ret == -ENOENT ? "none" :
				     ret == -ESTALE ? "stale" : "unusable");
	if (!ret)
		print_number(printer, "dead-pixels", (long)linescan_get(dev, LINESCAN_DEAD_PIXELS));
	else if (ret != -ENOENT)
		print_text(printer, "reason", linescan_error());
	if (path || *stored)
		print_text(printer, "file", path ?: stored);
	if (!ret) {
		linescan_set_reporter(dev, print_half, printer);
		linescan_report_calibration(dev);
		linescan_set_reporter(dev, print_report, NULL);
	}
}

static int run_info(struct linescan_device *dev, const struct arguments *args)
{
	struct printer printer = { .json = args->value[FLAG_JSON] };
	int ret;

	ret = linescan_identify(dev, print_device, &printer);
	if (ret)
		return ret;
	print_number(&printer, "bits", (long)linescan_get(dev, LINESCAN_BITS));
	print_sensor(&printer, dev);
	begin_group(&printer, "settings");
	linescan_list_settings(dev, print_setting, &printer);
	print_calibration(&printer, dev, args->value[FLAG_CALIBRATION]);
	if (printer.json) {
		ret = linescan_list_waveform(dev, print_signal_as_json, &printer);
		puts("\n  }\n}");
	} else {
		ret = print_waveform(dev);
	}
	if (ret && ret != -ENOTSUP)
		print_report(NULL, LINESCAN_WARNING, linescan_error());
	return 0;
}

const struct command info_command = {
	.name = "info",
	.summary = "Show a scanner's sensor, settings, calibration and waveform",
	.details =
		"Examples:\n"
		"  linescan info\n"
		"  linescan info --device ak8448 --mode gray --json\n",
	.flags = TAKES_A_DEVICE | TAKES(JSON) | TAKES(CALIBRATION) | TAKES(MODE) |
		 TAKES(RESOLUTION),
	.run = run_info,
};
