/* SPDX-License-Identifier: GPL-2.0-only */
/* Rows as PNG filters and compresses them, which PDF reads too. */
#ifndef LS_IMAGE_DEFLATE_H
#define LS_IMAGE_DEFLATE_H

#include <stddef.h>
#include <stdint.h>

struct ls_deflater;

/* Takes the compressed bytes. Its negative errno becomes that of the call that made them. */
typedef int (*ls_sink)(void *context, const uint8_t *data, size_t size);

struct ls_deflater *ls_deflater_create(size_t row_bytes, ls_sink sink, void *context);
void ls_deflater_destroy(struct ls_deflater *deflater);

/* Changes @row. */
int ls_deflate_row(struct ls_deflater *deflater, uint8_t *row);
int ls_deflate_end(struct ls_deflater *deflater);

#endif
