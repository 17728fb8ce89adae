// SPDX-License-Identifier: GPL-2.0-only
#include "Vaxi.h"
#include "Vcolorlight_i9.h"
#include "Vhx8k_table.h"
#include "Vicebreaker.h"

extern "C" {
#include "rtl.h"
}

template <class Top> static void *create(int seed)
{
	Verilated::randReset(2);
	Verilated::randSeed(seed);
	return new Top;
}

template <class Top> static void destroy(void *model)
{
	delete static_cast<Top *>(model);
}

template <class Top> static void evaluate_pins(Top *top, rtl_ports *ports)
{
	const rtl_inputs &in = ports->in;

	top->tick = ports->tick;
	top->data_in = in.data_in;
	top->bus_in = in.bus_in;
	top->flag = in.flag;
	top->trig_a = in.trig_a;
	top->trig_b = in.trig_b;
	top->sdata_in = in.sdata_in;
	top->sdin = in.sdin;
	top->home = in.home;
	top->paper = in.paper;

	top->eval();

#define GET(port) (ports->out.port = top->port)
	GET(data_out), GET(data_enable), GET(table_data), GET(pulse), GET(led), GET(select_n);
	GET(addr), GET(bus_out), GET(clock), GET(sensor_clock), GET(step), GET(start), GET(gate);
	GET(sync), GET(sclk), GET(sdata_out), GET(sdata_enable), GET(cs_n), GET(rd_n), GET(wr_n);
	GET(oe_n), GET(bus_enable), GET(sensor_clock2), GET(sensor_reset), GET(sensor_clamp);
	GET(mode), GET(direction), GET(enable_out), GET(enable_driven);
#undef GET
}

template <class Top> static void evaluate_spi(void *model, rtl_ports *ports)
{
	Top *top = static_cast<Top *>(model);

	top->reset = ports->reset;
	top->host_sck = ports->spi.sck;
	top->host_select_n = ports->spi.select_n;
	top->host_mosi = ports->spi.mosi;
	evaluate_pins(top, ports);
	ports->spi.miso = top->host_miso;
	ports->spi.ready = top->ready;
}

static void evaluate_axi(void *model, rtl_ports *ports)
{
	Vaxi *top = static_cast<Vaxi *>(model);
	struct rtl_axi &axi = ports->axi;

	top->aresetn = !ports->reset;
	top->aclk = axi.aclk;
	top->m_axis_tready = axi.tready;
#define SET(port) (top->s_axi_##port = axi.port)
	SET(awaddr), SET(araddr), SET(wdata), SET(wstrb), SET(awvalid), SET(wvalid), SET(bready);
	SET(arvalid), SET(rready);

	evaluate_pins(top, ports);

#define GET(port) (axi.port = top->s_axi_##port)
	GET(rdata), GET(bresp), GET(rresp), GET(awready), GET(wready), GET(bvalid), GET(arready);
	GET(rvalid);
	axi.tdata = top->m_axis_tdata;
	axi.tvalid = top->m_axis_tvalid;
	axi.tlast = top->m_axis_tlast;
}

const rtl_top rtl_icebreaker = {
	create<Vicebreaker>, evaluate_spi<Vicebreaker>, destroy<Vicebreaker>
};
const rtl_top rtl_hx8k_table = {
	create<Vhx8k_table>, evaluate_spi<Vhx8k_table>, destroy<Vhx8k_table>
};
const rtl_top rtl_colorlight_i9 = {
	create<Vcolorlight_i9>, evaluate_spi<Vcolorlight_i9>, destroy<Vcolorlight_i9>
};
const rtl_top rtl_axi_top = { create<Vaxi>, evaluate_axi, destroy<Vaxi> };
