// SPDX-License-Identifier: GPL-2.0-only
// Pads with their own registers, so that the pins' timing does not depend on routing.
module linescan_pads #(
	parameter WIDTH = 1,
	parameter [0:0] PULLUP = 0
) (
	input clk,
	inout [WIDTH-1:0] pins,
	input [WIDTH-1:0] out,
	input [WIDTH-1:0] enable,
	output [WIDTH-1:0] in
);
	// Input, output and enable are all registered.
	localparam [5:0] REGISTERED = 6'b1101_00;

	genvar n;
	generate
		for (n = 0; n < WIDTH; n = n + 1) begin : pad
			SB_IO #(.PIN_TYPE(REGISTERED), .PULLUP(PULLUP)) io (
				.PACKAGE_PIN(pins[n]), .INPUT_CLK(clk), .OUTPUT_CLK(clk),
				.D_OUT_0(out[n]), .OUTPUT_ENABLE(enable[n]), .D_IN_0(in[n])
			);
		end
	endgenerate
endmodule
