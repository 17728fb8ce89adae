/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Between linescan-relay in the guest and the server on the host. The guest
 * sends a request and its bytes. The server answers with as many bytes, and one
 * more that has the ready pin of bridge n in bit n. Both ends are little-endian.
 */
#ifndef GATEWARE_RELAY_H
#define GATEWARE_RELAY_H

#include <linux/types.h>

#define RELAY_BRIDGES	8
#define RELAY_MAX_BYTES	2048
/* This one is on AXI, and its bytes begin with a struct relay_axi. */
#define RELAY_AXI_BRIDGE	7

/**
 * struct relay_request - one SPI message
 * @now_ns: the guest's clock
 * @bridge: the select line
 * @bytes: its length; with 0, time passes for every bridge that is making lines
 */
struct relay_request {
	__u64 now_ns;
	__u32 bridge;
	__u32 bytes;
};

enum { RELAY_AXI_READ, RELAY_AXI_WRITE, RELAY_AXI_RECEIVE };

/**
 * struct relay_axi - a register access, or a read of the stream into the bytes that follow
 * @action: which of those
 * @address: the register's
 * @value: its value, or how many bytes the stream gave
 * @last: they ended with TLAST
 */
struct relay_axi {
	__u32 action;
	__u32 address;
	__u32 value;
	__u32 last;
};

#endif
