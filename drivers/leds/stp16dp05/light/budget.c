// SPDX-License-Identifier: GPL-2.0-only
/*
 * Counts the thread's CPU time. No ordinary task can preempt the thread, so it
 * limits itself to a sixth of a CPU. It may run ahead of that by a short burst and
 * one job, which leaves it under a quarter of any 100 ms.
 *
 * The scheduler knows what the thread used, but brings its count up to date only when
 * the thread sleeps. So each stretch between two sleeps is charged after the second, as
 * of the time at which it began. What is paid for is forgotten.
 */

#include <linux/delay.h>
#include <linux/hrtimer.h>
#include <linux/jiffies.h>
#include <linux/minmax.h>
#include <linux/sched.h>
#include <linux/sched/clock.h>

#include "light.h"

/* After this long awake, the thread sleeps for a moment, just to get the scheduler's count. */
#define STP16_AWAKE_US		500
#define STP16_NAP_US		20

void stp16_budget_charge(struct stp16_budget *budget, s64 ns)
{
	budget->paid_at = max(budget->paid_at, budget->woke_at) + STP16_BUDGET_COST * ns;
}

/* Set the task's state first. Sleeps until woken, or until @until unless that is KTIME_MAX. */
void stp16_budget_sleep(struct stp16_budget *budget, ktime_t until)
{
	s64 ns = ktime_sub(ktime_get(), budget->woke_at);
	u64 runtime_ns;

	schedule_hrtimeout(until == KTIME_MAX ? NULL : &until, HRTIMER_MODE_ABS);

	runtime_ns = READ_ONCE(current->se.sum_exec_runtime);
	if (budget->has_runtime)
		ns = runtime_ns - budget->runtime_ns;
	budget->runtime_ns = runtime_ns;
	budget->spent_ns += ns;
	stp16_budget_charge(budget, ns);
	budget->woke_at = ktime_get();

	/* No job is that dear: it was stalled. */
	budget->paid_at = min(budget->paid_at, ktime_add_ns(budget->woke_at, NSEC_PER_SEC));
}

/*
 * Call after each job on @chips. With @count_now, it is charged at once. Only a job moves
 * allowed_at: if a mere wake-up did, the cost of each could put off the next job for ever.
 */
void stp16_budget_end_job(struct stp16_budget *budget, struct stp16_chips *chips, bool count_now)
{
	ktime_t now = ktime_get();

	budget->woke_at += chips->pwm.slept_ns;
	chips->pwm.slept_ns = 0;
	if (count_now || now > ktime_add_us(budget->woke_at, STP16_AWAKE_US)) {
		set_current_state(TASK_IDLE);
		stp16_budget_sleep(budget, ktime_add_us(now, STP16_NAP_US));
	}

	budget->allowed_at = ktime_sub_ns(budget->paid_at, STP16_BURST_NS);
}

/* Call in the thread, each time that it starts. */
void stp16_budget_start(struct stp16_budget *budget)
{
	u64 elapsed_ns, start = local_clock();

	/* A clock that counts ticks stands still here, or moves by a whole one. */
	udelay(1);
	elapsed_ns = local_clock() - start;
	budget->has_runtime = elapsed_ns && elapsed_ns != NSEC_PER_SEC / HZ;
	budget->runtime_ns = READ_ONCE(current->se.sum_exec_runtime);
	budget->woke_at = ktime_get();
}
