// SPDX-License-Identifier: GPL-2.0-only
/*
 * Counts the thread's CPU time. No ordinary task can preempt the thread, so it limits
 * itself to a sixth of a CPU, and runs ahead of that only by short bursts.
 *
 * The thread works in turns. A turn that somebody waits for is a job: new levels, a step
 * of a scan, a retry, or what is left to do after one. Any other turn begins a slice of levels
 * that are showing already. Jobs pay only for jobs, so slices cannot starve them. Slices
 * pay for both, and so get what the jobs leave.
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

#include "slice.h"

/* After this long awake, the thread sleeps for a moment, just to get the scheduler's count. */
#define STP16_AWAKE_US		500
#define STP16_NAP_US		20

/* Returns when a debt that would have been @paid_at is paid, with @ns more of CPU time. */
static ktime_t stp16_budget_add(const struct stp16_budget *budget, ktime_t paid_at, s64 ns)
{
	paid_at = max(paid_at, budget->woke_at) + STP16_BUDGET_COST * ns;

	/* No turn is that dear: it was stalled. */
	return min(paid_at, budget->woke_at + ns + NSEC_PER_SEC);
}

/* Charges @ns as a part of the stretch that is not charged yet. */
void stp16_budget_charge(struct stp16_budget *budget, s64 ns)
{
	/* A stretch with no turn is a wake-up for a job that was not due. */
	bool is_for_slices = budget->has_slice && !budget->has_job;

	budget->paid_at = stp16_budget_add(budget, budget->paid_at, ns);
	if (!is_for_slices)
		budget->jobs_paid_at = stp16_budget_add(budget, budget->jobs_paid_at, ns);
}

/* Takes back @ns of what the last job was charged. */
void stp16_budget_forgive(struct stp16_budget *budget, s64 ns)
{
	budget->paid_at -= STP16_BUDGET_COST * ns;
	budget->jobs_paid_at -= STP16_BUDGET_COST * ns;
	budget->next_job_at -= STP16_BUDGET_COST * ns;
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
	budget->has_job = false;
	budget->has_slice = false;
}

/*
 * Call after each turn on @chips. It may sleep for a moment to have the turn charged, and with
 * @count_now always does. Only a turn moves next_job_at: if a mere wake-up did, the cost of
 * each could put off the next job for ever.
 */
void stp16_budget_end_turn(struct stp16_budget *budget, struct stp16_chips *chips, bool count_now)
{
	ktime_t now = ktime_get();

	/* Sleeps for the PWM cost no CPU time, so the stretch counts as that much shorter. */
	budget->woke_at += stp16_chips_take_slept_ns(chips);

	if (count_now || now > ktime_add_us(budget->woke_at, STP16_AWAKE_US)) {
		set_current_state(TASK_IDLE);
		stp16_budget_sleep(budget, ktime_add_us(now, STP16_NAP_US));
	}

	/* Without that sleep, this turn is not charged yet, and counts here after a later one. */
	budget->next_job_at = ktime_sub_ns(budget->jobs_paid_at, STP16_BURST_NS);
}

/* Call in the thread, each time that it starts. */
void stp16_budget_start(struct stp16_budget *budget, struct stp16_chips *chips)
{
	u64 elapsed_ns, start = local_clock();

	/* A clock that counts ticks stands still here, or moves by a whole one. */
	udelay(1);
	elapsed_ns = local_clock() - start;
	budget->has_runtime = elapsed_ns && elapsed_ns != NSEC_PER_SEC / HZ;
	budget->runtime_ns = READ_ONCE(current->se.sum_exec_runtime);
	budget->woke_at = ktime_get();

	/* The sleeps so far were another task's. */
	stp16_chips_take_slept_ns(chips);
}
