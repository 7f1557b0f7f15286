// SPDX-License-Identifier: GPL-2.0-only
/* See verdicts.h. */

#include "verdicts.h"

void stp16_verdicts_get(struct stp16_verdicts *verdicts, struct stp16_findings *findings)
{
	guard(mutex)(&verdicts->lock);
	*findings = verdicts->findings;
}

struct stp16_outcome stp16_verdicts_outcome(struct stp16_verdicts *verdicts)
{
	guard(mutex)(&verdicts->lock);

	return verdicts->findings.outcome;
}

enum stp16_verdict stp16_verdict_of(struct stp16_verdicts *verdicts, unsigned int output)
{
	guard(mutex)(&verdicts->lock);
	if (test_bit(output, verdicts->findings.faulty))
		return STP16_OUTPUT_FAULTY;
	if (test_bit(output, verdicts->findings.tested))
		return STP16_OUTPUT_OK;

	return STP16_OUTPUT_UNTESTED;
}

/* Takes on @next, whose STP16_OK stands for whatever its outputs say. */
static void stp16_verdicts_replace(struct stp16_verdicts *verdicts, struct stp16_findings *next,
				   struct stp16_changes *changes)
{
	struct stp16_findings *last = &verdicts->findings;
	enum stp16_status *status = &next->outcome.status;
	unsigned int nbits = verdicts->outputs;

	lockdep_assert_held(&verdicts->lock);

	if (*status == STP16_OK && !bitmap_empty(next->faulty, nbits))
		*status = STP16_FAULT;

	changes->line = *status != last->outcome.status;
	if (*status == STP16_FAULT && !bitmap_equal(next->faulty, last->faulty, nbits))
		changes->line = true;

	bitmap_xor(last->tested, last->tested, next->tested, nbits);
	bitmap_xor(last->faulty, last->faulty, next->faulty, nbits);
	bitmap_or(changes->outputs, last->tested, last->faulty, nbits);

	*last = *next;
}

/* After an error nothing is known of @outputs: an old "ok" could be false. */
void stp16_verdicts_record(struct stp16_verdicts *verdicts, const struct stp16_outcome *outcome,
			   const unsigned long *outputs, const unsigned long *faulty,
			   struct stp16_changes *changes)
{
	unsigned int nbits = verdicts->outputs;
	struct stp16_findings next;

	guard(mutex)(&verdicts->lock);
	next = verdicts->findings;
	next.outcome = *outcome;
	bitmap_andnot(next.tested, next.tested, outputs, nbits);
	bitmap_andnot(next.faulty, next.faulty, outputs, nbits);

	if (outcome->status == STP16_OK) {
		bitmap_or(next.tested, next.tested, outputs, nbits);
		bitmap_or(next.faulty, next.faulty, faulty, nbits);
		next.scans++;
	}

	stp16_verdicts_replace(verdicts, &next, changes);
}

/* Forgets all other outputs. An error stands for as long as a scan could clear it. */
void stp16_verdicts_keep(struct stp16_verdicts *verdicts, const unsigned long *outputs,
			 struct stp16_changes *changes)
{
	unsigned int nbits = verdicts->outputs;
	struct stp16_findings next;
	enum stp16_status status;

	guard(mutex)(&verdicts->lock);
	next = verdicts->findings;
	bitmap_and(next.tested, next.tested, outputs, nbits);
	bitmap_and(next.faulty, next.faulty, outputs, nbits);

	status = next.outcome.status;
	if (status == STP16_OK || status == STP16_FAULT)
		next.outcome.status = bitmap_empty(next.tested, nbits) ? STP16_UNTESTED : STP16_OK;
	else if (stp16_status_error(status) == -EIO && bitmap_empty(outputs, nbits))
		next.outcome.status = STP16_UNTESTED;

	stp16_verdicts_replace(verdicts, &next, changes);
}

int stp16_verdicts_init(struct stp16_verdicts *verdicts, struct device *dev, unsigned int outputs,
			enum stp16_status status)
{
	verdicts->outputs = outputs;
	verdicts->findings.outcome.status = status;

	return devm_mutex_init(dev, &verdicts->lock);
}
