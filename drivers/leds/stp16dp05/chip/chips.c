// SPDX-License-Identifier: GPL-2.0-only
/* A PWM on OE would spell mode keys by chance, so OE is steady while CLK runs. */

#include <linux/minmax.h>

#include "chip.h"

const DECLARE_BITMAP(stp16_no_outputs, STP16_MAX_OUTPUTS);

/* Notes what a use of the wire came to, and passes @ret on. */
static int stp16_chips_note(struct stp16_chips *chips, int ret, const unsigned long *latched)
{
	chips->needs_recovery = ret < 0;
	chips->needs_frame = false;
	bitmap_copy(chips->latched, latched, chips->outputs);

	return ret;
}

/* From any state to: normal mode, OE high, and nothing latched. */
static int stp16_chips_recover(struct stp16_chips *chips)
{
	int ret;

	chips->notch_guarded = false;
	ret = stp16_pins_reset(chips);
	if (ret)
		return ret;

	/* Other makers' parts, which pass for ours without detection, must never get a key. */
	if (chips->lacks)
		return stp16_wire_latch_zeros(chips, 0);

	return stp16_keys_recover(chips);
}

/*
 * In a run of clocks with OE low, a notch at the second or at the last but one
 * reads as H, L, H, the start of a key. So clocks without one @begin and end it.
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
	chips->needs_recovery = ret;

	return ret;
}

int stp16_chips_set_duty(struct stp16_chips *chips, unsigned int duty)
{
	int ret = duty == STP16_DUTY_FULL ? 0 : stp16_chips_guard_notch(chips, false);

	return ret ?: stp16_pins_set_duty(chips, duty);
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
	else if (chips->pwm.device && !chips->pwm.flips)
		ret = stp16_chips_guard_notch(chips, true);
	if (!ret)
		ret = stp16_chips_time_frame(chips, frame);

	/* A chip select latches half a frame too. Keep that dark until the retry, if we can. */
	if (ret && !chips->latch.gpio)
		stp16_pins_set_duty(chips, 0);

	return stp16_chips_note(chips, ret, frame);
}

int stp16_chips_show(struct stp16_chips *chips, const unsigned long *frame, unsigned int duty)
{
	bool at_full = chips->duty == STP16_DUTY_FULL;
	int ret;

	if (stp16_chips_is_latched(chips, frame))
		return stp16_chips_set_duty(chips, duty);

	/* The bus comes first, so that the LEDs are not dark while another device has it. */
	stp16_bus_lock(chips);
	ret = stp16_chips_latch(chips, frame, at_full && duty == STP16_DUTY_FULL);
	if (!ret)
		ret = stp16_pins_set_duty(chips, duty);

	/* If OE fell just before the last clock of that device, it would begin a key. */
	if (duty == STP16_DUTY_FULL)
		stp16_pwm_settle(&chips->pwm);
	stp16_bus_unlock(chips);

	return ret;
}

/* As stp16_pass_run(), from any state. It leaves the chips dark. */
int stp16_chips_run_passes(struct stp16_chips *chips, struct stp16_pass *passes, unsigned int count,
			   ktime_t deadline)
{
	int ret = stp16_chips_prepare(chips) ?: stp16_pass_run(chips, passes, count, deadline);

	return stp16_chips_note(chips, ret, stp16_no_outputs);
}

/* As stp16_wire_measure_loop(). It leaves the chips dark. */
int stp16_chips_measure_loop(struct stp16_chips *chips)
{
	int ret = stp16_chips_clear(chips) ?: stp16_wire_measure_loop(chips);

	return stp16_chips_note(chips, ret, stp16_no_outputs);
}

/* From any state to: normal mode, OE high, and nothing latched. */
int stp16_chips_clear(struct stp16_chips *chips)
{
	int ret;

	stp16_bus_lock(chips);
	if (chips->needs_recovery)
		ret = stp16_chips_recover(chips);
	else
		ret = stp16_chips_set_duty(chips, 0) ?: stp16_wire_latch_zeros(chips, 0);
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

/* Gets the supplies, the bus and the pins. It sends nothing yet. */
int stp16_chips_init(struct stp16_chips *chips)
{
	int ret;

	ret = stp16_power_init(chips);
	if (ret)
		return ret;

	ret = stp16_wire_init(chips);
	if (ret)
		return ret;

	ret = stp16_pins_init(chips);
	if (ret)
		return ret;

	chips->lacks = stp16_chips_find_lack(chips);
	chips->needs_recovery = true;

	return 0;
}
