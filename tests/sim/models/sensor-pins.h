/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A real sensor as its pins show it: it takes edges with their times, reports
 * each rule of the part that they break, and tells what its output shows.
 *
 * An element is one value on the output. Element 0 is the first after a start,
 * and the part's pixels follow its leading elements. Times are in ps.
 */
#ifndef MODEL_SENSOR_PINS_H
#define MODEL_SENSOR_PINS_H

#include "sensor-parts.h"

#define SENSOR_CLOCK		0x01	/* or phi1 */
#define SENSOR_PHASE2		0x02
#define SENSOR_RESET		0x04	/* RS */
#define SENSOR_CLAMP		0x08	/* CP */
#define SENSOR_START		0x10	/* SP, SI, ST, SH or ROG */
#define SENSOR_GATE		0x20	/* ICG */
#define SENSOR_MODE0		0x40
#define SENSOR_MODE1		0x80
/* Those before the resolution pins, whose edges are timed. */
#define SENSOR_TIMED_PINS	6

enum sensor_output {
	SENSOR_SHOWS_NOTHING,
	SENSOR_SHOWS_REFERENCE,
	SENSOR_SHOWS_ELEMENT,
};

/* What moves on with each clock. Times of things that never happened are far back. */
struct sensor_progress {
	__s64 rose[SENSOR_TIMED_PINS];
	__s64 fell[SENSOR_TIMED_PINS];
	__s64 valid_from;
	__s64 element_began;
	__s64 phases_met;
	/* Edges that moved the line on, since element 0 began; -1 before it. */
	__s64 shifts;
	/* Rising clock edges since the last change of start that the part took. */
	__s64 clocks;
};

/**
 * struct sensor_pins - one sensor; callers may read the first five members
 * @at: its progress
 * @mode: the resolution of the line being read
 * @transfers: how often an exposure has ended and become the line to read
 * @clears: how often an exposure has begun, at a transfer or apart from one
 * @shifts_per_element: 4 for a TCD1304, else 1
 * @part: its type
 * @pixels: of each output, at the full resolution
 * @context: first argument of @violation
 * @violation: takes a broken rule, as one static line without a newline
 * @now: the time of the last change
 * @levels: of the pins
 * @output: what the output shows, or is about to
 * @started: a line has begun
 * @start_read: the level of start at the clock edge that last read it
 * @was_reset: RS has pulsed since the element began
 * @was_clamped: and CP after it
 * @clocks_to_event: until a late transfer or clear; 0 if none is due
 */
struct sensor_pins {
	struct sensor_progress at;
	const struct sensor_mode *mode;
	__u32 transfers;
	__u32 clears;
	__u32 shifts_per_element;

	const struct sensor_part *part;
	__u32 pixels;
	void *context;
	void (*violation)(void *context, const char *rule);
	__s64 now;
	unsigned int levels;
	enum sensor_output output;
	bool started;
	bool start_read;
	bool was_reset;
	bool was_clamped;
	__u32 clocks_to_event;
};

/* @pixels overrides the part's count unless it is 0. The pins have long been at @levels. */
void sensor_pins_init(struct sensor_pins *pins, const struct sensor_part *part, __u32 pixels,
		      unsigned int levels, void (*violation)(void *context, const char *rule),
		      void *context);
/* The pins take @levels at @now, which never goes back. */
void sensor_pins_set(struct sensor_pins *pins, __s64 now, unsigned int levels);

/* What the output has shown without a break from @since until now. */
enum sensor_output sensor_pins_output(const struct sensor_pins *pins, __s64 since);
/* The element that began last, valid or not; -1 if none has since the start. */
__s64 sensor_pins_element(const struct sensor_pins *pins);

/* Whether the next edges must be given one by one, and not through sensor_pins_repeat(). */
bool sensor_pins_busy(const struct sensor_pins *pins);
/* What the pins did since @before happens @times more, without being judged again. */
void sensor_pins_repeat(struct sensor_pins *pins, const struct sensor_progress *before,
			__u32 times);

#endif
