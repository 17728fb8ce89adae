# SPDX-License-Identifier: GPL-2.0-only
# The bitstreams: each one's board, and its parameters for the core.

BUILDS := icebreaker hx8k hx8k-table

icebreaker.board := icebreaker
icebreaker.core := LANES=4 FIFO_BYTES=131072 FIFO_SINGLE_PORT=1 PARALLEL_PORT=0 MODE_PINS=1 \
	CCD_CLOCKS=0

hx8k.board := hx8k
hx8k.core := FIFO_BYTES=16384

hx8k-table.board := hx8k
hx8k-table.core := FIFO_BYTES=8192 TABLE_SIZE=6144

icebreaker.device := --up5k --package sg48
icebreaker.top := PLL_PAD=1
icebreaker.synthesis := -spram

hx8k.device := --hx8k --package ct256
hx8k.defines := -DALL_CHIPS
