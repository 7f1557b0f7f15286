// SPDX-License-Identifier: GPL-2.0-only
/*
 * Shows different levels at once by switching frames. A slice is the time for which
 * one frame shows. A slot is the unit of light, about 0.2 ms at full duty, and a
 * cycle is the time in which every level should get its share, about 3.6 ms.
 *
 * Each output has an account of the light that it is owed: its level earns
 * light all the time, and what it really gave is taken off. A slice lights the
 * outputs that can pay for it, and lasts until one of them has nothing left, or
 * a dark one has earned a whole slot. So every account stays between zero and
 * one slot of light, however the levels change, and a late slice is paid back.
 *
 * A low level would take too long to earn a slot. While there is one, each cycle
 * begins with slices of 1/2, 1/4, 1/8 and 1/16 of a slot, which pay it out.
 *
 * Light is counted in nanoseconds times duty.
 */

#include <linux/bitmap.h>
#include <linux/hrtimer.h>
#include <linux/math64.h>
#include <linux/minmax.h>

#include "light.h"

/*
 * On a fast bus a slot is 0.2 ms, which is 2.6 levels over 20 ms. The cycle is no
 * multiple of a round PWM period, so that the PWM's phase averages out.
 */
#define STP16_SLOT_NS		200000
#define STP16_CYCLE_NS		3612300
#define STP16_MIN_SLOTS		3
#define STP16_SHORT_SLICES	4

/* The unit of a slice's mean length, and over how many slices that is taken */
#define STP16_ONE_SLOT		1024
#define STP16_MEAN_OF		16

/* Slices take no more than one part in so many of the bus, and a little less than the budget. */
#define STP16_BUS_SHARE		4
#define STP16_CPU_SHARE		(STP16_BUDGET_COST + 1)

/*
 * An account stops at this much full light either way, so a stall is not made up for
 * in full.
 */
#define STP16_MAX_OWED_NS	1500000

/* A low level stays dark no longer than this, to make up for light that a stall gave it. */
#define STP16_MAX_REPAY_NS	100000000LL

/* The bus is logged as slow if frames and cycle are this long for this many slices in a row. */
#define STP16_SLOW_FRAME_NS	120000
#define STP16_SLOW_CYCLE_NS	5000000
#define STP16_SLOW_SLICES	128

/*
 * The PWM helps to dim if its period is this short, and no LED has been brighter for
 * this long.
 */
#define STP16_DIM_DUTY		(STP16_DUTY_FULL / 8)
#define STP16_DIM_MS		50
#define STP16_DIM_PERIOD_NS	100000U

/*
 * Under the PWM alone, each new frame leaves a dark gap of up to two periods. At
 * 20 kHz and nearly full light, one gap in this time costs just under a level.
 */
#define STP16_GAP_EVERY_MS	28
#define STP16_GAP_BURST		2
#define STP16_STILL_MS		10

struct stp16_account {
	s64 owed;
	unsigned int duty;	/* the output's level times the dimmer */
};

static bool stp16_slice_is_dim(const struct stp16_slicer *slicer)
{
	return slicer->duty != STP16_DUTY_FULL;
}

/*
 * Moves the accounts forward, or back, to the time @until. An output at full light
 * keeps none.
 */
static void stp16_slice_count(struct stp16_slicer *slicer, ktime_t until)
{
	s64 limit = max_t(s64, STP16_MAX_OWED_NS, 4 * slicer->slot_ns) * slicer->duty;
	s64 ns = ktime_sub(until, slicer->counted_until);
	unsigned int i;

	for (i = 0; i < slicer->outputs; i++) {
		struct stp16_account *account = &slicer->account[i];
		int rate = account->duty;

		if (test_bit(i, slicer->showing))
			rate -= slicer->showing_duty;
		if (rate && account->duty != STP16_DUTY_FULL)
			account->owed = clamp(account->owed + rate * ns, -limit, limit);
	}

	slicer->counted_until = until;
}

/* Call as the chips go dark, as for a step of a scan. The light that is missed is then owed. */
void stp16_slice_interrupt(struct stp16_slicer *slicer)
{
	if (stp16_slice_runs(slicer))
		stp16_slice_count(slicer, ktime_get());
	slicer->showing_duty = 0;
}

/*
 * Makes the slot as short as the bus and the budget allow. With few levels a
 * slice lasts several slots, so those can be shorter than with many.
 */
static void stp16_slice_fit(struct stp16_light *light, s64 cost_ns)
{
	struct stp16_slicer *slicer = &light->slicer;
	unsigned int frame_ns = light->chips->frame_ns;
	unsigned int period_ns = light->chips->pwm.period_ns;
	s64 spacing_ns = frame_ns;

	slicer->shortest_ns = frame_ns;
	if (stp16_slice_is_dim(slicer)) {
		slicer->shortest_ns = period_ns;
		spacing_ns += period_ns;
	}
	spacing_ns = max(STP16_BUS_SHARE * spacing_ns, STP16_CPU_SHARE * cost_ns);

	slicer->slot_ns = div_s64(spacing_ns * STP16_ONE_SLOT, slicer->mean_length);
	slicer->slot_ns = max_t(s64, slicer->slot_ns, STP16_SLOT_NS);
	slicer->cycle_ns = max_t(s64, STP16_MIN_SLOTS * slicer->slot_ns, STP16_CYCLE_NS);

	if (frame_ns < STP16_SLOW_FRAME_NS || slicer->cycle_ns < STP16_SLOW_CYCLE_NS) {
		slicer->slow_slices = 0;
	} else if (++slicer->slow_slices == STP16_SLOW_SLICES && !light->log.frame_us) {
		light->log.frame_us = frame_ns / NSEC_PER_USEC;
		light->log.cycle_hz = div64_s64(NSEC_PER_SEC, slicer->cycle_ns);
		stp16_log_later(&light->log, STP16_LOG_SLOW_BUS);
	}
}

/*
 * Returns the duty to slice at. That is normally full, since with OE low a new frame
 * costs no light. But if all LEDs are dim, each would get only rare flashes. Then the
 * PWM gives twice the highest level, and the slices do the rest.
 */
static unsigned int stp16_slice_duty(struct stp16_light *light, ktime_t now)
{
	struct stp16_slicer *slicer = &light->slicer;
	unsigned int period_ns = light->chips->pwm.period_ns;
	unsigned int highest = light->snapshot.highest * light->snapshot.dimmer;

	if (highest > STP16_DIM_DUTY)
		slicer->dim_at = ktime_add_ms(now, STP16_DIM_MS);
	if (!period_ns || period_ns > STP16_DIM_PERIOD_NS || now < slicer->dim_at)
		return STP16_DUTY_FULL;

	return 2 * highest;
}

/*
 * Gives each account its new level. Returns whether any is too low to earn a slot in a
 * cycle.
 */
static bool stp16_slice_set_levels(struct stp16_slicer *slicer,
				   const struct stp16_snapshot *snapshot)
{
	s64 two_slots = 2 * slicer->slot_ns * STP16_DUTY_FULL;
	s64 two_cycles_ns = 2 * slicer->cycle_ns;
	s64 least = slicer->shortest_ns * slicer->duty;
	bool runs = stp16_slice_runs(slicer);
	unsigned int i;

	for (i = 0; i < slicer->outputs; i++) {
		struct stp16_account *account = &slicer->account[i];
		unsigned int duty = snapshot->level[i] * snapshot->dimmer;

		/*
		 * Keep what is owed, so that quick changes add up, but not enough for
		 * a flash.
		 */
		if (!runs || test_bit(i, slicer->switched_on))
			account->owed = clamp(account->owed, 0LL, least + two_cycles_ns * duty);
		if (!runs || duty != account->duty)
			account->owed = min(account->owed, two_slots);
		account->owed = max(account->owed, -least - STP16_MAX_REPAY_NS * duty);
		account->duty = duty;
	}

	return slicer->cycle_ns * snapshot->lowest * snapshot->dimmer <
	       slicer->slot_ns * slicer->duty;
}

/* Moves on to the next slice of the cycle, and returns how long that may be at most. */
static s64 stp16_slice_advance(struct stp16_slicer *slicer, bool has_low_levels, ktime_t now)
{
	if (slicer->halvings) {
		slicer->halvings = (slicer->halvings + 1) % (STP16_SHORT_SLICES + 1);
	} else if (now >= slicer->cycle_end) {
		/* Catch up on a little lateness, but not on a stall. */
		slicer->cycle_end = max(slicer->cycle_end, now - slicer->slot_ns);
		slicer->cycle_end += slicer->cycle_ns;
		slicer->halvings = has_low_levels;
	}

	if (slicer->halvings)
		return slicer->slot_ns >> slicer->halvings;

	return has_low_levels ? max(slicer->cycle_end - now, slicer->slot_ns) : slicer->cycle_ns;
}

/* Fills in @frame, and returns how long it may show, which is @longest_ns at most. */
static s64 stp16_slice_choose(struct stp16_slicer *slicer, unsigned long *frame, s64 longest_ns)
{
	s64 price_ns = slicer->slot_ns >> slicer->halvings;
	s64 slot = slicer->slot_ns * slicer->duty;
	unsigned int i;

	for_each_set_bit(i, slicer->lit, slicer->outputs) {
		const struct stp16_account *account = &slicer->account[i];
		int rate = slicer->duty - account->duty;
		s64 room = account->owed;

		/* One that was just switched on is lit in any case, so that no blink is lost. */
		if (!rate || room >= rate * price_ns || test_bit(i, slicer->switched_on)) {
			__set_bit(i, frame);
		} else {
			rate = account->duty;
			room = slot - account->owed;
		}

		if (rate && room < rate * longest_ns)
			longest_ns = div_s64(room, rate);
	}

	bitmap_zero(slicer->switched_on, slicer->outputs);

	return max(longest_ns, slicer->shortest_ns);
}

/*
 * Goes to full duty, which takes up to a period. Meanwhile only outputs at full light
 * are on.
 */
static int stp16_slice_stop_pulses(struct stp16_light *light)
{
	struct stp16_slicer *slicer = &light->slicer;
	DECLARE_BITMAP(frame, STP16_MAX_OUTPUTS) = { };
	unsigned int i;

	for (i = 0; i < slicer->outputs; i++)
		if (slicer->account[i].duty == STP16_DUTY_FULL)
			__set_bit(i, frame);

	slicer->showing_duty = 0;

	return stp16_chips_show(light->chips, frame, STP16_DUTY_FULL);
}

static int stp16_slice_switch(struct stp16_light *light, const unsigned long *frame)
{
	struct stp16_slicer *slicer = &light->slicer;
	struct stp16_chips *chips = light->chips;
	int ret;

	/* With OE pulsing, the light ends here; with OE low, at the next latch. */
	if (stp16_slice_is_dim(slicer) && !stp16_chips_is_latched(chips, frame)) {
		ret = stp16_chips_set_duty(chips, 0);
		stp16_slice_interrupt(slicer);
		if (ret || bitmap_empty(frame, slicer->outputs))
			return ret;

		/* Sleep until the PWM has gone dark, where the next frame would busy-wait. */
		stp16_pwm_wait(&chips->pwm, 0);
	}

	ret = stp16_chips_show(chips, frame, slicer->duty);
	if (ret)
		return ret;

	stp16_slice_count(slicer, ktime_get());
	bitmap_copy(slicer->showing, frame, slicer->outputs);
	slicer->showing_duty = slicer->duty;

	return 0;
}

/**
 * stp16_slice_show() - begin the next slice
 * @light: for whose snapshot stp16_slice_wants() has just returned true
 * @cost_ns: the CPU time to allow for each slice
 *
 * Return: 0, or the error of the call that failed.
 */
int stp16_slice_show(struct stp16_light *light, s64 cost_ns)
{
	struct stp16_slicer *slicer = &light->slicer;
	unsigned int period_ns = light->chips->pwm.period_ns;
	DECLARE_BITMAP(frame, STP16_MAX_OUTPUTS) = { };
	ktime_t now = ktime_get();
	bool has_low_levels;
	int length, ret;
	s64 ns;

	if (stp16_slice_runs(slicer))
		stp16_slice_count(slicer, now);
	slicer->counted_until = now;

	slicer->duty = stp16_slice_duty(light, now);
	stp16_slice_fit(light, cost_ns);
	has_low_levels = stp16_slice_set_levels(slicer, &light->snapshot);

	/* With OE low, the last slice goes on while the frame is shifted. */
	if (!stp16_slice_is_dim(slicer)) {
		if (period_ns && light->chips->duty != STP16_DUTY_FULL) {
			ret = stp16_slice_stop_pulses(light);
			if (ret)
				return ret;
			now = ktime_get();
		}
		stp16_slice_count(slicer, ktime_add_ns(now, light->chips->frame_ns));
	}

	ns = stp16_slice_choose(slicer, frame, stp16_slice_advance(slicer, has_low_levels, now));
	length = div64_s64(min(ns, 4 * slicer->slot_ns) * STP16_ONE_SLOT, slicer->slot_ns);
	slicer->mean_length += (length - slicer->mean_length) / STP16_MEAN_OF;

	ret = stp16_slice_switch(light, frame);
	if (ret)
		return ret;

	/* Whole PWM periods give the same light wherever the PWM's own begin. */
	if (stp16_slice_is_dim(slicer))
		slicer->end = slicer->counted_until + div_s64(ns, period_ns) * period_ns;
	else
		slicer->end = now + ns;

	return 0;
}

/*
 * A dimmed update without slices leaves a dark gap. Returns whether one more is
 * allowed now, and counts it if so. Up to half light a gap costs less, so twice as
 * many are.
 */
static bool stp16_slice_allows_gap(struct stp16_slicer *slicer, unsigned int duty, ktime_t now)
{
	unsigned int ms = max(duty, STP16_DUTY_FULL / 2U) * STP16_GAP_EVERY_MS / STP16_DUTY_FULL;
	ktime_t paid_at = ktime_add_ms(max(slicer->gaps_paid_at, now), ms);

	/* While slices run, allow one more: ending them leaves a gap too. */
	if (paid_at > ktime_add_ms(now, STP16_GAP_BURST * STP16_GAP_EVERY_MS +
				   (stp16_slice_runs(slicer) ? ms : 0)))
		return false;

	slicer->gaps_paid_at = paid_at;

	return true;
}

/*
 * Returns whether the snapshot needs slices; call it each time that one is to be
 * shown. OE alone can show one level: any with a PWM, and full light without. But each
 * dimmed update costs some light that way, so quick updates are sliced too, until they
 * stop.
 */
bool stp16_slice_wants(struct stp16_light *light)
{
	const struct stp16_snapshot *snapshot = &light->snapshot;
	struct stp16_slicer *slicer = &light->slicer;
	struct stp16_chips *chips = light->chips;
	u8 steady_level = chips->pwm.period_ns ? snapshot->highest : STP16_LEVEL_MAX;
	unsigned int duty = snapshot->highest * snapshot->dimmer;
	bool is_new = snapshot->number != slicer->number;
	bool mixed = snapshot->lowest < steady_level;
	ktime_t now = ktime_get();
	bool was_still = now >= ktime_add_ms(slicer->changed_at, STP16_STILL_MS);

	bitmap_andnot(slicer->switched_on, snapshot->lit, slicer->lit, slicer->outputs);
	bitmap_copy(slicer->lit, snapshot->lit, slicer->outputs);
	slicer->number = snapshot->number;
	if (is_new) {
		slicer->changed_at = now;
		/* It may have many more levels than the last. */
		slicer->mean_length = min(slicer->mean_length, STP16_ONE_SLOT);
	}

	/* Slices that end on a tick would be a slow flicker. */
	if (hrtimer_resolution > NSEC_PER_USEC) {
		if (mixed && !(light->log.ever & BIT(STP16_LOG_COARSE_TIMERS)))
			stp16_log_later(&light->log, STP16_LOG_COARSE_TIMERS);
		return false;
	}

	if (mixed || !duty || duty == STP16_DUTY_FULL)
		return mixed;

	if (stp16_slice_runs(slicer))
		return !was_still || !stp16_slice_allows_gap(slicer, duty, now);

	if (!is_new || stp16_chips_is_latched(chips, snapshot->lit) ||
	    stp16_chips_is_latched(chips, stp16_no_outputs))
		return false;

	return !stp16_slice_allows_gap(slicer, duty, now);
}

/* Ends the slices. The accounts stay, so that rounding does not add up if they begin again. */
void stp16_slice_stop(struct stp16_slicer *slicer)
{
	stp16_slice_interrupt(slicer);
	slicer->halvings = 0;
	slicer->end = KTIME_MAX;
}

int stp16_slice_init(struct stp16_light *light)
{
	struct stp16_slicer *slicer = &light->slicer;

	slicer->outputs = light->chips->outputs;
	slicer->mean_length = STP16_ONE_SLOT;
	slicer->account = devm_kcalloc(&light->chips->spi->dev, slicer->outputs,
				       sizeof(*slicer->account), GFP_KERNEL);

	return slicer->account ? 0 : -ENOMEM;
}
