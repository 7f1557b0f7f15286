// SPDX-License-Identifier: GPL-2.0-only
/* Answers light/show.c, which asks which frame comes next: a steady one, or a slice. */

#include <linux/minmax.h>

#include "slice.h"

/* Slices may run twice as far ahead of the budget as jobs. */
#define STP16_SLICE_DEBT_NS	(2 * STP16_BURST_NS)

/*
 * A slice ends on time whatever is owed, so the budget can limit slices only as they are
 * planned. Returns the earliest end of one that begins @now: when enough is paid for its own
 * frame and the next to keep the debt within STP16_SLICE_DEBT_NS.
 */
static ktime_t stp16_choice_earliest_end(const struct stp16_worker *worker, ktime_t now)
{
	s64 frame_debt_ns = STP16_BUDGET_COST * (s64)worker->slicer.frame_ns;
	ktime_t paid_at = max(worker->budget.paid_at, now);

	if (2 * frame_debt_ns <= STP16_SLICE_DEBT_NS)
		return paid_at + 2 * frame_debt_ns - STP16_SLICE_DEBT_NS;

	/* Two frames alone exceed the limit, so wait only until the earlier debt is paid. */
	if (frame_debt_ns <= STP16_SLICE_DEBT_NS)
		return paid_at;

	/* Even one frame exceeds it. Wait for that excess too. */
	return paid_at + frame_debt_ns - STP16_SLICE_DEBT_NS;
}

static int stp16_choice_show_slice(struct stp16_worker *worker)
{
	s64 cost_ns = worker->budget.spent_ns;
	ktime_t now = ktime_get();

	/* While more than a burst is owed, slices go at half their pace. */
	if (now < worker->budget.paid_at - STP16_BURST_NS)
		cost_ns *= 2;

	return stp16_slice_begin(&worker->slicer, &worker->light->snapshot, cost_ns,
				 stp16_choice_earliest_end(worker, now));
}

/*
 * Whether the turn that now shows the light is a job. A slice that is on credit came of a
 * write, so the turn that ends it is one too.
 */
static bool stp16_choice_is_job(const struct stp16_slicer *slicer)
{
	return slicer->has_new_levels || !stp16_slice_runs(slicer) || slicer->slice.is_on_credit;
}

/* Shows the snapshot, or its next slice. */
int stp16_slice_show(struct stp16_light *light)
{
	const struct stp16_snapshot *snapshot = &light->snapshot;
	struct stp16_worker *worker = light->levels.worker;
	struct stp16_slicer *slicer = &worker->slicer;
	int ret;

	stp16_slice_note_levels(slicer, snapshot);
	if (stp16_choice_is_job(slicer))
		worker->budget.has_job = true;
	else
		worker->budget.has_slice = true;

	stp16_steady_count_gap(slicer, snapshot);
	if (stp16_steady_will_do(slicer, snapshot)) {
		stp16_slice_stop(slicer);
		return stp16_show_steady(light, snapshot->highest);
	}

	ret = stp16_choice_show_slice(worker);
	if (ret)
		stp16_slice_stop(slicer);

	return ret;
}

/* Whether it is too early for the next levels. A slice that ends is then one of the old. */
bool stp16_slice_holds_levels(struct stp16_light *light)
{
	return ktime_get() < stp16_thread_job_due(light->levels.worker);
}

void stp16_slice_goes_dark(struct stp16_light *light)
{
	stp16_slice_interrupt(&light->levels.worker->slicer);
}
