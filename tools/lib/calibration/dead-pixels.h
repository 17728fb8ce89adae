/* SPDX-License-Identifier: GPL-2.0-only */
/* Pixels that shading cannot repair. */
#ifndef LS_DEAD_PIXELS_H
#define LS_DEAD_PIXELS_H

#include "files/calibration-file.h"

/* Fills cal->dead from the references of a converter of @bits, with each input's @noise. */
void ls_mark_dead(struct ls_calibration *cal, unsigned int bits, const double *noise);

unsigned int ls_count_dead(const struct ls_calibration *cal);

#endif
