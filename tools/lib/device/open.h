/* SPDX-License-Identifier: GPL-2.0-only */
/* Finding and opening a scanner. */
#ifndef LS_OPEN_H
#define LS_OPEN_H

#include "device/device.h"

/* Connects anew and finds the same scanner. A failure leaves the old link, as a lost one. */
int ls_reconnect(struct linescan_device *dev);

/* Undoes linescan_open(), once the layers above have freed what is theirs. */
void ls_free_device(struct linescan_device *dev);

#endif
