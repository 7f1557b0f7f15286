/* SPDX-License-Identifier: GPL-2.0-only */
/* Finds the open and shorted outputs, in steps that the worker runs */

#ifndef STP16DP05_DETECT_H
#define STP16DP05_DETECT_H

#include "evidence.h"
#include "../light/light.h"

struct stp16_request {
	bool lit_only;
	DECLARE_BITMAP(outputs, STP16_MAX_OUTPUTS);	/* to test; lit_only drops the dark ones */
	DECLARE_BITMAP(known, STP16_MAX_OUTPUTS);	/* faulty before */

	/* The answer. STP16_UNTESTED means that there was nothing to test, or @cancelled. */
	struct stp16_outcome outcome;
	bool cancelled;
	DECLARE_BITMAP(faulty, STP16_MAX_OUTPUTS);	/* with STP16_OK */
};

struct stp16_detect {
	struct stp16_light *light;
	struct stp16_evidence evidence;
	struct stp16_alignment alignment;		/* as measured so far */
	bool loop_broken;				/* as of the last scan */

	/* The scan that is running */
	struct stp16_request *request;
	struct stp16_step step;
	struct stp16_test test;
	struct stp16_reading reading;
	DECLARE_BITMAP(answered, STP16_MAX_CHIPS);
};

int stp16_detect_init(struct stp16_detect *detect, struct device *dev, struct stp16_light *light,
		      unsigned int outputs, unsigned int chip_outputs);
void stp16_detect(struct stp16_detect *detect, struct stp16_request *request);

#endif
