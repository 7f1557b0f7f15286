/* SPDX-License-Identifier: GPL-2.0-only */
/* SPI0, as the rest of the Pi's registers see it. Hold sim_lock to read and write. */

#ifndef SIM_PI_SPI_H
#define SIM_PI_SPI_H

#include "../board.h"

void sim_pi_spi_connect(struct sim_board *board);
u32 sim_pi_spi_read(unsigned int offset);
void sim_pi_spi_write(unsigned int offset, u32 value);

#endif
