// SPDX-License-Identifier: GPL-2.0-only
/*
 * Shows different levels at once by switching frames, and sets the pace of that. A slice
 * is the time for which one frame shows. A slot is the unit of light, and so the most that
 * an LED is off by. A cycle is the time in which every level should get some light.
 *
 * A low level would take too long to earn a slot. While there is one, each cycle
 * begins with slices of 1/2, 1/4, 1/8 and 1/16 of a slot, which pay it out.
 */

#include <linux/bitmap.h>
#include <linux/hrtimer.h>
#include <linux/math64.h>
#include <linux/minmax.h>

#include "light.h"

/*
 * On a short chain a slot is 0.2 ms, which is 2.6 levels over 20 ms. The cycle is no
 * multiple of a round PWM period, so that the PWM's phase averages out.
 */
#define STP16_SLOT_NS		200000LL
#define STP16_CYCLE_NS		3612300LL
#define STP16_MIN_SLOTS		3
#define STP16_SHORT_SLICES	4

/*
 * Slices take one part in so many of the CPU in the thread, and a quarter with the SPI
 * host's interrupts. They also keep to a quarter of a bus that has other devices.
 */
#define STP16_CPU_SHARE		(STP16_BUDGET_COST + 1)
#define STP16_MAX_SHARE		4

/* The slot follows what slices cost within about this many. */
#define STP16_PACE_SLICES	32

/* A cycle this long is logged, once the pace has had time to settle. */
#define STP16_SLOW_CYCLE_NS	5000000

/* The PWM helps to dim if no LED is brighter than this, and its period is this short. */
#define STP16_DIM_DUTY		(STP16_DUTY_FULL / 8)
#define STP16_DIM_PERIOD_NS	100000U

/* The light must have been calm for this long before the PWM takes over from slices. */
#define STP16_CALM_MS		56

/* The light that the frame on the chips has given @until then, and that is not counted yet */
static s64 stp16_slice_light(struct stp16_slicer *slicer, ktime_t until)
{
	s64 ns = ktime_sub(until, slicer->showing_since);

	slicer->showing_since = until;

	return ns * slicer->showing_duty;
}

/* Call as the chips go dark, as for a step of a scan. The light that is missed is then owed. */
void stp16_slice_interrupt(struct stp16_slicer *slicer)
{
	if (stp16_slice_runs(slicer))
		slicer->slice.given += stp16_slice_light(slicer, ktime_get());
	slicer->showing_duty = 0;
}

/* Ends the slices. The accounts stay, so that rounding does not add up if they begin again. */
void stp16_slice_stop(struct stp16_slicer *slicer)
{
	stp16_slice_interrupt(slicer);
	slicer->halvings = 0;
	slicer->next_change = 0;
	slicer->end = KTIME_MAX;
}

/*
 * Returns the duty to slice at. That is normally full, since with OE low a new frame
 * costs no light. But if all LEDs are dim, each would get only rare flashes. Then the
 * PWM gives twice the highest level, and the slices do the rest.
 */
static unsigned int stp16_slice_duty(struct stp16_slicer *slicer,
				     const struct stp16_snapshot *snapshot, ktime_t now)
{
	unsigned int period_ns = slicer->chips->pwm.period_ns;
	unsigned int highest = snapshot->highest * snapshot->dimmer;

	if (highest > STP16_DIM_DUTY)
		slicer->dim_at = ktime_add_ms(now, STP16_CALM_MS);
	if (!period_ns || period_ns > STP16_DIM_PERIOD_NS || now < slicer->dim_at)
		return STP16_DUTY_FULL;

	return 2 * highest;
}

/*
 * Makes the slot longer if the last slice was too short for its @cost_ns of CPU time, and
 * else shorter. With few levels a slice lasts several slots, so those become short.
 */
static void stp16_slice_set_pace(struct stp16_slicer *slicer, s64 cost_ns, bool is_new)
{
	struct stp16_chips *chips = slicer->chips;
	struct stp16_slice *slice = &slicer->slice;
	s64 ns, frame_ns = chips->frame_ns, pace_ns = slicer->pace_ns ?: STP16_CPU_SHARE * frame_ns;
	bool is_dim = slice->duty != STP16_DUTY_FULL;

	/* With OE pulsing, the LEDs are dark for each frame and a period before it. */
	frame_ns += is_dim ? chips->pwm.period_ns : 0;
	ns = is_dim || stp16_bus_is_shared(chips) ? frame_ns : 0;

	/* New levels may need many more frames than the last did. */
	if (is_new)
		pace_ns = max(pace_ns, STP16_MAX_SHARE * ns);

	ns = max(ns, cost_ns + chips->irq_ns);
	ns = max(STP16_MAX_SHARE * ns, STP16_CPU_SHARE * cost_ns) - slice->elapsed_ns;
	chips->irq_ns = 0;

	/* One stall moves the pace little, and no history takes it far from the first guess. */
	pace_ns += div_s64(clamp(ns, -slice->cycle_ns, slice->cycle_ns), STP16_PACE_SLICES);
	slicer->pace_ns = clamp(pace_ns, 1LL, 4 * STP16_CPU_SHARE * frame_ns);

	if (slice->cycle_ns < STP16_SLOW_CYCLE_NS) {
		slicer->slow_slices = 0;
	} else if (!slicer->log->cycle_hz && ++slicer->slow_slices == 4 * STP16_PACE_SLICES) {
		slicer->log->frame_us = chips->frame_ns / NSEC_PER_USEC;
		slicer->log->cycle_hz = DIV64_U64_ROUND_UP(NSEC_PER_SEC, slice->cycle_ns);
		stp16_log_fact(slicer->log, STP16_LOG_SLOW_BUS, true);
	}
}

/* Moves on to the next slice of the cycle, which cannot be shorter than @shortest_ns. */
static void stp16_slice_plan(struct stp16_slicer *slicer, const struct stp16_snapshot *snapshot,
			     s64 shortest_ns, ktime_t now)
{
	struct stp16_slice *slice = &slicer->slice;
	s64 slot_ns = max(slicer->pace_ns, STP16_SLOT_NS);
	s64 cycle_ns = max(STP16_MIN_SLOTS * slot_ns, STP16_CYCLE_NS);
	bool has_low = cycle_ns * snapshot->lowest * snapshot->dimmer < slot_ns * slice->duty;

	if (slicer->halvings) {
		slicer->halvings = slice->price_ns > slice->least_ns ? slicer->halvings + 1 : 0;
		slicer->halvings %= STP16_SHORT_SLICES + 1;
	} else if (now >= slicer->cycle_end) {
		/* Catch up on a little lateness, but not on a stall. */
		slicer->cycle_end = max(slicer->cycle_end, now - slot_ns) + cycle_ns;
		slicer->halvings = has_low;
	}

	slice->cycle_ns = cycle_ns;
	slice->slot_ns = max(slot_ns, shortest_ns);
	slice->least_ns = max(slot_ns >> STP16_SHORT_SLICES, shortest_ns);
	slice->price_ns = max(slot_ns >> slicer->halvings, shortest_ns);
	if (slicer->halvings)
		slice->ns = slice->price_ns;
	else
		slice->ns = has_low ? max(slicer->cycle_end - now, slot_ns) : cycle_ns;
}

/* Shows the next slice, and notes how much light the last gave beyond what is counted. */
static int stp16_slice_switch(struct stp16_slicer *slicer, ktime_t now)
{
	struct stp16_chips *chips = slicer->chips;
	struct stp16_slice *slice = &slicer->slice;
	int ret;

	slice->given = 0;
	slice->overrun = 0;

	/* With OE pulsing, the light ends here; with OE low, at the next latch. */
	if (slice->duty != STP16_DUTY_FULL && !stp16_chips_is_latched(chips, slice->frame)) {
		ret = stp16_chips_set_duty(chips, 0);
		slice->overrun = stp16_slice_light(slicer, ktime_get());
		slicer->showing_duty = 0;
		if (ret || bitmap_empty(slice->frame, chips->outputs))
			return ret;

		/* Sleep until the PWM has gone dark, where the next frame would busy-wait. */
		stp16_pwm_wait(&chips->pwm, 0);
	}

	ret = stp16_chips_show(chips, slice->frame, slice->duty);
	now = slicer->showing_duty == STP16_DUTY_FULL ? max(now, chips->latched_at) : ktime_get();
	slice->overrun += stp16_slice_light(slicer, now);
	slicer->showing_duty = ret ? 0 : slice->duty;

	return ret;
}

/**
 * stp16_slice_show() - begin the next slice
 * @slicer: the chain's
 * @snapshot: for which stp16_slice_wants() has just returned true
 * @cost_ns: the CPU time to allow for the last slice
 * @not_before: the earliest time for the slice after this one. Only outputs that can
 *	pay for that long are lit, so a wait for the budget never leaves a dim LED on.
 *
 * Return: 0, or the error of the call that failed.
 */
int stp16_slice_show(struct stp16_slicer *slicer, const struct stp16_snapshot *snapshot,
		     s64 cost_ns, ktime_t not_before)
{
	struct stp16_chips *chips = slicer->chips;
	unsigned int period_ns = chips->pwm.period_ns;
	struct stp16_slice *slice = &slicer->slice;
	ktime_t begin, now = ktime_get();
	s64 shortest_ns;
	bool is_dim;
	int ret;

	/* Without slices the accounts stood still. After a rest, the pace is found anew. */
	if (!stp16_slice_runs(slicer)) {
		slicer->counted_until += now - slicer->showing_since;
		if (now - slicer->showing_since > STP16_MEMORY_NS)
			slicer->pace_ns = 0;
	}

	slice->duty = stp16_slice_duty(slicer, snapshot, now);
	is_dim = slice->duty != STP16_DUTY_FULL;

	/* Full duty takes up to a period to come, which is longer than a slice may last. */
	if (!is_dim && period_ns && chips->duty != STP16_DUTY_FULL) {
		stp16_slice_interrupt(slicer);
		ret = stp16_chips_show(chips, stp16_no_outputs, STP16_DUTY_FULL);
		if (ret)
			return ret;
		now = ktime_get();
	}

	/* With OE low, the last slice goes on while the frame is shifted. */
	begin = is_dim ? now : ktime_add_ns(now, chips->frame_ns);
	slice->given += stp16_slice_light(slicer, begin);
	slice->elapsed_ns = ktime_sub(begin, slicer->counted_until);
	slicer->counted_until = begin;
	if (stp16_slice_runs(slicer))
		stp16_slice_set_pace(slicer, cost_ns, snapshot->is_new);

	shortest_ns = max_t(s64, is_dim ? period_ns : chips->frame_ns, not_before - now);
	stp16_slice_plan(slicer, snapshot, shortest_ns, now);
	stp16_accounts_choose(slicer, snapshot);
	slice->ns = max(slice->ns, shortest_ns);

	ret = stp16_slice_switch(slicer, now);

	/* Whole PWM periods give the same light wherever the PWM's own begin. */
	if (is_dim)
		slicer->end = slicer->showing_since + div_s64(slice->ns, period_ns) * period_ns;
	else
		slicer->end = now + slice->ns;
	if (snapshot->is_new)
		slicer->next_change = now + max(slicer->pace_ns, STP16_SLOT_NS);

	return ret;
}

/*
 * Returns whether @snapshot needs slices; call it each time that one is to be shown.
 * OE alone can show one level: any with a PWM, and full light without.
 */
bool stp16_slice_wants(struct stp16_slicer *slicer, const struct stp16_snapshot *snapshot)
{
	struct stp16_chips *chips = slicer->chips;
	u8 steady_level = chips->pwm.period_ns ? snapshot->highest : STP16_LEVEL_MAX;
	unsigned int ms, duty = snapshot->highest * snapshot->dimmer;
	bool is_other, mixed = snapshot->lowest < steady_level;
	ktime_t now, limit;

	/* Slices that end on a tick would be a slow flicker. */
	if (hrtimer_resolution > NSEC_PER_USEC) {
		if (mixed)
			stp16_log_fact(slicer->log, STP16_LOG_COARSE_TIMERS, true);
		return false;
	}

	is_other = !bitmap_equal(snapshot->lit, slicer->alike, chips->outputs);
	if (mixed)
		bitmap_zero(slicer->alike, chips->outputs);
	else
		bitmap_copy(slicer->alike, snapshot->lit, chips->outputs);
	if (mixed || !duty || duty == STP16_DUTY_FULL)
		return mixed;

	/*
	 * Under the PWM alone, a new frame leaves a dark gap of up to two periods. At 20 kHz
	 * two gaps in the calm time cost just under a level, and so do four up to half light.
	 * Quicker updates are sliced, until the last of them is paid for.
	 */
	now = ktime_get();
	limit = ktime_add_ms(now, STP16_CALM_MS);
	if (is_other &&
	    (stp16_slice_runs(slicer) || !stp16_chips_is_latched(chips, stp16_no_outputs))) {
		ms = max(duty, STP16_DUTY_FULL / 2U) * (STP16_CALM_MS / 2) / STP16_DUTY_FULL;
		slicer->gaps_paid_at = ktime_add_ms(clamp(slicer->gaps_paid_at, now, limit), ms);
	}

	return slicer->gaps_paid_at > limit;
}

int stp16_slice_init(struct stp16_slicer *slicer)
{
	slicer->account = devm_kcalloc(&slicer->chips->spi->dev, slicer->chips->outputs,
				       sizeof(*slicer->account), GFP_KERNEL);

	return slicer->account ? 0 : -ENOMEM;
}
