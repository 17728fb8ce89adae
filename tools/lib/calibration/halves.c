// SPDX-License-Identifier: GPL-2.0-only
/*
 * The two halves of a calibration under a light that has no switch: the dark, with
 * the lens capped, and the white.
 *
 * Whichever comes first chooses the chip's offset and gain. The other one keeps them,
 * so that both are levels of one scale. Only if it clips there does it start anew.
 */
#include <stdlib.h>
#include <string.h>

#include "calibration/black.h"
#include "calibration/calibrate.h"
#include "calibration/conditions.h"
#include "calibration/dead-pixels.h"
#include "capture/setup.h"
#include "capture/shutter.h"
#include "device/claim.h"
#include "levels/choice.h"
#include "levels/exposure.h"
#include "levels/shield.h"
#include "util/duration.h"
#include "util/util.h"

/* Light falls on several pixels in a row, and a hot pixel stands alone. */
#define STRETCH			5

/* Shares of full scale at the lowest gain, all assumed: a capped sensor stays within them. */
#define FIXED_PATTERN		0.10
#define DARK_CURRENT_PER_S	0.10

/**
 * struct half - a half in the making
 * @dev: the device
 * @other: the calibration whose other half and settings it keeps, or NULL
 * @cal: the result
 * @exposure: the exposure that was asked for, or that the device had
 * @steadiness: the noise that its lines have shown
 */
struct half {
	struct linescan_device *dev;
	const struct ls_calibration *other;
	struct ls_calibration *cal;
	int64_t exposure;
	struct ls_steadiness steadiness;
};

static int set_exposure(struct half *half, int64_t exposure)
{
	half->dev->options.exposure = exposure;
	return ls_setup_window(half->dev, &half->cal->window);
}

static int set_shortest_exposure(struct half *half)
{
	int64_t shortest;
	int ret = ls_shortest_shutter(half->dev, &shortest);

	if (ret)
		return ret;
	return set_exposure(half, shortest < half->exposure ? shortest : half->exposure);
}

static int take_frame(struct half *half, unsigned int lines, struct ls_frame *frame, double *noise)
{
	return ls_measure_frame(half->dev, &half->cal->window, lines, frame, noise);
}

/* Full scale at the lowest gain, as a level at an input's present gain. */
static double sensor_scale(const struct ls_calibration *cal, size_t input)
{
	return LS_FULL_LEVEL * pow(10, (double)cal->gain[input] / 20e6);
}

/* The most by which a stretch of an input's pixels lies above those of @base, or above 0. */
static double highest_stretch(const struct ls_calibration *cal, size_t input,
			      const uint16_t *levels, const uint16_t *base)
{
	size_t count = cal->window.count, width = count < STRETCH ? count : STRETCH;
	uint16_t values[STRETCH];
	double highest = 0;

	for (size_t first = input * count; first + width <= (input + 1) * count; first++) {
		for (size_t i = first; i < first + width; i++)
			values[i - first] = (uint16_t)fmax(levels[i] - (base ? base[i] : 0), 0);
		highest = fmax(highest, ls_select(values, width, width / 2));
	}
	return highest;
}

/* Light adds up with time in the active pixels. In the shielded ones only dark current does. */
static double dark_current(const struct ls_frame frames[2], size_t input)
{
	return fmax(frames[LS_LONG].shield[input] - frames[LS_SHORT].shield[input], 0);
}

static double light_between(const struct ls_calibration *cal, const struct ls_frame frames[2],
			    size_t input)
{
	return highest_stretch(cal, input, frames[LS_LONG].levels, frames[LS_SHORT].levels) -
	       dark_current(frames, input);
}

static bool dark_is_lit(const struct half *half, size_t input)
{
	const struct ls_calibration *cal = half->cal;
	const struct ls_frame *frames = cal->capped, *brief = &frames[LS_SHORT];
	double scale = sensor_scale(cal, input), allowed = dark_current(frames, input);
	double seconds = (double)frames[LS_LONG].exposure / LS_NS_PER_S;

	/* Dummy pixels need not have the sensor's dark current. */
	if (!half->dev->sensor.shield_pixels)
		allowed += DARK_CURRENT_PER_S * scale * seconds;
	if (light_between(cal, frames, input) > allowed + LS_MIN_SWING * scale)
		return true;

	/* A light that is strong enough shows even in the short frame, and may fill both. */
	return ls_shielded_pixels(half->dev).count &&
	       highest_stretch(cal, input, brief->levels, NULL) - brief->shield[input] >
	       fmin(FIXED_PATTERN * scale + allowed, LS_FULL_LEVEL / 2);
}

static int check_dark(const struct half *half)
{
	const struct ls_calibration *cal = half->cal;
	const struct ls_frame *frames = cal->capped;
	size_t count = cal->window.count;

	for (size_t input = 0; input < cal->inputs; input++)
		if (dark_is_lit(half, input))
			return linescan_fail(EMEDIUMTYPE,
					     "light reaches the sensor: cap the lens or the slit, and run linescan calibrate --dark again");

	for (size_t input = 0; input < cal->inputs; input++) {
		struct ls_spread brief, full;
		int ret;

		ret = ls_find_spread(frames[LS_SHORT].levels + input * count, NULL, count, &brief);
		if (ret)
			return ret;
		ret = ls_find_spread(frames[LS_LONG].levels + input * count, NULL, count, &full);
		if (ret)
			return ret;
		if (full.high >= ls_top_level(half->dev))
			return linescan_fail(ERANGE,
					     "the dark fills the converter's range in %s: cap the lens, shorten the exposure or cool the sensor",
					     ls_duration(cal->capped[LS_LONG].exposure).text);
		if (!brief.low && !ls_find_engine(half->dev)->cannot_raise_black)
			return linescan_fail(ERANGE, "the dark lies below the converter's range");
	}
	return 0;
}

/* The dark that lay in the white: the capped one, moved as far as the shielded pixels had. */
static void find_dark_under_white(struct ls_calibration *cal)
{
	size_t count = cal->window.count;

	cal->black.exposure = cal->lit.exposure;
	ls_find_black(cal, &cal->black);
	for (size_t i = 0; i < ls_calibration_samples(cal); i++) {
		int drift = cal->lit.shield[i / count] - cal->black.shield[i / count];

		cal->dark[i] = (uint16_t)ls_clamp(cal->black.levels[i] + drift, 0, UINT16_MAX);
	}
}

/* A file of format 1 was made at the exposure that the device has, or it would not fit. */
static void keep_white(struct half *half)
{
	const struct ls_calibration *other = half->other;
	struct ls_calibration *cal = half->cal;
	size_t count = cal->window.count;

	memcpy(cal->white, other->white, ls_calibration_samples(cal) * sizeof(*cal->white));
	cal->lit = other->lit;
	if (ls_has_halves(other))
		return;
	cal->lit.exposure = half->exposure;
	for (size_t input = 0; input < cal->inputs; input++)
		cal->lit.shield[input] = ls_mean(other->dark + input * count, count);
}

static int keep_settings(struct half *half)
{
	const struct ls_calibration *other = half->other;
	struct ls_calibration *cal = half->cal;
	int ret;

	ret = ls_calibration_reserve_chip(cal, other->chip_words);
	if (ret)
		return ret;
	memcpy(cal->chip, other->chip, cal->chip_words * sizeof(*cal->chip));
	memcpy(cal->gain, other->gain, sizeof(cal->gain));
	memcpy(cal->offset, other->offset, sizeof(cal->offset));
	return ls_calibration_apply(half->dev, cal);
}

/* The lowest gain leaves the most room for a white or a spectrum that is still unknown. */
static int find_settings_in_the_dark(struct half *half)
{
	const struct ls_engine *engine = ls_find_engine(half->dev);
	int ret;

	ls_report(half->dev, LINESCAN_PROGRESS, "Calibrating the black level");
	ret = engine->neutral(half->dev, &half->cal->window);
	if (ret)
		return ret;
	half->dev->capped = true;
	ret = engine->adjust_black(half->dev, half->cal);
	half->dev->capped = false;
	return ret;
}

static int take_dark_frame(struct half *half, struct ls_frame *frame, double *noise)
{
	unsigned int lines;
	int ret = ls_reference_lines(half->dev, &lines);

	if (ret)
		return ret;
	ls_report(half->dev, LINESCAN_PROGRESS, "Taking %u dark lines of %s", lines,
		  ls_duration(half->dev->options.exposure).text);
	return take_frame(half, lines, frame, noise);
}

static int take_dark(struct half *half)
{
	struct ls_calibration *cal = half->cal;
	int ret;

	if (half->other)
		keep_white(half);
	ret = set_shortest_exposure(half);
	if (ret)
		return ret;
	ret = half->other ? keep_settings(half) : find_settings_in_the_dark(half);
	if (ret)
		return ret;
	ret = take_dark_frame(half, &cal->capped[LS_SHORT], half->steadiness.noise);
	if (ret)
		return ret;

	/* The white needs its dark too. */
	ret = set_exposure(half, cal->lit.exposure > half->exposure ? cal->lit.exposure :
								      half->exposure);
	if (ret)
		return ret;
	ret = take_dark_frame(half, &cal->capped[LS_LONG], NULL);
	if (ret)
		return ret;
	if (cal->capped[LS_SHORT].exposure > cal->capped[LS_LONG].exposure)
		cal->capped[LS_SHORT].exposure = cal->capped[LS_LONG].exposure;
	ret = check_dark(half);
	if (ret || !half->other)
		return ret;

	find_dark_under_white(cal);
	ret = ls_check_references(half->dev, cal);
	if (ret == -ENODATA)
		return linescan_fail(ERANGE, "the white is no brighter than this dark");
	return ret;
}

static int fail_capped(void)
{
	return linescan_fail(ENODATA,
			     "no light reaches the sensor: take the cap off and show it an evenly lit white, or lengthen the exposure; if that does not help, run linescan selftest");
}

static bool may_be_lit(const struct ls_calibration *cal, const struct ls_frame frames[2],
		       size_t input)
{
	double least = LS_MIN_SWING / 4 * sensor_scale(cal, input);

	/* Frames that are alike in length, or both bright, cannot tell. */
	if (2 * frames[LS_SHORT].exposure > frames[LS_LONG].exposure ||
	    highest_stretch(cal, input, frames[LS_SHORT].levels, NULL) >= LS_FULL_LEVEL / 2)
		return true;
	return light_between(cal, frames, input) > least + dark_current(frames, input) / 2;
}

/* Notes the white's exposure and shielded level. An uneven dark can pass for a dim white. */
static int look_for_light(struct half *half)
{
	struct ls_calibration *cal = half->cal;
	size_t samples = ls_calibration_samples(cal);
	uint16_t *levels = calloc(2 * samples, sizeof(*levels));
	struct ls_frame frames[2] = { { .levels = levels } };
	bool lit = false;
	int ret;

	if (!levels)
		return linescan_no_memory();
	frames[LS_LONG].levels = levels + samples;
	ret = set_shortest_exposure(half);
	if (!ret)
		ret = take_frame(half, LS_GLANCE_LINES, &frames[LS_SHORT], half->steadiness.noise);
	if (!ret)
		ret = set_exposure(half, half->exposure);
	if (!ret)
		ret = take_frame(half, LS_GLANCE_LINES, &frames[LS_LONG], NULL);

	for (size_t input = 0; !ret && input < cal->inputs; input++)
		lit |= may_be_lit(cal, frames, input);
	free(levels);
	if (ret)
		return ret;
	cal->lit = frames[LS_LONG];
	cal->lit.levels = NULL;
	return lit ? 0 : fail_capped();
}

static void keep_dark(struct half *half)
{
	struct ls_calibration *cal = half->cal;

	for (size_t i = 0; i < ARRAY_SIZE(cal->capped); i++) {
		const struct ls_frame *from = &half->other->capped[i];
		struct ls_frame *to = &cal->capped[i];

		to->exposure = from->exposure;
		memcpy(to->shield, from->shield, sizeof(to->shield));
		memcpy(to->levels, from->levels, ls_calibration_samples(cal) * sizeof(*to->levels));
	}
}

static int take_white_over_dark(struct half *half)
{
	struct ls_calibration *cal = half->cal;
	int ret;

	keep_dark(half);
	ret = keep_settings(half);
	if (ret)
		return ret;
	ls_report(half->dev, LINESCAN_PROGRESS, "Calibrating the shading");
	ret = look_for_light(half);
	if (ret)
		return ret;
	find_dark_under_white(cal);
	ret = ls_measure_white(half->dev, cal, &half->steadiness);
	if (ret)
		return ret;
	ret = ls_check_references(half->dev, cal);
	if (!ret && !ls_dark_covers(cal, cal->lit.exposure))
		ls_report(half->dev, LINESCAN_WARNING,
			  "the dark does not serve this exposure: cap the lens and run linescan calibrate --dark --exposure '%s'",
			  ls_duration(cal->lit.exposure).text);
	return ret;
}

static int take_white(struct half *half)
{
	int ret;

	if (half->other) {
		ret = take_white_over_dark(half);
	} else {
		ret = ls_calibrate_levels(half->dev, half->cal, &half->steadiness);
		if (!ret)
			ret = look_for_light(half);
	}
	return ret == -ENODATA ? fail_capped() : ret;
}

/* A pixel that clips in the long dark has no black that is known. */
static void mark_dead(struct half *half)
{
	struct ls_calibration *cal = half->cal;

	if (ls_has_white(cal))
		ls_mark_dead(cal, half->dev->bits, half->steadiness.noise);
	for (size_t i = 0; i < ls_calibration_samples(cal); i++)
		cal->dead[i] |= cal->capped[LS_LONG].levels[i] >= ls_top_level(half->dev);
}

static int run_half(struct linescan_device *dev, const struct ls_calibration *other,
		    int (*take)(struct half *half))
{
	struct half half = { .dev = dev, .other = other };
	int64_t option = dev->options.exposure;
	struct ls_window window;
	int ret, result;

	ret = ls_choose_window(dev, &window);
	if (!ret)
		ret = ls_begin_calibration(dev, other ? &other->window : &window, &half.cal);
	if (!ret)
		ret = ls_read_shutter(dev, &half.exposure);
	if (!ret)
		ret = take(&half);
	dev->options.exposure = option;
	result = ls_attr_restore(dev, ret);
	if (ret || result) {
		ls_calibration_free(half.cal);
		return result;
	}
	mark_dead(&half);
	ls_use_calibration(dev, half.cal);
	return 0;
}

int ls_calibrate_unswitched(struct linescan_device *dev)
{
	return run_half(dev, NULL, take_white);
}

/* With @keep, the calibration in use has the other half. */
static int add_half(struct linescan_device *dev, bool keep, int (*take)(struct half *half),
		    const char *other_flag)
{
	int ret = keep ? ls_calibration_fits(dev, dev->calibration) : 0;

	if (!keep || ret == -ESTALE)
		return run_half(dev, NULL, take);
	if (!ret)
		ret = run_half(dev, dev->calibration, take);
	if (ret != -ERANGE)
		return ret;

	ret = run_half(dev, NULL, take);
	if (!ret)
		ls_report(dev, LINESCAN_WARNING,
			  "the other half does not go with this one, and is dropped: run linescan calibrate %s again",
			  other_flag);
	return ret;
}

int linescan_calibrate_dark(struct linescan_device *dev)
{
	int ret;

	if (dev->light != LINESCAN_LIGHT_NONE)
		return linescan_fail(EINVAL,
				     "this light has a switch, so a calibration takes the dark by itself: run linescan calibrate without --dark");
	ret = ls_claim_idle(dev);
	if (ret)
		return ret;
	ret = add_half(dev, dev->calibration && ls_has_white(dev->calibration), take_dark,
		       "--white");
	linescan_release(dev);
	return ret;
}

int linescan_calibrate_white(struct linescan_device *dev)
{
	int ret;

	if (dev->light != LINESCAN_LIGHT_NONE)
		return linescan_calibrate(dev);
	ret = ls_claim_idle(dev);
	if (ret)
		return ret;
	ret = add_half(dev, dev->calibration && ls_has_capped_dark(dev->calibration), take_white,
		       "--dark");
	linescan_release(dev);
	return ret;
}
