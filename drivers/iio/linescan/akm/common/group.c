// SPDX-License-Identifier: GPL-2.0-only
/*
 * Supplies and reset of the chips of one device.
 *
 * No input may be higher than a chip's supply. So the pins are parked before the
 * supplies go off, and driven again only after they are back.
 */

#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/regulator/consumer.h>

#include "../../compat.h"
#include "group.h"

/* The longest pulse that one of the chips asks for is 100 ns. */
#define AKM_RESET_US		1

/**
 * devm_akm_group_alloc() - get a device's supplies, and hold its chips in reset
 * @dev: the device
 * @supplies: what its chips ask of them
 *
 * The group becomes the device's driver data.
 *
 * Context: Probe. May sleep.
 * Return: a group without members, or an ERR_PTR() of -ENOMEM or of the error of a
 * regulator or GPIO.
 */
struct akm_group *devm_akm_group_alloc(struct device *dev, const struct akm_supplies *supplies)
{
	struct akm_group *group;
	unsigned int i;

	group = devm_kzalloc(dev, sizeof(*group), GFP_KERNEL);
	if (!group)
		return ERR_PTR(-ENOMEM);

	group->dev = dev;
	group->supplies = supplies;
	INIT_LIST_HEAD(&group->members);
	mutex_init(&group->power_lock);
	dev_set_drvdata(dev, group);

	for (i = 0; i < AKM_MAX_SUPPLIES && supplies->names[i]; i++) {
		group->regulators[i] = devm_regulator_get(dev, supplies->names[i]);
		if (IS_ERR(group->regulators[i]))
			return ERR_PTR(dev_err_probe(dev, PTR_ERR(group->regulators[i]),
						     "cannot get %s-supply\n", supplies->names[i]));
	}
	group->num_regulators = i;

	group->reset = devm_gpiod_get_optional(dev, "reset", GPIOD_OUT_HIGH);
	if (IS_ERR(group->reset))
		return ERR_PTR(dev_err_probe(dev, PTR_ERR(group->reset),
					     "cannot get reset-gpios\n"));

	/* A supply that is off may have gone off just now. */
	if (regulator_is_enabled(group->regulators[0]) <= 0)
		group->off_since = ktime_get_boottime();

	return group;
}
EXPORT_SYMBOL_LINESCAN(devm_akm_group_alloc, IIO_AKM_AFE);

static void akm_supplies_off(struct akm_group *group, unsigned int count)
{
	while (count--)
		regulator_disable(group->regulators[count]);

	group->supplied = false;
	group->off_since = ktime_get_boottime();
}

static int akm_supplies_on(struct akm_group *group)
{
	const struct akm_supplies *supplies = group->supplies;
	unsigned int i;
	s64 off_us;
	int ret;

	if (group->supplied)
		return 0;

	/* The capacitor on the reset pin must empty first. */
	off_us = ktime_us_delta(ktime_get_boottime(), group->off_since);
	if (!group->reset && off_us < supplies->off_us)
		akm_wait_us(supplies->off_us - off_us);

	/* One by one: regulator_bulk_enable() keeps no order. */
	for (i = 0; i < group->num_regulators; i++) {
		ret = regulator_enable(group->regulators[i]);
		if (ret) {
			dev_err(group->dev, "cannot enable %s-supply\n", supplies->names[i]);
			akm_supplies_off(group, i);
			return ret;
		}
	}
	group->supplied = true;

	return 0;
}

/* Holds the chips in reset. Returns whether all their pins are now low or let go. */
static bool akm_park(struct akm_group *group)
{
	group->powered = false;
	gpiod_set_value_cansleep(group->reset, 1);

	return group->park_pins(group);
}

/* Does nothing if the chips have power. After an error the supplies may be on. */
int akm_group_power_on(struct akm_group *group)
{
	int ret;

	guard(mutex)(&group->power_lock);

	if (group->powered)
		return 0;

	ret = akm_supplies_on(group);
	if (ret)
		return ret;

	ret = group->unpark_pins(group);
	if (ret)
		return ret;
	group->powered = true;

	akm_wait_us(AKM_RESET_US);
	gpiod_set_value_cansleep(group->reset, 0);
	akm_wait_us(group->supplies->on_us);

	return 0;
}

/* For system sleep, when no member is in use. The supplies stay on if a pin stays high. */
void akm_group_sleep(struct akm_group *group)
{
	if (group->supplied && akm_park(group))
		akm_supplies_off(group, group->num_regulators);
}

/* For removal, which has to give the supplies back whatever the pins do. */
void akm_group_power_off(struct akm_group *group)
{
	if (!group->supplied)
		return;

	akm_park(group);
	akm_supplies_off(group, group->num_regulators);
}
