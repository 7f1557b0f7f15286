// SPDX-License-Identifier: GPL-2.0-only
/* The outputs' levels as a frame and a duty, kept on the chips through bus errors */

#include <linux/bitmap.h>
#include <linux/devm-helpers.h>
#include <linux/minmax.h>
#include <linux/workqueue.h>

#include "stp16dp05.h"

#define STP16_RETRY_MIN_MS	10
#define STP16_RETRY_MAX_MS	500U

/* Returns whether the level changed. stp16_levels_show() then shows it. */
bool stp16_levels_set(struct stp16_chain *chain, unsigned int output, u8 level)
{
	struct stp16_levels *levels = &chain->levels;
	u8 old = levels->level[output];

	if (level == old)
		return false;

	if (old && !--levels->users[old])
		__clear_bit(old, levels->in_use);
	if (level && !levels->users[level]++)
		__set_bit(level, levels->in_use);

	levels->level[output] = level;
	__assign_bit(output, levels->nonzero, level);

	return true;
}

/* The outputs that give light */
const unsigned long *stp16_levels_lit(const struct stp16_chain *chain)
{
	return chain->levels.dimmer ? chain->levels.nonzero : stp16_no_outputs;
}

/* OE alone can show one level: any with a PWM, and full light without. */
static bool stp16_levels_need_slices(const struct stp16_chain *chain)
{
	const struct stp16_levels *levels = &chain->levels;

	if (!levels->slicer || !levels->dimmer)
		return false;
	if (chain->wire.pins.pwm)
		return bitmap_weight(levels->in_use, STP16_LEVELS) > 1;

	return !bitmap_empty(levels->in_use, STP16_LEVEL_MAX);
}

static int stp16_levels_show_highest(struct stp16_chain *chain)
{
	/* With no level in use the frame is empty, and the duty does not count. */
	unsigned int highest = find_last_bit(chain->levels.in_use, STP16_LEVELS);

	stp16_slice_pause(chain);

	return stp16_wire_show(&chain->wire, stp16_levels_lit(chain),
			       highest * chain->levels.dimmer);
}

static void stp16_levels_back_off(struct stp16_levels *levels)
{
	if (queue_delayed_work(system_freezable_wq, &levels->retry,
			       msecs_to_jiffies(levels->retry_ms)))
		levels->retry_ms = min(2 * levels->retry_ms, STP16_RETRY_MAX_MS);
}

/* Has the levels shown again later, with one log line for the whole outage. */
void stp16_levels_failed(struct stp16_chain *chain, int error)
{
	struct stp16_levels *levels = &chain->levels;

	stp16_slice_pause(chain);

	if (!levels->retry_ms) {
		dev_err(chain->dev, "cannot update the LEDs (%pe); retrying\n", ERR_PTR(error));
		levels->retry_ms = STP16_RETRY_MIN_MS;
	}

	levels->failed = true;
	stp16_levels_back_off(levels);
}

int stp16_levels_show(struct stp16_chain *chain)
{
	int ret;

	if (!chain->levels.running)
		return 0;

	if (stp16_levels_need_slices(chain))
		ret = stp16_slice_show(chain);
	else
		ret = stp16_levels_show_highest(chain);
	if (ret)
		stp16_levels_failed(chain, ret);

	return ret;
}

/* One good slice proves little, so an outage ends only after a quiet wait. */
static void stp16_levels_retry(struct work_struct *work)
{
	struct stp16_chain *chain = container_of(work, struct stp16_chain, levels.retry.work);
	struct stp16_levels *levels = &chain->levels;

	mutex_lock(&chain->lock);
	if (!levels->running) {
		levels->retry_ms = 0;
	} else if (levels->failed) {
		levels->failed = false;
		if (!stp16_levels_show(chain))
			stp16_levels_back_off(levels);
	} else if (levels->retry_ms) {
		dev_info(chain->dev, "the LEDs are up to date again\n");
		levels->retry_ms = 0;
	}
	mutex_unlock(&chain->lock);
}

/* From here on, writes change the levels but not the chips. */
void stp16_levels_stop(struct stp16_chain *chain)
{
	chain->levels.running = false;
	stp16_slice_pause(chain);
}

/* Nothing slices after shutdown, so the retained LEDs share the highest level. */
int stp16_levels_show_retained(struct stp16_chain *chain)
{
	unsigned int i;

	for_each_clear_bit(i, chain->retained, chain->outputs)
		stp16_levels_set(chain, i, 0);

	return stp16_levels_show_highest(chain);
}

int stp16_levels_init(struct stp16_chain *chain)
{
	struct stp16_levels *levels = &chain->levels;
	int ret;

	levels->dimmer = STP16_LEVEL_MAX;
	levels->level = devm_kzalloc(chain->dev, chain->outputs, GFP_KERNEL);
	if (!levels->level)
		return -ENOMEM;

	ret = devm_delayed_work_autocancel(chain->dev, &levels->retry, stp16_levels_retry);
	if (ret)
		return ret;

	return stp16_slice_init(chain);
}
