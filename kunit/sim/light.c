// SPDX-License-Identifier: GPL-2.0-only
/* Sums up each LED's light, its longest darkness and its blinks */

#include <linux/export.h>
#include <linux/minmax.h>

#include "light.h"

/* Brings the sum up to @now, and then opens or closes the gate. */
void sim_gate_set(struct sim_gate *gate, bool open, u64 now)
{
	if (gate->open && now > gate->since) {
		if (gate->sum.lit_ns)
			sim_light_note_dark(&gate->sum, gate->since);
		else
			gate->first_light = gate->since;
		gate->sum.lit_ns += now - gate->since;
		gate->sum.dark_since = now;
	}

	gate->open = open;
	gate->since = now;
}

/* A PWM goes on for @span_ns as in its last whole period, and is open for @open_ns of it. */
void sim_gate_repeat(struct sim_gate *gate, u64 span_ns, u64 open_ns)
{
	gate->since += span_ns;
	if (!gate->sum.lit_ns)
		return;

	gate->sum.lit_ns += open_ns;
	gate->sum.dark_since += span_ns;
}

u64 sim_light_longest_dark(const struct sim_light *light, u64 now)
{
	return max(light->longest_dark_ns, now - light->dark_since);
}
EXPORT_SYMBOL_GPL(sim_light_longest_dark);
