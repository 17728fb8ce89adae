/* SPDX-License-Identifier: GPL-2.0-only */
/* Whether a calibration suits a device, and putting it to use. */
#ifndef LS_CONDITIONS_H
#define LS_CONDITIONS_H

#include "device/device.h"
#include "files/calibration-file.h"

/* With @any_exposure, the line rate and the shutter are left out. */
int ls_read_conditions(struct linescan_device *dev, bool any_exposure,
		       char conditions[LS_CONDITIONS_SIZE]);

/* How certain it is that a calibration was made on this scanner. */
enum ls_owner {
	LS_OWNER_SURE,
	LS_OWNER_LIKELY,	/* if the host was renamed, or the id has changed */
	LS_OWNER_TWIN,		/* unless two scanners have swapped their ids */
};

/* One of those, or -ESTALE if it was made on another. */
int ls_calibration_owner(struct linescan_device *dev, const struct ls_calibration *cal);

/* Whether @cal knows its scanner as version 1.0.0 did, and that as "DEVICE on HOST". */
bool ls_names_a_host(const struct ls_calibration *cal);
void ls_describe_owner(const struct ls_calibration *cal, char *text, size_t size);

/* -ESTALE, with the difference as the message, unless @cal is for this device as it is now. */
int ls_calibration_fits(struct linescan_device *dev, const struct ls_calibration *cal);

int ls_calibration_apply(struct linescan_device *dev, const struct ls_calibration *cal);

#endif
