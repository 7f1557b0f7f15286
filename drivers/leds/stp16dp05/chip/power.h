/* SPDX-License-Identifier: GPL-2.0-only */
/* The supplies, and the order in which they and the chips start and stop */

#ifndef STP16DP05_POWER_H
#define STP16DP05_POWER_H

#include "chips.h"

struct stp16_power {
	struct device *dev;
	struct stp16_chips *chips;
	struct regulator *vdd;
	struct regulator *vled;
	bool on;
};

/* The worker must be stopped for these. */
int stp16_power_init(struct stp16_power *power, struct device *dev, struct stp16_chips *chips);
int stp16_power_on(struct stp16_power *power, bool resuming);
void stp16_power_off(struct stp16_power *power);

#endif
