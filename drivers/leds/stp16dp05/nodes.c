// SPDX-License-Identifier: GPL-2.0-only
/* See nodes.h. */

#include <linux/leds.h>
#include <linux/of.h>
#include <linux/property.h>
#include <linux/string.h>

#include "nodes.h"

#define STP16_NEEDS_LED		"it belongs in the multi-led node"
#define STP16_ONLY_SINKS	"an output lights its LED by sinking current"
#define STP16_NO_FLASH		"the chips have no flash mode"

/* The common LED properties that have no effect here, or none on one color of a mix */
static const struct {
	const char *name;
	const char *reason;
	bool on_color;
} stp16_unmet[] = {
	{ "active-high", STP16_ONLY_SINKS },
	{ "active-low", STP16_ONLY_SINKS },
	{ "flash-max-microamp", STP16_NO_FLASH },
	{ "flash-max-timeout-us", STP16_NO_FLASH },
	{ "led-sources", "reg names the output" },
	{ "panic-indicator", "SPI does not work in a panic" },
	{ "default-brightness", STP16_NEEDS_LED, true },
	{ "default-state", STP16_NEEDS_LED, true },
	{ "function", STP16_NEEDS_LED, true },
	{ "function-enumerator", STP16_NEEDS_LED, true },
	{ "label", STP16_NEEDS_LED, true },
	{ "led-pattern", STP16_NEEDS_LED, true },
	{ "linux,default-trigger", STP16_NEEDS_LED, true },
	{ "max-brightness", STP16_NEEDS_LED, true },
	{ "retain-state-shutdown", STP16_NEEDS_LED, true },
	{ "retain-state-suspended", STP16_NEEDS_LED, true },
	{ "trigger-sources", STP16_NEEDS_LED, true },
};

struct stp16_reader {
	struct device *dev;
	struct stp16_nodes *nodes;
	unsigned int outputs;
	unsigned int current_ua;
	unsigned int max_brightness;
	struct mc_subled *next_color;
	unsigned long warned_of;	/* a bit for each of stp16_unmet[] */
	bool warned_of_keep;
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

/* Trees that have these must still probe. */
static void stp16_warn_of_unmet(struct stp16_reader *reader, struct fwnode_handle *fwnode,
				bool is_color)
{
	unsigned int i;

	for_each_clear_bit(i, &reader->warned_of, ARRAY_SIZE(stp16_unmet)) {
		if ((stp16_unmet[i].on_color && !is_color) ||
		    !fwnode_property_present(fwnode, stp16_unmet[i].name))
			continue;

		dev_warn(reader->dev, "%pfwP: %s is ignored: %s\n", fwnode, stp16_unmet[i].name,
			 stp16_unmet[i].reason);
		__set_bit(i, &reader->warned_of);
	}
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
	if (fwnode_property_present(node->fwnode, "retain-state-suspended"))
		__set_bit(output, reader->nodes->kept_in_suspend);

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

		fwnode_property_read_u32(child, "default-intensity",
					 &node->colors[node->num_colors - 1].intensity);
		stp16_warn_of_unmet(reader, child, true);
	}

	if (!node->num_colors || node->num_colors > LED_COLOR_ID_MAX)
		return dev_err_probe(dev, -EINVAL, "%pfwP: has %u led nodes; give it 1 to %u\n",
				     node->fwnode, node->num_colors, LED_COLOR_ID_MAX);

	return stp16_check_current(reader, node->fwnode);
}

static void stp16_read_default_state(struct stp16_reader *reader, struct stp16_node *node)
{
	enum led_default_state state = led_init_default_state_get(node->fwnode);

	if (state == LEDS_DEFSTATE_ON) {
		node->brightness = node->max_brightness;
		fwnode_property_read_u32(node->fwnode, "default-brightness", &node->brightness);
	} else if (state == LEDS_DEFSTATE_KEEP && !reader->warned_of_keep) {
		dev_warn(reader->dev, "%pfwP: default-state \"keep\" is off: the latches cannot be read\n",
			 node->fwnode);
		reader->warned_of_keep = true;
	}
}

static int stp16_read_node(struct stp16_reader *reader, struct fwnode_handle *fwnode)
{
	struct stp16_node *node = stp16_add_node(reader, fwnode);
	int ret;

	ret = stp16_read_optional_u32(reader->dev, fwnode, "max-brightness", 1, STP16_LEVEL_MAX,
				      &node->max_brightness);
	if (ret)
		return ret;

	stp16_read_default_state(reader, node);
	stp16_warn_of_unmet(reader, fwnode, false);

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

	/* That count leaves out disabled nodes, but they too say which outputs exist. */
	if (!children && !of_get_child_count(dev_of_node(dev)))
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
