// SPDX-License-Identifier: GPL-2.0-only
/* linescan list */
#include <stdio.h>
#include <string.h>

#include "command.h"

static void print_line(void *data __attribute__((unused)),
		       const struct linescan_identity *scanner)
{
	printf("%s\t%s\t%s", scanner->id, scanner->chip, scanner->label);
	if (strcmp(scanner->name, scanner->label) != 0)
		printf("\t%s", scanner->name);
	putchar('\n');
}

static void print_object(void *data, const struct linescan_identity *scanner)
{
	bool *first = data;

	printf("%s\n  {\"id\": ", *first ? "[" : ",");
	print_json_string(scanner->id);
	printf(", \"chip\": ");
	print_json_string(scanner->chip);
	printf(", \"label\": ");
	print_json_string(scanner->label);
	printf(", \"name\": ");
	print_json_string(scanner->name);
	putchar('}');
	*first = false;
}

static int run_list(struct linescan_device *dev __attribute__((unused)),
		    const struct arguments *args)
{
	bool json = args->value[FLAG_JSON], first = true;
	int count;

	count = linescan_enumerate(args->value[FLAG_URI], json ? print_object : print_line, &first);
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
