/* SPDX-License-Identifier: GPL-2.0-only */
/* A logic analyser on the chain's pins, read as a VCD file */

#ifndef SIM_TRACE_H
#define SIM_TRACE_H

#include <linux/seq_file.h>

#include "model.h"

#define SIM_TRACE_EVENTS	100000

struct sim_trace {
	unsigned int len;
	struct sim_trace_event {
		u64 at;
		u8 levels;	/* a bit for each input, then SDO */
	} events[SIM_TRACE_EVENTS];
};

void sim_trace_start(struct sim_trace *trace, const struct sim_model *model, u64 now);
void sim_trace_record(struct sim_trace *trace, const struct sim_model *model, u64 now);
int sim_trace_show(struct seq_file *file, const struct sim_trace *trace);

#endif
