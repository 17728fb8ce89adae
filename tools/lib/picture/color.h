/* SPDX-License-Identifier: GPL-2.0-only */
/* The three colours, in the order of enum linescan_color. */
#ifndef LS_COLOR_H
#define LS_COLOR_H

#define LS_COLORS	3

extern const char *const ls_color_names[LS_COLORS];

/* With these shares of the light, a grey scan is the page's luminance (ITU-R BT.709). */
extern const double ls_luminance_share[LS_COLORS];

#endif
