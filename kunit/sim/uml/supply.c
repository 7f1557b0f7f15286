// SPDX-License-Identifier: GPL-2.0-only
/* What feeds one of the board's fixed regulators, since those never fail by themselves */

#include <linux/mod_devicetable.h>
#include <linux/regulator/driver.h>
#include <linux/regulator/machine.h>

#include "uml.h"

struct sim_supply {
	struct sim_board *board;
	bool is_on;
};

static int sim_supply_enable(struct regulator_dev *regulator)
{
	struct sim_supply *supply = rdev_get_drvdata(regulator);
	int ret = sim_fail(supply->board, SIM_CALL_SUPPLY);

	supply->is_on = !ret;

	return ret;
}

static int sim_supply_disable(struct regulator_dev *regulator)
{
	struct sim_supply *supply = rdev_get_drvdata(regulator);

	supply->is_on = false;

	return 0;
}

static int sim_supply_is_enabled(struct regulator_dev *regulator)
{
	struct sim_supply *supply = rdev_get_drvdata(regulator);

	return supply->is_on;
}

static const struct regulator_ops sim_supply_ops = {
	.enable = sim_supply_enable,
	.disable = sim_supply_disable,
	.is_enabled = sim_supply_is_enabled,
};

static const struct regulator_desc sim_supply_desc = {
	.name = "feed",
	.type = REGULATOR_VOLTAGE,
	.ops = &sim_supply_ops,
	.owner = THIS_MODULE,
};

static const struct regulator_init_data sim_supply_init_data = {
	.constraints.valid_ops_mask = REGULATOR_CHANGE_STATUS,
};

static int sim_supply_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct sim_supply *supply = devm_kzalloc(dev, sizeof(*supply), GFP_KERNEL);
	struct regulator_config config = {
		.dev = dev,
		.of_node = dev->of_node,
		.init_data = &sim_supply_init_data,
		.driver_data = supply,
	};

	if (!supply)
		return -ENOMEM;

	supply->board = dev_get_drvdata(dev->parent);

	return PTR_ERR_OR_ZERO(devm_regulator_register(dev, &sim_supply_desc, &config));
}

static const struct of_device_id sim_supply_ids[] = {
	{ .compatible = "sim,stp16-supply" },
	{ }
};

struct platform_driver sim_supply_driver = {
	.driver = {
		.name = "stp16-sim-supply",
		.of_match_table = sim_supply_ids,
	},
	.probe = sim_supply_probe,
};
