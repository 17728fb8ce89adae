/* SPDX-License-Identifier: GPL-2.0-only */
/* What the relay's two links share. */
#ifndef GATEWARE_WIRE_H
#define GATEWARE_WIRE_H

#include <linux/platform_device.h>

extern struct platform_driver relay_axi_driver;

/* Sends @bytes of @message to a bridge, and puts the answer in their place. May sleep. */
void relay_exchange(unsigned int bridge, void *message, unsigned int bytes);

#endif
