// SPDX-License-Identifier: GPL-2.0-only
/*
 * Writers do not wait for the bus, so several writes may share a picture. A
 * write that switches an output back before a picture has had it would hide a
 * blink, so the levels are queued before it. Every picture is therefore a state
 * that the levels once had, and pictures come in the order of the writes.
 */

#include <linux/minmax.h>
#include <linux/string.h>

#include "levels.h"

static void stp16_levels_queue(struct stp16_levels *levels)
{
	struct stp16_queued *last;

	bitmap_zero(levels->switched, levels->outputs);
	if (levels->merging || levels->queued == STP16_QUEUE_LEN) {
		levels->merging = true;
		return;
	}

	last = &levels->queue[(levels->first + levels->queued++) % STP16_QUEUE_LEN];
	memcpy(last->level, levels->level, levels->outputs);
	last->dimmer = levels->dimmer;
	last->number = levels->changes;
	last->replaced_at = ktime_get();
}

/* Returns true for the first change that the worker does not know of. */
bool stp16_levels_set(struct stp16_levels *levels, const struct stp16_setting *setting)
{
	bool changed = false;
	unsigned int i;

	lockdep_assert_held(&levels->lock);

	for (i = 0; i < setting->count; i++) {
		unsigned int output = setting->output[i];

		if (!levels->level[output] != !setting->level[i] &&
		    test_bit(output, levels->switched))
			stp16_levels_queue(levels);
	}

	for (i = 0; i < setting->count; i++) {
		unsigned int output = setting->output[i];

		if (!levels->level[output] != !setting->level[i])
			__set_bit(output, levels->switched);
		changed |= levels->level[output] != setting->level[i];
		levels->level[output] = setting->level[i];
	}

	return changed && levels->changes++ == levels->taken;
}

void stp16_levels_set_all(struct stp16_levels *levels, const u8 *values)
{
	DECLARE_BITMAP(switching, STP16_MAX_OUTPUTS) = { };
	unsigned int i, outputs = levels->outputs;

	lockdep_assert_held(&levels->lock);

	if (!memcmp(levels->level, values, outputs))
		return;

	for (i = 0; i < outputs; i++)
		if (!levels->level[i] != !values[i])
			__set_bit(i, switching);

	if (bitmap_intersects(levels->switched, switching, outputs))
		stp16_levels_queue(levels);

	bitmap_or(levels->switched, levels->switched, switching, outputs);
	memcpy(levels->level, values, outputs);
	levels->changes++;
}

void stp16_levels_set_dimmer(struct stp16_levels *levels, u8 dimmer)
{
	guard(spinlock_irqsave)(&levels->lock);
	levels->changes += dimmer != levels->dimmer;
	levels->dimmer = dimmer;
}

u8 stp16_levels_get_dimmer(struct stp16_levels *levels)
{
	guard(spinlock_irqsave)(&levels->lock);

	return levels->dimmer;
}

void stp16_levels_get(struct stp16_levels *levels, u8 *values)
{
	guard(spinlock_irqsave)(&levels->lock);
	memcpy(values, levels->level, levels->outputs);
}

unsigned long stp16_levels_changes(struct stp16_levels *levels)
{
	guard(spinlock_irqsave)(&levels->lock);

	return levels->changes;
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

/* One queued blink is shown however long it has waited, but not a backlog of them. */
static bool stp16_levels_are_outrun(const struct stp16_levels *levels)
{
	ktime_t oldest = levels->queue[levels->first].replaced_at;

	return levels->merging ||
	       (levels->queued > 1 && ktime_get() > ktime_add_ms(oldest, STP16_QUEUE_MS));
}

static void stp16_levels_take_queued(struct stp16_levels *levels, struct stp16_picture *picture)
{
	const struct stp16_queued *oldest = &levels->queue[levels->first];

	memcpy(picture->level, oldest->level, levels->outputs);
	picture->dimmer = oldest->dimmer;
	picture->number = oldest->number;

	levels->first = (levels->first + 1) % STP16_QUEUE_LEN;
	levels->queued--;
}

static void stp16_levels_take_newest(struct stp16_levels *levels, struct stp16_picture *picture)
{
	memcpy(picture->level, levels->level, levels->outputs);
	picture->dimmer = levels->dimmer;
	picture->number = levels->changes;

	bitmap_zero(levels->switched, levels->outputs);
	levels->queued = 0;
	levels->merging = false;
}

/* Takes the next picture, or drops the queue and takes the @newest. */
void stp16_levels_take(struct stp16_levels *levels, struct stp16_picture *picture, bool newest)
{
	scoped_guard(spinlock_irqsave, &levels->lock) {
		if (newest || !levels->queued || stp16_levels_are_outrun(levels))
			stp16_levels_take_newest(levels, picture);
		else
			stp16_levels_take_queued(levels, picture);

		levels->taken = picture->number;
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
	unsigned int i;

	spin_lock_init(&levels->lock);
	levels->outputs = outputs;
	levels->dimmer = STP16_LEVEL_MAX;
	levels->level = devm_kcalloc(dev, 1 + STP16_QUEUE_LEN, outputs, GFP_KERNEL);
	if (!levels->level)
		return -ENOMEM;

	for (i = 0; i < STP16_QUEUE_LEN; i++)
		levels->queue[i].level = levels->level + (1 + i) * outputs;

	return 0;
}
