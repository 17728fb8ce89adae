# SPDX-License-Identifier: GPL-2.0-only
"""Puts the first register after MOSI and the last before MISO in their pads.

nextpnr runs this before packing, with the design in `ctx`, and fails if it cannot
do so. It has no timing constraints for pins, and would let these two wires cross
the whole chip.
"""

miso, mosi = ctx.cells["host.miso_pad"], ctx.cells["host.mosi_pad"]
miso.ports["I"].net.driver.cell.setAttr("syn_useioff", "1")
for user in mosi.ports["O"].net.users:
    user.cell.setAttr("syn_useioff", "1")
