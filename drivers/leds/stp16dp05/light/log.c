// SPDX-License-Identifier: GPL-2.0-only
/* Logs when an outage begins and ends, from a work item, so that no turn waits for a console */

#include <linux/devm-helpers.h>

#include "light.h"

/* The end of an outage waits this long for the log, which bounds the lines of a flaky bus. */
#define STP16_LOG_CALM_MS	1000

/* Logs what has changed since it last ran, so each line is true as it is written. */
static void stp16_log_work(struct work_struct *work)
{
	struct stp16_log *log = container_of(work, struct stp16_log, work.work);
	int error = READ_ONCE(log->error);

	if (error && !log->has_outage)
		dev_err(log->dev, "cannot update the LEDs (%pe); retrying\n", ERR_PTR(error));
	if (!error && log->has_outage)
		dev_info(log->dev, "the LEDs are up to date again\n");
	log->has_outage = error;
}

/* Call with the result of each try to show the light. */
void stp16_log_outage(struct stp16_log *log, int error)
{
	bool failed_before = log->error;

	WRITE_ONCE(log->error, error);
	if (error && !failed_before)
		schedule_delayed_work(&log->work, 0);
	if (!error && failed_before)
		schedule_delayed_work(&log->work, msecs_to_jiffies(STP16_LOG_CALM_MS));
}

int stp16_log_init(struct stp16_log *log, struct device *dev)
{
	log->dev = dev;

	return devm_delayed_work_autocancel(dev, &log->work, stp16_log_work);
}
