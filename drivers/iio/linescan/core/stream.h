/* SPDX-License-Identifier: GPL-2.0-only */
/* The triggered buffer. */
#ifndef _LINESCAN_STREAM_H_
#define _LINESCAN_STREAM_H_

struct linescan;

int devm_linescan_stream_setup(struct linescan *ls);
const char *linescan_stream_state(struct linescan *ls);

#endif
