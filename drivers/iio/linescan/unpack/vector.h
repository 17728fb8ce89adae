/* SPDX-License-Identifier: GPL-2.0-only */
/* Reassembly with the NEON loops, where they are built. */
#ifndef _LINESCAN_VECTOR_H_
#define _LINESCAN_VECTOR_H_

#include "unpacker.h"

/* linescan_neon_unpack() does the start of a line and returns its pixels. */
#ifdef LINESCAN_NEON
bool linescan_neon_plan(struct linescan_unpacker *unpacker);
unsigned int linescan_neon_unpack(const struct linescan_unpacker *unpacker, void *scans,
				  const __u8 *payload, unsigned int pixels, __u16 count,
				  __s64 timestamp);
#else
#define linescan_neon_plan(...)		false
#define linescan_neon_unpack(...)	0
#endif

#endif
