/* SPDX-License-Identifier: GPL-2.0-only */
/* The converter that the AK8411 and the AK8451 both contain. */
#ifndef _AKM_AK84X1_H_
#define _AKM_AK84X1_H_

#include <linux/spi/spi.h>
#include <linux/units.h>

#include "afe.h"

#define AK84X1_REG_MODE		0
#define AK84X1_REG_OFFSET	1
#define AK84X1_REG_GAIN		2
#define AK84X1_REG_OUTPUT	3

#define AK84X1_MODE_RELEASED	BIT(7)
#define AK84X1_MODE_RUNNING	BIT(0)

#define AK84X1_BITS		16

#define AK84X1_TRIM							\
	.offset_reg = AK84X1_REG_OFFSET,				\
	.offset_range = { -128, 1, 127 },				\
	.gain_reg = AK84X1_REG_GAIN,					\
	.gain_pole = 790,						\
	.gain_codes = 64

#define AK84X1_CHIP							\
	.power_on_us = 100 * USEC_PER_MSEC,				\
	.power_off_us = 300 * USEC_PER_MSEC,				\
	.power = { AK84X1_REG_MODE, AK84X1_MODE_RUNNING },		\
	.power_on_code = 1,						\
	.spi_mode = SPI_MODE_0,						\
	.spi_min_hz = 100 * KILO,					\
	.spi_max_hz = 10 * MEGA,					\
	.prepare = ak84x1_release_reset

struct ak84x1_settings {
	struct akm_setting input_mode;
	struct akm_setting clock_edge;
	struct akm_setting bit_order;
	struct akm_setting output_drive;
	struct akm_setting shr_position;
	struct akm_setting shd_mode;
	struct akm_setting shd_width;
};

extern const struct ak84x1_settings ak84x1_settings;

bool ak84x1_readable(struct device *dev, unsigned int reg);
int ak84x1_release_reset(struct akm_afe *afe);
void ak84x1_get_analog(struct akm_afe *afe, u32 cds_full_scale_uv, struct akm_analog *analog);
int ak84x1_get_mode(struct akm_afe *afe, unsigned int bus_width, unsigned int delay_pixels,
		    struct linescan_mode *mode);
int ak84x1_start(struct iio_dev *indio_dev, const struct linescan_geometry *geometry);

#endif
