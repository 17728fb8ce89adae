// SPDX-License-Identifier: GPL-2.0-only
/*
 * Line scan backend
 *
 *   sensor -> front end -> bridge -> transport -> backend -> IIO buffer
 *                 ^           |
 *                 +- control -+
 *
 * A front end's driver knows its registers and describes its output as a
 * struct linescan_mode. A transport moves the bridge's registers and frames.
 * This module stands between them and knows neither by name: it plans the
 * bridge's timing, reassembles frames into scans, and counts the lines that
 * are lost. This file has the entry points for front ends.
 */
#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/iio/iio.h>
#include <linux/module.h>
#include <linux/pm_runtime.h>
#include <linux/string.h>

#include "../compat.h"
#include "backend.h"

struct mutex *linescan_lock(struct linescan *ls)
{
	return &ls->lock;
}
EXPORT_SYMBOL_LINESCAN(linescan_lock, IIO_LINESCAN);

void linescan_remember_clock(struct linescan *ls, const struct linescan_plan *plan)
{
	guard(mutex)(&ls->clock_lock);

	ls->waveform = plan->program.waveform;
	ls->invert = plan->program.invert;
}

int linescan_clock_enable(struct linescan *ls)
{
	guard(mutex)(&ls->clock_lock);

	return linescan_bridge_set_clock(ls->bridge, &ls->waveform, ls->invert);
}
EXPORT_SYMBOL_LINESCAN(linescan_clock_enable, IIO_LINESCAN);

void linescan_clock_disable(struct linescan *ls)
{
	u8 invert;

	guard(mutex)(&ls->clock_lock);

	/* The chip may lose its supply now, so its sync input has to rest low. */
	invert = (ls->invert & ~BIT(LINESCAN_OUT_SYNC)) |
		 (ls->board.active_low & BIT(LINESCAN_OUT_SYNC));
	if (linescan_bridge_set_clock(ls->bridge, NULL, invert))
		dev_warn_ratelimited(ls->dev, "cannot stop the bridge's clock\n");
}
EXPORT_SYMBOL_LINESCAN(linescan_clock_disable, IIO_LINESCAN);

static void linescan_idle_chip(struct linescan *ls)
{
	pm_runtime_mark_last_busy(ls->dev);
	pm_runtime_put_autosuspend(ls->dev);
}

static void linescan_stop_chip(struct linescan *ls)
{
	if (ls->chip->stop)
		ls->chip->stop(ls->indio_dev);
	linescan_idle_chip(ls);
}

/* Takes its time. On success linescan_run_lines() must follow. */
int linescan_prepare_lines(struct linescan *ls, const struct linescan_plan *plan)
{
	int ret;

	linescan_remember_clock(ls, plan);

	ret = pm_runtime_resume_and_get(ls->dev);
	if (ret)
		return ret;

	if (ls->chip->power_on)
		ret = ls->chip->power_on(ls->indio_dev);
	if (!ret)
		ret = linescan_clock_enable(ls);
	if (!ret)
		ret = ls->chip->start(ls->indio_dev, &plan->geometry);
	if (ret) {
		linescan_idle_chip(ls);
		return ret;
	}

	ret = linescan_bridge_program(ls->bridge, &plan->program);
	if (ret)
		linescan_stop_chip(ls);

	return ret;
}

int linescan_run_lines(struct linescan *ls, const struct linescan_plan *plan,
		       struct linescan_sink *sink, struct linescan_counters *counters)
{
	int ret;

	ret = linescan_bridge_start(ls->bridge, &plan->program, sink, counters);
	if (ret) {
		linescan_stop_chip(ls);
		return ret;
	}

	ls->running = true;
	ls->streaming = true;

	return 0;
}

void linescan_end_lines(struct linescan *ls)
{
	if (!ls->running)
		return;

	linescan_bridge_stop(ls->bridge);
	linescan_stop_chip(ls);
	ls->running = false;
}

void linescan_stop_lines(struct linescan *ls)
{
	lockdep_assert_held(&ls->lock);

	linescan_end_lines(ls);
	ls->streaming = false;
}
EXPORT_SYMBOL_LINESCAN(linescan_stop_lines, IIO_LINESCAN);

/* The paper may move during a sleep, so a stream that went on would lie. */
void linescan_suspend(struct linescan *ls)
{
	guard(mutex)(&ls->lock);

	if (linescan_wait_for_capture(ls) || !ls->running)
		return;

	linescan_end_lines(ls);
	linescan_ring_fail(ls->ring, -ESTRPIPE);
}
EXPORT_SYMBOL_LINESCAN(linescan_suspend, IIO_LINESCAN);

unsigned int linescan_table_size(struct linescan *ls)
{
	return ls->bridge->table_size;
}
EXPORT_SYMBOL_LINESCAN(linescan_table_size, IIO_LINESCAN);

int linescan_load_table(struct linescan *ls, const u16 *entries, unsigned int count)
{
	return linescan_bridge_set_table(ls->bridge, entries, count);
}
EXPORT_SYMBOL_LINESCAN(linescan_load_table, IIO_LINESCAN);

int linescan_parallel_read(struct linescan *ls, unsigned int address, unsigned int *value)
{
	return linescan_port_parallel(ls->bridge, address, value, true);
}
EXPORT_SYMBOL_LINESCAN(linescan_parallel_read, IIO_LINESCAN);

int linescan_parallel_write(struct linescan *ls, unsigned int address, unsigned int value)
{
	return linescan_port_parallel(ls->bridge, address, &value, false);
}
EXPORT_SYMBOL_LINESCAN(linescan_parallel_write, IIO_LINESCAN);

void linescan_share_control(struct linescan *ls, bool shared)
{
	WRITE_ONCE(ls->bridge->port_shared, shared);
}
EXPORT_SYMBOL_LINESCAN(linescan_share_control, IIO_LINESCAN);

struct linescan *devm_linescan_get(struct device *dev, struct fwnode_handle *node,
				   const struct linescan_chip *chip)
{
	struct linescan *ls;

	ls = devm_kzalloc(dev, sizeof(*ls), GFP_KERNEL);
	if (!ls)
		return ERR_PTR(-ENOMEM);

	ls->bridge = devm_linescan_bridge_get(dev, node);
	if (IS_ERR(ls->bridge))
		return ERR_CAST(ls->bridge);

	ls->dev = dev;
	ls->node = node;
	ls->chip = chip;
	mutex_init(&ls->lock);
	mutex_init(&ls->clock_lock);
	init_waitqueue_head(&ls->capture_woke);
	spin_lock_init(&ls->claim.lock);
	linescan_share_control(ls, chip->shared_control);

	return ls;
}
EXPORT_SYMBOL_LINESCAN(devm_linescan_get, IIO_LINESCAN);

/* count0 also carries the backend's attributes, which all channels share. */
static int devm_linescan_add_channels(struct linescan *ls)
{
	const struct iio_chan_spec_ext_info *attributes = devm_linescan_attributes(ls);
	const struct iio_chan_spec added[] = {
		{
			.type = IIO_COUNT,
			.indexed = 1,
			.scan_index = ls->chip->inputs,
			.scan_type = {
				.sign = 'u',
				.realbits = 16,
				.storagebits = 16,
				.endianness = IIO_CPU,
			},
			.ext_info = attributes,
		},
		IIO_CHAN_SOFT_TIMESTAMP(ls->chip->inputs + 1),
	};
	struct iio_dev *indio_dev = ls->indio_dev;
	unsigned int own = indio_dev->num_channels, n;
	struct iio_chan_spec *channels;

	channels = devm_kcalloc(ls->dev, own + ARRAY_SIZE(added), sizeof(*channels), GFP_KERNEL);
	if (!channels || !attributes)
		return -ENOMEM;

	memcpy(channels, indio_dev->channels, own * sizeof(*channels));
	memcpy(channels + own, added, sizeof(added));
	for (n = 0; n < own; n++)
		if (channels[n].scan_type.storagebits)
			channels[n].scan_index = channels[n].channel;
	indio_dev->channels = channels;
	indio_dev->num_channels += ARRAY_SIZE(added);

	return 0;
}

static void linescan_release_clock(void *ls)
{
	linescan_clock_disable(ls);
}

int devm_linescan_setup(struct linescan *ls, struct iio_dev *indio_dev)
{
	int ret;

	ls->indio_dev = indio_dev;

	scoped_guard(mutex, &ls->lock)
		ret = linescan_read_board(ls);
	if (ret)
		return ret;

	/* An active-low LED is lit until the bridge learns of it. */
	linescan_clock_disable(ls);

	return devm_add_action_or_reset(ls->dev, linescan_release_clock, ls) ?:
	       devm_linescan_add_channels(ls) ?:
	       devm_linescan_stream_setup(ls);
}
EXPORT_SYMBOL_LINESCAN(devm_linescan_setup, IIO_LINESCAN);

MODULE_DESCRIPTION("Line scan backend for scanner front ends");
MODULE_LICENSE("GPL");
