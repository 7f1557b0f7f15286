// SPDX-License-Identifier: GPL-2.0-only
/*
 * Decides whether the levels need slices, or can be shown steadily by OE alone. That
 * takes one level for all lit outputs: any with a PWM, and full light without.
 *
 * Under the PWM each new frame leaves a dark gap, since OE must rest while CLK runs. So
 * each gap is paid for by a time without another, and quicker updates are sliced.
 */

#include <linux/bitmap.h>
#include <linux/hrtimer.h>
#include <linux/math64.h>
#include <linux/minmax.h>

#include "slice.h"

/*
 * What a gap costs near full light. At 20 kHz it lasts up to 0.1 ms, which is just under
 * one level of this time. Two such prices may be owed, which is STP16_CALM_MS.
 */
#define STP16_GAP_PRICE_NS	(STP16_CALM_MS * NSEC_PER_MSEC / 2)

/*
 * The gap of a return from mixed levels also costs this many frames, so that on a slow bus such
 * gaps take 3 % of the time. Other gaps do not, as slices there would be worse than the loss.
 */
#define STP16_RETURN_PRICE_FRAMES	32

/* Slices that end on a tick would be a slow flicker. */
static bool stp16_timers_are_coarse(void)
{
	return hrtimer_resolution > NSEC_PER_USEC;
}

static bool stp16_steady_is_mixed(const struct stp16_slicer *slicer,
				  const struct stp16_snapshot *snapshot)
{
	if (!slicer->chips->pwm.period_ns)
		return snapshot->lowest < STP16_LEVEL_MAX;

	return snapshot->lowest < snapshot->highest;
}

/* Whether the PWM would pulse to show the highest level */
static bool stp16_steady_is_dimmed(const struct stp16_snapshot *snapshot)
{
	unsigned int duty = snapshot->highest * snapshot->dimmer;

	return duty && duty != STP16_DUTY_FULL;
}

static s64 stp16_steady_return_price_ns(const struct stp16_slicer *slicer)
{
	return STP16_RETURN_PRICE_FRAMES * (s64)slicer->frame_ns;
}

/* The latest paid_at with which the PWM may still show the light: two whole prices ahead */
static ktime_t stp16_steady_debt_limit(s64 price_ns)
{
	return ktime_get() + 2 * price_ns;
}

/* A dimmer LED loses less in a gap, so it pays less, down to half the price. */
static void stp16_steady_charge(ktime_t *paid_at, s64 price_ns, unsigned int duty)
{
	ktime_t now = ktime_get();

	*paid_at = clamp(*paid_at, now, stp16_steady_debt_limit(price_ns));
	*paid_at += div_s64(price_ns * max(duty, STP16_DUTY_FULL / 2U), STP16_DUTY_FULL);
}

/* Call each time before @snapshot is shown. Counts the gap that it would leave under the PWM. */
void stp16_steady_count_gap(struct stp16_slicer *slicer, const struct stp16_snapshot *snapshot)
{
	unsigned int duty = snapshot->highest * snapshot->dimmer;
	struct stp16_chips *chips = slicer->chips;
	bool was_lit, was_mixed;

	if (stp16_steady_is_mixed(slicer, snapshot)) {
		if (stp16_timers_are_coarse())
			stp16_advise_coarse_timers(&slicer->advice);
		bitmap_zero(slicer->steady_frame, chips->outputs);
		return;
	}

	if (bitmap_equal(snapshot->lit, slicer->steady_frame, chips->outputs))
		return;

	/* steady_frame is empty after mixed or dark levels. Only mixed ones have slices. */
	was_mixed = stp16_slice_runs(slicer) && bitmap_empty(slicer->steady_frame, chips->outputs);
	was_lit = stp16_slice_runs(slicer) || !stp16_chips_is_latched(chips, stp16_no_outputs);
	bitmap_copy(slicer->steady_frame, snapshot->lit, chips->outputs);
	if (!was_lit || !stp16_steady_is_dimmed(snapshot))
		return;

	stp16_steady_charge(&slicer->gaps_paid_at, STP16_GAP_PRICE_NS, duty);
	if (was_mixed)
		stp16_steady_charge(&slicer->returns_paid_at, stp16_steady_return_price_ns(slicer),
				    duty);
}

/* Whether to show @snapshot without slices */
bool stp16_steady_will_do(const struct stp16_slicer *slicer, const struct stp16_snapshot *snapshot)
{
	if (stp16_timers_are_coarse())
		return true;
	if (stp16_steady_is_mixed(slicer, snapshot))
		return false;
	if (!stp16_steady_is_dimmed(snapshot))
		return true;
	if (slicer->gaps_paid_at > stp16_steady_debt_limit(STP16_GAP_PRICE_NS))
		return false;

	return slicer->returns_paid_at <=
	       stp16_steady_debt_limit(stp16_steady_return_price_ns(slicer));
}
