/* SPDX-License-Identifier: GPL-2.0-only */
/* Each output's level: the one truth, which writers set and the worker takes pictures of */

#ifndef STP16DP05_LEVELS_H
#define STP16DP05_LEVELS_H

#include <linux/spinlock.h>

#include "common.h"

struct stp16_output {
	u8 level;
	u8 last_lit_level;
	u8 flips;		/* between lit and dark, that no picture has had yet */
};

struct stp16_levels {
	/* For all below. Whoever sets levels takes it, so that several change at once. */
	spinlock_t lock;
	unsigned int outputs;
	struct stp16_output *output;
	u8 dimmer;
	unsigned long taken;	/* the number of the last picture */
	unsigned long due;	/* and of the one that will have all that was set */
};

struct stp16_picture {
	unsigned long number;
	unsigned int outputs;
	u8 *level;
	u8 dimmer;
	u8 lowest;		/* of the lit outputs' levels */
	u8 highest;
	DECLARE_BITMAP(lit, STP16_MAX_OUTPUTS);
};

int stp16_levels_init(struct stp16_levels *levels, struct device *dev, unsigned int outputs);
void stp16_levels_set(struct stp16_levels *levels, unsigned int output, u8 level);

/* These take the lock. */
void stp16_levels_set_dimmer(struct stp16_levels *levels, u8 dimmer);
u8 stp16_levels_get_dimmer(struct stp16_levels *levels);
void stp16_levels_get(struct stp16_levels *levels, u8 *values);
unsigned long stp16_levels_due(struct stp16_levels *levels);
void stp16_levels_take(struct stp16_levels *levels, struct stp16_picture *picture,
		       bool every_blink);

int stp16_picture_init(struct stp16_picture *picture, struct device *dev, unsigned int outputs);
void stp16_picture_keep(struct stp16_picture *picture, const unsigned long *outputs);

#endif
