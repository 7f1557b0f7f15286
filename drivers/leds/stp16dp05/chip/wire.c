// SPDX-License-Identifier: GPL-2.0-only
/*
 * A frame is one bit for each output, highest output first, then a pulse on LE.
 * The chips cannot be deselected, so the bus is locked until the frame is latched.
 *
 * Without a GPIO for LE, the host's chip select is wired to it. That rises at the
 * end of every transfer, and the pulse on the missing GPIO does nothing.
 */

#include <linux/spi/spi.h>
#include <linux/string.h>

#include "wire.h"

/* With nothing to receive, a host may return before the last bit has left. */
#define STP16_DRAIN_CLOCKS	16

bool stp16_wire_reads_back(const struct stp16_wire *wire)
{
	const struct spi_device *spi = wire->spi;

	return !(spi->mode & (SPI_NO_RX | SPI_3WIRE)) &&
	       !(spi->controller->flags & (SPI_CONTROLLER_HALF_DUPLEX | SPI_CONTROLLER_NO_RX));
}

bool stp16_wire_has_single_clocks(const struct stp16_wire *wire)
{
	return wire->pins.borrows_sck || spi_is_bpw_supported(wire->spi, 1);
}

/* Claims nest, so that a step of a scan keeps the bus until the picture is back. */
void stp16_wire_claim(struct stp16_wire *wire)
{
	if (!wire->claims++)
		spi_bus_lock(wire->spi->controller);
}

void stp16_wire_release(struct stp16_wire *wire)
{
	if (!--wire->claims)
		spi_bus_unlock(wire->spi->controller);
}

static int stp16_wire_transfer(struct stp16_wire *wire, unsigned int words, u8 bits_per_word)
{
	struct spi_transfer transfer = {
		.tx_buf = wire->tx,
		.len = words,
		.bits_per_word = bits_per_word,
	};
	struct spi_message message;

	lockdep_assert_held(&wire->spi->controller->bus_lock_mutex);

	if (stp16_wire_reads_back(wire)) {
		transfer.rx_buf = wire->rx;
	} else {
		transfer.delay.value = STP16_DRAIN_CLOCKS;
		transfer.delay.unit = SPI_DELAY_UNIT_SCK;
	}

	spi_message_init_with_transfers(&message, &transfer, 1);
	stp16_pwm_settle(&wire->pins.pwm);

	return spi_sync_locked(wire->spi, &message);
}

static int stp16_wire_shift_and_latch(struct stp16_wire *wire, unsigned int bytes)
{
	int ret;

	ret = stp16_wire_transfer(wire, bytes, BITS_PER_BYTE);
	if (ret)
		return ret;

	return stp16_pins_pulse_latch(&wire->pins);
}

int stp16_wire_latch_frame(struct stp16_wire *wire, const unsigned long *frame)
{
	unsigned int i, bytes = wire->outputs / BITS_PER_BYTE;

	for (i = 0; i < bytes; i++)
		wire->tx[bytes - 1 - i] = bitmap_get_value8(frame, i * BITS_PER_BYTE);

	return stp16_wire_shift_and_latch(wire, bytes);
}

/*
 * @first_byte goes right through the chain ahead of the zeros, so a chip that
 * skips one shift after a window is still cleared.
 */
int stp16_wire_latch_zeros(struct stp16_wire *wire, u8 first_byte)
{
	unsigned int bytes = wire->outputs / BITS_PER_BYTE;

	wire->tx[0] = first_byte;
	memset(wire->tx + 1, 0, bytes);

	return stp16_wire_shift_and_latch(wire, bytes + 1);
}

/* Fills the registers, but does not latch. */
int stp16_wire_fill(struct stp16_wire *wire, u8 byte)
{
	unsigned int bytes = wire->outputs / BITS_PER_BYTE;

	memset(wire->tx, byte, bytes);

	return stp16_wire_transfer(wire, bytes, BITS_PER_BYTE);
}

/* The longest transfer: @word, and zeros after it */
int stp16_wire_send_word(struct stp16_wire *wire, u32 word)
{
	__be32 first = cpu_to_be32(word);

	memcpy_and_pad(wire->tx, STP16_WIRE_BYTES, &first, sizeof(first), 0);

	return stp16_wire_transfer(wire, STP16_WIRE_BYTES, BITS_PER_BYTE);
}

/* Single clocks, while the pins are borrowed. SDI is low, or what the host left there. */
int stp16_wire_clock(struct stp16_wire *wire, unsigned int count)
{
	int ret = 0;

	if (!wire->pins.borrows_sck) {
		memset(wire->tx, 0, count);
		return stp16_wire_transfer(wire, count, 1);
	}

	while (count-- && !ret)
		ret = stp16_pins_pulse_clock(&wire->pins);

	return ret;
}

/* At full duty, sends two clocks or more that no notch meets. @latched stays latched. */
int stp16_wire_clock_lit(struct stp16_wire *wire, const unsigned long *latched)
{
	struct stp16_pins *pins = &wire->pins;
	int ret;

	/* The loan takes CLK from the host, and single clocks would pass a chip select's LE. */
	if (pins->borrows_sck && !stp16_pins_have_latch(pins))
		return 0;

	ret = stp16_pins_borrow(pins) ?: stp16_pins_set_enable(pins, true);
	if (ret)
		return stp16_pins_give_back(pins, ret);

	if (pins->borrows_sck)
		ret = stp16_wire_clock(wire, 2);
	else if (stp16_pins_have_latch(pins))
		ret = stp16_wire_transfer(wire, 1, BITS_PER_BYTE);
	else
		ret = stp16_wire_latch_frame(wire, latched);

	return stp16_pins_give_back(pins, ret);
}

/* SDO at a clock of the last transfer */
bool stp16_wire_received(const struct stp16_wire *wire, unsigned int clock)
{
	return wire->rx[clock / BITS_PER_BYTE] & (0x80 >> clock % BITS_PER_BYTE);
}

/* SDO at one single clock that the host sent */
bool stp16_wire_received_single(const struct stp16_wire *wire)
{
	return wire->rx[0] & 1;
}

int stp16_wire_init(struct stp16_wire *wire, struct spi_device *spi, unsigned int outputs)
{
	struct device *dev = &spi->dev;
	int ret;

	wire->spi = spi;
	wire->outputs = outputs;

	/* Allocations of their own, for DMA */
	wire->tx = devm_kzalloc(dev, STP16_WIRE_BYTES, GFP_KERNEL);
	wire->rx = devm_kzalloc(dev, STP16_WIRE_BYTES, GFP_KERNEL);
	if (!wire->tx || !wire->rx)
		return -ENOMEM;

	spi->mode &= ~(SPI_MODE_X_MASK | SPI_LSB_FIRST);
	spi->bits_per_word = BITS_PER_BYTE;
	ret = spi_setup(spi);
	if (ret)
		return dev_err_probe(dev, ret, "cannot set up SPI mode 0\n");

	return stp16_pins_init(&wire->pins, dev);
}
