// SPDX-License-Identifier: GPL-2.0-only
/* The three colours. */
#include "picture/color.h"

const char *const ls_color_names[LS_COLORS] = { "red", "green", "blue" };

const double ls_luminance_share[LS_COLORS] = { 0.2126, 0.7152, 0.0722 };
