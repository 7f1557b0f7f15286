/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The light: each output's level, and the real-time thread that shows the levels on
 * the chips. A level is an output's share of full light, from 0 to STP16_LEVEL_MAX.
 */

#ifndef STP16DP05_LIGHT_H
#define STP16DP05_LIGHT_H

#include <linux/completion.h>
#include <linux/led-class-multicolor.h>
#include <linux/spinlock.h>
#include <linux/wait.h>
#include <linux/workqueue.h>

#include "../chip/chip.h"

#define STP16_QUEUE_LEN		32

/* The levels as they were before a write that would have hidden a blink */
struct stp16_queued {
	unsigned long number;
	ktime_t replaced_at;
	u8 *level;
	u8 dimmer;
};

/**
 * struct stp16_levels - what the outputs should show
 * @outputs: how many there are; constant
 *
 * Outside light/, use only the functions below, which any context may call. To them an LED
 * is a set of colors, each with an output as its channel. A plain LED has one.
 */
struct stp16_levels {
	unsigned int outputs;

	/* private: to light/ */
	struct task_struct *thread;	/* to wake for a change; constant */
	struct work_struct wake_work;	/* does that on behalf of a timer */

	spinlock_t lock;	/* guards the rest */
	u8 *level;		/* one for each output */
	u8 *brightness;		/* likewise: that of the output's LED, for its readers */
	u8 dimmer;		/* scales all levels */
	DECLARE_BITMAP(written, STP16_MAX_OUTPUTS);	/* since the last draft began */
	unsigned long changes;	/* counts the writes that changed something */
	unsigned long taken;	/* that count in the last snapshot */
	DECLARE_BITMAP(switched, STP16_MAX_OUTPUTS);	/* on or off, since last queued or taken */
	struct stp16_queued queue[STP16_QUEUE_LEN];
	unsigned int first;
	unsigned int queued;
	bool wants_refresh;
};

/* A copy of each output's level and brightness, in which a write to many LEDs is worked out */
struct stp16_draft {
	u8 level[STP16_MAX_OUTPUTS];
	u8 brightness[STP16_MAX_OUTPUTS];
};

/**
 * struct stp16_snapshot - the thread's copy of the levels, which it needs no lock for
 * @number: how many changes the levels had seen when it was taken
 * @level: one for each output
 * @dimmer: scales them all
 * @lit: the outputs that give any light
 * @switched_on: those of them that gave none in the last snapshot
 * @lowest: of their levels
 * @highest: of their levels
 * @is_new: it has not been shown yet
 */
struct stp16_snapshot {
	unsigned long number;
	u8 *level;
	u8 dimmer;
	DECLARE_BITMAP(lit, STP16_MAX_OUTPUTS);
	DECLARE_BITMAP(switched_on, STP16_MAX_OUTPUTS);
	u8 lowest;
	u8 highest;
	bool is_new;
};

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

enum stp16_fact {
	STP16_LOG_OUTAGE,
	STP16_LOG_SLOW_BUS,
	STP16_LOG_COARSE_TIMERS,
};

/* The thread writes a fact's figures before it sets its bit. */
struct stp16_log {
	struct device *dev;
	struct delayed_work work;
	unsigned long facts;	/* a bit for each that is true now; atomic */
	unsigned long logged;	/* those that are true by the log; the work's own */
	int error;
	unsigned int frame_us;
	unsigned int cycle_hz;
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

struct stp16_slicer {
	struct stp16_chips *chips;
	struct stp16_log *log;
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
 * struct stp16_step - a piece of a scan, for which the thread interrupts the light
 * @passes: the passes to run, or NULL to measure the loop from SDI to SDO instead
 * @count: how many there are. The step runs those that it has time for, one at least.
 * @must_be_lit: if not NULL, the step runs only while all these outputs are lit.
 *	Otherwise it takes the dark ones out of this set.
 */
struct stp16_step {
	struct stp16_pass *passes;
	unsigned int count;
	unsigned long *must_be_lit;

	/* private: to light/ */
	int result;
	struct completion done;
};

/* Results of a step that did not run. No error and no count of passes or clocks is as large. */
#define STP16_STEP_OUTDATED	INT_MAX
#define STP16_STEP_CANCELLED	(INT_MAX - 1)

/**
 * struct stp16_light - a chain's levels, and the thread that shows them
 * @chips: which belong to the thread while @started
 * @levels: with their own lock, and the thread, which is parked unless @started
 * @step: the step that waits for the thread, which takes it with xchg()
 * @kept: the outputs that the thread leaves lit; set before it is parked
 * @waiters: tasks that wait for @step, @started or @shown
 * @lock: guards the next two. The thread alone writes @shown.
 * @started: between stp16_light_start() and stp16_light_stop()
 * @shown: the number of the last snapshot that the thread tried to show
 * @error: 0, or why its last try failed; READ_ONCE() outside the thread
 * @snapshot: what is showing. This and the next seven are the thread's own.
 * @slicer: shows a snapshot that has several levels
 * @budget: limits the thread's share of the CPU
 * @step_at: the earliest time for the next step
 * @raise_oe_at: when OE must go high, if all LEDs are off
 * @retry_ms: the wait for the next try, while there is an @error
 * @retry_at: the time of that try
 * @log: logs for the thread
 *
 * Outside light/, use only @chips and @levels.
 */
struct stp16_light {
	struct stp16_chips *chips;
	struct stp16_levels levels;
	struct stp16_step *step;
	const unsigned long *kept;
	wait_queue_head_t waiters;
	spinlock_t lock;	/* see above */
	bool started;
	unsigned long shown;
	int error;

	struct stp16_snapshot snapshot;
	struct stp16_slicer slicer;
	struct stp16_budget budget;
	ktime_t step_at;
	ktime_t raise_oe_at;
	unsigned int retry_ms;
	ktime_t retry_at;
	struct stp16_log log;
};

int stp16_light_init(struct stp16_light *light, struct stp16_chips *chips);
void stp16_light_start(struct stp16_light *light);
bool stp16_light_stop(struct stp16_light *light, const unsigned long *kept);

void stp16_levels_get(struct stp16_levels *levels, u8 *copy);
u8 stp16_levels_get_brightness(struct stp16_levels *levels, unsigned int output);
u8 stp16_levels_get_dimmer(struct stp16_levels *levels);
void stp16_levels_set(struct stp16_levels *levels, const struct led_classdev_mc *led,
		      unsigned int brightness);
void stp16_levels_set_dimmer(struct stp16_levels *levels, u8 dimmer);
void stp16_levels_begin_draft(struct stp16_levels *levels, struct stp16_draft *draft);
void stp16_draft_set(struct stp16_draft *draft, const struct led_classdev_mc *led,
		     unsigned int brightness);
void stp16_levels_commit_draft(struct stp16_levels *levels, struct stp16_draft *draft);
void stp16_levels_refresh(struct stp16_levels *levels);

int stp16_light_error(const struct stp16_light *light);
int stp16_light_sync(struct stp16_light *light);
int stp16_light_run_step(struct stp16_light *light, struct stp16_step *step);

/* The rest is private to light/. */

/* thread.c */
int stp16_thread(void *data);

/* slice.c, steady.c */
#ifdef CONFIG_LEDS_STP16DP05_SLICE
int stp16_slice_init(struct stp16_slicer *slicer);
void stp16_slice_interrupt(struct stp16_slicer *slicer);
void stp16_slice_stop(struct stp16_slicer *slicer);
void stp16_steady_count_gap(struct stp16_slicer *slicer, const struct stp16_snapshot *snapshot);
bool stp16_steady_will_do(const struct stp16_slicer *slicer, const struct stp16_snapshot *snapshot);
#else
static inline int stp16_slice_init(struct stp16_slicer *slicer) { return 0; }
static inline void stp16_slice_interrupt(struct stp16_slicer *slicer) { }
static inline void stp16_slice_stop(struct stp16_slicer *slicer) { }
static inline void stp16_steady_count_gap(struct stp16_slicer *slicer,
					  const struct stp16_snapshot *snapshot) { }
static inline bool stp16_steady_will_do(const struct stp16_slicer *slicer,
					const struct stp16_snapshot *snapshot)
{
	return true;
}
#endif
int stp16_slice_show(struct stp16_slicer *slicer, const struct stp16_snapshot *snapshot,
		     s64 cost_ns, ktime_t not_before);

/* pace.c, account.c */
s64 stp16_pace_hold_ns(const struct stp16_slicer *slicer);
void stp16_pace_adjust(struct stp16_slicer *slicer, s64 cost_ns, bool has_new_levels);
void stp16_pace_plan(struct stp16_slicer *slicer, const struct stp16_snapshot *snapshot,
		     s64 shortest_ns, ktime_t now);
void stp16_accounts_choose(struct stp16_slicer *slicer, const struct stp16_snapshot *snapshot);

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

/* levels.c */
int stp16_levels_init(struct stp16_levels *levels, struct device *dev, unsigned int outputs);
unsigned long stp16_levels_changes(struct stp16_levels *levels);
bool stp16_levels_take(struct stp16_levels *levels, struct stp16_snapshot *snapshot, bool newest);
void stp16_snapshot_summarize(struct stp16_snapshot *snapshot, unsigned int outputs);

/* log.c */
int stp16_log_init(struct stp16_log *log, struct device *dev);
void stp16_log_fact(struct stp16_log *log, enum stp16_fact fact, bool is_true);

/* budget.c */
void stp16_budget_start(struct stp16_budget *budget, struct stp16_chips *chips);
void stp16_budget_sleep(struct stp16_budget *budget, ktime_t until);
void stp16_budget_charge(struct stp16_budget *budget, s64 ns);
void stp16_budget_forgive(struct stp16_budget *budget, s64 ns);
void stp16_budget_end_turn(struct stp16_budget *budget, struct stp16_chips *chips, bool count_now);

#endif
