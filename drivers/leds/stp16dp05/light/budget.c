// SPDX-License-Identifier: GPL-2.0-only
/*
 * Counts the thread's CPU time. No ordinary task can preempt the thread, so it
 * limits itself to a sixth of a CPU. It may run ahead of that by a short burst and
 * one job, which leaves it under a quarter of any 100 ms.
 *
 * A job is charged at once for as long as it took. That is a guess: it may have
 * waited for the bus, or been preempted. The scheduler knows better, and also what
 * it cost to wake the thread, but updates its count only when the thread sleeps.
 */

#include <linux/delay.h>
#include <linux/jiffies.h>
#include <linux/minmax.h>
#include <linux/sched.h>
#include <linux/sched/clock.h>

#include "light.h"

/* Beyond this guess, the thread sleeps for a moment, just to get the scheduler's count. */
#define STP16_MAX_GUESS_NS	500000
#define STP16_NAP_US		20

/*
 * Compares the guesses with the scheduler's count; call it after each sleep. The
 * difference is charged with the next job. Charged now, the cost of waking up could
 * send the thread back to sleep for ever.
 */
void stp16_budget_woke(struct stp16_budget *budget)
{
	u64 runtime_ns = READ_ONCE(current->se.sum_exec_runtime);

	if (budget->has_runtime)
		budget->correction_ns += runtime_ns - budget->runtime_ns - budget->guess_ns;
	budget->runtime_ns = runtime_ns;
	budget->guess_ns = 0;
}

/* Charges the job that began at @start, less the time that it slept. Returns its CPU time. */
s64 stp16_budget_charge(struct stp16_budget *budget, ktime_t start, s64 slept_ns)
{
	s64 ns = ktime_sub(ktime_get(), start) - slept_ns;

	budget->guess_ns += ns;
	if (budget->has_runtime && budget->guess_ns > STP16_MAX_GUESS_NS) {
		usleep_range(STP16_NAP_US, STP16_NAP_US + 1);
		stp16_budget_woke(budget);
	}

	ns += budget->correction_ns;
	budget->correction_ns = 0;
	budget->paid_at = max(budget->paid_at, start) + STP16_BUDGET_COST * ns;

	return ns;
}

void stp16_budget_init(struct stp16_budget *budget)
{
	u64 elapsed_ns, start = local_clock();

	/* A clock that counts ticks stands still here, or moves by a whole one. */
	udelay(1);
	elapsed_ns = local_clock() - start;
	budget->has_runtime = elapsed_ns && elapsed_ns != NSEC_PER_SEC / HZ;
}
