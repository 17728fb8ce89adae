// SPDX-License-Identifier: GPL-2.0-only
// The ECP5's block RAM, DP16KD, of which yosys has no model. unpad.py makes sure
// that port A writes, port B reads, and both have this width.
module ecp5_ram #(
	parameter WIDTH = 1
) (
	input CLKA, CEA, WEA,
	input [13:0] ADA,
	input [17:0] DIA,
	input CLKB, CEB, RSTB,
	input [13:0] ADB,
	output reg [17:0] DOB
);
	// A wider port ignores low bits of the address. Every ninth bit is extra.
	localparam IGNORED = $clog2(WIDTH - WIDTH / 9);

	reg [WIDTH-1:0] memory [0:(16384 >> IGNORED) - 1];

	always @(posedge CLKA)
		if (CEA && WEA)
			memory[ADA[13:IGNORED]] <= DIA[WIDTH-1:0];

	always @(posedge CLKB)
		if (CEB)
			DOB <= RSTB ? 0 : memory[ADB[13:IGNORED]];
endmodule
