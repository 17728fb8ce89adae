#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""Usage: unpad.py <NETLIST.json >UNPADDED.json

Takes the pads and the PLL off a bitstream's netlist and gives it the ports of
linescan_spi, so that the tests of the RTL run on what synthesis made. Each pad
is found by the name that the pin file uses. The bench plays the pads' registers.
"""
import json
import sys

TWO_WAY = ("data", "bus", "sdata")
INPUTS = ("flag", "trig_a", "trig_b", "sdin", "home", "paper", "host_select_n", "host_mosi")
RENAMED = {"table": ("table_data", 0), "pulse0": ("pulse", 0), "pulse1": ("pulse", 1)}
# What linescan_spi has: name, width, level of an output that the board lacks.
OUTPUT_PORTS = (
    ("data_out", 16, "0"), ("data_enable", 16, "0"), ("table_data", 9, "0"), ("pulse", 2, "0"),
    ("select_n", 4, "1"), ("led", 3, "0"), ("addr", 4, "0"), ("bus_out", 8, "0"),
    ("mode", 2, "0"),
    *((name, 1, "0") for name in ("sensor_clock2", "sensor_reset", "sensor_clamp", "direction",
                                  "enable_out", "enable_driven")),
    *((name, 1, "1") for name in ("cs_n", "rd_n", "wr_n", "sdata_enable")),
    *((name, 1, "0") for name in ("clock", "sensor_clock", "step", "start", "gate", "sync", "sclk",
                                  "sdata_out", "oe_n", "bus_enable", "host_miso", "ready")),
)
INPUT_PORTS = (("data_in", 16), ("bus_in", 8), ("sdata_in", 1), ("tick", 1), ("reset", 1),
               ("host_sck", 1), *((name, 1) for name in INPUTS))


def unpad(top: dict) -> None:
    unused = iter(range(1 << 24, 1 << 25))
    ports = {name: {"direction": "output", "bits": [level] * width}
             for name, width, level in OUTPUT_PORTS}
    ports |= {name: {"direction": "input", "bits": [next(unused) for _ in range(width)]}
              for name, width in INPUT_PORTS}
    pins = {bit: (name.removeprefix("pin_"), index) for name, port in top["ports"].items()
            for index, bit in enumerate(port["bits"])}

    def join(port: str, index: int, bits: list) -> None:
        if bits:
            ports[port]["bits"][index] = bits[0]

    for key, cell in list(top["cells"].items()):
        wired = cell["connections"]
        if cell["type"].startswith("SB_PLL40"):
            join("tick", 0, wired["PLLOUTGLOBAL"])
            top["cells"][key] = {"type": "$_NOT_",
                                 "connections": {"A": ports["reset"]["bits"], "Y": wired["LOCK"]}}
        elif cell["type"] in ("SB_IO", "SB_GB_IO"):
            del top["cells"][key]
            name, index = pins[wired["PACKAGE_PIN"][0]]
            if name == "host_sck":
                join(name, 0, wired["GLOBAL_BUFFER_OUTPUT"])
            elif name in INPUTS:
                join(name, 0, wired["D_IN_0"])
            elif name == "enable":
                join("enable_out", 0, wired["D_OUT_0"])
                join("enable_driven", 0, wired["OUTPUT_ENABLE"])
            elif name in TWO_WAY:
                join(name + "_in", index, wired["D_IN_0"])
                join(name + "_out", index, wired["D_OUT_0"])
                join(name + "_enable", 0 if name == "bus" else index, wired["OUTPUT_ENABLE"])
            else:
                port, first = RENAMED.get(name, (name, index))
                join(port, index or first, wired["D_OUT_0"])

    join("ready", 0, top["ports"]["host_ready"]["bits"])
    top["ports"], top["netnames"] = ports, {}


def main() -> None:
    top = json.load(sys.stdin)["modules"]["linescan_ice40"]
    unpad(top)
    json.dump({"modules": {"netlist": top}}, sys.stdout)


main()
