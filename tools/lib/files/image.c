// SPDX-License-Identifier: GPL-2.0-only
/*
 * Picture files, written a row at a time.
 *
 * Before each row, disk space is reserved for the row and for everything that
 * closing the file could write. So a full disk refuses a row, and the rows
 * before it still become a valid picture.
 */
#include <endian.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "files/image-file.h"
#include "files/image-format.h"
#include "util/error.h"
#include "util/util.h"

#define MAX_WIDTH		(1U << 24)
#define MAX_HEIGHT		0x7fffffffU

/* Upper bounds of what an encoder has yet to write, beside a row or two */
#define MAX_BUFFERED		(256 << 10)
#define MAX_TRAILER		1024
#define MAX_INDEX_PER_ROW	16

struct linescan_image {
	const struct ls_format *format;
	struct ls_encoder encoder;
	struct ls_file file;
	char *name;
	uint8_t *row;
};

static const struct {
	const char *extension;
	enum linescan_format format;
} extensions[] = {
	{ ".png", LINESCAN_FORMAT_PNG },
	{ ".tif", LINESCAN_FORMAT_TIFF },
	{ ".tiff", LINESCAN_FORMAT_TIFF },
	{ ".pnm", LINESCAN_FORMAT_PNM },
	{ ".ppm", LINESCAN_FORMAT_PNM },
	{ ".pgm", LINESCAN_FORMAT_PNM },
};

static const struct ls_format *const formats[] = {
	[LINESCAN_FORMAT_PNG] = &ls_format_png,
	[LINESCAN_FORMAT_TIFF] = &ls_format_tiff,
	[LINESCAN_FORMAT_PNM] = &ls_format_pnm,
};

int linescan_image_format(const char *path)
{
	const char *extension = strrchr(path, '.') ?: "";

	for (size_t i = 0; i < ARRAY_SIZE(extensions); i++)
		if (!strcasecmp(extension, extensions[i].extension))
			return extensions[i].format;

	if (ls_file_is_stream(path))
		return LINESCAN_FORMAT_PNM;

	return linescan_fail(EINVAL, "%s: the name must end in .png, .tif or .pnm", path);
}

static int write_failure(const struct linescan_image *image, int error)
{
	return linescan_fail(-error, "cannot write %s: %s", image->name, strerror(-error));
}

static void destroy(struct linescan_image *image)
{
	if (image->encoder.state)
		image->format->release(&image->encoder);
	ls_file_close(&image->file);
	free(image->name);
	free(image->row);
	free(image);
}

int linescan_image_create(const char *path, enum linescan_format format,
			  const struct linescan_picture *info, struct linescan_image **result)
{
	struct linescan_image *image;
	int ret;

	if (!info->width || info->width > MAX_WIDTH || info->height > MAX_HEIGHT ||
	    (info->channels != 1 && info->channels != 3) || (info->depth != 8 && info->depth != 16))
		return linescan_fail(EINVAL, "a picture cannot be %u x %u x %u samples of %u bits",
				     info->width, info->height, info->channels, info->depth);

	if (format > LINESCAN_FORMAT_PNM)
		return linescan_fail(EINVAL, "no format %d in this version of the library", format);

	ret = format == LINESCAN_FORMAT_BY_EXTENSION ? linescan_image_format(path) : (int)format;
	if (ret < 0)
		return ret;

	image = calloc(1, sizeof(*image));
	if (!image)
		return linescan_no_memory();

	image->format = formats[ret];
	image->name = strdup(strcmp(path, "-") ? path : "standard output");
	image->row = malloc(linescan_row_bytes(info));
	ret = ls_file_open(&image->file, path, !image->format->streams || !info->height);
	if (!image->name || !image->row) {
		destroy(image);
		return linescan_no_memory();
	}

	image->encoder.info = *info;
	image->encoder.fd = image->file.fd;
	if (!ret)
		ret = image->format->begin(&image->encoder);
	if (ret) {
		ret = write_failure(image, ret);
		destroy(image);
		return ret;
	}

	*result = image;
	return 0;
}

/* Encodes image->row, which is in the file's byte order. */
static int encode_row(struct linescan_image *image)
{
	struct ls_encoder *encoder = &image->encoder;
	off_t row_bytes = linescan_row_bytes(&encoder->info);
	off_t rows = (off_t)encoder->rows + 1;
	off_t buffered = rows * row_bytes < MAX_BUFFERED ? rows * row_bytes : MAX_BUFFERED;
	int ret;

	ret = ls_file_reserve(&image->file,
			      buffered + 2 * row_bytes + rows * MAX_INDEX_PER_ROW + MAX_TRAILER);
	if (ret)
		return ret;
	ret = image->format->row(encoder, image->row);
	if (!ret)
		encoder->rows++;

	return ret;
}

int linescan_image_write_row(struct linescan_image *image, const void *row)
{
	const struct linescan_picture *info = &image->encoder.info;
	size_t bytes = linescan_row_bytes(info);
	int ret;

	if (image->encoder.rows == (info->height ?: MAX_HEIGHT))
		return linescan_fail(EFBIG, "%s has no room for more than %u rows", image->name,
				     image->encoder.rows);

	memcpy(image->row, row, bytes);
	if (info->depth == 16 && image->format->big_endian) {
		uint16_t *samples = (uint16_t *)image->row;

		for (size_t i = 0; i < bytes / 2; i++)
			samples[i] = htobe16(samples[i]);
	}

	ret = encode_row(image);

	return ret ? write_failure(image, ret) : 0;
}

static int end_picture(struct linescan_image *image)
{
	struct ls_encoder *encoder = &image->encoder;
	int ret = 0;

	/* A stream's header is gone and cannot be corrected. */
	while (image->file.fd == image->file.stream && encoder->rows < encoder->info.height &&
	       !ret) {
		memset(image->row, 0xff, linescan_row_bytes(&encoder->info));
		ret = encode_row(image);
	}

	if (ret)
		return ret;
	return image->format->end(encoder);
}

static void keep_rows(struct linescan_image *image, bool valid)
{
	const char *name = ls_file_keep_aside(&image->file);

	if (name && valid)
		linescan_set_error("%s; the %u rows so far are in %s", linescan_error(),
				   image->encoder.rows, name);
	else if (name)
		linescan_set_error("%s; what could be written is in %s", linescan_error(), name);
}

static void tell_rows_sent(const struct linescan_image *image, unsigned int rows)
{
	linescan_set_error("%s; the %u rows so far went to %s", linescan_error(), rows,
			   image->name);
	if (image->encoder.rows > rows)
		linescan_set_error("%s, filled up with %u white ones", linescan_error(),
				   image->encoder.rows - rows);
}

int linescan_image_finish(struct linescan_image *image)
{
	bool valid;
	int ret;

	if (!image->encoder.rows) {
		ret = linescan_fail(ENODATA, "no row was scanned, so %s was not written",
				    image->name);
		destroy(image);
		return ret;
	}

	ret = end_picture(image);
	valid = !ret;
	if (!ret)
		ret = ls_file_commit(&image->file);
	if (ret) {
		ret = write_failure(image, ret);
		keep_rows(image, valid);
	}

	destroy(image);
	return ret;
}

void linescan_image_abandon(struct linescan_image *image)
{
	if (!image)
		return;

	if (image->encoder.rows) {
		unsigned int rows = image->encoder.rows;
		bool valid = !end_picture(image);

		if (image->file.stream < 0)
			keep_rows(image, valid);
		else if (!ls_file_commit(&image->file) && valid)
			tell_rows_sent(image, rows);
	}

	destroy(image);
}
