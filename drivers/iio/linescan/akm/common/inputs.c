// SPDX-License-Identifier: GPL-2.0-only
/* Gain, offset and scale of an AKM front end's inputs. */

#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/math64.h>
#include <linux/mutex.h>
#include <linux/string.h>
#include <linux/sysfs.h>
#include <linux/units.h>

#include "../../compat.h"
#include "afe.h"

/* A longer list would pass the 1024 bytes that libiio reads of an attribute. */
#define AKM_MAX_LISTED_GAINS	64

/* 40 / ln(10), in units of 1e-8 */
#define AKM_ATANH_TO_DB		1737177928ULL

/*
 * 20 log10(K / (K - code)) in millionths of a dB, from the series of
 * ln(K / (K - code)) = 2 atanh(code / (2 K - code)) with 32 fraction bits.
 */
static u32 akm_gain_micro_db(unsigned int pole, unsigned int code)
{
	u64 power = div_u64((u64)(10 * code) << 32, 2 * pole - 10 * code);
	u64 square = (power * power) >> 32;
	unsigned int n;
	u64 sum = 0;

	for (n = 1; power; n += 2) {
		sum += DIV_ROUND_CLOSEST_ULL(power, n);
		power = (power * square) >> 32;
	}

	return DIV_ROUND_CLOSEST((u32)((sum * AKM_ATANH_TO_DB) >> 32), 100);
}

int devm_akm_gains_init(struct akm_afe *afe)
{
	const struct akm_trim *trim = afe->chip->trim;
	unsigned int code;

	afe->gains = devm_kcalloc(afe->dev, trim->gain_codes, sizeof(*afe->gains), GFP_KERNEL);
	if (!afe->gains)
		return -ENOMEM;

	for (code = 0; code < trim->gain_codes; code++) {
		u32 gain = akm_gain_micro_db(trim->gain_pole, code);

		afe->gains[code][0] = gain / MICRO;
		afe->gains[code][1] = gain % MICRO;
	}

	memcpy(afe->gain_range[1], afe->gains[1], sizeof(*afe->gains));
	memcpy(afe->gain_range[2], afe->gains[trim->gain_codes - 1], sizeof(*afe->gains));

	return 0;
}

static s64 akm_micro(int val, int val2)
{
	return (s64)val * (s64)MICRO + val2;
}

static int akm_nearest_gain(struct akm_afe *afe, int val, int val2)
{
	const struct akm_trim *trim = afe->chip->trim;
	s64 wanted = akm_micro(val, val2), least = S64_MAX;
	unsigned int code, best = 0;

	if (wanted < 0 || wanted > akm_micro(afe->gain_range[2][0], afe->gain_range[2][1]))
		return -EINVAL;

	for (code = 0; code < trim->gain_codes; code++) {
		s64 error = akm_micro(afe->gains[code][0], afe->gains[code][1]) - wanted;

		if (abs(error) < least && (!trim->gain_usable || trim->gain_usable(code))) {
			least = abs(error);
			best = code;
		}
	}

	return best;
}

static struct akm_analog akm_get_analog(struct akm_afe *afe)
{
	struct akm_analog analog = { };

	afe->chip->trim->get_analog(afe, &analog);

	return analog;
}

/**
 * akm_report_offset() - answer IIO_CHAN_INFO_OFFSET
 * @zero_nv: the input that gives code 0
 * @scale_pv: the input for one LSB
 * @val: as for read_raw()
 * @val2: likewise
 *
 * Return: the format of @val and @val2.
 */
int akm_report_offset(s64 zero_nv, u64 scale_pv, int *val, int *val2)
{
	*val = div_s64_rem(div64_s64(zero_nv * (s64)NANO, scale_pv), MICRO, val2);

	return IIO_VAL_INT_PLUS_MICRO;
}
EXPORT_SYMBOL_LINESCAN(akm_report_offset, IIO_AKM_AFE);

/* What the offset DAC adds to the input. */
static int akm_get_bias(struct akm_afe *afe, unsigned int input, const struct akm_analog *analog,
			s64 *bias_nv)
{
	struct akm_field code = AKM_REGISTER(afe->chip->trim->offset_reg + input);
	s64 step_nv = analog->offset_step_nv, level_nv = akm_get(afe, code) * step_nv;
	int ret;

	if (analog->offset_from_table) {
		ret = akm_table_mean(afe, input, analog->offset_step_nv, &level_nv);
		if (ret)
			return ret;

		level_nv >>= 1;
	}

	level_nv -= AKM_OFFSET_ZERO * step_nv;
	*bias_nv = analog->offset_inverted ? -level_nv : level_nv;

	return 0;
}

static int akm_read_trim(struct akm_afe *afe, const struct iio_chan_spec *chan,
			 int *val, int *val2, long mask)
{
	const struct akm_trim *trim = afe->chip->trim;
	struct akm_analog analog;
	unsigned int gain;
	int offset, ret;
	s64 bias_nv;
	u64 scale_pv;

	guard(mutex)(linescan_lock(afe->ls));

	analog = akm_get_analog(afe);
	gain = akm_get(afe, AKM_REGISTER(trim->gain_reg + chan->channel));
	offset = akm_get(afe, AKM_REGISTER(trim->offset_reg + chan->channel)) - AKM_OFFSET_ZERO;
	scale_pv = (u64)analog.full_scale_uv * MICRO *
		   (trim->gain_pole - (analog.gain_bypassed ? 0 : 10 * gain));
	scale_pv = DIV_ROUND_CLOSEST_ULL(scale_pv, trim->gain_pole << chan->scan_type.realbits);

	switch (mask) {
	case IIO_CHAN_INFO_HARDWAREGAIN:
		*val = afe->gains[gain][0];
		*val2 = afe->gains[gain][1];
		return IIO_VAL_INT_PLUS_MICRO_DB;
	case IIO_CHAN_INFO_CALIBBIAS:
		*val = analog.offset_inverted ? -offset : offset;
		return IIO_VAL_INT;
	case IIO_CHAN_INFO_SCALE:
		*val = div_s64_rem(scale_pv, NANO, val2);
		return IIO_VAL_INT_PLUS_NANO;
	case IIO_CHAN_INFO_OFFSET:
		ret = akm_get_bias(afe, chan->channel, &analog, &bias_nv);
		if (ret)
			return ret;

		return akm_report_offset(-bias_nv, scale_pv, val, val2);
	default:
		return -EINVAL;
	}
}

int akm_read_raw(struct iio_dev *indio_dev, const struct iio_chan_spec *chan,
		 int *val, int *val2, long mask)
{
	struct akm_afe *afe = iio_priv(indio_dev);
	int ret;

	if (mask != IIO_CHAN_INFO_RAW)
		return akm_read_trim(afe, chan, val, val2, mask);

	ret = linescan_read_mean(afe->ls, chan->channel, val);
	if (ret)
		return ret;

	return IIO_VAL_INT;
}
EXPORT_SYMBOL_LINESCAN(akm_read_raw, IIO_AKM_AFE);

static int akm_write_trim(struct akm_afe *afe, unsigned int input, int val, int val2, long mask)
{
	const struct akm_trim *trim = afe->chip->trim;
	int ret;

	if (mask == IIO_CHAN_INFO_HARDWAREGAIN) {
		val = akm_nearest_gain(afe, val, val2);
		if (val < 0)
			return val;
	} else if (val2 || val < trim->offset_range[0] || val > trim->offset_range[2]) {
		return -EINVAL;
	}

	guard(mutex)(linescan_lock(afe->ls));

	ret = trim->live ? linescan_wait_for_capture(afe->ls) : linescan_wait_for_idle(afe->ls);
	if (ret)
		return ret;

	if (mask == IIO_CHAN_INFO_HARDWAREGAIN)
		akm_stage(afe, AKM_REGISTER(trim->gain_reg + input), val);
	else
		akm_stage(afe, AKM_REGISTER(trim->offset_reg + input),
			  AKM_OFFSET_ZERO + (akm_get_analog(afe).offset_inverted ? -val : val));

	return akm_commit(afe);
}

int akm_write_raw(struct iio_dev *indio_dev, const struct iio_chan_spec *chan,
		  int val, int val2, long mask)
{
	struct akm_afe *afe = iio_priv(indio_dev);

	switch (mask) {
	case IIO_CHAN_INFO_HARDWAREGAIN:
	case IIO_CHAN_INFO_CALIBBIAS:
		return akm_write_trim(afe, chan->channel, val, val2, mask);
	default:
		return -EINVAL;
	}
}
EXPORT_SYMBOL_LINESCAN(akm_write_raw, IIO_AKM_AFE);

/**
 * akm_info_read() - show an AKM_NUMBER()
 * @indio_dev: the device
 * @info: which of read_raw()'s values
 * @chan: its channel
 * @buf: the text
 *
 * Return: the text's length, or a negative error.
 */
ssize_t akm_info_read(struct iio_dev *indio_dev, uintptr_t info,
		      const struct iio_chan_spec *chan, char *buf)
{
	int vals[2], type;

	type = indio_dev->info->read_raw(indio_dev, chan, &vals[0], &vals[1], info);
	if (type < 0)
		return type;

	return iio_format_value(buf, type, ARRAY_SIZE(vals), vals);
}
EXPORT_SYMBOL_LINESCAN(akm_info_read, IIO_AKM_AFE);

/**
 * akm_info_write() - pass an AKM_NUMBER() to write_raw(), as a whole part and millionths
 * @indio_dev: the device
 * @info: which of write_raw()'s values
 * @chan: its channel
 * @buf: the text
 * @len: its length
 *
 * Return: @len, or a negative error.
 */
ssize_t akm_info_write(struct iio_dev *indio_dev, uintptr_t info,
		       const struct iio_chan_spec *chan, const char *buf, size_t len)
{
	const char *unit = info == IIO_CHAN_INFO_HARDWAREGAIN ? "dB" : NULL;
	int val, val2, ret;
	s64 number;

	ret = linescan_parse_decimal(buf, MICRO, unit, &number);
	if (ret)
		return ret;

	val = div_s64_rem(number, MICRO, &val2);
	ret = indio_dev->info->write_raw(indio_dev, chan, val, val2, info);
	if (ret)
		return ret;

	return len;
}
EXPORT_SYMBOL_LINESCAN(akm_info_write, IIO_AKM_AFE);

int akm_read_avail(struct iio_dev *indio_dev, const struct iio_chan_spec *chan,
		   const int **vals, int *type, int *length, long mask)
{
	struct akm_afe *afe = iio_priv(indio_dev);
	const struct akm_trim *trim = afe->chip->trim;

	switch (mask) {
	case IIO_CHAN_INFO_HARDWAREGAIN:
		/* libiio cannot parse a list with dB suffixes. */
		*type = IIO_VAL_INT_PLUS_MICRO;
		if (trim->gain_codes > AKM_MAX_LISTED_GAINS) {
			*vals = (const int *)afe->gain_range;
			return IIO_AVAIL_RANGE;
		}
		*vals = (const int *)afe->gains;
		*length = 2 * trim->gain_codes;
		return IIO_AVAIL_LIST;
	case IIO_CHAN_INFO_CALIBBIAS:
		*vals = trim->offset_range;
		*type = IIO_VAL_INT;
		return IIO_AVAIL_RANGE;
	default:
		return -EINVAL;
	}
}
EXPORT_SYMBOL_LINESCAN(akm_read_avail, IIO_AKM_AFE);

static ssize_t akm_read_calibbias_step(struct iio_dev *indio_dev, uintptr_t private,
				       const struct iio_chan_spec *chan, char *buf)
{
	struct akm_afe *afe = iio_priv(indio_dev);
	u32 step;

	guard(mutex)(linescan_lock(afe->ls));

	step = akm_get_analog(afe).offset_step_nv;

	return sysfs_emit(buf, "%lu.%06lu\n", step / MICRO, step % MICRO);
}

const struct iio_chan_spec_ext_info akm_input_ext_info[] = {
	AKM_GAIN,
	AKM_BIAS,
	{ }
};
EXPORT_SYMBOL_LINESCAN(akm_input_ext_info, IIO_AKM_AFE);

const struct iio_chan_spec_ext_info akm_trim_ext_info[] = {
	{ .name = "calibbias_step", .shared = IIO_SHARED_BY_TYPE, .read = akm_read_calibbias_step },
	{ }
};

const struct iio_info akm_info = {
	.read_raw = akm_read_raw,
	.write_raw = akm_write_raw,
	.read_avail = akm_read_avail,
};
EXPORT_SYMBOL_LINESCAN(akm_info, IIO_AKM_AFE);
