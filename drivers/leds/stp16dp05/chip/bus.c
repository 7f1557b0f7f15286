// SPDX-License-Identifier: GPL-2.0-only
/* Shares the SPI bus with other devices. The chips cannot be deselected, so they need it locked. */

#include <linux/property.h>

#include "chip.h"

static int stp16_is_other_device(struct device *dev, void *ours)
{
	return dev != ours;
}

/* Devices come and go with overlays, so this looks each time. */
bool stp16_bus_is_shared(const struct stp16_chips *chips)
{
	return device_for_each_child(&chips->spi->controller->dev, &chips->spi->dev,
				     stp16_is_other_device);
}

/* Calls nest, so that a step of a scan can keep the bus until the LEDs are lit again. */
void stp16_bus_lock(struct stp16_chips *chips)
{
	if (!chips->bus_locks++)
		spi_bus_lock(chips->spi->controller);
}

void stp16_bus_unlock(struct stp16_chips *chips)
{
	if (!--chips->bus_locks)
		spi_bus_unlock(chips->spi->controller);
}

/*
 * The lock keeps new messages out, but those that other devices have queued still go, and
 * need the clock pin. This waits for them, with an empty message that goes behind them.
 * Call it between taking the lock and borrowing that pin.
 */
int stp16_bus_drain(struct stp16_chips *chips)
{
	struct spi_transfer transfer = { };
	struct spi_message message;

	if (!chips->borrows_sck || !stp16_bus_is_shared(chips))
		return 0;

	spi_message_init_with_transfers(&message, &transfer, 1);

	return spi_sync_locked(chips->spi, &message);
}

static int stp16_bus_check_provider(struct spi_device *spi, const char *property, const char *cells)
{
	struct fwnode_handle *node, *bus = dev_fwnode(&spi->controller->dev);
	struct fwnode_reference_args args;

	if (fwnode_property_get_reference_args(dev_fwnode(&spi->dev), property, cells, 0, 0, &args))
		return 0;

	/* The host itself may have GPIOs too, and needs no transfer for them. */
	node = fwnode_get_next_parent(args.fwnode);
	while (node && node != bus)
		node = fwnode_get_next_parent(node);
	if (!node)
		return 0;

	fwnode_handle_put(node);

	return dev_err_probe(&spi->dev, -EINVAL,
			     "%s: that device is on the chain's own SPI bus, which is locked while it is needed; move one of them to another bus\n",
			     property);
}

/* The pins and the PWM are set with the bus locked, so a device on it would wait for ever. */
int stp16_bus_check_providers(const struct stp16_chips *chips)
{
	struct spi_device *spi = chips->spi;
	int ret;

	ret = stp16_bus_check_provider(spi, chips->latch.property, "#gpio-cells");
	if (ret)
		return ret;

	ret = stp16_bus_check_provider(spi, chips->enable.property, "#gpio-cells");
	if (ret)
		return ret;

	ret = stp16_bus_check_provider(spi, chips->sck.property, "#gpio-cells");
	if (ret)
		return ret;

	return stp16_bus_check_provider(spi, "pwms", "#pwm-cells");
}
