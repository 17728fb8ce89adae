// SPDX-License-Identifier: GPL-2.0-only
/* The backend's config file. */
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "backend.h"

#define SYSTEM_DIR	"/etc/sane.d"
#define FILE_NAME	"linescan.conf"
/* A SANE_Fixed ends at 32767. */
#define MAX_LENGTH_MM	32000
#define SEPARATORS	" \t,;"

static int add_uris(struct settings *settings, const char *list)
{
	for (;;) {
		int length;

		list = linescan_skip_spaces(list + strspn(list, SEPARATORS));
		length = (int)strcspn(list, SEPARATORS);
		if (!length)
			return 0;
		if (settings->num_uris == MAX_URIS)
			return linescan_fail(EINVAL, "uris: there are more than %d", MAX_URIS);
		if (length >= URI_SIZE)
			return linescan_fail(EINVAL, "uris: %.20s... is too long", list);
		snprintf(settings->uris[settings->num_uris++], URI_SIZE, "%.*s", length, list);
		list += length;
	}
}

static int set(void *context, const char *key, const char *value)
{
	static const char *const keys[] = { "uris|uri", "max-length", NULL };
	struct settings *settings = context;
	int index = linescan_parse_choice("setting", key, keys);

	if (index < 0)
		return index;
	if (!index)
		return add_uris(settings, value);
	return linescan_parse_int(key, value, "mm", 1, MAX_LENGTH_MM, &settings->max_length_mm);
}

/* As everywhere in SANE: a list of directories, and with a last ':' the default too. */
static bool find_file(char path[PATH_MAX])
{
	const char *list = getenv("SANE_CONFIG_DIR") ?: "";

	while (*list) {
		int length = (int)strcspn(list, ":");

		snprintf(path, PATH_MAX, "%.*s/" FILE_NAME, length, list);
		if (length && !access(path, F_OK))
			return true;
		if (!list[length])
			return false;
		list += length + 1;
	}
	snprintf(path, PATH_MAX, SYSTEM_DIR "/" FILE_NAME);
	return !access(path, F_OK);
}

int load_settings(struct settings *settings)
{
	char path[PATH_MAX];

	*settings = (struct settings){ };
	return find_file(path) ? linescan_read_config(path, set, settings) : 0;
}
