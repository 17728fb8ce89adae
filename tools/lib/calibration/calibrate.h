/* SPDX-License-Identifier: GPL-2.0-only */
/* The steps that a whole calibration and its halves share. */
#ifndef LS_CALIBRATE_H
#define LS_CALIBRATE_H

#include "levels/reference.h"

/*
 * Sets the device up for @window, and makes a calibration with nothing measured.
 * The caller frees that, also after a failure.
 */
int ls_begin_calibration(struct linescan_device *dev, const struct ls_window *window,
			 struct ls_calibration **cal);

/* Finds the chip's settings, and takes the dark and the white reference with them. */
int ls_calibrate_levels(struct linescan_device *dev, struct ls_calibration *cal,
			struct ls_steadiness *steadiness);

/* -ERANGE if the references clip, and -ENODATA if they hardly differ. */
int ls_check_references(struct linescan_device *dev, const struct ls_calibration *cal);

/* Tells of the dead pixels, and puts @cal in the place of the calibration in use. */
void ls_use_calibration(struct linescan_device *dev, struct ls_calibration *cal);

/* A white alone, under a light that has no switch. The device is claimed. */
int ls_calibrate_unswitched(struct linescan_device *dev);

#endif
