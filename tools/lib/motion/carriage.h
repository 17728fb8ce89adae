/* SPDX-License-Identifier: GPL-2.0-only */
/* A flatbed's carriage. It rests at home, and returns there when the claim ends. */
#ifndef LS_CARRIAGE_H
#define LS_CARRIAGE_H

#include "device/device.h"

/* Makes sure of the position, by homing if there is any doubt. */
int ls_carriage_locate(struct linescan_device *dev);

/* After that, goes to @position, or a little further if that is near home. */
int ls_carriage_approach(struct linescan_device *dev, int64_t position);

/* Goes to where @steps of white begin. */
int ls_carriage_find_white(struct linescan_device *dev, int64_t steps);

#endif
