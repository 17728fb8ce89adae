/* SPDX-License-Identifier: GPL-2.0-only */
/* The NEON loops of neon.h for ARMv7. Two groups at a time hide the latencies. */

#include "neon.h"

	.syntax	unified
	.arch	armv7-a
	.fpu	neon

	to		.req	r0
	from		.req	r1
	vector		.req	r2
	line		.req	r3
	to_step		.req	r2
	from_step	.req	r3
	groups		.req	ip

	/* The indices are in q1 and q4. */
	constant	.req	q0
	shift0		.req	q2
	mask0		.req	q3
	shift1		.req	q5
	mask1		.req	q6

	/*
	 * Runs a step for each group, with its window, the halves of its result
	 * and of a spare register, and those two whole.
	 */
	.macro	each, step
	\step	d16-d19, d24, d25, d28, d29, q12, q14, q8
	\step	d20-d23, d26, d27, d30, d31, q13, q15, q10
	.endm

	.macro	load, window, unused:vararg
	vld1.8	{\window}, [from], from_step
	.endm

	.macro	gather0, window, low, high, unused:vararg
	vtbl.8	\low, {\window}, d2
	vtbl.8	\high, {\window}, d3
	.endm

	.macro	align0, window, low, high, spare_low, spare_high, result, unused:vararg
	vshl.u16 \result, \result, shift0
	vand	\result, \result, mask0
	.endm

	.macro	gather1, window, low, high, spare_low, spare_high, unused:vararg
	vtbl.8	\spare_low, {\window}, d8
	vtbl.8	\spare_high, {\window}, d9
	.endm

	.macro	align1, window, low, high, spare_low, spare_high, result, spare, unused
	vshl.u16 \spare, \spare, shift1
	vbit	\result, \spare, mask1
	.endm

	/* Swaps the bits in low with those in high, which lie distance above them. */
	.macro	swap_bits, result, down, up, distance, low, high
	vshr.u16 \down, \result, #\distance
	vshl.u16 \up, \result, #\distance
	vbit	\result, \down, \low
	vbit	\result, \up, \high
	.endm

	/* The window is used up by now, so its first register is free. */
	.macro	unzip, window, low, high, spare_low, spare_high, result, spare, free
	swap_bits \result, \spare, \free, 1, q2, q3
	swap_bits \result, \spare, \free, 2, q4, q5
	swap_bits \result, \spare, \free, 4, q6, q7
	.endm

	.macro	store, window, low, high, spare_low, spare_high, result, unused:vararg
	veor	\result, \result, constant
	vst1.8	{\low, \high}, [to], to_step
	.endm

	.macro	prepare
	vpush	{q4-q7}
	vldm	vector, {q0-q6}
	vld1.8	{d14, d15}, [line]!
	ldm	line, {to_step, from_step, groups}
	vtbl.8	d0, {d14, d15}, d0
	vtbl.8	d1, {d14, d15}, d1
	.endm

	.macro	loop_and_return, steps:vararg
1:	.rept	LINESCAN_NEON_UNROLL / 2
	.irp	step, load, \steps, store
	each	\step
	.endr
	.endr
	subs	groups, groups, #LINESCAN_NEON_UNROLL
	bne	1b
	vpop	{q4-q7}
	bx	lr
	.endm

	.text

SYM_FUNC_START(linescan_neon_bytes)
	prepare
	loop_and_return gather0
SYM_FUNC_END(linescan_neon_bytes)

SYM_FUNC_START(linescan_neon_one_piece)
	prepare
	loop_and_return gather0, align0
SYM_FUNC_END(linescan_neon_one_piece)

SYM_FUNC_START(linescan_neon_two_pieces)
	prepare
	loop_and_return gather0, gather1, align0, align1
SYM_FUNC_END(linescan_neon_two_pieces)

/* Needs no shifts or masks of the vector's, whose registers take its own. */
SYM_FUNC_START(linescan_neon_split)
	prepare
	vmov.i8	q2, #0x22
	vmov.i8	q3, #0x44
	vmov.i8	q4, #0x0c
	vmov.i8	q5, #0x30
	vmov.i16 q6, #0x00f0
	vmov.i16 q7, #0x0f00
	loop_and_return gather0, unzip
SYM_FUNC_END(linescan_neon_split)

SYM_FUNC_START(linescan_neon_fold)
	push	{r4-r6, lr}
	add	r4, r0, #LINESCAN_FOLD_LAP - LINESCAN_FOLD_TAP0
	add	r5, r0, #LINESCAN_FOLD_LAP - LINESCAN_FOLD_TAP1
	add	r6, r0, #LINESCAN_FOLD_LAP - LINESCAN_FOLD_TAP2
	add	ip, r0, #LINESCAN_FOLD_LAP - LINESCAN_FOLD_TAP3
1:	vld1.8	{q0, q1}, [r2]!
	vld1.8	{q8, q9}, [r4]!
	vld1.8	{q10, q11}, [r5]!
	vld1.8	{q12, q13}, [r6]!
	vld1.8	{q14, q15}, [ip]!
	veor	q0, q0, q8
	veor	q1, q1, q9
	veor	q10, q10, q12
	veor	q11, q11, q13
	veor	q0, q0, q14
	veor	q1, q1, q15
	veor	q0, q0, q10
	veor	q1, q1, q11
	subs	r3, r3, #LINESCAN_FOLD_STEP
	vst1.8	{q0, q1}, [r0]!
	vst1.8	{q0, q1}, [r1]!
	bne	1b
	pop	{r4-r6, pc}
SYM_FUNC_END(linescan_neon_fold)
