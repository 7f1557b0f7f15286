/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The CPU is charged for the model's code like any other. This adds that time up, so that
 * the benchmark can tell it from the driver's. Hold sim_lock from in to out.
 */

#ifndef SIM_PI_OWN_TIME_H
#define SIM_PI_OWN_TIME_H

#include <linux/types.h>
#include <asm/sysreg.h>

extern bool sim_pi_times_model;
extern u64 sim_pi_model_ticks;

/* The counter is read bare, since ktime_get() takes longer than most of what this times. */
static inline u64 sim_pi_clock_in(void)
{
	return sim_pi_times_model ? read_sysreg(cntvct_el0) : 0;
}

static inline void sim_pi_clock_out(u64 clocked_in)
{
	if (clocked_in)
		sim_pi_model_ticks += read_sysreg(cntvct_el0) - clocked_in;
}

#endif
