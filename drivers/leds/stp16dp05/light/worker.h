/* SPDX-License-Identifier: GPL-2.0-only */
/* The real-time thread that owns the chips, and the ways to ask it for something */

#ifndef STP16DP05_WORKER_H
#define STP16DP05_WORKER_H

#include <linux/completion.h>
#include <linux/wait.h>
#include <linux/workqueue.h>

#include "budget.h"
#include "slice.h"

/**
 * struct stp16_step - a piece of a scan, which runs with the picture off the chips
 * @run: does it, in the worker's thread, and should be done by @deadline
 * @must_be_lit: if not NULL, it runs only while all these outputs are lit.
 *	Otherwise the dark ones are taken out of this set.
 * @result: private
 * @done: private
 */
struct stp16_step {
	int (*run)(struct stp16_step *step, struct stp16_chips *chips, ktime_t deadline);
	unsigned long *must_be_lit;
	int result;
	struct completion done;
};

/* No bus call returns these, and no count of passes is as large. */
#define STP16_STEP_OUTDATED	INT_MAX
#define STP16_STEP_CANCELLED	(INT_MAX - 1)

struct stp16_worker {
	struct stp16_levels *levels;
	struct stp16_chips *chips;
	struct task_struct *thread;
	struct work_struct wake;

	/* To and from the thread */
	struct stp16_step *step;
	bool wants_refresh;
	wait_queue_head_t waiters;
	spinlock_t lock;		/* for the next three */
	bool started;
	unsigned long shown;		/* the number of the last picture that was tried, */
	int error;			/* and what came of it */

	/* The thread's own, unless it is stopped */
	struct stp16_picture picture;
	struct stp16_slicer *slicer;
	struct stp16_budget budget;
	struct stp16_notices notices;
	s64 slice_ns;			/* the mean CPU time of a slice */
	ktime_t step_ended_at;
	ktime_t step_paid_at;		/* when the budget has paid for the last step */
	s64 step_saving_ns;		/* the idle time that the next step needs before it */
	ktime_t retry_at;
	unsigned int retry_ms;		/* 0 while the bus works */
};

int stp16_worker_init(struct stp16_worker *worker, struct device *dev,
		      struct stp16_levels *levels, struct stp16_chips *chips);
void stp16_worker_start(struct stp16_worker *worker);
void stp16_worker_stop(struct stp16_worker *worker);
int stp16_worker_leave_lit(struct stp16_worker *worker, const unsigned long *outputs);

void stp16_worker_wake(struct stp16_worker *worker);
void stp16_worker_refresh(struct stp16_worker *worker);
int stp16_worker_sync(struct stp16_worker *worker);
int stp16_worker_run_step(struct stp16_worker *worker, struct stp16_step *step);

#endif
