/* SPDX-License-Identifier: GPL-2.0-only */
/* The attributes that show the sensor and how it is driven. */
#ifndef _LINESCAN_SENSOR_ATTRS_H_
#define _LINESCAN_SENSOR_ATTRS_H_

#include <linux/iio/iio.h>

#include "state.h"

/* The most that linescan_add_sensor_attrs() adds. */
#define LINESCAN_SENSOR_ATTRS	26

struct iio_chan_spec_ext_info *linescan_add_sensor_attrs(struct linescan *ls,
							 struct iio_chan_spec_ext_info *end);

#endif
