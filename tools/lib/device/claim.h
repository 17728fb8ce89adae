/* SPDX-License-Identifier: GPL-2.0-only */
/* Programs take turns at a scanner, by the driver's attribute "claim". */
#ifndef LS_CLAIM_H
#define LS_CLAIM_H

struct linescan_device;

/*
 * Makes the scanner this program's, or fails with -EBUSY and changes nothing.
 * It waits a few seconds for what a killed program has left. Claims nest. The
 * outermost one replaces a lost connection to iiod, and with it dev->iio and
 * every channel.
 */
int ls_claim(struct linescan_device *dev);

/* Undoes one ls_claim() that succeeded. Leaves linescan_error() alone. */
void ls_release(struct linescan_device *dev);

/*
 * Returns -ENOLCK if the claim lapsed while this program slept, and another
 * has taken it. For any thread; sets no message.
 */
int ls_check_claim(struct linescan_device *dev);

#endif
