/* SPDX-License-Identifier: GPL-2.0-only */
/* Reassembly: a frame's payload to IIO scans. Also compiles in userspace. */
#ifndef _LINESCAN_UNPACK_H_
#define _LINESCAN_UNPACK_H_

#include <linux/iio/linescan-layout.h>
#include <linux/types.h>

#include "neon.h"

/* linescan_unpack() may read, and ignores, this many bytes after a payload. */
#define LINESCAN_UNPACK_SLACK	64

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

/* For the two above. The second does the start of a line and returns how many pixels. */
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
