// SPDX-License-Identifier: GPL-2.0-only
/*
 * The worker of a driver with time slices: a real-time thread, which takes the turns of
 * light/show.c on time. budget.c says which turns are jobs, and how they are paid for.
 *
 * The thread shares no sleeping lock of ours with any other task, and does not
 * log. So an ordinary task can hold up a slice, or keep the LEDs dark, only
 * through a lock in the SPI, PWM, pin controller's or regulator's driver, or
 * by keeping ksoftirqd from the tasklet that completes a DMA transfer.
 */

#include <linux/kthread.h>
#include <linux/minmax.h>
#include <linux/sched.h>

#include "slice.h"

/* The thread is never kept waiting, so a longer backlog means that writers outrun the bus. */
#define STP16_THREAD_LAG_MS	7

/* Among slices, each nanosecond of a step, or of a long one, is followed by so many of rest. */
#define STP16_STEP_COST		10
#define STP16_LONG_STEP_COST	20

/* The CPU time of one burst. A step of more than two is long. */
#define STP16_BURST_CPU_NS	((s64)STP16_BURST_NS / STP16_BUDGET_COST)

/* No step needs a longer rest: it was stalled. */
#define STP16_MAX_REST_NS	(2LL * NSEC_PER_SEC)

/* Call after each turn, since each shows the light. */
static void stp16_thread_note_shown(struct stp16_worker *worker)
{
	/* Without slices, charge the host's interrupts. With slices, the pace counts them. */
	if (!stp16_slice_runs(&worker->slicer))
		stp16_budget_charge(&worker->budget, stp16_slice_take_irq_ns(&worker->slicer));

	/* The next sleep adds this turn's cost, which sets the pace of the next slice. */
	worker->budget.spent_ns = 0;
}

/*
 * A long step pays for all but two bursts, which is what a quarter of 100 ms has room for. It pays
 * for one at least, and for two at most: beyond that, the quarter is promised only over a second.
 */
static s64 stp16_thread_long_step_pays_ns(s64 step_ns)
{
	return clamp(step_ns - 2 * STP16_BURST_CPU_NS, STP16_BURST_CPU_NS, 2 * STP16_BURST_CPU_NS);
}

/* Charges the step that has just run, and puts off the next, so that the slices go on. */
static void stp16_thread_rest_after_step(struct stp16_worker *worker)
{
	struct stp16_budget *budget = &worker->budget;
	s64 step_ns, rest_ns;
	bool is_long;

	/* This sleeps for a moment, to learn what the step has cost. */
	budget->has_job = true;
	stp16_budget_end_turn(budget, worker->light->chips, true);
	step_ns = budget->spent_ns;
	is_long = step_ns > 2 * STP16_BURST_CPU_NS;

	if (!stp16_slice_runs(&worker->slicer)) {
		rest_ns = 0;
	} else if (!is_long) {
		rest_ns = STP16_STEP_COST * step_ns;
	} else {
		/* To pay in full would hold the slices up. So pay a part, and rest longer. */
		stp16_budget_forgive(budget, step_ns - stp16_thread_long_step_pays_ns(step_ns));
		rest_ns = min(STP16_LONG_STEP_COST * step_ns, STP16_MAX_REST_NS);
	}

	/*
	 * A step waits for jobs_paid_at, and a write only for next_job_at, which is a burst
	 * earlier. So a write can come between any two steps.
	 */
	worker->step_at = max(ktime_get() + rest_ns, budget->jobs_paid_at);
	budget->spent_ns = 0;
}

static void stp16_thread_step(struct stp16_worker *worker)
{
	if (!stp16_show_step(worker->light))
		return;

	stp16_thread_note_shown(worker);
	stp16_thread_rest_after_step(worker);
}

static void stp16_thread_show(struct stp16_worker *worker)
{
	stp16_show_next(worker->light);
	stp16_thread_note_shown(worker);
	stp16_budget_end_turn(&worker->budget, worker->light->chips, false);
}

/* When the light is to be shown next, or KTIME_MAX if it can stay as it is */
static ktime_t stp16_thread_show_due(const struct stp16_worker *worker)
{
	ktime_t job_at = max(stp16_show_next_due(worker->light), stp16_thread_job_due(worker));

	/* A slice ends on time, whatever is owed. */
	return min(job_at, worker->slicer.end);
}

/*
 * When a step disturbs the slices least, or KTIME_MAX if not in this slice. A step at any other
 * time makes dim LEDs get their light later, in one longer flash.
 */
static ktime_t stp16_thread_gap_for_step(const struct stp16_slicer *slicer)
{
	/* The short slices are the ones that light dim LEDs. */
	if (stp16_slice_is_short(slicer))
		return KTIME_MAX;

	/* A frame is due then anyway, so the one that ends the step costs nothing extra. */
	return slicer->end;
}

/* When the step that waits is to run, or KTIME_MAX if there is none or that is not known yet */
static ktime_t stp16_thread_step_due(const struct stp16_worker *worker)
{
	ktime_t due = stp16_show_step_due(worker->light);

	if (due == KTIME_MAX)
		return due;

	due = max3(due, worker->step_at, stp16_thread_job_due(worker));

	/* A waiting write ends the slice anyway. If it went first, writes could starve the step. */
	if (!stp16_slice_runs(&worker->slicer) || stp16_show_is_behind(worker->light))
		return due;

	return max(due, stp16_thread_gap_for_step(&worker->slicer));
}

/* Takes each turn when it is due, and sleeps in between, until the thread is to stop or park. */
static void stp16_thread_serve(struct stp16_worker *worker)
{
	for (;;) {
		ktime_t show_at, step_at, now;

		set_current_state(TASK_IDLE);
		if (kthread_should_stop() || kthread_should_park())
			break;

		show_at = stp16_thread_show_due(worker);
		step_at = stp16_thread_step_due(worker);
		now = ktime_get();
		if (now < show_at && now < step_at) {
			stp16_budget_sleep(&worker->budget, min(show_at, step_at));
			continue;
		}

		__set_current_state(TASK_RUNNING);
		if (now >= step_at)
			stp16_thread_step(worker);
		else
			stp16_thread_show(worker);
	}

	__set_current_state(TASK_RUNNING);
}

/* Slices begin and end in here, as whoever starts or stops the chain may lose the CPU for long. */
static int stp16_thread(void *data)
{
	struct stp16_worker *worker = data;

	while (!kthread_should_stop()) {
		stp16_budget_start(&worker->budget, worker->light->chips);
		stp16_show_first(worker->light);
		stp16_thread_note_shown(worker);

		stp16_thread_serve(worker);

		stp16_slice_stop(&worker->slicer);
		stp16_show_last(worker->light);
		kthread_parkme();
	}

	return 0;
}

void stp16_worker_wake(struct stp16_worker *worker)
{
	wake_up_process(worker->thread);
}

void stp16_worker_start(struct stp16_worker *worker)
{
	kthread_unpark(worker->thread);
}

void stp16_worker_stop(struct stp16_worker *worker)
{
	kthread_park(worker->thread);
}

static void stp16_thread_exit(void *thread)
{
	kthread_stop(thread);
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
	light->levels.max_lag_ms = STP16_THREAD_LAG_MS;
	light->chips->hooks = &stp16_thread_hooks;
	light->chips->owner = worker;

	ret = stp16_slice_init(&worker->slicer, light->chips);
	if (ret)
		return ret;

	worker->thread = kthread_create(stp16_thread, worker, "stp16/%s", dev_name(dev));
	if (IS_ERR(worker->thread))
		return dev_err_probe(dev, PTR_ERR(worker->thread), "cannot start a thread\n");

	sched_set_fifo_low(worker->thread);
	kthread_park(worker->thread);

	return devm_add_action_or_reset(dev, stp16_thread_exit, worker->thread);
}
