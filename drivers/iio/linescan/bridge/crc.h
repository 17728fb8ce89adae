/* SPDX-License-Identifier: GPL-2.0-only */
/* The CRC-32 of a frame. Also compiles in userspace. */
#ifndef _LINESCAN_CRC_H_
#define _LINESCAN_CRC_H_

#include <linux/types.h>

#ifdef __KERNEL__
#include <linux/crc32.h>
#define linescan_crc_add(crc, data, size)	crc32_le(crc, data, size)
#else
#include <zlib.h>
#define linescan_crc_add(crc, data, size)	(~(__u32)crc32(~(crc), data, size))
#endif

__u32 linescan_neon_crc(const __u8 *data, __u32 size);

/* Process context only. */
static inline __u32 linescan_crc(const __u8 *data, __u32 size)
{
#if defined(LINESCAN_NEON) && defined(__arm__)
	return linescan_neon_crc(data, size);
#else
	return ~linescan_crc_add(~0U, data, size);
#endif
}

#endif
