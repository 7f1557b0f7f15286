// SPDX-License-Identifier: GPL-2.0-only
/* The LED trigger "<label>-fault", which is on while a chain has a fault or an error */

#include <linux/leds.h>

#include "stp16dp05.h"

static enum led_brightness stp16_trigger_level(struct stp16_chain *chain)
{
	lockdep_assert_held(&chain->diag.lock);

	return stp16_status_is_alarm(chain->diag.status) ? LED_FULL : LED_OFF;
}

void stp16_trigger_update(struct stp16_chain *chain)
{
	led_trigger_event(&chain->trigger, stp16_trigger_level(chain));
}

#ifdef CONFIG_LEDS_TRIGGERS
static int stp16_trigger_activate(struct led_classdev *cdev)
{
	struct stp16_chain *chain = container_of(cdev->trigger, struct stp16_chain, trigger);

	stp16_led_reserve(cdev, true);

	guard(mutex)(&chain->diag.lock);
	led_set_brightness(cdev, stp16_trigger_level(chain));

	return 0;
}

static void stp16_trigger_deactivate(struct led_classdev *cdev)
{
	stp16_led_reserve(cdev, false);
}

static int stp16_trigger_register_as(struct stp16_chain *chain, const char *prefix)
{
	chain->trigger.name = devm_kasprintf(chain->dev, GFP_KERNEL, "%s-fault", prefix);
	if (!chain->trigger.name)
		return -ENOMEM;

	return devm_led_trigger_register(chain->dev, &chain->trigger);
}

int stp16_trigger_register(struct stp16_chain *chain)
{
	struct device *dev = chain->dev;
	int ret;

	chain->trigger.activate = stp16_trigger_activate;
	chain->trigger.deactivate = stp16_trigger_deactivate;

	ret = stp16_trigger_register_as(chain, chain->label);
	if (ret == -EEXIST) {
		dev_warn(dev, "label %s is taken, so the trigger is %s-fault; give each chain its own\n",
			 chain->label, dev_name(dev));
		ret = stp16_trigger_register_as(chain, dev_name(dev));
	}
	if (ret)
		return dev_err_probe(dev, ret, "cannot register the fault trigger\n");

	return 0;
}
#else
int stp16_trigger_register(struct stp16_chain *chain)
{
	return 0;
}
#endif
