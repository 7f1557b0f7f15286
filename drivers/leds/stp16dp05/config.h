/* SPDX-License-Identifier: GPL-2.0-only */
/* What the firmware says of a chain. It does not change after probe. */

#ifndef STP16DP05_CONFIG_H
#define STP16DP05_CONFIG_H

#include <linux/spi/spi.h>

#include "nodes.h"
#include "parts.h"

struct stp16_config {
	const struct stp16_part *part;
	const char *label;
	unsigned int outputs;
	unsigned int speed_hz;
	unsigned int current_ua;	/* 0 if unknown */
	unsigned int scan_interval_ms;
	bool scan_lit_only;
	struct stp16_nodes nodes;
};

int stp16_config_read(struct stp16_config *config, struct spi_device *spi);

#endif
