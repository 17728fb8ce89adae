// SPDX-License-Identifier: GPL-2.0-only
/* Register fields as attributes and device-tree properties. */

#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/kstrtox.h>
#include <linux/mutex.h>
#include <linux/property.h>
#include <linux/string.h>
#include <linux/sysfs.h>

#include "../../compat.h"
#include "afe.h"

unsigned int akm_number(struct akm_afe *afe, const struct akm_setting *setting)
{
	unsigned int distance = akm_get(afe, setting->field) * setting->range[1];

	if (setting->at_code_0 == setting->range[2])
		return setting->at_code_0 - distance;

	return setting->at_code_0 + distance;
}
EXPORT_SYMBOL_LINESCAN(akm_number, IIO_AKM_AFE);

static unsigned int akm_code_of_number(const struct akm_setting *setting, int number)
{
	return abs(number - setting->at_code_0) / setting->range[1];
}

/* A name that is a number may be spelt like any other number. */
static bool akm_is_name(const char *text, const char *name)
{
	int written, named;

	if (linescan_parse_integer(text, &written) || linescan_parse_integer(name, &named))
		return sysfs_streq(text, name);

	return written == named;
}

static int akm_setting_code(const struct akm_setting *setting, const char *text)
{
	const u16 *range = setting->range;
	int code, number;

	for (code = 0; code < setting->count; code++)
		if (setting->names[code] && akm_is_name(text, setting->names[code]))
			return code;

	if (setting->names || linescan_parse_integer(text, &number) ||
	    number < range[0] || number > range[2] || (number - range[0]) % range[1])
		return -EINVAL;

	return akm_code_of_number(setting, number);
}

static void akm_setting_stage(struct akm_afe *afe, const struct akm_setting *setting,
			      unsigned int code)
{
	if (setting->stage)
		setting->stage(afe, code);
	akm_stage(afe, setting->field, code);
}

/* A write to a setting, before the chip sees it. */
struct akm_trial {
	struct akm_afe *afe;
	const struct akm_setting *setting;
	struct linescan_baseline baseline;
};

static bool akm_takes_code(struct akm_trial *trial, unsigned int code)
{
	struct akm_afe *afe = trial->afe;
	int ret;

	akm_setting_stage(afe, trial->setting, code);
	ret = linescan_check_settings(afe->ls, &trial->baseline);
	akm_discard(afe);

	return !ret;
}

static bool akm_takes_number(void *context, int number)
{
	struct akm_trial *trial = context;

	return akm_takes_code(trial, akm_code_of_number(trial->setting, number));
}

static ssize_t akm_setting_read(struct iio_dev *indio_dev, uintptr_t private,
				const struct iio_chan_spec *chan, char *buf)
{
	const struct akm_setting *setting = (const void *)private;
	struct akm_afe *afe = iio_priv(indio_dev);

	guard(mutex)(linescan_lock(afe->ls));

	if (!setting->names)
		return sysfs_emit(buf, "%u\n", akm_number(afe, setting));

	return sysfs_emit(buf, "%s\n", setting->names[akm_get(afe, setting->field)]);
}

static ssize_t akm_setting_write(struct iio_dev *indio_dev, uintptr_t private,
				 const struct iio_chan_spec *chan, const char *buf, size_t len)
{
	struct akm_afe *afe = iio_priv(indio_dev);
	struct akm_trial trial = { afe, (const void *)private };
	int code = akm_setting_code(trial.setting, buf);
	int ret;

	if (code < 0)
		return code;

	guard(mutex)(linescan_lock(afe->ls));

	ret = linescan_wait_for_idle(afe->ls);
	if (ret)
		return ret;

	if (linescan_get_baseline(afe->ls, &trial.baseline) || !akm_takes_code(&trial, code))
		return -EINVAL;

	akm_setting_stage(afe, trial.setting, code);
	ret = akm_commit(afe);
	if (ret)
		return ret;

	linescan_settings_changed(afe->ls);

	return len;
}

static ssize_t akm_setting_read_available(struct iio_dev *indio_dev, uintptr_t private,
					  const struct iio_chan_spec *chan, char *buf)
{
	const struct akm_setting *setting = (const void *)private;
	struct akm_afe *afe = iio_priv(indio_dev);
	struct akm_trial trial = { afe, setting };
	const u16 *range = setting->range;
	int len = 0, now, min, max, ret;
	unsigned int code;

	guard(mutex)(linescan_lock(afe->ls));

	ret = linescan_get_baseline(afe->ls, &trial.baseline);
	if (ret)
		return ret;

	if (!setting->names) {
		now = akm_number(afe, setting);
		min = linescan_furthest_allowed(now, range[0], range[1], akm_takes_number, &trial);
		max = linescan_furthest_allowed(now, range[2], range[1], akm_takes_number, &trial);

		return sysfs_emit(buf, "[%d %u %d]\n", min, range[1], max);
	}

	for (code = 0; code < setting->count; code++)
		if (setting->names[code] && akm_takes_code(&trial, code))
			len += sysfs_emit_at(buf, len, "%s ", setting->names[code]);

	return linescan_end_list(buf, len);
}

/* An optional property of one cell; without it @value stays as it is. */
int akm_read_cell(struct akm_afe *afe, const char *property, u32 min, u32 max, u32 *value)
{
	if (!fwnode_property_present(afe->node, property))
		return 0;

	if (fwnode_property_count_u32(afe->node, property) != 1 ||
	    fwnode_property_read_u32(afe->node, property, value))
		return dev_err_probe(afe->dev, -EINVAL, "%s must be one cell\n", property);

	if (*value < min || *value > max)
		return dev_err_probe(afe->dev, -EINVAL, "%s is %u, but must be %u to %u\n",
				     property, *value, min, max);

	return 0;
}
EXPORT_SYMBOL_LINESCAN(akm_read_cell, IIO_AKM_AFE);

static int akm_setting_init(struct akm_afe *afe, const struct akm_setting *setting)
{
	const char *property = setting->property;
	char number[sizeof("4294967295")];
	struct linescan_mode mode = { };
	const char *name = number;
	int code, ret;
	u32 cell;

	if (!property || !fwnode_property_present(afe->node, property))
		return 0;

	if (!setting->names || !kstrtou32(setting->names[0], 10, &cell)) {
		ret = akm_read_cell(afe, property, 0, U32_MAX, &cell);
		if (ret)
			return ret;

		snprintf(number, sizeof(number), "%u", cell);
	} else if (fwnode_property_read_string(afe->node, property, &name)) {
		return dev_err_probe(afe->dev, -EINVAL, "%s must be a string\n", property);
	}

	code = akm_setting_code(setting, name);
	if (code < 0)
		return dev_err_probe(afe->dev, code, "%s cannot be \"%s\"\n", property, name);

	akm_setting_stage(afe, setting, code);
	if (afe->chip->backend.get_mode(afe->indio_dev, BIT(0), &mode))
		return dev_err_probe(afe->dev, -EINVAL,
				     "%s \"%s\" conflicts with another property\n", property, name);

	return 0;
}

static unsigned int akm_count_ext_info(const struct iio_chan_spec_ext_info *info)
{
	unsigned int count = 0;

	while (info && info[count].name)
		count++;

	return count;
}

/* The first channel carries the attributes that all share, beside its own. */
static int akm_add_attributes(struct akm_afe *afe)
{
	const struct akm_chip *chip = afe->chip;
	const struct iio_chan_spec_ext_info *lists[] = {
		chip->channels[0].ext_info,
		chip->trim ? akm_trim_ext_info : NULL,
		chip->echo_reg ? akm_echo_ext_info : NULL,
		chip->table_format ? akm_table_ext_info : NULL,
	};
	const struct akm_setting *const *setting;
	struct iio_chan_spec_ext_info *info;
	struct iio_chan_spec *channels;
	unsigned int count = 0, i, n;

	for (i = 0; i < ARRAY_SIZE(lists); i++)
		count += akm_count_ext_info(lists[i]);
	for (setting = chip->settings; *setting; setting++)
		count += 2;

	channels = devm_kmemdup(afe->dev, chip->channels, chip->num_channels * sizeof(*channels),
				GFP_KERNEL);
	info = devm_kcalloc(afe->dev, count + 1, sizeof(*info), GFP_KERNEL);
	if (!channels || !info)
		return -ENOMEM;

	channels[0].ext_info = info;
	afe->indio_dev->channels = channels;
	afe->indio_dev->num_channels = chip->num_channels;

	for (i = 0; i < ARRAY_SIZE(lists); i++)
		for (n = 0; n < akm_count_ext_info(lists[i]); n++)
			*info++ = lists[i][n];

	for (setting = chip->settings; *setting; setting++, info += 2) {
		info[0].name = (*setting)->name;
		info[0].shared = IIO_SHARED_BY_ALL;
		info[0].private = (uintptr_t)*setting;
		info[1] = info[0];
		info[0].read = akm_setting_read;
		info[0].write = akm_setting_write;
		info[1].read = akm_setting_read_available;
		info[1].name = devm_kasprintf(afe->dev, GFP_KERNEL, "%s_available", info[0].name);
		if (!info[1].name)
			return -ENOMEM;
	}

	return 0;
}

/* This also puts whatever the driver has staged into the cache. */
int devm_akm_settings_init(struct akm_afe *afe)
{
	const struct akm_setting *const *setting;
	int ret;

	for (setting = afe->chip->settings; *setting; setting++) {
		ret = akm_setting_init(afe, *setting);
		if (ret)
			return ret;
	}
	akm_remember_staged(afe);

	return akm_add_attributes(afe);
}
