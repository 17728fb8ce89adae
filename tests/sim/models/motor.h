/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A stepper motor and its driver, like an A4988. The rotor follows the pulses
 * only as far as it can: it slips, and reports a violation, beyond its limits.
 * Times are in ns.
 */
#ifndef MODEL_MOTOR_H
#define MODEL_MOTOR_H

#include "model-types.h"

/* In steps and seconds. Up to the first speed it starts, stops and turns at once. */
#define MOTOR_START_SPEED	800
#define MOTOR_TOP_SPEED		6000
#define MOTOR_ACCELERATION	20000

#define MOTOR_HISTORY		256

/**
 * struct motor - callers may read @enabled and @forward
 * @enabled: the driver is on
 * @forward: the level of its direction pin
 * @context: first argument of @violation
 * @violation: takes a broken rule, as one static line without a newline
 * @enabled_at: when the driver came on
 * @turned_at: when the direction pin last changed
 * @stepped_at: when the last pulse began
 * @width: and how long it was
 * @went_forward: its direction
 * @spare_us: what a slow step leaves for quicker ones after it
 * @calm: steps since one was quicker than the starting speed
 * @newest: index into @time_us
 * @time_us: the times of the last steps, with rests cut down to the starting speed
 */
struct motor {
	bool enabled;
	bool forward;
	void *context;
	void (*violation)(void *context, const char *rule);
	__s64 enabled_at;
	__s64 turned_at;
	__s64 stepped_at;
	__u32 width;
	bool went_forward;
	__u32 spare_us;
	unsigned int calm;
	unsigned int newest;
	__u32 time_us[MOTOR_HISTORY];
};

void motor_init(struct motor *motor, void (*violation)(void *context, const char *rule),
		void *context);
void motor_set_pins(struct motor *motor, __s64 now, bool enabled, bool forward);

/* Both return the steps that the rotor makes: negative if backward. */
int motor_step(struct motor *motor, __s64 now, __u32 width);
/* Without a pulse it makes some only if the pulses stopped too abruptly. */
int motor_wait(struct motor *motor, __s64 now);

#endif
