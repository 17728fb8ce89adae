/* SPDX-License-Identifier: GPL-2.0-only */
/* The serial control port. */
#ifndef _AKM_SPI_H_
#define _AKM_SPI_H_

#include "afe.h"

struct spi_device;

int devm_akm_spi_init(struct akm_afe *afe, struct spi_device *spi,
		      const struct regmap_config *config, u32 mode, u32 min_hz, u32 max_hz);

#endif
