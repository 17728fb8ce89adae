// SPDX-License-Identifier: GPL-2.0-only
/* linescan info: the planned waveform, drawn and with its times. */
#include <stdio.h>
#include <string.h>

#include "command.h"

/* Some sensors give two pixels for each cycle of their clock. */
#define CYCLE_PIXELS	2
#define MAX_COLUMNS	64
#define MAX_PULSES	8

static size_t cycle_slots(const struct linescan_signal *signal)
{
	size_t slots = (size_t)CYCLE_PIXELS * signal->pixel_slots, all = strlen(signal->levels);

	return slots < all ? slots : all;
}

static bool repeats(const struct linescan_signal *signal)
{
	size_t cycle = cycle_slots(signal);

	return !strncmp(signal->levels, signal->levels + cycle, strlen(signal->levels) - cycle);
}

static double slot_time(const struct linescan_signal *signal, size_t slot, size_t zero)
{
	return ((double)slot - (double)zero) * signal->slot_ns;
}

/* Lists when the signal is high, in ns after slot @zero. Unless that is 0, both ends are open. */
static void print_pulses(const struct linescan_signal *signal, size_t zero)
{
	const char *levels = signal->levels;
	bool instants = !strcmp(signal->name, "sample");
	unsigned int count = 0;

	for (size_t rise = 0, fall; levels[rise += strspn(levels + rise, "0")]; rise = fall) {
		fall = rise + (instants ? 1 : strcspn(levels + rise, "0"));
		if (count == MAX_PULSES) {
			printf(", ...");
			break;
		}
		printf("%s", count++ ? ", " : instants ? "at " : "high ");
		if (instants)
			printf("%.0f", slot_time(signal, fall, zero));
		else if (!rise && levels[fall] && zero)
			printf("until %.0f", slot_time(signal, fall, zero));
		else if (!levels[fall] && zero)
			printf("from %.0f", slot_time(signal, rise, zero));
		else
			printf("%.0f to %.0f", slot_time(signal, rise, zero),
			       slot_time(signal, fall, zero));
	}
	putchar('\n');
}

/* In a long cycle a column stands for several slots, and is high if one of them is. */
static void draw(const char *levels, size_t slots, char high)
{
	size_t step = (slots + MAX_COLUMNS - 1) / MAX_COLUMNS;

	for (size_t slot = 0; slot < slots; slot += step)
		putchar(memchr(levels + slot, '1', step < slots - slot ? step : slots - slot) ?
			high : '_');
}

static int print_cycle(void *data, const struct linescan_signal *signal)
{
	size_t slots = cycle_slots(signal), pixel = signal->pixel_slots;
	size_t first = strlen(signal->levels) - slots;
	struct linescan_signal cycle = *signal;
	char levels[1024];
	bool *begun = data;

	if (!*begun)
		printf("\nwaveform\n  %-32s %.1f\n  %-32s %.1f\n  %s\n", "slot-ns", signal->slot_ns,
		       "pixel-ns", signal->slot_ns * (double)pixel,
		       "Two pixel periods, in ns from the first one's beginning:");
	*begun = true;

	first -= first % pixel;
	snprintf(levels, sizeof(levels), "%.*s", (int)slots, signal->levels + first);
	if (!strchr(levels, '0') || !strchr(levels, '1'))
		return 0;
	cycle.levels = levels;
	printf("    %-14s ", signal->name);
	draw(levels, slots, strcmp(signal->name, "sample") ? '#' : '|');
	printf(slots > MAX_COLUMNS / 2 ? "\n%19s" : "%2s", "");
	print_pulses(&cycle, 0);
	return 0;
}

static int print_start(void *data, const struct linescan_signal *signal)
{
	bool *begun = data;

	if (repeats(signal))
		return 0;
	if (!*begun)
		puts("  A line's start, in ns from the beginning of its first pixel period:");
	*begun = true;
	printf("    %-14s ", signal->name);
	print_pulses(signal, signal->pixel_slots);
	return 0;
}

int print_waveform(struct linescan_device *dev)
{
	int ret = linescan_list_waveform(dev, print_cycle, &(bool){ false });

	if (ret)
		return ret;
	return linescan_list_waveform(dev, print_start, &(bool){ false });
}
