/* SPDX-License-Identifier: GPL-2.0-only */
/* The LEDs that the firmware describes */

#ifndef STP16DP05_NODES_H
#define STP16DP05_NODES_H

#include <linux/led-class-multicolor.h>

#include "diag/diag.h"

/* A plain LED is described as a multicolor one with a single color. */
struct stp16_node {
	struct fwnode_handle *fwnode;	/* NULL for a chain without child nodes */
	bool multicolor;
	unsigned int max_brightness;
	unsigned int brightness;
	unsigned int num_colors;
	struct mc_subled *colors;	/* the LED class takes these over */
};

struct stp16_nodes {
	unsigned int count;
	struct stp16_node *node;
	DECLARE_BITMAP(described, STP16_MAX_OUTPUTS);
	DECLARE_BITMAP(kept_at_shutdown, STP16_MAX_OUTPUTS);
	DECLARE_BITMAP(kept_in_suspend, STP16_MAX_OUTPUTS);
};

int stp16_read_optional_u32(struct device *dev, struct fwnode_handle *node,
			    const char *name, u32 min, u32 max, u32 *value);
int stp16_nodes_read(struct stp16_nodes *nodes, struct device *dev, unsigned int outputs,
		     unsigned int current_ua);

#endif
