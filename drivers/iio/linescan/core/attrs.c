// SPDX-License-Identifier: GPL-2.0-only
/*
 * The attributes that every front end has; see
 * Documentation/ABI/testing/sysfs-bus-iio-linescan.
 *
 * A setting is an entry of enum linescan_attr with three cases: the values that
 * it takes, its present value, and where a new one goes. One show(), store()
 * and _available serve them all. The self-tests and the read-only attributes
 * follow, and the lists of names come last.
 */
#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/iio/iio.h>
#include <linux/math.h>
#include <linux/math64.h>
#include <linux/string.h>
#include <linux/sysfs.h>
#include <linux/units.h>

#include "../plan/board.h"
#include "../plan/plan.h"
#include "../plan/shutter.h"
#include "attrs.h"
#include "ring.h"
#include "settings.h"
#include "snapshot.h"

/* The exposures come first, in the order of enum linescan_color. */
enum linescan_attr {
	LINESCAN_ATTR_EXPOSURE_RED,
	LINESCAN_ATTR_EXPOSURE_GREEN,
	LINESCAN_ATTR_EXPOSURE_BLUE,
	LINESCAN_ATTR_INTEGRATION_TIME,
	LINESCAN_ATTR_ILLUMINATION,
	LINESCAN_ATTR_SAMPLING_FREQUENCY,
	LINESCAN_ATTR_LINE_LENGTH,
	LINESCAN_ATTR_LINE_OFFSET,
	LINESCAN_ATTR_LINE_FREQUENCY,
	LINESCAN_ATTR_TRIGGER_SOURCE,
	LINESCAN_ATTR_TRIGGER_DIVIDER,
	LINESCAN_ATTR_FEED,
};

enum linescan_test {
	LINESCAN_TEST_LINK,
	LINESCAN_TEST_REGISTERS,
};

enum linescan_info {
	LINESCAN_INFO_DELIVERED,
	LINESCAN_INFO_DROPPED,
	LINESCAN_INFO_CORRUPT,
	LINESCAN_INFO_LINK_RATE,
	LINESCAN_INFO_PLANNED_LINK_RATE,
};

static const char * const linescan_illumination_names[] = {
	[LINESCAN_ILLUMINATION_OFF] = "off",
	[LINESCAN_ILLUMINATION_WHITE] = "white",
	[LINESCAN_ILLUMINATION_RED] = "red",
	[LINESCAN_ILLUMINATION_GREEN] = "green",
	[LINESCAN_ILLUMINATION_BLUE] = "blue",
	[LINESCAN_ILLUMINATION_SEQUENCE] = "sequence",
};

/**
 * struct linescan_limits - the values that a setting takes
 * @names: the name of each value, or NULL for a number
 * @min: the smallest value
 * @step: distance between two values
 * @max: the largest value
 * @scale: values count in units of 1 / @scale
 * @rounds: a fraction is rounded to a whole number, not refused
 */
struct linescan_limits {
	const char * const *names;
	u64 min;
	u64 step;
	u64 max;
	u32 scale;
	bool rounds;
};

static struct linescan_limits linescan_get_limits(struct linescan *ls, enum linescan_attr attr,
						  const struct linescan_plan *plan)
{
	struct linescan_limits limits = { .step = 1, .scale = 1 };
	struct linescan_range range;

	switch (attr) {
	case LINESCAN_ATTR_EXPOSURE_RED ... LINESCAN_ATTR_EXPOSURE_BLUE:
		limits.min = linescan_pixels_to_ns(plan, 1);
		limits.step = limits.min;
		limits.max = linescan_pixels_to_ns(plan, plan->max_exposure);
		limits.scale = NANO;
		break;
	case LINESCAN_ATTR_INTEGRATION_TIME:
		limits.min = linescan_pixels_to_ns(plan, plan->min_integration);
		limits.step = linescan_pixels_to_ns(plan, 1);
		limits.max = linescan_pixels_to_ns(plan, plan->max_integration);
		limits.scale = NANO;
		break;
	case LINESCAN_ATTR_ILLUMINATION:
		limits.names = linescan_illumination_names;
		limits.max = ls->hw.board.light == LINESCAN_LIGHT_RGB ?
			     LINESCAN_ILLUMINATION_SEQUENCE : LINESCAN_ILLUMINATION_WHITE;
		break;
	case LINESCAN_ATTR_SAMPLING_FREQUENCY:
		limits.min = plan->min_rate;
		limits.max = plan->max_rate;
		limits.rounds = true;
		break;
	case LINESCAN_ATTR_LINE_LENGTH:
	case LINESCAN_ATTR_LINE_OFFSET:
		range = attr == LINESCAN_ATTR_LINE_LENGTH ? linescan_length_range(&ls->hw) :
							    linescan_offset_range(&ls->hw);
		limits.min = range.min;
		limits.step = range.step;
		limits.max = range.max;
		break;
	case LINESCAN_ATTR_LINE_FREQUENCY:
		limits.min = plan->min_line_uhz;
		limits.max = plan->max_line_uhz;
		limits.scale = MICRO;
		break;
	case LINESCAN_ATTR_TRIGGER_SOURCE:
		limits.names = linescan_trigger_source_names;
		if (linescan_bridge_has_trigger(ls->hw.bridge))
			limits.max = LINESCAN_TRIGGER_ENCODER;
		break;
	case LINESCAN_ATTR_TRIGGER_DIVIDER:
		limits.min = 1;
		limits.max = U16_MAX;
		break;
	case LINESCAN_ATTR_FEED:
		limits.max = 1;
		break;
	}

	return limits;
}

static u64 linescan_value(struct linescan *ls, enum linescan_attr attr,
			  const struct linescan_plan *plan)
{
	switch (attr) {
	case LINESCAN_ATTR_INTEGRATION_TIME:
		return linescan_pixels_to_ns(plan, plan->integration);
	case LINESCAN_ATTR_ILLUMINATION:
		return ls->settings.illumination;
	case LINESCAN_ATTR_SAMPLING_FREQUENCY:
		return plan->geometry.rate;
	case LINESCAN_ATTR_LINE_LENGTH:
		return ls->settings.length;
	case LINESCAN_ATTR_LINE_OFFSET:
		return ls->settings.offset;
	case LINESCAN_ATTR_LINE_FREQUENCY:
		return plan->line_uhz;
	case LINESCAN_ATTR_TRIGGER_SOURCE:
		return ls->settings.trigger_source;
	case LINESCAN_ATTR_TRIGGER_DIVIDER:
		return ls->settings.trigger_divider;
	case LINESCAN_ATTR_FEED:
		return ls->settings.feed;
	default: /* an exposure */
		return linescan_pixels_to_ns(plan, plan->exposure[attr]);
	}
}

static void linescan_set_value(struct linescan_settings *settings, enum linescan_attr attr,
			       u64 value)
{
	switch (attr) {
	case LINESCAN_ATTR_INTEGRATION_TIME:
		settings->integration_ns = value;
		break;
	case LINESCAN_ATTR_ILLUMINATION:
		settings->illumination = value;
		break;
	case LINESCAN_ATTR_SAMPLING_FREQUENCY:
		settings->rate = value;
		settings->rate_is_explicit = true;
		break;
	case LINESCAN_ATTR_LINE_LENGTH:
		settings->length = value;
		break;
	case LINESCAN_ATTR_LINE_OFFSET:
		settings->offset = value;
		break;
	case LINESCAN_ATTR_LINE_FREQUENCY:
		settings->line_uhz = value;
		settings->line_rate_is_explicit = true;
		if (settings->integration_ns > div64_u64((u64)NANO * MICRO, value))
			settings->integration_ns = 0;
		break;
	case LINESCAN_ATTR_TRIGGER_SOURCE:
		settings->trigger_source = value;
		break;
	case LINESCAN_ATTR_TRIGGER_DIVIDER:
		settings->trigger_divider = value;
		break;
	case LINESCAN_ATTR_FEED:
		settings->feed = value;
		break;
	default: /* an exposure */
		settings->exposure_ns[attr] = value;
	}
}

/* Appends @value, then @end. */
static int linescan_emit(char *buf, int len, const struct linescan_limits *limits, u64 value,
			 const char *end)
{
	u32 fraction;
	u64 whole;

	if (limits->names)
		return len + sysfs_emit_at(buf, len, "%s%s", limits->names[value], end);
	if (limits->scale == 1)
		return len + sysfs_emit_at(buf, len, "%llu%s", value, end);

	whole = div_u64_rem(value, limits->scale, &fraction);

	return len + sysfs_emit_at(buf, len, "%llu.%0*u%s", whole, limits->scale == NANO ? 9 : 6,
				   fraction, end);
}

/* Returns -ERANGE, with @value, for a number beyond the limits. */
static int linescan_parse(const struct linescan_limits *limits, const char *buf, u64 *value)
{
	int whole, ret;
	s64 number;

	if (limits->names) {
		ret = __sysfs_match_string(limits->names, limits->max + 1, buf);
		*value = ret;

		return min(ret, 0);
	}

	/* Like any whole number of the IIO core's, sampling_frequency may be hexadecimal. */
	if (limits->rounds && !linescan_parse_integer(buf, &whole)) {
		if (whole < 0)
			return -EINVAL;

		*value = whole;

		return *value < limits->min || *value > limits->max ? -ERANGE : 0;
	}

	ret = linescan_parse_decimal(buf, limits->rounds ? MICRO : limits->scale, NULL, &number);
	if (ret || number < 0)
		return -EINVAL;

	*value = limits->rounds ? DIV_ROUND_CLOSEST_ULL(number, MICRO) : number;
	if (*value < limits->min || *value > limits->max)
		return -ERANGE;

	/* Times and rates are rounded to what the bridge can do; counts are not. */
	if (limits->scale == 1 && (u32)(*value - limits->min) % (u32)limits->step)
		return -EINVAL;

	return 0;
}

/* Records why @value is beyond @limits. @plan is the current one. */
static noinline_for_stack int
linescan_refuse_value(struct linescan *ls, enum linescan_attr attr,
		      const struct linescan_limits *limits, u64 value, struct linescan_plan *plan)
{
	int digits = limits->scale == NANO ? 9 : 6;
	struct linescan_settings settings = ls->settings;
	u32 min_fraction, max_fraction;
	u64 min, max;

	/* A plan names the chip's or the sensor's rule. */
	if (attr == LINESCAN_ATTR_SAMPLING_FREQUENCY) {
		linescan_set_value(&settings, attr, min_t(u64, value, INT_MAX));
		settings.line_rate_is_explicit = false;
		if (linescan_make_plan(&ls->hw, &settings, plan->geometry.inputs, plan))
			return linescan_record_refusal(ls, plan);
	}

	min = div_u64_rem(limits->min, limits->scale, &min_fraction);
	max = div_u64_rem(limits->max, limits->scale, &max_fraction);
	if (limits->scale == 1)
		linescan_refuse(plan, "the value must be %llu to %llu", min, max);
	else
		linescan_refuse(plan, "the value must be %llu.%0*u to %llu.%0*u", min, digits,
				min_fraction, max, digits, max_fraction);

	return linescan_record_refusal(ls, plan);
}

/*
 * Whoever reads integration_time and writes it back must not change how it
 * follows line_frequency. @plan is the current one, and is made anew.
 */
static bool linescan_is_whole_line(struct linescan *ls, u64 ns, struct linescan_plan *plan)
{
	struct linescan_settings settings = ls->settings;

	settings.integration_ns = 0;

	return !linescan_try_settings(ls, &settings, plan->geometry.inputs, plan) &&
	       linescan_ns_to_pixels(plan, ns) == plan->integration;
}

static ssize_t linescan_setting_store(struct iio_dev *indio_dev, uintptr_t attr,
				      const struct iio_chan_spec *chan, const char *buf, size_t len)
{
	struct linescan *ls = linescan_ring_owner(indio_dev);
	struct linescan_settings settings;
	struct linescan_limits limits;
	struct linescan_plan plan;
	u64 value;
	int ret;

	guard(mutex)(&ls->lock);

	ret = linescan_wait_for_idle(ls);
	if (ret)
		return ret;

	ret = linescan_current_plan(ls, &plan);
	if (ret)
		return ret;

	limits = linescan_get_limits(ls, attr, &plan);
	ret = linescan_parse(&limits, buf, &value);
	if (ret == -ERANGE)
		return linescan_refuse_value(ls, attr, &limits, value, &plan);
	if (ret)
		return ret;

	if (attr == LINESCAN_ATTR_INTEGRATION_TIME && linescan_is_whole_line(ls, value, &plan))
		value = 0;

	settings = ls->settings;
	linescan_set_value(&settings, attr, value);
	ret = linescan_commit_settings(ls, &settings, &plan);

	return ret ? ret : (ssize_t)len;
}

static ssize_t linescan_setting_show(struct iio_dev *indio_dev, uintptr_t attr,
				     const struct iio_chan_spec *chan, char *buf)
{
	struct linescan *ls = linescan_ring_owner(indio_dev);
	struct linescan_limits limits;
	struct linescan_plan plan;

	guard(mutex)(&ls->lock);

	if (linescan_current_plan(ls, &plan))
		return -EINVAL;

	limits = linescan_get_limits(ls, attr, &plan);

	return linescan_emit(buf, 0, &limits, linescan_value(ls, attr, &plan), "\n");
}

/* For _available, which tries values by planning them. */
struct linescan_trial {
	struct linescan *ls;
	enum linescan_attr attr;
	unsigned long inputs;
};

static noinline_for_stack bool linescan_would_take(void *context, int value)
{
	const struct linescan_trial *trial = context;
	struct linescan_settings settings = trial->ls->settings;
	struct linescan_plan plan;

	linescan_set_value(&settings, trial->attr, value);

	return !linescan_try_settings(trial->ls, &settings, trial->inputs, &plan);
}

static ssize_t linescan_available_show(struct iio_dev *indio_dev, uintptr_t attr,
				       const struct iio_chan_spec *chan, char *buf)
{
	struct linescan *ls = linescan_ring_owner(indio_dev);
	struct linescan_trial trial = { ls, attr };
	struct linescan_limits limits;
	struct linescan_plan plan;
	int len = 0, n;

	guard(mutex)(&ls->lock);

	if (linescan_current_plan(ls, &plan))
		return -EINVAL;

	trial.inputs = plan.geometry.inputs;
	limits = linescan_get_limits(ls, attr, &plan);
	if (limits.names || (limits.scale == 1 && limits.max == 1)) {
		for (n = 0; n <= limits.max; n++)
			if (linescan_would_take(&trial, n))
				len = linescan_emit(buf, len, &limits, n, " ");

		return linescan_end_list(buf, len);
	}

	/* The limits of the line rate and the exposures come out of the plan itself. */
	if (limits.scale == 1) {
		n = linescan_value(ls, attr, &plan);
		limits.min = linescan_furthest_allowed(n, limits.min, limits.step,
						       linescan_would_take, &trial);
		limits.max = linescan_furthest_allowed(n, limits.max, limits.step,
						       linescan_would_take, &trial);
	}

	len = linescan_emit(buf, sysfs_emit(buf, "["), &limits, limits.min, " ");
	len = linescan_emit(buf, len, &limits, limits.step, " ");

	return linescan_emit(buf, len, &limits, limits.max, "]\n");
}

/* Writing 1 runs a self-test, and the write fails if the test does. */
static ssize_t linescan_test_store(struct iio_dev *indio_dev, uintptr_t test,
				   const struct iio_chan_spec *chan, const char *buf, size_t len)
{
	struct linescan *ls = linescan_ring_owner(indio_dev);
	s64 run;
	int ret;

	guard(mutex)(&ls->lock);

	ret = linescan_wait_for_idle(ls);
	if (ret)
		return ret;

	if (linescan_parse_decimal(buf, 1, NULL, &run) || run < 0 || run > 1)
		return -EINVAL;

	if (run && test == LINESCAN_TEST_LINK)
		ret = linescan_test_link(ls);
	else if (run)
		ret = ls->hw.chip->test_registers(indio_dev);

	return ret ? ret : (ssize_t)len;
}

static ssize_t linescan_test_show(struct iio_dev *indio_dev, uintptr_t test,
				  const struct iio_chan_spec *chan, char *buf)
{
	return sysfs_emit(buf, "0\n");
}

static ssize_t linescan_test_available_show(struct iio_dev *indio_dev, uintptr_t test,
					    const struct iio_chan_spec *chan, char *buf)
{
	struct linescan *ls = linescan_ring_owner(indio_dev);
	struct linescan_plan plan;

	guard(mutex)(&ls->lock);

	/* The link test needs lines of the enabled scan elements. */
	if (test == LINESCAN_TEST_LINK &&
	    linescan_try_settings(ls, &ls->settings, linescan_chosen_inputs(ls), &plan))
		return sysfs_emit(buf, "0\n");

	return sysfs_emit(buf, "0 1\n");
}

static ssize_t linescan_line_colors_show(struct iio_dev *indio_dev, uintptr_t private,
					 const struct iio_chan_spec *chan, char *buf)
{
	struct linescan *ls = linescan_ring_owner(indio_dev);
	struct linescan_plan plan;
	int len = 0, n;

	guard(mutex)(&ls->lock);

	if (linescan_current_plan(ls, &plan))
		return -EINVAL;

	for (n = 0; n < plan.program.colors; n++)
		len += sysfs_emit_at(buf, len, "%s%c",
				     linescan_illumination_names[plan.line_light[n]],
				     n + 1 < plan.program.colors ? ' ' : '\n');

	return len;
}

/* The counters are atomic, so this takes no lock. */
static ssize_t linescan_info_show(struct iio_dev *indio_dev, uintptr_t attr,
				  const struct iio_chan_spec *chan, char *buf)
{
	struct linescan *ls = linescan_ring_owner(indio_dev);
	const struct linescan_counters *counters = &ls->stream.counters;

	switch (attr) {
	case LINESCAN_INFO_DELIVERED:
		return sysfs_emit(buf, "%lld\n", atomic64_read(&counters->delivered));
	case LINESCAN_INFO_DROPPED:
		return sysfs_emit(buf, "%lld\n", atomic64_read(&counters->dropped));
	case LINESCAN_INFO_CORRUPT:
		return sysfs_emit(buf, "%lld\n", atomic64_read(&counters->corrupt));
	case LINESCAN_INFO_LINK_RATE:
		return sysfs_emit(buf, "%u\n", READ_ONCE(ls->hw.bridge->link_rate));
	default: /* LINESCAN_INFO_PLANNED_LINK_RATE */
		return sysfs_emit(buf, "%u\n", READ_ONCE(ls->hw.bridge->planned_link_rate));
	}
}

#define LINESCAN_SETTING(name, id) \
	LINESCAN_ATTR(name, LINESCAN_ATTR_##id, linescan_setting_show, linescan_setting_store)
#define LINESCAN_AVAILABLE(name, id) \
	LINESCAN_ATTR(name "_available", LINESCAN_ATTR_##id, linescan_available_show, NULL)
#define LINESCAN_INFO(name, id)	LINESCAN_ATTR(name, LINESCAN_INFO_##id, linescan_info_show, NULL)

static const struct iio_chan_spec_ext_info linescan_common_attrs[] = {
	LINESCAN_SETTING("sampling_frequency", SAMPLING_FREQUENCY),
	LINESCAN_AVAILABLE("sampling_frequency", SAMPLING_FREQUENCY),
	LINESCAN_SETTING("line_length", LINE_LENGTH),
	LINESCAN_AVAILABLE("line_length", LINE_LENGTH),
	LINESCAN_SETTING("line_offset", LINE_OFFSET),
	LINESCAN_AVAILABLE("line_offset", LINE_OFFSET),
	LINESCAN_SETTING("line_frequency", LINE_FREQUENCY),
	LINESCAN_AVAILABLE("line_frequency", LINE_FREQUENCY),
	LINESCAN_SETTING("line_trigger_source", TRIGGER_SOURCE),
	LINESCAN_AVAILABLE("line_trigger_source", TRIGGER_SOURCE),
	LINESCAN_SETTING("line_trigger_divider", TRIGGER_DIVIDER),
	LINESCAN_AVAILABLE("line_trigger_divider", TRIGGER_DIVIDER),
	LINESCAN_SETTING("feed", FEED),
	LINESCAN_AVAILABLE("feed", FEED),
	LINESCAN_ATTR("link_test", LINESCAN_TEST_LINK, linescan_test_show, linescan_test_store),
	LINESCAN_ATTR("link_test_available", LINESCAN_TEST_LINK, linescan_test_available_show,
		      NULL),
	LINESCAN_INFO("link_rate", LINK_RATE),
	LINESCAN_INFO("link_rate_planned", PLANNED_LINK_RATE),
	LINESCAN_ATTR("line_colors", 0, linescan_line_colors_show, NULL),
	LINESCAN_INFO("lines_delivered", DELIVERED),
	LINESCAN_INFO("lines_dropped", DROPPED),
	LINESCAN_INFO("lines_corrupt", CORRUPT),
};

static const struct iio_chan_spec_ext_info linescan_shutter_attrs[] = {
	LINESCAN_SETTING("integration_time", INTEGRATION_TIME),
	LINESCAN_AVAILABLE("integration_time", INTEGRATION_TIME),
};

static const struct iio_chan_spec_ext_info linescan_lamp_attrs[] = {
	LINESCAN_SETTING("illumination", ILLUMINATION),
	LINESCAN_AVAILABLE("illumination", ILLUMINATION),
	LINESCAN_SETTING("exposure_white", EXPOSURE_RED),
	LINESCAN_AVAILABLE("exposure_white", EXPOSURE_RED),
};

static const struct iio_chan_spec_ext_info linescan_led_attrs[] = {
	LINESCAN_SETTING("illumination", ILLUMINATION),
	LINESCAN_AVAILABLE("illumination", ILLUMINATION),
	LINESCAN_SETTING("exposure_red", EXPOSURE_RED),
	LINESCAN_AVAILABLE("exposure_red", EXPOSURE_RED),
	LINESCAN_SETTING("exposure_green", EXPOSURE_GREEN),
	LINESCAN_AVAILABLE("exposure_green", EXPOSURE_GREEN),
	LINESCAN_SETTING("exposure_blue", EXPOSURE_BLUE),
	LINESCAN_AVAILABLE("exposure_blue", EXPOSURE_BLUE),
};

static const struct iio_chan_spec_ext_info linescan_register_attrs[] = {
	LINESCAN_ATTR("register_test", LINESCAN_TEST_REGISTERS, linescan_test_show,
		      linescan_test_store),
	LINESCAN_ATTR("register_test_available", LINESCAN_TEST_REGISTERS,
		      linescan_test_available_show, NULL),
};

/* Returns the end of the copy. */
static void *linescan_append(void *to, const void *attrs, size_t size)
{
	return memcpy(to, attrs, size) + size;
}

const struct iio_chan_spec_ext_info *devm_linescan_attributes(struct linescan *ls)
{
	size_t most = ARRAY_SIZE(linescan_common_attrs) + ARRAY_SIZE(linescan_sharing_attrs) +
		      LINESCAN_SENSOR_ATTRS +
		      ARRAY_SIZE(linescan_register_attrs) + ARRAY_SIZE(linescan_led_attrs);
	struct iio_chan_spec_ext_info *attrs, *end;

	if (ls->motion)
		most += ARRAY_SIZE(linescan_motion_attrs);

	attrs = devm_kcalloc(ls->hw.dev, most + 1, sizeof(*attrs), GFP_KERNEL);
	if (!attrs)
		return NULL;

	end = linescan_append(attrs, linescan_common_attrs, sizeof(linescan_common_attrs));
	end = linescan_append(end, linescan_sharing_attrs, sizeof(linescan_sharing_attrs));
	end = linescan_add_sensor_attrs(ls, end);
	if (ls->motion)
		end = linescan_append(end, linescan_motion_attrs, sizeof(linescan_motion_attrs));
	if (ls->hw.chip->test_registers)
		end = linescan_append(end, linescan_register_attrs,
				      sizeof(linescan_register_attrs));
	if (ls->hw.board.light == LINESCAN_LIGHT_RGB)
		linescan_append(end, linescan_led_attrs, sizeof(linescan_led_attrs));
	else if (ls->hw.board.light == LINESCAN_LIGHT_WHITE)
		linescan_append(end, linescan_lamp_attrs, sizeof(linescan_lamp_attrs));
	else if (linescan_has_shutter(&ls->hw))
		linescan_append(end, linescan_shutter_attrs, sizeof(linescan_shutter_attrs));

	return attrs;
}
