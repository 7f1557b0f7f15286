// SPDX-License-Identifier: GPL-2.0-only
/*
 * Shows frames and runs passes on the chips, keeps track of what they have latched,
 * and brings them back to a known state after a failed call. A PWM on OE would spell
 * mode keys by chance, so OE is held steady whenever CLK runs.
 */

#include <linux/minmax.h>

#include "chip.h"

const DECLARE_BITMAP(stp16_no_outputs, STP16_MAX_OUTPUTS);

/*
 * Returns @ret. After an error the latches may hold a slice, a test pattern or half a
 * frame, so this makes the LEDs dark: through OE, or if that fails too, through the bus.
 * That is no use in detection mode, where clocks with OE low load results instead.
 */
static int stp16_chips_check(struct stp16_chips *chips, int ret)
{
	if (ret >= 0)
		return ret;

	chips->needs_recovery = true;
	chips->needs_keys |= chips->next_key_edge;
	if (stp16_pins_reset(chips) && chips->duty && chips->next_key_edge < STP16_KEY_EDGES) {
		chips->needs_keys = true;
		stp16_bus_lock(chips);
		stp16_wire_latch_zeros(chips, 0);
		stp16_bus_unlock(chips);
	}

	return ret;
}

/* As stp16_chips_check(), for work that has @latched a frame unless it failed */
static int stp16_chips_note(struct stp16_chips *chips, int ret, const unsigned long *latched)
{
	chips->needs_recovery = false;
	chips->needs_frame = false;
	bitmap_copy(chips->latched, latched, chips->outputs);

	return stp16_chips_check(chips, ret);
}

/* From any state to: normal mode, OE high, and nothing latched. */
static int stp16_chips_recover(struct stp16_chips *chips)
{
	int ret;

	chips->notch_guarded = false;
	ret = stp16_pins_reset(chips);
	if (ret)
		return ret;

	/* No keys without detection: other makers' parts may take them for something else. */
	if (chips->lacks || !chips->needs_keys)
		return stp16_wire_latch_zeros(chips, 0);

	ret = stp16_bus_drain(chips);
	if (ret)
		return ret;

	return stp16_keys_recover(chips);
}

/*
 * Some PWMs let OE go high for a moment in each period of full light: a notch. If one
 * meets the second or the last but one clock of a run of lit frames, OE reads H, L, H,
 * which begins a key. So such a run is made to @begin, and to end, with clocks for
 * which OE is sure to be low.
 */
static int stp16_chips_guard_notch(struct stp16_chips *chips, bool begin)
{
	int ret;

	if (chips->notch_guarded == begin || chips->needs_recovery)
		return 0;

	stp16_bus_lock(chips);
	ret = stp16_wire_clock_lit(chips);
	stp16_bus_unlock(chips);
	chips->notch_guarded = begin;

	return ret;
}

/* Dims what is latched. With a PWM, the new duty takes effect when its period ends. */
int stp16_chips_set_duty(struct stp16_chips *chips, unsigned int duty)
{
	int ret = 0;

	if (duty != STP16_DUTY_FULL)
		ret = stp16_chips_guard_notch(chips, false);
	if (!ret)
		ret = stp16_pins_set_duty(chips, duty);

	return stp16_chips_check(chips, ret);
}

/* Gets ready for CLK to run with OE high. */
static int stp16_chips_prepare(struct stp16_chips *chips)
{
	return chips->needs_recovery ? stp16_chips_recover(chips) : stp16_chips_set_duty(chips, 0);
}

bool stp16_chips_is_latched(const struct stp16_chips *chips, const unsigned long *frame)
{
	return !chips->needs_recovery && !chips->needs_frame &&
	       bitmap_equal(frame, chips->latched, chips->outputs);
}

/*
 * Latches @frame, and keeps a running mean of how long that takes. A frame counts
 * as twice the mean at most, so that being preempted does not look like a slow bus.
 */
static int stp16_chips_time_frame(struct stp16_chips *chips, const unsigned long *frame)
{
	unsigned int ns, mean = chips->frame_ns;
	ktime_t start;
	int ret;

	stp16_pwm_settle(&chips->pwm);
	start = ktime_get();
	ret = stp16_wire_latch_frame(chips, frame);
	if (ret)
		return ret;

	ns = min_t(s64, ktime_sub(ktime_get(), start), NSEC_PER_SEC);
	if (!mean || ns < mean / 2)
		chips->frame_ns = ns;
	else
		chips->frame_ns = mean - mean / 8 + min(ns, 2 * mean) / 8;

	return 0;
}

static int stp16_chips_latch(struct stp16_chips *chips, const unsigned long *frame, bool stay_lit)
{
	int ret = 0;

	if (!stay_lit || chips->needs_recovery)
		ret = stp16_chips_prepare(chips);
	else if (chips->pwm.device && !chips->pwm.no_notch)
		ret = stp16_chips_guard_notch(chips, true);
	if (ret)
		return ret;

	/* A lost frame is sent again at once, unless the last has stood through a timeout. */
	ret = stp16_chips_time_frame(chips, frame);

	return ret && ret != -ETIMEDOUT ? stp16_chips_time_frame(chips, frame) : ret;
}

/* Latches @frame unless it is there already, and lights it at @duty. */
int stp16_chips_show(struct stp16_chips *chips, const unsigned long *frame, unsigned int duty)
{
	bool at_full = chips->duty == STP16_DUTY_FULL;
	int ret;

	if (stp16_chips_is_latched(chips, frame))
		return stp16_chips_set_duty(chips, duty);

	/* Wait for the bus before going dark, since another device may have it for long. */
	stp16_bus_lock(chips);
	ret = stp16_chips_latch(chips, frame, at_full && duty == STP16_DUTY_FULL);
	if (!ret)
		ret = stp16_pins_set_duty(chips, duty);
	ret = stp16_chips_note(chips, ret, frame);

	/*
	 * Keep the bus until OE is low: a fall during another device's clocks could
	 * begin a key.
	 */
	if (duty == STP16_DUTY_FULL)
		stp16_pwm_settle(&chips->pwm);
	stp16_bus_unlock(chips);

	return ret;
}

/* Runs stp16_pass_run() from any state, and leaves the chips dark. Lock and drain the bus first. */
int stp16_chips_run_passes(struct stp16_chips *chips, struct stp16_pass *passes, unsigned int count,
			   ktime_t deadline)
{
	int ret;

	ret = stp16_chips_prepare(chips);
	if (!ret)
		ret = stp16_pass_run(chips, passes, count, deadline);

	return stp16_chips_note(chips, ret, stp16_no_outputs);
}

/* Runs stp16_wire_measure_loop() and leaves the chips dark. Lock the bus first. */
int stp16_chips_measure_loop(struct stp16_chips *chips)
{
	int ret;

	ret = stp16_chips_clear(chips);
	if (ret)
		return ret;

	return stp16_chips_check(chips, stp16_wire_measure_loop(chips));
}

/* From any state to: normal mode, OE high, and nothing latched. */
int stp16_chips_clear(struct stp16_chips *chips)
{
	int ret;

	stp16_bus_lock(chips);
	ret = stp16_chips_prepare(chips);
	if (!ret)
		ret = stp16_wire_latch_zeros(chips, 0);
	stp16_bus_unlock(chips);

	return stp16_chips_note(chips, ret, stp16_no_outputs);
}

static enum stp16_lack stp16_chips_find_lack(const struct stp16_chips *chips)
{
	if (!chips->part_detects)
		return STP16_LACKS_DETECTION;
	if (!chips->latch.gpio)
		return STP16_LACKS_LATCH;
	if (!stp16_wire_reads_back(chips))
		return STP16_LACKS_READBACK;
	if (!chips->pwm.device && !chips->enable.gpio)
		return STP16_LACKS_ENABLE;
	if (!chips->borrows_sck && !spi_is_bpw_supported(chips->spi, 1))
		return STP16_LACKS_SINGLE_CLOCK;

	return STP16_LACKS_NOTHING;
}

int stp16_chips_init(struct stp16_chips *chips)
{
	int ret;

	ret = stp16_bus_check_providers(chips->spi);
	if (ret)
		return ret;

	ret = stp16_wire_init(chips);
	if (ret)
		return ret;

	ret = stp16_pins_init(chips);
	if (ret)
		return ret;

	chips->lacks = stp16_chips_find_lack(chips);

	return 0;
}
