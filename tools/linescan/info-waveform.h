/* SPDX-License-Identifier: GPL-2.0-only */
/* linescan info: the planned waveform, drawn and with its times. */
#ifndef INFO_WAVEFORM_H
#define INFO_WAVEFORM_H

#include "linescan.h"

int print_waveform(struct linescan_device *dev);

#endif
