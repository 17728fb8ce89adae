// SPDX-License-Identifier: GPL-2.0-only
/*
 * Every frame of a stream has the same length, so a frame's own length field
 * is only ever compared, never followed. For the same reason no payload can
 * hide a whole frame.
 */
#include <asm/byteorder.h>

#ifdef __KERNEL__
#include <linux/string.h>
#else
#include <string.h>
#endif

#include "crc.h"
#include "frame.h"

#define FRAME_SYNC		0x5a534ca5U
#define FRAME_SEQUENCE		4
#define FRAME_TIME		8
#define FRAME_INFO		12
#define   FRAME_INFO_LENGTH	0x00ffffffU
#define   FRAME_INFO_FLAG	0x04000000U

static __u32 frame_word(const __u8 *data)
{
	__le32 word;

	memcpy(&word, data, sizeof(word));

	return __le32_to_cpu(word);
}

static bool frame_is_good(const __u8 *data, __u32 payload_bytes)
{
	__u32 covered = LINESCAN_FRAME_HEADER + payload_bytes;

	return frame_word(data) == FRAME_SYNC &&
	       (frame_word(data + FRAME_INFO) & FRAME_INFO_LENGTH) == payload_bytes &&
	       frame_word(data + covered) == linescan_crc(data, covered);
}

__u32 linescan_frame_find(const __u8 *data, __u32 size, __u32 payload_bytes,
			  struct linescan_frame *frame)
{
	__u32 frame_bytes = payload_bytes + LINESCAN_FRAME_OVERHEAD;
	__u32 offset;

	for (offset = 0; size - offset >= frame_bytes; offset++) {
		const __u8 *start = data + offset;

		if (!frame_is_good(start, payload_bytes))
			continue;

		frame->payload = start + LINESCAN_FRAME_HEADER;
		frame->sequence = frame_word(start + FRAME_SEQUENCE);
		frame->time_us = frame_word(start + FRAME_TIME);
		frame->flag = frame_word(start + FRAME_INFO) & FRAME_INFO_FLAG;

		return offset;
	}

	return size;
}
