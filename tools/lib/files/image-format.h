/* SPDX-License-Identifier: GPL-2.0-only */
/* What a file format provides. Functions return a negative errno and set no message. */
#ifndef LS_IMAGE_FORMAT_H
#define LS_IMAGE_FORMAT_H

#include <stdint.h>

#include "linescan.h"

/**
 * struct ls_encoder - a picture on its way into a file
 * @info: its shape
 * @fd: can seek, unless the format streams and gets exactly info.height rows
 * @rows: rows encoded so far
 * @state: the format's own
 */
struct ls_encoder {
	struct linescan_picture info;
	int fd;
	unsigned int rows;
	void *state;
};

/**
 * struct ls_format - a file format
 * @streams: it never seeks if the height is known and kept
 * @big_endian: it wants 16-bit samples high byte first, not in the CPU's order
 * @begin: writes the header
 * @row: takes a row in the file's byte order, and may change it
 * @end: completes the file and corrects its height; leaves the offset at its end
 * @release: frees the state, whatever came before
 */
struct ls_format {
	bool streams;
	bool big_endian;
	int (*begin)(struct ls_encoder *encoder);
	int (*row)(struct ls_encoder *encoder, uint8_t *row);
	int (*end)(struct ls_encoder *encoder);
	void (*release)(struct ls_encoder *encoder);
};

extern const struct ls_format ls_format_png;
extern const struct ls_format ls_format_pnm;
extern const struct ls_format ls_format_tiff;

#endif
