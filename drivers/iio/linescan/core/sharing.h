/* SPDX-License-Identifier: GPL-2.0-only */
/* The attributes that let programs share a scanner. */
#ifndef _LINESCAN_SHARING_H_
#define _LINESCAN_SHARING_H_

#include <linux/iio/iio.h>

extern const struct iio_chan_spec_ext_info linescan_sharing_attrs[5];

#endif
