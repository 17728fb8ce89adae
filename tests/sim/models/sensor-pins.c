// SPDX-License-Identifier: GPL-2.0-only
/* The timing rules of each family of sensors, and how each counts its elements. */
#include "sensor-pins.h"

#define LONG_AGO		(-(1LL << 60))
/* A slot's length comes rounded to a picosecond, and a limit to a nanosecond. */
#define ROUNDING_PS		500

#define ICG_CLOCKS		4
#define ICG_TO_SH_MIN_NS	100
#define ICG_TO_SH_MAX_NS	1000
#define SH_TO_ICG_NS		1000
#define SHUTTER_NS		10000
#define ST_HIGH_CLOCKS		6
#define ST_LOW_CLOCKS		100
#define ST_EXTRA_CLOCKS		48
#define PHASE_SKEW_NS		20
#define REFERENCE_SETTLE_NS	20

enum { CLOCK, PHASE2, RESET, CLAMP, START, GATE };

static bool require(const struct sensor_pins *pins, bool kept, const char *rule)
{
	if (!kept)
		pins->violation(pins->context, rule);
	return kept;
}

static bool at_least(const struct sensor_pins *pins, __s64 since, __u32 ns)
{
	return pins->now - since + ROUNDING_PS >= ns * 1000LL;
}

static bool at_most(const struct sensor_pins *pins, __s64 since, __u32 ns)
{
	return pins->now - since - ROUNDING_PS <= ns * 1000LL;
}

static bool is_high(const struct sensor_pins *pins, unsigned int pin)
{
	return pins->levels >> pin & 1;
}

static bool rises(const struct sensor_pins *pins, unsigned int pin)
{
	return pins->at.rose[pin] == pins->now;
}

static bool falls(const struct sensor_pins *pins, unsigned int pin)
{
	return pins->at.fell[pin] == pins->now;
}

static __s64 last_change(const struct sensor_pins *pins, unsigned int pin)
{
	return is_high(pins, pin) ? pins->at.rose[pin] : pins->at.fell[pin];
}

static bool changes(const struct sensor_pins *pins, unsigned int pin)
{
	return last_change(pins, pin) == pins->now;
}

static const struct sensor_mode *chosen_mode(const struct sensor_pins *pins)
{
	return &pins->part->mode[pins->levels / SENSOR_MODE0 % (1U << pins->part->mode_pins)];
}

__s64 sensor_pins_element(const struct sensor_pins *pins)
{
	return pins->at.shifts < 0 ? -1 :
	       (__s64)model_div(pins->at.shifts, pins->shifts_per_element);
}

static __s64 last_element(const struct sensor_pins *pins)
{
	return pins->part->lead + pins->pixels / pins->mode->binning + pins->part->trail - 1;
}

static void shift(struct sensor_pins *pins)
{
	if (!pins->started)
		return;

	pins->at.shifts++;
	if ((__u32)pins->at.shifts % pins->shifts_per_element)
		return;

	pins->output = SENSOR_SHOWS_ELEMENT;
	pins->at.valid_from = pins->now + pins->part->settle * 1000LL;
	if (sensor_pins_element(pins) <= last_element(pins))
		pins->at.element_began = pins->now;
}

static void begin_line(struct sensor_pins *pins)
{
	if (pins->started &&
	    require(pins, sensor_pins_element(pins) >= last_element(pins),
		    "sensor: started again before its line was shifted out"))
		require(pins, at_least(pins, pins->at.element_began, pins->part->rest),
			"sensor: started again too soon after its last element");

	pins->started = true;
	pins->mode = chosen_mode(pins);
	pins->at.shifts = -1;
	pins->output = SENSOR_SHOWS_NOTHING;
}

static void transfer(struct sensor_pins *pins)
{
	pins->transfers++;
	pins->clears++;
}

static bool event_is_due(struct sensor_pins *pins)
{
	return rises(pins, CLOCK) && pins->clocks_to_event && !--pins->clocks_to_event;
}

/* Returns whether a clock edge reads start now. @edge is the time of the last such. */
static bool reads_start(struct sensor_pins *pins, __s64 edge)
{
	if (edge == pins->now)
		require(pins, at_least(pins, last_change(pins, START), pins->part->setup),
			"sensor: start misses its set-up time");
	if (changes(pins, START))
		require(pins, at_least(pins, edge, pins->part->hold),
			"sensor: start misses its hold time");
	return edge == pins->now;
}

static void follow_start_pulse(struct sensor_pins *pins)
{
	bool on_rise = pins->part->family == SENSOR_START_ON_RISE;
	bool start = is_high(pins, START);

	if (event_is_due(pins))
		pins->clears++;
	if (falls(pins, START))
		require(pins, pins->start_read, "sensor: no clock edge read the start pulse");

	if (reads_start(pins, on_rise ? pins->at.rose[CLOCK] : pins->at.fell[CLOCK])) {
		bool twice = start && pins->start_read;

		pins->start_read = start;
		if (!require(pins, !twice, "sensor: two clock edges read one start pulse"))
			pins->started = false;
		if (start) {
			begin_line(pins);
			transfer(pins);
			pins->clocks_to_event = pins->part->blind_clocks;
			shift(pins);
			return;
		}
	}
	if (rises(pins, CLOCK) || (falls(pins, CLOCK) && pins->mode->both_edges))
		shift(pins);
}

static void follow_sh_and_icg(struct sensor_pins *pins, __s64 sh_fell_before)
{
	const struct sensor_progress *at = &pins->at;
	bool gate_open = !is_high(pins, GATE);

	if (falls(pins, GATE)) {
		require(pins, !is_high(pins, START) || rises(pins, START),
			"sensor: ICG falls while SH is high");
		begin_line(pins);
	}
	if (rises(pins, START) && gate_open)
		require(pins, at_least(pins, at->fell[GATE], ICG_TO_SH_MIN_NS) &&
			at_most(pins, at->fell[GATE], ICG_TO_SH_MAX_NS),
			"sensor: SH does not rise 100 to 1000 ns after ICG falls");
	if (falls(pins, START)) {
		require(pins, at_least(pins, at->rose[START], pins->part->start_width),
			"sensor: SH too short");
		require(pins, at_least(pins, sh_fell_before, SHUTTER_NS),
			"sensor: SH pulses less than 10 us apart");
		pins->transfers += gate_open;
		pins->clears++;
	}

	if (rises(pins, GATE)) {
		require(pins, !is_high(pins, START) && at->fell[START] > at->fell[GATE] &&
			at_least(pins, at->fell[START], SH_TO_ICG_NS),
			"sensor: ICG does not rise 1 us or more after an SH pulse");
		require(pins, is_high(pins, CLOCK) &&
			at_least(pins, at->rose[CLOCK], pins->part->setup),
			"sensor: ICG does not rise while the clock is high");
		shift(pins);
	} else if (rises(pins, CLOCK) && !gate_open) {
		shift(pins);
	}
	if (falls(pins, CLOCK))
		require(pins, at_least(pins, at->rose[GATE], pins->part->hold),
			"sensor: ICG does not rise while the clock is high");
}

/* A CCD's register stands still, with its clock high, while a pulse on start fills it. */
static void follow_transfer_pulse(struct sensor_pins *pins, bool active_level)
{
	const struct sensor_part *part = pins->part;
	const struct sensor_progress *at = &pins->at;
	bool active = is_high(pins, START) == active_level;

	if (changes(pins, START) && active) {
		require(pins, is_high(pins, CLOCK) && at_least(pins, at->rose[CLOCK], part->setup),
			"sensor: clock is not held high long enough before the transfer pulse");
		begin_line(pins);
	} else if (changes(pins, START)) {
		require(pins, at_least(pins, active_level ? at->rose[START] : at->fell[START],
				       part->start_width), "sensor: transfer pulse too short");
		transfer(pins);
	}

	if (changes(pins, CLOCK) &&
	    require(pins, !active, "sensor: clock runs during the transfer pulse"))
		require(pins, at_least(pins, last_change(pins, START), part->hold),
			"sensor: clock is not held high long enough after the transfer pulse");
}

static void follow_rog(struct sensor_pins *pins)
{
	follow_transfer_pulse(pins, false);
	if (falls(pins, CLOCK) && is_high(pins, START))
		shift(pins);
}

static void follow_st(struct sensor_pins *pins)
{
	bool start = is_high(pins, START);

	if (event_is_due(pins))
		pins->transfers++;
	if (!reads_start(pins, pins->at.rose[CLOCK]))
		return;

	pins->at.clocks++;
	if (start != pins->start_read) {
		if (start) {
			require(pins, !pins->started || pins->at.clocks >= ST_LOW_CLOCKS,
				"sensor: ST low for less than 100 clocks");
			pins->clears++;
		} else {
			require(pins, pins->at.clocks >= ST_HIGH_CLOCKS,
				"sensor: ST high for less than 6 clocks");
			begin_line(pins);
			pins->clocks_to_event = ST_EXTRA_CLOCKS;
		}
		pins->start_read = start;
		pins->at.clocks = 0;
	}
	shift(pins);
}

static void follow_phase2(struct sensor_pins *pins)
{
	bool equal = is_high(pins, CLOCK) == is_high(pins, PHASE2);

	if (pins->at.phases_met != LONG_AGO)
		require(pins, at_most(pins, pins->at.phases_met, PHASE_SKEW_NS),
			"sensor: phi2 is not the opposite of phi1");
	if (!equal)
		pins->at.phases_met = LONG_AGO;
	else if (pins->at.phases_met == LONG_AGO)
		pins->at.phases_met = pins->now;
}

/* Edges of one instant are taken in the order that the part wants them. */
static void follow_two_phases(struct sensor_pins *pins)
{
	const struct sensor_progress *at = &pins->at;
	bool both_edges = pins->mode->both_edges;
	__u32 width = pins->part->reset_width;

	follow_phase2(pins);
	follow_transfer_pulse(pins, true);

	if (falls(pins, RESET)) {
		require(pins, at_least(pins, at->rose[RESET], width), "sensor: RS too short");
		pins->was_reset = true;
	}
	if (rises(pins, CLAMP))
		require(pins, !is_high(pins, RESET), "sensor: CP rises before RS has fallen");
	if (falls(pins, CLAMP)) {
		require(pins, at_least(pins, at->rose[CLAMP], width), "sensor: CP too short");
		pins->was_clamped = pins->was_reset;
		if (pins->was_clamped) {
			pins->output = SENSOR_SHOWS_REFERENCE;
			pins->at.valid_from = pins->now + REFERENCE_SETTLE_NS * 1000LL;
		}
	}

	if (rises(pins, CLOCK) || (falls(pins, CLOCK) && both_edges)) {
		require(pins, at->shifts < 0 || (pins->was_clamped && !is_high(pins, CLAMP)),
			"sensor: no RS and then CP before the next element");
		pins->was_reset = false;
		pins->was_clamped = false;
		if (!is_high(pins, START))
			shift(pins);
	}

	if (rises(pins, RESET)) {
		require(pins, both_edges || !is_high(pins, CLOCK) || pins->was_clamped ||
			at->shifts < 0 || sensor_pins_element(pins) >= last_element(pins),
			"sensor: RS rises before phi1 has fallen");
		pins->was_reset = false;
	}
	if (is_high(pins, RESET) || is_high(pins, CLAMP))
		pins->output = SENSOR_SHOWS_NOTHING;
}

/* Before the edge is recorded. */
static void check_clock(const struct sensor_pins *pins)
{
	const struct sensor_mode *mode = chosen_mode(pins);
	bool high = is_high(pins, CLOCK);
	__s64 same_edge = high ? pins->at.rose[CLOCK] : pins->at.fell[CLOCK];
	__s64 other_edge = high ? pins->at.fell[CLOCK] : pins->at.rose[CLOCK];

	require(pins, at_least(pins, same_edge, mode->min_period), "sensor: clock too fast");
	require(pins, at_least(pins, other_edge, mode->min_level),
		"sensor: clock high or low for too short a time");
	if (pins->part->max_period && same_edge != LONG_AGO)
		require(pins, at_most(pins, same_edge, pins->part->max_period),
			"sensor: clock too slow");
}

void sensor_pins_set(struct sensor_pins *pins, __s64 now, unsigned int levels)
{
	unsigned int changed = levels ^ pins->levels, pin;
	__s64 start_fell = pins->at.fell[START];

	if (!changed)
		return;

	pins->now = now;
	pins->levels = levels;
	if (changed & SENSOR_CLOCK)
		check_clock(pins);
	for (pin = 0; pin < SENSOR_TIMED_PINS; pin++)
		if (changed >> pin & 1)
			(is_high(pins, pin) ? pins->at.rose : pins->at.fell)[pin] = now;

	switch (pins->part->family) {
	case SENSOR_START_ON_FALL:
	case SENSOR_START_ON_RISE:
		follow_start_pulse(pins);
		break;
	case SENSOR_ICG:
		follow_sh_and_icg(pins, start_fell);
		break;
	case SENSOR_ROG:
		follow_rog(pins);
		break;
	case SENSOR_ST:
		follow_st(pins);
		break;
	case SENSOR_TWO_PHASE:
		follow_two_phases(pins);
		break;
	}
}

void sensor_pins_init(struct sensor_pins *pins, const struct sensor_part *part, __u32 pixels,
		      unsigned int levels, void (*violation)(void *context, const char *rule),
		      void *context)
{
	unsigned int pin;

	*pins = (struct sensor_pins) {
		.at = { .element_began = LONG_AGO, .phases_met = LONG_AGO, .shifts = -1 },
		.shifts_per_element = part->family == SENSOR_ICG ? ICG_CLOCKS : 1,
		.part = part,
		.pixels = pixels ? pixels : part->pixels,
		.context = context,
		.violation = violation,
		.levels = levels,
	};
	pins->mode = chosen_mode(pins);
	for (pin = 0; pin < SENSOR_TIMED_PINS; pin++) {
		pins->at.rose[pin] = LONG_AGO;
		pins->at.fell[pin] = LONG_AGO;
	}
}

enum sensor_output sensor_pins_output(const struct sensor_pins *pins, __s64 since)
{
	return since + ROUNDING_PS >= pins->at.valid_from ? pins->output : SENSOR_SHOWS_NOTHING;
}

bool sensor_pins_busy(const struct sensor_pins *pins)
{
	return pins->clocks_to_event;
}

static void extend(__s64 *value, __s64 before, __u32 times)
{
	if (before != LONG_AGO && *value != LONG_AGO)
		*value += (*value - before) * times;
}

void sensor_pins_repeat(struct sensor_pins *pins, const struct sensor_progress *before,
			__u32 times)
{
	struct sensor_progress *at = &pins->at;
	__s64 stride = at->shifts - before->shifts;
	__s64 left = last_element(pins) * pins->shifts_per_element - at->shifts;
	unsigned int pin;

	if (stride > 0 && left > 0)
		extend(&at->element_began, before->element_began,
		       model_clamp(model_div(left + stride - 1, stride), 0, times));
	for (pin = 0; pin < SENSOR_TIMED_PINS; pin++) {
		extend(&at->rose[pin], before->rose[pin], times);
		extend(&at->fell[pin], before->fell[pin], times);
	}
	extend(&at->valid_from, before->valid_from, times);
	extend(&at->phases_met, before->phases_met, times);
	extend(&at->shifts, before->shifts, times);
	extend(&at->clocks, before->clocks, times);
}
