// SPDX-License-Identifier: GPL-2.0-only
/*
 * What the chips see: frames, mode keys and the detection window
 *
 * A frame is one bit for each output, highest output first, then a pulse on
 * LE. The chips also watch OE and LE on every rising edge of CLK, for a key:
 *
 *          enter          pattern   fill    window   result       resume
 *   CLK    | | | | |      ||||||   ||||||   | |   |  ||||||||     | | | | |
 *   OE     H L H H H      H        H        L L   L  H            H L H H H
 *   LE     L L L H L      L     ^  L        L        L        ^   L L L L L
 *
 * A PWM on OE would spell keys by chance, so OE is steady while CLK runs.
 * There is no chip select, so the bus is locked until the frame is latched.
 */

#include <linux/delay.h>
#include <linux/spi/spi.h>
#include <linux/string.h>

#include "stp16dp05.h"

#define STP16_KEY_EDGES		5
#define STP16_KEY_OE_EDGE	1
#define STP16_KEY_LE_EDGE	3

/* The datasheet asks for 1 us; power-saving parts must wake up first. */
#define STP16_WINDOW_US		5

/* With nothing to receive, a host may return before the last bit has left. */
#define STP16_DRAIN_CLOCKS	16

const DECLARE_BITMAP(stp16_no_outputs, STP16_MAX_OUTPUTS);

static unsigned int stp16_wire_frame_bytes(const struct stp16_wire *wire)
{
	return wire->outputs / BITS_PER_BYTE;
}

/* Claims nest, so that a scan keeps the bus until the user's frame is back. */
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

	if (wire->spi->mode & SPI_NO_RX) {
		transfer.delay.value = STP16_DRAIN_CLOCKS;
		transfer.delay.unit = SPI_DELAY_UNIT_SCK;
	} else {
		transfer.rx_buf = wire->rx;
	}

	spi_message_init_with_transfers(&message, &transfer, 1);
	stp16_pins_settle(&wire->pins);

	return spi_sync_locked(wire->spi, &message);
}

static int stp16_wire_fill(struct stp16_wire *wire, unsigned int bytes, bool value)
{
	memset(wire->tx, value ? 0xff : 0, bytes);

	return stp16_wire_transfer(wire, bytes, BITS_PER_BYTE);
}

static bool stp16_wire_received(const struct stp16_wire *wire, unsigned int clock)
{
	return wire->rx[clock / BITS_PER_BYTE] & (0x80 >> clock % BITS_PER_BYTE);
}

static int stp16_wire_latch(struct stp16_wire *wire)
{
	int ret = stp16_pins_pulse(wire->pins.latch);

	if (ret)
		wire->in_doubt = true;

	return ret;
}

static int stp16_wire_send_frame(struct stp16_wire *wire, const unsigned long *frame)
{
	unsigned int i, bytes = stp16_wire_frame_bytes(wire);
	int ret;

	for (i = 0; i < bytes; i++)
		wire->tx[bytes - 1 - i] = bitmap_get_value8(frame, i * BITS_PER_BYTE);

	ret = stp16_wire_transfer(wire, bytes, BITS_PER_BYTE) ?: stp16_wire_latch(wire);
	if (!ret)
		bitmap_copy(wire->latched, frame, wire->outputs);

	return ret;
}

/*
 * Latches zeros. A byte of @marker bits goes first, right through the chain,
 * so a chip that skips one shift after a window is still cleared.
 */
static int stp16_wire_flush(struct stp16_wire *wire, bool marker)
{
	unsigned int bytes = stp16_wire_frame_bytes(wire);
	int ret;

	wire->tx[0] = marker ? 0xff : 0;
	memset(wire->tx + 1, 0, bytes);

	ret = stp16_wire_transfer(wire, bytes + 1, BITS_PER_BYTE) ?: stp16_wire_latch(wire);
	if (!ret)
		bitmap_zero(wire->latched, wire->outputs);

	return ret;
}

/* Single clocks. On a borrowed pin, SDI is whatever the host left on it. */
static int stp16_wire_clock(struct stp16_wire *wire, unsigned int count, bool sdi)
{
	int ret = 0;

	if (!wire->pins.sck) {
		memset(wire->tx, sdi, count);
		return stp16_wire_transfer(wire, count, 1);
	}

	while (count-- && !ret)
		ret = stp16_pins_pulse(wire->pins.sck);

	return ret;
}

/* Ends a run of single clocks that came to @error, with OE high and LE low. */
static int stp16_wire_end_loan(struct stp16_wire *wire, int error)
{
	struct stp16_pins *pins = &wire->pins;

	if (!error)
		return stp16_pins_give_back(pins);

	/* Best effort: the wire is now in doubt, so its next use resets them again. */
	stp16_pins_give_back(pins);
	stp16_pins_reset(pins);

	return error;
}

/* The keys must alternate, so this goes on from where the last one ended. */
static int stp16_wire_keys(struct stp16_wire *wire, unsigned int count)
{
	struct stp16_pins *pins = &wire->pins;
	int ret;

	ret = stp16_pins_borrow(pins);
	while (!ret && count) {
		unsigned int edge = wire->key_edge;

		ret = stp16_pins_set_enable(pins, edge % STP16_KEY_EDGES == STP16_KEY_OE_EDGE) ?:
		      stp16_pins_set(pins->latch, edge == STP16_KEY_LE_EDGE) ?:
		      stp16_wire_clock(wire, 1, false);
		if (ret)
			break;

		wire->key_edge = (edge + 1) % (2 * STP16_KEY_EDGES);
		if (wire->key_edge % STP16_KEY_EDGES == 0)
			count--;
	}

	return stp16_wire_end_loan(wire, ret);
}

/* Two clocks, a pause and a third, as in figure 20 of the datasheet */
static int stp16_wire_window(struct stp16_wire *wire, bool sdi)
{
	struct stp16_pins *pins = &wire->pins;
	int ret;

	ret = stp16_pins_borrow(pins) ?:
	      stp16_pins_set_enable(pins, true) ?:
	      stp16_wire_clock(wire, 2, sdi);
	if (!ret) {
		udelay(STP16_WINDOW_US);
		ret = stp16_wire_clock(wire, 1, sdi) ?: stp16_pins_set_enable(pins, false);
	}

	return stp16_wire_end_loan(wire, ret);
}

/* Sends keys up to the end of a pair. A key lights whatever is latched. */
static int stp16_wire_finish_keys(struct stp16_wire *wire)
{
	int ret = 0;

	do {
		if (wire->key_edge % STP16_KEY_EDGES == 0)
			ret = stp16_wire_flush(wire, false);
		ret = ret ?: stp16_wire_keys(wire, 1);
	} while (!ret && wire->key_edge);

	return ret;
}

/*
 * Nothing tells us the chips' mode, and a lone resume key is undefined. So
 * finish the pair that a failure cut short, if any, and send a whole one: the
 * failed call may or may not have made its edge.
 */
static int stp16_wire_recover(struct stp16_wire *wire)
{
	int ret;

	ret = stp16_pins_reset(&wire->pins);
	if (!ret && wire->key_edge)
		ret = stp16_wire_finish_keys(wire);
	if (!ret)
		ret = wire->uses_keys ? stp16_wire_finish_keys(wire) :
					stp16_wire_flush(wire, false);

	wire->in_doubt = ret;

	return ret;
}

/* From any state to: normal mode, OE high, and nothing latched. */
int stp16_wire_clear(struct stp16_wire *wire)
{
	int ret;

	stp16_wire_claim(wire);
	if (wire->in_doubt)
		ret = stp16_wire_recover(wire);
	else
		ret = stp16_pins_set_duty(&wire->pins, 0) ?: stp16_wire_flush(wire, false);
	stp16_wire_release(wire);

	return ret;
}

/* Leaves the chips dark, and ready to lose their supply or their driver. */
int stp16_wire_stop(struct stp16_wire *wire)
{
	int cleared = stp16_wire_clear(wire);
	int stopped = stp16_pins_stop(&wire->pins, !cleared);

	wire->in_doubt = true;

	return cleared ?: stopped;
}

bool stp16_wire_holds(const struct stp16_wire *wire, const unsigned long *frame)
{
	return !wire->in_doubt && bitmap_equal(frame, wire->latched, wire->outputs);
}

int stp16_wire_show(struct stp16_wire *wire, const unsigned long *frame, unsigned int duty)
{
	struct stp16_pins *pins = &wire->pins;
	int ret = 0;

	/* An empty frame is dark at any duty, so keep OE still for the next. */
	if (bitmap_empty(frame, wire->outputs))
		duty = pins->duty == STP16_DUTY_FULL ? STP16_DUTY_FULL : 0;

	if (!stp16_wire_holds(wire, frame)) {
		stp16_wire_claim(wire);
		if (wire->in_doubt)
			ret = stp16_wire_recover(wire);
		else if (duty != STP16_DUTY_FULL || pins->duty != STP16_DUTY_FULL)
			ret = stp16_pins_set_duty(pins, 0);
		ret = ret ?: stp16_wire_send_frame(wire, frame);
		stp16_wire_release(wire);
	}

	return ret ?: stp16_pins_set_duty(pins, duty);
}

/* What comes between the two keys. It ends with zeros latched. */
static int stp16_wire_pass(struct stp16_wire *wire, const unsigned long *pattern, bool marker,
			   unsigned long *samples)
{
	unsigned int i;
	int ret;

	ret = stp16_wire_send_frame(wire, pattern) ?:
	      stp16_wire_fill(wire, stp16_wire_frame_bytes(wire), !marker) ?:
	      stp16_wire_window(wire, !marker);
	if (ret)
		return ret;

	/* A borrowed clock takes no sample. Make it look like no answer. */
	__assign_bit(0, samples, wire->pins.borrows_sck ? !marker : wire->rx[0] & 1);

	ret = stp16_wire_flush(wire, marker);
	if (ret)
		return ret;

	for (i = 0; i < wire->outputs + BITS_PER_BYTE; i++)
		__assign_bit(i + 1, samples, stp16_wire_received(wire, i));

	return 0;
}

/**
 * stp16_wire_test() - have the chips test some outputs, twice
 * @wire: a claimed and cleared chain, which is left so
 * @pattern: the outputs to light
 * @zero: gets SDO at the window's last clock and at the next outputs + 8, from
 *	a pass that fills the registers with ones and has zeros follow the result
 * @one: the same from a pass that does the opposite
 *
 * Return: 0, or the error of the call that failed.
 */
int stp16_wire_test(struct stp16_wire *wire, const unsigned long *pattern,
		    unsigned long *zero, unsigned long *one)
{
	int ret;

	ret = stp16_wire_keys(wire, 1) ?: stp16_wire_pass(wire, pattern, false, zero) ?:
	      stp16_wire_keys(wire, 2) ?: stp16_wire_pass(wire, pattern, true, one) ?:
	      stp16_wire_keys(wire, 1);
	wire->in_doubt = ret;

	return ret;
}

/* Counts the clocks that a step on SDI takes to reach SDO; 0 if it never does. */
int stp16_wire_measure_loop(struct stp16_wire *wire, unsigned int *clocks)
{
	unsigned int i, ones = 0, total = STP16_WIRE_BYTES * BITS_PER_BYTE;
	int ret;

	ret = stp16_wire_fill(wire, STP16_WIRE_BYTES, true) ?:
	      stp16_wire_fill(wire, STP16_WIRE_BYTES, false);
	if (ret)
		return ret;

	*clocks = 0;
	for (i = 0; i < total; i++) {
		if (!stp16_wire_received(wire, i))
			continue;
		/* A one after a zero is noise on a floating pin. */
		if (ones++ != i)
			return 0;
	}

	if (ones < total)
		*clocks = ones;

	return 0;
}

int stp16_wire_init(struct stp16_wire *wire, struct spi_device *spi, unsigned int outputs)
{
	struct device *dev = &spi->dev;
	int ret;

	wire->spi = spi;
	wire->outputs = outputs;
	wire->in_doubt = true;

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
