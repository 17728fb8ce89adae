// SPDX-License-Identifier: GPL-2.0-only
/* The converter that the AK8411 and the AK8451 both contain. */

#include "../../compat.h"
#include "ak84x1.h"

#define AK84X1_MIN_RATE		MEGA
#define AK84X1_FULL_SCALE_UV	1980000
#define AK84X1_OFFSET_STEP_NV	1875000
#define AK84X1_SETTLE_US	10000

const struct ak84x1_settings ak84x1_settings = {
	.output_drive = {
		.name = "output_drive",
		.field = { AK84X1_REG_MODE, BIT(5) },
		.property = "asahi-kasei,output-drive",
		AKM_NAMES("normal", "double"),
	},
	.input_mode = {
		.name = "input_mode",
		.field = { AK84X1_REG_MODE, BIT(4) },
		.property = "asahi-kasei,input-mode",
		AKM_NAMES("dc", "cds"),
	},
	.shr_position = {
		.name = "shr_position",
		.field = { AK84X1_REG_MODE, GENMASK(3, 2) },
		.property = "asahi-kasei,shr-position",
		AKM_NAMES("2", "3", "4", "5"),
	},
	.clock_edge = {
		.name = "clock_edge",
		.field = { AK84X1_REG_MODE, BIT(1) },
		.property = "asahi-kasei,clock-edge",
		AKM_NAMES("single", "double"),
	},
	.shd_mode = {
		.name = "shd_mode",
		.field = { AK84X1_REG_OUTPUT, BIT(5) },
		.property = "asahi-kasei,shd-mode",
		AKM_NAMES("mclk", "tsmp"),
	},
	.shd_width = {
		.name = "shd_width",
		.field = { AK84X1_REG_OUTPUT, GENMASK(4, 3) },
		.property = "asahi-kasei,shd-width",
		AKM_NAMES("1", "2", "3", "4"),
	},
	.bit_order = {
		.name = "bit_order",
		.field = { AK84X1_REG_OUTPUT, BIT(0) },
		.property = "asahi-kasei,bit-order",
		AKM_NAMES("normal", "split"),
	},
};
EXPORT_SYMBOL_LINESCAN(ak84x1_settings, IIO_AKM_AFE);

bool ak84x1_readable(struct device *dev, unsigned int reg)
{
	return false;
}
EXPORT_SYMBOL_LINESCAN(ak84x1_readable, IIO_AKM_AFE);

/* The write that ends the reset changes nothing else, not even in its own register. */
int ak84x1_release_reset(struct akm_afe *afe)
{
	return akm_write_uncached(afe, AK84X1_REG_MODE, AK84X1_MODE_RELEASED);
}
EXPORT_SYMBOL_LINESCAN(ak84x1_release_reset, IIO_AKM_AFE);

void ak84x1_get_analog(struct akm_afe *afe, u32 cds_full_scale_uv, struct akm_analog *analog)
{
	bool cds = akm_get(afe, ak84x1_settings.input_mode.field);

	analog->full_scale_uv = cds ? cds_full_scale_uv : AK84X1_FULL_SCALE_UV;
	analog->offset_step_nv = AK84X1_OFFSET_STEP_NV;
}
EXPORT_SYMBOL_LINESCAN(ak84x1_get_analog, IIO_AKM_AFE);

int ak84x1_get_mode(struct akm_afe *afe, unsigned int bus_width, unsigned int delay_pixels,
		    struct linescan_mode *mode)
{
	bool both_edges = akm_get(afe, ak84x1_settings.clock_edge.field);
	bool split = akm_get(afe, ak84x1_settings.bit_order.field);
	unsigned int beat_length = both_edges ? 1 : 2;
	unsigned int half_cycles = AK84X1_BITS / bus_width * beat_length;

	/* The 4-bit bus has one edge only, and its second bit order is not known. */
	if (bus_width != 2 && (both_edges || split))
		return -EINVAL;

	mode->layout = (struct linescan_layout) {
		.bits = AK84X1_BITS,
		.bus_width = bus_width,
		.buses = 1,
		.samples = 1,
		.order = split ? LINESCAN_SPLIT : LINESCAN_MSB_FIRST,
		.beat_length = beat_length,
		.delay = delay_pixels * half_cycles,
	};

	mode->clocking.clocks = half_cycles / 2;
	mode->clocking.slots = half_cycles;
	/* TSMP spans exactly one rising edge of MCLK, which suits every mode. */
	mode->clocking.pulse[0] = BIT(half_cycles - 1) | BIT(0);
	mode->clocking.min_rate = AK84X1_MIN_RATE;

	return 0;
}
EXPORT_SYMBOL_LINESCAN(ak84x1_get_mode, IIO_AKM_AFE);

int ak84x1_start(struct iio_dev *indio_dev, const struct linescan_geometry *geometry)
{
	int ret;

	ret = akm_commit(iio_priv(indio_dev));
	if (ret)
		return ret;

	/* Data is not valid so soon after a register write or a change of clock. */
	akm_wait_us(AK84X1_SETTLE_US);

	return 0;
}
EXPORT_SYMBOL_LINESCAN(ak84x1_start, IIO_AKM_AFE);
