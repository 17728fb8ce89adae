/* SPDX-License-Identifier: GPL-2.0-only */
/* The attributes that let programs share a scanner. */
#ifndef _LINESCAN_SHARING_H_
#define _LINESCAN_SHARING_H_

#include <linux/iio/iio.h>
#include <linux/ktime.h>
#include <linux/spinlock.h>
#include <linux/types.h>

/**
 * struct linescan_claim - a program's lease on the scanner
 * @lock: guards the other members
 * @token: the last holder's, which may renew a lapsed claim; 0 after a drop
 * @lapses: when another program may take the claim
 */
struct linescan_claim {
	/* A renewal must not wait for a capture, so this is not the settings' lock. */
	spinlock_t lock;
	u64 token;
	ktime_t lapses;
};

extern const struct iio_chan_spec_ext_info linescan_sharing_attrs[5];

#endif
