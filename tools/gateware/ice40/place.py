# SPDX-License-Identifier: GPL-2.0-only
"""Puts the first register after MOSI and the last before MISO beside their pads.

nextpnr runs this before placing, with the design in `ctx`. It has no timing
constraints for pins, and would let these two wires cross the whole chip.
"""


def place_beside(cell: object, pad: object, free: list) -> None:
    at = ctx.getBelLocation(str(pad.attrs["BEL"]))

    def distance(bel: str) -> int:
        location = ctx.getBelLocation(bel)
        return abs(location.x - at.x) + abs(location.y - at.y)

    nearest = min(free, key=distance)
    free.remove(nearest)
    cell.setAttr("BEL", nearest)


# One cell a tile, as a tile's cells share their reset.
tiles = [bel for bel in ctx.getBels() if bel.endswith("/lc0")]
miso, mosi = ctx.cells["host.miso_pad"], ctx.cells["host.mosi_pad"]
place_beside(miso.ports["D_OUT_0"].net.driver.cell, miso, tiles)
for user in mosi.ports["D_IN_0"].net.users:
    place_beside(user.cell, mosi, tiles)
