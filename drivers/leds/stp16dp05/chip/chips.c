// SPDX-License-Identifier: GPL-2.0-only
/*
 * Shows frames and runs passes on the chips, keeps track of what they have latched,
 * and brings them back to a known state after a failed call. A PWM on OE would spell
 * mode keys by chance, so OE is held steady whenever CLK runs.
 */

#include "chip.h"

const DECLARE_BITMAP(stp16_no_outputs, STP16_MAX_OUTPUTS);

/*
 * Call after any failure. The latches may then hold a slice, a test pattern or half a
 * frame, so this makes the LEDs dark, and has the next use of the chips recover them.
 * With OE tied low, the LEDs stay as they are until then.
 */
static void stp16_chips_darken(struct stp16_chips *chips)
{
	bool in_detection_mode = chips->next_key_edge >= STP16_KEY_EDGES;
	bool oe_is_high;

	chips->needs_recovery = true;
	if (chips->next_key_edge)
		chips->needs_keys = true;

	/* Raising OE is the reset's first call, so it may have worked though a later one failed. */
	stp16_pins_reset(chips);
	oe_is_high = chips->duty == 0;
	if (oe_is_high)
		return;

	/* Only zeros would help now. But in detection mode, clocks with OE low load results. */
	if (in_detection_mode)
		return;

	/* With OE out of control, these clocks may spell a key. */
	chips->needs_keys = true;
	stp16_bus_lock(chips);
	stp16_wire_latch_zeros(chips, 0);
	stp16_bus_unlock(chips);
}

/* Notes that the chips are in a known state, with @frame latched. */
static void stp16_chips_note_latched(struct stp16_chips *chips, const unsigned long *frame)
{
	chips->needs_recovery = false;
	chips->needs_frame = false;
	bitmap_copy(chips->latched, frame, chips->outputs);
}

/* From an unknown state to: normal mode, OE high, and zeros latched. */
static int stp16_chips_recover(struct stp16_chips *chips)
{
	int ret;

	chips->in_lit_run = false;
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
 * Some PWMs let OE go high for a moment in each period of full light: a notch. A key begins
 * with OE low for exactly one clock: H, L, H. OE is high before and after a run of frames at
 * full light, so a notch on the run's second or second-last clock would give that. So each end
 * of a run gets two clocks for which OE is sure to be low. Nothing can guard against two
 * notches that meet clocks one edge apart.
 *
 * This sends those clocks as a run begins or ends. @in_run says whether a run comes next.
 */
static int stp16_chips_guard_notch(struct stp16_chips *chips, bool in_run)
{
	int ret;

	if (chips->in_lit_run == in_run || chips->needs_recovery)
		return 0;

	stp16_bus_lock(chips);
	ret = stp16_wire_clock_lit(chips);
	stp16_bus_unlock(chips);
	chips->in_lit_run = in_run;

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
	if (ret)
		stp16_chips_darken(chips);

	return ret;
}

/* Gets ready for CLK to run with OE high. */
static int stp16_chips_prepare(struct stp16_chips *chips)
{
	if (chips->needs_recovery)
		return stp16_chips_recover(chips);

	return stp16_chips_set_duty(chips, 0);
}

bool stp16_chips_is_latched(const struct stp16_chips *chips, const unsigned long *frame)
{
	return !chips->needs_recovery && !chips->needs_frame &&
	       bitmap_equal(frame, chips->latched, chips->outputs);
}

/* Has the next frame sent even if it should be latched already. */
void stp16_chips_doubt_latches(struct stp16_chips *chips)
{
	chips->needs_frame = true;
}

/* Waits until the last duty has reached OE, and leaves the CPU to others however short that is. */
void stp16_chips_sleep_for_pwm(struct stp16_chips *chips)
{
	stp16_pwm_wait(&chips->pwm, 0);
}

/* Returns how long the chips' owner has slept for the PWM, since the last call. */
s64 stp16_chips_take_slept_ns(struct stp16_chips *chips)
{
	s64 ns = chips->pwm.slept_ns;

	chips->pwm.slept_ns = 0;

	return ns;
}

static int stp16_chips_send_frame(struct stp16_chips *chips, const unsigned long *frame)
{
	ktime_t start;
	int ret;

	stp16_pwm_settle(&chips->pwm);
	start = ktime_get();
	ret = stp16_wire_latch_frame(chips, frame);
	if (!ret && chips->hooks)
		chips->hooks->frame_sent(chips->owner, ktime_sub(ktime_get(), start));

	return ret;
}

/* Latches @frame: with OE high, or with @stay_lit while the last frame stays at full light. */
static int stp16_chips_latch(struct stp16_chips *chips, const unsigned long *frame, bool stay_lit)
{
	int ret = 0;

	if (!stay_lit || chips->needs_recovery)
		ret = stp16_chips_prepare(chips);
	else if (stp16_pwm_may_notch(&chips->pwm))
		ret = stp16_chips_guard_notch(chips, true);
	if (ret)
		return ret;

	ret = stp16_chips_send_frame(chips, frame);

	/* Try once more. Not after a timeout, since the old frame has stood too long already. */
	if (ret && ret != -ETIMEDOUT)
		ret = stp16_chips_send_frame(chips, frame);

	return ret;
}

/* Latches @frame unless it is there already, and lights it at @duty. */
int stp16_chips_show(struct stp16_chips *chips, const unsigned long *frame, unsigned int duty)
{
	bool stay_lit = chips->duty == STP16_DUTY_FULL && duty == STP16_DUTY_FULL;
	int ret;

	if (stp16_chips_is_latched(chips, frame))
		return stp16_chips_set_duty(chips, duty);

	/* Wait for the bus before going dark, since another device may have it for long. */
	stp16_bus_lock(chips);
	ret = stp16_chips_latch(chips, frame, stay_lit);
	if (!ret)
		ret = stp16_pins_set_duty(chips, duty);
	if (ret)
		stp16_chips_darken(chips);
	else
		stp16_chips_note_latched(chips, frame);

	/*
	 * Keep the bus until OE is low: a fall during another device's clocks could
	 * begin a key.
	 */
	if (duty == STP16_DUTY_FULL)
		stp16_pwm_settle(&chips->pwm);
	stp16_bus_unlock(chips);

	return ret;
}

/*
 * Runs stp16_pass_run() from any state, and leaves the chips dark. Lock and drain the bus
 * first. Returns the number of passes that ran, or an error.
 */
int stp16_chips_run_passes(struct stp16_chips *chips, struct stp16_pass *passes, unsigned int count,
			   ktime_t deadline)
{
	int ret;

	ret = stp16_chips_prepare(chips);
	if (!ret)
		ret = stp16_pass_run(chips, passes, count, deadline);
	if (ret < 0)
		stp16_chips_darken(chips);
	else
		stp16_chips_note_latched(chips, stp16_no_outputs);

	return ret;
}

/* Runs stp16_wire_measure_loop() and leaves the chips dark. Lock the bus first. */
int stp16_chips_measure_loop(struct stp16_chips *chips)
{
	int ret;

	ret = stp16_chips_clear(chips);
	if (ret)
		return ret;

	ret = stp16_wire_measure_loop(chips);
	if (ret < 0)
		stp16_chips_darken(chips);

	return ret;
}

/* From any state to: normal mode, OE high, and zeros latched. */
int stp16_chips_clear(struct stp16_chips *chips)
{
	int ret;

	stp16_bus_lock(chips);
	ret = stp16_chips_prepare(chips);
	if (!ret)
		ret = stp16_wire_latch_zeros(chips, 0);
	stp16_bus_unlock(chips);

	if (ret)
		stp16_chips_darken(chips);
	else
		stp16_chips_note_latched(chips, stp16_no_outputs);

	return ret;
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

	stp16_pins_find_properties(chips);

	ret = stp16_bus_check_providers(chips);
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
