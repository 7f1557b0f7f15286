/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A PWM's output over time. A new duty waits for the end of the period, and a
 * disabled channel drives low whatever its polarity, which on OE is full light.
 */

#ifndef SIM_WAVE_H
#define SIM_WAVE_H

#include <linux/pwm.h>
#include <linux/types.h>

#define SIM_FULL_PPM	1000000
#define SIM_WAVE_QUEUE	4

struct sim_wave {
	bool idles_inactive;	/* disabled, it follows its polarity after all */
	bool one_polarity;	/* it refuses any state that is not inverted */
	/* A Raspberry Pi 5's: the period is this much longer, and polarity changes at once. */
	unsigned int notch_ns;
	bool queues;		/* as an i.MX's does: each period takes one waiting duty */
	struct pwm_state state;
	struct pwm_state next[SIM_WAVE_QUEUE];
	unsigned int waiting;
	u64 period_start;
	bool active;
	unsigned int low_ppm;	/* the share of this period that the pin is low */
};

void sim_wave_apply(struct sim_wave *wave, const struct pwm_state *state, u64 now);
bool sim_wave_level(const struct sim_wave *wave);
bool sim_wave_steady(const struct sim_wave *wave);
bool sim_wave_in_notch(const struct sim_wave *wave);
u64 sim_wave_low_ns(const struct sim_wave *wave);
u64 sim_wave_step(struct sim_wave *wave, u64 until);
u64 sim_wave_skip(struct sim_wave *wave, u64 until);

#endif
