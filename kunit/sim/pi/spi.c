// SPDX-License-Identifier: GPL-2.0-only
/*
 * The BCM2835's SPI0. Bytes are shifted as their time passes, which is worked out whenever
 * the driver reads the status. A timer stands in for the interrupt. What dma.c sends goes
 * past the FIFOs, and is shifted once all of its time is over.
 */

#include <linux/cleanup.h>
#include <linux/export.h>
#include <linux/hrtimer.h>
#include <linux/kfifo.h>
#include <linux/minmax.h>
#include <linux/moduleparam.h>

#include "registers.h"
#include "spi.h"

#define SPI_CS		0x00
#define SPI_FIFO	0x04
#define SPI_CLK		0x08

#define SPI_CS_INTERRUPTS	(BIT(9) | BIT(10))
#define SPI_CS_DONE		BIT(16)
#define SPI_CS_RXD		BIT(17)
#define SPI_CS_TXD		BIT(18)
#define SPI_CS_RXR		BIT(19)
#define SPI_CS_RXF		BIT(20)

#define SPI_FIFO_BYTES	64
#define SPI_RXR_BYTES	48

/* The core clock in board.dts */
#define SPI_TICK_PS	2500

static unsigned int core_percent = 100;
module_param(core_percent, uint, 0600);
MODULE_PARM_DESC(core_percent, "Of the core clock that the SPI driver knows; an idle Pi has less");

static struct sim_board *chain;
static DEFINE_KFIFO(written, u8, 2 * SPI_FIFO_BYTES);
static DEFINE_KFIFO(received, u8, SPI_FIFO_BYTES);

/* The first so many of those written are gone, but the model has yet to see them. */
static unsigned int gone;

static unsigned int clock_ns;
static u64 byte_began_at;

static u32 interrupts;
static struct hrtimer timer;
static irq_handler_t handler;
static void *handler_data;

/* No more bytes go during the handler. The model takes longer than one, so it would never end. */
static bool handling;

static unsigned int tx_len(void)
{
	return kfifo_len(&written) - gone;
}

static unsigned int rx_len(void)
{
	return kfifo_len(&received) + gone;
}

/* Up to a FIFO's worth of @bytes, which become those that were received */
static void shift(u8 *bytes, unsigned int count)
{
	if (chain)
		sim_board_shift_bytes(chain, bytes, count, clock_ns);
	else
		memset(bytes, 0, count);

	/* A look at the board in the middle of these bytes has put them off. */
	while (chain && ktime_get_ns() < chain->now)
		cpu_relax();
}

/* The model's code takes time as the driver's does, so it runs as seldom as it can. */
static void run_model(void)
{
	u8 bytes[SPI_FIFO_BYTES];
	unsigned int count = kfifo_out(&written, bytes, gone);

	shift(bytes, count);
	kfifo_in(&received, bytes, count);
	gone = 0;
}

static void end_pause(void)
{
	run_model();
	byte_began_at = ktime_get_ns();
	if (chain)
		sim_board_sync(chain);
}

static u32 status(void)
{
	unsigned int count = min(tx_len(), SPI_FIFO_BYTES - rx_len());
	u64 byte_ns = BITS_PER_BYTE * clock_ns;

	if (count && !handling) {
		count = min_t(u64, count, (ktime_get_ns() - byte_began_at) / byte_ns);
		byte_began_at += count * byte_ns;
		gone += count;
	}

	return interrupts |
	       (tx_len() ? 0 : SPI_CS_DONE) |
	       (tx_len() < SPI_FIFO_BYTES ? SPI_CS_TXD : 0) |
	       (rx_len() ? SPI_CS_RXD : 0) |
	       (rx_len() >= SPI_RXR_BYTES ? SPI_CS_RXR : 0) |
	       (rx_len() == SPI_FIFO_BYTES ? SPI_CS_RXF : 0);
}

/* For when DONE or RXR will be set */
static void plan_interrupt(void)
{
	int bytes = clamp_t(int, SPI_RXR_BYTES - rx_len(), 0, tx_len());

	if (interrupts && handler)
		hrtimer_start(&timer, byte_began_at + (u64)bytes * BITS_PER_BYTE * clock_ns,
			      HRTIMER_MODE_ABS_HARD);
}

static enum hrtimer_restart interrupt(struct hrtimer *unused)
{
	scoped_guard(raw_spinlock_irqsave, &sim_lock) {
		status();
		handling = true;
	}

	handler(0, handler_data);

	guard(raw_spinlock_irqsave)(&sim_lock);
	handling = false;
	plan_interrupt();

	return HRTIMER_NORESTART;
}

u32 sim_pi_spi_read(unsigned int offset)
{
	u8 byte;

	if (offset != SPI_FIFO)
		return offset == SPI_CS ? status() : 0;

	if (tx_len() && rx_len() == SPI_FIFO_BYTES)
		end_pause();
	else if (kfifo_is_empty(&received))
		run_model();

	return kfifo_get(&received, &byte) ? byte : 0;
}

void sim_pi_spi_write(unsigned int offset, u32 value)
{
	if (offset == SPI_CS) {
		interrupts = value & SPI_CS_INTERRUPTS;
		plan_interrupt();
	} else if (offset == SPI_FIFO) {
		if (!tx_len())
			end_pause();
		kfifo_put(&written, value);
	} else if (offset == SPI_CLK) {
		clock_ns = (value ?: SZ_64K) * SPI_TICK_PS / (10 * core_percent);
	}
}

/* Returns the time at which @len bytes will have gone. */
u64 sim_pi_spi_begin_dma(unsigned int len)
{
	end_pause();

	return byte_began_at + (u64)len * BITS_PER_BYTE * clock_ns;
}

/* Either buffer may be NULL. */
void sim_pi_spi_end_dma(const u8 *tx, u8 *rx, unsigned int len)
{
	unsigned int done, count;

	for (done = 0; done < len; done += count) {
		u8 bytes[SPI_FIFO_BYTES] = { };

		count = min(len - done, SPI_FIFO_BYTES);
		if (tx)
			memcpy(bytes, tx + done, count);
		shift(bytes, count);
		if (rx)
			memcpy(rx + done, bytes, count);
	}
}

int sim_pi_request_irq(struct device *dev, unsigned int irq, irq_handler_t function,
		       unsigned long flags, const char *name, void *data)
{
	hrtimer_init(&timer, CLOCK_MONOTONIC, HRTIMER_MODE_ABS_HARD);
	timer.function = interrupt;
	handler_data = data;
	handler = function;

	return 0;
}
EXPORT_SYMBOL_GPL(sim_pi_request_irq);

void sim_pi_spi_connect(struct sim_board *board)
{
	chain = board;
}
