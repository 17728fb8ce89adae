/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Where a motor moves, and when. The scanner is claimed throughout, and
 * ls_park() ends what was begun. ls_attr_restore() undoes the settings.
 */
#ifndef LS_MOTION_H
#define LS_MOTION_H

#include "device/device.h"

/* Brings the machine's white under the sensor. Does nothing on any other scanner. */
int ls_motion_find_white(struct linescan_device *dev);

/* Likewise for a machine's self-test. @note takes what was seen to work. */
int ls_motion_check(struct linescan_device *dev, char *note, size_t size);

/* From there, the one capture between these two moves over @rows rows of that white. */
int ls_motion_begin_sweep(struct linescan_device *dev, unsigned int rows);
int ls_motion_end_sweep(struct linescan_device *dev, int result);

/*
 * With line and light set up: finds the region, and chooses the steps of a row.
 * dev->motion.feed then has those, and the rows that cover the region.
 */
int ls_motion_find_region(struct linescan_device *dev);

/* The next capture is that region, in @lines lines; any beyond its rows follow the last. */
int ls_motion_begin_page(struct linescan_device *dev, uint64_t lines);

/* For the capture's thread, with each line: lowers @end once a sheet is known to be shorter. */
int ls_motion_watch(struct linescan_device *dev, uint64_t number, uint64_t *end);

#endif
