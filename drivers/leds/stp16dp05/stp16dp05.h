/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * ST STP16DP05 family of constant-current LED sinks
 *
 * Calls go one way: from this folder to diag/, light/ and chip/, in that order.
 */

#ifndef STP16DP05_H
#define STP16DP05_H

#include "config.h"
#include "leds.h"

struct stp16_chain {
	struct device *dev;
	struct stp16_config config;
	struct led_trigger trigger;
	struct stp16_leds leds;
	struct stp16_diag diag;
	struct stp16_light light;
	struct stp16_chips chips;
};

extern const struct attribute_group stp16_group;

int stp16_trigger_register(struct stp16_chain *chain);
void stp16_trigger_update(struct stp16_chain *chain);

#endif
