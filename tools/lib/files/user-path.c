// SPDX-License-Identifier: GPL-2.0-only
/* Where a user's own files are kept. */
#include <pwd.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "files/user-path.h"
#include "linescan.h"

int ls_user_path(const char *variable, const char *fallback, const char *name,
		 char path[PATH_MAX])
{
	const char *base = getenv(variable), *home = getenv("HOME");
	struct passwd entry, *user = NULL;
	char strings[4096];
	int length;

	if (base && *base == '/') {
		length = snprintf(path, PATH_MAX, "%s/linescan/%s", base, name);
	} else {
		if (!home || !*home) {
			getpwuid_r(geteuid(), &entry, strings, sizeof(strings), &user);
			if (!user)
				return linescan_fail(ENOENT, "neither HOME nor %s is set: set one",
						     variable);
			home = user->pw_dir;
		}
		length = snprintf(path, PATH_MAX, "%s/%s/linescan/%s", home, fallback, name);
	}
	if (length >= PATH_MAX)
		return linescan_fail(ENAMETOOLONG, "HOME or %s is too long", variable);
	return 0;
}
