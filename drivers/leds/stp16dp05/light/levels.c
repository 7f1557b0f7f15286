// SPDX-License-Identifier: GPL-2.0-only
/*
 * Holds each output's level, which writers set and the worker takes snapshots of.
 *
 * Writers do not wait for the bus, so several writes may share a snapshot. A write
 * that switches an output back before the worker has seen it switched would hide a
 * blink, so the levels are queued before it. Every snapshot is therefore a state
 * that the levels once had, and snapshots come in the order of the writes.
 *
 * Flashing and a lamp test override levels as they are copied, unseen by writers and readers.
 */

#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "light.h"

static void stp16_levels_wake(struct work_struct *work)
{
	stp16_worker_wake(container_of(work, struct stp16_levels, wake_work)->worker);
}

/*
 * Counts a change, and wakes the worker if that was up to date. For a timer, it wakes
 * only once all timers of this tick have run, so that their changes share a frame.
 */
static void stp16_levels_changed(struct stp16_levels *levels)
{
	lockdep_assert_held(&levels->lock);

	if (levels->changes++ != levels->taken)
		return;

	if (in_serving_softirq())
		queue_work(system_bh_wq, &levels->wake_work);
	else
		stp16_worker_wake(levels->worker);
}

/* Fills @copy with what the outputs should show now: their levels, unless overridden. */
static void stp16_levels_copy_shown(const struct stp16_levels *levels, u8 *copy)
{
	unsigned int output;

	memcpy(copy, levels->level, levels->outputs);
	for_each_set_bit(output, levels->blanked, levels->outputs)
		copy[output] = 0;
	for_each_set_bit(output, levels->test_dark, levels->outputs)
		copy[output] = 0;
	for_each_set_bit(output, levels->test_full, levels->outputs)
		copy[output] = STP16_LEVEL_MAX;
}

/* Puts a copy of the present levels in the queue, before a write replaces them. */
static void stp16_levels_queue(struct stp16_levels *levels)
{
	struct stp16_queued *last;

	bitmap_zero(levels->switched, levels->outputs);

	/* The writers have outrun the worker, and this blink is lost. */
	if (levels->queued == STP16_QUEUE_LEN)
		return;

	last = &levels->queue[(levels->first + levels->queued) % STP16_QUEUE_LEN];
	levels->queued++;
	stp16_levels_copy_shown(levels, last->level);
	last->dimmer = levels->dimmer;
	last->number = levels->changes;
	last->replaced_at = ktime_get();
}

/* Whether a change between these levels switches an output on or off */
static bool stp16_level_switches(u8 from, u8 to)
{
	return (from == 0) != (to == 0);
}

/* Fills @copy with the level of each output. */
void stp16_levels_get(struct stp16_levels *levels, u8 *copy)
{
	guard(spinlock_irqsave)(&levels->lock);
	memcpy(copy, levels->level, levels->outputs);
}

/* Returns the brightness of the LED that is on @output. */
u8 stp16_levels_get_brightness(struct stp16_levels *levels, unsigned int output)
{
	guard(spinlock_irqsave)(&levels->lock);

	return levels->brightness[output];
}

u8 stp16_levels_get_dimmer(struct stp16_levels *levels)
{
	guard(spinlock_irqsave)(&levels->lock);

	return levels->dimmer;
}

/* The level that one @color of @led has at @brightness, which must be within the LED's maximum */
static u8 stp16_level_of_color(const struct led_classdev_mc *led, unsigned int color,
			       unsigned int brightness)
{
	unsigned int max = led->led_cdev.max_brightness;
	unsigned int intensity = READ_ONCE(led->subled_info[color].intensity);

	/* Not every path through the LED core limits it. */
	intensity = min(intensity, max);

	return DIV_ROUND_CLOSEST(brightness * intensity * STP16_LEVEL_MAX, max * max);
}

/*
 * Gives @led this @brightness, all its outputs in one step. The color is read under the
 * lock too, so that of two writers the one that comes last has the newest.
 */
void stp16_levels_set(struct stp16_levels *levels, const struct led_classdev_mc *led,
		      unsigned int brightness)
{
	u8 new_level[LED_COLOR_ID_MAX];
	bool hides_blink = false;
	bool changed = false;
	unsigned int i;

	guard(spinlock_irqsave)(&levels->lock);

	for (i = 0; i < led->num_colors; i++) {
		unsigned int output = led->subled_info[i].channel;

		new_level[i] = stp16_level_of_color(led, i, brightness);
		if (stp16_level_switches(levels->level[output], new_level[i]) &&
		    test_bit(output, levels->switched))
			hides_blink = true;
	}

	if (hides_blink)
		stp16_levels_queue(levels);

	for (i = 0; i < led->num_colors; i++) {
		unsigned int output = led->subled_info[i].channel;

		if (stp16_level_switches(levels->level[output], new_level[i]))
			__set_bit(output, levels->switched);
		if (levels->level[output] != new_level[i])
			changed = true;

		levels->level[output] = new_level[i];
		levels->brightness[output] = brightness;
		__set_bit(output, levels->written);
	}

	if (changed)
		stp16_levels_changed(levels);
}

void stp16_levels_set_dimmer(struct stp16_levels *levels, u8 dimmer)
{
	guard(spinlock_irqsave)(&levels->lock);
	if (dimmer == levels->dimmer)
		return;

	levels->dimmer = dimmer;
	stp16_levels_changed(levels);
}

/* Until the next call, these outputs are dark. */
void stp16_levels_set_blanked(struct stp16_levels *levels, const unsigned long *blanked)
{
	guard(spinlock_irqsave)(&levels->lock);
	if (bitmap_equal(blanked, levels->blanked, levels->outputs))
		return;

	bitmap_copy(levels->blanked, blanked, levels->outputs);
	stp16_levels_changed(levels);
}

/* Until the next call, the outputs in @full show full light and those in @dark none. */
void stp16_levels_set_test(struct stp16_levels *levels, const unsigned long *full,
			   const unsigned long *dark)
{
	unsigned int outputs = levels->outputs;

	guard(spinlock_irqsave)(&levels->lock);
	if (bitmap_equal(full, levels->test_full, outputs) &&
	    bitmap_equal(dark, levels->test_dark, outputs))
		return;

	/* The test could hide a blink that has not been shown yet. */
	if (!bitmap_empty(levels->switched, outputs))
		stp16_levels_queue(levels);

	bitmap_copy(levels->test_full, full, outputs);
	bitmap_copy(levels->test_dark, dark, outputs);
	stp16_levels_changed(levels);
}

/* Gives each output its level in @new_level, all in one step. */
static void stp16_levels_replace(struct stp16_levels *levels, const u8 *new_level)
{
	DECLARE_BITMAP(switching, STP16_MAX_OUTPUTS) = { };
	unsigned int i, outputs = levels->outputs;

	if (!memcmp(levels->level, new_level, outputs))
		return;

	for (i = 0; i < outputs; i++)
		if (stp16_level_switches(levels->level[i], new_level[i]))
			__set_bit(i, switching);

	if (bitmap_intersects(levels->switched, switching, outputs))
		stp16_levels_queue(levels);

	bitmap_or(levels->switched, levels->switched, switching, outputs);
	memcpy(levels->level, new_level, outputs);
	stp16_levels_changed(levels);
}

/*
 * The lock keeps interrupts off, so a write to many LEDs is worked out on a copy, without it.
 * Fills @draft for that. A chain may have only one draft at a time.
 */
void stp16_levels_begin_draft(struct stp16_levels *levels, struct stp16_draft *draft)
{
	guard(spinlock_irqsave)(&levels->lock);
	memcpy(draft->level, levels->level, levels->outputs);
	memcpy(draft->brightness, levels->brightness, levels->outputs);
	bitmap_zero(levels->written, levels->outputs);
}

/* Brings @led up to date in @draft, as if that began now. */
void stp16_levels_update_draft(struct stp16_levels *levels, struct stp16_draft *draft,
			       const struct led_classdev_mc *led)
{
	unsigned int i;

	guard(spinlock_irqsave)(&levels->lock);
	for (i = 0; i < led->num_colors; i++) {
		unsigned int output = led->subled_info[i].channel;

		draft->level[output] = levels->level[output];
		draft->brightness[output] = levels->brightness[output];
		__clear_bit(output, levels->written);
	}
}

/* Stores @draft. An LED that was set since it began keeps that value, as if it had come later. */
void stp16_levels_commit_draft(struct stp16_levels *levels, struct stp16_draft *draft)
{
	unsigned int output;

	guard(spinlock_irqsave)(&levels->lock);
	for_each_set_bit(output, levels->written, levels->outputs) {
		draft->level[output] = levels->level[output];
		draft->brightness[output] = levels->brightness[output];
	}

	memcpy(levels->brightness, draft->brightness, levels->outputs);
	stp16_levels_replace(levels, draft->level);
}

/* Has the frame sent again, though unchanged: noise or a brown-out may have upset the latches. */
void stp16_levels_refresh(struct stp16_levels *levels)
{
	guard(spinlock_irqsave)(&levels->lock);
	levels->wants_refresh = true;
	stp16_levels_changed(levels);
}

/* Returns a count that moves whenever there is something new to show. */
unsigned long stp16_levels_changes(struct stp16_levels *levels)
{
	guard(spinlock_irqsave)(&levels->lock);

	return levels->changes;
}

/* Works out which outputs are lit, and their lowest and highest level. */
void stp16_snapshot_summarize(struct stp16_snapshot *snapshot, unsigned int outputs)
{
	unsigned int i;

	bitmap_zero(snapshot->lit, outputs);
	snapshot->lowest = STP16_LEVEL_MAX;
	snapshot->highest = 0;
	if (!snapshot->dimmer)
		return;

	for (i = 0; i < outputs; i++) {
		if (!snapshot->level[i])
			continue;

		__set_bit(i, snapshot->lit);
		snapshot->lowest = min(snapshot->lowest, snapshot->level[i]);
		snapshot->highest = max(snapshot->highest, snapshot->level[i]);
	}
}

/* Whether the writers have outrun the worker */
static bool stp16_levels_are_outrun(const struct stp16_levels *levels)
{
	const struct stp16_queued *oldest = &levels->queue[levels->first];

	if (levels->queued == STP16_QUEUE_LEN)
		return true;

	/* One queued blink is shown however long it has waited, but not a backlog of them. */
	return levels->queued > 1 &&
	       ktime_get() > ktime_add_ms(oldest->replaced_at, levels->max_lag_ms);
}

/*
 * A worker that may be late shows one more state before it gives up on the queue. So a burst
 * gives light, and one that is over by then is shown as far as it fits.
 */
static bool stp16_levels_must_drop_queue(const struct stp16_levels *levels, bool is_outrun)
{
	return is_outrun && (levels->was_outrun || !levels->worker_may_be_late);
}

/* Copies the oldest levels that are queued, or drops the queue and copies the @newest. */
static void stp16_levels_copy(struct stp16_levels *levels, struct stp16_snapshot *snapshot,
			      bool newest)
{
	const struct stp16_queued *oldest = &levels->queue[levels->first];
	bool is_outrun = stp16_levels_are_outrun(levels);

	if (newest || !levels->queued || stp16_levels_must_drop_queue(levels, is_outrun)) {
		stp16_levels_copy_shown(levels, snapshot->level);
		snapshot->dimmer = levels->dimmer;
		snapshot->number = levels->changes;
		bitmap_zero(levels->switched, levels->outputs);
		levels->queued = 0;
		levels->was_outrun = false;
	} else {
		memcpy(snapshot->level, oldest->level, levels->outputs);
		snapshot->dimmer = oldest->dimmer;
		snapshot->number = oldest->number;
		levels->first = (levels->first + 1) % STP16_QUEUE_LEN;
		levels->queued--;
		levels->was_outrun = is_outrun;
	}
}

/* Takes the next snapshot, or the @newest. Returns whether a refresh is due. */
bool stp16_levels_take(struct stp16_levels *levels, struct stp16_snapshot *snapshot, bool newest)
{
	bool refresh = false;

	scoped_guard(spinlock_irqsave, &levels->lock) {
		stp16_levels_copy(levels, snapshot, newest);
		levels->taken = snapshot->number;
		swap(refresh, levels->wants_refresh);
	}

	stp16_snapshot_summarize(snapshot, levels->outputs);

	return refresh;
}

int stp16_levels_init(struct stp16_levels *levels, struct device *dev, unsigned int outputs)
{
	u8 *queued_levels;
	unsigned int i;

	spin_lock_init(&levels->lock);
	INIT_WORK(&levels->wake_work, stp16_levels_wake);
	levels->outputs = outputs;
	levels->dimmer = STP16_LEVEL_MAX;

	levels->level = devm_kzalloc(dev, outputs, GFP_KERNEL);
	levels->brightness = devm_kzalloc(dev, outputs, GFP_KERNEL);
	queued_levels = devm_kcalloc(dev, STP16_QUEUE_LEN, outputs, GFP_KERNEL);
	if (!levels->level || !levels->brightness || !queued_levels)
		return -ENOMEM;

	for (i = 0; i < STP16_QUEUE_LEN; i++)
		levels->queue[i].level = queued_levels + i * outputs;

	return 0;
}
