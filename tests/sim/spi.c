// SPDX-License-Identifier: GPL-2.0-only
/* The host's SPI controller, as plain as a Raspberry Pi's, with the bridge on it. */

#include <linux/hrtimer.h>
#include <linux/math64.h>
#include <linux/of.h>
#include <linux/sched.h>
#include <linux/spi/spi.h>

#include "sim.h"

#define MAX_SPEED_HZ	50000000
/* A controller polls through a transfer that is shorter than this. */
#define POLL_NS		30000

static size_t max_message_size(struct spi_device *spi)
{
	struct sim *sim = spi_controller_get_devdata(spi->controller);

	return READ_ONCE(sim->settings.max_message_size) ?: SIZE_MAX;
}

static size_t max_transfer_size(struct spi_device *spi)
{
	struct sim *sim = spi_controller_get_devdata(spi->controller);

	return READ_ONCE(sim->settings.max_transfer_size) ?: SIZE_MAX;
}

static void set_cs(struct spi_device *spi, bool high)
{
	struct sim *sim = spi_controller_get_devdata(spi->controller);

	guard(sim)(sim);

	if (high)
		bridge_spi_deselect(&sim->bridge);
	else
		sim_catch_up(sim);
}

static int exchange(struct spi_controller *host, struct spi_device *spi,
		    struct spi_transfer *transfer)
{
	struct sim *sim = spi_controller_get_devdata(host);
	bool is_frames = !transfer->tx_buf;
	bool is_register = transfer->tx_buf && transfer->rx_buf;
	u32 size = transfer->len;
	bool fails = false;

	guard(sim)(sim);

	if (transfer->len > max_transfer_size(spi) ||
	    host->cur_msg->frame_length > max_message_size(spi)) {
		sim_violation(sim, "SPI: longer than the controller's limit");
		return -EMSGSIZE;
	}

	if (sim->settings.link == SIM_LINK_DEAD)
		return -EIO;

	if (is_register && sim_step_fails(sim)) {
		if (!sim->settings.fail_late)
			return -EIO;
		fails = true;
	} else if (is_frames && sim_transfer_fails(sim)) {
		/* Breaks off half way, and leaves the rest of the buffer as it was. */
		size = round_down(size / 2, sizeof(u32));
		fails = true;
	}

	bridge_spi_transfer(&sim->bridge, transfer->tx_buf, transfer->rx_buf, size);
	sim_distort(sim, transfer->rx_buf, size);
	return fails ? -EIO : 0;
}

/* The wait is without the lock, so the bridge makes lines meanwhile. */
static int transfer_one(struct spi_controller *host, struct spi_device *spi,
			struct spi_transfer *transfer)
{
	struct sim *sim = spi_controller_get_devdata(host);
	u64 ns = div_u64((u64)transfer->len * BITS_PER_BYTE * NSEC_PER_SEC, transfer->speed_hz);
	ktime_t end = ktime_add_ns(ktime_get(), ns);
	int ret;

	ret = exchange(host, spi, transfer);
	if (ret || !READ_ONCE(sim->settings.timed_link))
		return ret;

	while (ktime_before(ktime_get(), end)) {
		if (ns < POLL_NS) {
			cpu_relax();
			continue;
		}
		set_current_state(TASK_UNINTERRUPTIBLE);
		schedule_hrtimeout(&end, HRTIMER_MODE_ABS);
	}
	return 0;
}

static void put_node(void *node)
{
	of_node_put(node);
}

int sim_add_spi(struct sim *sim)
{
	struct device_node *node = of_get_child_by_name(sim->dev->of_node, "spi");
	struct spi_controller *host;
	int ret;

	if (!node)
		return 0;

	ret = devm_add_action_or_reset(sim->dev, put_node, node);
	if (ret)
		return ret;

	host = __devm_spi_alloc_controller(sim->dev, 0, false);
	if (!host)
		return -ENOMEM;

	spi_controller_set_devdata(host, sim);
	device_set_node(&host->dev, of_fwnode_handle(node));
	host->bus_num = -1;
	host->num_chipselect = 1;
	host->bits_per_word_mask = SPI_BPW_MASK(8);
	host->max_speed_hz = MAX_SPEED_HZ;
	host->max_transfer_size = max_transfer_size;
	host->max_message_size = max_message_size;
	host->set_cs = set_cs;
	host->transfer_one = transfer_one;

	return devm_spi_register_controller(sim->dev, host);
}
