/* SPDX-License-Identifier: GPL-2.0-only */
/* Where calibrations, and a user's other files, are kept. */
#ifndef LS_STORE_H
#define LS_STORE_H

#include <limits.h>

#include "device/device.h"

/* linescan/@name under the XDG directory in @variable, or else under ~/@fallback. */
int ls_user_path(const char *variable, const char *fallback, const char *name,
		 char path[PATH_MAX]);

/* linescan_save_calibration() to the store. @path is set to the file. */
int ls_save_to_store(struct linescan_device *dev, char path[PATH_MAX]);

/*
 * linescan_load_calibration() from the store. @path is set to the file that was
 * loaded or that the error is about; without any, to where it would be saved.
 */
int ls_load_from_store(struct linescan_device *dev, char path[PATH_MAX]);

#endif
