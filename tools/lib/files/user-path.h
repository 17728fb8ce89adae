/* SPDX-License-Identifier: GPL-2.0-only */
/* Where a user's own files are kept. */
#ifndef LS_USER_PATH_H
#define LS_USER_PATH_H

#include <limits.h>

/* linescan/@name under the XDG directory in @variable, or else under ~/@fallback. */
int ls_user_path(const char *variable, const char *fallback, const char *name,
		 char path[PATH_MAX]);

#endif
