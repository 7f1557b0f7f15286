/* SPDX-License-Identifier: GPL-2.0-only */
/* Log lines from the worker's thread, which must not wait for a console */

#ifndef STP16DP05_NOTICES_H
#define STP16DP05_NOTICES_H

#include <linux/workqueue.h>

#include "../common.h"

struct stp16_notices {
	struct device *dev;
	struct work_struct work;
	unsigned long pending;
	unsigned long given;	/* of those that are given once */
	int error;
	unsigned int frame_us;
	unsigned int cycle_hz;
};

int stp16_notices_init(struct stp16_notices *notices, struct device *dev);
void stp16_notice_outage(struct stp16_notices *notices, int error);
void stp16_notice_recovery(struct stp16_notices *notices);
void stp16_notice_slow_bus(struct stp16_notices *notices, unsigned int frame_us,
			   unsigned int cycle_hz);
void stp16_notice_coarse_timers(struct stp16_notices *notices);

#endif
