/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Time slices, which give each LED a level of its own, and all else that is real-time.
 * This is a layer on light/, and changes two things there:
 *
 *   who takes the turns       thread.c, within budget.c, and with hooks.c in chip/
 *   which frame comes next    choice.c, by steady.c, slice.c, pace.c and account.c
 *
 * light.h declares those calls. Nothing outside this folder includes this header.
 */

#ifndef STP16DP05_SLICE_H
#define STP16DP05_SLICE_H

#include <linux/minmax.h>

#include "../light/light.h"

/* Each nanosecond of CPU time is paid for by this many of real time. */
#define STP16_BUDGET_COST	6

/* Jobs may run this far ahead of the budget, which is 1.5 ms of CPU time. */
#define STP16_BURST_NS		(9 * NSEC_PER_MSEC)

/**
 * struct stp16_budget - the CPU time that the thread has used. budget.c defines the words.
 * @paid_at: when all of it will be paid for; a second ahead at most
 * @jobs_paid_at: the same for the jobs alone
 * @next_job_at: when the next job is within the burst
 * @spent_ns: the thread's own CPU time since it last cleared this, as it does for each turn
 * @woke_at: when the stretch that is not charged yet began
 * @has_job: that stretch has had a job
 * @has_slice: it has had a turn that was no job
 * @runtime_ns: the scheduler's count of the thread's CPU time, as of @woke_at
 * @has_runtime: the scheduler's clock is finer than a tick. If not, all time awake counts.
 */
struct stp16_budget {
	ktime_t paid_at;
	ktime_t jobs_paid_at;
	ktime_t next_job_at;
	s64 spent_ns;
	ktime_t woke_at;
	bool has_job;
	bool has_slice;
	u64 runtime_ns;
	bool has_runtime;
};

/* The slicer forgets its pace after this long at rest. It also bounds stp16_account_limit(). */
#define STP16_MEMORY_NS		(100 * NSEC_PER_MSEC)

/* For this long the PWM stays out of slices after a bright level, and its gaps may be owed. */
#define STP16_CALM_MS		56

struct stp16_account {
	s64 owed;
	s64 duty;	/* the output's level times the dimmer; as wide as @owed, for speed */
	s64 set_aside;	/* light that is added to @owed when the slices are no longer dim */
};

/* The terms of the latest slice. The tops of slice.c, pace.c and account.c define the words. */
struct stp16_slice {
	unsigned int duty;	/* of OE */
	s64 slot_ns;
	s64 cycle_ns;
	s64 least_ns;		/* the shortest slice in a cycle */
	s64 price_ns;		/* an output is lit if it can pay for this long */
	s64 ns;			/* how long the slice lasts */
	bool is_on_credit;	/* it lights an output that cannot pay, as that was switched on */

	s64 elapsed_ns;		/* since the last slice was to begin */
	s64 given;		/* the light of an output that was lit in that one */
	s64 overrun;		/* and in the one before, which went on until the real latch */
	DECLARE_BITMAP(frame, STP16_MAX_OUTPUTS);
	DECLARE_BITMAP(last, STP16_MAX_OUTPUTS);
	DECLARE_BITMAP(before_last, STP16_MAX_OUTPUTS);
};

/* The flags are the thread's own, and it writes the figures before it queues their work. */
struct stp16_advice {
	struct device *dev;
	struct work_struct slow_bus_work;
	struct work_struct coarse_timers_work;
	bool has_slow_bus;
	bool has_coarse_timers;
	unsigned int frame_us;
	unsigned int cycle_hz;
};

struct stp16_slicer {
	struct stp16_chips *chips;
	struct stp16_advice advice;
	unsigned int frame_ns;		/* how long a frame usually takes; 0 before the first */
	s64 irq_ns;			/* see stp16_slice_take_irq_ns() */

	unsigned long number;		/* of the last snapshot that it was given */
	bool has_new_levels;		/* that is new in this turn */
	DECLARE_BITMAP(lit, STP16_MAX_OUTPUTS);		/* its lit outputs */
	DECLARE_BITMAP(switched_on, STP16_MAX_OUTPUTS);	/* those that were dark before */

	struct stp16_account *account;	/* one for each output */
	ktime_t counted_until;		/* the time that the accounts stand at */
	bool has_set_aside;		/* any of them may have light set aside */

	s64 pace_ns;			/* the slot that the CPU and the bus allow; 0 if unknown */
	unsigned int slow_slices;	/* in a row, with a long cycle */
	ktime_t cycle_end;
	unsigned int halvings;		/* of the slot, for this slice */
	ktime_t dim_at;			/* the earliest time for a duty below full */
	DECLARE_BITMAP(steady_frame, STP16_MAX_OUTPUTS);	/* empty after mixed levels */
	ktime_t gaps_paid_at;		/* limits the rate of dimmed updates without slices */
	ktime_t returns_paid_at;	/* and of those that follow mixed levels */

	struct stp16_slice slice;
	unsigned int showing_duty;
	ktime_t showing_since;
	ktime_t next_change;		/* until then, the snapshot is not replaced */
	ktime_t end;			/* of the slice; KTIME_MAX if there is none */
};

/**
 * struct stp16_worker - the real-time thread
 * @light: that it shows; constant, like the next
 * @thread: the task, which is parked unless the light is started
 * @slicer: shows a snapshot that has several levels. This and the rest are the thread's own.
 * @budget: limits the thread's share of the CPU
 * @step_at: when the slices and the budget allow the next step
 */
struct stp16_worker {
	struct stp16_light *light;
	struct task_struct *thread;

	struct stp16_slicer slicer;
	struct stp16_budget budget;
	ktime_t step_at;
};

/* The earliest time for the next job. It waits for nothing but the jobs before it. */
static inline ktime_t stp16_thread_job_due(const struct stp16_worker *worker)
{
	return max(worker->budget.next_job_at, worker->slicer.next_change);
}

static inline bool stp16_slice_is_dim(const struct stp16_slice *slice)
{
	return slice->duty != STP16_DUTY_FULL;
}

static inline bool stp16_slice_runs(const struct stp16_slicer *slicer)
{
	return slicer->end != KTIME_MAX;
}

static inline bool stp16_slice_is_short(const struct stp16_slicer *slicer)
{
	return slicer->halvings;
}

/* steady.c */
void stp16_steady_count_gap(struct stp16_slicer *slicer, const struct stp16_snapshot *snapshot);
bool stp16_steady_will_do(const struct stp16_slicer *slicer, const struct stp16_snapshot *snapshot);

/* slice.c */
int stp16_slice_init(struct stp16_slicer *slicer, struct stp16_chips *chips);
void stp16_slice_note_levels(struct stp16_slicer *slicer, const struct stp16_snapshot *snapshot);
int stp16_slice_begin(struct stp16_slicer *slicer, const struct stp16_snapshot *snapshot,
		      s64 cost_ns, ktime_t not_before);
s64 stp16_slice_take_irq_ns(struct stp16_slicer *slicer);
void stp16_slice_interrupt(struct stp16_slicer *slicer);
void stp16_slice_stop(struct stp16_slicer *slicer);

/* pace.c, account.c */
s64 stp16_pace_hold_ns(const struct stp16_slicer *slicer);
void stp16_pace_adjust(struct stp16_slicer *slicer, s64 cost_ns);
void stp16_pace_plan(struct stp16_slicer *slicer, const struct stp16_snapshot *snapshot,
		     s64 shortest_ns, ktime_t now);
void stp16_accounts_choose(struct stp16_slicer *slicer, const struct stp16_snapshot *snapshot);

/* budget.c */
void stp16_budget_start(struct stp16_budget *budget, struct stp16_chips *chips);
void stp16_budget_sleep(struct stp16_budget *budget, ktime_t until);
void stp16_budget_charge(struct stp16_budget *budget, s64 ns);
void stp16_budget_forgive(struct stp16_budget *budget, s64 ns);
void stp16_budget_end_turn(struct stp16_budget *budget, struct stp16_chips *chips, bool count_now);

/* hooks.c */
extern const struct stp16_hooks stp16_thread_hooks;

/* advice.c */
int stp16_advice_init(struct stp16_advice *advice, struct device *dev);
void stp16_advise_slow_bus(struct stp16_advice *advice, unsigned int frame_ns, s64 cycle_ns);
void stp16_advise_coarse_timers(struct stp16_advice *advice);

#endif
