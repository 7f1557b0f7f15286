// SPDX-License-Identifier: GPL-2.0-only
/*
 * Shows different levels at once by switching frames. A slice is the time for which one
 * frame shows. pace.c plans how long it may last, and account.c chooses its outputs.
 * This puts it on the chips, and measures the light that each slice has really given.
 *
 * Normally OE stays low, and a slice lasts from one latch to the next. In a dim slice the
 * PWM runs, and the LEDs are dark while the frame is shifted.
 */

#include <linux/bitmap.h>
#include <linux/math64.h>
#include <linux/minmax.h>

#include "slice.h"

/* The PWM helps to dim if no LED is brighter than this, and its period is this short. */
#define STP16_DIM_DUTY		(STP16_DUTY_FULL / 8)
#define STP16_DIM_PERIOD_NS	100000U

/*
 * Returns the light that the frame on the chips gives from the last call @until then. That is
 * negative if the last call counted beyond @until.
 */
static s64 stp16_slice_collect_light(struct stp16_slicer *slicer, ktime_t until)
{
	s64 ns = ktime_sub(until, slicer->showing_since);

	slicer->showing_since = until;

	return ns * slicer->showing_duty;
}

/* Call as the chips go dark, as for a step of a scan. The light that is missed is then owed. */
void stp16_slice_interrupt(struct stp16_slicer *slicer)
{
	if (stp16_slice_runs(slicer))
		slicer->slice.given += stp16_slice_collect_light(slicer, ktime_get());
	slicer->showing_duty = 0;
}

/* Ends the slices. The accounts stay, so that rounding does not add up if they begin again. */
void stp16_slice_stop(struct stp16_slicer *slicer)
{
	stp16_slice_interrupt(slicer);
	slicer->slice.is_on_credit = false;
	slicer->halvings = 0;
	slicer->next_change = 0;
	slicer->end = KTIME_MAX;
}

/* Call in each turn before anything is shown. Notes what is new in @snapshot. */
void stp16_slice_note_levels(struct stp16_slicer *slicer, const struct stp16_snapshot *snapshot)
{
	unsigned int outputs = slicer->chips->outputs;

	slicer->has_new_levels = snapshot->number != slicer->number;
	if (!slicer->has_new_levels)
		return;

	slicer->number = snapshot->number;
	bitmap_andnot(slicer->switched_on, snapshot->lit, slicer->lit, outputs);
	bitmap_copy(slicer->lit, snapshot->lit, outputs);
}

/* Returns a guess at the CPU time of the SPI host's interrupts, since the last call. */
s64 stp16_slice_take_irq_ns(struct stp16_slicer *slicer)
{
	s64 ns = slicer->irq_ns;

	slicer->irq_ns = 0;

	return ns;
}

/* No account earns anything for the time without slices. After a rest the pace is found anew. */
static void stp16_slice_restart(struct stp16_slicer *slicer, ktime_t now)
{
	s64 stopped_ns = ktime_sub(now, slicer->showing_since);

	slicer->counted_until += stopped_ns;
	if (stopped_ns > STP16_MEMORY_NS)
		slicer->pace_ns = 0;
}

/*
 * Sets the duty to slice at. That is normally full, since with OE low a new frame
 * costs no light. But if all LEDs are dim, each would get only rare flashes. Then the
 * PWM gives twice the highest level, and the slices do the rest.
 */
static void stp16_slice_choose_duty(struct stp16_slicer *slicer,
				    const struct stp16_snapshot *snapshot, ktime_t now)
{
	unsigned int period_ns = slicer->chips->pwm.period_ns;
	unsigned int highest = snapshot->highest * snapshot->dimmer;
	bool has_quick_pwm = period_ns && period_ns <= STP16_DIM_PERIOD_NS;

	if (highest > STP16_DIM_DUTY)
		slicer->dim_at = ktime_add_ms(now, STP16_CALM_MS);

	if (has_quick_pwm && now >= slicer->dim_at)
		slicer->slice.duty = max(2 * highest, slicer->chips->pwm.least_duty);
	else
		slicer->slice.duty = STP16_DUTY_FULL;
}

/* Whether the next slice needs OE low, and the PWM does not hold it there yet */
static bool stp16_slice_needs_oe_low(const struct stp16_slicer *slicer)
{
	const struct stp16_chips *chips = slicer->chips;

	return !stp16_slice_is_dim(&slicer->slice) && chips->pwm.period_ns &&
	       chips->duty != STP16_DUTY_FULL;
}

/*
 * Notes how long the last slice has lasted, and its light, up to the beginning of the next.
 * That is a guess, which stp16_slice_switch() corrects. The duty is the next slice's already.
 */
static void stp16_slice_close(struct stp16_slicer *slicer, ktime_t now)
{
	struct stp16_slice *slice = &slicer->slice;
	ktime_t next_begins = now;

	/* Unless the next slice is dim, the last one stays lit while the frame is shifted. */
	if (!stp16_slice_is_dim(slice))
		next_begins += slicer->frame_ns;

	slice->given += stp16_slice_collect_light(slicer, next_begins);
	slice->elapsed_ns = ktime_sub(next_begins, slicer->counted_until);
	slicer->counted_until = next_begins;
}

/* No slice is shorter than it takes to end it: a frame, or in a dim one the PWM's period. */
static s64 stp16_slice_shortest_ns(const struct stp16_slicer *slicer)
{
	if (stp16_slice_is_dim(&slicer->slice))
		return slicer->chips->pwm.period_ns;

	return slicer->frame_ns;
}

/* How long a slice on credit lasts, where the budget would have it last @budget_ns */
static s64 stp16_slice_credit_ns(const struct stp16_slicer *slicer, s64 budget_ns)
{
	s64 shortest_ns = stp16_slice_shortest_ns(slicer);
	s64 half_hold_ns = stp16_pace_hold_ns(slicer) / 2;

	/* At full duty, any longer would be a flash. */
	if (!stp16_slice_is_dim(&slicer->slice))
		return shortest_ns;

	/*
	 * On a slow bus this slice may be all the light of a short blink, and one period of the
	 * PWM would not be seen. At twice the highest level, half the time for which the levels
	 * are held gives that level its due.
	 */
	return max(shortest_ns, min(budget_ns, half_hold_ns));
}

/* Shows the next slice, and notes how much more light the last gave than is counted, or less. */
static int stp16_slice_switch(struct stp16_slicer *slicer, ktime_t now)
{
	struct stp16_chips *chips = slicer->chips;
	struct stp16_slice *slice = &slicer->slice;
	ktime_t switched_at;
	int ret;

	slice->given = 0;
	slice->overrun = 0;

	/* With OE pulsing, the light ends here; with OE low, at the next latch. */
	if (stp16_slice_is_dim(slice) && !stp16_chips_is_latched(chips, slice->frame)) {
		ret = stp16_chips_set_duty(chips, 0);
		slice->overrun = stp16_slice_collect_light(slicer, ktime_get());
		slicer->showing_duty = 0;
		if (ret)
			return ret;

		/* OE is high, so an empty frame need not be sent. */
		if (bitmap_empty(slice->frame, chips->outputs))
			return 0;

		/* Sleep until the PWM has gone dark, instead of busy-waiting in the next frame. */
		stp16_chips_sleep_for_pwm(chips);
	}

	ret = stp16_chips_show(chips, slice->frame, slice->duty);

	/* A frame that was latched already leaves latched_at in the past. */
	if (slicer->showing_duty == STP16_DUTY_FULL)
		switched_at = max(now, chips->latched_at);
	else
		switched_at = ktime_get();

	slice->overrun += stp16_slice_collect_light(slicer, switched_at);
	slicer->showing_duty = ret ? 0 : slice->duty;

	return ret;
}

/* When to end the slice that was planned at @planned_at, and is showing now */
static ktime_t stp16_slice_end_time(const struct stp16_slicer *slicer, ktime_t planned_at)
{
	const struct stp16_slice *slice = &slicer->slice;
	unsigned int period_ns = slicer->chips->pwm.period_ns;

	/* The next frame takes as long to reach the latches as this one did. */
	if (!stp16_slice_is_dim(slice))
		return planned_at + slice->ns;

	/* Whole PWM periods give the same light wherever the PWM's own begin. */
	return slicer->showing_since + div_s64(slice->ns, period_ns) * period_ns;
}

/**
 * stp16_slice_begin() - begin the next slice
 * @slicer: the chain's
 * @snapshot: the levels to show
 * @cost_ns: the CPU time to allow for the last slice
 * @not_before: the earliest time for the slice after this one. Only outputs that can
 *	pay for that long are lit, so a wait for the budget never leaves a dim LED on. A
 *	slice that is on credit may end before this.
 *
 * Return: 0, or the error of the call that failed.
 */
int stp16_slice_begin(struct stp16_slicer *slicer, const struct stp16_snapshot *snapshot,
		      s64 cost_ns, ktime_t not_before)
{
	struct stp16_slice *slice = &slicer->slice;
	bool is_first = !stp16_slice_runs(slicer);
	ktime_t now = ktime_get();
	s64 shortest_ns;
	int ret;

	if (is_first)
		stp16_slice_restart(slicer, now);
	stp16_slice_choose_duty(slicer, snapshot, now);

	/* That takes up to a period, longer than a slice may last. So do it in the dark. */
	if (stp16_slice_needs_oe_low(slicer)) {
		stp16_slice_interrupt(slicer);
		ret = stp16_chips_show(slicer->chips, stp16_no_outputs, STP16_DUTY_FULL);
		if (ret)
			return ret;
		now = ktime_get();
	}

	stp16_slice_close(slicer, now);
	if (!is_first)
		stp16_pace_adjust(slicer, cost_ns);

	shortest_ns = max(stp16_slice_shortest_ns(slicer), ktime_sub(not_before, now));
	stp16_pace_plan(slicer, snapshot, shortest_ns, now);
	stp16_accounts_choose(slicer, snapshot);
	if (slice->is_on_credit)
		slice->ns = stp16_slice_credit_ns(slicer, shortest_ns);
	else
		slice->ns = max(slice->ns, shortest_ns);

	ret = stp16_slice_switch(slicer, now);

	slicer->end = stp16_slice_end_time(slicer, now);
	if (slicer->has_new_levels)
		slicer->next_change = now + stp16_pace_hold_ns(slicer);

	return ret;
}

int stp16_slice_init(struct stp16_slicer *slicer, struct stp16_chips *chips)
{
	struct device *dev = &chips->spi->dev;

	slicer->chips = chips;
	slicer->end = KTIME_MAX;
	slicer->account = devm_kcalloc(dev, chips->outputs, sizeof(*slicer->account), GFP_KERNEL);
	if (!slicer->account)
		return -ENOMEM;

	return stp16_advice_init(&slicer->advice, dev);
}
