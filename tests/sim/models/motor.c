// SPDX-License-Identifier: GPL-2.0-only
/*
 * Of any three steps, the middle one lies some way off the steady motion from
 * the first to the third. Acceleration a explains a x t0 x t1 / 2 of that, and
 * the rotor's spring a little more. Whatever is left, it cannot follow.
 */
#include "motor.h"

#define US_PER_S	1000000
#define LONG_AGO	(-(1LL << 60))
#define START_US	(US_PER_S / MOTOR_START_SPEED)
/* A pause this long is a stop, and not an uneven step. */
#define REST_US		(3 * START_US)
#define SPRING_STEPS	2
#define SPEED_STEPS	64
#define OVERRUN_STEPS	4

#define PULSE_NS	2000
#define DIRECTION_NS	1000
#define ENABLE_NS	1000000

static bool require(const struct motor *motor, bool kept, const char *rule)
{
	if (!kept)
		motor->violation(motor->context, rule);
	return kept;
}

/* From @back steps before the newest until @steps later. */
static __u64 span_us(const struct motor *motor, unsigned int back, unsigned int steps)
{
	unsigned int first = motor->newest - back;

	return motor->time_us[(first + steps) % MOTOR_HISTORY] -
	       motor->time_us[first % MOTOR_HISTORY];
}

static bool can_accelerate(const struct motor *motor, unsigned int steps)
{
	__u64 t0 = span_us(motor, 2 * steps, steps), t1 = span_us(motor, steps, steps);
	/* In thousandths of a step, and both times t0 + t1. */
	__u64 off = 1000 * steps * (t0 > t1 ? t0 - t1 : t1 - t0);
	__u64 allowed = model_div(MOTOR_ACCELERATION * t0 * t1, 2000ULL * US_PER_S) +
			1000 * SPRING_STEPS;

	return off <= allowed * (t0 + t1);
}

/* Returns whether the rotor can follow a step that comes @us after the last. */
static bool add_step(struct motor *motor, __u32 us)
{
	__u32 time = motor->time_us[motor->newest % MOTOR_HISTORY] + us;
	unsigned int steps;

	motor->time_us[++motor->newest % MOTOR_HISTORY] = time;
	motor->calm = us < START_US ? 0 : model_clamp(motor->calm + 1, 0, MOTOR_HISTORY);

	for (steps = 4; 2 * steps < MOTOR_HISTORY; steps *= 2)
		if (!can_accelerate(motor, steps))
			return false;
	return true;
}

/* To the rotor a stop is no different from the starting speed. */
static int come_to_rest(struct motor *motor)
{
	bool follows = true;

	while (motor->calm < MOTOR_HISTORY)
		follows &= add_step(motor, START_US);
	if (require(motor, follows, "motor: overran a stop that was too abrupt"))
		return 0;
	return motor->went_forward ? OVERRUN_STEPS : -OVERRUN_STEPS;
}

int motor_wait(struct motor *motor, __s64 now)
{
	return now - motor->stepped_at < REST_US * 1000 ? 0 : come_to_rest(motor);
}

static bool rotor_follows(struct motor *motor, __s64 now)
{
	__u32 us = model_clamp(model_div(now, 1000) - model_div(motor->stepped_at, 1000), 0,
			       REST_US);

	us = motor->stepped_at == LONG_AGO ? REST_US : us + motor->spare_us;
	motor->spare_us = model_clamp((__s64)us - START_US, 0, START_US);

	return require(motor, add_step(motor, us < START_US ? us : START_US),
		       "motor: lost steps to an acceleration that is too high") &&
	       require(motor, span_us(motor, SPEED_STEPS, SPEED_STEPS) * MOTOR_TOP_SPEED >=
		       (SPEED_STEPS - 1) * US_PER_S, "motor: lost steps above its top speed");
}

int motor_step(struct motor *motor, __s64 now, __u32 width)
{
	int steps;

	if (!require(motor, motor->enabled && now - motor->enabled_at >= ENABLE_NS,
		     "motor: step while its driver is off, or within 1 ms of that") ||
	    !require(motor, now - motor->turned_at >= DIRECTION_NS,
		     "motor: direction changes within 1 us of a step") ||
	    !require(motor, width >= PULSE_NS && now - motor->stepped_at >= motor->width + PULSE_NS,
		     "motor: step high or low for less than 2 us"))
		return 0;

	steps = motor->forward == motor->went_forward ? motor_wait(motor, now) :
							come_to_rest(motor);
	if (rotor_follows(motor, now))
		steps += motor->forward ? 1 : -1;

	motor->stepped_at = now;
	motor->width = width;
	motor->went_forward = motor->forward;
	return steps;
}

void motor_set_pins(struct motor *motor, __s64 now, bool enabled, bool forward)
{
	if (enabled && !motor->enabled)
		motor->enabled_at = now;
	if (forward != motor->forward) {
		require(motor, now - motor->stepped_at >= DIRECTION_NS,
			"motor: direction changes within 1 us of a step");
		motor->turned_at = now;
	}
	motor->enabled = enabled;
	motor->forward = forward;
}

void motor_init(struct motor *motor, void (*violation)(void *context, const char *rule),
		void *context)
{
	unsigned int i;

	*motor = (struct motor) {
		.context = context,
		.violation = violation,
		.turned_at = LONG_AGO,
		.stepped_at = LONG_AGO,
		.calm = MOTOR_HISTORY,
		.newest = MOTOR_HISTORY - 1,
	};
	for (i = 0; i < MOTOR_HISTORY; i++)
		motor->time_us[i] = i * START_US;
}
