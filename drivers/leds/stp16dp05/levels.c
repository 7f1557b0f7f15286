// SPDX-License-Identifier: GPL-2.0-only
/* The outputs' levels as a frame and a duty, kept on the chips through bus errors */

#include <linux/bitmap.h>
#include <linux/devm-helpers.h>
#include <linux/minmax.h>
#include <linux/workqueue.h>

#include "stp16dp05.h"

#define STP16_RETRY_MIN_MS	10
#define STP16_RETRY_MAX_MS	500U

/* Fills @frame with the outputs that give light, and returns the highest level. */
unsigned int stp16_levels_lit(struct stp16_chain *chain, unsigned long *frame)
{
	const struct stp16_levels *levels = &chain->levels;
	unsigned int i;
	u8 peak = 0;

	bitmap_zero(frame, chain->outputs);
	if (!levels->dimmer)
		return 0;

	for (i = 0; i < chain->outputs; i++) {
		if (levels->level[i]) {
			__set_bit(i, frame);
			peak = max(peak, levels->level[i]);
		}
	}

	return peak;
}

/* OE alone can show one level: any with a PWM, and full light without. */
static bool stp16_levels_need_slices(struct stp16_chain *chain, const unsigned long *frame,
				     unsigned int peak)
{
	unsigned int i, shown = chain->wire.pins.pwm ? peak : STP16_LEVEL_MAX;

	for_each_set_bit(i, frame, chain->outputs)
		if (chain->levels.level[i] != shown)
			return true;

	return false;
}

static int stp16_levels_show_peak(struct stp16_chain *chain, const unsigned long *frame,
				  unsigned int peak)
{
	stp16_slice_pause(chain);

	return stp16_wire_show(&chain->wire, frame, peak * chain->levels.dimmer);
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
	struct stp16_levels *levels = &chain->levels;
	DECLARE_BITMAP(frame, STP16_MAX_OUTPUTS);
	unsigned int peak;
	int ret;

	if (!levels->running)
		return 0;

	peak = stp16_levels_lit(chain, frame);
	if (levels->slicer && stp16_levels_need_slices(chain, frame, peak))
		ret = stp16_slice_show(chain);
	else
		ret = stp16_levels_show_peak(chain, frame, peak);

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
	DECLARE_BITMAP(frame, STP16_MAX_OUTPUTS);
	unsigned int i, peak;

	for_each_clear_bit(i, chain->retained, chain->outputs)
		chain->levels.level[i] = 0;

	peak = stp16_levels_lit(chain, frame);

	return stp16_levels_show_peak(chain, frame, peak);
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
