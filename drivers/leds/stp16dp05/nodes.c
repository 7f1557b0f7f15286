// SPDX-License-Identifier: GPL-2.0-only
/* The LEDs that the firmware describes */

#include <linux/bitmap.h>
#include <linux/led-class-multicolor.h>
#include <linux/leds.h>
#include <linux/property.h>
#include <linux/string.h>

#include "stp16dp05.h"

/* Leaves @value alone if the property is absent. */
int stp16_read_optional_u32(struct device *dev, struct fwnode_handle *node,
			    const char *name, u32 min, u32 max, u32 *value)
{
	if (!fwnode_property_present(node, name))
		return 0;

	if (fwnode_property_read_u32(node, name, value))
		return dev_err_probe(dev, -EINVAL, "%pfwP: %s has no value; use %u to %u\n",
				     node, name, min, max);

	if (*value < min || *value > max)
		return dev_err_probe(dev, -EINVAL, "%pfwP: %s is %u; use %u to %u\n",
				     node, name, *value, min, max);

	return 0;
}

static int stp16_node_check_current(struct stp16_chain *chain, struct fwnode_handle *node)
{
	u32 limit;

	if (fwnode_property_read_u32(node, "led-max-microamp", &limit) ||
	    chain->current_ua <= limit)
		return 0;

	return dev_err_probe(chain->dev, -EINVAL,
			     "%pfwP: led-max-microamp is %u, but st,rext-ohms gives %u; fit a larger resistor\n",
			     node, limit, chain->current_ua);
}

static int stp16_node_parse_output(struct stp16_chain *chain, struct fwnode_handle *node,
				   struct mc_subled *color)
{
	struct device *dev = chain->dev;
	u32 output;

	if (fwnode_property_read_u32(node, "reg", &output))
		return dev_err_probe(dev, -EINVAL,
				     "%pfwP: reg is missing; give the output number\n", node);

	if (output >= chain->outputs)
		return dev_err_probe(dev, -EINVAL,
				     "%pfwP: reg is %u; use 0 to %u, or raise #daisy-chained-devices\n",
				     node, output, chain->outputs - 1);

	if (__test_and_set_bit(output, chain->described))
		return dev_err_probe(dev, -EINVAL,
				     "%pfwP: reg %u is used twice; give each output one node\n",
				     node, output);

	color->channel = output;

	return stp16_node_check_current(chain, node);
}

static int stp16_node_parse_color(struct stp16_chain *chain, struct fwnode_handle *node,
				  struct mc_subled *color)
{
	if (fwnode_property_read_u32(node, "color", &color->color_index) ||
	    color->color_index >= LED_COLOR_ID_MAX)
		return dev_err_probe(chain->dev, -EINVAL,
				     "%pfwP: color is missing or unknown; give an LED_COLOR_ID\n",
				     node);

	return stp16_node_parse_output(chain, node, color);
}

static int stp16_node_parse_colors(struct stp16_led *led, struct fwnode_handle *node)
{
	struct device *dev = led->chain->dev;
	struct fwnode_handle *child;
	struct mc_subled *color;
	unsigned int count = 0;
	int ret;

	if (!IS_REACHABLE(CONFIG_LEDS_CLASS_MULTICOLOR))
		return dev_err_probe(dev, -EOPNOTSUPP,
				     "%pfwP: enable CONFIG_LEDS_CLASS_MULTICOLOR, or use led nodes\n",
				     node);

	fwnode_for_each_available_child_node(node, child)
		count++;
	if (!count || count > LED_COLOR_ID_MAX)
		return dev_err_probe(dev, -EINVAL, "%pfwP: has %u led nodes; give it 1 to %u\n",
				     node, count, LED_COLOR_ID_MAX);

	color = devm_kcalloc(dev, count, sizeof(*color), GFP_KERNEL);
	if (!color)
		return -ENOMEM;

	led->multicolor = true;
	led->mc.subled_info = color;
	led->mc.num_colors = count;

	fwnode_for_each_available_child_node(node, child) {
		ret = stp16_node_parse_color(led->chain, child, color++);
		if (ret) {
			fwnode_handle_put(child);
			return ret;
		}
	}

	return stp16_node_check_current(led->chain, node);
}

static int stp16_node_parse_led(struct stp16_led *led, struct fwnode_handle *node)
{
	struct led_classdev *cdev = &led->mc.led_cdev;
	struct stp16_chain *chain = led->chain;
	unsigned int i;
	int ret;

	ret = stp16_read_optional_u32(chain->dev, node, "max-brightness", 1, STP16_LEVEL_MAX,
				      &cdev->max_brightness);
	if (ret)
		return ret;

	if (str_has_prefix(fwnode_get_name(node), "multi-led"))
		ret = stp16_node_parse_colors(led, node);
	else
		ret = stp16_node_parse_output(chain, node, &led->mono);
	if (ret)
		return ret;

	/* The latches cannot be read, so "keep" is off. */
	if (led_init_default_state_get(node) == LEDS_DEFSTATE_ON)
		cdev->brightness = cdev->max_brightness;

	for (i = 0; i < led->mc.num_colors; i++) {
		led->mc.subled_info[i].intensity = cdev->max_brightness;
		if (fwnode_property_present(node, "retain-state-shutdown"))
			__set_bit(led->mc.subled_info[i].channel, chain->retained);
	}

	return 0;
}

int stp16_nodes_parse(struct stp16_chain *chain)
{
	unsigned int max = device_property_present(chain->dev, "pwms") ? STP16_LEVEL_MAX : 1;
	unsigned int i, nodes = device_get_child_node_count(chain->dev);
	struct fwnode_handle *node;
	struct stp16_led *led;
	int ret;

	chain->num_leds = nodes ?: chain->outputs;
	chain->leds = devm_kcalloc(chain->dev, chain->num_leds, sizeof(*led), GFP_KERNEL);
	if (!chain->leds)
		return -ENOMEM;

	for (i = 0; i < chain->num_leds; i++) {
		led = &chain->leds[i];
		led->chain = chain;
		led->mono.channel = i;
		led->mono.intensity = max;
		led->mc.subled_info = &led->mono;
		led->mc.num_colors = 1;
		led->mc.led_cdev.max_brightness = max;
	}

	if (!nodes)
		bitmap_fill(chain->described, chain->outputs);

	led = chain->leds;
	device_for_each_child_node(chain->dev, node) {
		ret = stp16_node_parse_led(led++, node);
		if (ret) {
			fwnode_handle_put(node);
			return ret;
		}
	}

	return 0;
}
