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
#include <linux/sched.h>
#include <linux/string.h>
#include <uapi/linux/sched/types.h>

#include "chip.h"

/* OE low to the last clock. The datasheet asks for 1 us; power-saving parts must wake first. */
#define STP16_WINDOW_NS		5000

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

/* A failure does no harm beyond a window that can be preempted. */
static void stp16_pass_set_priority(unsigned int priority)
{
	struct sched_attr attr = { .sched_policy = current->policy, .sched_priority = priority };

	sched_setattr_nocheck(current, &attr);
}

/* Anything that ran during the window would stretch it to a visible flash, so keep it out. */
static int stp16_pass_window(struct stp16_chips *chips)
{
	unsigned int priority = current->rt_priority;
	unsigned long flags;
	bool quick;
	int ret;

	ret = stp16_pins_borrow(chips);
	if (ret)
		return stp16_pins_give_back(chips, ret);

	quick = chips->enable.gpio && !gpiod_cansleep(chips->enable.gpio) &&
		chips->sck.gpio && !gpiod_cansleep(chips->sck.gpio);

	/*
	 * A GPIO that "cannot sleep" may still take a spinlock, which sleeps on
	 * PREEMPT_RT. And gpiolib moves an open-drain pin by changing its direction,
	 * which may take a mutex. Those get the top priority, with interrupts on.
	 */
	if (quick && chips->push_pull && !IS_ENABLED(CONFIG_PREEMPT_RT)) {
		local_irq_save(flags);
		ret = stp16_pass_light(chips);
		local_irq_restore(flags);
	} else if (quick && priority) {
		stp16_pass_set_priority(MAX_RT_PRIO - 1);
		ret = stp16_pass_light(chips);
		stp16_pass_set_priority(priority);
	} else {
		ret = stp16_pass_light(chips);
	}

	return stp16_pins_give_back(chips, ret);
}

/*
 * The result replaces all that the registers held, so it cannot show a clock that was lost
 * or added around the window. This sends the window's clocks in the same way, but with OE
 * high, so that the chips shift @tracer on by each edge that reaches them.
 */
static int stp16_pass_count_clocks(struct stp16_chips *chips, u8 tracer)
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

static int stp16_pass_between_keys(struct stp16_chips *chips, struct stp16_pass *pass)
{
	unsigned int bytes = chips->outputs / BITS_PER_BYTE;
	int ret;

	if (pass->tracer) {
		ret = stp16_pass_count_clocks(chips, pass->tracer);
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

	pass->has_first_sample = !chips->borrows_sck;
	pass->samples[0] = pass->has_first_sample && chips->rx[0] & 1;

	ret = stp16_wire_latch_zeros(chips, pass->marker);
	if (ret)
		return ret;

	memcpy(pass->samples + 1, chips->rx, bytes + 1);

	return 0;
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
	ktime_t start, end = ktime_get();
	unsigned int done = 0;
	int ret;

	/* The last key and the frame after it take about half as long as a pass. */
	do {
		start = end;

		/*
		 * Between two passes, resume and enter go out together: that borrows
		 * the pins once.
		 */
		ret = stp16_keys_send(chips, done ? 2 : 1);
		if (ret)
			return ret;

		ret = stp16_pass_between_keys(chips, &passes[done++]);
		if (ret)
			return ret;

		end = ktime_get();
	} while (done < count && 2 * ktime_sub(deadline, end) > 3 * ktime_sub(end, start));

	ret = stp16_keys_send(chips, 1);
	if (ret)
		return ret;

	return done;
}
