// SPDX-License-Identifier: GPL-2.0-only
/*
 * The BCM2835's SPI0 without DMA. Bytes are shifted as their time passes, which is
 * worked out whenever the driver reads the status. A timer stands in for the interrupt.
 */

#include <linux/cleanup.h>
#include <linux/export.h>
#include <linux/hrtimer.h>
#include <linux/kfifo.h>
#include <linux/minmax.h>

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

static struct sim_board *chain;
static DEFINE_KFIFO(to_send, u8, SPI_FIFO_BYTES);
static DEFINE_KFIFO(received, u8, SPI_FIFO_BYTES);
static unsigned int clock_ns;
static u64 byte_began_at;

static u32 interrupts;
static struct hrtimer timer;
static irq_handler_t handler;
static void *handler_data;

static bool is_shifting(void)
{
	return !kfifo_is_empty(&to_send) && !kfifo_is_full(&received);
}

/* Call before a FIFO changes, which may end a pause of the clock. */
static void note_pause(void)
{
	if (is_shifting())
		return;

	byte_began_at = ktime_get_ns();
	if (chain)
		sim_board_sync(chain);
}

static void catch_up(void)
{
	unsigned int count = min(kfifo_len(&to_send), kfifo_avail(&received));
	unsigned int byte_ns = BITS_PER_BYTE * clock_ns;
	u8 bytes[SPI_FIFO_BYTES];

	if (count)
		count = min_t(u64, count, (ktime_get_ns() - byte_began_at) / byte_ns);
	if (!count)
		return;

	count = kfifo_out(&to_send, bytes, count);
	if (chain)
		sim_board_shift_bytes(chain, bytes, count, clock_ns);
	else
		memset(bytes, 0, count);
	kfifo_in(&received, bytes, count);
	byte_began_at += (u64)count * byte_ns;
}

static u32 status(void)
{
	catch_up();

	return interrupts |
	       (kfifo_is_empty(&to_send) ? SPI_CS_DONE : 0) |
	       (kfifo_is_full(&to_send) ? 0 : SPI_CS_TXD) |
	       (kfifo_is_empty(&received) ? 0 : SPI_CS_RXD) |
	       (kfifo_len(&received) >= SPI_RXR_BYTES ? SPI_CS_RXR : 0) |
	       (kfifo_is_full(&received) ? SPI_CS_RXF : 0);
}

/* For when DONE or RXR will be set */
static void plan_interrupt(void)
{
	int bytes = clamp_t(int, SPI_RXR_BYTES - kfifo_len(&received), 0, kfifo_len(&to_send));

	if (interrupts && handler)
		hrtimer_start(&timer, byte_began_at + (u64)bytes * BITS_PER_BYTE * clock_ns,
			      HRTIMER_MODE_ABS_HARD);
}

static enum hrtimer_restart interrupt(struct hrtimer *unused)
{
	handler(0, handler_data);

	guard(raw_spinlock_irqsave)(&sim_lock);
	plan_interrupt();

	return HRTIMER_NORESTART;
}

u32 sim_pi_spi_read(unsigned int offset)
{
	u8 byte;

	if (offset != SPI_FIFO)
		return offset == SPI_CS ? status() : 0;

	if (!kfifo_is_empty(&to_send))
		note_pause();

	return kfifo_get(&received, &byte) ? byte : 0;
}

void sim_pi_spi_write(unsigned int offset, u32 value)
{
	if (offset == SPI_CS) {
		interrupts = value & SPI_CS_INTERRUPTS;
		plan_interrupt();
	} else if (offset == SPI_FIFO) {
		note_pause();
		kfifo_put(&to_send, value);
	} else if (offset == SPI_CLK) {
		clock_ns = (value ?: SZ_64K) * SPI_TICK_PS / 1000;
	}
}

int sim_pi_request_irq(irq_handler_t function, void *data)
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
