// SPDX-License-Identifier: GPL-2.0-only
/*
 * Puts bits on the wire: SPI transfers, single clocks and the latch.
 *
 * A frame is one bit for each output, highest output first, then a pulse on LE.
 * The chips cannot be deselected, so the bus is locked until the frame is latched.
 *
 * Without a GPIO for LE, the host's chip select is wired to it. That rises at the
 * end of every transfer, and the pulse on the missing GPIO does nothing.
 */

#include <linux/string.h>

#include "chip.h"

/* With nothing to receive, a host may return before the last bit has left. */
#define STP16_DRAIN_CLOCKS	16

/* What is sent to measure the chain, in a transfer for twice the longest chain */
#define STP16_LOOP_WORD		0xf5c39a61
#define STP16_WIRE_BYTES	(2 * STP16_MAX_OUTPUTS / BITS_PER_BYTE + sizeof(u32))

bool stp16_wire_reads_back(const struct stp16_chips *chips)
{
	const struct spi_device *spi = chips->spi;

	return !(spi->mode & (SPI_NO_RX | SPI_3WIRE)) &&
	       !(spi->controller->flags & (SPI_CONTROLLER_HALF_DUPLEX | SPI_CONTROLLER_NO_RX));
}

/* Sends @words from chips->tx, each in a byte of its own, and reads SDO into chips->rx. */
static int stp16_wire_transfer(struct stp16_chips *chips, unsigned int words, u8 bits_per_word)
{
	struct spi_transfer transfer = {
		.tx_buf = chips->tx,
		.len = words,
		.bits_per_word = bits_per_word,
	};
	struct spi_message message;

	lockdep_assert_held(&chips->spi->controller->bus_lock_mutex);

	if (stp16_wire_reads_back(chips)) {
		transfer.rx_buf = chips->rx;
	} else {
		transfer.delay.value = STP16_DRAIN_CLOCKS;
		transfer.delay.unit = SPI_DELAY_UNIT_SCK;
	}

	spi_message_init_with_transfers(&message, &transfer, 1);
	stp16_pwm_settle(&chips->pwm);

	if (chips->hooks)
		return chips->hooks->send(chips->owner, chips->spi, &message, words);

	return spi_sync_locked(chips->spi, &message);
}

static int stp16_wire_shift_and_latch(struct stp16_chips *chips, unsigned int bytes)
{
	int ret;

	ret = stp16_wire_transfer(chips, bytes, BITS_PER_BYTE);
	if (ret)
		return ret;

	chips->latched_at = ktime_get();

	return stp16_pin_pulse(&chips->latch);
}

int stp16_wire_latch_frame(struct stp16_chips *chips, const unsigned long *frame)
{
	unsigned int i, bytes = chips->outputs / BITS_PER_BYTE;

	for (i = 0; i < bytes; i++)
		chips->tx[bytes - 1 - i] = bitmap_get_value8(frame, i * BITS_PER_BYTE);

	return stp16_wire_shift_and_latch(chips, bytes);
}

/*
 * The @marker goes right through the chain ahead of the zeros, and so follows a pass's result
 * out of SDO. Its clocks are needed even if it is 0: by one reading of the datasheet, a chip
 * skips the first shift after a window.
 */
int stp16_wire_latch_zeros(struct stp16_chips *chips, u8 marker)
{
	unsigned int bytes = chips->outputs / BITS_PER_BYTE;

	chips->tx[0] = marker;
	memset(chips->tx + 1, 0, bytes);

	return stp16_wire_shift_and_latch(chips, bytes + 1);
}

/* Shifts, but does not latch. */
int stp16_wire_fill(struct stp16_chips *chips, u8 byte, unsigned int bytes)
{
	memset(chips->tx, byte, bytes);

	return stp16_wire_transfer(chips, bytes, BITS_PER_BYTE);
}

/* Single clocks, while the pins are borrowed. SDI is low, or what the host left there. */
int stp16_wire_clock(struct stp16_chips *chips, unsigned int count)
{
	int ret = 0;

	if (!chips->borrows_sck) {
		memset(chips->tx, 0, count);
		return stp16_wire_transfer(chips, count, 1);
	}

	while (count-- && !ret)
		ret = stp16_pin_pulse(&chips->sck);

	return ret;
}

/* Sends two clocks or more, in whichever way leaves the latches as they are. */
static int stp16_wire_clock_idle(struct stp16_chips *chips)
{
	if (chips->borrows_sck)
		return stp16_wire_clock(chips, 2);

	/* Any byte will do, since LE stays low. */
	if (chips->latch.gpio)
		return stp16_wire_transfer(chips, 1, BITS_PER_BYTE);

	/* The chip select latches every transfer. */
	return stp16_wire_latch_frame(chips, chips->latched);
}

/* Sends two clocks or more with OE steadily low, which the PWM at 100 % may not be. */
int stp16_wire_clock_lit(struct stp16_chips *chips)
{
	int ret;

	/*
	 * A borrowed CLK with LE on the chip select must do without them. LE is high between
	 * transfers, so the GPIO's clocks would shift the latches too. A notch can then spell
	 * a resume key, but no enter key, since LE is low at every clock.
	 */
	if (chips->borrows_sck && !chips->latch.gpio)
		return 0;

	ret = stp16_bus_drain(chips);
	if (!ret)
		ret = stp16_pins_borrow(chips);
	if (!ret)
		ret = stp16_pins_set_enable(chips, true);
	if (!ret)
		ret = stp16_wire_clock_idle(chips);

	return stp16_pins_give_back(chips, ret);
}

/*
 * Returns how many clocks came before STP16_LOOP_WORD in what SDO gave, or 0 if it is not
 * there. Only zeros may follow it, or it was noise on a floating pin.
 */
static unsigned int stp16_wire_find_loop_word(const u8 *rx)
{
	unsigned int clock, found_at = 0;
	u32 last_bits = 0;

	for (clock = 0; clock < STP16_WIRE_BYTES * BITS_PER_BYTE; clock++) {
		bool bit = stp16_sdo_at(rx, clock);

		last_bits = last_bits << 1 | bit;
		if (last_bits == STP16_LOOP_WORD)
			found_at = clock + 1 - BITS_PER_TYPE(last_bits);
		else if (bit)
			found_at = 0;
	}

	return found_at;
}

/* Returns the clocks that a word on SDI takes to reach SDO, 0 if it never does, or an error. */
int stp16_wire_measure_loop(struct stp16_chips *chips)
{
	__be32 word = cpu_to_be32(STP16_LOOP_WORD);
	int ret;

	memcpy_and_pad(chips->tx, STP16_WIRE_BYTES, &word, sizeof(word), 0);
	ret = stp16_wire_transfer(chips, STP16_WIRE_BYTES, BITS_PER_BYTE);
	if (ret)
		return ret;

	return stp16_wire_find_loop_word(chips->rx);
}

int stp16_wire_init(struct stp16_chips *chips)
{
	struct spi_device *spi = chips->spi;
	struct device *dev = &spi->dev;
	int ret;

	/* Allocations of their own, for DMA */
	chips->tx = devm_kzalloc(dev, STP16_WIRE_BYTES, GFP_KERNEL);
	chips->rx = devm_kzalloc(dev, STP16_WIRE_BYTES, GFP_KERNEL);
	if (!chips->tx || !chips->rx)
		return -ENOMEM;

	spi->mode &= ~(SPI_MODE_X_MASK | SPI_LSB_FIRST);
	spi->bits_per_word = BITS_PER_BYTE;
	ret = spi_setup(spi);
	if (ret)
		return dev_err_probe(dev, ret, "cannot set up SPI mode 0\n");

	return 0;
}
