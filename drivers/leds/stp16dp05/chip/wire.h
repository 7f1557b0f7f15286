/* SPDX-License-Identifier: GPL-2.0-only */
/* Bits on the wire: SPI transfers, single clocks and the latch */

#ifndef STP16DP05_WIRE_H
#define STP16DP05_WIRE_H

#include <linux/spi/spi.h>

#include "pins.h"

struct stp16_wire {
	struct spi_device *spi;
	struct stp16_pins pins;
	unsigned int outputs;
	u8 *tx;
	u8 *rx;
	unsigned int claims;
};

/* The longest transfer, which measures a chain of twice the limit */
#define STP16_WIRE_BYTES	(2 * STP16_MAX_OUTPUTS / BITS_PER_BYTE + sizeof(u32))

int stp16_wire_init(struct stp16_wire *wire, struct spi_device *spi, unsigned int outputs);
bool stp16_wire_reads_back(const struct stp16_wire *wire);
bool stp16_wire_has_single_clocks(const struct stp16_wire *wire);

/* The rest go between these two. */
void stp16_wire_claim(struct stp16_wire *wire);
void stp16_wire_release(struct stp16_wire *wire);

int stp16_wire_latch_frame(struct stp16_wire *wire, const unsigned long *frame);
int stp16_wire_latch_zeros(struct stp16_wire *wire, u8 first_byte);
int stp16_wire_fill(struct stp16_wire *wire, u8 byte);
int stp16_wire_send_word(struct stp16_wire *wire, u32 word);
int stp16_wire_clock(struct stp16_wire *wire, unsigned int count);
int stp16_wire_clock_lit(struct stp16_wire *wire, const unsigned long *latched);
bool stp16_wire_received(const struct stp16_wire *wire, unsigned int clock);
bool stp16_wire_received_single(const struct stp16_wire *wire);

#endif
