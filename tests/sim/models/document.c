// SPDX-License-Identifier: GPL-2.0-only
/* Reads a binary PPM as reflectances. */
#include "document.h"

static bool is_blank(__u8 c)
{
	return c == ' ' || (c >= '\t' && c <= '\r');
}

/* Returns 0, which no field may be, for anything but a number and a blank. */
static __u32 ppm_number(const __u8 **next, const __u8 *end)
{
	const __u8 *p = *next;
	bool comment = false;
	__u32 value = 0;

	for (; p < end && (comment || *p == '#' || is_blank(*p)); p++)
		comment = *p == '#' || (comment && *p != '\n');
	for (; p < end && *p >= '0' && *p <= '9' && value < 1 << 24; p++)
		value = value * 10 + *p - '0';
	if (p == end || !is_blank(*p))
		return 0;

	*next = p + 1;
	return value;
}

static unsigned int pixel_bytes(const struct sensor_document *document)
{
	return document->maxval > 255 ? 2 * DOCUMENT_COLORS : DOCUMENT_COLORS;
}

bool sensor_parse_ppm(struct sensor_document *document, const __u8 *data, size_t size)
{
	struct sensor_document found;
	const __u8 *end = data + size;

	if (size < 2 || data[0] != 'P' || data[1] != '6')
		return false;

	found.raster = data + 2;
	found.width = ppm_number(&found.raster, end);
	found.height = ppm_number(&found.raster, end);
	found.maxval = ppm_number(&found.raster, end);
	if (!found.width || !found.height || !found.maxval || found.maxval > 65535 ||
	    (__u64)found.width * found.height * pixel_bytes(&found) > (size_t)(end - found.raster))
		return false;

	*document = found;
	return true;
}

/* sRGB's power of 2.4 is a square times its own fifth root. This works in 2^-30. */
static __u32 srgb_to_linear(unsigned int value)
{
	__u64 base, square, root = 0, bit;

	if (value <= 10)
		return (value * DOCUMENT_WHITE * 100 + 255 * 646) / (255 * 1292);

	base = model_div((value * 1000ULL + 55 * 255) << 30, 1055 * 255);
	square = base * base >> 30;
	for (bit = 1 << 30; bit; bit >>= 1) {
		__u64 guess = root | bit, power = guess * guess >> 30;

		if (guess <= 1 << 30 && (power * power >> 30) * guess >> 30 <= square)
			root = guess;
	}
	return (square * root + (1ULL << 43)) >> 44;
}

void document_make_curve(struct document_curve *curve)
{
	unsigned int value;

	for (value = 0; value < 256; value++)
		curve->linear[value] = srgb_to_linear(value);
	curve->linear[256] = DOCUMENT_WHITE;
}

const __u8 *document_row(const struct sensor_document *document, __u32 y)
{
	if (y >= document->height)
		return NULL;
	return document->raster + (size_t)y * document->width * pixel_bytes(document);
}

__u32 document_reflectance(const struct sensor_document *document,
			   const struct document_curve *curve, const __u8 *row, __u32 column,
			   unsigned int color)
{
	size_t index = (size_t)column * DOCUMENT_COLORS + color;
	const __u32 *linear = curve->linear;
	__u32 value;

	if (column >= document->width)
		return DOCUMENT_WHITE;
	if (document->maxval == 255)
		return linear[row[index]];

	value = document->maxval > 255 ? row[2 * index] << 8 | row[2 * index + 1] : row[index];
	value = value < document->maxval ? value * (255 << 8) / document->maxval : 255 << 8;
	index = value >> 8;
	return linear[index] + ((linear[index + 1] - linear[index]) * (value & 0xff) >> 8);
}
