/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The NEON loops and what they work from. The Makefile defines LINESCAN_NEON
 * where they are built. Also compiles in userspace.
 */
#ifndef _LINESCAN_NEON_H_
#define _LINESCAN_NEON_H_

#define LINESCAN_NEON_WORDS	8
/* Payload bytes that the words of one vector may come from. */
#define LINESCAN_NEON_WINDOW	32
/* Vectors that one turn of a loop makes, at most. */
#define LINESCAN_NEON_UNROLL	4

/* See crc-neon.c. */
#define LINESCAN_FOLD_TAP0	145
#define LINESCAN_FOLD_TAP1	183
#define LINESCAN_FOLD_TAP2	211
#define LINESCAN_FOLD_TAP3	300
#define LINESCAN_FOLD_STEP	32
#define LINESCAN_FOLD_LAP	320

#ifndef __ASSEMBLER__

#include <linux/types.h>

/**
 * struct linescan_neon_piece - a run of bits for each word of a vector
 * @index: the two bytes of the window that hold it, low byte first; 0xff for none
 * @shift: how far to move it left; negative for right
 * @mask: where it ends up
 */
struct linescan_neon_piece {
	__u8 index[2 * LINESCAN_NEON_WORDS];
	__s16 shift[LINESCAN_NEON_WORDS];
	__u16 mask[LINESCAN_NEON_WORDS];
};

/**
 * struct linescan_neon_vector - how to make eight words of the scans
 * @constant: for each byte, the one of &linescan_neon_line.constants to XOR in
 * @piece: where the samples come from
 * @offset: where the window starts in the payload of a group of pixels
 *
 * The loops load the members in this order.
 */
struct linescan_neon_vector {
	__u8 constant[2 * LINESCAN_NEON_WORDS];
	struct linescan_neon_piece piece[2];
	__u32 offset;
};

/**
 * struct linescan_neon_line - what all vectors of a line share
 * @constants: the words that do not come from the payload
 * @to_step: bytes of scans from one group of pixels to the next
 * @from_step: the same in the payload
 * @groups: how many to do; a positive multiple of LINESCAN_NEON_UNROLL
 *
 * The loops load the members in this order.
 */
struct linescan_neon_line {
	__u16 constants[LINESCAN_NEON_WORDS];
	unsigned long to_step;
	unsigned long from_step;
	unsigned long groups;
};

/* Each makes one vector of every group: from whole bytes, one piece, two, or 16 split bits. */
void linescan_neon_bytes(void *to, const __u8 *from, const struct linescan_neon_vector *vector,
			 const struct linescan_neon_line *line);
void linescan_neon_one_piece(void *to, const __u8 *from, const struct linescan_neon_vector *vector,
			     const struct linescan_neon_line *line);
void linescan_neon_two_pieces(void *to, const __u8 *from, const struct linescan_neon_vector *vector,
			      const struct linescan_neon_line *line);
void linescan_neon_split(void *to, const __u8 *from, const struct linescan_neon_vector *vector,
			 const struct linescan_neon_line *line);

/*
 * ARMv7 only. Each byte of @data, XORed with those that lie a lap less each tap
 * after its place in @ring, goes there and to @mirror. @size is in whole steps.
 */
void linescan_neon_fold(__u8 *ring, __u8 *mirror, const __u8 *data, __u32 size);

#elif defined(__KERNEL__)
#include <linux/linkage.h>
#endif

#endif
