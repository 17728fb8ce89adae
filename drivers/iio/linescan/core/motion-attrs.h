/* SPDX-License-Identifier: GPL-2.0-only */
/* The attributes of a scanner with a motor. */
#ifndef _LINESCAN_MOTION_ATTRS_H_
#define _LINESCAN_MOTION_ATTRS_H_

#include <linux/iio/iio.h>

extern const struct iio_chan_spec_ext_info linescan_motion_attrs[19];

#endif
