// SPDX-License-Identifier: GPL-2.0-only
/*
 * The BCM2835's GPIO and PWM registers, as far as its drivers use them, with chains of
 * chips on the header's pins
 */

#include <linux/cleanup.h>
#include <linux/delay.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/property.h>
#include <linux/reboot.h>

#include "own-time.h"
#include "registers.h"
#include "spi.h"

#define GPFSEL5		0x14
#define GPSET0		0x1c
#define GPCLR0		0x28
#define GPLEV0		0x34

#define FSEL_OUTPUT	1
#define FSEL_ALT5	2
#define FSEL_ALT0	4

#define SPI_SCLK_GPIO	11

#define PWM_CTL		0x00
#define PWM_RNG(n)	(0x10 + 0x10 * (n))
#define PWM_DAT(n)	(0x14 + 0x10 * (n))
#define PWM_CTL_ENABLE	BIT(0)
#define PWM_CTL_INVERT	BIT(4)

/* The PWM's clock in board.dts */
#define PWM_TICK_NS	20

#define WIRES		(SIM_PIN_MISO + 1)
#define MAX_CHAINS	2

bool sim_pi_honours_empty_cs;
EXPORT_SYMBOL_GPL(sim_pi_honours_empty_cs);
module_param_named(empty_cs, sim_pi_honours_empty_cs, bool, 0);
MODULE_PARM_DESC(empty_cs, "SPI0 leaves GPIO8 alone, as in the Pi's own kernels since 2024");

bool sim_pi_times_model;
module_param_named(times_model, sim_pi_times_model, bool, 0600);
MODULE_PARM_DESC(times_model, "Add up the model's own time, which makes that a little longer");

u64 sim_pi_model_ticks;
module_param_named(model_ticks, sim_pi_model_ticks, ullong, 0600);
MODULE_PARM_DESC(model_ticks, "That time, in ticks of the CPU's counter");

struct chain {
	struct sim_board board;
	u32 gpio[WIRES];
	u32 inputs;	/* a bit for each GPIO that goes to the chips */
};

static struct chain *chains[MAX_CHAINS + 1];
static u32 selects[GPFSEL5 / 4 + 1], outputs, pwm[PWM_DAT(1) / 4 + 1];

static enum sim_function function_of(unsigned int gpio)
{
	unsigned int select = selects[gpio / 10] >> gpio % 10 * 3 & 7;

	if (select == FSEL_OUTPUT)
		return SIM_MUX_OUTPUT;
	if (select == FSEL_ALT0 && gpio >= 9 && gpio <= 11)
		return SIM_MUX_SPI;
	if ((select == FSEL_ALT0 && (gpio == 12 || gpio == 13)) ||
	    (select == FSEL_ALT5 && (gpio == 18 || gpio == 19)))
		return SIM_MUX_PWM;

	return SIM_MUX_INPUT;
}

/* The model's code is charged like any other, so this skips the chains that see no change. */
static void write_gpio(unsigned int offset, u32 value)
{
	struct chain **chain;
	unsigned int pin;
	u32 moved;

	if (offset <= GPFSEL5) {
		selects[offset / 4] = value;
		moved = offset / 4 < 3 ? GENMASK(9, 0) << offset / 4 * 10 : 0;
	} else if (offset == GPSET0 || offset == GPCLR0) {
		moved = value & (offset == GPSET0 ? ~outputs : outputs);
		outputs ^= moved;
	} else {
		return;
	}

	for (chain = chains; *chain; chain++) {
		struct sim_board *board = &(*chain)->board;

		if (!(moved & (*chain)->inputs))
			continue;

		sim_board_sync(board);
		for (pin = 0; pin < SIM_INPUTS; pin++) {
			unsigned int gpio = (*chain)->gpio[pin];

			if (!(moved & BIT(gpio)))
				continue;
			board->function[pin] = function_of(gpio);
			board->gpio_level[pin] = outputs & BIT(gpio);
		}
		sim_board_route(board);
	}
}

static u32 read_gpio(unsigned int offset)
{
	unsigned long levels = outputs;
	struct chain **chain;

	if (offset != GPLEV0)
		return offset <= GPFSEL5 ? selects[offset / 4] : 0;

	for (chain = chains; *chain; chain++)
		__assign_bit((*chain)->gpio[SIM_PIN_MISO], &levels,
			     sim_board_level(&(*chain)->board, SIM_PIN_MISO));

	return levels;
}

/* The driver writes the control register last, for every change. */
static void write_pwm(unsigned int offset, u32 value)
{
	struct chain **chain;

	pwm[offset / 4] = value;
	if (offset != PWM_CTL)
		return;

	for (chain = chains; *chain; chain++) {
		unsigned int channel = (*chain)->gpio[SIM_PIN_OE] % 2;
		struct sim_board *board = &(*chain)->board;
		u32 control = value >> channel * BITS_PER_BYTE;
		struct pwm_state state = {
			.period = pwm[PWM_RNG(channel) / 4] * PWM_TICK_NS,
			.duty_cycle = pwm[PWM_DAT(channel) / 4] * PWM_TICK_NS,
			.enabled = control & PWM_CTL_ENABLE,
		};

		if (control & PWM_CTL_INVERT)
			state.polarity = PWM_POLARITY_INVERSED;

		sim_board_sync(board);
		sim_wave_apply(&board->pwm, &state, board->now);
		sim_board_route(board);
	}
}

static u32 read_register(enum sim_block block, unsigned int offset)
{
	switch (block) {
	case SIM_BLOCK_GPIO:
		return read_gpio(offset);
	case SIM_BLOCK_SPI:
		return sim_pi_spi_read(offset);
	default:
		return pwm[offset / 4];
	}
}

u32 sim_pi_read(enum sim_block block, unsigned int offset)
{
	u64 clocked_in;
	u32 value;

	guard(raw_spinlock_irqsave)(&sim_lock);
	clocked_in = sim_pi_clock_in();
	value = read_register(block, offset);
	sim_pi_clock_out(clocked_in);

	return value;
}
EXPORT_SYMBOL_GPL(sim_pi_read);

void sim_pi_write(enum sim_block block, unsigned int offset, u32 value)
{
	u64 clocked_in;

	guard(raw_spinlock_irqsave)(&sim_lock);
	clocked_in = sim_pi_clock_in();
	switch (block) {
	case SIM_BLOCK_GPIO:
		write_gpio(offset, value);
		break;
	case SIM_BLOCK_SPI:
		sim_pi_spi_write(offset, value);
		break;
	default:
		write_pwm(offset, value);
	}
	sim_pi_clock_out(clocked_in);
}
EXPORT_SYMBOL_GPL(sim_pi_write);

/* The two halves of an apply on the other channel, which the kernel can preempt in between */
static int set_pwm_race(const char *half, const struct kernel_param *unused)
{
	static u32 control;

	if (sysfs_streq(half, "read"))
		control = sim_pi_read(SIM_BLOCK_PWM, PWM_CTL);
	else if (sysfs_streq(half, "write"))
		sim_pi_write(SIM_BLOCK_PWM, PWM_CTL, control);
	else
		return -EINVAL;

	return 0;
}

module_param_call(pwm_race, set_pwm_race, NULL, NULL, 0200);
MODULE_PARM_DESC(pwm_race, "read, then write: the PWM's control register goes back to what it was");

/* This runs after every device's shutdown. */
static int sim_pi_power_off(struct sys_off_data *data)
{
	struct sim_board *board = data->cb_data;

	mdelay(10);
	sim_board_mark(board);
	mdelay(10);
	sim_control_last_look(board);

	return NOTIFY_DONE;
}

static int sim_pi_add_chain(struct device *dev)
{
	struct chain *chain, **place;
	unsigned int pin;
	int ret;

	for (place = chains; *place; place++)
		;
	if (place == chains + MAX_CHAINS)
		return -ENOSPC;

	chain = devm_kzalloc(dev, sizeof(*chain), GFP_KERNEL);
	if (!chain)
		return -ENOMEM;

	ret = device_property_read_u32_array(dev, "sim,header-pins", chain->gpio, WIRES) ?:
	      sim_board_init(&chain->board, dev) ?:
	      sim_control_register(&chain->board) ?:
	      devm_register_sys_off_handler(dev, SYS_OFF_MODE_POWER_OFF_PREPARE,
					    SYS_OFF_PRIO_DEFAULT, sim_pi_power_off, &chain->board);
	if (ret)
		return ret;

	for (pin = 0; pin < SIM_INPUTS; pin++)
		chain->inputs |= BIT(chain->gpio[pin]);
	*place = chain;
	if (chain->gpio[SIM_PIN_SCK] == SPI_SCLK_GPIO)
		sim_pi_spi_connect(&chain->board);

	return 0;
}

static int sim_pi_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;

	if (device_is_compatible(dev, "sim,spi-dma"))
		return sim_pi_dma_register(dev);

	return sim_pi_add_chain(dev);
}

static const struct of_device_id sim_pi_ids[] = {
	{ .compatible = "sim,spi-dma" },
	{ .compatible = "sim,stp16-on-header" },
	{ }
};

static struct platform_driver sim_pi_driver = {
	.driver = {
		.name = "stp16-sim",
		.of_match_table = sim_pi_ids,
		.suppress_bind_attrs = true,
	},
	.probe = sim_pi_probe,
};

/* It loads before the drivers that use it, and stays. */
builtin_platform_driver(sim_pi_driver);

MODULE_DESCRIPTION("A Raspberry Pi's registers with chains of STP16DP05s behind them");
MODULE_LICENSE("GPL");
