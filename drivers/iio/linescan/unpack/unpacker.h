/* SPDX-License-Identifier: GPL-2.0-only */
/* What the portable and the NEON loops work from. Also compiles in userspace. */
#ifndef _LINESCAN_UNPACKER_H_
#define _LINESCAN_UNPACKER_H_

#include <linux/iio/linescan-layout.h>
#include <linux/types.h>

#include "neon.h"

/* This many pixels fill whole bytes of any payload. */
#define LINESCAN_GROUP_PIXELS	8
/* The loops pass over a block several times; it must stay in the L1 cache. */
#define LINESCAN_BLOCK_PIXELS	512
/* All inputs, the line number, padding and the timestamp. */
#define LINESCAN_MAX_SCAN_WORDS	12

/**
 * struct linescan_scan_format - the elements of one scan, laid out as IIO does
 * @inputs: bit n puts input n in the scan, 16 bits each, lowest input first
 * @count: the 16-bit line number follows
 * @timestamp: a 64-bit time follows, aligned to 8 bytes by zeros
 */
struct linescan_scan_format {
	unsigned long inputs;
	bool count;
	bool timestamp;
};

/**
 * struct linescan_unpacker - a layout and a scan format, worked out once
 * @scan_bytes: size of one scan. The other members are private.
 * @layout: the layout
 * @format: the scan format
 * @pixel_bits: payload bits from one pixel to the next
 * @voltages: samples in a scan
 * @first_bit: where in its pixel each sample of a scan starts
 * @invert: what to XOR into a sample
 * @in_order: the scans hold the payload's samples in turn and nothing else
 * @neon: the NEON loops can do the job
 * @vector: their tables
 */
struct linescan_unpacker {
	unsigned int scan_bytes;
	struct linescan_layout layout;
	struct linescan_scan_format format;
	unsigned int pixel_bits;
	unsigned int voltages;
	__u8 first_bit[LINESCAN_MAX_INPUTS];
	__u16 invert;
	bool in_order;
	bool neon;
	struct linescan_neon_vector vector[LINESCAN_MAX_SCAN_WORDS];
};

#endif
