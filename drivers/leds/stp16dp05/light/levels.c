// SPDX-License-Identifier: GPL-2.0-only
/*
 * Holds each output's level, which writers set and the thread takes snapshots of.
 *
 * Writers do not wait for the bus, so several writes may share a snapshot. A write
 * that switches an output back before the thread has seen it switched would hide a
 * blink, so the levels are queued before it. Every snapshot is therefore a state
 * that the levels once had, and snapshots come in the order of the writes.
 */

#include <linux/minmax.h>
#include <linux/sched.h>
#include <linux/string.h>

#include "light.h"

/* Once the queue is full, or this far behind the writes, it is dropped for the newest levels. */
#define STP16_QUEUE_MS		7

static void stp16_levels_wake(struct work_struct *work)
{
	wake_up_process(container_of(work, struct stp16_levels, wake_work)->thread);
}

/*
 * Counts a change, and wakes the thread if that was up to date. For a timer, it wakes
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
		wake_up_process(levels->thread);
}

static void stp16_levels_queue(struct stp16_levels *levels)
{
	struct stp16_queued *last;

	bitmap_zero(levels->switched, levels->outputs);
	if (levels->queued == STP16_QUEUE_LEN)
		return;

	last = &levels->queue[(levels->first + levels->queued++) % STP16_QUEUE_LEN];
	memcpy(last->level, levels->level, levels->outputs);
	last->dimmer = levels->dimmer;
	last->number = levels->changes;
	last->replaced_at = ktime_get();
}

/* Hold the lock. */
void stp16_levels_set(struct stp16_levels *levels, const struct stp16_setting *setting)
{
	bool changed = false;
	unsigned int i;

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

	if (changed)
		stp16_levels_changed(levels);
}

/* Hold the lock. */
void stp16_levels_set_all(struct stp16_levels *levels, const u8 *values)
{
	DECLARE_BITMAP(switching, STP16_MAX_OUTPUTS) = { };
	unsigned int i, outputs = levels->outputs;

	if (!memcmp(levels->level, values, outputs))
		return;

	for (i = 0; i < outputs; i++)
		if (!levels->level[i] != !values[i])
			__set_bit(i, switching);

	if (bitmap_intersects(levels->switched, switching, outputs))
		stp16_levels_queue(levels);

	bitmap_or(levels->switched, levels->switched, switching, outputs);
	memcpy(levels->level, values, outputs);
	stp16_levels_changed(levels);
}

void stp16_levels_set_dimmer(struct stp16_levels *levels, u8 dimmer)
{
	guard(spinlock_irqsave)(&levels->lock);
	if (dimmer != levels->dimmer)
		stp16_levels_changed(levels);
	WRITE_ONCE(levels->dimmer, dimmer);
}

/* Has the frame sent again, though unchanged: noise or a brown-out may have upset the latches. */
void stp16_levels_refresh(struct stp16_levels *levels)
{
	guard(spinlock_irqsave)(&levels->lock);
	levels->wants_refresh = true;
	stp16_levels_changed(levels);
}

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

/* Copies the oldest levels that are queued, or drops the queue and copies the @newest. */
static void stp16_levels_copy(struct stp16_levels *levels, struct stp16_snapshot *snapshot,
			      bool newest)
{
	struct stp16_queued from = levels->queue[levels->first];

	/* One queued blink is shown however long it has waited, but not a backlog of them. */
	if (newest || !levels->queued || levels->queued == STP16_QUEUE_LEN ||
	    (levels->queued > 1 && ktime_get() > ktime_add_ms(from.replaced_at, STP16_QUEUE_MS))) {
		from.number = levels->changes;
		from.level = levels->level;
		from.dimmer = levels->dimmer;
		bitmap_zero(levels->switched, levels->outputs);
		levels->queued = 0;
	} else {
		levels->first = (levels->first + 1) % STP16_QUEUE_LEN;
		levels->queued--;
	}

	memcpy(snapshot->level, from.level, levels->outputs);
	snapshot->dimmer = from.dimmer;
	snapshot->number = from.number;
}

/* Takes the next snapshot, or the @newest. Returns whether a refresh is due. */
bool stp16_levels_take(struct stp16_levels *levels, struct stp16_snapshot *snapshot, bool newest)
{
	DECLARE_BITMAP(was_lit, STP16_MAX_OUTPUTS);
	bool refresh = false;

	scoped_guard(spinlock_irqsave, &levels->lock) {
		stp16_levels_copy(levels, snapshot, newest);
		levels->taken = snapshot->number;
		swap(refresh, levels->wants_refresh);
	}

	bitmap_copy(was_lit, snapshot->lit, levels->outputs);
	stp16_snapshot_summarize(snapshot, levels->outputs);
	bitmap_andnot(snapshot->switched_on, snapshot->lit, was_lit, levels->outputs);
	snapshot->is_new = true;

	return refresh;
}

int stp16_levels_init(struct stp16_levels *levels, struct device *dev, unsigned int outputs)
{
	unsigned int i;

	spin_lock_init(&levels->lock);
	INIT_WORK(&levels->wake_work, stp16_levels_wake);
	levels->outputs = outputs;
	levels->dimmer = STP16_LEVEL_MAX;
	levels->level = devm_kcalloc(dev, 1 + STP16_QUEUE_LEN, outputs, GFP_KERNEL);
	if (!levels->level)
		return -ENOMEM;

	for (i = 0; i < STP16_QUEUE_LEN; i++)
		levels->queue[i].level = levels->level + (1 + i) * outputs;

	return 0;
}
