/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The light: each output's level, and showing the levels on the chips. A level is an
 * output's share of full light, from 0 to STP16_LEVEL_MAX.
 *
 * Writers only store levels. A chain's worker shows them, and runs the steps of its scans.
 * That is a work item, or with time slices a thread.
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

struct stp16_worker;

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
	struct stp16_worker *worker;	/* to wake for a change; constant, like the next two */
	unsigned int max_lag_ms;	/* a queue that is so far behind is dropped */
	bool worker_may_be_late;	/* it waits for the CPU like any task */
	struct work_struct wake_work;	/* wakes the worker on behalf of a timer */

	spinlock_t lock;	/* guards the rest */
	u8 *level;		/* one for each output */
	u8 *brightness;		/* likewise: that of the output's LED, for its readers */
	u8 dimmer;		/* scales all levels */
	DECLARE_BITMAP(blanked, STP16_MAX_OUTPUTS);	/* in the dark phase of their flashing */
	DECLARE_BITMAP(test_full, STP16_MAX_OUTPUTS);	/* overridden by a lamp test, */
	DECLARE_BITMAP(test_dark, STP16_MAX_OUTPUTS);	/* like these */
	DECLARE_BITMAP(written, STP16_MAX_OUTPUTS);	/* since the last draft began */
	unsigned long changes;	/* counts the writes that changed something */
	unsigned long taken;	/* that count in the last snapshot */
	DECLARE_BITMAP(switched, STP16_MAX_OUTPUTS);	/* on or off, since last queued or taken */
	struct stp16_queued queue[STP16_QUEUE_LEN];
	unsigned int first;
	unsigned int queued;
	bool was_outrun;	/* at the last snapshot, which came from the queue all the same */
	bool wants_refresh;
};

/* A copy of each output's level and brightness, in which a write to many LEDs is worked out */
struct stp16_draft {
	u8 level[STP16_MAX_OUTPUTS];
	u8 brightness[STP16_MAX_OUTPUTS];
};

/**
 * struct stp16_snapshot - the worker's copy of the levels, which it needs no lock for
 * @number: how many changes the levels had seen when it was taken
 * @level: one for each output
 * @dimmer: scales them all
 * @lit: the outputs that give any light
 * @lowest: of their levels
 * @highest: of their levels
 */
struct stp16_snapshot {
	unsigned long number;
	u8 *level;
	u8 dimmer;
	DECLARE_BITMAP(lit, STP16_MAX_OUTPUTS);
	u8 lowest;
	u8 highest;
};

struct stp16_log {
	struct device *dev;
	struct delayed_work work;
	int error;		/* of the last try; the work reads it with READ_ONCE() */
	bool has_outage;	/* by the last line in the log; the work's own */
};

/**
 * struct stp16_step - a piece of a scan, for which the worker interrupts the light
 * @passes: the passes to run, or NULL to measure the loop from SDI to SDO instead
 * @count: how many there are. The step runs those that it has time for, one at least.
 * @must_be_lit: if not NULL, the outputs of all these passes. The step takes those that are
 *	dark out of this set and of the patterns. If all are dark it does nothing.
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
 * struct stp16_light - a chain's levels, and how far they are shown
 * @chips: which belong to the worker while @started
 * @levels: with their own lock, and the worker
 * @step: the step that waits for the worker, which takes it with xchg()
 * @kept: the outputs that the worker leaves lit; set before it is stopped
 * @waiters: tasks that wait for @step, @started or @shown
 * @lock: guards the next three. The worker alone writes @shown and @lit.
 * @started: between stp16_light_start() and stp16_light_stop()
 * @shown: the number of the last snapshot that the worker tried to show
 * @lit: the outputs that are lit in that one
 * @error: 0, or why its last try failed; READ_ONCE() outside the worker
 * @snapshot: what is showing. This and the rest are the worker's own.
 * @step_at: the earliest time for the next step
 * @raise_oe_at: when OE must go high, if all LEDs are off
 * @retry_ms: the wait for the next try, while there is an @error
 * @retry_at: the time of that try
 * @log: logs the outages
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
	DECLARE_BITMAP(lit, STP16_MAX_OUTPUTS);
	int error;

	struct stp16_snapshot snapshot;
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
unsigned long stp16_levels_changes(struct stp16_levels *levels);
u8 stp16_levels_get_dimmer(struct stp16_levels *levels);
void stp16_levels_set(struct stp16_levels *levels, const struct led_classdev_mc *led,
		      unsigned int brightness);
void stp16_levels_set_dimmer(struct stp16_levels *levels, u8 dimmer);
void stp16_levels_set_blanked(struct stp16_levels *levels, const unsigned long *blanked);
void stp16_levels_set_test(struct stp16_levels *levels, const unsigned long *full,
			   const unsigned long *dark);
void stp16_levels_begin_draft(struct stp16_levels *levels, struct stp16_draft *draft);
void stp16_levels_update_draft(struct stp16_levels *levels, struct stp16_draft *draft,
			       const struct led_classdev_mc *led);
void stp16_levels_commit_draft(struct stp16_levels *levels, struct stp16_draft *draft);
void stp16_levels_refresh(struct stp16_levels *levels);

int stp16_light_error(const struct stp16_light *light);
int stp16_light_sync(struct stp16_light *light);
void stp16_light_drop_dark(struct stp16_light *light, unsigned long *outputs);
void stp16_light_prefer_lit(struct stp16_light *light, unsigned long *outputs);
void stp16_light_await_lit(struct stp16_light *light, const unsigned long *outputs, long timeout);
int stp16_light_run_step(struct stp16_light *light, struct stp16_step *step);

/* The rest is private to light/, and to slice/ on top of it. */

/* The worker: work.c, or with time slices slice/thread.c */
int stp16_worker_init(struct stp16_light *light, struct device *dev);
void stp16_worker_start(struct stp16_worker *worker);
void stp16_worker_wake(struct stp16_worker *worker);
void stp16_worker_stop(struct stp16_worker *worker);

/* show.c, for the worker */
void stp16_show_first(struct stp16_light *light);
ktime_t stp16_show_next_due(struct stp16_light *light);
void stp16_show_next(struct stp16_light *light);
ktime_t stp16_show_step_due(const struct stp16_light *light);
bool stp16_show_step(struct stp16_light *light);
void stp16_show_last(struct stp16_light *light);
bool stp16_show_is_behind(struct stp16_light *light);
int stp16_show_steady(struct stp16_light *light, u8 level);

/* Which frame comes next: slice/choice.c decides, or else all lit LEDs get the highest level. */
#ifdef CONFIG_LEDS_STP16DP05_SLICE
int stp16_slice_show(struct stp16_light *light);
bool stp16_slice_holds_levels(struct stp16_light *light);
void stp16_slice_goes_dark(struct stp16_light *light);
#else
static inline int stp16_slice_show(struct stp16_light *light)
{
	return stp16_show_steady(light, light->snapshot.highest);
}

static inline bool stp16_slice_holds_levels(struct stp16_light *light) { return false; }
static inline void stp16_slice_goes_dark(struct stp16_light *light) { }
#endif

/* levels.c */
int stp16_levels_init(struct stp16_levels *levels, struct device *dev, unsigned int outputs);
bool stp16_levels_take(struct stp16_levels *levels, struct stp16_snapshot *snapshot, bool newest);
void stp16_snapshot_summarize(struct stp16_snapshot *snapshot, unsigned int outputs);

/* log.c */
int stp16_log_init(struct stp16_log *log, struct device *dev);
void stp16_log_outage(struct stp16_log *log, int error);

#endif
