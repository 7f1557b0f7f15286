// SPDX-License-Identifier: GPL-2.0-only
/*
 * Names in the log what a device tree asks for in vain. Refusing it would break trees
 * that are in use, and a Raspberry Pi's overlays never meet the binding's schema.
 */

#include <linux/of.h>
#include <linux/property.h>
#include <linux/string.h>

#include "stp16dp05.h"

#define STP16_ANY_LED		(STP16_NODE_LED | STP16_NODE_MIX)
#define STP16_ANY_CHILD		(STP16_ANY_LED | STP16_NODE_COLOR)
#define STP16_ANY_NODE		(STP16_ANY_CHILD | STP16_NODE_CHAIN)

#define STP16_MODE_0		"the chips take SPI mode 0, with the highest bit first"
#define STP16_ONLY_SINKS	"an output lights its LED by sinking current"
#define STP16_NO_FLASH		"the chips have no flash mode"

/*
 * What the binding allows, and where; a test fails if the two differ. The first row that
 * fits counts. A name that ends in '-' is a prefix.
 */
static const struct {
	const char *name;
	unsigned int obeyed_in;
	const char *reason;	/* why it is obeyed nowhere */
	bool is_number;		/* one that its reader skips if it is too short */
} stp16_properties[] = {
	{ "active-high", 0, STP16_ONLY_SINKS },
	{ "active-low", 0, STP16_ONLY_SINKS },
	{ "flash-", 0, STP16_NO_FLASH },
	{ "led-sources", 0, "reg names the output" },
	{ "panic-indicator", 0, "SPI does not work in a panic" },
	{ "spi-cpha", 0, STP16_MODE_0 },
	{ "spi-cpol", 0, STP16_MODE_0 },
	{ "spi-lsb-first", 0, STP16_MODE_0 },

	{ "#address-cells", STP16_ANY_NODE },
	{ "#size-cells", STP16_ANY_NODE },
	{ "name", STP16_ANY_NODE },
	{ "phandle", STP16_ANY_NODE },
	{ "linux,phandle", STP16_ANY_NODE },
	{ "reg", STP16_ANY_NODE },
	{ "status", STP16_ANY_NODE },

	{ "#daisy-chained-devices", STP16_NODE_CHAIN },
	{ "assigned-", STP16_NODE_CHAIN },
	{ "compatible", STP16_NODE_CHAIN },
	{ "cs-gpio", STP16_NODE_CHAIN },
	{ "cs-gpios", STP16_NODE_CHAIN },
	{ "enable-gpio", STP16_NODE_CHAIN },
	{ "enable-gpios", STP16_NODE_CHAIN },
	{ "latch-gpio", STP16_NODE_CHAIN },
	{ "latch-gpios", STP16_NODE_CHAIN },
	{ "pinctrl-", STP16_NODE_CHAIN },
	{ "power-domains", STP16_NODE_CHAIN },
	{ "pwms", STP16_NODE_CHAIN },
	{ "rx-sample-delay-ns", STP16_NODE_CHAIN },
	{ "sck-gpio", STP16_NODE_CHAIN },
	{ "sck-gpios", STP16_NODE_CHAIN },
	{ "spi-3wire", STP16_NODE_CHAIN },
	{ "spi-cs-", STP16_NODE_CHAIN },
	{ "spi-max-frequency", STP16_NODE_CHAIN },
	{ "spi-rx-", STP16_NODE_CHAIN },
	{ "spi-tx-", STP16_NODE_CHAIN },
	{ "st,chain-length", STP16_NODE_CHAIN },
	{ "st,num-leds", STP16_NODE_CHAIN },
	{ "st,rext-ohms", STP16_NODE_CHAIN },
	{ "st,scan-interval-ms", STP16_NODE_CHAIN, .is_number = true },
	{ "st,scan-lit-only", STP16_NODE_CHAIN },
	{ "st,spi-midi-ns", STP16_NODE_CHAIN },
	{ "st,unlisted-leds", STP16_NODE_CHAIN },
	{ "vdd-supply", STP16_NODE_CHAIN },
	{ "vled-supply", STP16_NODE_CHAIN },

	{ "color", STP16_ANY_CHILD, .is_number = true },
	{ "default-brightness", STP16_ANY_LED, .is_number = true },
	{ "default-intensity", STP16_NODE_COLOR, .is_number = true },
	{ "default-state", STP16_ANY_LED },
	{ "function", STP16_ANY_LED },
	{ "function-enumerator", STP16_ANY_LED, .is_number = true },
	{ "inactive-high-impedance", STP16_ANY_CHILD },
	{ "label", STP16_ANY_LED | STP16_NODE_CHAIN },
	{ "led-max-microamp", STP16_ANY_CHILD, .is_number = true },
	{ "led-pattern", STP16_ANY_LED },
	{ "linux,default-trigger", STP16_ANY_LED },
	{ "max-brightness", STP16_ANY_LED },
	{ "retain-state-shutdown", STP16_ANY_LED },
	{ "retain-state-suspended", STP16_ANY_LED },
	{ "trigger-sources", STP16_ANY_LED },
};

/* Logs each @name once, so it must last as long as @unmet. */
void stp16_unmet_log(struct stp16_unmet *unmet, struct fwnode_handle *node, const char *name,
		     const char *reason)
{
	if (match_string(unmet->names, unmet->count, name) >= 0)
		return;

	if (unmet->count < ARRAY_SIZE(unmet->names)) {
		dev_warn(unmet->dev, "%pfwP: %s is ignored: %s\n", node, name, reason);
		unmet->names[unmet->count++] = name;
	} else if (!unmet->overflowed) {
		dev_warn(unmet->dev, "more is ignored than the log names\n");
		unmet->overflowed = true;
	}
}

static bool stp16_name_fits(const char *name, const char *row_name)
{
	bool is_prefix = row_name[strlen(row_name) - 1] == '-';

	return is_prefix ? strstarts(name, row_name) : !strcmp(name, row_name);
}

/* Returns NULL if the property is obeyed in that @kind of node. */
static const char *stp16_why_unmet(const struct property *property, enum stp16_node kind)
{
	const char *name = property->name;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(stp16_properties); i++) {
		unsigned int obeyed_in = stp16_properties[i].obeyed_in;

		if (!stp16_name_fits(name, stp16_properties[i].name))
			continue;

		if (stp16_properties[i].is_number && property->length < sizeof(u32))
			return "it takes a number, as in <1>";
		if (obeyed_in & kind)
			return NULL;
		if (obeyed_in & STP16_ANY_LED)
			return "it belongs in an LED's own node, which for a mix is the multi-led";
		if (obeyed_in & STP16_NODE_COLOR)
			return "it belongs in a child of a multi-led node";
		if (obeyed_in & STP16_NODE_CHAIN)
			return "it belongs in the chain's node";

		return stp16_properties[i].reason;
	}

	/* The SPI host may have properties of its vendor's in its devices' nodes. */
	if (kind == STP16_NODE_CHAIN && strchr(name, ',') && !str_has_prefix(name, "st,"))
		return NULL;

	return "this driver knows no such property";
}

void stp16_unmet_check(struct stp16_unmet *unmet, struct fwnode_handle *node, enum stp16_node kind)
{
	struct device_node *np = to_of_node(node);
	struct property *property;

	if (!np)
		return;

	/* for_each_property_of_node() does not compile without CONFIG_OF. */
	for (property = np->properties; property; property = property->next) {
		const char *reason = stp16_why_unmet(property, kind);

		if (reason)
			stp16_unmet_log(unmet, node, property->name, reason);
	}

	if (kind & (STP16_NODE_LED | STP16_NODE_COLOR) && of_get_available_child_count(np))
		stp16_unmet_log(unmet, node, "each child node",
				"to mix colors, a child of the chain must be named multi-led@N");
}
