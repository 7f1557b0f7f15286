// SPDX-License-Identifier: GPL-2.0-only
/* Starts and stops the thread, and hands it work from other tasks */

#include <linux/freezer.h>
#include <linux/kthread.h>
#include <linux/sched.h>
#include <linux/sched/signal.h>

#include "light.h"

/*
 * A signal that the program handles must not end a wait, so the freezer's cannot either.
 * Nor can a waiter be frozen in place, with the locks that suspend needs. So it polls.
 */
#define STP16_FREEZER_POLL	(HZ / 10)

/* Returns 0, or why the thread's last try to show the light failed. */
int stp16_light_error(const struct stp16_light *light)
{
	return READ_ONCE(light->error);
}

/* Waits for the freezer's signal too: without a signal, -ERESTARTNOINTR would reach user space. */
static bool stp16_must_stop_waiting(void)
{
	return fatal_signal_pending(current) || (freezing(current) && signal_pending(current));
}

/* Whether the thread has tried to show the levels as of their change @number, or has stopped */
static bool stp16_light_is_past(struct stp16_light *light, unsigned long number)
{
	guard(spinlock_irq)(&light->lock);

	return !light->started || (long)(light->shown - number) >= 0;
}

/*
 * Waits until the levels are shown, and returns the error if any. While stopped, returns 0.
 * If the caller must die or freeze first, returns -ERESTARTNOINTR; the levels still come.
 */
int stp16_light_sync(struct stp16_light *light)
{
	unsigned long due;

	/* An error may have passed, so wait for the next try even if no level is new. */
	if (stp16_light_error(light))
		stp16_levels_refresh(&light->levels);
	due = stp16_levels_changes(&light->levels);

	while (wait_event_killable_timeout(light->waiters, stp16_light_is_past(light, due),
					   STP16_FREEZER_POLL) <= 0)
		if (stp16_must_stop_waiting())
			return -ERESTARTNOINTR;

	guard(spinlock_irq)(&light->lock);

	return light->started ? light->error : 0;
}

static bool stp16_light_step_is_over(struct stp16_light *light, struct stp16_step *step)
{
	return completion_done(&step->done) || !READ_ONCE(light->started);
}

/*
 * Has the thread run @step, and waits for it. Only one task may call this at a time.
 * Returns the number of passes that ran, or the loop's clocks, or an error. Or else
 * STP16_STEP_OUTDATED if an output in must_be_lit is dark, or STP16_STEP_CANCELLED if
 * the thread stops or the caller must die or freeze.
 */
int stp16_light_run_step(struct stp16_light *light, struct stp16_step *step)
{
	if (stp16_must_stop_waiting())
		return STP16_STEP_CANCELLED;

	init_completion(&step->done);

	/* Pairs with the xchg() that takes the step. */
	smp_store_release(&light->step, step);
	wake_up_process(light->levels.thread);
	while (wait_event_killable_timeout(light->waiters, stp16_light_step_is_over(light, step),
					   STP16_FREEZER_POLL) <= 0)
		if (stp16_must_stop_waiting())
			break;

	if (xchg(&light->step, NULL))
		return STP16_STEP_CANCELLED;

	/* The thread has the step and the bus, so this takes no longer than the step. */
	wait_for_completion(&step->done);

	return step->result;
}

static void stp16_light_set_started(struct stp16_light *light, bool started)
{
	guard(spinlock_irq)(&light->lock);
	WRITE_ONCE(light->started, started);
	wake_up_all(&light->waiters);
}

/* Hands the chips to the thread, and waits for its first try to show the levels. */
void stp16_light_start(struct stp16_light *light)
{
	unsigned long due;

	WRITE_ONCE(light->error, 0);
	stp16_levels_refresh(&light->levels);
	due = stp16_levels_changes(&light->levels);
	stp16_light_set_started(light, true);
	kthread_unpark(light->levels.thread);
	wait_event(light->waiters, stp16_light_is_past(light, due));
}

/*
 * Takes the chips back from the thread, which leaves none but @kept lit. Returns whether
 * any of those is. From here on, writes change only the levels.
 */
bool stp16_light_stop(struct stp16_light *light, const unsigned long *kept)
{
	if (light->started) {
		light->kept = kept;
		kthread_park(light->levels.thread);
		stp16_light_set_started(light, false);
	}

	if (!bitmap_intersects(light->snapshot.lit, kept, light->chips->outputs))
		return false;
	if (light->error)
		dev_err(light->log.dev, "cannot show the retained LEDs (%pe)\n",
			ERR_PTR(light->error));

	return !light->error;
}

static void stp16_light_exit(void *data)
{
	struct stp16_light *light = data;

	cancel_work_sync(&light->levels.wake_work);
	kthread_stop(light->levels.thread);
}

int stp16_light_init(struct stp16_light *light, struct stp16_chips *chips)
{
	struct device *dev = &chips->spi->dev;
	struct task_struct *thread;
	int ret;

	light->chips = chips;
	light->slicer.chips = chips;
	light->slicer.log = &light->log;
	light->slicer.end = KTIME_MAX;
	spin_lock_init(&light->lock);
	init_waitqueue_head(&light->waiters);

	light->snapshot.level = devm_kzalloc(dev, chips->outputs, GFP_KERNEL);
	if (!light->snapshot.level)
		return -ENOMEM;

	ret = stp16_levels_init(&light->levels, dev, chips->outputs);
	if (ret)
		return ret;

	ret = stp16_slice_init(&light->slicer);
	if (ret)
		return ret;

	ret = stp16_log_init(&light->log, dev);
	if (ret)
		return ret;

	thread = kthread_create(stp16_thread, light, "stp16/%s", dev_name(dev));
	if (IS_ERR(thread))
		return dev_err_probe(dev, PTR_ERR(thread), "cannot start a thread\n");

	sched_set_fifo_low(thread);
	kthread_park(thread);
	light->levels.thread = thread;

	return devm_add_action_or_reset(dev, stp16_light_exit, light);
}
