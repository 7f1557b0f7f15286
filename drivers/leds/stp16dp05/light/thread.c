// SPDX-License-Identifier: GPL-2.0-only
/*
 * The real-time thread that owns the chips. In each turn it shows the light, or runs a
 * step of a scan. budget.c says which turns are jobs, and how they are paid for.
 *
 * The thread shares no sleeping lock of ours with any other task, and does not
 * log. So an ordinary task can hold up a slice, or keep the LEDs dark, only
 * through a lock in the SPI, PWM, pin controller's or regulator's driver, or
 * by keeping ksoftirqd from the tasklet that completes a DMA transfer.
 */

#include <linux/kthread.h>
#include <linux/minmax.h>
#include <linux/sched.h>

#include "light.h"

/*
 * A scan aims to darken lit LEDs for under 1 ms at a time, PWM included, and 5 ms apart.
 * But a step is one pass at least, which on a long chain takes longer.
 */
#define STP16_STEP_US		880
#define STP16_STEP_REST_NS	(5 * NSEC_PER_MSEC)

/* Among slices, each nanosecond of a step, or of a long one, is followed by so many of rest. */
#define STP16_STEP_COST		10
#define STP16_LONG_STEP_COST	20

/* The CPU time of one burst. A step of more than two is long. */
#define STP16_BURST_CPU_NS	((s64)STP16_BURST_NS / STP16_BUDGET_COST)

/* No step needs a longer rest: it was stalled. */
#define STP16_MAX_REST_NS	(2LL * NSEC_PER_SEC)

/* Slices may run twice as far ahead of the budget as jobs. */
#define STP16_SLICE_DEBT_NS	(2 * STP16_BURST_NS)

/* OE stays low for this long in a dark chain. With the slowest PWM that is under a second. */
#define STP16_OE_LINGER_MS	900

/* The wait for a retry doubles from the second on. */
#define STP16_RETRY_FIRST_MS	1U
#define STP16_RETRY_MIN_MS	10U
#define STP16_RETRY_MAX_MS	500U

/*
 * After an @error the LEDs are dark, and writes do not bring the retry forward. Call this
 * while light->error still has the result of the try before.
 */
static void stp16_thread_plan_retry(struct stp16_light *light, int error)
{
	bool failed_before = light->error;

	if (failed_before)
		light->retry_ms = clamp(2 * light->retry_ms, STP16_RETRY_MIN_MS,
					STP16_RETRY_MAX_MS);
	else
		light->retry_ms = STP16_RETRY_FIRST_MS;

	light->retry_at = ktime_add_ms(ktime_get(), light->retry_ms);
	WRITE_ONCE(light->log.error, error);
}

static bool stp16_thread_oe_lingers(const struct stp16_light *light)
{
	return !light->snapshot.highest && light->chips->duty == STP16_DUTY_FULL;
}

/* Shows the snapshot without slices: OE gives every lit LED this @level. */
static int stp16_thread_show_steady(struct stp16_light *light, u8 level)
{
	const struct stp16_snapshot *snapshot = &light->snapshot;
	unsigned int duty = level * snapshot->dimmer;

	stp16_slice_stop(&light->slicer);

	/*
	 * An empty frame is dark at any duty, and with OE left low the next needs no PWM
	 * change. But noise can upset a latch, so that is only for a while.
	 */
	if (stp16_thread_oe_lingers(light) && ktime_get() < light->raise_oe_at)
		duty = STP16_DUTY_FULL;

	return stp16_chips_show(light->chips, snapshot->lit, duty);
}

/*
 * A slice ends on time whatever is owed, so the budget can limit slices only as they are
 * planned. Returns the earliest end of one that begins @now: when enough is paid for its own
 * frame and the next to keep the debt within STP16_SLICE_DEBT_NS.
 */
static ktime_t stp16_thread_earliest_slice_end(struct stp16_light *light, ktime_t now)
{
	s64 frame_debt_ns = STP16_BUDGET_COST * (s64)light->chips->frame_ns;
	ktime_t paid_at = max(light->budget.paid_at, now);

	if (2 * frame_debt_ns <= STP16_SLICE_DEBT_NS)
		return paid_at + 2 * frame_debt_ns - STP16_SLICE_DEBT_NS;

	/* Two frames alone exceed the limit, so wait only until the earlier debt is paid. */
	if (frame_debt_ns <= STP16_SLICE_DEBT_NS)
		return paid_at;

	/* Even one frame exceeds it. Wait for that excess too. */
	return paid_at + frame_debt_ns - STP16_SLICE_DEBT_NS;
}

static int stp16_thread_show_slice(struct stp16_light *light)
{
	s64 cost_ns = light->budget.spent_ns;
	ktime_t now = ktime_get();

	/* While more than a burst is owed, slices go at half their pace. */
	if (now < light->budget.paid_at - STP16_BURST_NS)
		cost_ns *= 2;

	return stp16_slice_show(&light->slicer, &light->snapshot, cost_ns,
				stp16_thread_earliest_slice_end(light, now));
}

static bool stp16_thread_is_behind(struct stp16_light *light)
{
	return stp16_levels_changes(&light->levels) != light->snapshot.number;
}

/* The earliest time for the next job. It waits for nothing but the jobs before it. */
static ktime_t stp16_thread_job_due(const struct stp16_light *light)
{
	return max(light->budget.next_job_at, light->slicer.next_change);
}

/* Moves on to the next levels, if there are any and it is time for them. */
static void stp16_thread_take_levels(struct stp16_light *light)
{
	bool skip_blinks = light->error;	/* they would come too late */

	if (!stp16_thread_is_behind(light) || ktime_get() < stp16_thread_job_due(light))
		return;

	/* The levels so far were lit. If the next are dark, OE lingers from now on. */
	if (light->snapshot.highest)
		light->raise_oe_at = ktime_add_ms(ktime_get(), STP16_OE_LINGER_MS);
	if (stp16_levels_take(&light->levels, &light->snapshot, skip_blinks))
		stp16_chips_doubt_latches(light->chips);
}

/*
 * Whether the turn that now shows the light is a job. A slice that is on credit came of a
 * write, so the turn that ends it is one too.
 */
static bool stp16_thread_show_is_job(const struct stp16_light *light)
{
	const struct stp16_slicer *slicer = &light->slicer;

	return light->snapshot.is_new || !stp16_slice_runs(slicer) || slicer->slice.is_on_credit;
}

/* Tells the tasks that wait for the snapshot how the try to show it went. */
static void stp16_thread_publish(struct stp16_light *light, int error)
{
	guard(spinlock_irq)(&light->lock);
	if (light->shown != light->snapshot.number)
		wake_up_all(&light->waiters);
	light->shown = light->snapshot.number;
	WRITE_ONCE(light->error, error);
}

static int stp16_thread_try_show(struct stp16_light *light)
{
	const struct stp16_snapshot *snapshot = &light->snapshot;
	int ret;

	/* A supply may have failed at resume. */
	ret = stp16_power_finish(light->chips);
	if (ret)
		return ret;

	stp16_steady_count_gap(&light->slicer, snapshot);
	if (stp16_steady_will_do(&light->slicer, snapshot))
		return stp16_thread_show_steady(light, snapshot->highest);

	return stp16_thread_show_slice(light);
}

/* Shows the levels, or their next slice. */
static void stp16_thread_show(struct stp16_light *light)
{
	struct stp16_snapshot *snapshot = &light->snapshot;
	struct stp16_slicer *slicer = &light->slicer;
	int ret;

	stp16_thread_take_levels(light);
	if (stp16_thread_show_is_job(light))
		light->budget.has_job = true;
	else
		light->budget.has_slice = true;

	ret = stp16_thread_try_show(light);
	if (ret) {
		stp16_slice_stop(slicer);
		stp16_thread_plan_retry(light, ret);
	}
	stp16_log_fact(&light->log, STP16_LOG_OUTAGE, ret);
	snapshot->is_new = false;

	/* Without slices, charge the host's interrupts. With slices, the pace counts them. */
	if (!stp16_slice_runs(slicer))
		stp16_budget_charge(&light->budget, stp16_chips_take_irq_ns(light->chips));

	/* The next sleep adds this turn's cost, which sets the pace of the next slice. */
	light->budget.spent_ns = 0;

	stp16_thread_publish(light, ret);
}

/* Darkens the LEDs for @step, and leaves them so. Lock the bus first. */
static int stp16_thread_run_step(struct stp16_light *light, struct stp16_step *step)
{
	struct stp16_chips *chips = light->chips;
	int ret;

	ret = stp16_bus_drain(chips);
	stp16_slice_interrupt(&light->slicer);
	if (ret)
		return ret;

	if (!step->passes)
		return stp16_chips_measure_loop(chips);

	return stp16_chips_run_passes(chips, step->passes, step->count,
				      ktime_add_us(ktime_get(), STP16_STEP_US));
}

/* Returns the result of @step, with the light back on. Lock the bus first. */
static int stp16_thread_try_step(struct stp16_light *light, struct stp16_step *step)
{
	struct stp16_chips *chips = light->chips;
	unsigned long *wanted = step->must_be_lit;
	int ret;

	if (wanted && !bitmap_subset(wanted, light->snapshot.lit, chips->outputs)) {
		bitmap_and(wanted, wanted, light->snapshot.lit, chips->outputs);
		return STP16_STEP_OUTDATED;
	}

	/* Like a write, a scan does not hurry the retries. */
	if (light->error)
		return light->error;

	ret = stp16_thread_run_step(light, step);
	stp16_thread_show(light);

	return ret;
}

/*
 * A long step pays for all but two bursts, which is what a quarter of 100 ms has room for. It pays
 * for one at least, and for two at most: beyond that, the quarter is promised only over a second.
 */
static s64 stp16_thread_long_step_pays_ns(s64 step_ns)
{
	return clamp(step_ns - 2 * STP16_BURST_CPU_NS, STP16_BURST_CPU_NS, 2 * STP16_BURST_CPU_NS);
}

/* Charges the step that has just run, and puts off the next, so that the light goes on. */
static void stp16_thread_rest_after_step(struct stp16_light *light)
{
	struct stp16_budget *budget = &light->budget;
	s64 rest_ns = light->snapshot.highest ? STP16_STEP_REST_NS : 0;
	s64 step_ns, slices_need_ns;
	bool is_long;

	/* This sleeps for a moment, to learn what the step has cost. */
	budget->has_job = true;
	stp16_budget_end_turn(budget, light->chips, true);
	step_ns = budget->spent_ns;
	is_long = step_ns > 2 * STP16_BURST_CPU_NS;

	if (!stp16_slice_runs(&light->slicer)) {
		slices_need_ns = 0;
	} else if (!is_long) {
		slices_need_ns = STP16_STEP_COST * step_ns;
	} else {
		/* To pay in full would hold the slices up. So pay a part, and rest longer. */
		stp16_budget_forgive(budget, step_ns - stp16_thread_long_step_pays_ns(step_ns));
		slices_need_ns = min(STP16_LONG_STEP_COST * step_ns, STP16_MAX_REST_NS);
	}
	rest_ns = max(rest_ns, slices_need_ns);

	/*
	 * A step waits for jobs_paid_at, and a write only for next_job_at, which is a burst
	 * earlier. So a write can come between any two steps.
	 */
	light->step_at = max(ktime_get() + rest_ns, budget->jobs_paid_at);
	budget->spent_ns = 0;
}

static void stp16_thread_step(struct stp16_light *light)
{
	struct stp16_step *step;

	/* Another device may have the bus for long. Meanwhile the step can still be taken back. */
	stp16_bus_lock(light->chips);
	step = xchg(&light->step, NULL);
	if (step)
		step->result = stp16_thread_try_step(light, step);
	stp16_bus_unlock(light->chips);
	if (!step)
		return;

	complete(&step->done);
	wake_up_all(&light->waiters);

	stp16_thread_rest_after_step(light);
}

/* When the light is to be shown next, or KTIME_MAX if it can stay as it is */
static ktime_t stp16_thread_show_due(struct stp16_light *light)
{
	ktime_t job_at = stp16_thread_job_due(light);

	if (light->error)
		return max(job_at, light->retry_at);

	/* A slice ends on time, whatever is owed. */
	if (stp16_thread_is_behind(light))
		return min(job_at, light->slicer.end);

	if (stp16_thread_oe_lingers(light))
		return max(job_at, light->raise_oe_at);

	return light->slicer.end;
}

/*
 * When a step disturbs the slices least, or KTIME_MAX if not in this slice. A step at any other
 * time makes dim LEDs get their light later, in one longer flash.
 */
static ktime_t stp16_thread_gap_for_step(const struct stp16_light *light)
{
	/* The short slices are the ones that light dim LEDs. */
	if (stp16_slice_is_short(&light->slicer))
		return KTIME_MAX;

	/* A frame is due then anyway, so the one that ends the step costs nothing extra. */
	return light->slicer.end;
}

/* When the step that waits is to run, or KTIME_MAX if there is none or that is not known yet */
static ktime_t stp16_thread_step_due(struct stp16_light *light)
{
	ktime_t due;

	if (!READ_ONCE(light->step))
		return KTIME_MAX;

	due = max(stp16_thread_job_due(light), light->step_at);

	/* A waiting write ends the slice anyway. If it went first, writes could starve the step. */
	if (!stp16_slice_runs(&light->slicer) || stp16_thread_is_behind(light))
		return due;

	return max(due, stp16_thread_gap_for_step(light));
}

/* Takes each turn when it is due, and sleeps in between, until the thread is to stop or park. */
static void stp16_thread_serve(struct stp16_light *light)
{
	for (;;) {
		ktime_t show_at, step_at, now;

		set_current_state(TASK_IDLE);
		if (kthread_should_stop() || kthread_should_park())
			break;

		show_at = stp16_thread_show_due(light);
		step_at = stp16_thread_step_due(light);
		now = ktime_get();
		if (now < show_at && now < step_at) {
			stp16_budget_sleep(&light->budget, min(show_at, step_at));
			continue;
		}

		__set_current_state(TASK_RUNNING);
		if (now >= step_at) {
			stp16_thread_step(light);
		} else {
			stp16_thread_show(light);
			stp16_budget_end_turn(&light->budget, light->chips, false);
		}
	}

	__set_current_state(TASK_RUNNING);
}

/*
 * Leaves a light that needs no slices, and in which no LED is brighter than its level:
 * those that are kept share their lowest. Without a PWM, only full light can stay.
 */
static void stp16_thread_leave(struct stp16_light *light)
{
	struct stp16_snapshot *snapshot = &light->snapshot;
	bool can_dim = light->chips->pwm.period_ns;
	unsigned int i;
	u8 level;
	int ret;

	stp16_levels_take(&light->levels, snapshot, true);
	for (i = 0; i < light->chips->outputs; i++) {
		bool can_stay = can_dim || snapshot->level[i] == STP16_LEVEL_MAX;

		if (!test_bit(i, light->kept) || !can_stay)
			snapshot->level[i] = 0;
	}
	stp16_snapshot_summarize(snapshot, light->chips->outputs);
	level = snapshot->highest ? snapshot->lowest : 0;

	/* Then the chips are dark, and the error says why. */
	if (!stp16_power_is_on(light->chips))
		return;

	/* There will be no retry later, so try twice. */
	ret = stp16_thread_show_steady(light, level);
	if (ret)
		ret = stp16_thread_show_steady(light, level);
	WRITE_ONCE(light->error, ret);
}

/* Slices begin and end in here, as whoever starts or stops the chain may lose the CPU for long. */
int stp16_thread(void *data)
{
	struct stp16_light *light = data;

	while (!kthread_should_stop()) {
		stp16_budget_start(&light->budget, light->chips);
		stp16_levels_take(&light->levels, &light->snapshot, true);
		stp16_thread_show(light);
		stp16_thread_serve(light);
		stp16_thread_leave(light);
		kthread_parkme();
	}

	return 0;
}
