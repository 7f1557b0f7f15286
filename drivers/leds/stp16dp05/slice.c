// SPDX-License-Identifier: GPL-2.0-only
/*
 * Plane n is the outputs whose level has bit n set. A cycle shows each plane
 * for a time in proportion to 2^n, equal planes as one, and is dark for the
 * rest. Threads wake late and frames take time, so each plane has an account:
 * a cycle credits the light that is due, and the light that it really gave is
 * charged. A plane that is overdrawn sits out until it is in credit again.
 *
 * Light is counted in nanoseconds times duty.
 */

#include <linux/bitmap.h>
#include <linux/hrtimer.h>
#include <linux/math64.h>
#include <linux/minmax.h>

#include "slice.h"

/*
 * 211 Hz, which keeps nine slices under 2000 latches a second. It is no
 * multiple of a round PWM period, so that the PWM's phase averages out.
 */
#define STP16_CYCLE_NS		4730900LL

/* A cycle is at least this many times as long as its frames take. */
#define STP16_CYCLE_PER_BUSY	4

/* After a long stall, a plane owes at most this part of a cycle. */
#define STP16_CYCLE_PER_DEBT	4

struct stp16_slicer {
	struct stp16_chips *chips;
	struct stp16_notices *notices;

	/* The plan. Sets of planes are masks, so a set's value is its weight. */
	unsigned long planes[STP16_LEVEL_BITS][BITS_TO_LONGS(STP16_MAX_OUTPUTS)];
	unsigned long equal[STP16_LEVEL_BITS];
	unsigned long used;
	unsigned int slices;
	unsigned int dimmer;
	unsigned int duty;

	/* The cycle */
	s64 cycle_ns;
	ktime_t cycle_end;
	unsigned long pending;
	s64 due[STP16_LEVEL_BITS];
	s64 fastest_frame_ns;

	/* The slice */
	unsigned long showing;
	unsigned int showing_duty;
	ktime_t start;
	ktime_t end;	/* KTIME_MAX while paused */
};

static s64 stp16_slice_credit(const struct stp16_slicer *slicer, unsigned int plane)
{
	return (slicer->cycle_ns << plane) * slicer->dimmer;
}

static void stp16_slice_limit_accounts(struct stp16_slicer *slicer)
{
	s64 overdraft = div_s64(slicer->cycle_ns, STP16_CYCLE_PER_DEBT) * slicer->duty;
	unsigned int n;

	for (n = 0; n < STP16_LEVEL_BITS; n++)
		slicer->due[n] = clamp(slicer->due[n], -overdraft, stp16_slice_credit(slicer, n));
}

static void stp16_slice_plan(struct stp16_slicer *slicer, const struct stp16_picture *picture)
{
	unsigned int i, n;

	memset(slicer->planes, 0, sizeof(slicer->planes));
	slicer->dimmer = picture->dimmer;
	slicer->used = 0;
	for (i = 0; i < picture->outputs; i++) {
		unsigned long level = picture->level[i];

		slicer->used |= level;
		for_each_set_bit(n, &level, STP16_LEVEL_BITS)
			__set_bit(i, slicer->planes[n]);
	}

	slicer->slices = 1;
	for_each_set_bit(n, &slicer->used, STP16_LEVEL_BITS) {
		slicer->equal[n] = 0;
		for_each_set_bit(i, &slicer->used, STP16_LEVEL_BITS)
			if (bitmap_equal(slicer->planes[n], slicer->planes[i], picture->outputs))
				slicer->equal[n] |= BIT(i);
		slicer->slices += __fls(slicer->equal[n]) == n;
	}

	/*
	 * A lower duty stretches the short slices, but each frame then costs a
	 * dark PWM period. So the planes get half of the cycle, or OE stays low.
	 */
	slicer->duty = STP16_DUTY_FULL;
	if (stp16_chips_period_ns(slicer->chips))
		slicer->duty = min_t(unsigned int, 2 * slicer->used * slicer->dimmer,
				     STP16_DUTY_FULL);

	stp16_slice_limit_accounts(slicer);
}

/* The fastest frame measures the bus; the others may have been preempted. */
static void stp16_slice_fit_rate(struct stp16_slicer *slicer)
{
	s64 needed_ns = slicer->fastest_frame_ns * slicer->slices * STP16_CYCLE_PER_BUSY;

	slicer->cycle_ns = max(needed_ns, STP16_CYCLE_NS);
	if (needed_ns > STP16_CYCLE_NS)
		stp16_notice_slow_bus(slicer->notices,
				      div_s64(slicer->fastest_frame_ns, NSEC_PER_USEC),
				      div64_u64(NSEC_PER_SEC, needed_ns));

	slicer->fastest_frame_ns = 0;
}

static void stp16_slice_begin_cycle(struct stp16_slicer *slicer, ktime_t now)
{
	unsigned int n;

	if (slicer->fastest_frame_ns)
		stp16_slice_fit_rate(slicer);

	/* Catch up on a little lateness, but not on a stall. */
	if (ktime_sub(now, slicer->cycle_end) > slicer->cycle_ns)
		slicer->cycle_end = now;
	slicer->cycle_end = ktime_add_ns(slicer->cycle_end, slicer->cycle_ns);

	stp16_slice_limit_accounts(slicer);
	for (n = 0; n < STP16_LEVEL_BITS; n++)
		slicer->due[n] = min(slicer->due[n], 0LL) + stp16_slice_credit(slicer, n);

	slicer->pending = GENMASK(STP16_LEVEL_BITS - 1, 0);
}

/* Takes the heaviest pending planes that are in credit, and says for how long. */
static unsigned long stp16_slice_take(struct stp16_slicer *slicer, s64 *ns)
{
	while (slicer->pending & slicer->used) {
		unsigned long set = slicer->equal[__fls(slicer->pending & slicer->used)];
		unsigned int n;
		s64 due = 0;

		set &= slicer->pending;
		slicer->pending &= ~set;
		for_each_set_bit(n, &set, STP16_LEVEL_BITS)
			due += slicer->due[n];

		*ns = div_s64(due, slicer->duty);
		if (*ns > 0)
			return set;
	}

	return 0;
}

/* Charges the planes that are showing for their light so far. */
static void stp16_slice_charge(struct stp16_slicer *slicer, ktime_t now)
{
	s64 light = ktime_sub(now, slicer->start) * slicer->showing_duty;
	unsigned int n;

	for_each_set_bit(n, &slicer->showing, STP16_LEVEL_BITS)
		slicer->due[n] -= div_s64(light, slicer->showing) << n;

	slicer->start = now;
}

static void stp16_slice_end(struct stp16_slicer *slicer)
{
	stp16_slice_charge(slicer, ktime_get());
	slicer->showing = 0;
}

/* Ends the slice that is showing, and starts the one for @set. */
static int stp16_slice_switch(struct stp16_slicer *slicer, unsigned long set, ktime_t now)
{
	const unsigned long *frame = set ? slicer->planes[__fls(set)] : stp16_no_outputs;
	struct stp16_chips *chips = slicer->chips;
	bool shifts = !stp16_chips_hold(chips, frame);
	int ret;

	/* With OE pulsing, the light ends here; with OE low, at the next latch. */
	if (slicer->duty != STP16_DUTY_FULL || !stp16_chips_at_full_duty(chips)) {
		ret = stp16_chips_blank(chips);
		stp16_slice_end(slicer);
		if (ret || !set)
			return ret;

		/* The dark is part of the cycle, and a late frame is paid back. */
		if (shifts)
			stp16_chips_sleep_until_blank(chips);
	}

	ret = stp16_chips_show(chips, frame, slicer->duty);
	if (ret)
		return ret;

	stp16_slice_charge(slicer, ktime_get());
	slicer->showing = set;
	slicer->showing_duty = slicer->duty;
	if (shifts)
		slicer->fastest_frame_ns = min_not_zero(slicer->fastest_frame_ns,
							ktime_sub(slicer->start, now));

	return 0;
}

int stp16_slice_next(struct stp16_slicer *slicer)
{
	unsigned int period_ns = stp16_chips_period_ns(slicer->chips);
	ktime_t now = ktime_get();
	unsigned long set;
	s64 ns = 0;
	int ret;

	stp16_slice_charge(slicer, now);
	set = stp16_slice_take(slicer, &ns);
	if (!set && !ktime_before(now, slicer->cycle_end)) {
		stp16_slice_begin_cycle(slicer, now);
		set = stp16_slice_take(slicer, &ns);
	}

	ret = stp16_slice_switch(slicer, set, now);
	if (ret)
		return ret;

	/* Whole PWM periods give the same light wherever the PWM's own begin. */
	if (set && slicer->duty != STP16_DUTY_FULL)
		ns = DIV_ROUND_UP_ULL(ns, period_ns) * period_ns;

	slicer->end = set ? ktime_add_ns(slicer->start, ns) : slicer->cycle_end;

	return 0;
}

/* When stp16_slice_next() is due; KTIME_MAX while paused */
ktime_t stp16_slice_end_time(const struct stp16_slicer *slicer)
{
	return slicer->end;
}

/* OE alone can show one level: any with a PWM, and full light without. */
bool stp16_slice_wants(struct stp16_slicer *slicer, const struct stp16_picture *picture)
{
	u8 steady_level = stp16_chips_period_ns(slicer->chips) ? picture->highest : STP16_LEVEL_MAX;

	if (picture->lowest >= steady_level)
		return false;

	/* Slices that end on a tick would be a slow flicker. */
	if (hrtimer_resolution > NSEC_PER_USEC) {
		stp16_notice_coarse_timers(slicer->notices);
		return false;
	}

	return true;
}

/* While slices run, a new picture shows from the next slice on. */
int stp16_slice_show(struct stp16_slicer *slicer, const struct stp16_picture *picture)
{
	stp16_slice_plan(slicer, picture);

	return slicer->end == KTIME_MAX ? stp16_slice_next(slicer) : 0;
}

/* Hands the chips over. After a short pause the cycle goes on where it was. */
void stp16_slice_pause(struct stp16_slicer *slicer)
{
	if (slicer->end == KTIME_MAX)
		return;

	slicer->pending |= slicer->showing;
	stp16_slice_end(slicer);
	slicer->end = KTIME_MAX;
}

struct stp16_slicer *stp16_slice_init(struct device *dev, struct stp16_chips *chips,
				      struct stp16_notices *notices)
{
	struct stp16_slicer *slicer;

	slicer = devm_kzalloc(dev, sizeof(*slicer), GFP_KERNEL);
	if (!slicer)
		return ERR_PTR(-ENOMEM);

	slicer->chips = chips;
	slicer->notices = notices;
	slicer->cycle_ns = STP16_CYCLE_NS;
	slicer->end = KTIME_MAX;

	return slicer;
}
