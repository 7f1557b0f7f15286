// SPDX-License-Identifier: GPL-2.0-only
/*
 * What the thread does from within chip/: it learns what frames and transfers cost, and
 * keeps other tasks out of a scan's window.
 */

#include <linux/minmax.h>
#include <linux/sched.h>
#include <uapi/linux/sched/types.h>

#include "slice.h"

/* What a host's interrupt is taken to spend on each word: a few reads and writes of registers */
#define STP16_IRQ_WORD_NS	500

/* A host that has DMA is taken to use it from here on, as a Raspberry Pi's does: one interrupt. */
#define STP16_DMA_WORDS		96
#define STP16_IRQ_DMA_NS	20000

/* A frame's usual time is a running mean over about this many. */
#define STP16_MEAN_FRAMES	8

/* The CPU time that the host's interrupts take for a transfer of that many @words */
static unsigned int stp16_hooks_guess_irq_ns(const struct spi_device *spi, unsigned int words)
{
	if (spi->controller->can_dma && words >= STP16_DMA_WORDS)
		return STP16_IRQ_DMA_NS;

	return words * STP16_IRQ_WORD_NS;
}

/* The scheduler's count of the times that this task has gone to sleep */
static unsigned long stp16_times_slept(void)
{
	return current->nvcsw;
}

static int stp16_hooks_send(void *owner, struct spi_device *spi, struct spi_message *message,
			    unsigned int words)
{
	unsigned long slept_before = stp16_times_slept();
	struct stp16_worker *worker = owner;
	int ret;

	ret = spi_sync_locked(spi, message);

	/*
	 * A host that polls does so in this task's own CPU time. One that had the task sleep
	 * worked in interrupts, which the scheduler charges to nobody, so count them here.
	 */
	if (stp16_times_slept() != slept_before)
		worker->slicer.irq_ns += stp16_hooks_guess_irq_ns(spi, words);

	return ret;
}

/* Takes the frame's time into the running mean. */
static void stp16_hooks_frame_sent(void *owner, s64 took_ns)
{
	struct stp16_worker *worker = owner;
	unsigned int ns = min_t(s64, took_ns, NSEC_PER_SEC);
	unsigned int mean = worker->slicer.frame_ns;

	/* A frame can be delayed but not hurried, so a far quicker one shows the mean wrong. */
	if (!mean || ns < mean / 2) {
		worker->slicer.frame_ns = ns;
		return;
	}

	/* Being preempted must not look like a slow bus. */
	ns = min(ns, 2 * mean);
	worker->slicer.frame_ns = mean - mean / STP16_MEAN_FRAMES + ns / STP16_MEAN_FRAMES;
}

/* A failure does no harm beyond a window that can be preempted. */
static void stp16_hooks_set_priority(unsigned int priority)
{
	struct sched_attr attr = { .sched_policy = current->policy, .sched_priority = priority };

	sched_setattr_nocheck(current, &attr);
}

/* Takes the top priority for the window, unless the user has made the thread an ordinary one. */
static int stp16_hooks_shield(int (*window)(struct stp16_chips *chips), struct stp16_chips *chips)
{
	unsigned int priority = current->rt_priority;
	int ret;

	if (!priority)
		return window(chips);

	stp16_hooks_set_priority(MAX_RT_PRIO - 1);
	ret = window(chips);
	stp16_hooks_set_priority(priority);

	return ret;
}

const struct stp16_hooks stp16_thread_hooks = {
	.send = stp16_hooks_send,
	.frame_sent = stp16_hooks_frame_sent,
	.shield = stp16_hooks_shield,
};
