// SPDX-License-Identifier: GPL-2.0-only
// Connects each port of linescan_pins.vh to the signal of its name.
	.data_in(data_in), .data_out(data_out), .data_enable(data_enable), .clock(clock),
	.pulse(pulse), .sensor_clock(sensor_clock), .led(led), .step(step), .start(start),
	.gate(gate), .sync(sync), .table_data(table_data), .flag(flag), .trig_a(trig_a),
	.trig_b(trig_b), .select_n(select_n), .sclk(sclk), .sdata_in(sdata_in),
	.sdata_out(sdata_out), .sdata_enable(sdata_enable), .sdin(sdin), .cs_n(cs_n), .rd_n(rd_n),
	.wr_n(wr_n), .oe_n(oe_n), .addr(addr), .bus_in(bus_in), .bus_out(bus_out),
	.bus_enable(bus_enable), .sensor_clock2(sensor_clock2), .sensor_reset(sensor_reset),
	.sensor_clamp(sensor_clamp), .mode(mode), .direction(direction), .enable_out(enable_out),
	.enable_driven(enable_driven), .home(home), .paper(paper)
