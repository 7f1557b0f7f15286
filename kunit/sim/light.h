/* SPDX-License-Identifier: GPL-2.0-only */
/* Sums of light over time. They know nothing of the chips. */

#ifndef SIM_LIGHT_H
#define SIM_LIGHT_H

#include <linux/minmax.h>
#include <linux/types.h>

#define SIM_BLINK_NS	8000000

/* What an eye would have seen of one LED */
struct sim_light {
	u64 lit_ns;
	u64 dark_since;
	u64 longest_dark_ns;	/* as of the last light; see sim_light_longest_dark() */
	unsigned int blinks;	/* light after SIM_BLINK_NS or more without */
	unsigned int switch_ons; /* times that its latch went from 0 to 1 */
};

/*
 * OE moves far more often than the latches do. So the light that it lets through is
 * summed here once, and added to each lit LED only when the latches change.
 */
struct sim_gate {
	bool open;
	u64 since;
	u64 first_light;
	struct sim_light sum;
};

static inline void sim_light_note_dark(struct sim_light *light, u64 until)
{
	u64 dark_ns = until - light->dark_since;

	light->longest_dark_ns = max(light->longest_dark_ns, dark_ns);
	light->blinks += dark_ns >= SIM_BLINK_NS;
}

/*
 * For an LED that was switched on while @gate let through all of its sum, which is not 0.
 * It is inline as it runs for each lit LED of each frame, on the driver's time.
 */
static inline void sim_light_add(struct sim_light *light, const struct sim_gate *gate)
{
	sim_light_note_dark(light, gate->first_light);
	light->longest_dark_ns = max(light->longest_dark_ns, gate->sum.longest_dark_ns);
	light->blinks += gate->sum.blinks;
	light->lit_ns += gate->sum.lit_ns;
	light->dark_since = gate->sum.dark_since;
}

void sim_gate_set(struct sim_gate *gate, bool open, u64 now);
void sim_gate_repeat(struct sim_gate *gate, u64 span_ns, u64 open_ns);
u64 sim_light_longest_dark(const struct sim_light *light, u64 now);

#endif
