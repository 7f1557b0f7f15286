// SPDX-License-Identifier: GPL-2.0-only
/* The LED trigger "slow", which takes a while over what the LED core lets a trigger read */

#include <linux/delay.h>
#include <linux/leds.h>
#include <linux/module.h>
#include <linux/property.h>

/* The core holds trigger_lock through this, and nothing else. */
static int sim_trigger_activate(struct led_classdev *cdev)
{
	struct fwnode_handle *node = dev_fwnode(cdev->dev);
	const char *name = cdev->default_trigger;

	msleep(200);
	dev_info(cdev->dev, "%pfwP has the default trigger %s\n", node, name);

	return 0;
}

static struct led_trigger sim_trigger = {
	.name = "slow",
	.activate = sim_trigger_activate,
};
module_led_trigger(sim_trigger);

MODULE_DESCRIPTION("An LED trigger that is slow to start");
MODULE_LICENSE("GPL");
