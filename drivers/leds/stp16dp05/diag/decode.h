/* SPDX-License-Identifier: GPL-2.0-only */
/* What the samples of a test say. This touches no hardware. */

#ifndef STP16DP05_DECODE_H
#define STP16DP05_DECODE_H

#include "../common.h"

#define STP16_MARKER		0xf0

/*
 * A test lights each of its outputs twice. The marked pass lights them all. The
 * first pass leaves out the holes, if there are any, and the last lights those.
 */
enum { STP16_PASS_FIRST, STP16_PASS_MARKED, STP16_PASS_HOLES, STP16_MAX_PASSES };

enum stp16_purpose { STP16_SURVEY, STP16_CONFIRMATION, STP16_ROLL_CALL };

struct stp16_test {
	enum stp16_purpose purpose;
	unsigned int outputs;		/* of the chain */
	unsigned int chip_outputs;
	unsigned int num_passes;
	struct stp16_pass pass[STP16_MAX_PASSES];
};

struct stp16_alignment {
	bool found;
	bool late;	/* the first edge after the window does not shift */
	bool ahead;	/* the host samples after the edge */
};

/* Without an alignment, the rest is empty. A lit output that is neither was read both ways. */
struct stp16_reading {
	struct stp16_alignment alignment;
	DECLARE_BITMAP(good, STP16_MAX_OUTPUTS);
	DECLARE_BITMAP(bad, STP16_MAX_OUTPUTS);
	DECLARE_BITMAP(answered, STP16_MAX_CHIPS);	/* they loaded a result, by two passes */
	unsigned int dark_reads[2];			/* outputs that were off, and read 0 or 1 */
};

void stp16_decode(const struct stp16_test *test, struct stp16_reading *reading);

#endif
