/* SPDX-License-Identifier: GPL-2.0-only */
/* The Verilated tops, for C. */
#ifndef GATEWARE_RTL_H
#define GATEWARE_RTL_H

#include <linux/types.h>
#include <stdbool.h>

struct rtl_outputs {
	__u16 data_out, data_enable, table_data;
	__u8 pulse, led, select_n, addr, bus_out, mode;
	bool clock, sensor_clock, step, start, gate, sync;
	bool sclk, sdata_out, sdata_enable, cs_n, rd_n, wr_n, oe_n, bus_enable;
	bool sensor_clock2, sensor_reset, sensor_clamp, direction, enable_out, enable_driven;
};

struct rtl_inputs {
	__u16 data_in;
	__u8 bus_in;
	bool flag, trig_a, trig_b, sdata_in, sdin, home, paper;
};

struct rtl_spi {
	bool sck, select_n, mosi;
	bool miso, ready;
};

struct rtl_axi {
	__u32 awaddr, araddr, wdata, wstrb;
	bool aclk, awvalid, wvalid, bready, arvalid, rready, tready;
	__u32 rdata, tdata, bresp, rresp;
	bool awready, wready, bvalid, arready, rvalid, tvalid, tlast;
};

struct rtl_ports {
	bool tick, reset;
	struct rtl_inputs in;
	struct rtl_outputs out;
	struct rtl_spi spi;
	struct rtl_axi axi;
};

/* A new model's registers hold random values, unless the Verilog gives them one. */
struct rtl_top {
	void *(*create)(int seed);
	void (*evaluate)(void *model, struct rtl_ports *ports);
	void (*destroy)(void *model);
};

extern const struct rtl_top rtl_icebreaker, rtl_hx8k_table, rtl_colorlight_i9, rtl_axi_top;

#endif
