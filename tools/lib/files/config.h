/* SPDX-License-Identifier: GPL-2.0-only */
/* Config files: "key = value" lines, as any editor saves them. */
#ifndef LS_CONFIG_H
#define LS_CONFIG_H

#include <stddef.h>

/*
 * @key is in lower case with '-' between its words, and @value is trimmed. A
 * failure ends the reading, and its message gains the file's name and the line.
 */
typedef int (*ls_config_set)(void *context, const char *key, const char *value);

int ls_config_load(const char *path, ls_config_set set, void *context);
int ls_config_parse(const char *name, const void *data, size_t size, ls_config_set set,
		    void *context);

#endif
