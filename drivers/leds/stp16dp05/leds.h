/* SPDX-License-Identifier: GPL-2.0-only */
/* The LED class devices: one for each output, or for each color mix */

#ifndef STP16DP05_LEDS_H
#define STP16DP05_LEDS_H

#include "nodes.h"

struct stp16_leds {
	struct stp16_levels *levels;
	struct stp16_light *light;
	struct stp16_diag *diag;
	unsigned int count;
	struct stp16_led *led;
	struct mutex frame_lock;	/* one frame is worked out at a time */

	/* For each LED, under the levels' lock */
	u8 *brightness;
	DECLARE_BITMAP(written, STP16_MAX_OUTPUTS);	/* since the last frame began */
};

/* Each output's brightness, on the scale of its own LED */
struct stp16_frame {
	u8 value[STP16_MAX_OUTPUTS];
	DECLARE_BITMAP(given, STP16_MAX_OUTPUTS);

	/* Room for stp16_leds_set_frame() to work in */
	u8 level[STP16_MAX_OUTPUTS];
	u8 brightness[STP16_MAX_OUTPUTS];
};

void stp16_leds_init(struct stp16_leds *leds, struct stp16_levels *levels,
		     struct stp16_light *light, struct stp16_diag *diag);
int stp16_leds_register(struct stp16_leds *leds, struct device *dev, const char *label,
			const struct stp16_nodes *nodes);
void stp16_leds_get_frame(struct stp16_leds *leds, u8 *values);
int stp16_leds_set_frame(struct stp16_leds *leds, struct stp16_frame *frame);
void stp16_leds_notify(struct stp16_leds *leds, const unsigned long *outputs);
void stp16_led_reserve(struct led_classdev *cdev, bool reserved);

#endif
