// SPDX-License-Identifier: GPL-2.0-only
/* Logs for the thread, which must not wait for a console */

#include <linux/devm-helpers.h>

#include "light.h"

static void stp16_log_work(struct work_struct *work)
{
	struct stp16_log *log = container_of(work, struct stp16_log, work);
	unsigned long pending = xchg(&log->pending, 0);

	if (pending & BIT(STP16_LOG_OUTAGE))
		dev_err(log->dev, "cannot update the LEDs (%pe); retrying\n",
			ERR_PTR(READ_ONCE(log->error)));
	if (pending & BIT(STP16_LOG_RECOVERY))
		dev_info(log->dev, "the LEDs are up to date again\n");
	if (pending & BIT(STP16_LOG_SLOW_BUS))
		dev_info(log->dev, "a frame takes %u us, so mixed levels repeat at %u Hz; use fewer levels, or a faster bus if the wiring allows\n",
			 log->frame_us, log->cycle_hz);
	if (pending & BIT(STP16_LOG_COARSE_TIMERS))
		dev_warn(log->dev, "no high-resolution timers, so slicing is off: lit LEDs show the highest level\n");
}

void stp16_log_later(struct stp16_log *log, enum stp16_message message)
{
	/* A recovery that is not in the log yet is no longer true. */
	if (message == STP16_LOG_OUTAGE)
		clear_bit(STP16_LOG_RECOVERY, &log->pending);

	log->ever |= BIT(message);
	if (!test_and_set_bit(message, &log->pending))
		schedule_work(&log->work);
}

int stp16_log_init(struct stp16_log *log, struct device *dev)
{
	log->dev = dev;

	return devm_work_autocancel(dev, &log->work, stp16_log_work);
}
