// SPDX-License-Identifier: GPL-2.0-only
/*
 * Runs passes: the error detection sequence in figures 16, 17 and 20 of the
 * datasheet. The window is the time for which OE lights the pattern.
 *
 *          enter   pattern     window     result, marker     resume
 *   CLK    key     ||||||      | |   |    ||||||||           key
 *   OE             H           L L   L    H
 *   LE             L       ^   L          L              ^
 *
 * No clock comes between the first latch and the window, unless the pass has a fill.
 * A tracer only makes the pattern longer, as far as the chips can tell.
 * The second latch is of zeros, or the resume key would light the pattern again.
 */

#include <linux/delay.h>
#include <linux/irqflags.h>
#include <linux/string.h>

#include "chip.h"

/* OE low to the last clock. The datasheet asks for 1 us; power-saving parts must wake first. */
#define STP16_WINDOW_NS		5000

/* Lights the pattern for the window's clocks. The pins must be borrowed. */
static int stp16_pass_light(struct stp16_chips *chips)
{
	ktime_t lit_at;
	s64 lit_ns;
	int ret;

	ret = stp16_pins_set_enable(chips, true);
	if (ret)
		return ret;

	lit_at = ktime_get();
	ret = stp16_wire_clock(chips, STP16_WINDOW_CLOCKS - 1);
	if (ret)
		return ret;

	lit_ns = ktime_sub(ktime_get(), lit_at);
	if (lit_ns < STP16_WINDOW_NS)
		ndelay(STP16_WINDOW_NS - (unsigned int)lit_ns);

	ret = stp16_wire_clock(chips, 1);
	if (ret)
		return ret;

	return stp16_pins_set_enable(chips, false);
}

static bool stp16_pin_cannot_sleep(const struct stp16_pin *pin)
{
	return pin->gpio && !gpiod_cansleep(pin->gpio);
}

/* Anything that ran during the window would stretch it to a visible flash, so keep it out. */
static int stp16_pass_window(struct stp16_chips *chips)
{
	unsigned long flags;
	bool has_quick_pins;
	int ret;

	ret = stp16_pins_borrow(chips);
	if (ret)
		return stp16_pins_give_back(chips, ret);

	/* With the PWM or the SPI host in the window, it may sleep whatever is done here. */
	has_quick_pins = stp16_pin_cannot_sleep(&chips->enable) &&
			 stp16_pin_cannot_sleep(&chips->sck);

	/*
	 * A GPIO that "cannot sleep" may still take a spinlock, which sleeps on
	 * PREEMPT_RT. And gpiolib moves an open-drain pin by changing its direction,
	 * which may take a mutex. There only the chips' owner can shield the window.
	 */
	if (has_quick_pins && chips->push_pull && !IS_ENABLED(CONFIG_PREEMPT_RT)) {
		local_irq_save(flags);
		ret = stp16_pass_light(chips);
		local_irq_restore(flags);
	} else if (has_quick_pins && chips->hooks) {
		ret = chips->hooks->shield(stp16_pass_light, chips);
	} else {
		ret = stp16_pass_light(chips);
	}

	return stp16_pins_give_back(chips, ret);
}

/*
 * The result replaces all that the registers held, so it cannot show a clock that was lost
 * or added around the window. This sends as many single clocks from the same source, but with
 * OE high, so that the chips shift @tracer on by each edge that reaches them. It comes out of
 * SDO as the pattern goes in, and its place there gives the count.
 */
static int stp16_pass_send_tracer(struct stp16_chips *chips, u8 tracer)
{
	int ret;

	ret = stp16_wire_fill(chips, tracer, 1);
	if (ret)
		return ret;

	if (!chips->borrows_sck)
		return stp16_wire_clock(chips, STP16_WINDOW_CLOCKS);

	ret = stp16_pins_borrow(chips);
	if (!ret)
		ret = stp16_wire_clock(chips, STP16_WINDOW_CLOCKS);

	return stp16_pins_give_back(chips, ret);
}

/* Runs one pass on chips that are in detection mode, and stores what SDO gave in @pass. */
static int stp16_pass_run_one(struct stp16_chips *chips, struct stp16_pass *pass)
{
	unsigned int bytes = chips->outputs / BITS_PER_BYTE;
	int ret;

	if (pass->tracer) {
		ret = stp16_pass_send_tracer(chips, pass->tracer);
		if (ret)
			return ret;
	}

	ret = stp16_wire_latch_frame(chips, pass->pattern);
	if (ret)
		return ret;

	memcpy(pass->after_key, chips->rx, bytes);

	if (pass->fill) {
		ret = stp16_wire_fill(chips, pass->fill, bytes);
		if (ret)
			return ret;
	}

	ret = stp16_pass_window(chips);
	if (ret)
		return ret;

	/* The window's last clock was a 1-bit word, unless a GPIO made it. */
	pass->has_first_sample = !chips->borrows_sck;
	pass->samples[0] = pass->has_first_sample ? chips->rx[0] & BIT(0) : 0;

	ret = stp16_wire_latch_zeros(chips, pass->marker);
	if (ret)
		return ret;

	memcpy(pass->samples + 1, chips->rx, bytes + 1);

	return 0;
}

/* Whether another pass as long as the one that @began then would be over by the @deadline */
static bool stp16_pass_has_time(ktime_t began, ktime_t now, ktime_t deadline)
{
	s64 pass_ns = ktime_sub(now, began);

	/* The last key, and the frame that lights the LEDs again, take about half as long. */
	return pass_ns + pass_ns / 2 < ktime_sub(deadline, now);
}

/**
 * stp16_pass_run() - run as many passes as there is time for
 * @chips: a chain in normal mode with OE high; it is left so, with zeros latched
 * @passes: what to run, which gets its samples
 * @count: at least one
 * @deadline: when the LEDs should be lit again; the first pass runs regardless
 *
 * Return: the number of passes that ran, or the error of the call that failed.
 */
int stp16_pass_run(struct stp16_chips *chips, struct stp16_pass *passes, unsigned int count,
		   ktime_t deadline)
{
	ktime_t began, now = ktime_get();
	unsigned int done = 0;
	int ret;

	do {
		/* After a pass, resume and enter go out together: that borrows the pins once. */
		unsigned int keys = done ? 2 : 1;

		began = now;
		ret = stp16_keys_send(chips, keys);
		if (ret)
			return ret;

		ret = stp16_pass_run_one(chips, &passes[done]);
		if (ret)
			return ret;

		done++;
		now = ktime_get();
	} while (done < count && stp16_pass_has_time(began, now, deadline));

	/* Resume */
	ret = stp16_keys_send(chips, 1);
	if (ret)
		return ret;

	return done;
}
