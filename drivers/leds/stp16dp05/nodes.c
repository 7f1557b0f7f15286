// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reads and checks the LEDs' nodes. The outputs that they leave out get plain, numbered LEDs
 * if there are no nodes at all, or with st,unlisted-leds.
 */

#include <linux/leds.h>
#include <linux/of.h>
#include <linux/property.h>
#include <linux/string.h>

#include "stp16dp05.h"

/* What lasts from one node to the next */
struct stp16_reader {
	struct stp16_chain *chain;
	struct device *dev;
	unsigned int max_brightness;	/* the default */
	struct mc_subled *next_color;
	struct stp16_unmet unmet;
};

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

/* *@value is the property's maximum, and also its default. A higher one is logged and ignored. */
static void stp16_read_at_most(struct stp16_reader *reader, struct fwnode_handle *fwnode,
			       const char *name, unsigned int *value)
{
	u32 given = *value;

	fwnode_property_read_u32(fwnode, name, &given);
	if (given > *value)
		stp16_unmet_log(&reader->unmet, fwnode, name, "it is above max_brightness");
	else
		*value = given;
}

static struct stp16_led *stp16_add_led(struct stp16_reader *reader, struct fwnode_handle *fwnode)
{
	struct stp16_led *led = &reader->chain->leds[reader->chain->num_leds++];

	led->chain = reader->chain;
	led->fwnode = fwnode;
	led->mc.led_cdev.max_brightness = reader->max_brightness;
	led->mc.subled_info = reader->next_color;

	return led;
}

static void stp16_add_color(struct stp16_reader *reader, struct stp16_led *led,
			    unsigned int output, unsigned int color)
{
	*reader->next_color++ = (struct mc_subled){
		.color_index = color,
		.intensity = led->mc.led_cdev.max_brightness,
		.channel = output,
	};
	led->mc.num_colors++;
	__set_bit(output, reader->chain->diag.used);
}

static int stp16_check_current(struct stp16_reader *reader, struct fwnode_handle *fwnode)
{
	u32 limit;

	if (fwnode_property_read_u32(fwnode, "led-max-microamp", &limit))
		return 0;

	if (!reader->chain->current_ua)
		stp16_unmet_log(&reader->unmet, fwnode, "led-max-microamp",
				"the current is not known without st,rext-ohms and a table for the part");
	if (reader->chain->current_ua <= limit)
		return 0;

	return dev_err_probe(reader->dev, -EINVAL,
			     "%pfwP: led-max-microamp is %u, but st,rext-ohms gives %u; fit a larger resistor\n",
			     fwnode, limit, reader->chain->current_ua);
}

static int stp16_read_output(struct stp16_reader *reader, struct stp16_led *led,
			     struct fwnode_handle *fwnode, unsigned int color)
{
	struct device *dev = reader->dev;
	u32 output;

	if (fwnode_property_read_u32(fwnode, "reg", &output))
		return dev_err_probe(dev, -EINVAL,
				     "%pfwP: reg is missing; give the output number\n", fwnode);

	if (output >= reader->chain->chips.outputs)
		return dev_err_probe(dev, -EINVAL,
				     "%pfwP: reg is %u; use 0 to %u, or raise #daisy-chained-devices\n",
				     fwnode, output, reader->chain->chips.outputs - 1);

	if (test_bit(output, reader->chain->diag.used))
		return dev_err_probe(dev, -EINVAL,
				     "%pfwP: reg %u is used twice; give each output one node\n",
				     fwnode, output);

	stp16_add_color(reader, led, output, color);
	if (fwnode_property_present(led->fwnode, "retain-state-shutdown"))
		__set_bit(output, reader->chain->kept_at_shutdown);
	if (fwnode_property_present(led->fwnode, "retain-state-suspended"))
		__set_bit(output, reader->chain->kept_in_suspend);

	return stp16_check_current(reader, fwnode);
}

static int stp16_read_colors(struct stp16_reader *reader, struct stp16_led *led)
{
	struct device *dev = reader->dev;
	u32 color;
	int ret;

	if (!IS_REACHABLE(CONFIG_LEDS_CLASS_MULTICOLOR))
		return dev_err_probe(dev, -EOPNOTSUPP,
				     "%pfwP: enable CONFIG_LEDS_CLASS_MULTICOLOR, or use led nodes\n",
				     led->fwnode);

	led->multicolor = true;
	fwnode_for_each_available_child_node_scoped(led->fwnode, child) {
		stp16_unmet_check(&reader->unmet, child, STP16_NODE_COLOR);
		if (fwnode_property_read_u32(child, "color", &color) || color >= LED_COLOR_ID_MAX)
			return dev_err_probe(dev, -EINVAL,
					     "%pfwP: color is missing or unknown; give an LED_COLOR_ID\n",
					     child);

		ret = stp16_read_output(reader, led, child, color);
		if (ret)
			return ret;

		stp16_read_at_most(reader, child, "default-intensity",
				   &led->mc.subled_info[led->mc.num_colors - 1].intensity);
	}

	if (!led->mc.num_colors || led->mc.num_colors > LED_COLOR_ID_MAX)
		return dev_err_probe(dev, -EINVAL, "%pfwP: has %u led nodes; give it 1 to %u\n",
				     led->fwnode, led->mc.num_colors, LED_COLOR_ID_MAX);

	return stp16_check_current(reader, led->fwnode);
}

static void stp16_read_default_state(struct stp16_reader *reader, struct stp16_led *led)
{
	struct led_classdev *cdev = &led->mc.led_cdev;
	unsigned int brightness = cdev->max_brightness;
	const char *state = "off";

	stp16_read_at_most(reader, led->fwnode, "default-brightness", &brightness);
	fwnode_property_read_string(led->fwnode, "default-state", &state);
	if (!strcmp(state, "on"))
		cdev->brightness = brightness;
	else if (strcmp(state, "off"))
		stp16_unmet_log(&reader->unmet, led->fwnode, "default-state",
				"it must be \"on\" or \"off\", since the latches cannot be read");
}

static bool stp16_is_mix(const struct fwnode_handle *fwnode)
{
	return str_has_prefix(fwnode_get_name(fwnode), "multi-led");
}

static int stp16_read_node(struct stp16_reader *reader, struct fwnode_handle *fwnode)
{
	bool is_mix = stp16_is_mix(fwnode);
	struct stp16_led *led = stp16_add_led(reader, fwnode);
	int ret;

	stp16_unmet_check(&reader->unmet, fwnode, is_mix ? STP16_NODE_MIX : STP16_NODE_LED);
	ret = stp16_read_optional_u32(reader->dev, fwnode, "max-brightness", 1, STP16_LEVEL_MAX,
				      &led->mc.led_cdev.max_brightness);
	if (ret)
		return ret;

	stp16_read_default_state(reader, led);

	return is_mix ? stp16_read_colors(reader, led) : stp16_read_output(reader, led, fwnode, 0);
}

static void stp16_mark_output(const struct device_node *np, unsigned long *outputs)
{
	u32 output;

	if (!of_property_read_u32(np, "reg", &output) && output < STP16_MAX_OUTPUTS)
		__set_bit(output, outputs);
}

/* Marks the outputs that have a node, even a disabled one. The fwnode loops skip those. */
static void stp16_mark_listed(struct device *dev, unsigned long *listed)
{
	struct device_node *led, *color;

	for_each_child_of_node(dev_of_node(dev), led) {
		if (!stp16_is_mix(of_fwnode_handle(led))) {
			stp16_mark_output(led, listed);
			continue;
		}

		for_each_child_of_node(led, color)
			stp16_mark_output(color, listed);
	}
}

static int stp16_add_plain_leds(struct stp16_reader *reader)
{
	u32 i, outputs = reader->chain->chips.outputs, count = outputs;
	DECLARE_BITMAP(listed, STP16_MAX_OUTPUTS);
	int ret;

	ret = stp16_read_optional_u32(reader->dev, dev_fwnode(reader->dev), "st,num-leds",
				      1, outputs, &count);
	if (ret)
		return ret;

	bitmap_copy(listed, reader->chain->diag.used, STP16_MAX_OUTPUTS);
	stp16_mark_listed(reader->dev, listed);
	for_each_clear_bit(i, listed, count)
		stp16_add_color(reader, stp16_add_led(reader, NULL), i, 0);

	return 0;
}

int stp16_nodes_read(struct stp16_chain *chain)
{
	struct device *dev = chain->dev;
	unsigned int enabled_nodes = device_get_child_node_count(dev);
	unsigned int outputs = chain->chips.outputs;
	/* A disabled node counts too: a chain with only those has no LEDs. */
	bool has_nodes = enabled_nodes || of_get_child_count(dev_of_node(dev));
	bool has_plain_leds = !has_nodes || device_property_read_bool(dev, "st,unlisted-leds");
	unsigned int most_leds = has_plain_leds ? max(enabled_nodes, outputs) : enabled_nodes;
	struct stp16_reader reader = {
		.chain = chain,
		.dev = dev,
		.max_brightness = device_property_present(dev, "pwms") ? STP16_LEVEL_MAX : 1,
		.unmet.dev = dev,
	};
	int ret;

	stp16_unmet_check(&reader.unmet, dev_fwnode(dev), STP16_NODE_CHAIN);

	chain->leds = devm_kcalloc(dev, most_leds, sizeof(*chain->leds), GFP_KERNEL);
	reader.next_color = devm_kcalloc(dev, outputs, sizeof(*reader.next_color), GFP_KERNEL);
	if (!chain->leds || !reader.next_color)
		return -ENOMEM;

	if (!has_plain_leds && device_property_present(dev, "st,num-leds"))
		stp16_unmet_log(&reader.unmet, dev_fwnode(dev), "st,num-leds",
				"child nodes describe the LEDs");

	device_for_each_child_node_scoped(dev, fwnode) {
		ret = stp16_read_node(&reader, fwnode);
		if (ret)
			return ret;
	}

	return has_plain_leds ? stp16_add_plain_leds(&reader) : 0;
}
