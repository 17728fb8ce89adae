// SPDX-License-Identifier: GPL-2.0-only
/* Binary PGM and PPM. The format has no place for resolution or tone curve. */
#include <errno.h>
#include <stdio.h>
#include <unistd.h>

#include "files/image-file.h"
#include "files/image-format.h"

#define MAX_HEADER	48

/* Spaces pad the height, so that a corrected header is as long as the first. */
static int format_header(const struct linescan_picture *info, unsigned int height, char *header)
{
	int digits = snprintf(NULL, 0, "%u", info->height ?: UINT32_MAX);

	return snprintf(header, MAX_HEADER, "P%d\n%u %*u\n%d\n", info->channels == 3 ? 6 : 5,
			info->width, digits, height, info->depth == 16 ? UINT16_MAX : UINT8_MAX);
}

static int pnm_begin(struct ls_encoder *encoder)
{
	char header[MAX_HEADER];
	int size = format_header(&encoder->info, encoder->info.height, header);

	return ls_write_all(encoder->fd, header, size);
}

static int pnm_row(struct ls_encoder *encoder, uint8_t *row)
{
	return ls_write_all(encoder->fd, row, linescan_row_bytes(&encoder->info));
}

static int pnm_end(struct ls_encoder *encoder)
{
	off_t pixels = encoder->rows * (off_t)linescan_row_bytes(&encoder->info);
	char header[MAX_HEADER];
	int size;

	if (encoder->rows == encoder->info.height)
		return 0;

	/* The seek leaves out a row that was written only in part. */
	size = format_header(&encoder->info, encoder->rows, header);
	if (pwrite(encoder->fd, header, size, 0) < 0 ||
	    lseek(encoder->fd, size + pixels, SEEK_SET) < 0)
		return -errno;

	return 0;
}

const struct ls_format ls_format_pnm = {
	.streams = true,
	.big_endian = true,
	.begin = pnm_begin,
	.row = pnm_row,
	.end = pnm_end,
};
