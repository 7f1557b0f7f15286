/* SPDX-License-Identifier: GPL-2.0-only */
/* What the scans have found */

#ifndef STP16DP05_VERDICTS_H
#define STP16DP05_VERDICTS_H

#include <linux/mutex.h>

#include "../common.h"

enum stp16_verdict { STP16_OUTPUT_OK, STP16_OUTPUT_UNTESTED, STP16_OUTPUT_FAULTY };

struct stp16_findings {
	struct stp16_outcome outcome;
	unsigned long scans;		/* that gave a verdict */
	DECLARE_BITMAP(tested, STP16_MAX_OUTPUTS);
	DECLARE_BITMAP(faulty, STP16_MAX_OUTPUTS);
};

struct stp16_verdicts {
	struct mutex lock;		/* for @findings; never held during a scan */
	unsigned int outputs;
	struct stp16_findings findings;
};

/* What a record changed */
struct stp16_changes {
	bool line;
	DECLARE_BITMAP(outputs, STP16_MAX_OUTPUTS);
};

int stp16_verdicts_init(struct stp16_verdicts *verdicts, struct device *dev, unsigned int outputs,
			enum stp16_status status);
void stp16_verdicts_get(struct stp16_verdicts *verdicts, struct stp16_findings *findings);
struct stp16_outcome stp16_verdicts_outcome(struct stp16_verdicts *verdicts);
enum stp16_verdict stp16_verdict_of(struct stp16_verdicts *verdicts, unsigned int output);
void stp16_verdicts_record(struct stp16_verdicts *verdicts, const struct stp16_outcome *outcome,
			   const unsigned long *outputs, const unsigned long *faulty,
			   struct stp16_changes *changes);
void stp16_verdicts_keep(struct stp16_verdicts *verdicts, const unsigned long *outputs,
			 struct stp16_changes *changes);

#endif
