// SPDX-License-Identifier: GPL-2.0-only
/* ST STP16DP05 family of LED sinks: parts, properties, power and lifetime */

#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/pm.h>
#include <linux/property.h>
#include <linux/regulator/consumer.h>
#include <linux/spi/spi.h>
#include <linux/string.h>
#include <uapi/linux/uleds.h>

#include "stp16dp05.h"

#define STP16_MAX_HZ			30000000
#define STP16_DEFAULT_HZ		4000000
#define STP16_DEFAULT_INTERVAL_MS	10000
#define STP16_MAX_LABEL			(LED_MAX_NAME_SIZE - sizeof("::indicator-1023"))

static int stp16_parse_label(struct stp16_chain *chain)
{
	const char *label = chain->part->name;

	device_property_read_string(chain->dev, "label", &label);
	if (!*label || strlen(label) > STP16_MAX_LABEL || strchr(label, '/'))
		return dev_err_probe(chain->dev, -EINVAL,
				     "label is \"%s\"; use 1 to %zu characters, and no slash\n",
				     label, STP16_MAX_LABEL);

	chain->label = label;

	return 0;
}

/* The Raspberry Pi's overlay parameters cannot set a property whose name has a '#'. */
static int stp16_parse_length(struct stp16_chain *chain)
{
	const char *name = "#daisy-chained-devices";
	struct device *dev = chain->dev;
	u32 chips = 1;
	int ret;

	if (!device_property_present(dev, name))
		name = "st,chain-length";
	else if (device_property_present(dev, "st,chain-length"))
		return dev_err_probe(dev, -EINVAL,
				     "%s and st,chain-length mean the same; drop one\n", name);

	ret = stp16_read_optional_u32(dev, dev_fwnode(dev), name, 1, STP16_MAX_CHIPS, &chips);
	chain->outputs = chips * chain->part->outputs;

	return ret;
}

static int stp16_parse(struct stp16_chain *chain, struct spi_device *spi)
{
	u32 hz = STP16_DEFAULT_HZ, interval_ms = STP16_DEFAULT_INTERVAL_MS;
	struct device *dev = chain->dev;
	int ret;

	ret = stp16_read_optional_u32(dev, dev_fwnode(dev), "spi-max-frequency",
				      1, STP16_MAX_HZ, &hz);
	if (ret)
		return ret;

	device_property_read_u32(dev, "st,scan-interval-ms", &interval_ms);
	if (!stp16_interval_valid(interval_ms))
		return dev_err_probe(dev, -EINVAL,
				     "st,scan-interval-ms is %u; use 0, or %u to %u\n",
				     interval_ms, STP16_INTERVAL_MIN_MS, STP16_INTERVAL_MAX_MS);

	spi->max_speed_hz = hz;
	chain->scan.interval_ms = interval_ms;
	chain->scan.lit_only = device_property_read_bool(dev, "st,scan-lit-only");

	ret = stp16_parse_length(chain);
	if (ret)
		return ret;

	ret = stp16_parse_label(chain);
	if (ret)
		return ret;

	ret = stp16_current_init(chain);
	if (ret)
		return ret;

	return stp16_nodes_parse(chain);
}

static int stp16_get_supply(struct device *dev, const char *name, struct regulator **supply)
{
	struct regulator *regulator = devm_regulator_get_optional(dev, name);

	if (!IS_ERR(regulator))
		*supply = regulator;
	else if (PTR_ERR(regulator) != -ENODEV)
		return dev_err_probe(dev, PTR_ERR(regulator), "%s-supply: cannot get it\n", name);

	return 0;
}

static int stp16_switch_supply(struct stp16_chain *chain, struct regulator *supply, bool on)
{
	int ret;

	if (!supply)
		return 0;

	ret = on ? regulator_enable(supply) : regulator_disable(supply);
	if (ret)
		dev_err(chain->dev, "cannot switch %s %s (%pe)\n",
			supply == chain->vdd ? "vdd" : "vled", on ? "on" : "off", ERR_PTR(ret));

	return ret;
}

static void stp16_stop_wire(struct stp16_chain *chain)
{
	int ret = stp16_wire_stop(&chain->wire);

	if (ret)
		dev_err(chain->dev, "cannot switch the LEDs off (%pe)\n", ERR_PTR(ret));
}

/*
 * The latches hold anything at first, so they are cleared before the LEDs get
 * their supply. On resume a bus error may pass, so it is left to the retries.
 */
static int stp16_power_on(struct stp16_chain *chain, bool resuming)
{
	int ret;

	ret = stp16_switch_supply(chain, chain->vdd, true);
	if (ret)
		return ret;

	ret = stp16_wire_clear(&chain->wire);
	if (ret && !resuming) {
		dev_err_probe(chain->dev, ret, "cannot clear the chips\n");
		goto err_stop;
	}

	ret = stp16_switch_supply(chain, chain->vled, true);
	if (ret)
		goto err_stop;

	chain->powered = true;

	return 0;

err_stop:
	stp16_stop_wire(chain);
	stp16_switch_supply(chain, chain->vdd, false);

	return ret;
}

static void stp16_power_off(void *data)
{
	struct stp16_chain *chain = data;

	mutex_lock(&chain->lock);
	if (chain->powered) {
		stp16_stop_wire(chain);
		stp16_switch_supply(chain, chain->vled, false);
		stp16_switch_supply(chain, chain->vdd, false);
		chain->powered = false;
	}
	mutex_unlock(&chain->lock);
}

/* Stops updates and scans. Work that is already queued finds nothing to do. */
static void stp16_stop(void *data)
{
	struct stp16_chain *chain = data;

	mutex_lock(&chain->lock);
	stp16_levels_stop(chain);
	stp16_scan_schedule(chain);
	mutex_unlock(&chain->lock);
}

static int stp16_probe(struct spi_device *spi)
{
	struct device *dev = &spi->dev;
	struct stp16_chain *chain;
	int ret;

	chain = devm_kzalloc(dev, sizeof(*chain), GFP_KERNEL);
	if (!chain)
		return -ENOMEM;

	chain->dev = dev;
	chain->part = spi_get_device_match_data(spi);
	if (!chain->part)
		return -ENODEV;

	mutex_init(&chain->lock);
	spi_set_drvdata(spi, chain);

	ret = stp16_parse(chain, spi);
	if (ret)
		return ret;

	ret = stp16_get_supply(dev, "vdd", &chain->vdd);
	if (ret)
		return ret;

	ret = stp16_get_supply(dev, "vled", &chain->vled);
	if (ret)
		return ret;

	ret = stp16_wire_init(&chain->wire, spi, chain->outputs);
	if (ret)
		return ret;

	ret = stp16_levels_init(chain);
	if (ret)
		return ret;

	ret = stp16_scan_init(chain);
	if (ret)
		return ret;

	ret = stp16_power_on(chain, false);
	if (ret)
		return ret;

	ret = devm_add_action_or_reset(dev, stp16_power_off, chain);
	if (ret)
		return ret;

	ret = stp16_leds_register(chain);
	if (ret)
		return ret;

	ret = devm_add_action_or_reset(dev, stp16_stop, chain);
	if (ret)
		return ret;

	/* Nothing is lit until nothing can fail. These log their own errors. */
	mutex_lock(&chain->lock);
	chain->levels.running = true;
	stp16_scan_run(chain);
	stp16_levels_show(chain);
	stp16_scan_schedule(chain);
	mutex_unlock(&chain->lock);

	return 0;
}

static void stp16_shutdown(struct spi_device *spi)
{
	struct stp16_chain *chain = spi_get_drvdata(spi);
	int ret = 0;

	stp16_stop(chain);

	if (bitmap_empty(chain->retained, chain->outputs)) {
		stp16_power_off(chain);
		return;
	}

	mutex_lock(&chain->lock);
	if (chain->powered)
		ret = stp16_levels_show_retained(chain);
	mutex_unlock(&chain->lock);
	if (ret)
		dev_err(chain->dev, "cannot show the retained LEDs (%pe)\n", ERR_PTR(ret));
}

static int stp16_suspend(struct device *dev)
{
	struct stp16_chain *chain = dev_get_drvdata(dev);

	stp16_stop(chain);
	stp16_power_off(chain);

	return 0;
}

static int stp16_resume(struct device *dev)
{
	struct stp16_chain *chain = dev_get_drvdata(dev);
	int ret;

	mutex_lock(&chain->lock);
	ret = stp16_power_on(chain, true);
	if (!ret) {
		chain->levels.running = true;
		stp16_levels_show(chain);
		stp16_scan_schedule(chain);
	}
	mutex_unlock(&chain->lock);

	return ret;
}

static DEFINE_SIMPLE_DEV_PM_OPS(stp16_pm_ops, stp16_suspend, stp16_resume);

static const struct stp16_part stp08dp05 = { "stp08dp05", 8, true };
static const struct stp16_part stp16cp05 = { "stp16cp05", 16, false };
static const struct stp16_part stp16cps05 = { "stp16cps05", 16, false };
static const struct stp16_part stp16dp05 = { "stp16dp05", 16, true, &stp16_rext_100ma };
static const struct stp16_part stp16dps05 = { "stp16dps05", 16, true, &stp16_rext_100ma };
static const struct stp16_part stp16dpp05 = { "stp16dpp05", 16, true, &stp16_rext_40ma };
static const struct stp16_part stp16dpps05 = { "stp16dpps05", 16, true };
static const struct stp16_part stap16dps05 = { "stap16dps05", 16, true };
static const struct stp16_part stap16dpps05 = { "stap16dpps05", 16, true, &stp16_rext_40ma };

static const struct of_device_id stp16_of_ids[] = {
	{ .compatible = "st,stap16dpps05", .data = &stap16dpps05 },
	{ .compatible = "st,stap16dps05", .data = &stap16dps05 },
	{ .compatible = "st,stp08dp05", .data = &stp08dp05 },
	{ .compatible = "st,stp16cp05", .data = &stp16cp05 },
	{ .compatible = "st,stp16cps05", .data = &stp16cps05 },
	{ .compatible = "st,stp16dp05", .data = &stp16dp05 },
	{ .compatible = "st,stp16dpp05", .data = &stp16dpp05 },
	{ .compatible = "st,stp16dpps05", .data = &stp16dpps05 },
	{ .compatible = "st,stp16dps05", .data = &stp16dps05 },
	{ }
};
MODULE_DEVICE_TABLE(of, stp16_of_ids);

static const struct spi_device_id stp16_spi_ids[] = {
	{ .name = "stap16dpps05", .driver_data = (kernel_ulong_t)&stap16dpps05 },
	{ .name = "stap16dps05", .driver_data = (kernel_ulong_t)&stap16dps05 },
	{ .name = "stp08dp05", .driver_data = (kernel_ulong_t)&stp08dp05 },
	{ .name = "stp16cp05", .driver_data = (kernel_ulong_t)&stp16cp05 },
	{ .name = "stp16cps05", .driver_data = (kernel_ulong_t)&stp16cps05 },
	{ .name = "stp16dp05", .driver_data = (kernel_ulong_t)&stp16dp05 },
	{ .name = "stp16dpp05", .driver_data = (kernel_ulong_t)&stp16dpp05 },
	{ .name = "stp16dpps05", .driver_data = (kernel_ulong_t)&stp16dpps05 },
	{ .name = "stp16dps05", .driver_data = (kernel_ulong_t)&stp16dps05 },
	{ }
};
MODULE_DEVICE_TABLE(spi, stp16_spi_ids);

static struct spi_driver stp16_driver = {
	.driver = {
		.name = "leds-stp16dp05",
		.of_match_table = stp16_of_ids,
		.dev_groups = stp16_groups,
		.pm = pm_sleep_ptr(&stp16_pm_ops),
	},
	.id_table = stp16_spi_ids,
	.probe = stp16_probe,
	.shutdown = stp16_shutdown,
};
module_spi_driver(stp16_driver);

MODULE_AUTHOR("Ledsstp16dp05 maintainers <maintainers@users.noreply.ledsstp16dp05.example>");
MODULE_DESCRIPTION("ST STP16DP05 family of constant-current LED sinks");
MODULE_LICENSE("GPL");
