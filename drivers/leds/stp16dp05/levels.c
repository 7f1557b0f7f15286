// SPDX-License-Identifier: GPL-2.0-only
/*
 * Writers do not wait for the bus. So that no blink is lost, each output counts
 * its flips between lit and dark, and each picture plays one of them.
 */

#include <linux/minmax.h>

#include "levels.h"

/* A writer that outruns the bus for longer than this has blinks merged, not queued. */
#define STP16_MAX_FLIPS		32

static void stp16_levels_need_pictures(struct stp16_levels *levels, unsigned int count)
{
	if (levels->due - levels->taken < count)
		levels->due = levels->taken + count;
}

void stp16_levels_set(struct stp16_levels *levels, unsigned int output, u8 level)
{
	struct stp16_output *out = &levels->output[output];

	lockdep_assert_held(&levels->lock);

	if (level == out->level)
		return;

	if ((!level || !out->level) && ++out->flips > STP16_MAX_FLIPS)
		out->flips -= 2;
	if (level)
		out->last_lit_level = level;
	out->level = level;

	stp16_levels_need_pictures(levels, out->flips ?: 1);
}

void stp16_levels_set_dimmer(struct stp16_levels *levels, u8 dimmer)
{
	guard(spinlock_irqsave)(&levels->lock);
	if (dimmer != levels->dimmer)
		stp16_levels_need_pictures(levels, 1);
	levels->dimmer = dimmer;
}

u8 stp16_levels_get_dimmer(struct stp16_levels *levels)
{
	guard(spinlock_irqsave)(&levels->lock);

	return levels->dimmer;
}

void stp16_levels_get(struct stp16_levels *levels, u8 *values)
{
	unsigned int i;

	guard(spinlock_irqsave)(&levels->lock);
	for (i = 0; i < levels->outputs; i++)
		values[i] = levels->output[i].level;
}

unsigned long stp16_levels_due(struct stp16_levels *levels)
{
	guard(spinlock_irqsave)(&levels->lock);

	return levels->due;
}

static u8 stp16_output_take(struct stp16_output *out, bool every_blink)
{
	if (!out->flips)
		return out->level;

	out->flips = every_blink ? out->flips - 1 : 0;
	if (out->flips % 2 == 0)
		return out->level;

	return out->level ? 0 : out->last_lit_level;
}

static void stp16_picture_survey(struct stp16_picture *picture)
{
	unsigned int i;

	bitmap_zero(picture->lit, picture->outputs);
	picture->lowest = STP16_LEVEL_MAX;
	picture->highest = 0;
	if (!picture->dimmer)
		return;

	for (i = 0; i < picture->outputs; i++) {
		if (!picture->level[i])
			continue;

		__set_bit(i, picture->lit);
		picture->lowest = min(picture->lowest, picture->level[i]);
		picture->highest = max(picture->highest, picture->level[i]);
	}
}

/* Takes the next picture, or without @every_blink the newest. */
void stp16_levels_take(struct stp16_levels *levels, struct stp16_picture *picture,
		       bool every_blink)
{
	unsigned int i;

	scoped_guard(spinlock_irqsave, &levels->lock) {
		for (i = 0; i < levels->outputs; i++)
			picture->level[i] = stp16_output_take(&levels->output[i], every_blink);

		if (every_blink && levels->taken != levels->due)
			levels->taken++;
		else
			levels->taken = levels->due;

		picture->number = levels->taken;
		picture->dimmer = levels->dimmer;
	}

	stp16_picture_survey(picture);
}

/* Makes all other outputs dark. */
void stp16_picture_keep(struct stp16_picture *picture, const unsigned long *outputs)
{
	unsigned int i;

	for_each_clear_bit(i, outputs, picture->outputs)
		picture->level[i] = 0;

	stp16_picture_survey(picture);
}

int stp16_picture_init(struct stp16_picture *picture, struct device *dev, unsigned int outputs)
{
	picture->outputs = outputs;
	picture->level = devm_kzalloc(dev, outputs, GFP_KERNEL);

	return picture->level ? 0 : -ENOMEM;
}

int stp16_levels_init(struct stp16_levels *levels, struct device *dev, unsigned int outputs)
{
	spin_lock_init(&levels->lock);
	levels->outputs = outputs;
	levels->dimmer = STP16_LEVEL_MAX;
	levels->output = devm_kcalloc(dev, outputs, sizeof(*levels->output), GFP_KERNEL);

	return levels->output ? 0 : -ENOMEM;
}
