/* SPDX-License-Identifier: GPL-2.0-only */
/* Putting the device into the state for a capture. ls_attr_restore() undoes it. */
#ifndef LS_SETUP_H
#define LS_SETUP_H

#include "device/attr.h"

/* The smallest window that holds the region and that the hardware can capture. */
int ls_choose_window(struct linescan_device *dev, struct ls_window *window);

/* The region's first column among those of @window; negative if it does not fit in. */
int ls_region_in_window(const struct linescan_device *dev, const struct ls_window *window);

/* Checks that the sensor's description, the mode and the region agree. */
int ls_check_options(const struct linescan_device *dev);

int ls_setup_line(struct linescan_device *dev, unsigned int offset, unsigned int length);
int ls_setup_window(struct linescan_device *dev, const struct ls_window *window);

/* Sets @window up, with the paper at rest and lines that need no trigger. */
int ls_setup_standstill(struct linescan_device *dev, const struct ls_window *window);

/* Sets illumination, if the device has a light. */
int ls_setup_light(struct linescan_device *dev, const char *illumination);

/* The illumination that the mode asks for. */
const char *ls_scan_light(const struct linescan_device *dev);

/* The colours of successive lines under a sequence. */
int ls_read_sequence(struct linescan_device *dev, enum linescan_color colors[LS_COLORS]);

/* The exposure attributes: none, one for a lamp, or red, green and blue. */
unsigned int ls_exposures(const struct linescan_device *dev);
const char *ls_exposure_attr(const struct linescan_device *dev, unsigned int index);

#endif
