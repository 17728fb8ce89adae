/* SPDX-License-Identifier: GPL-2.0-only */
/* Which engine a chip takes. */
#ifndef LS_CHOICE_H
#define LS_CHOICE_H

#include "levels/engine.h"

const struct ls_engine *ls_find_engine(struct linescan_device *dev);

/* Whether the chip is to correct each pixel's black, and whether it does under @cal. */
bool ls_wants_pixel_black(struct linescan_device *dev);
bool ls_has_pixel_black(struct linescan_device *dev, const struct ls_calibration *cal);

#endif
