// SPDX-License-Identifier: GPL-2.0-only
/*
 * The real-time thread that owns the chips. It runs one job at a time: an update
 * to new levels, a slice, a step of a scan, or a retry after a failed call.
 *
 * The thread shares no sleeping lock of ours with any other task, and does not
 * log. So an ordinary task can hold up a slice, or keep the LEDs dark, only
 * through a lock in the SPI, PWM or pin controller's driver.
 */

#include <linux/hrtimer.h>
#include <linux/kthread.h>
#include <linux/minmax.h>
#include <linux/sched.h>

#include "light.h"

/* A scan darkens lit LEDs for under 1 ms at a time, PWM included, and 5 ms apart. */
#define STP16_STEP_US		880
#define STP16_STEP_REST_MS	5

/*
 * A step cannot be cut short, so the thread saves up for a long one by idling before
 * it. It does so for the CPU time beyond the first of these, and up to the second.
 */
#define STP16_LONG_STEP_NS	3000000LL
#define STP16_LONGEST_STEP_NS	25000000LL

/* The cost of a slice is a running mean over about this many. */
#define STP16_MEAN_OF_SLICES	32

#define STP16_RETRY_MIN_MS	10
#define STP16_RETRY_MAX_MS	500U

/* Tells those who wait what came of showing the snapshot, and plans a retry after an @error. */
static void stp16_thread_note(struct stp16_light *light, int error)
{
	scoped_guard(spinlock_irq, &light->lock) {
		/* Wake them only for a new snapshot, not at each of its slices. */
		if (light->shown != light->snapshot.number)
			wake_up_all(&light->waiters);
		light->shown = light->snapshot.number;
		light->error = error;
	}
	if (!error)
		return;

	stp16_slice_stop(&light->slicer);
	if (light->retry_ms)
		return;

	WRITE_ONCE(light->log.error, error);
	stp16_log_later(&light->log, STP16_LOG_OUTAGE);
	light->retry_ms = STP16_RETRY_MIN_MS;
	light->retry_at = ktime_add_ms(ktime_get(), light->retry_ms);
}

/* Shows the snapshot without slices: OE gives every lit LED the highest level among them. */
int stp16_thread_show_highest(struct stp16_light *light)
{
	const struct stp16_snapshot *snapshot = &light->snapshot;
	unsigned int duty = snapshot->highest * snapshot->dimmer;

	stp16_slice_stop(&light->slicer);

	/*
	 * An empty frame is dark at any duty. With OE left low, the next needs no PWM
	 * change.
	 */
	if (!duty && light->chips->duty == STP16_DUTY_FULL)
		duty = STP16_DUTY_FULL;

	return stp16_chips_show(light->chips, snapshot->lit, duty);
}

/* Shows the snapshot, or its next slice. */
void stp16_thread_show(struct stp16_light *light)
{
	s64 slice_ns = light->slice_ns;
	int ret;

	/* Updates and steps are waiting for the budget, so have fewer slices for now. */
	if (ktime_get() < light->budget.allowed_at)
		slice_ns *= 2;

	if (stp16_slice_wants(light))
		ret = stp16_slice_show(light, slice_ns);
	else
		ret = stp16_thread_show_highest(light);

	stp16_thread_note(light, ret);
}

/* Shows the next levels. After an error that is the newest: old blinks would come too late. */
static void stp16_thread_update(struct stp16_light *light)
{
	stp16_levels_take(&light->levels, &light->snapshot, light->error);
	stp16_thread_show(light);
}

/* Sends the frame even if it is unchanged: noise or a brown-out may have upset the latches. */
static void stp16_thread_resend(struct stp16_light *light)
{
	WRITE_ONCE(light->wants_refresh, false);
	light->chips->needs_frame = true;
	stp16_thread_update(light);
}

/*
 * One good call proves little, so an outage ends only if all is still well at the next
 * retry.
 */
static void stp16_thread_retry(struct stp16_light *light)
{
	if (!light->error) {
		stp16_log_later(&light->log, STP16_LOG_RECOVERY);
		light->retry_ms = 0;
		return;
	}

	light->retry_ms = min(2 * light->retry_ms, STP16_RETRY_MAX_MS);
	light->retry_at = ktime_add_ms(ktime_get(), light->retry_ms);
	stp16_thread_update(light);
}

static int stp16_thread_try_step(struct stp16_light *light, struct stp16_step *step)
{
	struct stp16_chips *chips = light->chips;
	unsigned long *wanted = step->must_be_lit;
	int ret;

	if (wanted && !bitmap_subset(wanted, light->snapshot.lit, chips->outputs)) {
		bitmap_and(wanted, wanted, light->snapshot.lit, chips->outputs);
		return STP16_STEP_OUTDATED;
	}

	stp16_bus_lock(chips);
	stp16_slice_interrupt(&light->slicer);
	if (step->passes)
		ret = stp16_chips_run_passes(chips, step->passes, step->count,
					     ktime_add_us(ktime_get(), STP16_STEP_US));
	else
		ret = stp16_chips_measure_loop(chips);
	stp16_thread_update(light);
	stp16_bus_unlock(chips);

	return ret;
}

static void stp16_thread_step(struct stp16_light *light)
{
	struct stp16_step *step = xchg(&light->step, NULL);

	/* Its caller may have been killed just now, and have taken it back. */
	if (!step)
		return;

	step->result = stp16_thread_try_step(light, step);
	complete(&step->done);
	wake_up_all(&light->waiters);
}

/* Puts the next step off until this one is paid for, so that scans never starve updates. */
static void stp16_thread_rest(struct stp16_light *light, s64 step_ns)
{
	step_ns = clamp(step_ns, STP16_LONG_STEP_NS, STP16_LONGEST_STEP_NS);
	light->step_saving_ns = STP16_BUDGET_COST * (step_ns - STP16_LONG_STEP_NS);
	light->step_paid_at = light->budget.paid_at;
	light->step_ended_at = ktime_get();
}

static ktime_t stp16_thread_step_time(const struct stp16_light *light)
{
	unsigned int rest_ms = light->snapshot.highest ? STP16_STEP_REST_MS : 0;

	if (!READ_ONCE(light->step))
		return KTIME_MAX;

	return max(light->step_paid_at, ktime_add_ms(light->step_ended_at, rest_ms));
}

/* When the next snapshot may be shown. Under slices, each has one slot at least. */
static ktime_t stp16_thread_change_time(const struct stp16_light *light)
{
	const struct stp16_slicer *slicer = &light->slicer;

	return stp16_slice_runs(slicer) ? ktime_add_ns(slicer->changed_at, slicer->slot_ns) : 0;
}

typedef void stp16_job_fn(struct stp16_light *light);

/* Returns the most urgent job that is due and within the budget, or else sets @wake_at. */
static stp16_job_fn *stp16_thread_choose(struct stp16_light *light, ktime_t *wake_at)
{
	ktime_t allowed_at = light->budget.allowed_at;
	ktime_t retry_at = light->retry_ms ? light->retry_at : KTIME_MAX;
	ktime_t slice_end = light->slicer.end;
	ktime_t step_at = stp16_thread_step_time(light);
	ktime_t update_at = KTIME_MAX;
	ktime_t now = ktime_get();

	step_at = max(step_at, allowed_at + light->step_saving_ns);
	if (now >= step_at)
		return stp16_thread_step;

	/* Stay idle to save up for a long step. Changes wait for the update that ends it. */
	if (step_at != KTIME_MAX && light->step_saving_ns) {
		*wake_at = step_at;
		return NULL;
	}

	slice_end = max(slice_end, allowed_at - STP16_BURST_NS);
	retry_at = max(retry_at, allowed_at);
	if (READ_ONCE(light->wants_refresh) ||
	    stp16_levels_changes(&light->levels) != light->snapshot.number)
		update_at = max(allowed_at, stp16_thread_change_time(light));

	if (now >= retry_at)
		return stp16_thread_retry;
	if (now >= update_at)
		return READ_ONCE(light->wants_refresh) ? stp16_thread_resend : stp16_thread_update;
	if (now >= slice_end)
		return stp16_thread_show;

	*wake_at = min(min(step_at, retry_at), min(update_at, slice_end));

	return NULL;
}

static void stp16_thread_run(struct stp16_light *light, stp16_job_fn *job)
{
	struct stp16_pwm *pwm = &light->chips->pwm;
	s64 ns;

	pwm->slept_ns = 0;
	job(light);
	stp16_budget_end_job(&light->budget, pwm->slept_ns, job == stp16_thread_step);
	ns = light->budget.spent_ns;
	light->budget.spent_ns = 0;
	if (job == stp16_thread_step)
		stp16_thread_rest(light, ns);
	else if (stp16_slice_runs(&light->slicer))
		light->slice_ns += div_s64(ns - light->slice_ns, STP16_MEAN_OF_SLICES);
}

static void stp16_thread_serve(struct stp16_light *light)
{
	stp16_job_fn *job;
	ktime_t wake_at;

	for (;;) {
		set_current_state(TASK_IDLE);
		if (kthread_should_stop() || kthread_should_park())
			break;

		job = stp16_thread_choose(light, &wake_at);
		if (job) {
			__set_current_state(TASK_RUNNING);
			stp16_thread_run(light, job);
		} else {
			stp16_budget_sleep(&light->budget, wake_at);
		}
	}

	__set_current_state(TASK_RUNNING);
}

int stp16_thread(void *data)
{
	struct stp16_light *light = data;

	while (!kthread_should_stop()) {
		stp16_budget_start(&light->budget);
		stp16_thread_serve(light);
		kthread_parkme();
	}

	return 0;
}
