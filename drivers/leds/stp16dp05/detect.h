/* SPDX-License-Identifier: GPL-2.0-only */
/* Finds the open and shorted outputs, in steps that the worker runs */

#ifndef STP16DP05_DETECT_H
#define STP16DP05_DETECT_H

#include "worker.h"

struct stp16_detect {
	struct stp16_worker *worker;
	unsigned int outputs;
	unsigned int chip_outputs;
	unsigned int result_end;	/* the measured alignment, or 0 */
	bool loop_broken;		/* as of the last scan */

	/* The scan that is running */
	struct stp16_request *request;
	struct stp16_step step;
	struct stp16_pass passes[2];
	unsigned int next_pass;
};

struct stp16_request {
	bool lit_only;
	DECLARE_BITMAP(outputs, STP16_MAX_OUTPUTS);	/* no other is lit */
	DECLARE_BITMAP(known, STP16_MAX_OUTPUTS);	/* faulty before */
	DECLARE_BITMAP(faulty, STP16_MAX_OUTPUTS);
	struct stp16_outcome outcome;
};

void stp16_detect_init(struct stp16_detect *detect, struct stp16_worker *worker,
		       unsigned int outputs, unsigned int chip_outputs);
void stp16_detect(struct stp16_detect *detect, struct stp16_request *request);

#endif
