// SPDX-License-Identifier: GPL-2.0-only
/*
 * Sets the pace of the slices, and plans how long each may last. A slot is the unit of
 * light, and so the most that an LED is off by. It is as short as the CPU and the bus
 * allow. A cycle is the time in which every level should get some light.
 *
 * A low level would take too long to earn a slot. While there is one, each cycle
 * begins with short slices of 1/2, 1/4, 1/8 and 1/16 of a slot, which pay it out:
 *
 *   | 1/2 |1/4|||    slot    |    slot    |  ...  |    slot    | 1/2 |1/4|||
 *   |<------------------------- cycle ------------------------>|
 *
 * A short slice costs as much CPU time as a whole one. So where that has made the slot long,
 * every second one is left out. But all are back once a whole slot would show as a flash.
 */

#include <linux/math64.h>
#include <linux/minmax.h>

#include "slice.h"

/*
 * On a short chain a slot is 0.2 ms, which is 2.6 levels over 20 ms. The cycle is no
 * multiple of a round PWM period, so that the PWM's phase averages out.
 */
#define STP16_SLOT_NS		200000LL
#define STP16_CYCLE_NS		3612300LL
#define STP16_MIN_SLOTS		3
#define STP16_MAX_HALVINGS	4U
#define STP16_LONG_SLOT_NS	(2 * STP16_SLOT_NS)

/* A dim LED that stands at full light for this long is seen to flash. */
#define STP16_FLASH_NS		1500000

/* A cycle of more slots spends less on its short slices, and up to this long it does not show. */
#define STP16_GOOD_SLOTS	7
#define STP16_LONG_CYCLE_NS	4912300LL

/*
 * Slices take one part in so many: of the CPU in the thread, of the CPU with the SPI
 * host's interrupts, and of the time where frames keep the LEDs dark or others off the bus.
 */
#define STP16_THREAD_SHARE	(STP16_BUDGET_COST + 1)
#define STP16_CPU_SHARE		4
#define STP16_FRAME_SHARE	4

/* The slot follows what slices cost within about this many. */
#define STP16_PACE_SLICES	32

/* No history makes the slot longer than this many times what the last slice took. */
#define STP16_MAX_SLOT_FACTOR	(4 * STP16_THREAD_SHARE)

/*
 * Whatever the pace, new levels keep the next waiting for no longer than the longer of these.
 * Where frames are all CPU time, quick writes so leave half of the thread's share to slices.
 */
#define STP16_MAX_HOLD_NS	5000000LL
#define STP16_MAX_HOLD_FRAMES	(2 * STP16_THREAD_SHARE)

/* A cycle this long is logged, once the pace has had this many slices to settle. */
#define STP16_SLOW_CYCLE_NS	5000000
#define STP16_SLOW_SLICES	(4 * STP16_PACE_SLICES)

static s64 stp16_pace_slot_ns(const struct stp16_slicer *slicer)
{
	return max(slicer->pace_ns, STP16_SLOT_NS);
}

/* How long a change of frame takes. With OE pulsing, it first waits a period for the dark. */
static s64 stp16_pace_switch_ns(const struct stp16_slicer *slicer)
{
	if (stp16_slice_is_dim(&slicer->slice))
		return slicer->frame_ns + slicer->chips->pwm.period_ns;

	return slicer->frame_ns;
}

/* How far apart frames must be. With OE low and a bus of our own, they can follow at once. */
static s64 stp16_pace_frames_need_ns(const struct stp16_slicer *slicer)
{
	if (stp16_slice_is_dim(&slicer->slice) || stp16_bus_is_shared(slicer->chips))
		return STP16_FRAME_SHARE * stp16_pace_switch_ns(slicer);

	return 0;
}

/* How long new levels show before a write or a step may follow: a slot, if that is not long */
s64 stp16_pace_hold_ns(const struct stp16_slicer *slicer)
{
	s64 frames_ns = STP16_MAX_HOLD_FRAMES * stp16_pace_switch_ns(slicer);

	return min(stp16_pace_slot_ns(slicer), max(STP16_MAX_HOLD_NS, frames_ns));
}

/* How long a slice must last that took the thread @cost_ns, and interrupts @irq_ns */
static s64 stp16_pace_cpu_needs_ns(s64 cost_ns, s64 irq_ns)
{
	return max(STP16_THREAD_SHARE * cost_ns, STP16_CPU_SHARE * (cost_ns + irq_ns));
}

/* Logs once if the cycle stays long enough to flicker. */
static void stp16_pace_log_if_slow(struct stp16_slicer *slicer)
{
	s64 cycle_ns = slicer->slice.cycle_ns;

	if (cycle_ns < STP16_SLOW_CYCLE_NS)
		slicer->slow_slices = 0;
	else if (++slicer->slow_slices == STP16_SLOW_SLICES)
		stp16_advise_slow_bus(&slicer->advice, slicer->frame_ns, cycle_ns);
}

/*
 * Makes the slot longer if the last slice was too short for its @cost_ns of CPU time, and
 * else shorter. With few levels a slice lasts several slots, so the slot can shrink.
 */
void stp16_pace_adjust(struct stp16_slicer *slicer, s64 cost_ns)
{
	const struct stp16_slice *slice = &slicer->slice;
	s64 irq_ns = stp16_slice_take_irq_ns(slicer);
	s64 frames_need_ns = stp16_pace_frames_need_ns(slicer);
	s64 needed_ns = max(frames_need_ns, stp16_pace_cpu_needs_ns(cost_ns, irq_ns));
	s64 shortfall_ns = needed_ns - slice->elapsed_ns;
	s64 longest_ns = STP16_MAX_SLOT_FACTOR * max(stp16_pace_switch_ns(slicer), cost_ns);
	s64 pace_ns = slicer->pace_ns;

	/* The first guess is that a frame is all CPU time, and that nothing else is. */
	if (!pace_ns)
		pace_ns = STP16_THREAD_SHARE * (s64)slicer->frame_ns;

	/* New levels may need a frame in every slot, however few the last ones did. */
	if (slicer->has_new_levels)
		pace_ns = max(pace_ns, frames_need_ns);

	/* A stall counts as one cycle at most, so that it moves the pace little. */
	shortfall_ns = clamp(shortfall_ns, -slice->cycle_ns, slice->cycle_ns);
	pace_ns += div_s64(shortfall_ns, STP16_PACE_SLICES);

	slicer->pace_ns = clamp(pace_ns, 1LL, longest_ns);
	stp16_pace_log_if_slow(slicer);
}

static s64 stp16_pace_cycle_ns(s64 slot_ns)
{
	s64 good_ns = clamp(STP16_GOOD_SLOTS * slot_ns, STP16_CYCLE_NS, STP16_LONG_CYCLE_NS);

	return max(good_ns, STP16_MIN_SLOTS * slot_ns);
}

/*
 * Returns how many times to halve the slot for the next short slice. If that gives less than
 * @shortest_ns, stp16_pace_plan() lengthens it.
 */
static unsigned int stp16_pace_next_halvings(const struct stp16_slicer *slicer, s64 shortest_ns)
{
	s64 slot_ns = stp16_pace_slot_ns(slicer);
	bool skips_every_second = slot_ns >= STP16_LONG_SLOT_NS && slot_ns < STP16_FLASH_NS;
	unsigned int halvings;

	if (!skips_every_second)
		return slicer->halvings + 1;

	/* One that is hardly longer than the shortest is not worth its cost: go to the shortest. */
	halvings = slicer->halvings + 2;
	if (slot_ns >> halvings < 2 * shortest_ns)
		return STP16_MAX_HALVINGS;

	return min(halvings, STP16_MAX_HALVINGS);
}

/* Whether a slice can follow that is shorter than the last, which was a short one */
static bool stp16_pace_can_halve_again(const struct stp16_slicer *slicer)
{
	return slicer->halvings < STP16_MAX_HALVINGS &&
	       slicer->slice.price_ns > slicer->slice.least_ns;
}

/* Moves on within the cycle, or to the next. Sets the next slice's halvings: 0 for a whole one. */
static void stp16_pace_advance(struct stp16_slicer *slicer, bool has_low_level, s64 shortest_ns,
			       ktime_t now)
{
	s64 slot_ns = stp16_pace_slot_ns(slicer);

	if (stp16_slice_is_short(slicer)) {
		if (stp16_pace_can_halve_again(slicer))
			slicer->halvings = stp16_pace_next_halvings(slicer, shortest_ns);
		else
			slicer->halvings = 0;
		return;
	}

	if (now < slicer->cycle_end)
		return;

	/* A new cycle. It catches up on a little lateness, but not on a stall. */
	slicer->cycle_end = max(slicer->cycle_end, now - slot_ns) + stp16_pace_cycle_ns(slot_ns);
	if (has_low_level)
		slicer->halvings = stp16_pace_next_halvings(slicer, shortest_ns);
}

/* Sets the terms of the next slice, which cannot be shorter than @shortest_ns. */
void stp16_pace_plan(struct stp16_slicer *slicer, const struct stp16_snapshot *snapshot,
		     s64 shortest_ns, ktime_t now)
{
	struct stp16_slice *slice = &slicer->slice;
	s64 paced_slot_ns = stp16_pace_slot_ns(slicer);
	s64 cycle_ns = stp16_pace_cycle_ns(paced_slot_ns);
	s64 lowest_level_earns = cycle_ns * snapshot->lowest * snapshot->dimmer;
	bool has_low_level = lowest_level_earns < paced_slot_ns * slice->duty;

	stp16_pace_advance(slicer, has_low_level, shortest_ns, now);

	slice->cycle_ns = cycle_ns;
	slice->slot_ns = max(paced_slot_ns, shortest_ns);
	slice->least_ns = max(paced_slot_ns >> STP16_MAX_HALVINGS, shortest_ns);
	slice->price_ns = max(paced_slot_ns >> slicer->halvings, shortest_ns);

	/* This is the longest that it may last. The accounts cut a whole slice shorter. */
	if (stp16_slice_is_short(slicer))
		slice->ns = slice->price_ns;
	else if (has_low_level)
		slice->ns = max(slicer->cycle_end - now, paced_slot_ns);
	else
		slice->ns = cycle_ns;
}
