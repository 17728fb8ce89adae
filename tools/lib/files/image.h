/* SPDX-License-Identifier: GPL-2.0-only */
/* Picture files, written a row at a time. Functions fail through linescan_fail(). */
#ifndef LS_IMAGE_H
#define LS_IMAGE_H

#include <stdbool.h>
#include <stddef.h>

enum ls_image_format {
	LS_IMAGE_BY_EXTENSION,	/* PNM for stdout, pipes and devices without one */
	LS_IMAGE_PNG,
	LS_IMAGE_TIFF,
	LS_IMAGE_PNM,
};

/**
 * struct ls_image_info - the shape of a picture
 * @width: pixels in a row
 * @height: rows, 0 if not known in advance
 * @channels: 1 for grey, 3 for interleaved RGB
 * @depth: 8, or 16 in the CPU's byte order
 * @dpi: resolution, 0 if unknown
 * @srgb: the values follow the sRGB curve; otherwise they are linear
 */
struct ls_image_info {
	unsigned int width;
	unsigned int height;
	unsigned int channels;
	unsigned int depth;
	unsigned int dpi;
	bool srgb;
};

struct ls_image;

static inline size_t ls_image_row_bytes(const struct ls_image_info *info)
{
	return (size_t)info->width * info->channels * (info->depth / 8);
}

/* The format that @path asks for, or an error: a check to make before a long calibration. */
int ls_image_format_of(const char *path);

/* "-" is stdout. An earlier file at @path is not touched before ls_image_finish(). */
int ls_image_create(const char *path, enum ls_image_format format,
		    const struct ls_image_info *info, struct ls_image **image);

int ls_image_write_row(struct ls_image *image, const void *row);

/*
 * Completes the picture with the rows it has, puts it in place and frees
 * @image. A pipe that was promised more rows gets white ones.
 */
int ls_image_finish(struct ls_image *image);

/*
 * Ends a scan that failed, and frees @image. An earlier file stays, and the
 * rows so far go to NAME.partial.EXT, which is added to the error message.
 */
void ls_image_abandon(struct ls_image *image);

#endif
