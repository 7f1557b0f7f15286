// SPDX-License-Identifier: GPL-2.0-only
/*
 * An overlay can take an LED's node away while the chain stays, and the LED core points into
 * that node. Holding it would leak it: the overlay frees its nodes now or never. So the LED
 * lets go of the node as that is detached.
 *
 * The overlays' own notifier will not do for this. It holds of_mutex, which a trigger's uevent
 * takes under the LED's locks. This one does not, but chains are probed and removed from
 * within it, so it must be registered once for the whole driver.
 */

#include <linux/device.h>
#include <linux/leds.h>
#include <linux/of.h>

#include "stp16dp05.h"

static void stp16_overlay_forget_node(struct led_classdev *cdev)
{
	guard(mutex)(&cdev->led_access);

	/*
	 * The device's node and default_trigger both point into the overlay. A trigger that is
	 * being registered reads them under trigger_lock alone.
	 */
	stp16_trigger_lock_led(cdev);
	device_set_node(cdev->dev, NULL);
	/* Not NULL: the core may have tested for that before it took the lock. */
	cdev->default_trigger = "";
	stp16_trigger_unlock_led(cdev);
}

static void stp16_overlay_detach(struct stp16_chain *chain, struct device_node *node)
{
	struct stp16_led *led;

	for (led = chain->leds; led < stp16_leds_end(chain); led++)
		if (dev_of_node(led->mc.led_cdev.dev) == node)
			stp16_overlay_forget_node(&led->mc.led_cdev);
}

static bool stp16_overlay_is_ours(struct device *dev)
{
	return READ_ONCE(dev->driver) == &stp16_driver.driver;
}

static int stp16_overlay_notify(struct notifier_block *nb, unsigned long action, void *data)
{
	struct of_reconfig_data *change = data;
	struct device *dev;

	if (action != OF_RECONFIG_DETACH_NODE)
		return NOTIFY_DONE;

	dev = bus_find_device_by_of_node(&spi_bus_type, change->dn->parent);
	if (!dev)
		return NOTIFY_DONE;

	/* Another driver may detach nodes with its device locked, so lock only our own. */
	if (stp16_overlay_is_ours(dev)) {
		/* This waits for a probe or an unbind to end, so look again. */
		device_lock(dev);
		if (stp16_overlay_is_ours(dev))
			stp16_overlay_detach(dev_get_drvdata(dev), change->dn);
		device_unlock(dev);
	}
	put_device(dev);

	return NOTIFY_OK;
}

static struct notifier_block stp16_overlay_notifier = {
	.notifier_call = stp16_overlay_notify,
};

int stp16_overlay_init(void)
{
	return of_reconfig_notifier_register(&stp16_overlay_notifier);
}

void stp16_overlay_exit(void)
{
	of_reconfig_notifier_unregister(&stp16_overlay_notifier);
}
