// SPDX-License-Identifier: GPL-2.0-only
/* The board in User-Mode Linux as a platform device */

#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/of_platform.h>

#include "uml.h"

static int sim_board_probe(struct platform_device *pdev)
{
	struct sim_board *board = devm_kzalloc(&pdev->dev, sizeof(*board), GFP_KERNEL);

	if (!board)
		return -ENOMEM;

	return sim_board_init(board, &pdev->dev) ?:
	       sim_gpio_register(board) ?:
	       sim_pwm_register(board) ?:
	       sim_control_register(board) ?:
	       sim_eye_register(board) ?:
	       devm_of_platform_populate(board->dev);
}

static void sim_board_shutdown(struct platform_device *pdev)
{
	struct sim_board *board = platform_get_drvdata(pdev);

	sim_wait(board, board->now, 10 * NSEC_PER_MSEC);
	sim_board_mark(board);
	sim_wait(board, board->now, 10 * NSEC_PER_MSEC);
	sim_control_last_look(board);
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

static struct platform_driver *const sim_drivers[] = {
	&sim_board_driver, &sim_spi_driver, &sim_supply_driver
};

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
