// SPDX-License-Identifier: GPL-2.0-only
/* Config files: "key = value" lines, as any editor saves them. */
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "files/config.h"
#include "util/error.h"
#include "util/parse.h"

#define MAX_FILE_BYTES	(64 << 10)
#define MAX_SETTINGS	64

struct reader {
	linescan_setter set;
	void *context;
	unsigned int line;
	unsigned int count;
	struct {
		const char *key;
		unsigned int line;
	} seen[MAX_SETTINGS];
};

/* Only comments and spaces lie outside ASCII, so surrogate pairs need not be joined. */
static size_t utf16_to_utf8(char *text, const uint8_t *data, size_t size, bool big_endian)
{
	size_t length = 0;

	for (size_t i = 0; i + 1 < size; i += 2) {
		unsigned int unit = data[i + !big_endian] << 8 | data[i + big_endian];

		if (unit < 0x80) {
			text[length++] = (char)unit;
			continue;
		}
		if (unit < 0x800) {
			text[length++] = (char)(0xc0 | unit >> 6);
		} else {
			text[length++] = (char)(0xe0 | unit >> 12);
			text[length++] = (char)(0x80 | (unit >> 6 & 0x3f));
		}
		text[length++] = (char)(0x80 | (unit & 0x3f));
	}

	return length;
}

/* @text has room for twice @size. UTF-16 shows by its mark or by a first ASCII character. */
static size_t decode(char *text, const uint8_t *data, size_t size)
{
	if (size >= 2 && !(size % 2)) {
		if ((data[0] == 0xfe && data[1] == 0xff) || !data[0])
			return utf16_to_utf8(text, data, size, true);
		if ((data[0] == 0xff && data[1] == 0xfe) || !data[1])
			return utf16_to_utf8(text, data, size, false);
	}

	if (size)
		memcpy(text, data, size);

	return size;
}

static char *trim(char *text)
{
	char *start = text + (linescan_skip_spaces(text) - text);
	char *end = start;

	for (const char *next = start; *next; next = linescan_skip_spaces(end))
		end += next - end + 1;
	*end = '\0';

	return start;
}

static char *unquote(char *value)
{
	size_t length = strlen(value);

	if (length < 2 || !strchr("\"'", *value) || value[length - 1] != *value)
		return value;

	value[length - 1] = '\0';
	return value + 1;
}

static int note_key(struct reader *reader, const char *key)
{
	for (unsigned int i = 0; i < reader->count; i++)
		if (!strcmp(reader->seen[i].key, key))
			return linescan_fail(EINVAL, "%s is already set on line %u; keep one",
					     key, reader->seen[i].line);
	if (reader->count == MAX_SETTINGS)
		return linescan_fail(EINVAL, "more than %d settings", MAX_SETTINGS);

	reader->seen[reader->count].key = key;
	reader->seen[reader->count++].line = reader->line;
	return 0;
}

static int parse_line(struct reader *reader, char *line)
{
	char *key, *value;
	int ret;

	line[strcspn(line, "#")] = '\0';
	line = trim(line);
	if (!*line || *line == ';')
		return 0;

	value = strpbrk(line, "=:");
	if (!value || value == line)
		return linescan_fail(EINVAL, "\"%s\" is not of the form \"key = value\"", line);

	*value = '\0';
	value = trim(value + 1);
	key = trim(line);
	for (char *c = key; *c; c++)
		*c = ls_fold(*c);
	if (!*value)
		return linescan_fail(EINVAL, "%s has no value; give one, or delete the line", key);

	ret = note_key(reader, key);
	if (ret)
		return ret;
	return reader->set(reader->context, key, unquote(value));
}

static int parse_text(struct reader *reader, char *text, size_t length)
{
	const char *end = text + length;

	while (text < end) {
		char *line = text;
		int ret;

		reader->line++;
		text += strcspn(text, "\r\n");
		if (text < end && !*text)
			return linescan_fail(EINVAL,
					     "this is not UTF-8 or UTF-16 text; save it so");

		if (text[0] == '\r' && text[1] == '\n')
			*text++ = '\0';
		*text++ = '\0';

		ret = parse_line(reader, line);
		if (ret < 0)
			return ret;
	}

	return 0;
}

int ls_config_parse(const char *name, const void *data, size_t size, linescan_setter set,
		    void *context)
{
	struct reader reader = { .set = set, .context = context };
	char *text;
	int ret;

	if (size > MAX_FILE_BYTES)
		return linescan_fail(EFBIG, "%s is too long for a config file; check the name",
				     name);

	text = calloc(size + 1, 2);
	if (!text)
		return linescan_no_memory();

	ret = parse_text(&reader, text, decode(text, data, size));
	if (ret)
		linescan_set_error("%s, line %u: %s", name, reader.line, linescan_error());
	free(text);

	return ret;
}

int linescan_read_config(const char *path, linescan_setter set, void *context)
{
	char *data = malloc(MAX_FILE_BYTES + 1);
	size_t size = 0;
	FILE *file;
	int ret;

	if (!data)
		return linescan_no_memory();

	file = fopen(path, "rbe");
	if (file)
		size = fread(data, 1, MAX_FILE_BYTES + 1, file);

	if (!file || ferror(file))
		ret = linescan_fail(errno, "cannot read %s: %s; check its name and permissions",
				    path, strerror(errno));
	else
		ret = ls_config_parse(path, data, size, set, context);

	if (file)
		fclose(file);
	free(data);

	return ret;
}
