// SPDX-License-Identifier: GPL-2.0-only
/*
 * PNG. libpng ends the compressed stream only at the height that the header
 * announced, and a scan can stop anywhere. So libpng writes the chunks, and the
 * rows go to zlib from here.
 */
#include <errno.h>
#include <png.h>
#include <stdlib.h>
#include <unistd.h>
#include <zlib.h>

#include "files/image-file.h"
#include "files/image-format.h"

#define CHUNK_BYTES	(32 << 10)

struct png_writer {
	int fd;
	int error;
	png_structp png;
	z_stream zlib;
	uint8_t chunk[CHUNK_BYTES];
	uint8_t above[];
};

static void on_write(png_structp png, png_bytep data, size_t size)
{
	struct png_writer *writer = png_get_io_ptr(png);

	if (!writer->error)
		writer->error = ls_write_all(writer->fd, data, size);
}

static void on_error(png_structp png, png_const_charp message __attribute__((unused)))
{
	png_longjmp(png, 1);
}

static void describe(png_structp png, png_infop header, const struct linescan_picture *info,
		     unsigned int height)
{
	png_uint_32 per_metre = ((uint64_t)info->dpi * 10000 + 127) / 254;

	png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
	png_set_IHDR(png, header, info->width, height, info->depth,
		     info->channels == 3 ? PNG_COLOR_TYPE_RGB : PNG_COLOR_TYPE_GRAY,
		     PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
	if (info->srgb)
		png_set_sRGB(png, header, PNG_sRGB_INTENT_PERCEPTUAL);
	else
		png_set_gAMA_fixed(png, header, PNG_GAMMA_LINEAR);
	if (info->dpi)
		png_set_pHYs(png, header, per_metre, per_metre, PNG_RESOLUTION_METER);
}

/* Each call starts libpng afresh, because it writes a header only once. */
static int write_header(struct png_writer *writer, const struct linescan_picture *info,
			unsigned int height)
{
	png_infop header;

	png_destroy_write_struct(&writer->png, NULL);
	writer->png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, on_error, NULL);
	header = png_create_info_struct(writer->png);
	if (!header)
		return -ENOMEM;

	if (setjmp(png_jmpbuf(writer->png))) {
		writer->error = -EINVAL;
	} else {
		png_set_write_fn(writer->png, writer, on_write, NULL);
		describe(writer->png, header, info, height);
		png_write_info(writer->png, header);
	}
	png_destroy_info_struct(writer->png, &header);

	return writer->error;
}

static void write_chunk(struct png_writer *writer, const char *name, size_t size)
{
	if (setjmp(png_jmpbuf(writer->png)))
		writer->error = -EINVAL;
	else
		png_write_chunk(writer->png, (png_const_bytep)name, writer->chunk, size);
}

static int compress_bytes(struct png_writer *writer, uint8_t *data, size_t size, int flush)
{
	z_stream *zlib = &writer->zlib;
	int status;

	zlib->next_in = data;
	zlib->avail_in = size;
	do {
		if (!zlib->avail_out) {
			zlib->next_out = writer->chunk;
			zlib->avail_out = CHUNK_BYTES;
		}

		status = deflate(zlib, flush);
		if (status != Z_OK && status != Z_STREAM_END)
			return -EINVAL;
		if (!zlib->avail_out || status == Z_STREAM_END)
			write_chunk(writer, "IDAT", CHUNK_BYTES - zlib->avail_out);
	} while (flush == Z_FINISH ? status != Z_STREAM_END : zlib->avail_in > 0);

	return writer->error;
}

static int png_file_begin(struct ls_encoder *encoder)
{
	const struct linescan_picture *info = &encoder->info;
	struct png_writer *writer = calloc(1, sizeof(*writer) + linescan_row_bytes(info));

	if (!writer)
		return -ENOMEM;

	encoder->state = writer;
	writer->fd = encoder->fd;

	/* Sensor noise leaves no long matches to find, so look for runs only. */
	if (deflateInit2(&writer->zlib, Z_BEST_SPEED, Z_DEFLATED, MAX_WBITS, 8, Z_RLE) != Z_OK)
		return -ENOMEM;

	return write_header(writer, info, info->height ?: PNG_UINT_31_MAX);
}

static int png_file_row(struct ls_encoder *encoder, uint8_t *row)
{
	size_t bytes = linescan_row_bytes(&encoder->info);
	struct png_writer *writer = encoder->state;
	uint8_t filter = PNG_FILTER_VALUE_UP;
	int ret;

	for (size_t i = 0; i < bytes; i++) {
		uint8_t value = row[i];

		row[i] -= writer->above[i];
		writer->above[i] = value;
	}

	ret = compress_bytes(writer, &filter, 1, Z_NO_FLUSH);
	if (ret)
		return ret;
	return compress_bytes(writer, row, bytes, Z_NO_FLUSH);
}

static int png_file_end(struct ls_encoder *encoder)
{
	struct png_writer *writer = encoder->state;
	off_t end;
	int ret;

	ret = compress_bytes(writer, NULL, 0, Z_FINISH);
	write_chunk(writer, "IEND", 0);
	if (!ret)
		ret = writer->error;
	if (encoder->rows == encoder->info.height)
		return ret;

	end = lseek(encoder->fd, 0, SEEK_CUR);
	if (end < 0 || lseek(encoder->fd, 0, SEEK_SET))
		return -errno;

	/* Even a file that was cut short is easier to rescue with its true height. */
	writer->error = 0;
	if (write_header(writer, &encoder->info, encoder->rows) && !ret)
		ret = writer->error ?: -ENOMEM;
	lseek(encoder->fd, end, SEEK_SET);

	return ret;
}

static void png_file_release(struct ls_encoder *encoder)
{
	struct png_writer *writer = encoder->state;

	deflateEnd(&writer->zlib);
	png_destroy_write_struct(&writer->png, NULL);
	free(writer);
}

const struct ls_format ls_format_png = {
	.streams = true,
	.big_endian = true,
	.begin = png_file_begin,
	.row = png_file_row,
	.end = png_file_end,
	.release = png_file_release,
};
