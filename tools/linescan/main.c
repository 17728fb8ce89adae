// SPDX-License-Identifier: GPL-2.0-only
/* The command line: which command, its flags and its help. */
#include <getopt.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "command.h"

#define FIRST_LONG_FLAG	256

static const struct command *const commands[] = {
	&list_command, &info_command, &calibrate_command, &scan_command, &selftest_command,
	&measure_command,
	NULL
};

static const struct {
	const char *name;
	const char *argument;
	const char *help;
	char letter;
} flags[FLAGS] = {
	[FLAG_HELP] = { "help", NULL, "show this text", 'h' },
	[FLAG_QUIET] = { "quiet", NULL, "print only warnings and errors", 'q' },
	[FLAG_URI] = { "uri", "URI", "a board that runs iiod, as ip:HOST", 'u' },
	[FLAG_DEVICE] = { "device", "NAME", "chip, label or id, if there are several", 'd' },
	[FLAG_CONFIG] = { "config", "FILE", "read options from FILE, not from the user's file", 0 },
	[FLAG_JSON] = { "json", NULL, "print JSON", 0 },
	[FLAG_WATCH] = { "watch", NULL, "repeat until Ctrl-C", 0 },
	[FLAG_OUTPUT] = { "output", "FILE", "the picture: .png, .tif or .pnm; - is stdout", 'o' },
	[FLAG_FORMAT] = { "format", "png|tiff|pnm", "its format, whatever its name", 0 },
	[FLAG_CALIBRATION] = { "calibration", "FILE", "this file, not the stored one", 0 },
	[FLAG_NO_CALIBRATION] = { "no-calibration", NULL,
				  "take the device's settings as they are", 0 },
	[FLAG_MODE] = { "mode", "gray|color", "default: color, where there is any", 'm' },
	[FLAG_REGION] = { "region", "X,Y,W,H", "in sensor pixels and rows; W or H of 0 is all", 0 },
	[FLAG_LINES] = { "lines", "N", "rows at the sensor's resolution", 'n' },
	[FLAG_DEPTH] = { "depth", "8|16", "bits a sample; default 8, or 16 with --raw", 0 },
	[FLAG_TONE] = { "tone", "srgb|linear", "default srgb", 0 },
	[FLAG_RAW] = { "raw", NULL, "converter codes, without shading or tone curve", 0 },
	[FLAG_RESOLUTION] = { "resolution", "DPI", "less than the sensor's, by averaging", 'r' },
	[FLAG_SETTLE_TIMEOUT] = { "settle-timeout", "SECONDS",
				  "longest wait for a drifting light; default 60", 0 },
	[FLAG_PIXEL_BLACK] = { "pixel-black", NULL, "per-pixel black in an AK8406 or AK8412", 0 },
};

static bool takes(const struct command *command, unsigned int flag)
{
	return (command->flags | TAKES(HELP)) & 1U << flag;
}

static void print_overview(FILE *out)
{
	fputs("Usage: linescan COMMAND [OPTION]...\n"
	      "Calibrated pictures from a line scan front end.\n\n", out);
	for (size_t i = 0; commands[i]; i++)
		fprintf(out, "  %-11s%s\n", commands[i]->name, commands[i]->summary);
	fputs("\nExamples:\n"
	      "  linescan calibrate                        with white paper under the sensor\n"
	      "  linescan scan --lines 7000 -o page.png\n"
	      "  linescan scan --help                      the options of a command\n", out);
}

static void print_help(const struct command *command)
{
	printf("Usage: linescan %s [OPTION]...\n%s.\n\n", command->name, command->summary);
	for (unsigned int i = 0; i < FLAGS; i++) {
		char text[48];

		if (!takes(command, i))
			continue;
		snprintf(text, sizeof(text), "--%s %s", flags[i].name, flags[i].argument ?: "");
		if (flags[i].letter)
			printf("  -%c, %-26s%s\n", flags[i].letter, text, flags[i].help);
		else
			printf("      %-26s%s\n", text, flags[i].help);
	}
	printf("\n%s", command->details);
}

static int parse(const struct command *command, int argc, char **argv, struct arguments *args)
{
	struct option options[FLAGS + 1] = { }, *option = options;
	char letters[2 * FLAGS + 2] = ":", *letter = letters + 1;
	int found;

	for (unsigned int i = 0; i < FLAGS; i++) {
		if (!takes(command, i))
			continue;
		*option++ = (struct option){ flags[i].name, !!flags[i].argument, NULL,
					     FIRST_LONG_FLAG + (int)i };
		if (flags[i].letter)
			*letter++ = flags[i].letter;
		if (flags[i].letter && flags[i].argument)
			*letter++ = ':';
	}

	while ((found = getopt_long(argc, argv, letters, options, NULL)) != -1) {
		if (found == ':')
			return linescan_fail(EINVAL, "%s needs a value", argv[optind - 1]);
		if (found == '?' && optopt && optopt < FIRST_LONG_FLAG)
			return linescan_fail(EINVAL, "%s has no option -%c", command->name, optopt);
		if (found == '?')
			return linescan_fail(EINVAL, "%s has no option %s", command->name,
					     argv[optind - 1]);
		for (int i = 0; i < FLAGS; i++)
			if (found == FIRST_LONG_FLAG + i || found == flags[i].letter)
				args->value[i] = flags[i].argument ? optarg : "yes";
	}
	if (optind < argc)
		return linescan_fail(EINVAL, "unexpected argument \"%s\"", argv[optind]);
	if (args->value[FLAG_CALIBRATION] && args->value[FLAG_NO_CALIBRATION])
		return linescan_fail(EINVAL,
				     "--calibration and --no-calibration contradict each other");
	return 0;
}

static int fail(int status)
{
	clear_progress();
	fprintf(stderr, "linescan: %s\n", linescan_error());
	return status;
}

/* The device tree, then the config file, then the command line: the last one wins. */
static int set_options(struct linescan_device *dev, const struct arguments *args)
{
	int ret = linescan_load_config(dev, args->value[FLAG_CONFIG]);

	for (unsigned int i = FLAG_MODE; !ret && i < FLAGS; i++)
		if (args->value[i])
			ret = linescan_set(dev, flags[i].name, args->value[i]);
	return ret;
}

static int run_claimed(const struct command *command, struct linescan_device *dev,
		       const struct arguments *args)
{
	int ret = linescan_claim(dev);

	if (ret)
		return ret;
	ret = command->run(dev, args);
	linescan_release(dev);
	return ret;
}

static int run(const struct command *command, const struct arguments *args)
{
	struct linescan_device *dev = NULL;
	int status;

	if (takes(command, FLAG_DEVICE) &&
	    linescan_open(args->value[FLAG_URI], args->value[FLAG_DEVICE], &dev))
		return fail(EXIT_FAILURE);

	if (dev && set_options(dev, args)) {
		status = fail(EXIT_USAGE);
	} else {
		if (dev)
			linescan_set_reporter(dev, print_report, NULL);
		watch_interrupts(dev);
		if (command->claims)
			status = run_claimed(command, dev, args);
		else
			status = command->run(dev, args);
		if (status < 0)
			status = fail(EXIT_FAILURE);
		watch_interrupts(NULL);
	}
	linescan_close(dev);
	return status;
}

static int dispatch(int argc, char **argv)
{
	const struct command *command = NULL;
	struct arguments args = { };

	if (argc < 2) {
		print_overview(stderr);
		return EXIT_USAGE;
	}
	if (!strcmp(argv[1], "--help") || !strcmp(argv[1], "-h") || !strcmp(argv[1], "help")) {
		print_overview(stdout);
		return EXIT_SUCCESS;
	}
	if (!strcmp(argv[1], "--version")) {
		puts("linescan " LINESCAN_VERSION);
		return EXIT_SUCCESS;
	}

	/* The command is the first word that names one; flags may come before it. */
	for (int word = 1; word < argc && !command; word++) {
		for (size_t i = 0; commands[i]; i++)
			if (!strcmp(argv[word], commands[i]->name))
				command = commands[i];
		if (command) {
			char *name = argv[word];

			memmove(argv + 2, argv + 1, (word - 1) * sizeof(*argv));
			argv[1] = name;
		} else if (argv[word][0] != '-' && (word == 1 || argv[word - 1][0] != '-')) {
			linescan_set_error("\"%s\" is no command; see linescan --help", argv[word]);
			return fail(EXIT_USAGE);
		}
	}
	if (!command) {
		linescan_set_error("no command is given; see linescan --help");
		return fail(EXIT_USAGE);
	}

	if (parse(command, argc - 1, argv + 1, &args)) {
		linescan_set_error("%s; see linescan %s --help", linescan_error(), command->name);
		return fail(EXIT_USAGE);
	}
	if (args.value[FLAG_HELP]) {
		print_help(command);
		return EXIT_SUCCESS;
	}
	if (command->check && command->check(&args) < 0)
		return fail(EXIT_USAGE);
	set_quiet(args.value[FLAG_QUIET]);
	return run(command, &args);
}

int main(int argc, char **argv)
{
	int status;

	/* As errors from write(), these let the program put the device's settings back. */
	signal(SIGPIPE, SIG_IGN);
	signal(SIGXFSZ, SIG_IGN);

	silence_libiio();
	status = dispatch(argc, argv);
	if (fflush(stdout) || ferror(stdout)) {
		linescan_set_error("cannot write to stdout: %m");
		return fail(EXIT_FAILURE);
	}
	return status;
}
