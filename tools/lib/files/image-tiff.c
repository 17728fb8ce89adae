// SPDX-License-Identifier: GPL-2.0-only
/*
 * TIFF, with any number of pages. Whether it will pass 4 GiB is often not known
 * beforehand, so every file begins as a BigTIFF. One that stays smaller then gets
 * the header and directories of a classic TIFF, which more programs read. Its
 * strips stay where they are.
 */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <tiffio.h>
#include <unistd.h>

#include "files/image-file.h"
#include "files/image-format.h"

#define STRIP_BYTES	(128 << 10)

/* Upper bounds of a classic directory */
#define DIRECTORY_BYTES	512
#define BYTES_PER_STRIP	8

/**
 * struct tiff_handle - libtiff's view of the file
 * @tiff: libtiff's own
 * @fd: the file, which may be longer than @end while it holds reserved space
 * @error: of the last write that failed
 * @offset: of the next read or write
 * @end: where libtiff appends
 * @skips: what libtiff writes is in the file already
 */
struct tiff_handle {
	TIFF *tiff;
	int fd;
	int error;
	off_t offset;
	off_t end;
	bool skips;
};

struct tiff_writer {
	struct tiff_handle big;
	uint64_t classic_directories;	/* bytes that they would take */
	unsigned int strip_rows;
	uint8_t strip[];
};

static tmsize_t on_read(thandle_t data, void *bytes, tmsize_t size)
{
	struct tiff_handle *handle = data;
	ssize_t got = pread(handle->fd, bytes, size, handle->offset);

	if (got > 0)
		handle->offset += got;
	return got;
}

static tmsize_t on_write(thandle_t data, void *bytes, tmsize_t size)
{
	struct tiff_handle *handle = data;
	int ret = 0;

	if (!handle->skips) {
		lseek(handle->fd, handle->offset, SEEK_SET);
		ret = ls_write_all(handle->fd, bytes, size);
	}
	if (ret) {
		handle->error = ret;
		return -1;
	}

	handle->offset += size;
	if (handle->offset > handle->end)
		handle->end = handle->offset;
	return size;
}

static toff_t on_seek(thandle_t data, toff_t offset, int whence)
{
	struct tiff_handle *handle = data;

	if (whence != SEEK_SET)
		offset += whence == SEEK_END ? handle->end : handle->offset;
	handle->offset = (off_t)offset;
	return offset;
}

static toff_t on_size(thandle_t data)
{
	struct tiff_handle *handle = data;

	return handle->end;
}

static int on_close(thandle_t data __attribute__((unused)))
{
	return 0;
}

static bool open_handle(struct tiff_handle *handle, const char *mode)
{
	handle->tiff = TIFFClientOpen("TIFF", mode, handle, on_read, on_write, on_seek, on_close,
				      on_size, NULL, NULL);
	return handle->tiff;
}

static void close_handle(struct tiff_handle *handle)
{
	if (handle->tiff)
		TIFFClose(handle->tiff);
	handle->tiff = NULL;
}

static int failure_of(const struct tiff_handle *handle)
{
	return handle->error ?: -EIO;
}

static bool set_compression(TIFF *tiff, const struct ls_encoder *encoder)
{
	enum linescan_compression compression = encoder->encoding.compression;
	bool ok;

	if (compression == LINESCAN_COMPRESSION_NONE)
		return TIFFSetField(tiff, TIFFTAG_COMPRESSION, COMPRESSION_NONE);
	if (compression == LINESCAN_COMPRESSION_G4)
		return TIFFSetField(tiff, TIFFTAG_COMPRESSION, COMPRESSION_CCITTFAX4);

	if (compression == LINESCAN_COMPRESSION_LZW)
		ok = TIFFSetField(tiff, TIFFTAG_COMPRESSION, COMPRESSION_LZW);
	else
		ok = TIFFSetField(tiff, TIFFTAG_COMPRESSION, COMPRESSION_ADOBE_DEFLATE) &&
		     TIFFSetField(tiff, TIFFTAG_ZIPQUALITY, 1);
	return ok && (encoder->info.depth == 1 ||
		      TIFFSetField(tiff, TIFFTAG_PREDICTOR, PREDICTOR_HORIZONTAL));
}

static bool describe(TIFF *tiff, const struct ls_encoder *encoder, uint32_t rows)
{
	const struct linescan_picture *info = &encoder->info;
	const struct tiff_writer *writer = encoder->state;
	int gray = info->depth == 1 ? PHOTOMETRIC_MINISWHITE : PHOTOMETRIC_MINISBLACK;
	int unit = info->dpi ? RESUNIT_INCH : RESUNIT_NONE;
	double resolution = info->dpi ?: 1;

	return TIFFSetField(tiff, TIFFTAG_IMAGEWIDTH, info->width) &&
	       TIFFSetField(tiff, TIFFTAG_IMAGELENGTH, rows) &&
	       TIFFSetField(tiff, TIFFTAG_BITSPERSAMPLE, info->depth) &&
	       TIFFSetField(tiff, TIFFTAG_SAMPLESPERPIXEL, info->channels) &&
	       TIFFSetField(tiff, TIFFTAG_PHOTOMETRIC,
			    info->channels == 3 ? PHOTOMETRIC_RGB : gray) &&
	       TIFFSetField(tiff, TIFFTAG_PLANARCONFIG, PLANARCONFIG_CONTIG) &&
	       TIFFSetField(tiff, TIFFTAG_ROWSPERSTRIP, writer->strip_rows) &&
	       TIFFSetField(tiff, TIFFTAG_RESOLUTIONUNIT, unit) &&
	       TIFFSetField(tiff, TIFFTAG_XRESOLUTION, resolution) &&
	       TIFFSetField(tiff, TIFFTAG_YRESOLUTION, resolution) &&
	       set_compression(tiff, encoder);
}

static int tiff_begin(struct ls_encoder *encoder)
{
	size_t row_bytes = linescan_row_bytes(&encoder->info);
	struct tiff_writer *writer = encoder->state;

	if (!writer) {
		writer = calloc(1, sizeof(*writer) + STRIP_BYTES + row_bytes);
		if (!writer)
			return -ENOMEM;
		encoder->state = writer;
		writer->strip_rows = STRIP_BYTES / row_bytes ?: 1;
		writer->big.fd = encoder->fd;
		if (!open_handle(&writer->big, "w8"))
			return failure_of(&writer->big);
	}

	writer->classic_directories += DIRECTORY_BYTES;
	return describe(writer->big.tiff, encoder, 1) ? 0 : failure_of(&writer->big);
}

/* Writes the strip that makes the page @rows long. */
static int write_strip(struct ls_encoder *encoder, unsigned int rows)
{
	struct tiff_writer *writer = encoder->state;
	uint32_t strip = (rows - 1) / writer->strip_rows;
	size_t bytes = (rows - strip * writer->strip_rows) * linescan_row_bytes(&encoder->info);

	writer->classic_directories += BYTES_PER_STRIP;
	if (!TIFFSetField(writer->big.tiff, TIFFTAG_IMAGELENGTH, rows) ||
	    TIFFWriteEncodedStrip(writer->big.tiff, strip, writer->strip, (tmsize_t)bytes) < 0)
		return failure_of(&writer->big);

	return 0;
}

static int tiff_row(struct ls_encoder *encoder, uint8_t *row)
{
	size_t row_bytes = linescan_row_bytes(&encoder->info);
	struct tiff_writer *writer = encoder->state;
	unsigned int in_strip = encoder->rows % writer->strip_rows;

	memcpy(writer->strip + in_strip * row_bytes, row, row_bytes);
	return in_strip + 1 == writer->strip_rows ? write_strip(encoder, encoder->rows + 1) : 0;
}

static int tiff_end(struct ls_encoder *encoder)
{
	struct tiff_writer *writer = encoder->state;
	int ret = 0;

	if (encoder->rows % writer->strip_rows)
		ret = write_strip(encoder, encoder->rows);
	if (!ret && !TIFFWriteDirectory(writer->big.tiff))
		ret = failure_of(&writer->big);
	lseek(encoder->fd, writer->big.end, SEEK_SET);

	return ret;
}

/* libtiff learns where a strip lies only by appending it, so it is led to do that in place. */
static bool copy_directory(struct ls_encoder *encoder, TIFF *big, struct tiff_handle *classic)
{
	struct tiff_writer *writer = encoder->state;
	off_t end = classic->end;
	uint32_t rows;
	bool ok;

	ok = TIFFGetField(big, TIFFTAG_IMAGELENGTH, &rows) &&
	     describe(classic->tiff, encoder, rows);
	classic->skips = true;
	for (uint32_t strip = 0; ok && strip < TIFFNumberOfStrips(big); strip++) {
		classic->end = (off_t)TIFFGetStrileOffset(big, strip);
		ok = TIFFWriteRawStrip(classic->tiff, strip, writer->strip,
				       (tmsize_t)TIFFGetStrileByteCount(big, strip)) >= 0;
	}
	classic->skips = false;
	classic->end = end;

	return ok && TIFFWriteDirectory(classic->tiff);
}

static int make_classic(struct ls_encoder *encoder, off_t end)
{
	struct tiff_handle big = { .fd = encoder->fd, .end = end }, classic = big;
	bool ok;

	/* The reader comes first, while the header is its own. 'c' leaves the strips uncut. */
	ok = open_handle(&big, "rc") && open_handle(&classic, "w");
	while (ok) {
		ok = copy_directory(encoder, big.tiff, &classic);
		if (TIFFLastDirectory(big.tiff))
			break;
		ok = ok && TIFFReadDirectory(big.tiff);
	}
	close_handle(&big);
	close_handle(&classic);
	lseek(encoder->fd, classic.end, SEEK_SET);

	return ok ? 0 : failure_of(&classic);
}

static int tiff_end_file(struct ls_encoder *encoder)
{
	struct tiff_writer *writer = encoder->state;

	close_handle(&writer->big);
	lseek(encoder->fd, writer->big.end, SEEK_SET);
	if (writer->big.end + writer->classic_directories > UINT32_MAX)
		return 0;
	return make_classic(encoder, writer->big.end);
}

static void tiff_release(struct ls_encoder *encoder)
{
	struct tiff_writer *writer = encoder->state;

	/* The file has its final name and length by now. */
	writer->big.skips = true;
	close_handle(&writer->big);
	free(writer);
}

const struct ls_format ls_format_tiff = {
	.begin = tiff_begin,
	.row = tiff_row,
	.end = tiff_end,
	.end_file = tiff_end_file,
	.release = tiff_release,
};
