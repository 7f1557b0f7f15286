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

#include "light.h"

/*
 * What a gap costs near full light. At 20 kHz it lasts up to 0.1 ms, which is just under
 * one level of this time. STP16_CALM_MS allows for two of them in a row.
 */
#define STP16_GAP_PRICE_NS	(STP16_CALM_MS * NSEC_PER_MSEC / 2)

/* A gap also lasts a frame. On a slow bus it costs this many, so gaps take 3 % of the time. */
#define STP16_GAP_PRICE_FRAMES	32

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

static s64 stp16_steady_gap_price_ns(const struct stp16_slicer *slicer)
{
	s64 frame_ns = slicer->chips->frame_ns;

	return max_t(s64, STP16_GAP_PRICE_NS, STP16_GAP_PRICE_FRAMES * frame_ns);
}

/* Gaps may be owed for until this time, which allows two in a row. */
static ktime_t stp16_steady_credit_end(const struct stp16_slicer *slicer)
{
	return ktime_get() + 2 * stp16_steady_gap_price_ns(slicer);
}

/* A dimmer LED loses less in a gap, so it pays less, down to half the price. */
static void stp16_steady_charge_gap(struct stp16_slicer *slicer, unsigned int duty)
{
	s64 price_ns = stp16_steady_gap_price_ns(slicer);
	ktime_t paid_at = max(slicer->gaps_paid_at, ktime_get());

	price_ns = div_s64(price_ns * max(duty, STP16_DUTY_FULL / 2U), STP16_DUTY_FULL);
	slicer->gaps_paid_at = min(paid_at, stp16_steady_credit_end(slicer)) + price_ns;
}

/* Call each time before @snapshot is shown. Counts the gap that it would leave under the PWM. */
void stp16_steady_note(struct stp16_slicer *slicer, const struct stp16_snapshot *snapshot)
{
	struct stp16_chips *chips = slicer->chips;
	bool was_lit;

	if (stp16_steady_is_mixed(slicer, snapshot)) {
		if (stp16_timers_are_coarse())
			stp16_log_fact(slicer->log, STP16_LOG_COARSE_TIMERS, true);
		bitmap_zero(slicer->steady_frame, chips->outputs);
		return;
	}

	if (bitmap_equal(snapshot->lit, slicer->steady_frame, chips->outputs))
		return;

	bitmap_copy(slicer->steady_frame, snapshot->lit, chips->outputs);
	was_lit = stp16_slice_runs(slicer) || !stp16_chips_is_latched(chips, stp16_no_outputs);
	if (was_lit && stp16_steady_is_dimmed(snapshot))
		stp16_steady_charge_gap(slicer, snapshot->highest * snapshot->dimmer);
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

	return slicer->gaps_paid_at <= stp16_steady_credit_end(slicer);
}
