// SPDX-License-Identifier: GPL-2.0-only
/* The options that a frontend sees, and what they mean to the library. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "backend.h"

#include <sane/saneopts.h>

#define MM_PER_INCH	25.4
#define MAX_MM		32767
#define MIN_DPI		10
/* The longest page of a sensor whose resolution is not known */
#define MAX_ROWS	65535
#define MODE_SIZE	16

#define SETTABLE	(SANE_CAP_SOFT_SELECT | SANE_CAP_SOFT_DETECT)
#define TEXTS(option)	.name = SANE_NAME_##option, .title = SANE_TITLE_##option, \
			.desc = SANE_DESC_##option
#define WORD(kind)	.type = SANE_TYPE_##kind, .size = sizeof(SANE_Word)
#define EDGE(option)	{ TEXTS(option), WORD(FIXED), .unit = SANE_UNIT_MM, .cap = SETTABLE, \
			  .constraint_type = SANE_CONSTRAINT_RANGE }

/* A scanner without colour gets the list's tail. */
static const SANE_String_Const modes[] = {
	SANE_VALUE_SCAN_MODE_COLOR, SANE_VALUE_SCAN_MODE_GRAY, NULL
};

enum { COLOR, GRAY };

static const SANE_Word depths[] = { 2, 8, 16 };

static const SANE_Option_Descriptor descriptors[OPTIONS] = {
	[OPT_COUNT] = { TEXTS(NUM_OPTIONS), WORD(INT), .cap = SANE_CAP_SOFT_DETECT },
	[OPT_STANDARD] = { TEXTS(STANDARD), .type = SANE_TYPE_GROUP },
	[OPT_MODE] = {
		TEXTS(SCAN_MODE), .type = SANE_TYPE_STRING, .size = MODE_SIZE, .cap = SETTABLE,
		.constraint_type = SANE_CONSTRAINT_STRING_LIST,
	},
	[OPT_DEPTH] = {
		TEXTS(BIT_DEPTH), WORD(INT), .unit = SANE_UNIT_BIT, .cap = SETTABLE,
		.constraint_type = SANE_CONSTRAINT_WORD_LIST, .constraint.word_list = depths,
	},
	[OPT_RESOLUTION] = {
		TEXTS(SCAN_RESOLUTION), WORD(INT), .unit = SANE_UNIT_DPI, .cap = SETTABLE,
		.constraint_type = SANE_CONSTRAINT_RANGE,
	},
	[OPT_GEOMETRY] = { TEXTS(GEOMETRY), .type = SANE_TYPE_GROUP },
	[OPT_TL_X] = EDGE(SCAN_TL_X),
	[OPT_TL_Y] = EDGE(SCAN_TL_Y),
	[OPT_BR_X] = EDGE(SCAN_BR_X),
	[OPT_BR_Y] = EDGE(SCAN_BR_Y),
	[OPT_ADVANCED] = { TEXTS(ADVANCED), .type = SANE_TYPE_GROUP },
	[OPT_CALIBRATE] = {
		.name = "calibrate", .title = "Calibrate",
		.desc = "Calibrates every mode on the white under the sensor, and saves that.",
		.type = SANE_TYPE_BUTTON, .cap = SETTABLE,
	},
	[OPT_ACCEPT_LOST_LINES] = {
		.name = "accept-lost-lines", .title = "Accept lost lines",
		.desc = "A page in which lost lines were filled in does not end with an error.",
		WORD(BOOL), .cap = SETTABLE | SANE_CAP_ADVANCED,
	},
	[OPT_LINES_LOST] = {
		.name = "lines-lost", .title = "Lines lost",
		.desc = "Lines of the last page that were lost and filled in.",
		WORD(INT), .cap = SANE_CAP_SOFT_DETECT | SANE_CAP_ADVANCED,
	},
};

static void init_geometry(struct scanner *scanner, const struct settings *settings)
{
	double width = (double)linescan_get(scanner->dev, LINESCAN_SENSOR_WIDTH);
	double per_mm = scanner->dpi_range.max / MM_PER_INCH;
	bool metric = width < MAX_MM * per_mm;

	scanner->pixels_per_unit = metric ? per_mm / SANE_FIX(1) : 1;
	scanner->x_range.max = (SANE_Word)lround(width / scanner->pixels_per_unit);
	scanner->y_range.max = metric ? SANE_FIX(settings->max_length_mm) : MAX_ROWS;
	scanner->values[OPT_BR_X] = scanner->x_range.max;
	scanner->values[OPT_BR_Y] = metric ? scanner->y_range.max :
					     (SANE_Word)fmin(width, MAX_ROWS);

	for (int i = OPT_TL_X; i <= OPT_BR_Y; i++) {
		SANE_Option_Descriptor *edge = &scanner->descriptors[i];

		edge->constraint.range = i == OPT_TL_X || i == OPT_BR_X ? &scanner->x_range :
									  &scanner->y_range;
		if (!metric) {
			edge->type = SANE_TYPE_INT;
			edge->unit = SANE_UNIT_PIXEL;
		}
	}
}

/* The defaults are those of "linescan scan", the user's config file included. */
void init_options(struct scanner *scanner, const struct settings *settings)
{
	struct linescan_device *dev = scanner->dev;
	SANE_Word dpi = (SANE_Word)linescan_get(dev, LINESCAN_SENSOR_DPI);
	SANE_Word first_mode = linescan_get(dev, LINESCAN_SENSOR_HAS_COLOR) ? COLOR : GRAY;
	int64_t picture_dpi = linescan_get(dev, LINESCAN_DPI);

	memcpy(scanner->descriptors, descriptors, sizeof(descriptors));
	scanner->descriptors[OPT_MODE].constraint.string_list = modes + first_mode;
	scanner->descriptors[OPT_RESOLUTION].constraint.range = &scanner->dpi_range;
	if (!dpi)
		scanner->descriptors[OPT_RESOLUTION].cap |= SANE_CAP_INACTIVE;
	scanner->dpi_range.min = dpi < MIN_DPI ? dpi : MIN_DPI;
	scanner->dpi_range.max = dpi;
	scanner->dpi_range.quant = 1;

	scanner->values[OPT_COUNT] = OPTIONS;
	scanner->values[OPT_MODE] = linescan_get(dev, LINESCAN_CHANNELS) == 1 ? GRAY : first_mode;
	scanner->values[OPT_DEPTH] = linescan_get(dev, LINESCAN_DEPTH) == 16 ? 16 : 8;
	scanner->values[OPT_RESOLUTION] = picture_dpi >= MIN_DPI ? (SANE_Word)picture_dpi : dpi;
	init_geometry(scanner, settings);
}

/* The size is rounded by itself, so that it does not depend on where the area lies. */
static void to_pixels(const struct scanner *scanner, enum option from, enum option to, long *start,
		      long *size)
{
	const SANE_Word *values = scanner->values;
	double scale = scanner->pixels_per_unit;
	long limit = lround(scanner->descriptors[to].constraint.range->max * scale);

	*start = lround(fmin(values[from], values[to]) * scale);
	*size = lround(abs(values[to] - values[from]) * scale);
	if (*size > limit - *start)
		*size = limit - *start;
}

static int set_number(struct scanner *scanner, const char *name, enum option option)
{
	char text[16];

	snprintf(text, sizeof(text), "%d", scanner->values[option]);
	return linescan_set(scanner->dev, name, text);
}

int apply_options(struct scanner *scanner, SANE_Parameters *parameters)
{
	struct linescan_device *dev = scanner->dev;
	long x, y, width, height;
	int64_t row_bytes;
	char region[96];
	int ret;

	*parameters = (SANE_Parameters){
		.format = scanner->values[OPT_MODE] == COLOR ? SANE_FRAME_RGB : SANE_FRAME_GRAY,
		.last_frame = SANE_TRUE,
		.depth = scanner->values[OPT_DEPTH],
	};

	/* To the library, a size of 0 is "all". */
	to_pixels(scanner, OPT_TL_X, OPT_BR_X, &x, &width);
	to_pixels(scanner, OPT_TL_Y, OPT_BR_Y, &y, &height);
	if (!width || !height)
		return linescan_fail(EINVAL, "the scan area is empty");
	snprintf(region, sizeof(region), "%ld,%ld,%ld,%ld", x, y, width, height);

	ret = linescan_set(dev, "region", region);
	if (ret)
		return ret;
	ret = linescan_set(dev, "mode", modes[scanner->values[OPT_MODE]]);
	if (ret)
		return ret;
	ret = set_number(scanner, "depth", OPT_DEPTH);
	if (ret)
		return ret;
	ret = set_number(scanner, "resolution", OPT_RESOLUTION);
	if (ret)
		return ret;
	row_bytes = linescan_get(dev, LINESCAN_ROW_BYTES);
	if (row_bytes < 0)
		return (int)row_bytes;

	parameters->bytes_per_line = (SANE_Int)row_bytes;
	parameters->pixels_per_line = (SANE_Int)linescan_get(dev, LINESCAN_WIDTH);
	parameters->lines = (SANE_Int)linescan_get(dev, LINESCAN_HEIGHT);
	return 0;
}

static int calibrate_mode(struct linescan_device *dev, bool first)
{
	/* Saving refuses the last mode's calibration unless this one has the same light. */
	int ret = first ? -ESTALE : linescan_save_calibration(dev, NULL);

	if (ret != -ESTALE)
		return ret;
	ret = linescan_calibrate(dev);
	if (ret)
		return ret;
	return linescan_save_calibration(dev, NULL);
}

/* Every mode and the whole width, because the white is gone when the user picks another. */
static int calibrate(struct scanner *scanner)
{
	const SANE_String_Const *first = scanner->descriptors[OPT_MODE].constraint.string_list;
	struct linescan_device *dev = scanner->dev;
	int ret;

	begin_operation(scanner);
	ret = linescan_claim(dev);
	if (ret)
		return ret;
	ret = linescan_set(dev, "region", "0,0,0,0");
	for (const SANE_String_Const *mode = first; !ret && *mode; mode++) {
		ret = linescan_set(dev, "mode", *mode);
		if (!ret)
			ret = calibrate_mode(dev, mode == first);
	}
	linescan_release(dev);
	return ret;
}

static int set_mode(struct scanner *scanner, const char *text)
{
	static const char *const spellings[] = {
		[COLOR] = "color|colour", [GRAY] = "gray|grey", NULL
	};
	int first = (int)(scanner->descriptors[OPT_MODE].constraint.string_list - modes);
	int index = linescan_parse_choice("mode", text, spellings + first);

	if (index < 0)
		return index;
	scanner->values[OPT_MODE] = first + index;
	return 0;
}

static SANE_Word nearest_allowed(const SANE_Option_Descriptor *descriptor, SANE_Word value)
{
	const SANE_Word *list = descriptor->constraint.word_list;
	SANE_Word nearest;

	if (descriptor->type == SANE_TYPE_BOOL)
		return !!value;
	if (descriptor->constraint_type == SANE_CONSTRAINT_RANGE)
		return MIN(MAX(value, descriptor->constraint.range->min),
			   descriptor->constraint.range->max);

	nearest = list[1];
	for (int i = 2; i <= list[0]; i++)
		if (llabs((long long)list[i] - value) <= llabs((long long)nearest - value))
			nearest = list[i];
	return nearest;
}

static int set_option(struct scanner *scanner, enum option option, void *value, SANE_Int *info)
{
	SANE_Word *word = value;

	if (is_scanning(scanner))
		return linescan_fail(EBUSY, "options cannot change during a scan");
	finish_scan(scanner);

	if (option == OPT_CALIBRATE)
		return calibrate(scanner);
	if (option < OPT_ADVANCED)
		*info |= SANE_INFO_RELOAD_PARAMS;
	if (option == OPT_MODE)
		return set_mode(scanner, value);

	scanner->values[option] = nearest_allowed(&scanner->descriptors[option], *word);
	if (*word != scanner->values[option]) {
		*word = scanner->values[option];
		*info |= SANE_INFO_INEXACT;
	}
	return 0;
}

const SANE_Option_Descriptor *sane_get_option_descriptor(SANE_Handle handle, SANE_Int option)
{
	struct scanner *scanner = handle;

	return option >= 0 && option < OPTIONS ? &scanner->descriptors[option] : NULL;
}

SANE_Status sane_control_option(SANE_Handle handle, SANE_Int option, SANE_Action action,
				void *value, SANE_Int *info)
{
	const SANE_Option_Descriptor *descriptor = sane_get_option_descriptor(handle, option);
	struct scanner *scanner = handle;
	SANE_Int ignored;
	int ret;

	if (!info)
		info = &ignored;
	*info = 0;
	if (!descriptor || !SANE_OPTION_IS_ACTIVE(descriptor->cap) || (descriptor->size && !value))
		return SANE_STATUS_INVAL;

	if (action == SANE_ACTION_GET_VALUE && descriptor->size) {
		if (option == OPT_MODE)
			snprintf(value, MODE_SIZE, "%s", modes[scanner->values[OPT_MODE]]);
		else
			*(SANE_Word *)value = scanner->values[option];
		return SANE_STATUS_GOOD;
	}
	if (action != SANE_ACTION_SET_VALUE || !SANE_OPTION_IS_SETTABLE(descriptor->cap))
		return SANE_STATUS_INVAL;

	ret = set_option(scanner, option, value, info);
	return ret ? report_failure(ret) : SANE_STATUS_GOOD;
}
