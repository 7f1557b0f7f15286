// SPDX-License-Identifier: GPL-2.0-only
/* Starts and stops the worker, and lets other tasks wait for it */

#include <linux/freezer.h>
#include <linux/minmax.h>
#include <linux/sched/signal.h>

#include "light.h"

/*
 * A signal that the program handles must not end a wait, so the freezer's cannot either.
 * Nor can a waiter be frozen in place, with the locks that suspend needs. So it polls.
 */
#define STP16_FREEZER_POLL	(HZ / 10)

/* Returns 0, or why the worker's last try to show the light failed. */
int stp16_light_error(const struct stp16_light *light)
{
	return READ_ONCE(light->error);
}

/* Waits for the freezer's signal too: without a signal, -ERESTARTNOINTR would reach user space. */
static bool stp16_must_stop_waiting(void)
{
	return fatal_signal_pending(current) || (freezing(current) && signal_pending(current));
}

/* Whether the worker has tried to show the levels as of their change @number, or has stopped */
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

/* Takes those out of @outputs that the chips show as dark. */
void stp16_light_drop_dark(struct stp16_light *light, unsigned long *outputs)
{
	guard(spinlock_irq)(&light->lock);
	bitmap_and(outputs, outputs, light->lit, light->chips->outputs);
}

/* Likewise, but if all of them are dark, @outputs stays as it is. */
void stp16_light_prefer_lit(struct stp16_light *light, unsigned long *outputs)
{
	unsigned int nbits = light->chips->outputs;

	guard(spinlock_irq)(&light->lock);
	if (bitmap_intersects(outputs, light->lit, nbits))
		bitmap_and(outputs, outputs, light->lit, nbits);
}

static bool stp16_light_shows_any(struct stp16_light *light, const unsigned long *outputs)
{
	guard(spinlock_irq)(&light->lock);

	return bitmap_intersects(outputs, light->lit, light->chips->outputs);
}

/*
 * Waits for one of @outputs to be lit, for @timeout jiffies at most. It may return sooner, so
 * that the caller's next step can see a stop, a kill or the freezer.
 */
void stp16_light_await_lit(struct stp16_light *light, const unsigned long *outputs, long timeout)
{
	wait_event_killable_timeout(light->waiters,
				    stp16_light_shows_any(light, outputs) ||
				    !READ_ONCE(light->started),
				    min_t(long, timeout, STP16_FREEZER_POLL));
}

static bool stp16_light_step_is_over(struct stp16_light *light, struct stp16_step *step)
{
	return completion_done(&step->done) || !READ_ONCE(light->started);
}

/*
 * Has the worker run @step, and waits for it. Only one task may call this at a time.
 * Returns the number of passes that ran, or the loop's clocks, or an error. Or else
 * STP16_STEP_OUTDATED if all outputs in must_be_lit are dark, or STP16_STEP_CANCELLED if
 * the worker stops or the caller must die or freeze.
 */
int stp16_light_run_step(struct stp16_light *light, struct stp16_step *step)
{
	if (stp16_must_stop_waiting())
		return STP16_STEP_CANCELLED;

	init_completion(&step->done);

	/* Pairs with the xchg() that takes the step. */
	smp_store_release(&light->step, step);
	stp16_worker_wake(light->levels.worker);
	while (wait_event_killable_timeout(light->waiters, stp16_light_step_is_over(light, step),
					   STP16_FREEZER_POLL) <= 0)
		if (stp16_must_stop_waiting())
			break;

	if (xchg(&light->step, NULL))
		return STP16_STEP_CANCELLED;

	/* The worker has the step and the bus, so this takes no longer than the step. */
	wait_for_completion(&step->done);

	return step->result;
}

static void stp16_light_set_started(struct stp16_light *light, bool started)
{
	guard(spinlock_irq)(&light->lock);
	WRITE_ONCE(light->started, started);
	wake_up_all(&light->waiters);
}

/* Hands the chips to the worker, and waits for its first try to show the levels. */
void stp16_light_start(struct stp16_light *light)
{
	unsigned long due;

	WRITE_ONCE(light->error, 0);
	stp16_levels_refresh(&light->levels);
	due = stp16_levels_changes(&light->levels);
	stp16_light_set_started(light, true);
	stp16_worker_start(light->levels.worker);
	wait_event(light->waiters, stp16_light_is_past(light, due));
}

/*
 * Takes the chips back from the worker, which leaves none but @kept lit. Returns whether
 * any of those is. From here on, writes change only the levels.
 */
bool stp16_light_stop(struct stp16_light *light, const unsigned long *kept)
{
	if (light->started) {
		light->kept = kept;
		stp16_worker_stop(light->levels.worker);
		stp16_light_set_started(light, false);
	}

	if (!bitmap_intersects(light->snapshot.lit, kept, light->chips->outputs))
		return false;
	if (light->error)
		dev_err(light->log.dev, "cannot show the retained LEDs (%pe)\n",
			ERR_PTR(light->error));

	return !light->error;
}

static void stp16_light_cancel_wake(void *data)
{
	struct stp16_light *light = data;

	cancel_work_sync(&light->levels.wake_work);
}

int stp16_light_init(struct stp16_light *light, struct stp16_chips *chips)
{
	struct device *dev = &chips->spi->dev;
	int ret;

	light->chips = chips;
	spin_lock_init(&light->lock);
	init_waitqueue_head(&light->waiters);

	light->snapshot.level = devm_kzalloc(dev, chips->outputs, GFP_KERNEL);
	if (!light->snapshot.level)
		return -ENOMEM;

	ret = stp16_levels_init(&light->levels, dev, chips->outputs);
	if (ret)
		return ret;

	ret = stp16_log_init(&light->log, dev);
	if (ret)
		return ret;

	ret = stp16_worker_init(light, dev);
	if (ret)
		return ret;

	/* This comes last, so that it is undone while there is a worker to wake. */
	return devm_add_action_or_reset(dev, stp16_light_cancel_wake, light);
}
