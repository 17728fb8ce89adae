/* SPDX-License-Identifier: GPL-2.0-only */
/* Reassembly: a frame's payload to IIO scans. Also compiles in userspace. */
#ifndef _LINESCAN_UNPACK_H_
#define _LINESCAN_UNPACK_H_

#include "unpacker.h"

/* linescan_unpack() may read, and ignores, this many bytes after a payload. */
#define LINESCAN_UNPACK_SLACK	64

/* -EINVAL if the layout makes no sense or lacks one of the inputs. */
int linescan_unpacker_init(struct linescan_unpacker *unpacker,
			   const struct linescan_layout *layout,
			   const struct linescan_scan_format *format);

/*
 * Writes exactly @pixels scans. @scans is aligned for the widest element;
 * @payload may have any alignment. Process context only.
 */
void linescan_unpack(const struct linescan_unpacker *unpacker, void *scans,
		     const __u8 *payload, unsigned int pixels, __u16 count,
		     __s64 timestamp);

#endif
