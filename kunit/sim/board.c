// SPDX-License-Identifier: GPL-2.0-only
/* The board's clock, and the wires between its controllers and the chips */

#include <linux/delay.h>
#include <linux/irqflags.h>
#include <linux/math64.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/of_platform.h>
#include <linux/platform_device.h>
#include <linux/timekeeping.h>
#include <linux/vmalloc.h>

#include "board.h"

/* Longer than this, a host waits for an interrupt, and other tasks run. */
#define SIM_POLL_LIMIT_NS	30000

/*
 * Catches up with the kernel's clock. That one moves in steps of 256 ns, so
 * the board keeps its own between them.
 */
void sim_board_sync(struct sim_board *board)
{
	unsigned long flags;
	u64 now;

	board->entered_cycles = sim_host_cycles();

	/* With time travel, reading the clock costs time unless interrupts are off. */
	local_irq_save(flags);
	now = max(ktime_get_ns(), board->now);
	local_irq_restore(flags);

	sim_pwm_run(board, now);
	board->now = now;
}

/* Moves the board's clock alone; sim_board_wait() has the kernel follow. */
void sim_board_spend(struct sim_board *board, unsigned int ns)
{
	u64 until = board->now + ns;

	sim_pwm_run(board, until);
	board->now = until;
	board->unspent_ns += ns;
}

/* Takes @ns more, and returns when all that was spent has passed. */
void sim_board_wait(struct sim_board *board, unsigned int ns)
{
	u64 owed;

	sim_board_spend(board, ns);
	owed = board->unspent_ns;
	board->unspent_ns = 0;

	if (owed > SIM_POLL_LIMIT_NS) {
		ktime_t timeout = ns_to_ktime(owed);

		set_current_state(TASK_UNINTERRUPTIBLE);
		schedule_hrtimeout(&timeout, HRTIMER_MODE_REL);
	} else {
		ndelay(owed);
	}

	board->host_cycles += sim_host_cycles() - board->entered_cycles;
}

static bool miso_level(struct sim_board *board)
{
	switch (board->miso) {
	case SIM_MISO_WIRED:
		return sim_model_sdo(&board->model);
	case SIM_MISO_FLOATING:
		return prandom_u32_state(&board->model.random) & 1;
	default:
		return board->miso == SIM_MISO_HIGH;
	}
}

bool sim_board_level(struct sim_board *board, enum sim_pin pin)
{
	if (pin == SIM_PIN_MISO)
		return miso_level(board);
	if (pin == SIM_PIN_OE && board->oe_tied_low)
		return false;

	switch (board->function[pin]) {
	case SIM_MUX_SPI:
		return board->spi_level[pin];
	case SIM_MUX_PWM:
		return sim_pwm_level(&board->pwm);
	case SIM_MUX_OUTPUT:
		return board->gpio_level[pin];
	default:
		/* OE has a pull-up, and the others pull-downs. */
		return pin == SIM_PIN_OE;
	}
}

/* Call after any change to what drives a pin. */
void sim_board_route(struct sim_board *board)
{
	bool vdd = !board->switched_supplies || sim_board_level(board, SIM_PIN_VDD);
	bool vled = !board->switched_supplies || sim_board_level(board, SIM_PIN_VLED);
	struct sim_model *model = &board->model;
	unsigned int clocks = model->clocks;
	int input;

	if (vdd != model->powered || vled != model->led_supply)
		sim_model_power(model, vdd, vled, board->now);

	for (input = SIM_INPUTS - 1; input >= 0; input--)
		sim_model_drive(model, input, sim_board_level(board, input), board->now);

	if (model->clocks != clocks && board->function[SIM_PIN_OE] == SIM_MUX_PWM &&
	    !sim_pwm_steady(&board->pwm))
		model->violations[SIM_OE_PULSING]++;

	sim_trace_record(board);
}
EXPORT_SYMBOL_GPL(sim_board_route);

/* A fresh chain, and a board with no faults */
void sim_board_replace_chips(struct sim_board *board, unsigned int chips, unsigned int width)
{
	sim_board_sync(board);
	sim_model_init(&board->model, chips, width, board->now);
	board->miso = SIM_MISO_WIRED;
	board->latch_stall_us = 0;
	board->failure = (struct sim_failure){ };
	sim_board_route(board);
}
EXPORT_SYMBOL_GPL(sim_board_replace_chips);

/* Starts a measurement. */
void sim_board_mark(struct sim_board *board)
{
	sim_board_sync(board);
	sim_model_mark(&board->model, board->now);
	board->transfers = 0;
	board->bus_ns = 0;
}
EXPORT_SYMBOL_GPL(sim_board_mark);

/* Brings the measurement up to date. */
void sim_board_look(struct sim_board *board)
{
	sim_board_sync(board);
	sim_light_collect(&board->model, board->now);
}
EXPORT_SYMBOL_GPL(sim_board_look);

/* An output's mean light from the mark to the last look, in millionths */
unsigned int sim_board_light_ppm(const struct sim_board *board, unsigned int output)
{
	const struct sim_model *model = &board->model;

	return mul_u64_u64_div_u64(model->light[output].lit_ns, 1000000,
				   board->now - model->marked_at ?: 1);
}
EXPORT_SYMBOL_GPL(sim_board_light_ppm);

static void sim_board_exit(void *data)
{
	struct sim_board *board = data;

	vfree(board->trace);
}

static int sim_board_probe(struct platform_device *pdev)
{
	struct device_node *node = pdev->dev.of_node;
	u32 chips = 1, width = 16;
	struct sim_board *board;

	of_property_read_u32(node, "sim,chips", &chips);
	of_property_read_u32(node, "sim,outputs-per-chip", &width);
	if (!chips || chips > SIM_MAX_CHIPS || (width != 8 && width != 16))
		return dev_err_probe(&pdev->dev, -EINVAL, "no such chain: %u x %u\n", chips, width);

	board = devm_kzalloc(&pdev->dev, sizeof(*board), GFP_KERNEL);
	if (!board)
		return -ENOMEM;

	board->dev = &pdev->dev;
	board->oe_tied_low = of_property_read_bool(node, "sim,oe-tied-low");
	board->switched_supplies = of_property_read_bool(node, "sim,switched-supplies");
	memset(board->function, SIM_MUX_INPUT, sizeof(board->function));
	board->model.level[SIM_OE] = !board->oe_tied_low;
	sim_board_replace_chips(board, chips, width);
	platform_set_drvdata(pdev, board);

	return devm_add_action_or_reset(board->dev, sim_board_exit, board) ?:
	       sim_gpio_register(board) ?:
	       sim_pwm_register(board) ?:
	       sim_control_register(board) ?:
	       devm_of_platform_populate(board->dev);
}

/* No program is left to look by now, so the log gets what still shines. */
static void sim_board_shutdown(struct platform_device *pdev)
{
	struct sim_board *board = platform_get_drvdata(pdev);
	unsigned int i;

	sim_board_wait(board, NSEC_PER_MSEC);
	sim_board_mark(board);
	sim_board_wait(board, 10 * NSEC_PER_MSEC);
	sim_board_look(board);

	for (i = 0; i < sim_model_outputs(&board->model); i++)
		if (board->model.light[i].lit_ns)
			dev_info(board->dev, "after shutdown, output %u gives %u %%\n", i,
				 DIV_ROUND_CLOSEST(sim_board_light_ppm(board, i), 10000));
}

static const struct of_device_id sim_board_ids[] = {
	{ .compatible = "sim,stp16-board" },
	{ }
};

static struct platform_driver sim_board_driver = {
	.driver = {
		.name = "stp16-sim",
		.of_match_table = sim_board_ids,
	},
	.probe = sim_board_probe,
	.shutdown = sim_board_shutdown,
};

static struct platform_driver *const sim_drivers[] = { &sim_board_driver, &sim_spi_driver };

static int __init sim_init(void)
{
	return platform_register_drivers(sim_drivers, ARRAY_SIZE(sim_drivers));
}
module_init(sim_init);

static void __exit sim_exit(void)
{
	platform_unregister_drivers(sim_drivers, ARRAY_SIZE(sim_drivers));
}
module_exit(sim_exit);

MODULE_DESCRIPTION("A simulated board with a chain of STP16DP05s");
MODULE_LICENSE("GPL");
