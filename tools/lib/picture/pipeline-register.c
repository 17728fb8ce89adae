// SPDX-License-Identifier: GPL-2.0-only
/* One row of the page from two planes, where no single line has seen all of it. */
#include "picture/pipeline-stages.h"

void ls_weave(const uint16_t *restrict even, const uint16_t *restrict odd, uint16_t *restrict plane,
	      unsigned int width)
{
	for (size_t x = 0; x < ls_plane_words(width); x += LS_BLOCK) {
		for (size_t i = 0; i < LS_BLOCK; i += 2) {
			plane[x + i] = even[x + i];
			plane[x + i + 1] = odd[x + i + 1];
		}
	}
}

void ls_shift_a_third(const uint16_t *restrict from, const uint16_t *restrict towards,
		      uint16_t *restrict plane, unsigned int width)
{
	for (size_t x = 0; x < ls_plane_words(width); x += LS_BLOCK)
		for (size_t i = 0; i < LS_BLOCK; i++)
			plane[x + i] = (2U * from[x + i] + towards[x + i] + 1) / 3;
}
