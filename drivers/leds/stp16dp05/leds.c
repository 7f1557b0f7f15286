// SPDX-License-Identifier: GPL-2.0-only
/* The LED class devices: one for each output, or for each color mix */

#include <linux/led-class-multicolor.h>
#include <linux/leds.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/property.h>
#include <linux/sysfs.h>

#include "stp16dp05.h"

static struct stp16_led *stp16_leds_end(const struct stp16_chain *chain)
{
	return chain->leds + chain->num_leds;
}

static struct mc_subled *stp16_colors_end(const struct stp16_led *led)
{
	return led->mc.subled_info + led->mc.num_colors;
}

static struct stp16_led *to_stp16_led(struct led_classdev *cdev)
{
	return container_of(cdev, struct stp16_led, mc.led_cdev);
}

/* Returns whether the level of any output changed. */
static bool stp16_led_set_levels(struct stp16_led *led, unsigned int brightness)
{
	unsigned int max = led->mc.led_cdev.max_brightness;
	struct mc_subled *color;
	bool changed = false;

	for (color = led->mc.subled_info; color < stp16_colors_end(led); color++) {
		/* Not every path through the core limits these two. */
		unsigned int light = min(brightness, max) * min(READ_ONCE(color->intensity), max);

		changed |= stp16_levels_set(led->chain, color->channel,
					    DIV_ROUND_CLOSEST(light * STP16_LEVEL_MAX, max * max));
	}

	return changed;
}

/*
 * The core stores a brightness before it queues the LED's work, so all that
 * changed in one tick can share a frame. Only changes count: some paths in
 * the core switch an LED without storing the brightness.
 */
static void stp16_leds_collect(struct stp16_chain *chain)
{
	struct stp16_led *led;

	for (led = chain->leds; led < stp16_leds_end(chain); led++) {
		unsigned int brightness = READ_ONCE(led->mc.led_cdev.brightness);

		if (brightness != led->seen) {
			led->seen = brightness;
			stp16_led_set_levels(led, brightness);
		}
	}
}

static int stp16_led_set(struct led_classdev *cdev, enum led_brightness brightness)
{
	struct stp16_led *led = to_stp16_led(cdev);
	struct stp16_chain *chain = led->chain;
	int ret = 0;

	mutex_lock(&chain->lock);
	led->seen = READ_ONCE(cdev->brightness);
	if (stp16_led_set_levels(led, brightness) && chain->levels.running) {
		stp16_leds_collect(chain);
		ret = stp16_levels_show(chain);
	}
	mutex_unlock(&chain->lock);

	return ret;
}

/* A frame holds each output's brightness, on the scale of its own LED. */
void stp16_leds_get_frame(struct stp16_chain *chain, u8 *values)
{
	struct mc_subled *color;
	struct stp16_led *led;

	for (led = chain->leds; led < stp16_leds_end(chain); led++) {
		unsigned int brightness = READ_ONCE(led->mc.led_cdev.brightness);
		unsigned int max = led->mc.led_cdev.max_brightness;

		for (color = led->mc.subled_info; color < stp16_colors_end(led); color++)
			values[color->channel] =
				DIV_ROUND_CLOSEST(brightness * min(color->intensity, max), max);
	}
}

static void stp16_led_take_frame(struct stp16_led *led, const u8 *values)
{
	unsigned int max = led->mc.led_cdev.max_brightness;
	unsigned int brightness = 0;
	struct mc_subled *color;

	for (color = led->mc.subled_info; color < stp16_colors_end(led); color++)
		brightness |= values[color->channel];

	/* A mix becomes the LED's color. Black keeps the color it had. */
	if (led->multicolor && brightness) {
		for (color = led->mc.subled_info; color < stp16_colors_end(led); color++)
			color->intensity = min_t(unsigned int, values[color->channel], max);
		brightness = max;
	}

	led->seen = min(brightness, max);
	WRITE_ONCE(led->mc.led_cdev.brightness, led->seen);
	stp16_led_set_levels(led, led->seen);
}

int stp16_leds_set_frame(struct stp16_chain *chain, const u8 *values)
{
	struct stp16_led *led;
	int ret;

	/* An earlier write that is still queued must not undo this one. */
	for (led = chain->leds; led < stp16_leds_end(chain); led++)
		flush_work(&led->mc.led_cdev.set_brightness_work);

	mutex_lock(&chain->lock);
	for (led = chain->leds; led < stp16_leds_end(chain); led++)
		stp16_led_take_frame(led, values);
	ret = stp16_levels_show(chain);
	mutex_unlock(&chain->lock);

	return ret;
}

static unsigned int stp16_led_count_in(struct stp16_led *led, const unsigned long *outputs)
{
	struct mc_subled *color;
	unsigned int count = 0;

	for (color = led->mc.subled_info; color < stp16_colors_end(led); color++)
		count += test_bit(color->channel, outputs);

	return count;
}

static ssize_t fault_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct stp16_led *led = to_stp16_led(dev_get_drvdata(dev));
	struct stp16_chain *chain = led->chain;
	const char *verdict = "untested";

	mutex_lock(&chain->lock);
	if (stp16_led_count_in(led, chain->scan.faulty))
		verdict = "open-or-short";
	else if (stp16_led_count_in(led, chain->scan.tested) == led->mc.num_colors)
		verdict = "ok";
	mutex_unlock(&chain->lock);

	return sysfs_emit(buf, "%s\n", verdict);
}
static DEVICE_ATTR_RO(fault);

static struct attribute *stp16_led_attrs[] = {
	&dev_attr_fault.attr,
	NULL
};
ATTRIBUTE_GROUPS(stp16_led);

/* Wakes those who poll the verdict of an LED on any of @outputs. */
void stp16_leds_notify(struct stp16_chain *chain, const unsigned long *outputs)
{
	struct stp16_led *led;

	for (led = chain->leds; led < stp16_leds_end(chain); led++)
		if (stp16_led_count_in(led, outputs))
			sysfs_notify(&led->mc.led_cdev.dev->kobj, NULL, dev_attr_fault.attr.name);
}

static int stp16_led_register(struct stp16_led *led, struct fwnode_handle *node)
{
	struct led_classdev *cdev = &led->mc.led_cdev;
	struct device *dev = led->chain->dev;
	char default_label[24];
	struct led_init_data init_data = {
		.fwnode = node,
		.default_label = default_label,
		.devicename = led->chain->label,
		.devname_mandatory = true,
	};
	int ret;

	snprintf(default_label, sizeof(default_label), ":indicator-%u",
		 led->mc.subled_info->channel);
	cdev->brightness_set_blocking = stp16_led_set;

	if (IS_REACHABLE(CONFIG_LEDS_CLASS_MULTICOLOR) && led->multicolor) {
		/* The multicolor class takes cdev->groups for itself. */
		ret = devm_led_classdev_multicolor_register_ext(dev, &led->mc, &init_data) ?:
		      device_add_groups(cdev->dev, stp16_led_groups);
	} else {
		cdev->groups = stp16_led_groups;
		ret = devm_led_classdev_register_ext(dev, cdev, &init_data);
	}
	if (ret)
		return dev_err_probe(dev, ret, "cannot register the LED on output %u\n",
				     led->mc.subled_info->channel);

	return 0;
}

int stp16_leds_register(struct stp16_chain *chain)
{
	struct stp16_led *led = chain->leds;
	struct fwnode_handle *node;
	int ret;

	/* The default states */
	stp16_leds_collect(chain);

	device_for_each_child_node(chain->dev, node) {
		ret = stp16_led_register(led++, node);
		if (ret) {
			fwnode_handle_put(node);
			return ret;
		}
	}

	while (led < stp16_leds_end(chain)) {
		ret = stp16_led_register(led++, NULL);
		if (ret)
			return ret;
	}

	return 0;
}
