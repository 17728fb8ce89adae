/* SPDX-License-Identifier: GPL-2.0-only */
/* Programs take turns at a scanner. See linescan_claim(). */
#ifndef LS_CLAIM_H
#define LS_CLAIM_H

#include "device/device.h"

/* For work that a running scan rules out. The outermost claim may replace dev->link. */
int ls_claim_idle(struct linescan_device *dev);

#endif
