// SPDX-License-Identifier: GPL-2.0-only
/*
 * A hardware SPI host. Like a Raspberry Pi's it sends whole bytes only, and
 * samples MISO before the edge. "sim,single-bit-words" lifts the first limit.
 * Its own chip selects all come out on LE's pin, if that has the SPI function.
 */

#include <linux/mod_devicetable.h>
#include <linux/platform_device.h>
#include <linux/property.h>
#include <linux/spi/spi.h>

#include "uml.h"

#define SIM_SPI_MAX_HZ		125000000
#define SIM_SPI_CS_NS		20

static void sim_spi_set_cs(struct spi_device *spi, bool high)
{
	struct sim_board *board = spi_controller_get_devdata(spi->controller);

	if (board->function[SIM_PIN_LE] != SIM_MUX_SPI)
		return;

	sim_board_sync(board);
	board->spi_level[SIM_PIN_LE] = high;
	sim_board_route(board);
	sim_wait(board, board->now, SIM_SPI_CS_NS);
}

static int sim_spi_transfer(struct spi_controller *host, struct spi_device *spi,
			    struct spi_transfer *transfer)
{
	unsigned int i, clock_ns = DIV_ROUND_UP(NSEC_PER_SEC, transfer->speed_hz);
	struct sim_board *board = spi_controller_get_devdata(host);
	const u8 *tx = transfer->tx_buf;
	u8 *rx = transfer->rx_buf;
	u64 start;

	sim_board_sync(board);
	start = board->now;
	board->bus_ns += SIM_SPI_LATENCY_NS;
	sim_board_spend(board, SIM_SPI_LATENCY_NS);
	for (i = 0; i < transfer->len; i++) {
		u8 word = sim_board_shift(board, tx ? tx[i] : 0, transfer->bits_per_word, clock_ns);

		if (rx)
			rx[i] = word;
	}
	if (board->mosi_idle != SIM_MOSI_LAST) {
		board->spi_level[SIM_PIN_MOSI] = board->mosi_idle == SIM_MOSI_HIGH;
		sim_board_route(board);
	}

	board->spi_busy = true;
	sim_wait(board, start, 0);
	board->spi_busy = false;

	return 0;
}

static int sim_spi_probe(struct platform_device *pdev)
{
	struct sim_board *board = dev_get_drvdata(pdev->dev.parent);
	struct spi_controller *host;

	host = devm_spi_alloc_host(&pdev->dev, 0);
	if (!host)
		return -ENOMEM;

	platform_set_drvdata(pdev, host);
	spi_controller_set_devdata(host, board);
	device_set_node(&host->dev, dev_fwnode(&pdev->dev));
	host->bus_num = -1;
	host->num_chipselect = 2;
	host->max_speed_hz = SIM_SPI_MAX_HZ;
	host->bits_per_word_mask = SPI_BPW_MASK(8);
	if (device_property_read_bool(&pdev->dev, "sim,single-bit-words"))
		host->bits_per_word_mask |= SPI_BPW_MASK(1);
	if (device_property_read_bool(&pdev->dev, "sim,half-duplex"))
		host->flags = SPI_CONTROLLER_HALF_DUPLEX;
	host->use_gpio_descriptors = true;
	host->set_cs = sim_spi_set_cs;
	host->transfer_one = sim_spi_transfer;

	return devm_spi_register_controller(&pdev->dev, host);
}

static int sim_spi_remove_device(struct device *dev, void *unused)
{
	spi_unregister_device(to_spi_device(dev));

	return 0;
}

/* As a Raspberry Pi's does, just after the devices' own shutdown */
static void sim_spi_shutdown(struct platform_device *pdev)
{
	struct spi_controller *host = platform_get_drvdata(pdev);

	device_for_each_child(&host->dev, NULL, sim_spi_remove_device);
}

static const struct of_device_id sim_spi_ids[] = {
	{ .compatible = "sim,stp16-spi" },
	{ }
};

struct platform_driver sim_spi_driver = {
	.driver = {
		.name = "stp16-sim-spi",
		.of_match_table = sim_spi_ids,
	},
	.probe = sim_spi_probe,
	.shutdown = sim_spi_shutdown,
};
