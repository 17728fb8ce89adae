/* SPDX-License-Identifier: GPL-2.0-only */
/* The AK8406's shading memory, and the registers and state through which it is reached. */
#ifndef _AK8406_MEMORY_H_
#define _AK8406_MEMORY_H_

#include "common/afe.h"

#define AK8406_REG_CONTROL	0x0
#define AK8406_REG_PEAK		0x1
#define AK8406_REG_PEAK_LIMIT	0x2
#define AK8406_REG_REFERENCES	0x3
#define AK8406_REG_BLACK_EVEN	0x4
#define AK8406_REG_BLACK_ODD	0x5
#define AK8406_REG_LINE		0x6
#define AK8406_REG_LENGTH	0x7
#define AK8406_REG_PEAK_START	0x8
#define AK8406_REG_PEAK_END	0x9
#define AK8406_REG_BLACK_PIXEL	0xa
#define AK8406_REG_DUMMIES	0xb
#define AK8406_REG_MEMORY	0xc

#define AK8406_CONTROL_ENABLE	BIT(7)	/* reads as BUSY */
#define AK8406_CONTROL_MEMORY	BIT(6)
#define AK8406_CONTROL_MODE	GENMASK(5, 4)
#define AK8406_CONTROL_BANK	BIT(1)

#define AK8406_PIXEL_STEP	8
#define AK8406_MAX_PIXELS	8184

/* The values of AK8406_CONTROL_MODE. */
enum ak8406_operation { AK8406_READ, AK8406_BLACK, AK8406_WHITE, AK8406_PEAK };

/* The values of AK8406_CONTROL_BANK, and the indices of the tables. */
enum ak8406_bank { AK8406_WHITE_BANK, AK8406_BLACK_BANK, AK8406_BANKS };

struct ak8406 {
	struct akm_afe afe;
	enum ak8406_operation operation;
	struct linescan_geometry geometry;	/* of the lines that run */
	bool report_overflow;
};

/* The chip must be clocked and set to that geometry, with no operation enabled. */
int ak8406_load_bank(struct ak8406 *st, enum ak8406_bank bank);
int ak8406_fetch_bank(struct ak8406 *st, enum ak8406_bank bank);

int devm_ak8406_nvmem_register(struct akm_afe *afe);

#endif
