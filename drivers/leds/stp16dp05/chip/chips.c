// SPDX-License-Identifier: GPL-2.0-only
/* A PWM on OE would spell mode keys by chance, so OE is steady while CLK runs. */

#include <linux/minmax.h>

#include "chips.h"

const DECLARE_BITMAP(stp16_no_outputs, STP16_MAX_OUTPUTS);

/* STP16_UNTESTED if this chain can be tested */
enum stp16_status stp16_chips_support(const struct stp16_chips *chips)
{
	const struct stp16_wire *wire = &chips->wire;

	if (!chips->part_detects)
		return STP16_UNSUPPORTED_PART;
	if (!stp16_pins_have_latch(&wire->pins))
		return STP16_UNSUPPORTED_NO_LATCH;
	if (!stp16_wire_reads_back(wire))
		return STP16_UNSUPPORTED_NO_READBACK;
	if (!stp16_pins_have_enable(&wire->pins))
		return STP16_UNSUPPORTED_NO_ENABLE;
	if (!stp16_wire_has_single_clocks(wire))
		return STP16_UNSUPPORTED_NO_SINGLE_CLOCK;

	return STP16_UNTESTED;
}

/* Notes what a use of the wire came to, and passes @ret on. */
static int stp16_chips_note(struct stp16_chips *chips, int ret, const unsigned long *latched)
{
	chips->needs_recovery = ret < 0;
	chips->needs_frame = false;
	bitmap_copy(chips->latched, latched, chips->wire.outputs);

	return ret;
}

/* From any state to: normal mode, OE high, and nothing latched. */
static int stp16_chips_recover(struct stp16_chips *chips)
{
	int ret;

	chips->in_lit_run = false;
	ret = stp16_pins_reset(&chips->wire.pins);
	if (ret)
		return ret;

	/* Other makers' parts, which pass for ours without detection, must never get a key. */
	if (stp16_chips_support(chips) != STP16_UNTESTED)
		return stp16_wire_latch_zeros(&chips->wire, 0);

	return stp16_keys_recover(&chips->keys);
}

/*
 * In a run of clocks with OE low, a notch at the second or at the last but one
 * reads as H, L, H, the start of a key. So clocks without one @begin and end it.
 */
static int stp16_chips_guard_run(struct stp16_chips *chips, bool begin)
{
	int ret;

	if (chips->in_lit_run == begin || chips->needs_recovery)
		return 0;

	stp16_chips_claim(chips);
	ret = stp16_wire_clock_lit(&chips->wire, chips->latched);
	stp16_chips_release(chips);
	chips->in_lit_run = begin;
	chips->needs_recovery = ret;

	return ret;
}

static int stp16_chips_set_duty(struct stp16_chips *chips, unsigned int duty)
{
	int ret = duty == STP16_DUTY_FULL ? 0 : stp16_chips_guard_run(chips, false);

	return ret ?: stp16_pins_set_duty(&chips->wire.pins, duty);
}

/* Gets ready for CLK to run with OE high. */
static int stp16_chips_prepare(struct stp16_chips *chips)
{
	return chips->needs_recovery ? stp16_chips_recover(chips) : stp16_chips_blank(chips);
}

bool stp16_chips_hold(const struct stp16_chips *chips, const unsigned long *frame)
{
	return !chips->needs_recovery && !chips->needs_frame &&
	       bitmap_equal(frame, chips->latched, chips->wire.outputs);
}

/* Has the next frame sent in any case: noise or a brown-out may have changed the latches. */
void stp16_chips_distrust(struct stp16_chips *chips)
{
	chips->needs_frame = true;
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

	stp16_pwm_settle(&chips->wire.pins.pwm);
	start = ktime_get();
	ret = stp16_wire_latch_frame(&chips->wire, frame);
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
	struct stp16_pins *pins = &chips->wire.pins;
	int ret = 0;

	if (!stay_lit || chips->needs_recovery)
		ret = stp16_chips_prepare(chips);
	else if (stp16_pins_may_notch(pins))
		ret = stp16_chips_guard_run(chips, true);
	if (!ret)
		ret = stp16_chips_time_frame(chips, frame);

	/* A chip select latches half a frame too. Keep that dark until the retry, if we can. */
	if (ret && !stp16_pins_have_latch(pins))
		stp16_pins_set_duty(pins, 0);

	return stp16_chips_note(chips, ret, frame);
}

int stp16_chips_show(struct stp16_chips *chips, const unsigned long *frame, unsigned int duty)
{
	bool at_full = stp16_chips_at_full_duty(chips);
	struct stp16_pins *pins = &chips->wire.pins;
	int ret;

	if (stp16_chips_hold(chips, frame))
		return stp16_chips_set_duty(chips, duty);

	/* The bus comes first, so that the LEDs are not dark while another device has it. */
	stp16_chips_claim(chips);
	ret = stp16_chips_latch(chips, frame, at_full && duty == STP16_DUTY_FULL);
	if (!ret)
		ret = stp16_pins_set_duty(pins, duty);

	/* If OE fell just before the last clock of that device, it would begin a key. */
	if (duty == STP16_DUTY_FULL)
		stp16_pwm_settle(&pins->pwm);
	stp16_chips_release(chips);

	return ret;
}

/* Ends the light, at the end of the PWM's period. The latches stay. */
int stp16_chips_blank(struct stp16_chips *chips)
{
	return stp16_chips_set_duty(chips, 0);
}

/* The next frame would spin for that. This spares the CPU where a late frame does no harm. */
void stp16_chips_sleep_until_blank(struct stp16_chips *chips)
{
	stp16_pwm_settle_asleep(&chips->wire.pins.pwm);
}

/* As stp16_pass_run(), from any state. It leaves the chips dark. */
int stp16_chips_test(struct stp16_chips *chips, struct stp16_pass *passes, unsigned int count,
		     ktime_t deadline)
{
	int ret;

	stp16_chips_claim(chips);
	ret = stp16_chips_prepare(chips) ?: stp16_pass_run(&chips->keys, passes, count, deadline);
	stp16_chips_release(chips);

	return stp16_chips_note(chips, ret, stp16_no_outputs);
}

/* As stp16_pass_measure_loop(). It leaves the chips dark. */
int stp16_chips_measure_loop(struct stp16_chips *chips)
{
	int ret;

	stp16_chips_claim(chips);
	ret = stp16_chips_clear(chips) ?: stp16_pass_measure_loop(&chips->wire);
	stp16_chips_release(chips);

	return stp16_chips_note(chips, ret, stp16_no_outputs);
}

/* From any state to: normal mode, OE high, and nothing latched. */
int stp16_chips_clear(struct stp16_chips *chips)
{
	int ret;

	stp16_chips_claim(chips);
	if (chips->needs_recovery)
		ret = stp16_chips_recover(chips);
	else
		ret = stp16_chips_blank(chips) ?: stp16_wire_latch_zeros(&chips->wire, 0);
	stp16_chips_release(chips);

	return stp16_chips_note(chips, ret, stp16_no_outputs);
}

/* Leaves the chips dark, and ready to lose their supply or their driver. */
int stp16_chips_stop(struct stp16_chips *chips)
{
	struct stp16_pins *pins = &chips->wire.pins;
	int cleared, stopped;

	stp16_chips_claim(chips);
	cleared = stp16_chips_clear(chips);
	stopped = cleared ? stp16_pins_abandon(pins) : stp16_pins_stop(pins);
	stp16_chips_release(chips);

	chips->needs_recovery = true;

	return cleared ?: stopped;
}

/* Has the next use begin as after a failure, with nothing taken for granted. */
int stp16_chips_forget(struct stp16_chips *chips)
{
	chips->needs_recovery = true;

	return stp16_pins_forget(&chips->wire.pins);
}

int stp16_chips_init(struct stp16_chips *chips, struct spi_device *spi, unsigned int outputs,
		     bool part_detects)
{
	chips->part_detects = part_detects;
	chips->needs_recovery = true;
	stp16_keys_init(&chips->keys, &chips->wire);

	return stp16_wire_init(&chips->wire, spi, outputs);
}
