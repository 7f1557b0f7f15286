// SPDX-License-Identifier: GPL-2.0-only
/* Calls to the board's controllers that fail on demand */

#include <linux/export.h>
#include <linux/spi/spi.h>

#include "board.h"

struct sim_tap {
	struct sim_board *board;
	int (*transfer)(struct spi_controller *host, struct spi_device *spi,
			struct spi_transfer *transfer);
};

int sim_fail(struct sim_board *board, enum sim_call call)
{
	struct sim_failure *failure = &board->failure;

	if (failure->call != call || !failure->count)
		return 0;

	if (failure->skip) {
		failure->skip--;
		return 0;
	}

	if (failure->one_in && prandom_u32_state(&board->model.random) % failure->one_in)
		return 0;

	failure->count--;
	failure->hits++;
	failure->skip = failure->spacing;

	return failure->error;
}

static int sim_failing_transfer(struct spi_controller *host, struct spi_device *spi,
				struct spi_transfer *transfer)
{
	struct sim_tap *tap = dev_get_platdata(&host->dev);
	struct sim_board *board = tap->board;
	unsigned int len = transfer->len;
	int ret;

	ret = sim_fail(board, SIM_CALL_SPI);
	if (ret)
		return ret;

	ret = sim_fail(board, SIM_CALL_SPI_MIDWAY);
	if (!ret)
		return tap->transfer(host, spi, transfer);

	transfer->len = DIV_ROUND_UP(len, 2);
	tap->transfer(host, spi, transfer);
	transfer->len = len;
	if (len > 1 && transfer->bits_per_word == BITS_PER_BYTE)
		board->model.torn_clocks = sim_model_outputs(&board->model);

	return ret;
}

/* Goes between the SPI core and any host, since spi-gpio never fails by itself. */
int sim_failure_attach(struct sim_board *board, struct spi_controller *host)
{
	struct sim_tap *tap;

	if (host->transfer_one == sim_failing_transfer)
		return 0;

	tap = devm_kmalloc(board->dev, sizeof(*tap), GFP_KERNEL);
	if (!tap)
		return -ENOMEM;

	*tap = (struct sim_tap){ board, host->transfer_one };
	host->dev.platform_data = tap;
	host->transfer_one = sim_failing_transfer;

	return 0;
}
EXPORT_SYMBOL_GPL(sim_failure_attach);
