/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Forced into the kernel's own BCM2835 drivers, each with SIM_BLOCK set to its
 * block of registers, so that they run unchanged on the model.
 */

#ifndef SIM_PI_REGISTERS_H
#define SIM_PI_REGISTERS_H

#include <linux/interrupt.h>
#include <linux/io.h>
#include <linux/of.h>

enum sim_block { SIM_BLOCK_GPIO, SIM_BLOCK_SPI, SIM_BLOCK_PWM };

extern bool sim_pi_honours_empty_cs;

u32 sim_pi_read(enum sim_block block, unsigned int offset);
void sim_pi_write(enum sim_block block, unsigned int offset, u32 value);
int sim_pi_request_irq(struct device *dev, unsigned int irq, irq_handler_t function,
		       unsigned long flags, const char *name, void *data);

#ifdef SIM_BLOCK
#undef readl
#undef writel
#define readl(address)		sim_pi_read(SIM_BLOCK, (uintptr_t)(address) % SZ_4K)
#define writel(value, address)	sim_pi_write(SIM_BLOCK, (uintptr_t)(address) % SZ_4K, value)

/* Only the SPI driver asks for one this way. */
#define devm_request_irq sim_pi_request_irq

/* The SPI driver takes GPIO8 for a chip select only if it finds the pin controller this way. */
#define of_find_compatible_node(...) \
	(sim_pi_honours_empty_cs ? NULL : of_find_compatible_node(__VA_ARGS__))
#endif

#endif
