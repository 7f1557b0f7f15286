// SPDX-License-Identifier: GPL-2.0-only
/* The LED trigger "<label>-fault", which is on while a chain has a fault or an error */

#include <linux/leds.h>

#include "stp16dp05.h"

void stp16_trigger_set(struct stp16_trigger *trigger, bool on)
{
	guard(mutex)(&trigger->lock);
	trigger->brightness = on ? LED_FULL : LED_OFF;
	led_trigger_event(&trigger->core, trigger->brightness);
}

static int stp16_trigger_activate(struct led_classdev *cdev)
{
	struct stp16_trigger *trigger = container_of(cdev->trigger, struct stp16_trigger, core);

	stp16_led_reserve(cdev, true);

	guard(mutex)(&trigger->lock);
	led_set_brightness(cdev, trigger->brightness);

	return 0;
}

static void stp16_trigger_deactivate(struct led_classdev *cdev)
{
	stp16_led_reserve(cdev, false);
}

static int stp16_trigger_register_as(struct stp16_chain *chain, const char *prefix)
{
	chain->trigger.core.name = devm_kasprintf(chain->dev, GFP_KERNEL, "%s-fault", prefix);
	if (!chain->trigger.core.name)
		return -ENOMEM;

	return devm_led_trigger_register(chain->dev, &chain->trigger.core);
}

/* Registers this trigger and those of flash.c. */
int stp16_trigger_register(struct stp16_chain *chain)
{
	const char *prefix = chain->label;
	struct device *dev = chain->dev;
	int ret;

	chain->trigger.core.activate = stp16_trigger_activate;
	chain->trigger.core.deactivate = stp16_trigger_deactivate;

	ret = stp16_trigger_register_as(chain, prefix);
	if (ret == -EEXIST) {
		prefix = dev_name(dev);
		dev_warn(dev, "label %s is taken, so the triggers are %s-fault and so on; give each chain its own\n",
			 chain->label, prefix);
		ret = stp16_trigger_register_as(chain, prefix);
	}
	if (ret)
		return dev_err_probe(dev, ret, "cannot register the fault trigger\n");

	return stp16_flash_register(chain, prefix);
}

/* Keeps the LED core from attaching or detaching a trigger on @cdev. */
void stp16_trigger_lock_led(struct led_classdev *cdev)
{
	down_write(&cdev->trigger_lock);
}

void stp16_trigger_unlock_led(struct led_classdev *cdev)
{
	up_write(&cdev->trigger_lock);
}
