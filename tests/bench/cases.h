/* SPDX-License-Identifier: GPL-2.0-only */
/* The lines that the benchmarks work on. */
#ifndef BENCH_CASES_H
#define BENCH_CASES_H

#include <stdbool.h>

#include "job.h"
#include "unpack-reference.h"

#define SHORT_PIXELS	5184
#define LONG_PIXELS	51840

/* What keeps lines from being fetched in steady batches. */
enum bench_setup { USUAL, TRIGGERED, FIFO_32K, FIFO_16K };

struct bench_case {
	/* The layout's name, then "subset", "count0", "timestamp", the length or the setup. */
	char name[64];
	struct linescan_scan_format format;
	/* Layout, length and payload. */
	struct bench_job *job;
	/* The samples in that payload, as reference_scans() takes them. */
	const uint16_t *codes;
	/* In a line's scans. */
	unsigned int samples;
	size_t line_bytes;
	/* The order of events is worth a stream of its own. */
	bool watched;
	enum bench_setup setup;
};

/* Runs @measure on every case whose name matches @pattern. Exits if there is none. */
void run_cases(const char *pattern, void (*measure)(const struct bench_case *));

/* Exits if there is no memory. Every page is present. */
void *allocate(size_t size);

#endif
