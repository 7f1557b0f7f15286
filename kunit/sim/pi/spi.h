/* SPDX-License-Identifier: GPL-2.0-only */
/* SPI0, as the rest of the Pi's registers see it. Hold sim_lock to move any data. */

#ifndef SIM_PI_SPI_H
#define SIM_PI_SPI_H

#include "../board.h"

void sim_pi_spi_connect(struct sim_board *board);
u32 sim_pi_spi_read(unsigned int offset);
void sim_pi_spi_write(unsigned int offset, u32 value);
u64 sim_pi_spi_begin_dma(unsigned int len);
void sim_pi_spi_end_dma(const u8 *tx, u8 *rx, unsigned int len);

/* dma.c */
int sim_pi_dma_register(struct device *dev);

#endif
