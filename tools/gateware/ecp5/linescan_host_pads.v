// SPDX-License-Identifier: GPL-2.0-only
// The pads of the SPI link. MISO floats while the bridge is not selected.
module linescan_host_pads (
	input host_sck,
	input host_select_n,
	input host_mosi,
	inout host_miso,
	output sck,
	output selected_n,
	output mosi,
	input miso
);
	(* PULLMODE = "NONE" *)
	TRELLIS_IO #(.DIR("INPUT")) sck_pad (.B(host_sck), .O(sck));
	(* PULLMODE = "UP" *)
	TRELLIS_IO #(.DIR("INPUT")) select_pad (.B(host_select_n), .O(selected_n));
	(* PULLMODE = "NONE" *)
	TRELLIS_IO #(.DIR("INPUT")) mosi_pad (.B(host_mosi), .O(mosi));
	(* PULLMODE = "NONE", SLEWRATE = "FAST" *)
	TRELLIS_IO #(.DIR("BIDIR")) miso_pad (.B(host_miso), .I(miso), .T(selected_n));
endmodule
