// SPDX-License-Identifier: GPL-2.0-only
// The bridge as an SPI target. The SPI clock may be up to 1.5 times the tick.
module linescan_spi #(
	parameter TICK_MHZ = 48,
	parameter LANES = 16,
	parameter FIFO_BYTES = 16384,
	parameter FIFO_SINGLE_PORT = 0,
	parameter TABLE_SIZE = 0,
	parameter SELECTS = 1,
	parameter PARALLEL_PORT = 1,
	parameter TRIGGER_INPUTS = 1,
	parameter PAD_REGISTERS = 0,
	parameter MODE_PINS = 2,
	parameter CCD_CLOCKS = 1,
	parameter MOTOR = 1
) (
	input tick,
	// On the tick, for 16 clocks or more.
	input reset,
	input host_sck,
	input host_select_n,
	input host_mosi,
	output host_miso,
	output ready,

`include "linescan_pins.vh"
);
	localparam [7:0] READ = 8'h83;

	// Only pulses cross. The words that go with them are at rest when they are used.
	wire [4:0] sent;
	wire read, write, frames, more, taken;
	wire [7:0] number;
	wire [31:0] write_value;
	reg [31:0] answer;
	reg [7:0] answer_check;

	linescan_spi_target target (
		.sck(host_sck), .select_n(host_select_n), .mosi(host_mosi), .miso(host_miso),
		.read(sent[4]), .write(sent[3]), .frames(sent[2]), .more(sent[1]), .taken(sent[0]),
		.number(number), .value(write_value), .answer(answer), .answer_check(answer_check)
	);

	linescan_pulse_crossing #(5) crossing (
		.from_clk(host_sck), .in(sent), .to_clk(tick), .out({read, write, frames, more, taken})
	);

	wire out_valid, out_first, drained, value_ready;
	wire [31:0] read_value, out_word;
	reg [7:0] command_check;
	reg pop, asked, wanted, offered, starved;

	linescan_delay #(1, 3) read_delay (.clk(tick), .in(read), .out(value_ready));

	// The next word stays in the FIFO until the host has begun to take it.
	always @(posedge tick) begin
		pop <= taken && offered;
		starved <= !reset && !frames && (starved || (taken && !offered));
		asked <= frames || more || taken;
		wanted <= asked || (wanted && !out_valid && !drained);

		if (wanted)
			offered <= out_valid && !starved;
		if (wanted || value_ready)
			answer <= value_ready ? read_value : out_valid && !starved ? out_word : 32'd0;

		if (read)
			command_check <= ~(READ ^ number);
		answer_check <= command_check ^ answer[31:24] ^ answer[23:16] ^ answer[15:8] ^
				answer[7:0];
	end

	/* verilator lint_off PINCONNECTEMPTY */
	linescan_core #(
		TICK_MHZ, LANES, FIFO_BYTES, FIFO_SINGLE_PORT, TABLE_SIZE, SELECTS, PARALLEL_PORT,
		TRIGGER_INPUTS, PAD_REGISTERS, MODE_PINS, CCD_CLOCKS, MOTOR
	) core (
		.clk(tick), .reset(reset), .read(read), .write(write), .number({2'd0, number}),
		.write_value(write_value), .read_value(read_value),
		.host_alive(read || write || frames || more), .out_valid(out_valid),
		.out_first(out_first), .out_last(), .out_word(out_word), .drained(drained), .flush(),
		.pop(pop), .skip(frames), .frame_left(pop && out_first), .ready(ready),
`include "linescan_connect.vh"
	);
	/* verilator lint_on PINCONNECTEMPTY */
endmodule
