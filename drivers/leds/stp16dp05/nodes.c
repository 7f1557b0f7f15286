// SPDX-License-Identifier: GPL-2.0-only
/* See nodes.h. */

#include <linux/leds.h>
#include <linux/property.h>
#include <linux/string.h>

#include "nodes.h"

struct stp16_reader {
	struct device *dev;
	struct stp16_nodes *nodes;
	unsigned int outputs;
	unsigned int current_ua;
	unsigned int max_brightness;
	struct mc_subled *next_color;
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

static struct stp16_node *stp16_add_node(struct stp16_reader *reader, struct fwnode_handle *fwnode)
{
	struct stp16_node *node = &reader->nodes->node[reader->nodes->count++];

	node->fwnode = fwnode;
	node->max_brightness = reader->max_brightness;
	node->colors = reader->next_color;

	return node;
}

static void stp16_add_color(struct stp16_reader *reader, struct stp16_node *node,
			    unsigned int output, unsigned int color)
{
	*reader->next_color++ = (struct mc_subled){
		.color_index = color,
		.intensity = node->max_brightness,
		.channel = output,
	};
	node->num_colors++;
	__set_bit(output, reader->nodes->described);
}

static int stp16_check_current(struct stp16_reader *reader, struct fwnode_handle *fwnode)
{
	u32 limit;

	if (fwnode_property_read_u32(fwnode, "led-max-microamp", &limit) ||
	    reader->current_ua <= limit)
		return 0;

	return dev_err_probe(reader->dev, -EINVAL,
			     "%pfwP: led-max-microamp is %u, but st,rext-ohms gives %u; fit a larger resistor\n",
			     fwnode, limit, reader->current_ua);
}

static int stp16_read_output(struct stp16_reader *reader, struct stp16_node *node,
			     struct fwnode_handle *fwnode, unsigned int color)
{
	struct device *dev = reader->dev;
	u32 output;

	if (fwnode_property_read_u32(fwnode, "reg", &output))
		return dev_err_probe(dev, -EINVAL,
				     "%pfwP: reg is missing; give the output number\n", fwnode);

	if (output >= reader->outputs)
		return dev_err_probe(dev, -EINVAL,
				     "%pfwP: reg is %u; use 0 to %u, or raise #daisy-chained-devices\n",
				     fwnode, output, reader->outputs - 1);

	if (test_bit(output, reader->nodes->described))
		return dev_err_probe(dev, -EINVAL,
				     "%pfwP: reg %u is used twice; give each output one node\n",
				     fwnode, output);

	stp16_add_color(reader, node, output, color);
	if (fwnode_property_present(node->fwnode, "retain-state-shutdown"))
		__set_bit(output, reader->nodes->kept_at_shutdown);

	return stp16_check_current(reader, fwnode);
}

static int stp16_read_colors(struct stp16_reader *reader, struct stp16_node *node)
{
	struct device *dev = reader->dev;
	u32 color;
	int ret;

	if (!IS_REACHABLE(CONFIG_LEDS_CLASS_MULTICOLOR))
		return dev_err_probe(dev, -EOPNOTSUPP,
				     "%pfwP: enable CONFIG_LEDS_CLASS_MULTICOLOR, or use led nodes\n",
				     node->fwnode);

	node->multicolor = true;
	fwnode_for_each_available_child_node_scoped(node->fwnode, child) {
		if (fwnode_property_read_u32(child, "color", &color) || color >= LED_COLOR_ID_MAX)
			return dev_err_probe(dev, -EINVAL,
					     "%pfwP: color is missing or unknown; give an LED_COLOR_ID\n",
					     child);

		ret = stp16_read_output(reader, node, child, color);
		if (ret)
			return ret;
	}

	if (!node->num_colors || node->num_colors > LED_COLOR_ID_MAX)
		return dev_err_probe(dev, -EINVAL, "%pfwP: has %u led nodes; give it 1 to %u\n",
				     node->fwnode, node->num_colors, LED_COLOR_ID_MAX);

	return stp16_check_current(reader, node->fwnode);
}

static int stp16_read_node(struct stp16_reader *reader, struct fwnode_handle *fwnode)
{
	struct stp16_node *node = stp16_add_node(reader, fwnode);
	int ret;

	ret = stp16_read_optional_u32(reader->dev, fwnode, "max-brightness", 1, STP16_LEVEL_MAX,
				      &node->max_brightness);
	if (ret)
		return ret;

	/* The latches cannot be read, so "keep" is off. */
	if (led_init_default_state_get(fwnode) == LEDS_DEFSTATE_ON)
		node->brightness = node->max_brightness;

	if (str_has_prefix(fwnode_get_name(fwnode), "multi-led"))
		return stp16_read_colors(reader, node);

	return stp16_read_output(reader, node, fwnode, 0);
}

static int stp16_make_nodes(struct stp16_reader *reader)
{
	u32 i, count = reader->outputs;
	int ret;

	ret = stp16_read_optional_u32(reader->dev, dev_fwnode(reader->dev), "st,num-leds",
				      1, reader->outputs, &count);
	if (ret)
		return ret;

	for (i = 0; i < count; i++)
		stp16_add_color(reader, stp16_add_node(reader, NULL), i, 0);

	return 0;
}

int stp16_nodes_read(struct stp16_nodes *nodes, struct device *dev, unsigned int outputs,
		     unsigned int current_ua)
{
	unsigned int children = device_get_child_node_count(dev);
	struct stp16_reader reader = {
		.dev = dev,
		.nodes = nodes,
		.outputs = outputs,
		.current_ua = current_ua,
		.max_brightness = device_property_present(dev, "pwms") ? STP16_LEVEL_MAX : 1,
	};
	int ret;

	nodes->node = devm_kcalloc(dev, children ?: outputs, sizeof(*nodes->node), GFP_KERNEL);
	reader.next_color = devm_kcalloc(dev, outputs, sizeof(*reader.next_color), GFP_KERNEL);
	if (!nodes->node || !reader.next_color)
		return -ENOMEM;

	if (!children)
		return stp16_make_nodes(&reader);

	if (device_property_present(dev, "st,num-leds"))
		dev_warn(dev, "st,num-leds has no effect where child nodes describe the LEDs\n");

	device_for_each_child_node_scoped(dev, fwnode) {
		ret = stp16_read_node(&reader, fwnode);
		if (ret)
			return ret;
	}

	return 0;
}
