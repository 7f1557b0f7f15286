/* SPDX-License-Identifier: GPL-2.0-only */
/* A light meter on chip 0: a log of its latches, and of the share of time that OE is low */

#ifndef SIM_METER_H
#define SIM_METER_H

#include <linux/types.h>

#define SIM_METER_EVENTS	200000

/* The board's file "meter" is an array of these, which programs read. */
struct sim_meter_event {
	__u64 at;
	__u32 latches;
	__u32 ppm;
};

struct sim_meter {
	unsigned int len;
	struct sim_meter_event events[SIM_METER_EVENTS];
};

#ifdef __KERNEL__
#include <linux/bits.h>
#include <linux/minmax.h>

static inline void sim_meter_record(struct sim_meter *meter, struct sim_meter_event event)
{
	const struct sim_meter_event *last = &meter->events[meter->len ? meter->len - 1 : 0];

	if (meter->len && last->latches == event.latches && last->ppm == event.ppm)
		return;

	/* The last place is for the end of the measurement. */
	if (meter->len < SIM_METER_EVENTS - 1)
		meter->events[meter->len++] = event;
}

/* The longest time, up to @now, for which @output gave more than @ppm without a break */
static inline u64 sim_meter_longest_above(const struct sim_meter *meter, unsigned int output,
					  unsigned int ppm, u64 now)
{
	const struct sim_meter_event *event = meter->events + meter->len;
	u64 longest = 0;

	while (event-- > meter->events) {
		if (event->latches & BIT(output) && event->ppm > ppm)
			longest = max(longest, now - event->at);
		else
			now = event->at;
	}

	return longest;
}
#endif

#endif
