// SPDX-License-Identifier: GPL-2.0-only
/* See scan.h. */

#include <linux/devm-helpers.h>
#include <linux/sched/signal.h>
#include <linux/workqueue.h>

#include "scan.h"

static int stp16_scan_result(struct stp16_scan *scan)
{
	return stp16_status_error(stp16_verdicts_outcome(scan->verdicts).status);
}

static noinline_for_stack void stp16_scan_prepare(struct stp16_scan *scan)
{
	struct stp16_request *request = &scan->request;
	unsigned int nbits = scan->config->outputs;
	struct stp16_findings findings;

	stp16_verdicts_get(scan->verdicts, &findings);
	request->lit_only = scan->lit_only;
	bitmap_copy(request->known, findings.faulty, nbits);
	bitmap_andnot(request->outputs, scan->config->nodes.described, scan->ignored, nbits);
}

/* Returns whether there was anything to test. */
static bool stp16_scan_run(struct stp16_scan *scan)
{
	struct stp16_request *request = &scan->request;
	struct stp16_changes changes;

	lockdep_assert_held(&scan->lock);

	if (stp16_scan_result(scan) == -EOPNOTSUPP)
		return false;

	/* What is lit is judged by the chips, so they must have all that was written. */
	if (scan->lit_only)
		stp16_light_sync(scan->light);

	stp16_scan_prepare(scan);
	stp16_detect(&scan->detect, request);
	if (request->outcome.status == STP16_UNTESTED)
		return false;

	stp16_verdicts_record(scan->verdicts, &request->outcome, request->outputs, request->faulty,
			      &changes);
	stp16_report_changes(scan->report, &changes);

	return true;
}

/*
 * A scan can take many seconds, so whoever waits for one lets signals and the
 * freezer through. The system call then starts again, unseen by the program.
 */
static int stp16_scan_lock(struct stp16_scan *scan)
{
	return mutex_lock_interruptible(&scan->lock) ? -ERESTARTNOINTR : 0;
}

static int stp16_scan_for_caller(struct stp16_scan *scan)
{
	if (!scan->allowed)
		return -EBUSY;

	if (!stp16_scan_run(scan) && scan->request.cancelled)
		return signal_pending(current) ? -ERESTARTNOINTR : -EBUSY;

	return stp16_scan_result(scan);
}

/* Returns what a write to "scan" does. */
int stp16_scan_now(struct stp16_scan *scan)
{
	int ret = stp16_scan_lock(scan);

	if (ret)
		return ret;

	ret = stp16_scan_for_caller(scan);
	mutex_unlock(&scan->lock);

	return ret;
}

static bool stp16_scan_is_periodic(const struct stp16_scan *scan)
{
	return scan->allowed && scan->interval_ms;
}

/* Starts the interval anew. */
static void stp16_scan_schedule(struct stp16_scan *scan)
{
	lockdep_assert_held(&scan->lock);

	/* Suspend would wait for a scan on a freezable queue. On this one, it cancels it. */
	if (stp16_scan_is_periodic(scan))
		mod_delayed_work(system_long_wq, &scan->work, msecs_to_jiffies(scan->interval_ms));
	else
		cancel_delayed_work(&scan->work);
}

static void stp16_scan_work(struct work_struct *work)
{
	struct stp16_scan *scan = container_of(work, struct stp16_scan, work.work);

	/* That may have changed while this waited for the lock. */
	guard(mutex)(&scan->lock);
	if (!stp16_scan_is_periodic(scan))
		return;

	/* A latch that went wrong is put right in any case: a scan ends with the frame too. */
	if (!stp16_scan_run(scan))
		stp16_light_refresh(scan->light);
	stp16_scan_schedule(scan);
}

int stp16_scan_set_interval(struct stp16_scan *scan, unsigned int ms)
{
	int ret = stp16_scan_lock(scan);

	if (ret)
		return ret;

	WRITE_ONCE(scan->interval_ms, ms);
	stp16_scan_schedule(scan);
	mutex_unlock(&scan->lock);

	return 0;
}

int stp16_scan_set_lit_only(struct stp16_scan *scan, bool lit_only)
{
	int ret = stp16_scan_lock(scan);

	if (ret)
		return ret;

	WRITE_ONCE(scan->lit_only, lit_only);
	mutex_unlock(&scan->lock);

	return 0;
}

int stp16_scan_set_ignored(struct stp16_scan *scan, const unsigned long *ignored)
{
	unsigned int nbits = scan->config->outputs;
	DECLARE_BITMAP(left, STP16_MAX_OUTPUTS);
	struct stp16_changes changes;
	int ret = stp16_scan_lock(scan);

	if (ret)
		return ret;

	scoped_guard(spinlock_irqsave, &scan->ignored_lock)
		bitmap_copy(scan->ignored, ignored, nbits);

	bitmap_andnot(left, scan->config->nodes.described, ignored, nbits);
	stp16_verdicts_keep(scan->verdicts, left, &changes);
	stp16_report_changes(scan->report, &changes);
	mutex_unlock(&scan->lock);

	return 0;
}

void stp16_scan_get_ignored(struct stp16_scan *scan, unsigned long *ignored)
{
	guard(spinlock_irqsave)(&scan->ignored_lock);
	bitmap_copy(ignored, scan->ignored, scan->config->outputs);
}

void stp16_scan_start(struct stp16_scan *scan)
{
	guard(mutex)(&scan->lock);
	scan->allowed = true;
	stp16_scan_schedule(scan);
}

/* Stop the worker first, which cancels a scan that is running. */
void stp16_scan_stop(struct stp16_scan *scan)
{
	guard(mutex)(&scan->lock);
	scan->allowed = false;
	stp16_scan_schedule(scan);
}

int stp16_scan_init(struct stp16_scan *scan, struct device *dev, const struct stp16_config *config,
		    struct stp16_light *light, struct stp16_verdicts *verdicts,
		    struct stp16_report *report)
{
	int ret;

	scan->config = config;
	scan->light = light;
	scan->verdicts = verdicts;
	scan->report = report;
	scan->interval_ms = config->scan_interval_ms;
	scan->lit_only = config->scan_lit_only;
	spin_lock_init(&scan->ignored_lock);

	ret = stp16_detect_init(&scan->detect, dev, light, config->outputs, config->part->outputs);
	if (ret)
		return ret;

	ret = devm_mutex_init(dev, &scan->lock);
	if (ret)
		return ret;

	return devm_delayed_work_autocancel(dev, &scan->work, stp16_scan_work);
}
