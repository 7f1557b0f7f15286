// SPDX-License-Identifier: GPL-2.0-only
/*
 * A pass, after figures 16, 17 and 20 of the datasheet:
 *
 *          enter   pattern     window     result, marker     resume
 *   CLK    key     ||||||      | |   |    ||||||||           key
 *   OE             H           L L   L    H
 *   LE             L       ^   L          L              ^
 *
 * No clock comes between the first latch and the window, unless the pass has a fill.
 * The second latch is of zeros, or the resume key would light the pattern again.
 */

#include <linux/delay.h>
#include <linux/irqflags.h>
#include <linux/sched.h>
#include <uapi/linux/sched/types.h>

#include "pass.h"

/* OE low to the last clock. The datasheet asks for 1 us; power-saving parts must wake first. */
#define STP16_WINDOW_NS		5000

#define STP16_LOOP_WORD		0xf5c39a61

static int stp16_pass_light(struct stp16_wire *wire)
{
	ktime_t lit_at;
	s64 lit_ns;
	int ret;

	ret = stp16_pins_set_enable(&wire->pins, true);
	if (ret)
		return ret;

	lit_at = ktime_get();
	ret = stp16_wire_clock(wire, 2);
	if (ret)
		return ret;

	lit_ns = ktime_sub(ktime_get(), lit_at);
	if (lit_ns < STP16_WINDOW_NS)
		ndelay(STP16_WINDOW_NS - (unsigned int)lit_ns);

	ret = stp16_wire_clock(wire, 1);
	if (ret)
		return ret;

	return stp16_pins_set_enable(&wire->pins, false);
}

/* If this fails, the window can only be preempted as it is on other wirings. */
static void stp16_pass_set_priority(unsigned int priority)
{
	struct sched_attr attr = { .sched_policy = current->policy, .sched_priority = priority };

	sched_setattr_nocheck(current, &attr);
}

/* Whatever ran in the window would show as a flash, so as little does as the pins allow. */
static int stp16_pass_window(struct stp16_wire *wire)
{
	unsigned int priority = current->rt_priority;
	unsigned long flags;
	int ret;

	ret = stp16_pins_borrow(&wire->pins);
	if (ret)
		return stp16_pins_give_back(&wire->pins, ret);

	if (stp16_pins_are_atomic(&wire->pins)) {
		local_irq_save(flags);
		ret = stp16_pass_light(wire);
		local_irq_restore(flags);
	} else if (stp16_pins_are_quick(&wire->pins) && priority) {
		stp16_pass_set_priority(MAX_RT_PRIO - 1);
		ret = stp16_pass_light(wire);
		stp16_pass_set_priority(priority);
	} else {
		ret = stp16_pass_light(wire);
	}

	return stp16_pins_give_back(&wire->pins, ret);
}

static int stp16_pass_between_keys(struct stp16_wire *wire, struct stp16_pass *pass)
{
	unsigned int i;
	int ret;

	ret = stp16_wire_latch_frame(wire, pass->pattern);
	if (ret)
		return ret;

	for (i = 0; i < wire->outputs; i++)
		__assign_bit(i, pass->after_key, stp16_wire_received(wire, i));

	if (pass->fill) {
		ret = stp16_wire_fill(wire, pass->fill);
		if (ret)
			return ret;
	}

	ret = stp16_pass_window(wire);
	if (ret)
		return ret;

	pass->has_first_sample = !wire->pins.borrows_sck;
	if (pass->has_first_sample)
		__assign_bit(0, pass->samples, stp16_wire_received_single(wire));

	ret = stp16_wire_latch_zeros(wire, pass->marker);
	if (ret)
		return ret;

	for (i = 1; i < STP16_SAMPLES(wire->outputs); i++)
		__assign_bit(i, pass->samples, stp16_wire_received(wire, i - 1));

	return 0;
}

/**
 * stp16_pass_run() - run as many passes as there is time for
 * @keys: a chain in normal mode with OE high; it is left so, with zeros latched
 * @passes: what to run, which gets its samples
 * @count: at least one
 * @deadline: when the picture should be back; the first pass runs regardless
 *
 * Return: the number of passes that ran, or the error of the call that failed.
 */
int stp16_pass_run(struct stp16_keys *keys, struct stp16_pass *passes, unsigned int count,
		   ktime_t deadline)
{
	ktime_t start, end = ktime_get();
	unsigned int done = 0;
	int ret;

	/* The last key and the picture take about half as long as a pass. */
	do {
		start = end;

		/* After the first pass, its resume key and the next enter key share a loan. */
		ret = stp16_keys_send(keys, done ? 2 : 1);
		if (ret)
			return ret;

		ret = stp16_pass_between_keys(keys->wire, &passes[done++]);
		if (ret)
			return ret;

		end = ktime_get();
	} while (done < count && 2 * ktime_sub(deadline, end) > 3 * ktime_sub(end, start));

	return stp16_keys_send(keys, 1) ?: done;
}

/* Returns the clocks that a word on SDI takes to reach SDO, 0 if it never does, or an error. */
int stp16_pass_measure_loop(struct stp16_wire *wire)
{
	unsigned int i, clocks = 0;
	u32 last_bits = 0;
	int ret;

	ret = stp16_wire_send_word(wire, STP16_LOOP_WORD);
	if (ret)
		return ret;

	/* It must be the last thing to come out. Anything after it is noise on a floating pin. */
	for (i = 1; i <= STP16_WIRE_BYTES * BITS_PER_BYTE; i++) {
		last_bits = last_bits << 1 | stp16_wire_received(wire, i - 1);
		if (last_bits == STP16_LOOP_WORD)
			clocks = i - BITS_PER_TYPE(last_bits);
		else if (last_bits & 1)
			clocks = 0;
	}

	return clocks;
}
