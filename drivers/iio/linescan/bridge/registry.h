/* SPDX-License-Identifier: GPL-2.0-only */
/* Finding a chip's bridge. */
#ifndef _LINESCAN_REGISTRY_H_
#define _LINESCAN_REGISTRY_H_

struct device;
struct fwnode_handle;

struct linescan_bridge *devm_linescan_bridge_get(struct device *dev, struct fwnode_handle *node);

#endif
