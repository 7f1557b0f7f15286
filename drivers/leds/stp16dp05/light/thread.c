// SPDX-License-Identifier: GPL-2.0-only
/*
 * The real-time thread that owns the chips. It has two jobs: to show the light, and to
 * run a step of a scan.
 *
 * The thread shares no sleeping lock of ours with any other task, and does not
 * log. So an ordinary task can hold up a slice, or keep the LEDs dark, only
 * through a lock in the SPI, PWM or pin controller's driver.
 */

#include <linux/kthread.h>
#include <linux/minmax.h>
#include <linux/sched.h>

#include "light.h"

/* A scan darkens lit LEDs for under 1 ms at a time, PWM included, and 5 ms apart. */
#define STP16_STEP_US		880
#define STP16_STEP_REST_NS	(5 * NSEC_PER_MSEC)

/* Between slices, each nanosecond of a long step is followed by this many of rest. */
#define STP16_LONG_STEP_COST	20

/* The first retry comes after 1 ms, and the others between these. */
#define STP16_RETRY_MIN_MS	10U
#define STP16_RETRY_MAX_MS	500U

/* After an @error the LEDs are dark, and no write has the bus tried before the retry. */
static void stp16_thread_plan_retry(struct stp16_light *light, int error)
{
	unsigned int ms = clamp(2 * light->retry_ms, STP16_RETRY_MIN_MS, STP16_RETRY_MAX_MS);

	if (error) {
		light->retry_ms = light->error ? ms : 1;
		light->retry_at = ktime_add_ms(ktime_get(), light->retry_ms);
		WRITE_ONCE(light->log.error, error);
	}
	stp16_log_fact(&light->log, STP16_LOG_OUTAGE, error);
}

/* Shows the snapshot without slices: OE gives every lit LED this @level. */
static int stp16_thread_show_steady(struct stp16_light *light, u8 level)
{
	const struct stp16_snapshot *snapshot = &light->snapshot;
	unsigned int duty = level * snapshot->dimmer;

	stp16_slice_stop(&light->slicer);

	/* An empty frame is dark at any duty. With OE left low, the next needs no PWM change. */
	if (!duty && light->chips->duty == STP16_DUTY_FULL)
		duty = STP16_DUTY_FULL;

	return stp16_chips_show(light->chips, snapshot->lit, duty);
}

/*
 * Slices may run twice as far ahead of the budget as other jobs, and slow down meanwhile.
 * This one is planned to last until there is room for its own frame and the next.
 */
static int stp16_thread_show_slice(struct stp16_light *light)
{
	const struct stp16_budget *budget = &light->budget;
	ktime_t now = ktime_get(), paid_at = max(budget->paid_at, now);
	s64 cost_ns = budget->spent_ns * (now < budget->allowed_at ? 2 : 1);
	s64 price_ns = STP16_BUDGET_COST * (s64)light->chips->frame_ns;

	paid_at += clamp_t(s64, 2 * STP16_BURST_NS, price_ns, 2 * price_ns);

	return stp16_slice_show(&light->slicer, &light->snapshot, cost_ns,
				paid_at - 2 * STP16_BURST_NS);
}

static bool stp16_thread_is_behind(struct stp16_light *light)
{
	return stp16_levels_changes(&light->levels) != light->snapshot.number;
}

/* Moves on to the next levels if it is time for that, and shows them or their next slice. */
static void stp16_thread_show(struct stp16_light *light)
{
	struct stp16_snapshot *snapshot = &light->snapshot;
	struct stp16_slicer *slicer = &light->slicer;
	int ret;

	/* After an error take the newest: old blinks would come too late. */
	if (stp16_thread_is_behind(light) &&
	    ktime_get() >= max(slicer->next_change, light->budget.allowed_at - STP16_BURST_NS))
		light->chips->needs_frame |= stp16_levels_take(&light->levels, snapshot,
							       light->error);

	if (stp16_slice_wants(slicer, snapshot))
		ret = stp16_thread_show_slice(light);
	else
		ret = stp16_thread_show_steady(light, snapshot->highest);
	if (ret)
		stp16_slice_stop(slicer);
	stp16_thread_plan_retry(light, ret);
	snapshot->is_new = false;

	/* Slices allow for interrupts in their pace. */
	if (!stp16_slice_runs(slicer)) {
		stp16_budget_charge(&light->budget, light->chips->irq_ns);
		light->chips->irq_ns = 0;
	}
	light->budget.spent_ns = 0;

	guard(spinlock_irq)(&light->lock);
	if (light->shown != snapshot->number)
		wake_up_all(&light->waiters);
	light->shown = snapshot->number;
	WRITE_ONCE(light->error, ret);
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

	/* Like a write, a scan does not hurry the retries. */
	if (light->error)
		return light->error;

	stp16_bus_lock(chips);
	ret = stp16_bus_drain(chips);
	stp16_slice_interrupt(&light->slicer);
	if (!ret && step->passes)
		ret = stp16_chips_run_passes(chips, step->passes, step->count,
					     ktime_add_us(ktime_get(), STP16_STEP_US));
	else if (!ret)
		ret = stp16_chips_measure_loop(chips);
	stp16_thread_show(light);
	stp16_bus_unlock(chips);

	return ret;
}

/* Runs the step that waits, and puts off the next until it is paid for, so that updates go on. */
static void stp16_thread_step(struct stp16_light *light)
{
	struct stp16_step *step = xchg(&light->step, NULL);
	struct stp16_budget *budget = &light->budget;
	s64 rest_ns, price_ns;

	/* Its caller may have been killed just now, and have taken it back. */
	if (!step)
		return;

	step->result = stp16_thread_try_step(light, step);
	complete(&step->done);
	wake_up_all(&light->waiters);

	stp16_budget_end_job(budget, light->chips, true);
	rest_ns = light->snapshot.highest ? STP16_STEP_REST_NS : 0;

	/* A long step would hold slices up, so beyond one burst it has a share of its own. */
	price_ns = STP16_BUDGET_COST * budget->spent_ns;
	if (stp16_slice_runs(&light->slicer) && price_ns > 2 * STP16_BURST_NS) {
		budget->paid_at -= price_ns - STP16_BURST_NS;
		budget->allowed_at -= price_ns - STP16_BURST_NS;
		rest_ns = STP16_LONG_STEP_COST * budget->spent_ns;
	}

	light->step_at = max(ktime_get() + rest_ns, budget->paid_at);
	budget->spent_ns = 0;
}

/* Returns when the next job is due, and sets @step_at to when a step is. */
static ktime_t stp16_thread_next_time(struct stp16_light *light, ktime_t *step_at)
{
	const struct stp16_slicer *slicer = &light->slicer;
	ktime_t show_at = stp16_thread_is_behind(light) ? slicer->next_change : KTIME_MAX;

	/* A slice ends on time. All else waits for the budget. */
	show_at = light->error ? light->retry_at : show_at;
	show_at = min(max(show_at, light->budget.allowed_at), slicer->end);

	/* A step ends by showing the light, so it takes a slice's turn, after a whole one. */
	*step_at = READ_ONCE(light->step) && !slicer->halvings ? light->step_at : KTIME_MAX;
	*step_at = max3(*step_at, light->budget.allowed_at, stp16_slice_runs(slicer) ? show_at : 0);

	return min(show_at, *step_at);
}

static void stp16_thread_serve(struct stp16_light *light)
{
	ktime_t next_at, step_at, now;

	for (;;) {
		set_current_state(TASK_IDLE);
		if (kthread_should_stop() || kthread_should_park())
			break;

		next_at = stp16_thread_next_time(light, &step_at);
		now = ktime_get();
		if (now < next_at) {
			stp16_budget_sleep(&light->budget, next_at);
			continue;
		}

		__set_current_state(TASK_RUNNING);
		if (now >= step_at) {
			stp16_thread_step(light);
		} else {
			stp16_thread_show(light);
			stp16_budget_end_job(&light->budget, light->chips, false);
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
	u8 level, least = light->chips->pwm.period_ns ? 1 : STP16_LEVEL_MAX;
	unsigned int i;
	int ret;

	stp16_levels_take(&light->levels, snapshot, true);
	for (i = 0; i < light->chips->outputs; i++)
		if (!test_bit(i, light->kept) || snapshot->level[i] < least)
			snapshot->level[i] = 0;
	stp16_snapshot_summarize(snapshot, light->chips->outputs);
	level = min(snapshot->lowest, snapshot->highest);

	/* There will be no retry later. */
	ret = stp16_thread_show_steady(light, level);
	WRITE_ONCE(light->error, ret ? stp16_thread_show_steady(light, level) : 0);
}

/* Slices begin and end in here, as whoever starts or stops the chain may lose the CPU for long. */
int stp16_thread(void *data)
{
	struct stp16_light *light = data;

	while (!kthread_should_stop()) {
		light->chips->pwm.slept_ns = 0;
		stp16_budget_start(&light->budget);
		stp16_levels_take(&light->levels, &light->snapshot, true);
		stp16_thread_show(light);
		stp16_thread_serve(light);
		stp16_thread_leave(light);
		kthread_parkme();
	}

	return 0;
}
