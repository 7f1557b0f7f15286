// SPDX-License-Identifier: GPL-2.0-only
/*
 * The thread shares no sleeping lock of ours with any other task, and does not
 * log. So an ordinary task can hold up a slice, or keep the LEDs dark, only
 * through a lock in the SPI, PWM or pin controller's driver.
 */

#include <linux/devm-helpers.h>
#include <linux/freezer.h>
#include <linux/hrtimer.h>
#include <linux/kthread.h>
#include <linux/minmax.h>
#include <linux/sched.h>
#include <linux/sched/signal.h>

#include "worker.h"

/* A scan darkens lit LEDs for under 1 ms in any 5. The PWM may add a period to a step. */
#define STP16_STEP_US		880
#define STP16_STEP_REST_MS	5

/*
 * The CPU time that the thread may owe as it begins an update or a step, and as
 * it begins a slice. Slices get more, since one that is held up is a flash.
 */
#define STP16_BURST_NS		1500000
#define STP16_SLICE_BURST_NS	3000000

/* A step cannot be cut short, so what it takes between these is saved up before it. */
#define STP16_LONG_STEP_NS	3000000LL
#define STP16_LONGEST_STEP_NS	25000000LL

/* The cost of a slice is a running mean over about this many. */
#define STP16_MEAN_OF_SLICES	32

#define STP16_RETRY_MIN_MS	10
#define STP16_RETRY_MAX_MS	500U

static void stp16_worker_note(struct stp16_worker *worker, int error)
{
	scoped_guard(spinlock_irq, &worker->lock) {
		/* Not at every slice: a scan may be waiting here for its next step. */
		if (worker->shown != worker->picture.number)
			wake_up_all(&worker->waiters);
		worker->shown = worker->picture.number;
		worker->error = error;
	}
	if (!error)
		return;

	stp16_slice_stop(worker->slicer);
	if (worker->retry_ms)
		return;

	stp16_notice_outage(&worker->notices, error);
	worker->retry_ms = STP16_RETRY_MIN_MS;
	worker->retry_at = ktime_add_ms(ktime_get(), worker->retry_ms);
}

/* Without slices, OE gives all lit LEDs one level. */
static int stp16_worker_show_highest(struct stp16_worker *worker)
{
	const struct stp16_picture *picture = &worker->picture;
	unsigned int duty = picture->highest * picture->dimmer;

	stp16_slice_stop(worker->slicer);

	/* An empty frame is dark at any duty, so keep OE still for the next. */
	if (!duty && worker->chips->duty == STP16_DUTY_FULL)
		duty = STP16_DUTY_FULL;

	return stp16_chips_show(worker->chips, picture->lit, duty);
}

/* When the budget allows a new update or step */
static ktime_t stp16_worker_allowed_time(const struct stp16_worker *worker)
{
	return stp16_budget_time(&worker->budget, STP16_BURST_NS);
}

/* Shows the picture, or its next slice. */
static void stp16_worker_show(struct stp16_worker *worker)
{
	s64 slice_ns = worker->slice_ns;
	int ret;

	/* Updates and steps are waiting for the budget, so have fewer slices for now. */
	if (ktime_get() < stp16_worker_allowed_time(worker))
		slice_ns *= 2;

	if (stp16_slice_wants(worker->slicer, &worker->picture))
		ret = stp16_slice_show(worker->slicer, &worker->picture, slice_ns);
	else
		ret = stp16_worker_show_highest(worker);

	stp16_worker_note(worker, ret);
}

/* Blinks that were queued while the bus failed are not worth showing late. */
static void stp16_worker_update(struct stp16_worker *worker)
{
	stp16_levels_take(worker->levels, &worker->picture, worker->error);
	stp16_worker_show(worker);
}

static void stp16_worker_resend(struct stp16_worker *worker)
{
	WRITE_ONCE(worker->wants_refresh, false);
	worker->chips->needs_frame = true;
	stp16_worker_update(worker);
}

/* One good slice proves little, so an outage ends only after a quiet wait. */
static void stp16_worker_retry(struct stp16_worker *worker)
{
	if (!worker->error) {
		stp16_notice_recovery(&worker->notices);
		worker->retry_ms = 0;
		return;
	}

	worker->retry_ms = min(2 * worker->retry_ms, STP16_RETRY_MAX_MS);
	worker->retry_at = ktime_add_ms(ktime_get(), worker->retry_ms);
	stp16_worker_update(worker);
}

static bool stp16_worker_is_behind(struct stp16_worker *worker)
{
	return stp16_levels_changes(worker->levels) != worker->picture.number;
}

static int stp16_worker_try_step(struct stp16_worker *worker, struct stp16_step *step)
{
	const struct stp16_picture *picture = &worker->picture;
	unsigned long *wanted = step->must_be_lit;
	int ret;

	if (wanted && !bitmap_subset(wanted, picture->lit, picture->outputs)) {
		bitmap_and(wanted, wanted, picture->lit, picture->outputs);
		return STP16_STEP_OUTDATED;
	}

	stp16_bus_lock(worker->chips);
	stp16_slice_interrupt(worker->slicer);
	ret = step->run(step, worker->chips, ktime_add_us(ktime_get(), STP16_STEP_US));
	stp16_worker_update(worker);
	stp16_bus_unlock(worker->chips);

	return ret;
}

static void stp16_worker_step(struct stp16_worker *worker)
{
	struct stp16_step *step = xchg(&worker->step, NULL);

	/* It may have been taken back just now. */
	if (!step)
		return;

	step->result = stp16_worker_try_step(worker, step);
	complete(&step->done);
	wake_up_all(&worker->waiters);
}

/* The next step waits until this one is paid for, which leaves the burst to updates. */
static void stp16_worker_rest(struct stp16_worker *worker, s64 step_ns)
{
	step_ns = clamp(step_ns, STP16_LONG_STEP_NS, STP16_LONGEST_STEP_NS);
	worker->step_saving_ns = STP16_BUDGET_COST * (step_ns - STP16_LONG_STEP_NS);
	worker->step_paid_at = worker->budget.paid_at;
	worker->step_ended_at = ktime_get();
}

static ktime_t stp16_worker_step_time(const struct stp16_worker *worker)
{
	unsigned int rest_ms = worker->picture.highest ? STP16_STEP_REST_MS : 0;

	if (!READ_ONCE(worker->step))
		return KTIME_MAX;

	return max(worker->step_paid_at, ktime_add_ms(worker->step_ended_at, rest_ms));
}

typedef void stp16_job_fn(struct stp16_worker *worker);

/* Returns the most urgent job that is due and within the budget, or else sets @wake_at. */
static stp16_job_fn *stp16_worker_choose(struct stp16_worker *worker, ktime_t *wake_at)
{
	ktime_t allowed_at = stp16_worker_allowed_time(worker);
	ktime_t retry_at = worker->retry_ms ? worker->retry_at : KTIME_MAX;
	ktime_t slice_end = stp16_slice_end_time(worker->slicer);
	ktime_t step_at = stp16_worker_step_time(worker);
	ktime_t update_at = KTIME_MAX;
	ktime_t now = ktime_get();

	step_at = max(step_at, allowed_at + worker->step_saving_ns);
	if (now >= step_at)
		return stp16_worker_step;

	/* Nothing else runs while the thread saves up. The step ends with an update. */
	if (step_at != KTIME_MAX && worker->step_saving_ns) {
		*wake_at = step_at;
		return NULL;
	}

	slice_end = max(slice_end, stp16_budget_time(&worker->budget, STP16_SLICE_BURST_NS));
	retry_at = max(retry_at, allowed_at);
	if (READ_ONCE(worker->wants_refresh) || stp16_worker_is_behind(worker))
		update_at = max(allowed_at, stp16_slice_change_time(worker->slicer));

	if (now >= retry_at)
		return stp16_worker_retry;
	if (now >= update_at)
		return READ_ONCE(worker->wants_refresh) ? stp16_worker_resend : stp16_worker_update;
	if (now >= slice_end)
		return stp16_worker_show;

	*wake_at = min(min(step_at, retry_at), min(update_at, slice_end));

	return NULL;
}

static void stp16_worker_run(struct stp16_worker *worker, stp16_job_fn *job)
{
	s64 ns, slept_ns = worker->chips->pwm.slept_ns;
	ktime_t start = ktime_get();

	job(worker);
	slept_ns = worker->chips->pwm.slept_ns - slept_ns;
	ns = stp16_budget_charge(&worker->budget, start, slept_ns);
	if (job == stp16_worker_step)
		stp16_worker_rest(worker, ns);
	else if (stp16_slice_end_time(worker->slicer) != KTIME_MAX)
		worker->slice_ns += div_s64(ns - worker->slice_ns, STP16_MEAN_OF_SLICES);
}

static int stp16_worker_thread(void *data)
{
	struct stp16_worker *worker = data;
	stp16_job_fn *job;
	ktime_t wake_at;

	for (;;) {
		set_current_state(TASK_IDLE);
		if (kthread_should_stop())
			break;

		if (kthread_should_park()) {
			__set_current_state(TASK_RUNNING);
			kthread_parkme();
			continue;
		}

		job = stp16_worker_choose(worker, &wake_at);
		if (job) {
			__set_current_state(TASK_RUNNING);
			stp16_worker_run(worker, job);
			continue;
		}

		schedule_hrtimeout(wake_at == KTIME_MAX ? NULL : &wake_at, HRTIMER_MODE_ABS);
		stp16_budget_woke(&worker->budget);
	}

	__set_current_state(TASK_RUNNING);

	return 0;
}

static void stp16_worker_wake_now(struct work_struct *work)
{
	wake_up_process(container_of(work, struct stp16_worker, wake)->thread);
}

/*
 * Has the levels shown soon, from any context. Timers wake the thread only once
 * all of this tick have run, so that their changes share a frame.
 */
void stp16_worker_wake(struct stp16_worker *worker)
{
	if (in_serving_softirq())
		queue_work(system_bh_wq, &worker->wake);
	else
		wake_up_process(worker->thread);
}

/* Has the frame sent again soon. */
void stp16_worker_refresh(struct stp16_worker *worker)
{
	WRITE_ONCE(worker->wants_refresh, true);
	wake_up_process(worker->thread);
}

/* Has the levels shown, and returns what came of it. While stopped, they just wait. */
int stp16_worker_sync(struct stp16_worker *worker)
{
	unsigned long due = stp16_levels_changes(worker->levels);

	wake_up_process(worker->thread);

	guard(spinlock_irq)(&worker->lock);
	wait_event_lock_irq(worker->waiters, !worker->started || (long)(worker->shown - due) >= 0,
			    worker->lock);

	return worker->started ? worker->error : 0;
}

/*
 * One at a time. Returns what the step does, or STP16_STEP_OUTDATED. It is
 * STP16_STEP_CANCELLED if the worker stops, or the caller must die or freeze.
 */
int stp16_worker_run_step(struct stp16_worker *worker, struct stp16_step *step)
{
	if (fatal_signal_pending(current) || freezing(current))
		return STP16_STEP_CANCELLED;

	init_completion(&step->done);

	/* Pairs with the xchg() that takes the step. */
	smp_store_release(&worker->step, step);
	wake_up_process(worker->thread);
	wait_event_killable(worker->waiters,
			    completion_done(&step->done) || !READ_ONCE(worker->started));

	/* The thread may be holding other work back for a step that is now taken back. */
	if (xchg(&worker->step, NULL)) {
		wake_up_process(worker->thread);
		return STP16_STEP_CANCELLED;
	}

	wait_for_completion(&step->done);

	return step->result;
}

static void stp16_worker_set_started(struct stp16_worker *worker, bool started)
{
	guard(spinlock_irq)(&worker->lock);
	WRITE_ONCE(worker->started, started);
	wake_up_all(&worker->waiters);
}

/* Shows the levels, and hands the chips to the thread. */
void stp16_worker_start(struct stp16_worker *worker)
{
	worker->retry_ms = 0;
	stp16_levels_take(worker->levels, &worker->picture, true);
	stp16_worker_show(worker);
	stp16_worker_set_started(worker, true);
	kthread_unpark(worker->thread);
}

/* Takes the chips back. From here on, writes change the levels but not the light. */
void stp16_worker_stop(struct stp16_worker *worker)
{
	if (!worker->started)
		return;

	kthread_park(worker->thread);
	stp16_slice_stop(worker->slicer);
	stp16_worker_set_started(worker, false);
}

/* While stopped nothing slices, so @outputs share their highest level. */
int stp16_worker_leave_lit(struct stp16_worker *worker, const unsigned long *outputs)
{
	stp16_levels_take(worker->levels, &worker->picture, true);
	stp16_picture_keep(&worker->picture, outputs);

	return stp16_worker_show_highest(worker);
}

static void stp16_worker_exit(void *thread)
{
	kthread_stop(thread);
}

int stp16_worker_init(struct stp16_worker *worker, struct device *dev,
		      struct stp16_levels *levels, struct stp16_chips *chips)
{
	int ret;

	worker->levels = levels;
	worker->chips = chips;
	spin_lock_init(&worker->lock);
	init_waitqueue_head(&worker->waiters);
	stp16_budget_init(&worker->budget);

	ret = stp16_picture_init(&worker->picture, dev, levels->outputs);
	if (ret)
		return ret;

	ret = stp16_notices_init(&worker->notices, dev);
	if (ret)
		return ret;

	worker->slicer = stp16_slice_init(dev, chips, &worker->notices, levels->outputs);
	if (IS_ERR(worker->slicer))
		return PTR_ERR(worker->slicer);

	worker->thread = kthread_create(stp16_worker_thread, worker, "stp16/%s", dev_name(dev));
	if (IS_ERR(worker->thread))
		return dev_err_probe(dev, PTR_ERR(worker->thread), "cannot start a thread\n");

	sched_set_fifo_low(worker->thread);
	kthread_park(worker->thread);

	ret = devm_add_action_or_reset(dev, stp16_worker_exit, worker->thread);
	if (ret)
		return ret;

	return devm_work_autocancel(dev, &worker->wake, stp16_worker_wake_now);
}
