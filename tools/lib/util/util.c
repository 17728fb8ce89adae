// SPDX-License-Identifier: GPL-2.0-only
/* Rank filters and name patterns. */
#include <fnmatch.h>
#include <stdlib.h>

#include "util/util.h"

/* In median deviations; for Gaussian noise this is 2.7 sigma. */
#define OUTLIER_DISTANCE	4

uint16_t ls_select(uint16_t *values, size_t count, size_t rank)
{
	size_t low = 0, high = count;

	/* One bit at a time, so that a line of equal values is no worst case. */
	for (unsigned int bit = 0x8000; bit; bit >>= 1) {
		size_t split = low;

		for (size_t i = low; i < high; i++) {
			uint16_t value = values[i];

			if (value & bit)
				continue;
			values[i] = values[split];
			values[split++] = value;
		}
		if (rank < split)
			high = split;
		else
			low = split;
	}
	return values[rank];
}

static void sort_few(uint16_t *values, size_t count)
{
	for (size_t i = 1; i < count; i++) {
		uint16_t value = values[i];
		size_t j;

		for (j = i; j && values[j - 1] > value; j--)
			values[j] = values[j - 1];
		values[j] = value;
	}
}

uint16_t ls_robust_mean(uint16_t *values, size_t count, unsigned int lsb)
{
	size_t low = count / 2, high = count / 2, sum = 0, kept = 0;
	unsigned int deviation = 0, median;

	sort_few(values, count);
	median = values[count / 2];

	/* The half that lies nearest to the median tells how large the noise is. */
	while (high - low < count / 2) {
		if (low &&
		    (high == count - 1 || median - values[low - 1] < values[high + 1] - median))
			deviation = median - values[--low];
		else
			deviation = values[++high] - median;
	}
	for (size_t i = 0; i < count; i++) {
		unsigned int distance = abs(values[i] - (int)median);

		if (distance <= OUTLIER_DISTANCE * deviation + lsb) {
			sum += values[i];
			kept++;
		}
	}
	return kept ? (sum + kept / 2) / kept : median;
}

uint16_t ls_mean(const uint16_t *values, size_t count)
{
	uint64_t sum = count / 2;

	for (size_t i = 0; i < count; i++)
		sum += values[i];
	return count ? sum / count : 0;
}

bool ls_matches(const char *name, const char *const *patterns)
{
	for (; *patterns; patterns++)
		if (!fnmatch(*patterns, name, 0))
			return true;
	return false;
}
