/* SPDX-License-Identifier: GPL-2.0-only */
/* The NEON loops of neon.h for AArch64. Four groups at a time hide the latencies. */

#include "neon.h"

	to		.req	x0
	from		.req	x1
	vector		.req	x2
	line		.req	x3
	to_step		.req	x4
	from_step	.req	x5
	groups		.req	x6

	constant	.req	v0
	index0		.req	v1
	shift0		.req	v2
	mask0		.req	v3
	index1		.req	v4
	shift1		.req	v5
	mask1		.req	v6

	/* Runs a step for each group, with its window, its result and a spare register. */
	.macro	each, step
	\step	v16, v17, v24, v28
	\step	v18, v19, v25, v29
	\step	v20, v21, v26, v30
	\step	v22, v23, v27, v31
	.endm

	.macro	load, low, high, result, spare
	ld1	{\low\().16b, \high\().16b}, [from], from_step
	.endm

	.macro	gather0, low, high, result, spare
	tbl	\result\().16b, {\low\().16b, \high\().16b}, index0.16b
	.endm

	.macro	align0, low, high, result, spare
	ushl	\result\().8h, \result\().8h, shift0.8h
	and	\result\().16b, \result\().16b, mask0.16b
	.endm

	.macro	gather1, low, high, result, spare
	tbl	\spare\().16b, {\low\().16b, \high\().16b}, index1.16b
	.endm

	.macro	align1, low, high, result, spare
	ushl	\spare\().8h, \spare\().8h, shift1.8h
	bit	\result\().16b, \spare\().16b, mask1.16b
	.endm

	/* Looks up each nibble, which leaves a byte's odd bits above its even ones. */
	.macro	unzip_bytes, low, high, result, spare
	ushr	\spare\().16b, \result\().16b, #4
	and	\result\().16b, \result\().16b, v2.16b
	tbl	\spare\().16b, {v5.16b}, \spare\().16b
	tbl	\result\().16b, {v4.16b}, \result\().16b
	orr	\result\().16b, \result\().16b, \spare\().16b
	.endm

	.macro	swap_middle_nibbles, low, high, result, spare
	ushr	\spare\().8h, \result\().8h, #4
	shl	\low\().8h, \result\().8h, #4
	bit	\result\().16b, \spare\().16b, v3.16b
	bit	\result\().16b, \low\().16b, v6.16b
	.endm

	.macro	store, low, high, result, spare
	eor	\result\().16b, \result\().16b, constant.16b
	st1	{\result\().16b}, [to], to_step
	.endm

	.macro	prepare
	ld1	{v0.16b - v3.16b}, [vector], #64
	ld1	{v4.16b - v6.16b}, [vector]
	ld1	{v7.16b}, [line], #16
	ldp	to_step, from_step, [line]
	ldr	groups, [line, #16]
	tbl	constant.16b, {v7.16b}, constant.16b
	.endm

	.macro	loop, steps:vararg
1:	.irp	step, load, \steps, store
	each	\step
	.endr
	subs	groups, groups, #LINESCAN_NEON_UNROLL
	b.ne	1b
	.endm

	.text

SYM_FUNC_START(linescan_neon_bytes)
	prepare
	loop	gather0
	ret
SYM_FUNC_END(linescan_neon_bytes)

SYM_FUNC_START(linescan_neon_one_piece)
	prepare
	loop	gather0, align0
	ret
SYM_FUNC_END(linescan_neon_one_piece)

SYM_FUNC_START(linescan_neon_two_pieces)
	prepare
	loop	gather0, gather1, align0, align1
	ret
SYM_FUNC_END(linescan_neon_two_pieces)

/* Needs no shifts or masks, whose registers take the tables. */
SYM_FUNC_START(linescan_neon_split)
	prepare
	adrp	x7, unzipped_nibbles
	ldr	q4, [x7, :lo12:unzipped_nibbles]
	shl	v5.16b, v4.16b, #2
	movi	v2.16b, #0x0f
	movi	v3.8h, #0xf0
	movi	v6.8h, #0x0f, lsl #8
	loop	gather0, unzip_bytes, swap_middle_nibbles
	ret
SYM_FUNC_END(linescan_neon_split)

	.section .rodata
	.balign	16
/* The bits abcd become 00ac00bd. */
unzipped_nibbles:
	.byte	0x00, 0x01, 0x10, 0x11, 0x02, 0x03, 0x12, 0x13
	.byte	0x20, 0x21, 0x30, 0x31, 0x22, 0x23, 0x32, 0x33
