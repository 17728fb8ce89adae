// SPDX-License-Identifier: GPL-2.0-only
/*
 * A sheet feeder. Nothing is remembered from one sheet to the next, because a hand
 * may change the paper at any time: a sheet that is in the switch goes back until
 * it is out, so that its leading edge is always met in a forward move.
 */
#include <stdlib.h>
#include <unistd.h>

#include "device/attr.h"
#include "device/machine.h"
#include "motion/feeder.h"
#include "motion/move.h"
#include "util/util.h"

/* How far the roller turns for a sheet, and how often while paper is waited for */
#define PICK_MM		50
#define PICK_EVERY_MS	2000
#define PAPER_POLL_MS	50
/* How far the paper may run on when the switch has changed */
#define BRAKING_MM	3
/* A sheet may be this much longer than a region that outgrows the longest sheet. */
#define SPARE_MM	50

static int move(struct linescan_device *dev, int64_t position, enum ls_until until)
{
	const struct ls_machine *machine = &dev->machine;
	int64_t room = ls_mm_to_steps(dev, BRAKING_MM);
	double speed = sqrt(2.0 * (double)(machine->acceleration * room));

	return ls_move(dev, position, until, (int64_t)fmin(speed, (double)machine->top_speed));
}

static int move_by(struct linescan_device *dev, int64_t steps, enum ls_until until)
{
	int64_t position;
	int ret = ls_read_position(dev, &position);

	return ret ? ret : move(dev, position + steps, until);
}

/* Sets @edge to the first position of the list @name that lies beyond @after, if any does. */
static int find_edge(struct linescan_device *dev, const char *name, int64_t after, int64_t *edge)
{
	char text[LS_ATTR_SIZE], *end;
	int ret = ls_attr_read(dev, NULL, name, text);

	for (const char *next = text; !ret; next = end) {
		int64_t position = strtoll(next, &end, 10);

		if (end == next)
			break;
		if (position > after) {
			*edge = position;
			break;
		}
	}
	return ret;
}

int ls_feeder_note_edges(struct linescan_device *dev)
{
	struct ls_sheet *sheet = &dev->motion.sheet;
	int ret = 0;

	if (sheet->tail == LS_NOT_SEEN)
		ret = find_edge(dev, "motion_switch_opened_at", sheet->head, &sheet->tail);
	if (!ret && sheet->tail != LS_NOT_SEEN && sheet->next == LS_NOT_SEEN)
		ret = find_edge(dev, "motion_switch_closed_at", sheet->tail, &sheet->next);
	return ret;
}

static int64_t longest_sheet(const struct linescan_device *dev)
{
	const struct ls_options *options = &dev->options;
	int64_t longest = ls_mm_to_steps(dev, options->longest_sheet_mm);
	int64_t region = ls_rows_to_steps(dev, (int64_t)options->y + options->height);

	return region > longest ? region + ls_mm_to_steps(dev, SPARE_MM) : longest;
}

static int fail_with_jam(const struct linescan_device *dev)
{
	long long mm = longest_sheet(dev) * 254 / 10 / dev->machine.steps_per_inch;

	return linescan_fail(LINESCAN_JAMMED,
			     "the paper is jammed: clear the feeder; for a sheet of over %lld mm, raise longest-sheet",
			     mm);
}

/* Feeds up to @steps, until a leading edge closes the switch. Sets the sheet's edges. */
static int seek_sheet(struct linescan_device *dev, int64_t steps)
{
	struct ls_sheet *sheet = &dev->motion.sheet;
	int ret;

	*sheet = (struct ls_sheet){ LS_NOT_SEEN, LS_NOT_SEEN, LS_NOT_SEEN, longest_sheet(dev) };
	ret = ls_read_switch(dev);
	if (ret > 0) {
		ret = move_by(dev, -sheet->longest - dev->machine.page_offset, LS_UNTIL_OPEN);
		if (ret > 0)
			return fail_with_jam(dev);
		steps = ls_mm_to_steps(dev, PICK_MM);
	}
	if (ret)
		return ret;

	ret = move_by(dev, steps, LS_UNTIL_CLOSED);
	if (ret < 0)
		return ret;
	ret = find_edge(dev, "motion_switch_closed_at", INT64_MIN, &sheet->head);
	if (ret || sheet->head == LS_NOT_SEEN)
		return ret;
	return ls_feeder_note_edges(dev);
}

static int advance(struct linescan_device *dev, int64_t target, enum ls_until until)
{
	int64_t position;
	int ret;

	ret = ls_read_position(dev, &position);
	if (ret || position >= target)
		return ret;
	ret = move(dev, target, until);
	if (ret < 0 && ret != -ECANCELED)
		return ret;

	/* The next move forgets the edges of this one, even if it was cancelled. */
	if (ret == -ECANCELED) {
		ls_feeder_note_edges(dev);
		return linescan_fail(ECANCELED, "cancelled");
	}
	return ls_feeder_note_edges(dev);
}

int ls_feeder_advance(struct linescan_device *dev, int64_t position)
{
	return advance(dev, position, LS_UNTIL_THERE);
}

static int eject(struct linescan_device *dev)
{
	const struct ls_sheet *sheet = &dev->motion.sheet;
	int64_t offset = dev->machine.page_offset, clear;
	int ret;

	ret = ls_await_rest(dev);
	if (!ret)
		ret = ls_feeder_note_edges(dev);
	if (!ret && sheet->tail == LS_NOT_SEEN)
		ret = advance(dev, sheet->head + sheet->longest + 1, LS_UNTIL_OPEN);
	if (ret)
		return ret;
	if (sheet->tail == LS_NOT_SEEN || sheet->tail - sheet->head > sheet->longest)
		return fail_with_jam(dev);

	/* The last rollers are taken to be no further from the sensor than the switch is. */
	if (sheet->next == LS_NOT_SEEN)
		ret = advance(dev, sheet->tail + 2 * offset, LS_UNTIL_CLOSED);
	if (ret || sheet->next == LS_NOT_SEEN)
		return ret;

	/* Back, if a slow reader has let the next sheet run on: it could pass the switch whole. */
	clear = sheet->tail + offset;
	return ls_move_to(dev, sheet->next > clear ? sheet->next : clear);
}

/* Returns at once when paper is pushed into the switch. */
static int await_paper(struct linescan_device *dev, int64_t until_ms)
{
	for (;;) {
		int ret = ls_read_switch(dev);

		if (ret)
			return ret < 0 ? ret : 0;
		if (dev->cancelled)
			return linescan_fail(ECANCELED, "cancelled");
		if (ls_now_ms() >= until_ms)
			return 0;
		usleep(PAPER_POLL_MS * 1000);
	}
}

int ls_feeder_take_sheet(struct linescan_device *dev)
{
	int64_t deadline = ls_now_ms() + 1000LL * dev->options.paper_seconds;
	int ret = ls_await_rest(dev);

	for (bool first = true; !ret; first = false) {
		int64_t next_pick;

		ret = seek_sheet(dev, ls_mm_to_steps(dev, PICK_MM));
		if (ret)
			break;
		if (dev->motion.sheet.head != LS_NOT_SEEN) {
			dev->motion.park = eject;
			break;
		}
		/* Paper that has come between a look at the switch and the move shows no edge. */
		if (ls_now_ms() >= deadline && !(first && ls_read_switch(dev) > 0))
			return linescan_fail(LINESCAN_NO_PAPER,
					     "no paper in the feeder: put a sheet in, or check the paper switch");
		if (first)
			ls_report(dev, LINESCAN_PROGRESS, "Waiting for paper");
		next_pick = ls_now_ms() + PICK_EVERY_MS;
		ret = await_paper(dev, next_pick < deadline ? next_pick : deadline);
	}
	return ret;
}

/* Without a sheet in the switch, the end of an earlier one may still lie under the sensor. */
int ls_feeder_find_white(struct linescan_device *dev)
{
	const struct ls_sheet *sheet = &dev->motion.sheet;
	int ret;

	ret = ls_await_rest(dev);
	if (ret)
		return ret;
	ret = seek_sheet(dev, dev->machine.page_offset + ls_mm_to_steps(dev, BRAKING_MM));
	if (ret || sheet->head == LS_NOT_SEEN)
		return ret;
	return ls_move_to(dev, sheet->head);
}
