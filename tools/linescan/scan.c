// SPDX-License-Identifier: GPL-2.0-only
/* linescan scan */
#include <inttypes.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "command.h"

static const char *output_of(const struct arguments *args)
{
	return args->value[FLAG_OUTPUT] ?: "-";
}

static int format_of(const struct arguments *args)
{
	static const char *const names[] = { "png", "tiff|tif", "pnm|ppm|pgm", NULL };
	static const int formats[] = {
		LINESCAN_FORMAT_PNG, LINESCAN_FORMAT_TIFF, LINESCAN_FORMAT_PNM
	};
	int index;

	if (!args->value[FLAG_FORMAT])
		return linescan_image_format(output_of(args));
	index = linescan_parse_choice("format", args->value[FLAG_FORMAT], names);
	return index < 0 ? index : formats[index];
}

static int check_scan(const struct arguments *args)
{
	if (!strcmp(output_of(args), "-") && isatty(STDOUT_FILENO))
		return linescan_fail(EINVAL, "a terminal cannot take a picture: give -o FILE");
	return format_of(args);
}

static int get_calibration(struct linescan_device *dev, const struct arguments *args)
{
	if (args->value[FLAG_NO_CALIBRATION])
		return 0;
	if (args->value[FLAG_CALIBRATION])
		return linescan_load_calibration(dev, args->value[FLAG_CALIBRATION]);
	return linescan_prepare(dev);
}

static int start_scan(struct linescan_device *dev, const struct arguments *args)
{
	int ret = linescan_claim(dev);

	if (ret)
		return ret;
	ret = get_calibration(dev, args);
	if (!ret)
		ret = linescan_start(dev);
	linescan_release(dev);
	return ret;
}

/* Only Ctrl-C may end a page, and only one that has no height. */
static int check_length(unsigned int rows, unsigned int height)
{
	int number = caught_signal();
	const char *cause = number == SIGINT ? "Ctrl-C" : number == SIGHUP ? "SIGHUP" : "SIGTERM";

	if (!rows)
		return linescan_fail(ECANCELED, "stopped before the first row");
	if (rows < height)
		return linescan_fail(ECANCELED, "%s cut the scan short of its %u rows", cause,
				     height);
	if (!height && number != SIGINT)
		return linescan_fail(ECANCELED, "%s cut the scan short", cause);
	return 0;
}

static int copy_rows(struct linescan_device *dev, const struct linescan_picture *picture,
		     struct linescan_image *image, unsigned int *rows)
{
	unsigned int height = picture->height;
	void *row = malloc(linescan_row_bytes(picture));
	int ret;

	if (!row)
		return linescan_fail(ENOMEM, "out of memory");
	while ((ret = linescan_read_row(dev, row)) > 0) {
		ret = linescan_image_write_row(image, row);
		if (ret)
			break;
		++*rows;
		if (height)
			show_progress("Row %u of %u (%u %%)", *rows, height,
				      (unsigned int)(100ULL * *rows / height));
		else
			show_progress("Row %u", *rows);
	}
	free(row);

	/* A second Ctrl-C gives up the rows that still wait, not the picture. */
	if (ret && ret != -ECANCELED)
		return ret;
	return check_length(*rows, height);
}

static int run_scan(struct linescan_device *dev, const struct arguments *args)
{
	const char *output = output_of(args);
	const char *name = strcmp(output, "-") ? output : "stdout";
	struct linescan_picture picture;
	struct linescan_image *image;
	unsigned int rows = 0;
	int64_t lost;
	int ret;

	/* Whatever is wrong with the options or the file shows before the calibration. */
	ret = linescan_get_picture(dev, &picture);
	if (ret)
		return ret;
	ret = linescan_image_create(output, format_of(args), &picture, &image);
	if (ret)
		return ret;

	ret = start_scan(dev, args);
	if (!ret) {
		end_page_on_interrupt();
		say(picture.height ? "Scanning" : "Scanning; Ctrl-C ends the page");
		ret = copy_rows(dev, &picture, image, &rows);
	}
	if (ret) {
		linescan_image_abandon(image);
		return ret;
	}

	/* The file comes first, because putting the settings back may wait for a dead network. */
	ret = linescan_image_finish(image);
	if (ret)
		return ret;
	ret = linescan_stop(dev);
	if (ret == -EPIPE && !picture.height)
		return linescan_fail(EPIPE, "%s has %u rows, but may end early: %s", name, rows,
				     "the connection to iiod is lost");
	if (ret)
		print_report(NULL, LINESCAN_WARNING, linescan_error());

	lost = linescan_get(dev, LINESCAN_LINES_LOST);
	if (lost)
		set_quiet(false);
	say("%s: %u x %u, %" PRId64 " lines lost", name, picture.width, rows, lost);
	return lost ? EXIT_LINES_LOST : EXIT_SUCCESS;
}

const struct command scan_command = {
	.name = "scan",
	.summary = "Scan a picture",
	.details =
		"Without --lines or a region's height it scans until Ctrl-C. Without a saved\n"
		"calibration that fits, it first calibrates on what lies under the sensor,\n"
		"which must be a plain white. The exit status is 3 if lines were lost and filled\n"
		"in, and 1 if the scan was cut short.\n\n"
		"Examples:\n"
		"  linescan scan --lines 7000 -o page.png\n"
		"  linescan scan --mode gray --resolution 150 --region 600,0,2400,3000 -o part.tif\n"
		"  linescan scan --uri ip:raspberrypi.local --raw --lines 100 > codes.pnm\n",
	.flags = TAKES_A_DEVICE | TAKES(QUIET) | TAKES(OUTPUT) | TAKES(FORMAT) |
		 TAKES(CALIBRATION) | TAKES(NO_CALIBRATION) | TAKES(MODE) | TAKES(REGION) |
		 TAKES(LINES) | TAKES(DEPTH) | TAKES(TONE) | TAKES(RAW) | TAKES(RESOLUTION) |
		 TAKES(SETTLE_TIMEOUT) | TAKES(PIXEL_BLACK),
	.check = check_scan,
	.run = run_scan,
};
