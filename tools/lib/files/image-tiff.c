// SPDX-License-Identifier: GPL-2.0-only
/* Baseline TIFF without compression: the format for scans that are too fast to compress. */
#include <errno.h>
#include <stdlib.h>
#include <tiffio.h>
#include <unistd.h>

#include "files/image-file.h"
#include "files/image-format.h"

#define STRIP_BYTES	(128 << 10)

/* Offsets have 32 bits. This leaves room for the directory. */
#define MAX_PIXEL_BYTES	0xff000000U

struct tiff_writer {
	int fd;
	int error;
	off_t end;
	TIFF *tiff;
};

static tmsize_t on_read(thandle_t handle, void *data, tmsize_t size)
{
	struct tiff_writer *writer = handle;

	return read(writer->fd, data, size);
}

static tmsize_t on_write(thandle_t handle, void *data, tmsize_t size)
{
	struct tiff_writer *writer = handle;
	int ret = ls_write_all(writer->fd, data, size);
	off_t offset = lseek(writer->fd, 0, SEEK_CUR);

	if (offset > writer->end)
		writer->end = offset;
	if (ret)
		writer->error = ret;

	return ret ? -1 : size;
}

/* The file is longer than the picture while it holds reserved space. */
static toff_t on_seek(thandle_t handle, toff_t offset, int whence)
{
	struct tiff_writer *writer = handle;

	if (whence == SEEK_END)
		return lseek(writer->fd, writer->end + offset, SEEK_SET);

	return lseek(writer->fd, offset, whence);
}

static toff_t on_size(thandle_t handle)
{
	struct tiff_writer *writer = handle;

	return writer->end;
}

static int on_close(thandle_t handle __attribute__((unused)))
{
	return 0;
}

static bool describe(TIFF *tiff, const struct linescan_picture *info)
{
	uint32_t strip_rows = STRIP_BYTES / linescan_row_bytes(info) ?: 1;
	int unit = info->dpi ? RESUNIT_INCH : RESUNIT_NONE;
	double resolution = info->dpi ?: 1;

	/* The length grows with each row. */
	return TIFFSetField(tiff, TIFFTAG_IMAGEWIDTH, info->width) &&
	       TIFFSetField(tiff, TIFFTAG_IMAGELENGTH, 1) &&
	       TIFFSetField(tiff, TIFFTAG_BITSPERSAMPLE, info->depth) &&
	       TIFFSetField(tiff, TIFFTAG_SAMPLESPERPIXEL, info->channels) &&
	       TIFFSetField(tiff, TIFFTAG_PHOTOMETRIC,
			    info->channels == 3 ? PHOTOMETRIC_RGB : PHOTOMETRIC_MINISBLACK) &&
	       TIFFSetField(tiff, TIFFTAG_PLANARCONFIG, PLANARCONFIG_CONTIG) &&
	       TIFFSetField(tiff, TIFFTAG_COMPRESSION, COMPRESSION_NONE) &&
	       TIFFSetField(tiff, TIFFTAG_ROWSPERSTRIP, strip_rows) &&
	       TIFFSetField(tiff, TIFFTAG_RESOLUTIONUNIT, unit) &&
	       TIFFSetField(tiff, TIFFTAG_XRESOLUTION, resolution) &&
	       TIFFSetField(tiff, TIFFTAG_YRESOLUTION, resolution);
}

static int tiff_begin(struct ls_encoder *encoder)
{
	struct tiff_writer *writer = calloc(1, sizeof(*writer));
	size_t row_bytes = linescan_row_bytes(&encoder->info);

	if (!writer)
		return -ENOMEM;

	encoder->state = writer;
	writer->fd = encoder->fd;
	writer->tiff = TIFFClientOpen("TIFF", "w", writer, on_read, on_write, on_seek, on_close,
				      on_size, NULL, NULL);

	/* By itself libtiff would size its buffer for the one row that it knows of. */
	if (!writer->tiff || !describe(writer->tiff, &encoder->info) ||
	    !TIFFWriteBufferSetup(writer->tiff, NULL, STRIP_BYTES + row_bytes))
		return writer->error ?: -ENOMEM;

	return 0;
}

static int tiff_row(struct ls_encoder *encoder, uint8_t *row)
{
	struct tiff_writer *writer = encoder->state;

	if (encoder->rows >= MAX_PIXEL_BYTES / linescan_row_bytes(&encoder->info))
		return -EFBIG;
	if (TIFFWriteScanline(writer->tiff, row, encoder->rows, 0) < 0)
		return writer->error ?: -EIO;

	return 0;
}

static int tiff_end(struct ls_encoder *encoder)
{
	struct tiff_writer *writer = encoder->state;
	int ret = 0;

	if (!TIFFFlush(writer->tiff))
		ret = writer->error ?: -EIO;
	TIFFClose(writer->tiff);
	writer->tiff = NULL;
	lseek(writer->fd, writer->end, SEEK_SET);

	return ret;
}

static void tiff_release(struct ls_encoder *encoder)
{
	struct tiff_writer *writer = encoder->state;

	if (writer->tiff)
		TIFFClose(writer->tiff);
	free(writer);
}

const struct ls_format ls_format_tiff = {
	.begin = tiff_begin,
	.row = tiff_row,
	.end = tiff_end,
	.release = tiff_release,
};
