// SPDX-License-Identifier: GPL-2.0-only
/* Logs once why slices are poor or off, from work items: the thread must not wait for a console */

#include <linux/devm-helpers.h>
#include <linux/math64.h>

#include "slice.h"

static void stp16_advice_log_slow_bus(struct work_struct *work)
{
	struct stp16_advice *advice = container_of(work, struct stp16_advice, slow_bus_work);

	dev_info(advice->dev, "a frame takes %u us, so mixed levels repeat at %u Hz; use fewer levels, or a faster bus if the wiring allows\n",
		 advice->frame_us, advice->cycle_hz);
}

void stp16_advise_slow_bus(struct stp16_advice *advice, unsigned int frame_ns, s64 cycle_ns)
{
	if (advice->has_slow_bus)
		return;

	advice->has_slow_bus = true;
	advice->frame_us = frame_ns / NSEC_PER_USEC;
	advice->cycle_hz = DIV64_U64_ROUND_UP(NSEC_PER_SEC, cycle_ns);
	schedule_work(&advice->slow_bus_work);
}

static void stp16_advice_log_coarse_timers(struct work_struct *work)
{
	struct stp16_advice *advice = container_of(work, struct stp16_advice, coarse_timers_work);

	dev_warn(advice->dev, "no high-resolution timers, so slicing is off: lit LEDs show the highest level\n");
}

void stp16_advise_coarse_timers(struct stp16_advice *advice)
{
	if (advice->has_coarse_timers)
		return;

	advice->has_coarse_timers = true;
	schedule_work(&advice->coarse_timers_work);
}

int stp16_advice_init(struct stp16_advice *advice, struct device *dev)
{
	int ret;

	advice->dev = dev;
	ret = devm_work_autocancel(dev, &advice->slow_bus_work, stp16_advice_log_slow_bus);
	if (ret)
		return ret;

	return devm_work_autocancel(dev, &advice->coarse_timers_work,
				    stp16_advice_log_coarse_timers);
}
