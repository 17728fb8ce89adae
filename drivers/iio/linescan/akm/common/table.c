// SPDX-License-Identifier: GPL-2.0-only
/*
 * Tables with a value for each pixel, as attributes.
 *
 * libiio's server passes on 1024 bytes of an attribute, so a table is text, and
 * is seen through a window that begins at table_index.
 */

#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/mutex.h>
#include <linux/slab.h>
#include <linux/string.h>
#include <linux/sysfs.h>

#include "../../compat.h"
#include "afe.h"

#define AKM_TABLE_WINDOW	200

static void akm_tables_free(void *entries)
{
	kvfree(entries);
}

int devm_akm_tables_alloc(struct akm_afe *afe, unsigned int size)
{
	const struct akm_table_format *format = afe->chip->table_format;
	unsigned int i;
	u16 *entries;

	entries = kvmalloc_array(format->tables * size, sizeof(*entries), GFP_KERNEL);
	if (!entries)
		return -ENOMEM;

	memset16(entries, format->initial, format->tables * size);
	for (i = 0; i < format->tables; i++)
		afe->tables[i].entries = entries + i * size;
	afe->table_size = size;

	return devm_add_action_or_reset(afe->dev, akm_tables_free, entries);
}
EXPORT_SYMBOL_LINESCAN(devm_akm_tables_alloc, IIO_AKM_AFE);

/**
 * akm_table_mean() - the voltage that a table stands for, over the pixels of a line
 * @afe: the chip, with its lock held
 * @table: which of its tables
 * @step_nv: the voltage of a value of 1
 * @mean_nv: the result
 *
 * Return: 0 or a negative error.
 */
int akm_table_mean(struct akm_afe *afe, unsigned int table, u32 step_nv, s64 *mean_nv)
{
	struct linescan_baseline baseline;
	unsigned int pixels, i;
	u64 sum = 0;
	int ret;

	ret = linescan_get_baseline(afe->ls, &baseline);
	if (ret)
		return ret;

	pixels = min(baseline.geometry.length, afe->table_size);
	for (i = 0; i < pixels; i++)
		sum += afe->tables[table].entries[i];
	*mean_nv = div_u64(sum * step_nv, pixels);

	return 0;
}
EXPORT_SYMBOL_LINESCAN(akm_table_mean, IIO_AKM_AFE);

ssize_t akm_table_read(struct iio_dev *indio_dev, uintptr_t private,
		       const struct iio_chan_spec *chan, char *buf)
{
	struct akm_afe *afe = iio_priv(indio_dev);
	const u16 *entries = afe->tables[private + chan->channel].entries;
	unsigned int i, end;
	int len = 0;

	guard(mutex)(linescan_lock(afe->ls));

	end = min(afe->table_index + AKM_TABLE_WINDOW, afe->table_size);
	for (i = afe->table_index; i < end; i++)
		len += sysfs_emit_at(buf, len, "%u%c", entries[i], i + 1 < end ? ' ' : '\n');

	return len;
}
EXPORT_SYMBOL_LINESCAN(akm_table_read, IIO_AKM_AFE);

/* Returns the number of values. Without @entries it only checks them. */
static int akm_table_parse(const struct akm_table_format *format, const char *text, u16 *entries)
{
	int count = 0;

	for (text = skip_spaces(text); *text; text = skip_spaces(text), count++) {
		size_t digits = strspn(text, "0123456789");
		unsigned int value = 0;

		if (!digits)
			return -EINVAL;

		while (digits--) {
			value = 10 * value + *text++ - '0';
			if (value > format->max)
				return -EINVAL;
		}

		if (entries)
			entries[count] = format->nearest ? format->nearest(value) : value;
	}

	return count;
}

ssize_t akm_table_write(struct iio_dev *indio_dev, uintptr_t private,
			const struct iio_chan_spec *chan, const char *buf, size_t len)
{
	struct akm_afe *afe = iio_priv(indio_dev);
	struct akm_table *table = &afe->tables[private + chan->channel];
	int count = akm_table_parse(afe->chip->table_format, buf, NULL);
	int ret;

	/* sysfs cuts a longer write at this length, perhaps within a number. */
	if (count <= 0 || len >= PAGE_SIZE)
		return -EINVAL;

	guard(mutex)(linescan_lock(afe->ls));

	ret = linescan_wait_for_idle(afe->ls);
	if (ret)
		return ret;

	if (count > afe->table_size - afe->table_index)
		return -EINVAL;

	akm_table_parse(afe->chip->table_format, buf, table->entries + afe->table_index);
	table->loaded = 0;

	return len;
}
EXPORT_SYMBOL_LINESCAN(akm_table_write, IIO_AKM_AFE);

ssize_t akm_table_read_available(struct iio_dev *indio_dev, uintptr_t private,
				 const struct iio_chan_spec *chan, char *buf)
{
	struct akm_afe *afe = iio_priv(indio_dev);

	return sysfs_emit(buf, "[0 1 %u]\n", afe->chip->table_format->max);
}
EXPORT_SYMBOL_LINESCAN(akm_table_read_available, IIO_AKM_AFE);

static ssize_t akm_table_read_index(struct iio_dev *indio_dev, uintptr_t private,
				    const struct iio_chan_spec *chan, char *buf)
{
	struct akm_afe *afe = iio_priv(indio_dev);

	guard(mutex)(linescan_lock(afe->ls));

	return sysfs_emit(buf, "%u\n", afe->table_index);
}

static ssize_t akm_table_write_index(struct iio_dev *indio_dev, uintptr_t private,
				     const struct iio_chan_spec *chan, const char *buf, size_t len)
{
	struct akm_afe *afe = iio_priv(indio_dev);
	int index;

	if (linescan_parse_integer(buf, &index) || index < 0 || index >= afe->table_size)
		return -EINVAL;

	guard(mutex)(linescan_lock(afe->ls));

	afe->table_index = index;

	return len;
}

static ssize_t akm_table_read_indices(struct iio_dev *indio_dev, uintptr_t private,
				      const struct iio_chan_spec *chan, char *buf)
{
	struct akm_afe *afe = iio_priv(indio_dev);

	return sysfs_emit(buf, "[0 1 %u]\n", afe->table_size - 1);
}

const struct iio_chan_spec_ext_info akm_table_ext_info[] = {
	{
		.name = "table_index",
		.shared = IIO_SHARED_BY_ALL,
		.read = akm_table_read_index,
		.write = akm_table_write_index,
	}, {
		.name = "table_index_available",
		.shared = IIO_SHARED_BY_ALL,
		.read = akm_table_read_indices,
	},
	{ }
};
