/* SPDX-License-Identifier: GPL-2.0-only */
/* Who is told of a verdict: the log, pollers, udev and the fault trigger */

#ifndef STP16DP05_REPORT_H
#define STP16DP05_REPORT_H

#include "../config.h"
#include "../leds.h"

/* A log line holds 1 KiB and a whole uevent 2 KiB, but a list can take 2.7. */
#define STP16_REPORT_SIZE	800

struct stp16_report {
	struct device *dev;
	const struct stp16_config *config;
	struct stp16_verdicts *verdicts;
	struct stp16_leds *leds;

	struct mutex lock;	/* so that an older line cannot follow a newer one */
	bool bound;
	char event[STP16_REPORT_SIZE];
	struct led_trigger trigger;
};

int stp16_report_init(struct stp16_report *report, struct device *dev,
		      const struct stp16_config *config, struct stp16_verdicts *verdicts,
		      struct stp16_leds *leds);
void stp16_report_bound(struct stp16_report *report);
void stp16_report_changes(struct stp16_report *report, const struct stp16_changes *changes);
int stp16_report_line(struct stp16_report *report, char *buf, size_t size);

#endif
