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

#include <linux/property.h>
#include <linux/sched.h>
#include <linux/string.h>

#include "chip.h"

/* With nothing to receive, a host may return before the last bit has left. */
#define STP16_DRAIN_CLOCKS	16

/* What a host's interrupt is taken to spend on each word: a few reads and writes of registers */
#define STP16_IRQ_WORD_NS	600

/* What is sent to measure the chain, in a transfer for twice the longest chain */
#define STP16_LOOP_WORD		0xf5c39a61
#define STP16_WIRE_BYTES	(2 * STP16_MAX_OUTPUTS / BITS_PER_BYTE + sizeof(u32))

bool stp16_wire_reads_back(const struct stp16_chips *chips)
{
	const struct spi_device *spi = chips->spi;

	return !(spi->mode & (SPI_NO_RX | SPI_3WIRE)) &&
	       !(spi->controller->flags & (SPI_CONTROLLER_HALF_DUPLEX | SPI_CONTROLLER_NO_RX));
}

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

/*
 * Pins, pin states and the PWM are set with the bus locked, so a provider on this bus would
 * wait for ever. Refuses a @property that names one. @cells is NULL if it has phandles only.
 */
int stp16_bus_check_providers(struct stp16_chips *chips, const char *property, const char *cells)
{
	struct fwnode_handle *bus = dev_fwnode(&chips->spi->controller->dev);
	struct device *dev = &chips->spi->dev;
	struct fwnode_reference_args args;
	struct fwnode_handle *node;
	unsigned int i = 0;

	while (!fwnode_property_get_reference_args(dev_fwnode(dev), property, cells, 0, i++,
						   &args)) {
		/* The host's own node may provide pins too, and needs no transfer for them. */
		node = fwnode_get_next_parent(args.fwnode);
		while (node && node != bus)
			node = fwnode_get_next_parent(node);
		fwnode_handle_put(node);
		if (node)
			return dev_err_probe(dev, -EINVAL,
					     "%s: that device is on the chain's own SPI bus, which is locked while it is used; give one of them another bus\n",
					     property);
	}

	return 0;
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

static int stp16_wire_transfer(struct stp16_chips *chips, unsigned int words, u8 bits_per_word)
{
	struct spi_transfer transfer = {
		.tx_buf = chips->tx,
		.len = words,
		.bits_per_word = bits_per_word,
	};
	struct spi_message message;
	unsigned long sleeps;
	int ret;

	lockdep_assert_held(&chips->spi->controller->bus_lock_mutex);

	if (stp16_wire_reads_back(chips)) {
		transfer.rx_buf = chips->rx;
	} else {
		transfer.delay.value = STP16_DRAIN_CLOCKS;
		transfer.delay.unit = SPI_DELAY_UNIT_SCK;
	}

	spi_message_init_with_transfers(&message, &transfer, 1);
	stp16_pwm_settle(&chips->pwm);

	sleeps = current->nvcsw;
	ret = spi_sync_locked(chips->spi, &message);
	if (current->nvcsw != sleeps)
		chips->irq_ns += words * STP16_IRQ_WORD_NS;

	return ret;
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
 * @first_byte goes right through the chain ahead of the zeros, so a chip that
 * skips one shift after a window is still cleared.
 */
int stp16_wire_latch_zeros(struct stp16_chips *chips, u8 first_byte)
{
	unsigned int bytes = chips->outputs / BITS_PER_BYTE;

	chips->tx[0] = first_byte;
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

/* Sends two clocks or more with OE truly low, and leaves the latches as they are. */
int stp16_wire_clock_lit(struct stp16_chips *chips)
{
	int ret;

	/*
	 * Borrowing takes CLK from the host, and a GPIO's clocks would pass an LE that
	 * is high.
	 */
	if (chips->borrows_sck && !chips->latch.gpio)
		return 0;

	ret = stp16_bus_drain(chips) ?: stp16_pins_borrow(chips) ?:
	      stp16_pins_set_enable(chips, true);
	if (ret)
		return stp16_pins_give_back(chips, ret);

	if (chips->borrows_sck)
		ret = stp16_wire_clock(chips, 2);
	else if (chips->latch.gpio)
		ret = stp16_wire_transfer(chips, 1, BITS_PER_BYTE);
	else
		ret = stp16_wire_latch_frame(chips, chips->latched);

	return stp16_pins_give_back(chips, ret);
}

/* Returns the clocks that a word on SDI takes to reach SDO, 0 if it never does, or an error. */
int stp16_wire_measure_loop(struct stp16_chips *chips)
{
	__be32 word = cpu_to_be32(STP16_LOOP_WORD);
	unsigned int i, clocks = 0;
	u32 last_bits = 0;
	int ret;

	memcpy_and_pad(chips->tx, STP16_WIRE_BYTES, &word, sizeof(word), 0);
	ret = stp16_wire_transfer(chips, STP16_WIRE_BYTES, BITS_PER_BYTE);
	if (ret)
		return ret;

	/* The word must be the last thing to come out, or it was noise on a floating pin. */
	for (i = 1; i <= STP16_WIRE_BYTES * BITS_PER_BYTE; i++) {
		last_bits = last_bits << 1 | stp16_sdo_at(chips->rx, i - 1);
		if (last_bits == STP16_LOOP_WORD)
			clocks = i - BITS_PER_TYPE(last_bits);
		else if (last_bits & 1)
			clocks = 0;
	}

	return clocks;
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
