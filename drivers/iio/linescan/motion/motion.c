// SPDX-License-Identifier: GPL-2.0-only
/*
 * The life of a job
 *
 * A job is a move to a position, homing, or a stream that moves (feed.c). There
 * is one at a time. It is checked and queued under the backend's lock, and runs
 * in a worker, so that no write to an attribute waits for the mechanics.
 *
 * The worker switches the motor on, makes the job's moves one after the other,
 * and switches it off, however the job has ended. Nothing else switches it on,
 * and no job waits for userspace with the motor on.
 *
 * A job returns 0 or one of these, from which the state follows:
 *
 *   -ECANCELED  linescan_motion_stop() has asked for it
 *   -ENODATA    the stream has all its rows
 *   -ERANGE     the stream has reached the limit
 *   -ENXIO      the switch did not change within the move
 *   -ESTALE     the home switch contradicts the position
 *   any other   a fault, after which a carriage's position is unknown
 */
#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/err.h>
#include <linux/math.h>
#include <linux/property.h>

#include "motor.h"
#include "switch.h"

/* Moves for one way, each but the last cut short by a spike on the switch. */
#define LINESCAN_MAX_LEGS	16
/* Homing from a known position is slow from here on. */
#define LINESCAN_NEAR_HOME_MM	6

/*
 * Goes to @target, or gives -ENXIO there if the switch was to end the way. A
 * carriage on its way back also stops if its switch closes too early.
 */
int linescan_travel(struct linescan_motion *motion, s64 target, u32 speed,
		    enum linescan_until until)
{
	const struct linescan_motion_status *status = &motion->status;
	const struct linescan_ramp ramp = linescan_ramp_to(&motion->mechanics, speed);
	bool to_closed = until == LINESCAN_UNTIL_CLOSED;
	const struct linescan_edges *edges = to_closed ? &status->closed : &status->opened;
	bool guarded = motion->mechanics.carriage && status->known;
	unsigned int edges_before = edges->count, legs;
	int ret;

	for (legs = 0; legs < LINESCAN_MAX_LEGS; legs++) {
		enum linescan_until stop = until;

		/* The next sheet may have reached the switch while the motor braked. */
		if (until != LINESCAN_UNTIL_TARGET &&
		    (motion->closed == to_closed || edges->count != edges_before))
			return 0;
		if (status->position == target)
			return until == LINESCAN_UNTIL_TARGET ? 0 : -ENXIO;

		if (guarded && target < status->position && !motion->closed)
			stop = LINESCAN_UNTIL_CLOSED;

		ret = linescan_motor_run(motion, target, &ramp, stop);
		if (ret)
			return ret;
	}

	dev_err_ratelimited(motion->dev, "the switch flickers: check its wiring\n");

	return -EIO;
}

static int linescan_move_job(struct linescan_motion *motion)
{
	const struct linescan_move *move = &motion->move;

	return linescan_travel(motion, move->target, move->speed, move->until);
}

/* The speed from which the carriage can brake behind home. */
static u32 linescan_homing_speed(const struct linescan_mechanics *mechanics)
{
	u32 room = -mechanics->lowest - 1;
	u32 speed = linescan_speed_within(mechanics, room);

	while (linescan_ramp_to(mechanics, speed).steps > room)
		speed -= DIV_ROUND_UP(speed, 64);

	return speed;
}

static int linescan_seek_switch(struct linescan_motion *motion, s32 steps,
				enum linescan_until until)
{
	int ret;

	ret = linescan_travel(motion, motion->status.position + steps,
			      linescan_homing_speed(&motion->mechanics), until);
	if (ret == -ENXIO)
		dev_err_ratelimited(motion->dev,
				    "the home switch does not %s: check it, the motor and linescan,switch\n",
				    until == LINESCAN_UNTIL_OPEN ? "open" : "close");

	return ret;
}

static s64 linescan_last_edge(const struct linescan_edges *edges)
{
	return edges->at[(edges->count - 1) % LINESCAN_EDGES];
}

/* Ends at 0 also with -ESTALE, which says that the position had been wrong. */
static int linescan_home_job(struct linescan_motion *motion)
{
	const struct linescan_mechanics *mechanics = &motion->mechanics;
	struct linescan_motion_status *status = &motion->status;
	s32 near = LINESCAN_NEAR_HOME_MM * linescan_play_steps(mechanics);
	bool was_known = status->known;
	s64 origin;
	int ret;

	if (was_known && status->position > near) {
		ret = linescan_travel(motion, near, mechanics->top_speed, LINESCAN_UNTIL_TARGET);
		if (ret && ret != -ESTALE)
			return ret;
	}

	scoped_guard(mutex, &motion->lock)
		status->known = false;

	/* A switch opens and closes at different places, and both are measured. */
	ret = linescan_seek_switch(motion, -mechanics->highest - near, LINESCAN_UNTIL_CLOSED);
	if (ret)
		return ret;

	ret = linescan_seek_switch(motion, near - mechanics->lowest, LINESCAN_UNTIL_OPEN);
	if (ret)
		return ret;

	ret = linescan_seek_switch(motion, mechanics->lowest - near, LINESCAN_UNTIL_CLOSED);
	if (ret)
		return ret;

	origin = linescan_last_edge(&status->closed);
	scoped_guard(mutex, &motion->lock) {
		motion->opens_at = linescan_last_edge(&status->opened) - origin;
		status->position -= origin;
		status->closed.count = 0;
		status->opened.count = 0;
		status->known = true;
	}

	ret = linescan_travel(motion, 0, linescan_homing_speed(mechanics), LINESCAN_UNTIL_TARGET);
	if (ret)
		return ret;

	return was_known && abs(origin) > linescan_home_tolerance(mechanics) ? -ESTALE : 0;
}

static enum linescan_motion_state linescan_state_after(struct linescan_motion *motion, int result)
{
	switch (result) {
	case 0:
	case -ECANCELED:
	case -ENODATA:
		return LINESCAN_STATE_IDLE;
	case -ERANGE:
		return LINESCAN_STATE_LIMIT;
	case -ENXIO:
		return LINESCAN_STATE_NO_SWITCH;
	case -ESTALE:
		dev_err_ratelimited(motion->dev, "the carriage was not where it should be\n");
		return LINESCAN_STATE_LOST;
	default:
		dev_err_ratelimited(motion->dev, "motor stopped by a fault: %pe\n",
				    ERR_PTR(result));
		return LINESCAN_STATE_FAILED;
	}
}

static void linescan_motion_work(struct work_struct *work)
{
	struct linescan_motion *motion = container_of(work, struct linescan_motion, work);
	enum linescan_motion_state state;
	int ret;

	ret = linescan_motor_on(motion);
	if (!ret)
		ret = linescan_switch_begin(motion);
	if (!ret)
		ret = motion->job(motion);
	linescan_motor_off(motion);

	state = linescan_state_after(motion, ret);
	scoped_guard(mutex, &motion->lock) {
		motion->status.state = state;
		if (state == LINESCAN_STATE_FAILED && motion->mechanics.carriage)
			motion->status.known = false;
	}

	if (motion->listener && ret != -ECANCELED)
		motion->listener->fail(motion->listener, ret);
}

/* After linescan_motion_check_ready(). */
void linescan_motion_queue(struct linescan_motion *motion,
			   int (*job)(struct linescan_motion *motion),
			   struct linescan_sink *listener)
{
	motion->job = job;
	motion->listener = listener;
	motion->flags = 0;

	scoped_guard(mutex, &motion->lock) {
		motion->status.state = LINESCAN_STATE_MOVING;
		motion->status.closed.count = 0;
		motion->status.opened.count = 0;
	}

	queue_work(system_long_wq, &motion->work);
}

/* A carriage without current can be pushed. Where its switch shows that, the position goes. */
int linescan_motion_check_position(struct linescan_motion *motion)
{
	struct linescan_motion_status *status = &motion->status;
	int closed;

	guard(mutex)(&motion->lock);

	if (!motion->mechanics.carriage || !status->known ||
	    status->state == LINESCAN_STATE_MOVING)
		return 0;

	closed = linescan_motion_read_switch(motion);
	if (closed < 0)
		return closed;

	if (closed)
		status->known = status->position <=
				motion->opens_at + linescan_home_tolerance(&motion->mechanics);
	else
		status->known = status->position > 0;

	return 0;
}

static bool linescan_motion_is_busy(struct linescan_motion *motion)
{
	guard(mutex)(&motion->lock);

	return motion->status.state == LINESCAN_STATE_MOVING;
}

/* On 0 the worker is idle, and the position stays as it is until a job is queued. */
int linescan_motion_check_ready(struct linescan_motion *motion, bool needs_position)
{
	int ret;

	if (linescan_motion_is_busy(motion))
		return -EBUSY;

	flush_work(&motion->work);

	ret = linescan_bridge_prepare_motor(motion->bridge);
	if (ret)
		return ret;

	ret = linescan_motion_check_position(motion);
	if (ret)
		return ret;

	guard(mutex)(&motion->lock);

	return needs_position && !motion->status.known ? -ESTALE : 0;
}

int linescan_motion_move(struct linescan_motion *motion, const struct linescan_move *move)
{
	const struct linescan_mechanics *mechanics = &motion->mechanics;
	int ret;

	if (move->until != LINESCAN_UNTIL_TARGET && !mechanics->has_switch)
		return -EINVAL;

	ret = linescan_motion_check_ready(motion, true);
	if (ret)
		return ret;

	if (abs(move->target - motion->status.position) > LINESCAN_MAX_MOVE)
		return -ERANGE;
	if (mechanics->carriage &&
	    (move->target < mechanics->lowest || move->target > mechanics->highest))
		return -ERANGE;

	motion->move = *move;
	linescan_motion_queue(motion, linescan_move_job, NULL);

	return 0;
}

int linescan_motion_home(struct linescan_motion *motion)
{
	int ret;

	if (!motion->mechanics.carriage)
		return -EINVAL;

	ret = linescan_motion_check_ready(motion, false);
	if (ret)
		return ret;

	linescan_motion_queue(motion, linescan_home_job, NULL);

	return 0;
}

/* Ends any job, and waits for its ramp. */
void linescan_motion_stop(struct linescan_motion *motion)
{
	set_bit(LINESCAN_MOTION_CANCEL, &motion->flags);
	wake_up(&motion->wake);
	flush_work(&motion->work);
}

void linescan_motion_suspend(struct linescan_motion *motion)
{
	bool interrupted = linescan_motion_is_busy(motion);

	linescan_motion_stop(motion);

	guard(mutex)(&motion->lock);

	if (interrupted)
		motion->status.state = LINESCAN_STATE_FAILED;
	/* The stepper driver may lose its supply, and with it its microstep. */
	if (motion->mechanics.carriage)
		motion->status.known = false;
}

void linescan_motion_get_status(struct linescan_motion *motion,
				struct linescan_motion_status *status)
{
	guard(mutex)(&motion->lock);

	*status = motion->status;
}

const struct linescan_mechanics *linescan_motion_mechanics(const struct linescan_motion *motion)
{
	return &motion->mechanics;
}

static void linescan_motion_release(void *motion)
{
	linescan_motion_stop(motion);
	linescan_motor_release(motion);
}

struct linescan_motion *devm_linescan_motion_get(struct device *dev, struct fwnode_handle *node,
						 struct linescan_bridge *bridge)
{
	struct linescan_motion *motion;
	int ret;

	/* With any of these the motor is meant, and one pulse a row would keep no limit. */
	if (!fwnode_property_present(node, "linescan,motion") &&
	    !fwnode_property_present(node, "linescan,steps-per-inch") &&
	    !fwnode_property_present(node, "linescan,switch") &&
	    !fwnode_property_present(node, "linescan,travel-steps"))
		return NULL;

	motion = devm_kzalloc(dev, sizeof(*motion), GFP_KERNEL);
	if (!motion)
		return ERR_PTR(-ENOMEM);

	ret = linescan_read_mechanics(dev, node, &motion->mechanics);
	if (ret)
		return ERR_PTR(ret);

	if (!linescan_bridge_has_motor(bridge))
		return ERR_PTR(dev_err_probe(dev, -EINVAL,
					     "linescan,motion needs a bitstream of protocol 1.1 with the motor: load a newer one\n"));

	motion->dev = dev;
	motion->bridge = bridge;
	motion->status.known = !motion->mechanics.carriage;
	mutex_init(&motion->lock);
	init_waitqueue_head(&motion->wake);
	INIT_WORK(&motion->work, linescan_motion_work);

	ret = linescan_motor_init(motion);
	if (ret)
		return ERR_PTR(dev_err_probe(dev, ret, "cannot switch the motor off\n"));

	ret = devm_add_action_or_reset(dev, linescan_motion_release, motion);

	return ret ? ERR_PTR(ret) : motion;
}
