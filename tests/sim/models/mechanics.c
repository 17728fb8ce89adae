// SPDX-License-Identifier: GPL-2.0-only
/* The carriage under its glass, and the paper path of a sheet feeder. */
#include "mechanics.h"

bool mechanics_move(struct mechanics *mechanics, __s32 steps)
{
	__s64 wanted = (__s64)mechanics->position + steps;

	if (mechanics->kind == MECHANICS_CARRIAGE) {
		mechanics->position = model_clamp(wanted, CARRIAGE_MIN, CARRIAGE_MAX);
		return mechanics->position == wanted;
	}

	mechanics->position = wanted;
	if (!mechanics->jam || mechanics->fed < (__s64)mechanics->jam)
		mechanics->fed += steps;
	return true;
}

/* The row of a sheet that lies @place behind the first leading edge, or -1. */
static __s32 sheet_row(const struct mechanics *mechanics, __s32 place)
{
	__u32 pitch = mechanics->rows + FEEDER_GAP;

	if (place < 0 || place / pitch >= mechanics->sheets || place % pitch >= mechanics->rows)
		return -1;
	return place % pitch;
}

bool mechanics_at_home(const struct mechanics *mechanics)
{
	return mechanics->kind == MECHANICS_CARRIAGE && !mechanics->broken_switch &&
	       mechanics->position <= 0;
}

bool mechanics_has_paper(const struct mechanics *mechanics)
{
	return mechanics->kind == MECHANICS_FEEDER && !mechanics->broken_switch &&
	       sheet_row(mechanics, mechanics->fed) >= 0;
}

void mechanics_load(struct mechanics *mechanics, __u32 sheets)
{
	mechanics->sheets = sheets;
	mechanics->fed = 0;
}

__s32 mechanics_place(const struct mechanics *mechanics)
{
	if (mechanics->kind == MECHANICS_CARRIAGE)
		return mechanics->position;
	return mechanics->fed - FEEDER_SWITCH_TO_SENSOR;
}

__u32 mechanics_sheets_left(const struct mechanics *mechanics)
{
	__s32 place = mechanics_place(mechanics);
	__u32 gone = place < 0 ? 0 : (place + FEEDER_GAP) / (mechanics->rows + FEEDER_GAP);

	return gone < mechanics->sheets ? mechanics->sheets - gone : 0;
}

static struct sensor_surface under_glass(__s32 place)
{
	if (place >= CARRIAGE_PAGE)
		return (struct sensor_surface){ SENSOR_DOCUMENT, place - CARRIAGE_PAGE };
	if (place >= CARRIAGE_STRIP && place < CARRIAGE_STRIP + CARRIAGE_STRIP_ROWS)
		return (struct sensor_surface){ SENSOR_WHITE, place - CARRIAGE_STRIP };
	return (struct sensor_surface){ SENSOR_FRAME, 0 };
}

struct sensor_surface mechanics_surface(const void *context, __s32 place)
{
	const struct mechanics *mechanics = context;
	__s32 row;

	if (mechanics->kind == MECHANICS_CARRIAGE)
		return under_glass(place);

	row = sheet_row(mechanics, place);
	if (row >= 0)
		return (struct sensor_surface){ SENSOR_DOCUMENT, row };
	if (sheet_row(mechanics, place - 1) >= 0 || sheet_row(mechanics, place + 1) >= 0)
		return (struct sensor_surface){ SENSOR_SHADOW, 0 };

	/* The backing is a roller, so its dust comes round as it turns. */
	return (struct sensor_surface){ SENSOR_WHITE, place };
}
