// SPDX-License-Identifier: GPL-2.0-only
/*
 * An SPI controller whose bridges are outside the guest, with an interrupt for
 * each one's ready pin. Its wire is /dev/linescan-relay, which the guest joins
 * to a port of the host.
 */

#include <linux/cleanup.h>
#include <linux/completion.h>
#include <linux/fs.h>
#include <linux/irq.h>
#include <linux/irqdomain.h>
#include <linux/miscdevice.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/property.h>
#include <linux/spi/spi.h>
#include <linux/timekeeping.h>
#include <linux/workqueue.h>

#include "../relay.h"
#include "wire.h"

#define POLL_MS		10

static struct {
	/* Held from a request until its answer has been used. */
	struct mutex lock;
	struct completion asked;
	struct completion answered;
	struct {
		struct relay_request head;
		u8 bytes[RELAY_MAX_BYTES];
	} request;
	u8 answer[RELAY_MAX_BYTES + 1];
	loff_t answer_bytes;

	struct irq_domain *domain;
	unsigned long unmasked;
	struct delayed_work poll;
} relay;

static ssize_t wire_read(struct file *file, char __user *buffer, size_t size, loff_t *position)
{
	loff_t start = 0;

	if (size < sizeof(relay.request))
		return -EINVAL;
	if (wait_for_completion_interruptible(&relay.asked))
		return -ERESTARTSYS;

	return simple_read_from_buffer(buffer, size, &start, &relay.request,
				       sizeof(relay.request.head) + relay.request.head.bytes);
}

static ssize_t wire_write(struct file *file, const char __user *buffer, size_t size,
			  loff_t *position)
{
	size_t due = relay.request.head.bytes + 1;
	ssize_t ret;

	ret = simple_write_to_buffer(relay.answer, due, &relay.answer_bytes, buffer, size);
	if (ret > 0 && relay.answer_bytes == due)
		complete(&relay.answered);

	return ret;
}

static const struct file_operations wire_fops = {
	.owner = THIS_MODULE,
	.read = wire_read,
	.write = wire_write,
};

static struct miscdevice wire = {
	.minor = MISC_DYNAMIC_MINOR,
	.name = "linescan-relay",
	.fops = &wire_fops,
};

static void exchange(unsigned int bridge, unsigned int bytes)
{
	unsigned long pending;
	unsigned int line;

	relay.request.head = (struct relay_request) { ktime_get_ns(), bridge, bytes };
	relay.answer_bytes = 0;
	complete(&relay.asked);
	wait_for_completion(&relay.answered);

	pending = relay.answer[bytes] & READ_ONCE(relay.unmasked);
	for_each_set_bit(line, &pending, RELAY_BRIDGES)
		generic_handle_domain_irq_safe(relay.domain, line);
}

void relay_exchange(unsigned int bridge, void *message, unsigned int bytes)
{
	guard(mutex)(&relay.lock);

	memcpy(relay.request.bytes, message, bytes);
	exchange(bridge, bytes);
	memcpy(message, relay.answer, bytes);
}

static void poll_bridges(struct work_struct *work)
{
	guard(mutex)(&relay.lock);

	exchange(0, 0);
	queue_delayed_work(system_long_wq, &relay.poll, msecs_to_jiffies(POLL_MS));
}

static int transfer_message(struct spi_controller *host, struct spi_message *message)
{
	struct spi_transfer *transfer;
	unsigned int length = 0;

	scoped_guard(mutex, &relay.lock) {
		memset(relay.request.bytes, 0, message->frame_length);
		list_for_each_entry(transfer, &message->transfers, transfer_list) {
			if (transfer->tx_buf)
				memcpy(relay.request.bytes + length, transfer->tx_buf,
				       transfer->len);
			length += transfer->len;
		}

		exchange(spi_get_chipselect(message->spi, 0), length);

		list_for_each_entry(transfer, &message->transfers, transfer_list) {
			if (transfer->rx_buf)
				memcpy(transfer->rx_buf, relay.answer + message->actual_length,
				       transfer->len);
			message->actual_length += transfer->len;
		}
	}

	message->status = 0;
	spi_finalize_current_message(host);

	return 0;
}

static int check_message(struct spi_controller *host, struct spi_message *message)
{
	return message->frame_length > RELAY_MAX_BYTES ? -EMSGSIZE : 0;
}

static size_t max_message_size(struct spi_device *spi)
{
	return RELAY_MAX_BYTES;
}

static void mask_line(struct irq_data *data)
{
	clear_bit(data->hwirq, &relay.unmasked);
}

/* A pin that is still high fires with the next answer. */
static void unmask_line(struct irq_data *data)
{
	set_bit(data->hwirq, &relay.unmasked);
}

static const struct irq_chip ready_chip = {
	.name = "linescan-relay",
	.irq_mask = mask_line,
	.irq_unmask = unmask_line,
};

static int map_line(struct irq_domain *domain, unsigned int irq, irq_hw_number_t line)
{
	irq_set_chip_and_handler(irq, &ready_chip, handle_level_irq);

	return 0;
}

static const struct irq_domain_ops domain_ops = {
	.map = map_line,
	.xlate = irq_domain_xlate_twocell,
};

static int relay_probe(struct platform_device *pdev)
{
	struct spi_controller *host = __devm_spi_alloc_controller(&pdev->dev, 0, false);
	int ret;

	relay.domain = irq_domain_create_linear(dev_fwnode(&pdev->dev), RELAY_BRIDGES, &domain_ops,
						NULL);
	if (!host || !relay.domain)
		return -ENOMEM;

	device_set_node(&host->dev, dev_fwnode(&pdev->dev));
	host->bus_num = -1;
	host->num_chipselect = RELAY_BRIDGES;
	host->bits_per_word_mask = SPI_BPW_MASK(8);
	host->max_message_size = max_message_size;
	host->prepare_message = check_message;
	host->transfer_one_message = transfer_message;

	ret = devm_spi_register_controller(&pdev->dev, host);
	if (!ret)
		queue_delayed_work(system_long_wq, &relay.poll, 0);

	return ret;
}

/* No alias: the bridges' driver would wait for a wire that is not yet joined. */
static const struct of_device_id relay_of_match[] = {
	{ .compatible = "linescan,relay" },
	{ }
};

static struct platform_driver relay_driver = {
	.driver = {
		.name = "linescan-relay",
		.of_match_table = relay_of_match,
		.suppress_bind_attrs = true,
	},
	.probe = relay_probe,
};

/* It lasts as long as the guest. */
static int __init relay_init(void)
{
	int ret;

	mutex_init(&relay.lock);
	init_completion(&relay.asked);
	init_completion(&relay.answered);
	INIT_DELAYED_WORK(&relay.poll, poll_bridges);

	ret = misc_register(&wire);
	if (ret)
		return ret;

	ret = platform_driver_register(&relay_driver);
	if (ret)
		return ret;

	return platform_driver_register(&relay_axi_driver);
}
module_init(relay_init);

MODULE_DESCRIPTION("SPI and AXI links to bridges that run on the host");
MODULE_LICENSE("GPL");
