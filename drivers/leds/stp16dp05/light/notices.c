// SPDX-License-Identifier: GPL-2.0-only
/* See notices.h. */

#include <linux/devm-helpers.h>

#include "notices.h"

enum stp16_notice {
	STP16_NOTICE_OUTAGE,
	STP16_NOTICE_RECOVERY,
	STP16_NOTICE_SLOW_BUS,
	STP16_NOTICE_COARSE_TIMERS,
};

static void stp16_notices_log(struct work_struct *work)
{
	struct stp16_notices *notices = container_of(work, struct stp16_notices, work);
	unsigned long pending = xchg(&notices->pending, 0);
	struct device *dev = notices->dev;

	if (pending & BIT(STP16_NOTICE_OUTAGE))
		dev_err(dev, "cannot update the LEDs (%pe); retrying\n",
			ERR_PTR(READ_ONCE(notices->error)));
	if (pending & BIT(STP16_NOTICE_RECOVERY))
		dev_info(dev, "the LEDs are up to date again\n");
	if (pending & BIT(STP16_NOTICE_SLOW_BUS))
		dev_info(dev, "a frame takes %u us, so mixed levels repeat at %u Hz; raise spi-max-frequency\n",
			 notices->frame_us, notices->cycle_hz);
	if (pending & BIT(STP16_NOTICE_COARSE_TIMERS))
		dev_warn(dev, "no high-resolution timers, so slicing is off: lit LEDs show the highest level\n");
}

static void stp16_notices_post(struct stp16_notices *notices, enum stp16_notice notice)
{
	if (!test_and_set_bit(notice, &notices->pending))
		schedule_work(&notices->work);
}

void stp16_notice_outage(struct stp16_notices *notices, int error)
{
	/* A recovery that is not in the log yet is no longer true. */
	clear_bit(STP16_NOTICE_RECOVERY, &notices->pending);
	WRITE_ONCE(notices->error, error);
	stp16_notices_post(notices, STP16_NOTICE_OUTAGE);
}

void stp16_notice_recovery(struct stp16_notices *notices)
{
	stp16_notices_post(notices, STP16_NOTICE_RECOVERY);
}

void stp16_notice_slow_bus(struct stp16_notices *notices, unsigned int frame_us,
			   unsigned int cycle_hz)
{
	if (__test_and_set_bit(STP16_NOTICE_SLOW_BUS, &notices->given))
		return;

	notices->frame_us = frame_us;
	notices->cycle_hz = cycle_hz;
	stp16_notices_post(notices, STP16_NOTICE_SLOW_BUS);
}

void stp16_notice_coarse_timers(struct stp16_notices *notices)
{
	if (!__test_and_set_bit(STP16_NOTICE_COARSE_TIMERS, &notices->given))
		stp16_notices_post(notices, STP16_NOTICE_COARSE_TIMERS);
}

int stp16_notices_init(struct stp16_notices *notices, struct device *dev)
{
	notices->dev = dev;

	return devm_work_autocancel(dev, &notices->work, stp16_notices_log);
}
