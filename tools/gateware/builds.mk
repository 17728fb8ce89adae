# SPDX-License-Identifier: GPL-2.0-only
# The bitstreams: each one's board, and its parameters for the core.

ICE40_BUILDS := icebreaker hx8k hx8k-table
ECP5_BUILDS := colorlight-i9
BUILDS := $(ICE40_BUILDS) $(ECP5_BUILDS)

icebreaker.board := icebreaker
icebreaker.core := LANES=4 FIFO_BYTES=131072 FIFO_SINGLE_PORT=1 PARALLEL_PORT=0 MODE_PINS=1 \
	CCD_CLOCKS=0

hx8k.board := hx8k
hx8k.core := FIFO_BYTES=16384

hx8k-table.board := hx8k
hx8k-table.core := FIFO_BYTES=8192 TABLE_SIZE=6144

colorlight-i9.board := colorlight-i9
colorlight-i9.core := TICK_MHZ=80 FIFO_BYTES=131072 TABLE_SIZE=16384

icebreaker.device := --up5k --package sg48
icebreaker.top := PLL_PAD=1
icebreaker.synthesis := -spram

hx8k.device := --hx8k --package ct256
hx8k.defines := -DALL_CHIPS

colorlight-i9.device := --45k --package CABGA381 --speed 6
colorlight-i9.defines := -DALL_CHIPS
