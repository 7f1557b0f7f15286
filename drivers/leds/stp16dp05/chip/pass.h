/* SPDX-License-Identifier: GPL-2.0-only */
/* One pass of detection, and the measurement of the loop from SDI to SDO */

#ifndef STP16DP05_PASS_H
#define STP16DP05_PASS_H

#include "keys.h"

/* SDO at the window's last clock, and while the result and the marker shift out */
#define STP16_SAMPLES(outputs)	(1 + (outputs) + BITS_PER_BYTE)

struct stp16_pass {
	DECLARE_BITMAP(pattern, STP16_MAX_OUTPUTS);	/* the outputs to light */
	u8 marker;					/* follows the result */
	u8 fill;					/* if not 0, follows the pattern's latch */

	/* SDO, as the pattern pushes out what the key left, and as the result comes */
	DECLARE_BITMAP(after_key, STP16_MAX_OUTPUTS);
	DECLARE_BITMAP(samples, STP16_SAMPLES(STP16_MAX_OUTPUTS));
	bool has_first_sample;				/* a borrowed clock takes none */
};

int stp16_pass_run(struct stp16_keys *keys, struct stp16_pass *passes, unsigned int count,
		   ktime_t deadline);
int stp16_pass_measure_loop(struct stp16_wire *wire);

#endif
