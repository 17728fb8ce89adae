// SPDX-License-Identifier: GPL-2.0-only
/*
 * Supplies, reset and power management of AKM front ends.
 *
 * An idle chip is powered down by register and its clock stops. The supplies go
 * only in system sleep, because a power cycle takes up to 400 ms.
 */

#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/mutex.h>
#include <linux/pm_runtime.h>
#include <linux/regulator/consumer.h>
#include <linux/timekeeping.h>

#include "../../compat.h"
#include "afe.h"

#define AKM_AUTOSUSPEND_MS	1000

/* The longest pulse that one of the chips asks for is 100 ns. */
#define AKM_RESET_US		1

int devm_akm_power_get(struct akm_group *group)
{
	const struct akm_chip *chip = group->chip;
	struct device *dev = group->dev;
	unsigned int i;

	mutex_init(&group->power_lock);

	for (i = 0; i < AKM_MAX_SUPPLIES && chip->supplies[i]; i++) {
		group->supplies[i] = devm_regulator_get(dev, chip->supplies[i]);
		if (IS_ERR(group->supplies[i]))
			return dev_err_probe(dev, PTR_ERR(group->supplies[i]),
					     "cannot get %s-supply\n", chip->supplies[i]);
	}
	group->num_supplies = i;

	group->reset = devm_gpiod_get_optional(dev, "reset", GPIOD_OUT_HIGH);
	if (IS_ERR(group->reset))
		return dev_err_probe(dev, PTR_ERR(group->reset), "cannot get reset-gpios\n");

	/* A supply that is off may have gone off just now. */
	if (regulator_is_enabled(group->supplies[0]) <= 0)
		group->off_since = ktime_get_boottime();

	return 0;
}

static void akm_supplies_off(struct akm_group *group, unsigned int count)
{
	while (count--)
		regulator_disable(group->supplies[count]);

	group->off_since = ktime_get_boottime();
}

static int akm_power_on(struct akm_group *group)
{
	const struct akm_chip *chip = group->chip;
	s64 off_us = ktime_us_delta(ktime_get_boottime(), group->off_since);
	unsigned int i;
	int ret;

	/* The capacitor on the reset pin must empty first. */
	if (!group->reset && off_us < chip->power_off_us)
		akm_wait_us(chip->power_off_us - off_us);

	/* One by one: regulator_bulk_enable() keeps no order. */
	for (i = 0; i < group->num_supplies; i++) {
		ret = regulator_enable(group->supplies[i]);
		if (ret) {
			dev_err(group->dev, "cannot enable %s-supply\n", chip->supplies[i]);
			akm_supplies_off(group, i);
			return ret;
		}
	}
	group->powered = true;

	akm_wait_us(AKM_RESET_US);
	gpiod_set_value_cansleep(group->reset, 0);
	akm_wait_us(chip->power_on_us);

	return 0;
}

static void akm_power_off(void *data)
{
	struct akm_group *group = data;

	if (!group->powered)
		return;

	gpiod_set_value_cansleep(group->reset, 1);
	akm_supplies_off(group, group->num_supplies);
	group->powered = false;
}

int devm_akm_power_on(struct akm_group *group)
{
	int ret;

	ret = akm_power_on(group);
	if (ret)
		return ret;

	return devm_add_action_or_reset(group->dev, akm_power_off, group);
}

/**
 * akm_ensure_power() - try again to turn on supplies that failed in a system resume
 * @indio_dev: a chip, whose device is resumed
 *
 * Return: 0 if the chip has power, else the regulator's error.
 */
int akm_ensure_power(struct iio_dev *indio_dev)
{
	struct akm_afe *afe = iio_priv(indio_dev);
	struct akm_group *group = afe->group;

	guard(mutex)(&group->power_lock);

	return group->powered ? 0 : akm_power_on(group);
}
EXPORT_SYMBOL_LINESCAN(akm_ensure_power, IIO_AKM_AFE);

/*
 * The runtime callbacks never fail, because the PM core would then refuse the
 * device for good. A failed write leaves the chip stale, and its next user
 * tries again and gets the error.
 */
static int akm_runtime_suspend(struct device *dev)
{
	struct akm_group *group = dev_get_drvdata(dev);
	const struct akm_chip *chip = group->chip;
	struct akm_afe *afe;

	list_for_each_entry(afe, &group->members, member) {
		linescan_clock_disable(afe->ls);
		if (!chip->power.mask)
			continue;

		akm_remember(afe, chip->power, !chip->power_on_code);
		if (group->powered)
			akm_rewrite(afe, chip->power.reg);
	}

	return 0;
}

static int akm_runtime_resume(struct device *dev)
{
	struct akm_group *group = dev_get_drvdata(dev);
	const struct akm_chip *chip = group->chip;
	struct akm_afe *afe;

	list_for_each_entry(afe, &group->members, member) {
		if (chip->power.mask)
			akm_remember(afe, chip->power, chip->power_on_code);
		akm_restore(afe);
	}

	return 0;
}

static void akm_runtime_pm_end(void *dev)
{
	if (pm_runtime_status_suspended(dev))
		return;

	akm_runtime_suspend(dev);
	pm_runtime_set_suspended(dev);
}

int devm_akm_runtime_pm_enable(struct akm_group *group)
{
	struct device *dev = group->dev;
	int ret;

	/* Begin awake, which is how a kernel without runtime PM stays. */
	ret = pm_runtime_set_active(dev);
	if (ret)
		return ret;

	akm_runtime_resume(dev);

	ret = devm_add_action_or_reset(dev, akm_runtime_pm_end, dev);
	if (ret)
		return ret;

	pm_runtime_set_autosuspend_delay(dev, AKM_AUTOSUSPEND_MS);
	pm_runtime_use_autosuspend(dev);
	pm_runtime_mark_last_busy(dev);

	return devm_pm_runtime_enable(dev);
}

static int akm_suspend(struct device *dev)
{
	struct akm_group *group = dev_get_drvdata(dev);
	struct akm_afe *afe;
	int ret;

	list_for_each_entry(afe, &group->members, member)
		linescan_suspend(afe->ls);

	ret = pm_runtime_force_suspend(dev);
	if (ret)
		return ret;

	akm_power_off(group);

	return 0;
}

static int akm_resume(struct device *dev)
{
	struct akm_group *group = dev_get_drvdata(dev);
	struct akm_afe *afe;
	int power_error, ret;
	unsigned int i;

	power_error = akm_power_on(group);

	list_for_each_entry(afe, &group->members, member) {
		for (i = 0; i < ARRAY_SIZE(afe->tables); i++)
			afe->tables[i].loaded = 0;
		akm_restore(afe);
	}

	/* Even without power, or runtime PM would stay disabled. The next user tries again. */
	ret = pm_runtime_force_resume(dev);

	return power_error ? power_error : ret;
}

const struct dev_pm_ops akm_pm_ops = {
	SYSTEM_SLEEP_PM_OPS(akm_suspend, akm_resume)
	RUNTIME_PM_OPS(akm_runtime_suspend, akm_runtime_resume, NULL)
};
EXPORT_SYMBOL_LINESCAN(akm_pm_ops, IIO_AKM_AFE);
