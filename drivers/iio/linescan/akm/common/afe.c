// SPDX-License-Identifier: GPL-2.0-only
/*
 * Common part of the drivers for AKM's scanner front ends.
 *
 *   device --- akm_group -+- akm_afe --- IIO device, regmap, line scan backend
 *   (power, reset)        +- akm_afe --- ...
 *
 * A driver describes its chip in a struct akm_chip. A device is one chip, except
 * where several answer to one select line. This file brings them up.
 */

#include <linux/device.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/regmap.h>
#include <linux/spi/spi.h>

#include "../../compat.h"
#include "afe.h"

/* The longest setup, hold or idle time that one of the chips asks of its select line. */
#define AKM_SELECT_NS	80

struct akm_group *devm_akm_group_alloc(struct device *dev, const struct akm_chip *chip)
{
	struct akm_group *group;
	int ret;

	group = devm_kzalloc(dev, sizeof(*group), GFP_KERNEL);
	if (!group)
		return ERR_PTR(-ENOMEM);

	group->dev = dev;
	group->chip = chip;
	INIT_LIST_HEAD(&group->members);
	dev_set_drvdata(dev, group);

	ret = devm_akm_power_get(group);

	return ret ? ERR_PTR(ret) : group;
}
EXPORT_SYMBOL_LINESCAN(devm_akm_group_alloc, IIO_AKM_AFE);

static void akm_put_node(void *node)
{
	fwnode_handle_put(node);
}

struct akm_afe *devm_akm_group_add(struct akm_group *group, struct fwnode_handle *node)
{
	const struct akm_chip *chip = group->chip;
	struct device *dev = group->dev;
	struct iio_dev *indio_dev;
	struct akm_afe *afe;
	int ret;

	ret = devm_add_action_or_reset(dev, akm_put_node, fwnode_handle_get(node));
	if (ret)
		return ERR_PTR(ret);

	indio_dev = devm_iio_device_alloc(dev, chip->state_size);
	if (!indio_dev)
		return ERR_PTR(-ENOMEM);

	indio_dev->name = chip->name;
	indio_dev->info = chip->info;
	indio_dev->modes = INDIO_DIRECT_MODE;
	device_set_node(&indio_dev->dev, node);

	afe = iio_priv(indio_dev);
	afe->group = group;
	afe->dev = dev;
	afe->chip = chip;
	afe->node = node;
	afe->indio_dev = indio_dev;

	afe->ls = devm_linescan_get(dev, node, &chip->backend);
	if (IS_ERR(afe->ls))
		return ERR_CAST(afe->ls);

	ret = chip->trim ? devm_akm_gains_init(afe) : 0;
	if (ret)
		return ERR_PTR(ret);

	list_add_tail(&afe->member, &group->members);

	return afe;
}
EXPORT_SYMBOL_LINESCAN(devm_akm_group_add, IIO_AKM_AFE);

/* A group of one, described by the device's own node. */
struct akm_afe *devm_akm_alloc(struct device *dev, const struct akm_chip *chip)
{
	struct akm_group *group = devm_akm_group_alloc(dev, chip);

	return IS_ERR(group) ? ERR_CAST(group) : devm_akm_group_add(group, dev_fwnode(dev));
}
EXPORT_SYMBOL_LINESCAN(devm_akm_alloc, IIO_AKM_AFE);

/* Unless the firmware asks for a time of its own. */
static void akm_set_select_time(struct spi_delay *delay)
{
	if (!delay->value)
		*delay = (struct spi_delay){ AKM_SELECT_NS, SPI_DELAY_UNIT_NSECS };
}

int devm_akm_spi_init(struct akm_afe *afe, struct spi_device *spi,
		      const struct regmap_config *config)
{
	const struct akm_chip *chip = afe->chip;
	int ret;

	if (spi->max_speed_hz < chip->spi_min_hz || spi->max_speed_hz > chip->spi_max_hz)
		return dev_err_probe(afe->dev, -EINVAL,
				     "spi-max-frequency is %u, but must be %u to %u\n",
				     spi->max_speed_hz, chip->spi_min_hz, chip->spi_max_hz);

	akm_set_select_time(&spi->cs_setup);
	akm_set_select_time(&spi->cs_hold);
	akm_set_select_time(&spi->cs_inactive);
	spi->mode = (spi->mode & ~SPI_MODE_X_MASK) | chip->spi_mode;
	ret = spi_setup(spi);
	if (ret)
		return dev_err_probe(afe->dev, ret, "cannot set SPI mode %u\n", chip->spi_mode);

	afe->config = config;
	afe->regmap = devm_regmap_init_spi(spi, config);

	return PTR_ERR_OR_ZERO(afe->regmap);
}
EXPORT_SYMBOL_LINESCAN(devm_akm_spi_init, IIO_AKM_AFE);

static int akm_first_contact(struct akm_afe *afe)
{
	int ret;

	ret = akm_restore(afe);
	if (ret)
		return dev_err_probe(afe->dev, ret, "cannot write the registers\n");

	return afe->chip->echo_reg ? akm_check_echo(afe) : 0;
}

int devm_akm_group_register(struct akm_group *group)
{
	struct akm_afe *afe;
	int ret;

	list_for_each_entry(afe, &group->members, member) {
		ret = devm_akm_settings_init(afe);
		if (ret)
			return ret;

		ret = devm_linescan_setup(afe->ls, afe->indio_dev);
		if (ret)
			return ret;
	}

	ret = devm_akm_power_on(group);
	if (ret)
		return ret;

	list_for_each_entry(afe, &group->members, member) {
		ret = akm_first_contact(afe);
		if (ret)
			return ret;
	}

	ret = devm_akm_runtime_pm_enable(group);
	if (ret)
		return ret;

	list_for_each_entry(afe, &group->members, member) {
		ret = devm_iio_device_register(group->dev, afe->indio_dev);
		if (ret)
			return ret;
	}

	return 0;
}
EXPORT_SYMBOL_LINESCAN(devm_akm_group_register, IIO_AKM_AFE);

MODULE_DESCRIPTION("Common part of the AKM scanner front end drivers");
MODULE_LICENSE("GPL");
LINESCAN_IMPORT_NS(IIO_LINESCAN);
