// SPDX-License-Identifier: GPL-2.0-only
/*
 * All that is done with the chips of a started light: to show the levels, to run a step of
 * a scan, to try again after a failure, and to leave a safe light at a stop. Each call is one
 * turn. The worker asks when the next is due, and makes one call at a time.
 */

#include <linux/minmax.h>

#include "light.h"

/*
 * A scan aims to darken lit LEDs for under 1 ms at a time, PWM included, and 5 ms apart.
 * But a step is one pass at least, which on a long chain takes longer.
 */
#define STP16_STEP_US		880
#define STP16_STEP_REST_MS	5

/* OE stays low for this long in a dark chain. With the slowest PWM that is under a second. */
#define STP16_OE_LINGER_MS	900

/* The wait for a retry doubles from the second on. */
#define STP16_RETRY_FIRST_MS	1U
#define STP16_RETRY_MIN_MS	10U
#define STP16_RETRY_MAX_MS	500U

/*
 * After an error the LEDs are dark, and writes do not bring the retry forward. Call this
 * while light->error still has the result of the try before.
 */
static void stp16_show_plan_retry(struct stp16_light *light)
{
	bool failed_before = light->error;

	if (failed_before)
		light->retry_ms = clamp(2 * light->retry_ms, STP16_RETRY_MIN_MS,
					STP16_RETRY_MAX_MS);
	else
		light->retry_ms = STP16_RETRY_FIRST_MS;

	light->retry_at = ktime_add_ms(ktime_get(), light->retry_ms);
}

static bool stp16_show_oe_lingers(const struct stp16_light *light)
{
	return !light->snapshot.highest && light->chips->duty == STP16_DUTY_FULL;
}

/* Latches the snapshot's lit outputs, and has OE give them all this @level. */
int stp16_show_steady(struct stp16_light *light, u8 level)
{
	const struct stp16_snapshot *snapshot = &light->snapshot;
	unsigned int duty = level * snapshot->dimmer;

	/*
	 * An empty frame is dark at any duty, and with OE left low the next needs no PWM
	 * change. But noise can upset a latch, so that is only for a while.
	 */
	if (stp16_show_oe_lingers(light) && ktime_get() < light->raise_oe_at)
		duty = STP16_DUTY_FULL;

	return stp16_chips_show(light->chips, snapshot->lit, duty);
}

/* Tells the tasks that wait for the snapshot how the try to show it went. */
static void stp16_show_publish(struct stp16_light *light, int error)
{
	guard(spinlock_irq)(&light->lock);
	if (light->shown != light->snapshot.number) {
		bitmap_copy(light->lit, light->snapshot.lit, light->chips->outputs);
		wake_up_all(&light->waiters);
	}
	light->shown = light->snapshot.number;
	WRITE_ONCE(light->error, error);
}

static void stp16_show_snapshot(struct stp16_light *light)
{
	int ret;

	/* A supply may have failed at resume. */
	ret = stp16_power_finish(light->chips);
	if (!ret)
		ret = stp16_slice_show(light);
	if (ret)
		stp16_show_plan_retry(light);

	stp16_log_outage(&light->log, ret);
	stp16_show_publish(light, ret);
}

/* Whether there are newer levels than the snapshot's */
bool stp16_show_is_behind(struct stp16_light *light)
{
	return stp16_levels_changes(&light->levels) != light->snapshot.number;
}

static void stp16_show_take_levels(struct stp16_light *light)
{
	bool skip_blinks = light->error;	/* they would come too late */

	/* The levels so far were lit. If the next are dark, OE lingers from now on. */
	if (light->snapshot.highest)
		light->raise_oe_at = ktime_add_ms(ktime_get(), STP16_OE_LINGER_MS);
	if (stp16_levels_take(&light->levels, &light->snapshot, skip_blinks))
		stp16_chips_doubt_latches(light->chips);
}

/* The first turn after a start. What was written before it no longer counts as a blink. */
void stp16_show_first(struct stp16_light *light)
{
	stp16_levels_take(&light->levels, &light->snapshot, true);
	stp16_show_snapshot(light);
}

/* Shows the next levels if there are any, and else the same again. */
void stp16_show_next(struct stp16_light *light)
{
	if (stp16_show_is_behind(light) && !stp16_slice_holds_levels(light))
		stp16_show_take_levels(light);
	stp16_show_snapshot(light);
}

/* When stp16_show_next() has something to do: 0 for at once, or KTIME_MAX for never */
ktime_t stp16_show_next_due(struct stp16_light *light)
{
	if (light->error)
		return light->retry_at;
	if (stp16_show_is_behind(light))
		return 0;
	if (stp16_show_oe_lingers(light))
		return light->raise_oe_at;

	return KTIME_MAX;
}

/* Darkens the LEDs for @step, and leaves them so. Lock the bus first. */
static int stp16_show_run_step(struct stp16_light *light, struct stp16_step *step)
{
	struct stp16_chips *chips = light->chips;
	int ret;

	ret = stp16_bus_drain(chips);
	stp16_slice_goes_dark(light);
	if (ret)
		return ret;

	if (!step->passes)
		return stp16_chips_measure_loop(chips);

	return stp16_chips_run_passes(chips, step->passes, step->count,
				      ktime_add_us(ktime_get(), STP16_STEP_US));
}

/* Keeps @step from lighting a dark output. Returns false, and changes nothing, if all are dark. */
static bool stp16_show_drop_dark(struct stp16_light *light, struct stp16_step *step)
{
	unsigned int i, outputs = light->chips->outputs;
	const unsigned long *lit = light->snapshot.lit;

	if (!bitmap_intersects(step->must_be_lit, lit, outputs))
		return false;

	bitmap_and(step->must_be_lit, step->must_be_lit, lit, outputs);
	for (i = 0; i < step->count; i++)
		bitmap_and(step->passes[i].pattern, step->passes[i].pattern, lit, outputs);

	return true;
}

/* Returns the result of @step, with the light back on. Lock the bus first. */
static int stp16_show_try_step(struct stp16_light *light, struct stp16_step *step)
{
	int ret;

	if (step->must_be_lit && !stp16_show_drop_dark(light, step))
		return STP16_STEP_OUTDATED;

	/* Like a write, a scan does not hurry the retries. */
	if (light->error)
		return light->error;

	ret = stp16_show_run_step(light, step);
	stp16_show_next(light);

	return ret;
}

/* Runs the step that waits. Returns false if that was taken back. */
bool stp16_show_step(struct stp16_light *light)
{
	struct stp16_step *step;

	/* Another device may have the bus for long. Meanwhile the step can still be taken back. */
	stp16_bus_lock(light->chips);
	step = xchg(&light->step, NULL);
	if (step)
		step->result = stp16_show_try_step(light, step);
	stp16_bus_unlock(light->chips);
	if (!step)
		return false;

	/* A step that has darkened nothing needs no rest. */
	if (light->snapshot.highest && step->result != STP16_STEP_OUTDATED)
		light->step_at = ktime_add_ms(ktime_get(), STP16_STEP_REST_MS);

	complete(&step->done);
	wake_up_all(&light->waiters);

	return true;
}

/* When stp16_show_step() may run, or KTIME_MAX if no step waits */
ktime_t stp16_show_step_due(const struct stp16_light *light)
{
	return READ_ONCE(light->step) ? light->step_at : KTIME_MAX;
}

/*
 * The last turn before a stop. It leaves a light that needs no more turns, and in which no LED
 * is brighter than its level: those that are kept share their lowest. Without a PWM, only full
 * light can stay.
 */
void stp16_show_last(struct stp16_light *light)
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
	ret = stp16_show_steady(light, level);
	if (ret)
		ret = stp16_show_steady(light, level);
	WRITE_ONCE(light->error, ret);
}
