// SPDX-License-Identifier: GPL-2.0-only
/*
 * The AXI link of a bridge outside the guest: its registers as a regmap, and a
 * DMA channel for its stream. Like Xilinx's, the channel stops only once the
 * descriptor that waits for data has had some.
 */

#include <linux/cleanup.h>
#include <linux/dma-direct.h>
#include <linux/dmaengine.h>
#include <linux/io.h>
#include <linux/mod_devicetable.h>
#include <linux/of_dma.h>
#include <linux/of_platform.h>
#include <linux/regmap.h>
#include <linux/slab.h>
#include <linux/workqueue.h>

#include "../relay.h"
#include "wire.h"

#define POLL_MS		10
/* Each try lets the bridge run for a few hundred ticks. */
#define STOP_TRIES	100

struct descriptor {
	struct dma_async_tx_descriptor tx;
	struct list_head list;
	u8 *memory;
	u32 room;
};

struct axi {
	struct dma_device device;
	struct dma_chan chan;
	struct delayed_work pump;
	/* Covers all below. The transport calls the channel in process context only. */
	struct mutex lock;
	struct list_head submitted;
	struct list_head issued;
	struct {
		struct relay_axi head;
		u8 data[RELAY_MAX_BYTES - sizeof(struct relay_axi)];
	} stream;
};

static struct axi *to_axi(struct dma_chan *chan)
{
	return container_of(chan, struct axi, chan);
}

/* Takes what the stream offers; true once the descriptor has ended. */
static bool fill(struct axi *axi, struct descriptor *descriptor)
{
	struct relay_axi *head = &axi->stream.head;
	u32 size;

	do {
		size = min_t(u32, descriptor->room, sizeof(axi->stream.data));
		*head = (struct relay_axi) { RELAY_AXI_RECEIVE };
		relay_exchange(RELAY_AXI_BRIDGE, &axi->stream, sizeof(*head) + size);

		memcpy(descriptor->memory, axi->stream.data, head->value);
		descriptor->memory += head->value;
		descriptor->room -= head->value;
		if (head->last || !descriptor->room)
			return true;
	} while (head->value);

	return false;
}

static void pump(struct work_struct *work)
{
	static const struct dmaengine_result result = { .result = DMA_TRANS_NOERROR };
	struct axi *axi = container_of(work, struct axi, pump.work);
	struct descriptor *descriptor, *next;

	guard(mutex)(&axi->lock);

	list_for_each_entry_safe(descriptor, next, &axi->issued, list) {
		if (!fill(axi, descriptor)) {
			queue_delayed_work(system_long_wq, &axi->pump, msecs_to_jiffies(POLL_MS));
			return;
		}
		descriptor->tx.callback_result(descriptor->tx.callback_param, &result);
		list_del(&descriptor->list);
		kfree(descriptor);
	}
}

static dma_cookie_t submit(struct dma_async_tx_descriptor *tx)
{
	struct axi *axi = to_axi(tx->chan);

	guard(mutex)(&axi->lock);
	list_add_tail(&container_of(tx, struct descriptor, tx)->list, &axi->submitted);

	return DMA_MIN_COOKIE;
}

static struct dma_async_tx_descriptor *prepare(struct dma_chan *chan, struct scatterlist *list,
					       unsigned int pieces,
					       enum dma_transfer_direction direction,
					       unsigned long flags, void *context)
{
	struct descriptor *descriptor;

	if (pieces != 1 || direction != DMA_DEV_TO_MEM)
		return NULL;

	descriptor = kzalloc(sizeof(*descriptor), GFP_KERNEL);
	if (!descriptor)
		return NULL;

	descriptor->memory = phys_to_virt(dma_to_phys(chan->device->dev, sg_dma_address(list)));
	descriptor->room = sg_dma_len(list);
	dma_async_tx_descriptor_init(&descriptor->tx, chan);
	descriptor->tx.tx_submit = submit;

	return &descriptor->tx;
}

static void issue_pending(struct dma_chan *chan)
{
	struct axi *axi = to_axi(chan);

	guard(mutex)(&axi->lock);
	list_splice_tail_init(&axi->submitted, &axi->issued);
	queue_delayed_work(system_long_wq, &axi->pump, 0);
}

static int terminate(struct dma_chan *chan)
{
	struct descriptor *descriptor, *next;
	struct axi *axi = to_axi(chan);
	unsigned int tries = STOP_TRIES;

	guard(mutex)(&axi->lock);

	descriptor = list_first_entry_or_null(&axi->issued, struct descriptor, list);
	while (descriptor && tries && !fill(axi, descriptor))
		tries--;
	WARN(!tries, "cannot stop a channel whose descriptors wait for data\n");

	list_splice_init(&axi->submitted, &axi->issued);
	list_for_each_entry_safe(descriptor, next, &axi->issued, list)
		kfree(descriptor);
	INIT_LIST_HEAD(&axi->issued);

	return 0;
}

/* The core demands this; the transport goes by callbacks alone. */
static enum dma_status get_status(struct dma_chan *chan, dma_cookie_t cookie,
				  struct dma_tx_state *state)
{
	return DMA_ERROR;
}

static int read_register(void *context, unsigned int address, unsigned int *value)
{
	struct relay_axi access = { RELAY_AXI_READ, address };

	relay_exchange(RELAY_AXI_BRIDGE, &access, sizeof(access));
	*value = access.value;

	return 0;
}

static int write_register(void *context, unsigned int address, unsigned int value)
{
	struct relay_axi access = { RELAY_AXI_WRITE, address, value };

	relay_exchange(RELAY_AXI_BRIDGE, &access, sizeof(access));

	return 0;
}

static const struct regmap_config axi_regmap_config = {
	.reg_bits = 32,
	.reg_stride = sizeof(u32),
	.val_bits = 32,
	.reg_read = read_register,
	.reg_write = write_register,
};

static int add_channel(struct device *dev, struct axi *axi)
{
	struct dma_device *device = &axi->device;
	int ret;

	device->dev = dev;
	device->directions = BIT(DMA_DEV_TO_MEM);
	device->device_prep_slave_sg = prepare;
	device->device_issue_pending = issue_pending;
	device->device_terminate_all = terminate;
	device->device_tx_status = get_status;
	dma_cap_set(DMA_SLAVE, device->cap_mask);
	dma_cap_set(DMA_PRIVATE, device->cap_mask);

	axi->chan.device = device;
	INIT_LIST_HEAD(&device->channels);
	list_add(&axi->chan.device_node, &device->channels);

	ret = dmaenginem_async_device_register(device);
	if (ret)
		return ret;

	return of_dma_controller_register(dev->of_node, of_dma_xlate_by_chan_id, device);
}

static int axi_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct regmap *regmap;
	struct axi *axi;
	int ret;

	axi = devm_kzalloc(dev, sizeof(*axi), GFP_KERNEL);
	if (!axi)
		return -ENOMEM;

	mutex_init(&axi->lock);
	INIT_LIST_HEAD(&axi->submitted);
	INIT_LIST_HEAD(&axi->issued);
	INIT_DELAYED_WORK(&axi->pump, pump);

	regmap = devm_regmap_init(dev, NULL, axi, &axi_regmap_config);
	if (IS_ERR(regmap))
		return PTR_ERR(regmap);

	ret = add_channel(dev, axi);
	if (ret)
		return ret;

	return devm_of_platform_populate(dev);
}

static const struct of_device_id axi_of_match[] = {
	{ .compatible = "linescan,axi-relay" },
	{ }
};

struct platform_driver relay_axi_driver = {
	.driver = {
		.name = "linescan-axi-relay",
		.of_match_table = axi_of_match,
		.suppress_bind_attrs = true,
	},
	.probe = axi_probe,
};
