// SPDX-License-Identifier: GPL-2.0-only
/* Logs for the thread, which must not wait for a console */

#include <linux/devm-helpers.h>

#include "light.h"

/* The end of an outage waits this long for the log, which bounds the lines of a flaky bus. */
#define STP16_LOG_CALM_MS	1000

/* Logs what has changed since it last ran, so each line is true as it is written. */
static void stp16_log_work(struct work_struct *work)
{
	struct stp16_log *log = container_of(work, struct stp16_log, work.work);
	unsigned long facts = READ_ONCE(log->facts), news = facts & ~log->logged;

	if (news & BIT(STP16_LOG_OUTAGE))
		dev_err(log->dev, "cannot update the LEDs (%pe); retrying\n",
			ERR_PTR(READ_ONCE(log->error)));
	if (log->logged & ~facts & BIT(STP16_LOG_OUTAGE))
		dev_info(log->dev, "the LEDs are up to date again\n");
	if (news & BIT(STP16_LOG_SLOW_BUS))
		dev_info(log->dev, "a frame takes %u us, so mixed levels repeat at %u Hz; use fewer levels, or a faster bus if the wiring allows\n",
			 log->frame_us, log->cycle_hz);
	if (news & BIT(STP16_LOG_COARSE_TIMERS))
		dev_warn(log->dev, "no high-resolution timers, so slicing is off: lit LEDs show the highest level\n");
	log->logged = facts;
}

void stp16_log_fact(struct stp16_log *log, enum stp16_fact fact, bool is_true)
{
	if (test_bit(fact, &log->facts) == is_true)
		return;

	test_and_change_bit(fact, &log->facts);
	schedule_delayed_work(&log->work, is_true ? 0 : msecs_to_jiffies(STP16_LOG_CALM_MS));
}

int stp16_log_init(struct stp16_log *log, struct device *dev)
{
	log->dev = dev;

	return devm_delayed_work_autocancel(dev, &log->work, stp16_log_work);
}
