/* SPDX-License-Identifier: GPL-2.0-only */
/* The picture on the paper, and how much light each of its pixels gives back. */
#ifndef MODEL_DOCUMENT_H
#define MODEL_DOCUMENT_H

#include "model-types.h"

#define DOCUMENT_COLORS		3
/* The reflectance of white. */
#define DOCUMENT_WHITE		65536

/* A PPM raster in sRGB: a byte a sample, or two, high first, if @maxval > 255. */
struct sensor_document {
	__u32 width;
	__u32 height;
	__u32 maxval;
	const __u8 *raster;
};

/* The reflectance of each 8-bit sRGB value, and one more to interpolate towards. */
struct document_curve {
	__u32 linear[257];
};

/* False unless @data is a whole binary PPM. @document then points into it. */
bool sensor_parse_ppm(struct sensor_document *document, const __u8 *data, size_t size);
void document_make_curve(struct document_curve *curve);
/* NULL past the last row. */
const __u8 *document_row(const struct sensor_document *document, __u32 y);
/* White past the last column. */
__u32 document_reflectance(const struct sensor_document *document,
			   const struct document_curve *curve, const __u8 *row, __u32 column,
			   unsigned int color);

#endif
