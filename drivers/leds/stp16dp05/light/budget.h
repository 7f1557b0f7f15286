/* SPDX-License-Identifier: GPL-2.0-only */
/* How much of a CPU the worker's thread may take. Only that thread calls this. */

#ifndef STP16DP05_BUDGET_H
#define STP16DP05_BUDGET_H

#include <linux/ktime.h>

/* Each nanosecond of CPU time is paid for by this many, itself included. */
#define STP16_BUDGET_COST	6

/**
 * struct stp16_budget - the CPU time that the thread has used
 * @paid_at: when all of it will be paid for
 * @guess_ns: what the jobs since the last sleep were charged, by the wall clock
 * @runtime_ns: the scheduler's count of the thread's CPU time, as of that sleep
 * @correction_ns: what the guesses before that sleep fell short of it
 * @has_runtime: the scheduler's clock is finer than a tick
 */
struct stp16_budget {
	ktime_t paid_at;
	s64 guess_ns;
	u64 runtime_ns;
	s64 correction_ns;
	bool has_runtime;
};

void stp16_budget_init(struct stp16_budget *budget);
s64 stp16_budget_charge(struct stp16_budget *budget, ktime_t start, s64 slept_ns);
void stp16_budget_woke(struct stp16_budget *budget);

/* When the thread owes no more than @ns of CPU time */
static inline ktime_t stp16_budget_time(const struct stp16_budget *budget, unsigned int ns)
{
	return ktime_sub_ns(budget->paid_at, STP16_BUDGET_COST * ns);
}

#endif
