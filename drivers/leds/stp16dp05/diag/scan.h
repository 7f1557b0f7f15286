/* SPDX-License-Identifier: GPL-2.0-only */
/* When to scan, and which outputs */

#ifndef STP16DP05_SCAN_H
#define STP16DP05_SCAN_H

#include "detect.h"
#include "report.h"

struct stp16_scan {
	const struct stp16_config *config;
	struct stp16_light *light;
	struct stp16_verdicts *verdicts;
	struct stp16_report *report;
	struct delayed_work work;

	/* Held through a whole scan, so no reader of a setting takes it. */
	struct mutex lock;
	bool allowed;		/* from probe or resume to suspend, unbind or shutdown */
	unsigned int interval_ms;
	bool lit_only;
	spinlock_t ignored_lock;	/* for readers of @ignored; writers take both */
	DECLARE_BITMAP(ignored, STP16_MAX_OUTPUTS);
	struct stp16_request request;
	struct stp16_detect detect;
};

int stp16_scan_init(struct stp16_scan *scan, struct device *dev, const struct stp16_config *config,
		    struct stp16_light *light, struct stp16_verdicts *verdicts,
		    struct stp16_report *report);
void stp16_scan_start(struct stp16_scan *scan);
void stp16_scan_stop(struct stp16_scan *scan);
int stp16_scan_now(struct stp16_scan *scan);
int stp16_scan_set_interval(struct stp16_scan *scan, unsigned int ms);
int stp16_scan_set_lit_only(struct stp16_scan *scan, bool lit_only);
int stp16_scan_set_ignored(struct stp16_scan *scan, const unsigned long *ignored);
void stp16_scan_get_ignored(struct stp16_scan *scan, unsigned long *ignored);

#endif
