// SPDX-License-Identifier: GPL-2.0-only
/* linescan list */
#include <stdio.h>
#include <string.h>

#include "command.h"
#include "device/identity.h"

static void print_line(void *data __attribute__((unused)), const struct iio_device *iio)
{
	const char *label = iio_device_get_label(iio) ?: "";
	char name[LS_NAME_SIZE];

	ls_scanner_name(iio, name);
	printf("%s\t%s\t%s", iio_device_get_id(iio), iio_device_get_name(iio), label);
	if (strcmp(name, label) != 0)
		printf("\t%s", name);
	putchar('\n');
}

static void print_object(void *data, const struct iio_device *iio)
{
	char name[LS_NAME_SIZE];
	bool *first = data;

	ls_scanner_name(iio, name);
	printf("%s\n  {\"id\": ", *first ? "[" : ",");
	print_json_string(iio_device_get_id(iio));
	printf(", \"chip\": ");
	print_json_string(iio_device_get_name(iio));
	printf(", \"label\": ");
	print_json_string(iio_device_get_label(iio) ?: "");
	printf(", \"name\": ");
	print_json_string(name);
	putchar('}');
	*first = false;
}

static int run_list(struct linescan_device *dev __attribute__((unused)),
		    const struct arguments *args)
{
	bool json = args->value[FLAG_JSON], first = true;
	int count;

	count = ls_each_scanner(args->value[FLAG_URI], json ? print_object : print_line, &first);
	if (count < 0)
		return count;
	if (json)
		puts(count ? "\n]" : "[]");
	else if (!count && args->value[FLAG_URI])
		say("No scanner was found. Restart iiod if the driver was loaded after it.");
	else if (!count)
		say("No scanner was found.");
	return 0;
}

const struct command list_command = {
	.name = "list",
	.summary = "List the scanners: id, chip and label",
	.details =
		"The id can change at a reboot. A scanner without a label has a name that does\n"
		"not, in a fourth column.\n\n"
		"Examples:\n"
		"  linescan list\n"
		"  linescan list --uri ip:raspberrypi.local --json\n",
	.flags = TAKES(URI) | TAKES(JSON),
	.run = run_list,
};
