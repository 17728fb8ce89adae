// SPDX-License-Identifier: GPL-2.0-only
/* The bridges that transports have registered, each for one chip to claim. */
#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/err.h>
#include <linux/property.h>
#include <linux/slab.h>

#include "../compat.h"
#include "bridge.h"
#include "port.h"
#include "registry.h"
#include "run.h"

static LIST_HEAD(linescan_bridges);
/* Guards the list and each bridge's claimed flag. */
static DEFINE_MUTEX(linescan_bridges_lock);

static void linescan_bridge_release(void *data)
{
	struct linescan_bridge *bridge = data;

	cancel_delayed_work_sync(&bridge->watch);

	guard(mutex)(&linescan_bridges_lock);

	kvfree(bridge->table);
	bridge->table = NULL;
	bridge->table_length = 0;
	bridge->claimed = false;
}

static struct linescan_bridge *linescan_bridge_claim(struct device *dev,
						     struct fwnode_handle *bridge_node)
{
	struct linescan_bridge *bridge;

	guard(mutex)(&linescan_bridges_lock);

	list_for_each_entry(bridge, &linescan_bridges, list) {
		if (dev_fwnode(bridge->dev) != bridge_node)
			continue;

		if (bridge->claimed)
			return ERR_PTR(-EBUSY);

		/* The link unbinds and suspends the chip before its bridge. */
		if (!device_link_add(dev, bridge->dev, DL_FLAG_AUTOREMOVE_CONSUMER))
			return ERR_PTR(-EINVAL);

		/* A bridge that is on its way out would not wait for this chip. */
		if (READ_ONCE(bridge->dev->links.status) == DL_DEV_UNBINDING)
			break;

		bridge->claimed = true;

		return bridge;
	}

	return ERR_PTR(-EPROBE_DEFER);
}

struct linescan_bridge *devm_linescan_bridge_get(struct device *dev, struct fwnode_handle *node)
{
	struct fwnode_handle *bridge_node;
	struct linescan_bridge *bridge;
	int ret;

	bridge_node = fwnode_find_reference(node, "io-backends", 0);
	if (IS_ERR_OR_NULL(bridge_node))
		return ERR_PTR(dev_err_probe(dev, -EINVAL, "io-backends must name the bridge\n"));

	bridge = linescan_bridge_claim(dev, bridge_node);
	fwnode_handle_put(bridge_node);
	if (IS_ERR(bridge))
		return ERR_PTR(dev_err_probe(dev, PTR_ERR(bridge),
					     "the bridge in io-backends is absent or taken\n"));

	ret = devm_add_action_or_reset(dev, linescan_bridge_release, bridge);

	return ret ? ERR_PTR(ret) : bridge;
}

static void linescan_bridge_unregister(void *data)
{
	struct linescan_bridge *bridge = data;

	guard(mutex)(&linescan_bridges_lock);
	list_del(&bridge->list);
}

/* The chip nodes below the bridge defer their probe until it is on the list. */
static int linescan_bridge_publish(struct linescan_bridge *bridge)
{
	int ret;

	ret = devm_add_action(bridge->dev, linescan_bridge_unregister, bridge);
	if (ret)
		return ret;

	guard(mutex)(&linescan_bridges_lock);
	list_add(&bridge->list, &linescan_bridges);

	return 0;
}

/**
 * devm_linescan_bridge_register() - offer a bridge to its chip
 * @dev: the bridge's device
 * @regmap: its registers
 * @ops: the transport
 * @priv: first argument of each of @ops
 *
 * Context: The last step of a probe, because a chip may bind at once.
 * Return: 0, -ENODEV if this is no bridge, -EPROTONOSUPPORT for another
 * protocol, or the error of the link or of a control port's registration.
 */
int devm_linescan_bridge_register(struct device *dev, struct regmap *regmap,
				  const struct linescan_transport_ops *ops, void *priv)
{
	struct linescan_bridge *bridge;
	int ret;

	bridge = devm_kzalloc(dev, sizeof(*bridge), GFP_KERNEL);
	if (!bridge)
		return -ENOMEM;

	bridge->dev = dev;
	bridge->regmap = regmap;
	bridge->ops = ops;
	bridge->priv = priv;
	linescan_bridge_init_run(bridge);

	ret = linescan_bridge_init(bridge);
	if (ret)
		return ret;

	ret = devm_linescan_port_register(bridge);
	if (ret)
		return ret;

	return linescan_bridge_publish(bridge);
}
EXPORT_SYMBOL_LINESCAN(devm_linescan_bridge_register, IIO_LINESCAN);
