// SPDX-License-Identifier: GPL-2.0-only
/* ST STP16DP05 family of LED sinks: a chain's life, from probe to shutdown */

#include <linux/module.h>
#include <linux/pinctrl/consumer.h>
#include <linux/pm.h>
#include <linux/spi/spi.h>

#include "stp16dp05.h"

static void stp16_start(struct stp16_chain *chain)
{
	stp16_light_start(&chain->light);
	stp16_diag_start(&chain->diag);
	stp16_lamp_start(chain);
}

/* Stops the chain, if it runs. The outputs in @kept stay lit; if none is, the power is cut. */
static void stp16_stop(struct stp16_chain *chain, const unsigned long *kept)
{
	bool lit;

	stp16_lamp_stop(chain);
	lit = stp16_light_stop(&chain->light, kept);
	stp16_diag_stop(&chain->diag);
	if (!lit)
		stp16_power_off(&chain->chips);
}

static void stp16_line_changed(struct stp16_diag *diag, bool is_alarm)
{
	struct stp16_chain *chain = container_of(diag, struct stp16_chain, diag);

	stp16_trigger_set(&chain->trigger, is_alarm);
}

static void stp16_verdicts_changed(struct stp16_diag *diag, const unsigned long *outputs)
{
	struct stp16_chain *chain = container_of(diag, struct stp16_chain, diag);

	stp16_leds_notify(chain, outputs);
}

static void stp16_list_names(struct stp16_diag *diag, const unsigned long *outputs, char *buf,
			     size_t size)
{
	struct stp16_chain *chain = container_of(diag, struct stp16_chain, diag);

	stp16_names_list(chain, outputs, buf, size);
}

static const struct stp16_diag_ops stp16_diag_ops = {
	.line_changed = stp16_line_changed,
	.verdicts_changed = stp16_verdicts_changed,
	.list_names = stp16_list_names,
};

/* Claims and allocates what the chain needs, with no effect on the chips yet. */
static int stp16_init(struct stp16_chain *chain)
{
	int ret;

	ret = stp16_power_init(&chain->chips);
	if (ret)
		return ret;

	ret = stp16_light_init(&chain->light, &chain->chips);
	if (ret)
		return ret;

	ret = stp16_diag_init(&chain->diag, &chain->light);
	if (ret)
		return ret;

	stp16_lamp_init(chain);

	ret = devm_mutex_init(chain->dev, &chain->frame_lock);
	if (ret)
		return ret;

	ret = devm_mutex_init(chain->dev, &chain->trigger.lock);
	if (ret)
		return ret;

	return stp16_trigger_register(chain);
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
	chain->chips.spi = spi;
	chain->diag.ops = &stp16_diag_ops;
	spi_set_drvdata(spi, chain);

	ret = stp16_config_read(chain, spi);
	if (ret)
		return ret;

	ret = stp16_init(chain);
	if (ret)
		return ret;

	ret = stp16_power_on(&chain->chips);
	if (ret)
		goto err_stop;

	ret = stp16_leds_register(chain);
	if (ret)
		goto err_stop;

	/* These log their own errors, and the chain works without a verdict. */
	stp16_start(chain);
	stp16_scan_now(&chain->diag);

	/*
	 * Not dev_groups: the driver core removes those before stp16_remove() can cancel
	 * a scan, and so would wait many seconds for a write to "scan".
	 */
	ret = devm_device_add_group(dev, &stp16_group);
	if (ret) {
		dev_err(dev, "cannot add the sysfs files (%pe)\n", ERR_PTR(ret));
		goto err_stop;
	}

	stp16_report_files_added(&chain->diag);

	return 0;

err_stop:
	stp16_stop(chain, stp16_no_outputs);

	return ret;
}

static void stp16_shutdown(struct spi_device *spi)
{
	struct stp16_chain *chain = spi_get_drvdata(spi);

	stp16_stop(chain, chain->kept_at_shutdown);
}

/* Some hosts unbind their devices as part of their own shutdown. */
static void stp16_remove(struct spi_device *spi)
{
	if (system_state > SYSTEM_RUNNING)
		stp16_shutdown(spi);
	else
		stp16_stop(spi_get_drvdata(spi), stp16_no_outputs);
}

static int stp16_suspend(struct device *dev)
{
	struct stp16_chain *chain = dev_get_drvdata(dev);
	int ret;

	stp16_stop(chain, chain->kept_in_suspend);
	if (stp16_power_is_on(&chain->chips))
		return 0;

	/* The LEDs are dark either way, so this need not keep the system awake. */
	ret = pinctrl_pm_select_sleep_state(dev);
	if (ret)
		dev_warn(dev, "cannot select the sleep state (%pe)\n", ERR_PTR(ret));

	return 0;
}

static int stp16_resume(struct device *dev)
{
	struct stp16_chain *chain = dev_get_drvdata(dev);
	int ret;

	ret = pinctrl_pm_select_default_state(dev);
	if (ret)
		dev_warn(dev, "cannot select the default state (%pe)\n", ERR_PTR(ret));

	stp16_power_resume(&chain->chips);
	stp16_start(chain);

	return 0;
}

static DEFINE_SIMPLE_DEV_PM_OPS(stp16_pm_ops, stp16_suspend, stp16_resume);

struct spi_driver stp16_driver = {
	.driver = {
		.name = "leds-stp16dp05",
		.of_match_table = stp16_of_ids,
		.pm = pm_sleep_ptr(&stp16_pm_ops),
	},
	.id_table = stp16_spi_ids,
	.probe = stp16_probe,
	.remove = stp16_remove,
	.shutdown = stp16_shutdown,
};

static int __init stp16_module_init(void)
{
	int ret;

	ret = stp16_overlay_init();
	if (ret)
		return ret;

	ret = spi_register_driver(&stp16_driver);
	if (ret)
		stp16_overlay_exit();

	return ret;
}
module_init(stp16_module_init);

static void __exit stp16_module_exit(void)
{
	spi_unregister_driver(&stp16_driver);
	stp16_overlay_exit();
}
module_exit(stp16_module_exit);

MODULE_AUTHOR("Ledsstp16dp05 maintainers <maintainers@users.noreply.ledsstp16dp05.example>");
MODULE_DESCRIPTION("ST STP16DP05 family of constant-current LED sinks");
MODULE_LICENSE("GPL");
