/* SPDX-License-Identifier: GPL-2.0-only */
/* Each output's level: the one truth, which writers set and the worker takes pictures of */

#ifndef STP16DP05_LEVELS_H
#define STP16DP05_LEVELS_H

#include <linux/ktime.h>
#include <linux/leds.h>
#include <linux/spinlock.h>

#include "../common.h"

/* A writer that is further ahead of the chips than this has its changes merged. */
#define STP16_QUEUE_LEN		32
#define STP16_QUEUE_MS		10

/* What one write to an LED makes of its outputs */
struct stp16_setting {
	unsigned int count;
	u16 output[LED_COLOR_ID_MAX];
	u8 level[LED_COLOR_ID_MAX];
};

/* A copy of the levels, for the chips to show */
struct stp16_picture {
	unsigned long number;	/* of the last change that it has */
	unsigned int outputs;
	u8 *level;
	u8 dimmer;
	u8 lowest;		/* of the lit outputs' levels */
	u8 highest;
	DECLARE_BITMAP(lit, STP16_MAX_OUTPUTS);
};

/* The levels as they were before a write that would have hidden a blink */
struct stp16_queued {
	unsigned long number;
	ktime_t replaced_at;
	u8 *level;
	u8 dimmer;
};

struct stp16_levels {
	/* For all below. Whoever sets levels takes it, so that several change at once. */
	spinlock_t lock;
	unsigned int outputs;
	u8 *level;
	u8 dimmer;
	unsigned long changes;	/* counts the writes that changed something */
	unsigned long taken;	/* the number of the last picture */

	/* Switched on or off since the levels were last queued or taken */
	DECLARE_BITMAP(switched, STP16_MAX_OUTPUTS);
	struct stp16_queued queue[STP16_QUEUE_LEN];
	unsigned int first;
	unsigned int queued;
	bool merging;		/* the queue ran over, and rests until the next picture */
};

int stp16_levels_init(struct stp16_levels *levels, struct device *dev, unsigned int outputs);

/* The caller holds the lock. */
bool stp16_levels_set(struct stp16_levels *levels, const struct stp16_setting *setting);
void stp16_levels_set_all(struct stp16_levels *levels, const u8 *values);

/* These take the lock. */
void stp16_levels_set_dimmer(struct stp16_levels *levels, u8 dimmer);
u8 stp16_levels_get_dimmer(struct stp16_levels *levels);
void stp16_levels_get(struct stp16_levels *levels, u8 *values);
unsigned long stp16_levels_changes(struct stp16_levels *levels);
void stp16_levels_take(struct stp16_levels *levels, struct stp16_picture *picture, bool newest);

int stp16_picture_init(struct stp16_picture *picture, struct device *dev, unsigned int outputs);
void stp16_picture_keep(struct stp16_picture *picture, const unsigned long *outputs);

#endif
