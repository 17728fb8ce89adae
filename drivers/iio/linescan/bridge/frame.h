/* SPDX-License-Identifier: GPL-2.0-only */
/* Finding the bridge's frames in received bytes. Also compiles in userspace. */
#ifndef _LINESCAN_FRAME_H_
#define _LINESCAN_FRAME_H_

#include <linux/types.h>

#ifndef __KERNEL__
#include <stdbool.h>
#endif

#define LINESCAN_FRAME_HEADER	16
#define LINESCAN_FRAME_OVERHEAD	(LINESCAN_FRAME_HEADER + 4)

/**
 * struct linescan_frame - a frame whose CRC holds
 * @payload: its packed beats
 * @sequence: the line's number since the start
 * @time_us: the line's start, in microseconds since the start, wrapping
 * @flag: the bridge's flag pin was high during the line before
 */
struct linescan_frame {
	const __u8 *payload;
	__u32 sequence;
	__u32 time_us;
	bool flag;
};

/*
 * Returns the offset of the first good frame with @payload_bytes of payload
 * that lies wholly within @data, or @size if there is none.
 */
__u32 linescan_frame_find(const __u8 *data, __u32 size, __u32 payload_bytes,
			  struct linescan_frame *frame);

#endif
