// SPDX-License-Identifier: GPL-2.0-only
/* Records the chips' pins, and prints them as a VCD file */

#include "trace.h"

#define SIM_SDO	SIM_INPUTS

static const char *const sim_signals[] = {
	[SIM_CLK] = "CLK", [SIM_SDI] = "SDI", [SIM_LE] = "LE", [SIM_OE] = "OE", [SIM_SDO] = "SDO",
};

/* A real SDO follows the edge by 11 ns or more, and a decoder relies on that. */
#define SIM_SDO_DELAY_NS	20

static void add_event(struct sim_trace *trace, u64 at, u8 levels)
{
	struct sim_trace_event *last = &trace->events[trace->len - 1];

	if (levels == last->levels)
		return;

	if (at <= last->at)
		last->levels = levels;
	else if (trace->len < SIM_TRACE_EVENTS)
		trace->events[trace->len++] = (struct sim_trace_event){ at, levels };
}

void sim_trace_record(struct sim_trace *trace, const struct sim_model *model, u64 now)
{
	u8 levels = trace->events[trace->len - 1].levels & BIT(SIM_SDO);
	unsigned int input;

	for (input = 0; input < SIM_INPUTS; input++)
		levels |= model->level[input] << input;
	add_event(trace, now, levels);

	levels &= ~BIT(SIM_SDO);
	levels |= sim_model_sdo(model) << SIM_SDO;
	add_event(trace, now + SIM_SDO_DELAY_NS, levels);
}

void sim_trace_start(struct sim_trace *trace, const struct sim_model *model, u64 now)
{
	trace->events[0] = (struct sim_trace_event){ now, sim_model_sdo(model) << SIM_SDO };
	trace->len = 1;
	sim_trace_record(trace, model, now);
}

int sim_trace_show(struct seq_file *file, const struct sim_trace *trace)
{
	const struct sim_trace_event *events = trace->events;
	unsigned int i, pin;

	if (trace->len == SIM_TRACE_EVENTS)
		return -EOVERFLOW;

	seq_puts(file, "$timescale 1 ns $end\n$scope module chain $end\n");
	for (pin = 0; pin < ARRAY_SIZE(sim_signals); pin++)
		seq_printf(file, "$var wire 1 %c %s $end\n", 'a' + pin, sim_signals[pin]);
	seq_puts(file, "$upscope $end\n$enddefinitions $end\n");

	for (i = 0; i < trace->len; i++) {
		seq_printf(file, "#%llu\n", events[i].at - events[0].at);
		for (pin = 0; pin < ARRAY_SIZE(sim_signals); pin++)
			if (!i || (events[i].levels ^ events[i - 1].levels) & BIT(pin))
				seq_printf(file, "%d%c\n", events[i].levels >> pin & 1, 'a' + pin);
	}

	/* Readers drop the last change unless a time follows it. */
	seq_printf(file, "#%llu\n", events[i - 1].at - events[0].at + NSEC_PER_USEC);

	return 0;
}
