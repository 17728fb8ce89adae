// SPDX-License-Identifier: GPL-2.0-only
/* The attributes that every front end has; see Documentation/ABI/testing/sysfs-bus-iio-linescan. */
#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/iio/iio.h>
#include <linux/math.h>
#include <linux/math64.h>
#include <linux/string.h>
#include <linux/sysfs.h>
#include <linux/units.h>

#include "backend.h"

/* The exposures come first, in the order of enum linescan_color. */
enum linescan_attr {
	LINESCAN_ATTR_EXPOSURE_RED,
	LINESCAN_ATTR_EXPOSURE_GREEN,
	LINESCAN_ATTR_EXPOSURE_BLUE,
	LINESCAN_ATTR_ILLUMINATION,
	LINESCAN_ATTR_SAMPLING_FREQUENCY,
	LINESCAN_ATTR_LINE_LENGTH,
	LINESCAN_ATTR_LINE_OFFSET,
	LINESCAN_ATTR_LINE_FREQUENCY,
	LINESCAN_ATTR_TRIGGER_SOURCE,
	LINESCAN_ATTR_TRIGGER_DIVIDER,
	LINESCAN_ATTR_FEED,
	LINESCAN_ATTR_LINK_TEST,
	LINESCAN_ATTR_LINE_COLORS,
	LINESCAN_ATTR_DELIVERED,
	LINESCAN_ATTR_DROPPED,
	LINESCAN_ATTR_CORRUPT,
	LINESCAN_ATTR_SENSOR_PIXELS,
	LINESCAN_ATTR_SENSOR_OFFSET,
	LINESCAN_ATTR_SENSOR_RESOLUTION,
	LINESCAN_ATTR_SENSOR_INPUTS,
	LINESCAN_ATTR_SENSOR_COLOR,
	LINESCAN_ATTR_SENSOR_ARRANGEMENT,
	LINESCAN_ATTR_SENSOR_ROW_SPACING,
};

static const char * const linescan_illumination_names[] = {
	[LINESCAN_ILLUMINATION_OFF] = "off",
	[LINESCAN_ILLUMINATION_WHITE] = "white",
	[LINESCAN_ILLUMINATION_RED] = "red",
	[LINESCAN_ILLUMINATION_GREEN] = "green",
	[LINESCAN_ILLUMINATION_BLUE] = "blue",
	[LINESCAN_ILLUMINATION_SEQUENCE] = "sequence",
};

/*
 * What a writable attribute takes: one of the first max + 1 names, or a
 * number, counted in units of 1 / scale.
 */
struct linescan_domain {
	const char * const *names;
	u64 min;
	u64 step;
	u64 max;
	u32 scale;
	/* With a scale of 1: it is no count, so a fraction is rounded and not refused. */
	bool rounds;
};

static struct linescan_domain linescan_whole_numbers(struct linescan_range range)
{
	return (struct linescan_domain){ NULL, range.min, range.step, range.max, 1 };
}

static struct linescan_domain linescan_names(const char * const *names, unsigned int last)
{
	return (struct linescan_domain){ names, 0, 1, last, 1 };
}

static struct linescan_domain linescan_domain(struct linescan *ls, enum linescan_attr attr,
					      const struct linescan_plan *plan)
{
	u64 pixel_ns = linescan_pixels_to_ns(plan, 1);

	switch (attr) {
	case LINESCAN_ATTR_ILLUMINATION:
		return linescan_names(linescan_illumination_names,
				      ls->board.light == LINESCAN_LIGHT_RGB ?
				      LINESCAN_ILLUMINATION_SEQUENCE : LINESCAN_ILLUMINATION_WHITE);
	case LINESCAN_ATTR_SAMPLING_FREQUENCY:
		return (struct linescan_domain){ NULL, plan->min_rate, 1, plan->max_rate, 1, true };
	case LINESCAN_ATTR_LINE_LENGTH:
		return linescan_whole_numbers(linescan_length_range(ls));
	case LINESCAN_ATTR_LINE_OFFSET:
		return linescan_whole_numbers(linescan_offset_range(ls));
	case LINESCAN_ATTR_LINE_FREQUENCY:
		return (struct linescan_domain){ NULL, plan->min_line_uhz, 1, plan->max_line_uhz,
						 MICRO };
	case LINESCAN_ATTR_TRIGGER_SOURCE:
		return linescan_names(linescan_trigger_source_names,
				      linescan_bridge_has_trigger(ls->bridge) ?
				      LINESCAN_TRIGGER_ENCODER : LINESCAN_TRIGGER_INTERNAL);
	case LINESCAN_ATTR_TRIGGER_DIVIDER:
		return linescan_whole_numbers((struct linescan_range){ 1, 1, U16_MAX });
	case LINESCAN_ATTR_FEED:
	case LINESCAN_ATTR_LINK_TEST:
		return linescan_whole_numbers((struct linescan_range){ 0, 1, 1 });
	default:
		return (struct linescan_domain){ NULL, pixel_ns, pixel_ns,
						 linescan_pixels_to_ns(plan, plan->max_exposure),
						 NANO };
	}
}

static u64 linescan_value(struct linescan *ls, enum linescan_attr attr,
			  const struct linescan_plan *plan)
{
	switch (attr) {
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
	case LINESCAN_ATTR_LINK_TEST:
		return 0;
	default:
		return linescan_pixels_to_ns(plan, plan->exposure[attr]);
	}
}

static void linescan_set_value(struct linescan_settings *settings, enum linescan_attr attr,
			       u64 value)
{
	switch (attr) {
	case LINESCAN_ATTR_ILLUMINATION:
		settings->illumination = value;
		break;
	case LINESCAN_ATTR_SAMPLING_FREQUENCY:
		settings->rate = value;
		settings->rate_is_firm = true;
		break;
	case LINESCAN_ATTR_LINE_LENGTH:
		settings->length = value;
		break;
	case LINESCAN_ATTR_LINE_OFFSET:
		settings->offset = value;
		break;
	case LINESCAN_ATTR_LINE_FREQUENCY:
		settings->line_uhz = value;
		settings->line_rate_is_firm = true;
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
	default:
		settings->exposure_ns[attr] = value;
	}
}

/* Appends @value, then @end. */
static int linescan_emit(char *buf, int len, const struct linescan_domain *domain, u64 value,
			 const char *end)
{
	u32 fraction;
	u64 whole;

	if (domain->names)
		return len + sysfs_emit_at(buf, len, "%s%s", domain->names[value], end);
	if (domain->scale == 1)
		return len + sysfs_emit_at(buf, len, "%llu%s", value, end);

	whole = div_u64_rem(value, domain->scale, &fraction);

	return len + sysfs_emit_at(buf, len, "%llu.%0*u%s", whole, domain->scale == NANO ? 9 : 6,
				   fraction, end);
}

static int linescan_parse(const struct linescan_domain *domain, const char *buf, u64 *value)
{
	s64 number;
	int ret;

	if (domain->names) {
		ret = __sysfs_match_string(domain->names, domain->max + 1, buf);
		*value = ret;

		return min(ret, 0);
	}

	ret = linescan_parse_decimal(buf, domain->rounds ? MICRO : domain->scale, NULL, &number);
	if (ret || number < 0)
		return -EINVAL;

	*value = domain->rounds ? DIV_ROUND_CLOSEST_ULL(number, MICRO) : number;
	if (*value < domain->min || *value > domain->max)
		return -EINVAL;

	/* Times and rates are rounded to what the bridge can do; counts are not. */
	if (domain->scale == 1 && (u32)(*value - domain->min) % (u32)domain->step)
		return -EINVAL;

	return 0;
}

static ssize_t linescan_setting_store(struct iio_dev *indio_dev, uintptr_t attr,
				      const struct iio_chan_spec *chan, const char *buf, size_t len)
{
	struct linescan *ls = linescan_ring_owner(indio_dev);
	struct linescan_settings settings;
	struct linescan_domain domain;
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

	domain = linescan_domain(ls, attr, &plan);
	ret = linescan_parse(&domain, buf, &value);
	if (ret)
		return ret;

	if (attr == LINESCAN_ATTR_LINK_TEST) {
		ret = value ? linescan_test_link(ls) : 0;
	} else {
		settings = ls->settings;
		linescan_set_value(&settings, attr, value);
		ret = linescan_commit_settings(ls, &settings, &plan);
	}

	return ret ?: (ssize_t)len;
}

static ssize_t linescan_setting_show(struct iio_dev *indio_dev, uintptr_t attr,
				     const struct iio_chan_spec *chan, char *buf)
{
	struct linescan *ls = linescan_ring_owner(indio_dev);
	struct linescan_domain domain;
	struct linescan_plan plan;
	unsigned int n;
	int len = 0;

	guard(mutex)(&ls->lock);

	if (linescan_current_plan(ls, &plan))
		return -EINVAL;

	if (attr != LINESCAN_ATTR_LINE_COLORS) {
		domain = linescan_domain(ls, attr, &plan);

		return linescan_emit(buf, 0, &domain, linescan_value(ls, attr, &plan), "\n");
	}

	for (n = 0; n < plan.program.colors; n++)
		len += sysfs_emit_at(buf, len, "%s%c",
				     linescan_illumination_names[plan.line_light[n]],
				     n + 1 < plan.program.colors ? ' ' : '\n');

	return len;
}

/* A write that is only thought through. */
struct linescan_trial {
	struct linescan *ls;
	enum linescan_attr attr;
	unsigned long inputs;
};

static bool linescan_would_take(void *context, int value)
{
	const struct linescan_trial *trial = context;
	struct linescan_settings settings = trial->ls->settings;
	struct linescan_plan plan;

	if (trial->attr == LINESCAN_ATTR_LINK_TEST)
		return !value || trial->inputs == linescan_chosen_inputs(trial->ls);

	linescan_set_value(&settings, trial->attr, value);

	return !linescan_try_settings(trial->ls, &settings, trial->inputs, &plan);
}

static ssize_t linescan_available_show(struct iio_dev *indio_dev, uintptr_t attr,
				       const struct iio_chan_spec *chan, char *buf)
{
	struct linescan *ls = linescan_ring_owner(indio_dev);
	struct linescan_trial trial = { ls, attr };
	struct linescan_domain domain;
	struct linescan_plan plan;
	int len = 0, n;

	guard(mutex)(&ls->lock);

	if (linescan_current_plan(ls, &plan))
		return -EINVAL;

	trial.inputs = plan.geometry.inputs;
	domain = linescan_domain(ls, attr, &plan);
	if (domain.names || (domain.scale == 1 && domain.max == 1)) {
		for (n = 0; n <= domain.max; n++)
			if (linescan_would_take(&trial, n))
				len = linescan_emit(buf, len, &domain, n, " ");

		return linescan_end_list(buf, len);
	}

	/* The limits of the line rate and the exposures come out of the plan itself. */
	if (domain.scale == 1) {
		n = linescan_value(ls, attr, &plan);
		domain.min = linescan_furthest_allowed(n, domain.min, domain.step,
						       linescan_would_take, &trial);
		domain.max = linescan_furthest_allowed(n, domain.max, domain.step,
						       linescan_would_take, &trial);
	}

	len = linescan_emit(buf, sysfs_emit(buf, "["), &domain, domain.min, " ");
	len = linescan_emit(buf, len, &domain, domain.step, " ");

	return linescan_emit(buf, len, &domain, domain.max, "]\n");
}

/* Facts that need no lock. */
static ssize_t linescan_fact_show(struct iio_dev *indio_dev, uintptr_t attr,
				  const struct iio_chan_spec *chan, char *buf)
{
	struct linescan *ls = linescan_ring_owner(indio_dev);
	const struct linescan_counters *counters = &ls->stream.counters;
	const struct linescan_board *board = &ls->board;
	unsigned int n;
	int len = 0;

	switch (attr) {
	case LINESCAN_ATTR_DELIVERED:
		return sysfs_emit(buf, "%lld\n", atomic64_read(&counters->delivered));
	case LINESCAN_ATTR_DROPPED:
		return sysfs_emit(buf, "%lld\n", atomic64_read(&counters->dropped));
	case LINESCAN_ATTR_CORRUPT:
		return sysfs_emit(buf, "%lld\n", atomic64_read(&counters->corrupt));
	case LINESCAN_ATTR_SENSOR_PIXELS:
		return sysfs_emit(buf, "%u\n", board->pixels);
	case LINESCAN_ATTR_SENSOR_OFFSET:
		return sysfs_emit(buf, "%u\n", board->dummy_pixels);
	case LINESCAN_ATTR_SENSOR_RESOLUTION:
		return sysfs_emit(buf, "%u\n", board->resolution_dpi);
	case LINESCAN_ATTR_SENSOR_COLOR:
		return sysfs_emit(buf, "%s\n", board->color);
	case LINESCAN_ATTR_SENSOR_ARRANGEMENT:
		return sysfs_emit(buf, "%s\n", board->arrangement);
	case LINESCAN_ATTR_SENSOR_ROW_SPACING:
		return sysfs_emit(buf, "%u\n", board->row_spacing);
	default:
		for (n = 0; n < board->num_inputs; n++)
			len += sysfs_emit_at(buf, len, "%u%c", board->inputs[n],
					     n + 1 < board->num_inputs ? ' ' : '\n');
		return len;
	}
}

#define LINESCAN_ATTR(_name, _attr, _read, _write) {	\
	.name = (_name),				\
	.shared = IIO_SHARED_BY_ALL,			\
	.read = (_read),				\
	.write = (_write),				\
	.private = LINESCAN_ATTR_##_attr,		\
}

#define LINESCAN_FACT(name, attr)	LINESCAN_ATTR(name, attr, linescan_fact_show, NULL)
#define LINESCAN_SETTING(name, attr) \
	LINESCAN_ATTR(name, attr, linescan_setting_show, linescan_setting_store)
#define LINESCAN_AVAILABLE(name, attr) \
	LINESCAN_ATTR(name "_available", attr, linescan_available_show, NULL)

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
	LINESCAN_SETTING("link_test", LINK_TEST),
	LINESCAN_AVAILABLE("link_test", LINK_TEST),
	LINESCAN_ATTR("line_colors", LINE_COLORS, linescan_setting_show, NULL),
	LINESCAN_FACT("lines_delivered", DELIVERED),
	LINESCAN_FACT("lines_dropped", DROPPED),
	LINESCAN_FACT("lines_corrupt", CORRUPT),
	LINESCAN_FACT("sensor_pixels", SENSOR_PIXELS),
	LINESCAN_FACT("sensor_offset", SENSOR_OFFSET),
	LINESCAN_FACT("sensor_resolution", SENSOR_RESOLUTION),
	LINESCAN_FACT("sensor_inputs", SENSOR_INPUTS),
	LINESCAN_FACT("sensor_color", SENSOR_COLOR),
	LINESCAN_FACT("sensor_arrangement", SENSOR_ARRANGEMENT),
	LINESCAN_FACT("sensor_row_spacing", SENSOR_ROW_SPACING),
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

const struct iio_chan_spec_ext_info *devm_linescan_attributes(struct linescan *ls)
{
	const size_t common = ARRAY_SIZE(linescan_common_attrs);
	const size_t light = common + ARRAY_SIZE(linescan_sharing_attrs);
	struct iio_chan_spec_ext_info *attrs;

	attrs = devm_kcalloc(ls->dev, light + ARRAY_SIZE(linescan_led_attrs) + 1, sizeof(*attrs),
			     GFP_KERNEL);
	if (!attrs)
		return NULL;

	memcpy(attrs, linescan_common_attrs, sizeof(linescan_common_attrs));
	memcpy(attrs + common, linescan_sharing_attrs, sizeof(linescan_sharing_attrs));
	if (ls->board.light == LINESCAN_LIGHT_RGB)
		memcpy(attrs + light, linescan_led_attrs, sizeof(linescan_led_attrs));
	else if (ls->board.light == LINESCAN_LIGHT_WHITE)
		memcpy(attrs + light, linescan_lamp_attrs, sizeof(linescan_lamp_attrs));

	return attrs;
}
