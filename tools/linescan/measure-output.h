/* SPDX-License-Identifier: GPL-2.0-only */
/* How "linescan measure" shows a measurement. Levels are converter codes. */
#ifndef MEASURE_OUTPUT_H
#define MEASURE_OUTPUT_H

#include "command.h"

void print_figures(const struct linescan_measurement *measurement);
void print_figures_as_json(const struct linescan_measurement *measurement);
/* The largest share of clipped pixels on any trace, in percent. */
double worst_clipping(const struct linescan_measurement *measurement);

/* @other_rows of the terminal stay free. */
void print_profile(const struct linescan_measurement *measurement, unsigned int other_rows);
unsigned int figure_rows(void);
int write_profile(const struct linescan_measurement *measurement, const char *path);

#endif
