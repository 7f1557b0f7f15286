// SPDX-License-Identifier: GPL-2.0-only
/*
 * The LED class devices: one for each output, or for each multicolor LED
 *
 * The driver stores an LED's brightness in one step with its outputs' levels, and the
 * LED core asks for it. So "brightness" reads what the chips get, whoever wrote last.
 */

#include <linux/kobject.h>
#include <linux/led-class-multicolor.h>
#include <linux/leds.h>
#include <linux/minmax.h>
#include <linux/sysfs.h>

#include "stp16dp05.h"

static struct stp16_led *to_stp16_led(struct led_classdev *cdev)
{
	return container_of(cdev, struct stp16_led, mc.led_cdev);
}

bool stp16_led_uses(const struct stp16_led *led, const unsigned long *outputs)
{
	unsigned int i;

	for (i = 0; i < led->mc.num_colors; i++)
		if (test_bit(stp16_led_output(led, i), outputs))
			return true;

	return false;
}

/* Sets or clears the bit of each of @led's outputs in @outputs. */
void stp16_led_assign(const struct stp16_led *led, unsigned long *outputs, bool value)
{
	unsigned int i;

	for (i = 0; i < led->mc.num_colors; i++)
		__assign_bit(stp16_led_output(led, i), outputs, value);
}

static void stp16_led_set(struct led_classdev *cdev, enum led_brightness brightness)
{
	struct stp16_led *led = to_stp16_led(cdev);

	/* Not every path through the LED core limits it. */
	brightness = min_t(unsigned int, brightness, cdev->max_brightness);

	stp16_levels_set(&led->chain->light.levels, &led->mc, brightness);
}

/* Only led_set_brightness_sync() calls this: otherwise the core prefers stp16_led_set(). */
static int stp16_led_set_and_wait(struct led_classdev *cdev, enum led_brightness brightness)
{
	stp16_led_set(cdev, brightness);

	return stp16_light_sync(&to_stp16_led(cdev)->chain->light);
}

static enum led_brightness stp16_led_get(struct led_classdev *cdev)
{
	struct stp16_led *led = to_stp16_led(cdev);

	return stp16_levels_get_brightness(&led->chain->light.levels, stp16_led_output(led, 0));
}

/* Returns NULL for an LED of another driver, which our triggers may have too. */
struct stp16_led *stp16_led_of(struct led_classdev *cdev)
{
	return cdev->brightness_set == stp16_led_set ? to_stp16_led(cdev) : NULL;
}

/* Has writes to "frame" leave @cdev alone, if it is an LED of this driver. */
void stp16_led_reserve(struct led_classdev *cdev, bool reserved)
{
	struct stp16_led *led = stp16_led_of(cdev);

	if (led)
		WRITE_ONCE(led->reserved, reserved);
}

static ssize_t fault_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct stp16_led *led = to_stp16_led(dev_get_drvdata(dev));
	DECLARE_BITMAP(tested, STP16_MAX_OUTPUTS);
	DECLARE_BITMAP(faulty, STP16_MAX_OUTPUTS);
	unsigned int i;

	stp16_verdicts_get(&led->chain->diag, tested, faulty);
	if (stp16_led_uses(led, faulty))
		return sysfs_emit(buf, "open-or-short\n");

	for (i = 0; i < led->mc.num_colors; i++)
		if (!test_bit(stp16_led_output(led, i), tested))
			return sysfs_emit(buf, "untested\n");

	return sysfs_emit(buf, "ok\n");
}
static DEVICE_ATTR_RO(fault);

static ssize_t outputs_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct stp16_led *led = to_stp16_led(dev_get_drvdata(dev));
	unsigned int i;
	int len = 0;

	for (i = 0; i < led->mc.num_colors; i++)
		len += sysfs_emit_at(buf, len, "%s%u", i ? " " : "", stp16_led_output(led, i));

	return len + sysfs_emit_at(buf, len, "\n");
}
static DEVICE_ATTR_RO(outputs);

static struct attribute *stp16_led_attrs[] = {
	&dev_attr_fault.attr,
	&dev_attr_outputs.attr,
	NULL
};
ATTRIBUTE_GROUPS(stp16_led);

/* Wakes those who poll the "fault" file of an LED on any of @outputs. */
void stp16_leds_notify(struct stp16_chain *chain, const unsigned long *outputs)
{
	struct stp16_led *led;

	for (led = chain->leds; led < stp16_leds_end(chain); led++)
		if (stp16_led_uses(led, outputs))
			sysfs_notify(&led->mc.led_cdev.dev->kobj, NULL, dev_attr_fault.attr.name);
}

/* The core drops an LED's trigger before its files, so a late write could leave one behind. */
static void stp16_led_refuse_writes(void *data)
{
	struct led_classdev *cdev = data;

	guard(mutex)(&cdev->led_access);
	led_sysfs_disable(cdev);
}

static int stp16_led_register(struct stp16_led *led, struct device *dev,
			      struct led_init_data *init_data)
{
	struct led_classdev *cdev = &led->mc.led_cdev;
	int ret;

	if (!IS_REACHABLE(CONFIG_LEDS_CLASS_MULTICOLOR) || !led->multicolor) {
		cdev->groups = stp16_led_groups;
		return devm_led_classdev_register_ext(dev, cdev, init_data);
	}

	ret = devm_led_classdev_multicolor_register_ext(dev, &led->mc, init_data);
	if (ret)
		return ret;

	/* The multicolor class overwrites cdev->groups, so add ours now, and tell udev. */
	ret = device_add_groups(cdev->dev, stp16_led_groups);
	if (ret)
		return ret;

	kobject_uevent(&cdev->dev->kobj, KOBJ_CHANGE);

	return 0;
}

int stp16_leds_register(struct stp16_chain *chain)
{
	struct device *dev = chain->dev;
	char default_label[24];
	struct led_init_data init_data = {
		.default_label = default_label,
		.devicename = chain->label,
		.devname_mandatory = true,
	};
	struct stp16_led *led;
	int ret;

	for (led = chain->leds; led < stp16_leds_end(chain); led++) {
		struct led_classdev *cdev = &led->mc.led_cdev;
		unsigned int output = stp16_led_output(led, 0);

		cdev->brightness_set = stp16_led_set;
		cdev->brightness_set_blocking = stp16_led_set_and_wait;
		cdev->brightness_get = stp16_led_get;
		stp16_led_set(cdev, cdev->brightness);

		init_data.fwnode = led->fwnode;
		snprintf(default_label, sizeof(default_label), ":indicator-%u", output);
		stp16_name_check(dev, &init_data);
		ret = stp16_led_register(led, dev, &init_data);
		if (stp16_name_is_taken(dev, &init_data, ret))
			return dev_err_probe(dev, -EEXIST,
					     "%pfwP: another LED has the same name, as far as its first %d bytes; give each LED and each chain a label of its own\n",
					     led->fwnode ? led->fwnode : dev_fwnode(dev),
					     STP16_NAME_MAX);
		if (!ret)
			ret = devm_add_action_or_reset(dev, stp16_led_refuse_writes, cdev);
		if (ret)
			return dev_err_probe(dev, ret, "cannot register the LED on output %u\n",
					     output);
	}

	return 0;
}
