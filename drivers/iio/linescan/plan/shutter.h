/* SPDX-License-Identifier: GPL-2.0-only */
/* A sensor's electronic shutter. */
#ifndef _LINESCAN_SHUTTER_H_
#define _LINESCAN_SHUTTER_H_

#include "scanner.h"
#include "timing.h"

bool linescan_has_shutter(const struct linescan_hardware *hw);
u32 linescan_plan_shutter(const struct linescan_hardware *hw,
			  const struct linescan_settings *settings, struct linescan_plan *plan,
			  u32 period, u32 shortest, u32 longest);

#endif
