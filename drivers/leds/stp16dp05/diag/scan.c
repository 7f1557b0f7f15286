// SPDX-License-Identifier: GPL-2.0-only
/* Decides when to scan, and which outputs */

#include <linux/delay.h>
#include <linux/devm-helpers.h>
#include <linux/minmax.h>
#include <linux/sched/signal.h>

#include "diag.h"

#define STP16_POWER_POLL_MS	100

/* A scan that comes early waits for this part of the interval at least. */
#define STP16_SOONEST_PART	3

/* Returns whether the scan came to an end, with verdicts or with an error. */
static bool stp16_scan_run(struct stp16_diag *diag)
{
	enum stp16_status status;

	lockdep_assert_held(&diag->scan_lock);

	if (diag->status == STP16_UNSUPPORTED)
		return false;

	/* Steps go by what the worker shows and by its last error, so both must be up to date. */
	diag->scan.cancelled = stp16_light_sync(diag->light) == -ERESTARTNOINTR;
	if (diag->scan.cancelled)
		return false;

	bitmap_andnot(diag->scan.outputs, diag->used, diag->ignored, diag->light->chips->outputs);
	status = stp16_detect(diag);
	if (status == STP16_UNTESTED)
		return false;

	stp16_verdicts_record(diag, status);

	return true;
}

/*
 * A scan can take many seconds, so whoever waits for one lets signals and the
 * freezer through. The system call then starts again, unseen by the program.
 */
static int stp16_scan_lock(struct stp16_diag *diag)
{
	return mutex_lock_interruptible(&diag->scan_lock) ? -ERESTARTNOINTR : 0;
}

/* Scans, and returns what a write to "scan" does. With nothing to test, the last result stands. */
int stp16_scan_now(struct stp16_diag *diag)
{
	int ret = stp16_scan_lock(diag);

	if (ret)
		return ret;

	if (!diag->started)
		ret = -EBUSY;
	else if (diag->status == STP16_UNSUPPORTED)
		ret = -EOPNOTSUPP;
	else if (!stp16_scan_run(diag) && diag->scan.cancelled)
		ret = signal_pending(current) ? -ERESTARTNOINTR : -EBUSY;
	else if (stp16_status_is_error(diag->status))
		ret = -EIO;
	mutex_unlock(&diag->scan_lock);

	return ret;
}

/* Chips without power would give an error, which wipes the verdicts. So a due scan waits. */
static bool stp16_scan_is_periodic(const struct stp16_diag *diag)
{
	return diag->started && diag->interval_ms && !diag->lacks_power;
}

static unsigned int stp16_scan_left_ms(const struct stp16_diag *diag)
{
	return max(ktime_ms_delta(diag->due_at, ktime_get_boottime()), 0LL);
}

static void stp16_scan_schedule(struct stp16_diag *diag)
{
	unsigned long wait = stp16_approach(msecs_to_jiffies(stp16_scan_left_ms(diag)));

	lockdep_assert_held(&diag->scan_lock);

	/* Not a freezable queue: suspend would wait for a scan there, instead of cancelling it. */
	if (stp16_scan_is_periodic(diag))
		mod_delayed_work(system_long_wq, &diag->work, wait);
	else
		cancel_delayed_work(&diag->work);
}

/* Time asleep counts, or a device that is never awake for a whole interval would never scan. */
static void stp16_scan_set_due(struct stp16_diag *diag, unsigned int ms)
{
	diag->due_at = ktime_add_ms(ktime_get_boottime(), ms);
	diag->changes_seen = stp16_levels_changes(&diag->light->levels);
}

/* Whether the scan that has just ended may have met a lamp that blinks in its dark phase */
static bool stp16_scan_may_have_missed(struct stp16_diag *diag)
{
	unsigned long changes = stp16_levels_changes(&diag->light->levels);
	unsigned int nbits = diag->light->chips->outputs;
	DECLARE_BITMAP(wanted, STP16_MAX_OUTPUTS);

	if (!diag->lit_only || diag->status == STP16_UNSUPPORTED || changes == diag->changes_seen)
		return false;

	bitmap_andnot(wanted, diag->used, diag->ignored, nbits);

	return !bitmap_equal(wanted, diag->scan.outputs, nbits);
}

/* Scans at even times could miss such a lamp for ever. So the next comes early, at random. */
static unsigned int stp16_scan_draw_early_ms(struct stp16_diag *diag)
{
	unsigned int soonest_ms = diag->interval_ms / STP16_SOONEST_PART;

	return soonest_ms + prandom_u32_state(&diag->random) % (diag->interval_ms - soonest_ms);
}

static void stp16_scan_run_periodic(struct stp16_diag *diag)
{
	unsigned int next_ms = diag->interval_ms;
	bool has_ended;

	/* This runs on a tick, with which a quick blink may keep step too. */
	if (diag->lit_only)
		fsleep(prandom_u32_state(&diag->random) % jiffies_to_usecs(1));

	/* Only a stop cancels this scan, which is then still due at the next start. */
	has_ended = stp16_scan_run(diag);
	if (diag->scan.cancelled)
		return;

	if (stp16_scan_may_have_missed(diag))
		next_ms = stp16_scan_draw_early_ms(diag);

	/* Noise may have flipped a latch. A scan sends the frame again; without one, do it here. */
	if (!has_ended)
		stp16_levels_refresh(&diag->light->levels);
	stp16_scan_set_due(diag, next_ms);
	stp16_scan_schedule(diag);
}

static void stp16_scan_work(struct work_struct *work)
{
	struct stp16_diag *diag = container_of(work, struct stp16_diag, work.work);

	/* Scans may have been stopped while this waited for the lock. */
	guard(mutex)(&diag->scan_lock);
	if (!stp16_scan_is_periodic(diag))
		return;

	if (stp16_scan_left_ms(diag))
		stp16_scan_schedule(diag);
	else
		stp16_scan_run_periodic(diag);
}

int stp16_scan_set_interval(struct stp16_diag *diag, unsigned int ms)
{
	int ret = stp16_scan_lock(diag);

	if (ret)
		return ret;

	WRITE_ONCE(diag->interval_ms, ms);
	stp16_scan_set_due(diag, ms);
	stp16_scan_schedule(diag);
	mutex_unlock(&diag->scan_lock);

	return 0;
}

int stp16_scan_set_lit_only(struct stp16_diag *diag, bool lit_only)
{
	int ret = stp16_scan_lock(diag);

	if (ret)
		return ret;

	WRITE_ONCE(diag->lit_only, lit_only);
	mutex_unlock(&diag->scan_lock);

	return 0;
}

int stp16_scan_set_ignored(struct stp16_diag *diag, const unsigned long *ignored)
{
	int ret = stp16_scan_lock(diag);

	if (ret)
		return ret;

	stp16_verdicts_ignore(diag, ignored);
	mutex_unlock(&diag->scan_lock);

	return 0;
}

/*
 * Lets the periodic scans go on once the chips have power. The worker retries a supply that has
 * failed at resume, and this polls for that.
 */
static void stp16_scan_watch_power(struct stp16_diag *diag)
{
	int error = stp16_power_is_on(diag->light->chips) ? 0 : stp16_light_error(diag->light);

	lockdep_assert_held(&diag->scan_lock);

	stp16_verdicts_note_power(diag, error);
	if (error)
		queue_delayed_work(system_long_wq, &diag->power_work,
				   msecs_to_jiffies(STP16_POWER_POLL_MS));
	else
		stp16_scan_schedule(diag);
}

static void stp16_scan_power_work(struct work_struct *work)
{
	struct stp16_diag *diag = container_of(work, struct stp16_diag, power_work.work);

	guard(mutex)(&diag->scan_lock);
	if (diag->started)
		stp16_scan_watch_power(diag);
}

void stp16_diag_start(struct stp16_diag *diag)
{
	guard(mutex)(&diag->scan_lock);
	diag->started = true;
	if (!diag->due_at)
		stp16_scan_set_due(diag, diag->interval_ms);
	stp16_scan_watch_power(diag);
}

/* Call stp16_light_stop() first, which cancels a scan that is running. */
void stp16_diag_stop(struct stp16_diag *diag)
{
	guard(mutex)(&diag->scan_lock);
	diag->started = false;
	stp16_scan_schedule(diag);
}

int stp16_diag_init(struct stp16_diag *diag, struct stp16_light *light)
{
	const struct stp16_chips *chips = light->chips;
	struct device *dev = &chips->spi->dev;
	int ret;

	diag->light = light;
	diag->status = chips->lacks ? STP16_UNSUPPORTED : STP16_UNTESTED;
	prandom_seed_state(&diag->random, chips->outputs);
	diag->scan.test.outputs = chips->outputs;
	diag->scan.test.chip_outputs = chips->chip_outputs;

	ret = devm_mutex_init(dev, &diag->scan_lock);
	if (ret)
		return ret;

	ret = devm_mutex_init(dev, &diag->lock);
	if (ret)
		return ret;

	ret = stp16_debugfs_init(diag);
	if (ret)
		return ret;

	ret = devm_delayed_work_autocancel(dev, &diag->power_work, stp16_scan_power_work);
	if (ret)
		return ret;

	return devm_delayed_work_autocancel(dev, &diag->work, stp16_scan_work);
}
