// SPDX-License-Identifier: GPL-2.0-only
/* The worker of a driver without time slices: a work item that takes the turns of show.c */

#include <linux/delay.h>
#include <linux/devm-helpers.h>
#include <linux/jiffies.h>
#include <linux/minmax.h>

#include "light.h"

/*
 * After each turn the work sleeps for this many times as long, so that no writer can make it
 * take a CPU. Even the quickest turn costs a wake-up, and a very long one was stalled.
 */
#define STP16_PAUSE_FACTOR	3
#define STP16_MIN_PAUSE_US	100
#define STP16_MAX_PAUSE_US	(100 * USEC_PER_MSEC)

/* Any task can keep the work waiting, which should lose no blink. So a queue may be this old. */
#define STP16_WORK_LAG_MS	250

/**
 * struct stp16_worker - the work item
 * @light: that it shows; constant
 * @work: takes one turn each time that it runs
 * @lock: guards @has_chips, and is held for each turn
 * @has_chips: between stp16_worker_start() and stp16_worker_stop()
 */
struct stp16_worker {
	struct stp16_light *light;
	struct delayed_work work;
	struct mutex lock;	/* see above */
	bool has_chips;
};

/* That queue is not bound to the writer's CPU, which a real-time program may keep for long. */
void stp16_worker_wake(struct stp16_worker *worker)
{
	mod_delayed_work(system_dfl_wq, &worker->work, 0);
}

/* Queues the work for the next turn. If it was woken meanwhile, that stands. */
static void stp16_work_plan(struct stp16_worker *worker)
{
	struct stp16_light *light = worker->light;
	ktime_t due = min(stp16_show_next_due(light), stp16_show_step_due(light));
	s64 wait_us;

	if (due == KTIME_MAX)
		return;

	wait_us = max(ktime_us_delta(due, ktime_get()), 0LL);
	queue_delayed_work(system_dfl_wq, &worker->work, usecs_to_jiffies(wait_us));
}

/* Takes the turn that is due, if any. Returns how long to pause after it. */
static unsigned int stp16_work_take_turn(struct stp16_worker *worker)
{
	struct stp16_light *light = worker->light;
	ktime_t began = ktime_get();
	s64 took_ns;

	/* A step goes first, as it ends by showing the next levels. */
	if (stp16_show_step_due(light) <= began)
		stp16_show_step(light);
	else if (stp16_show_next_due(light) <= began)
		stp16_show_next(light);
	else
		return 0;

	/* A sleep for the PWM has left the CPU to others already. */
	took_ns = ktime_sub(ktime_get(), began) - stp16_chips_take_slept_ns(light->chips);

	return clamp_t(s64, STP16_PAUSE_FACTOR * ktime_to_us(took_ns), STP16_MIN_PAUSE_US,
		       STP16_MAX_PAUSE_US);
}

static void stp16_work(struct work_struct *work)
{
	struct stp16_worker *worker = container_of(work, struct stp16_worker, work.work);
	unsigned int pause_us = 0;

	scoped_guard(mutex, &worker->lock) {
		if (!worker->has_chips)
			return;

		pause_us = stp16_work_take_turn(worker);
		stp16_work_plan(worker);
	}

	/* A delay of the work would be a whole tick, which is too slow for quick blinks. */
	if (pause_us)
		usleep_range(pause_us, pause_us + STP16_MIN_PAUSE_US);
}

void stp16_worker_start(struct stp16_worker *worker)
{
	guard(mutex)(&worker->lock);
	worker->has_chips = true;
	stp16_show_first(worker->light);
	stp16_work_plan(worker);
}

void stp16_worker_stop(struct stp16_worker *worker)
{
	guard(mutex)(&worker->lock);
	worker->has_chips = false;
	stp16_show_last(worker->light);
}

int stp16_worker_init(struct stp16_light *light, struct device *dev)
{
	struct stp16_worker *worker;
	int ret;

	worker = devm_kzalloc(dev, sizeof(*worker), GFP_KERNEL);
	if (!worker)
		return -ENOMEM;

	worker->light = light;
	light->levels.worker = worker;
	light->levels.max_lag_ms = STP16_WORK_LAG_MS;
	light->levels.worker_may_be_late = true;

	ret = devm_mutex_init(dev, &worker->lock);
	if (ret)
		return ret;

	return devm_delayed_work_autocancel(dev, &worker->work, stp16_work);
}
