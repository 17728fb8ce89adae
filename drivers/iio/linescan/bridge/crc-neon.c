// SPDX-License-Identifier: GPL-2.0-only
/*
 * CRC-32 for ARMv7, which has no instruction for it, so that the kernel's tables
 * would cost more than all the rest of a line.
 *
 * The CRC's polynomial divides x^300 + x^155 + x^117 + x^89 + 1, and so also
 * that with x^8 for x. Hence a byte can be XORed into those 145, 183, 211 and
 * 300 places later and then be dropped, and the CRC stays the same. NEON folds
 * a frame down to its last lap in this way; the kernel's CRC does the rest.
 *
 * The folded bytes of the last lap are kept twice over, so that no look back
 * has to wrap.
 */
#include "../unpack/neon-context.h"
#include "crc.h"

#define LAP	LINESCAN_FOLD_LAP

__u32 linescan_neon_crc(const __u8 *data, __u32 size)
{
	__u8 ring[2 * LAP];
	__u32 head = size % LINESCAN_FOLD_STEP, crc, at;

	if (size < 2 * LAP || !linescan_neon_usable())
		return ~linescan_crc_add(~0U, data, size);

	crc = linescan_crc_add(~0U, data, head);
	data += head;
	size -= head;

	/* Start so that the last lap is whole. The longest tap brings in the CRC so far. */
	at = (LAP - size % LAP) % LAP;
	__builtin_memset(ring, 0, sizeof(ring));
	__builtin_memcpy(ring + at + LAP - LINESCAN_FOLD_TAP3, &crc, sizeof(crc));

	scoped_ksimd() {
		for (; size > LAP; data += LAP - at, size -= LAP - at, at = 0)
			linescan_neon_fold(ring + at, ring + at + LAP, data, LAP - at);

		/* These bytes stay, and so must not be folded into each other. */
		__builtin_memset(ring + LAP, 0, LAP);
		linescan_neon_fold(ring, ring, data, LAP);
	}

	return ~linescan_crc_add(0, ring, LAP);
}
