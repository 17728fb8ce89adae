/* SPDX-License-Identifier: GPL-2.0-only */
/* The attributes that every front end has. */
#ifndef _LINESCAN_ATTRS_H_
#define _LINESCAN_ATTRS_H_

struct linescan;

const struct iio_chan_spec_ext_info *devm_linescan_attributes(struct linescan *ls);

#endif
