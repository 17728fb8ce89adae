/* SPDX-License-Identifier: GPL-2.0-only */
/* The loops of neon.h may run only inside scoped_ksimd(), which may stop preemption. */
#ifndef _LINESCAN_NEON_CONTEXT_H_
#define _LINESCAN_NEON_CONTEXT_H_

#include "neon.h"

#ifdef __KERNEL__
#include "../compat.h"

#define linescan_neon_usable()	(cpu_has_neon() && may_use_simd())
#else
#define linescan_neon_usable()	1
#define scoped_ksimd()
#endif

#endif
