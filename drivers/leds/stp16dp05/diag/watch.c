// SPDX-License-Identifier: GPL-2.0-only
/*
 * Tells a loose contact from noise, by testing an output that has wavered again and again.
 *
 * Each test has 2 bits of that output, and 22 of the marker and the tracer. Noise on SDO hits
 * them all alike, and a hit on the latter ends the watch. So at any rate of noise, the chance
 * that it hits the output N times first is at most 1 in 12 to the power of N.
 *
 * A supply that drops out leaves the marker alone. So a good output is lit too, as a witness.
 */

#include "diag.h"

/* How many bad readings make an output faulty, and how many keep it so */
#define STP16_READS_TO_BLAME	8
#define STP16_READS_TO_KEEP	4

/* An output is good once it has passed this many tests in a row. */
#define STP16_CALM_TESTS	16

#define STP16_NO_WITNESS	STP16_MAX_OUTPUTS

/* Returns a good output that has not wavered, best a lit one, or STP16_NO_WITNESS. */
static unsigned int stp16_watch_choose_witness(struct stp16_diag *diag)
{
	struct stp16_scan *scan = &diag->scan;
	unsigned int count, nbits = scan->test.outputs;
	DECLARE_BITMAP(good, STP16_MAX_OUTPUTS);

	bitmap_andnot(good, scan->outputs, scan->faulty, nbits);
	bitmap_andnot(good, good, scan->wavering, nbits);
	stp16_light_prefer_lit(diag->light, good);

	count = bitmap_weight(good, nbits);
	if (!count)
		return STP16_NO_WITNESS;

	/* It may turn out to be loose itself, and then the next try needs another. */
	return find_nth_bit(good, nbits, prandom_u32_state(&diag->random) % count);
}

/* A scan of lit outputs drops one that has gone dark. */
static bool stp16_watch_has(const struct stp16_scan *scan, unsigned int output)
{
	return output != STP16_NO_WITNESS && test_bit(output, scan->outputs);
}

static enum stp16_status stp16_watch_test(struct stp16_diag *diag, unsigned int output,
					  unsigned int witness)
{
	DECLARE_BITMAP(group, STP16_MAX_OUTPUTS) = { };
	struct stp16_scan *scan = &diag->scan;
	enum stp16_status status;

	__set_bit(output, group);
	if (stp16_watch_has(scan, witness))
		__set_bit(witness, group);

	status = stp16_test_outputs(diag, STP16_WATCH, group);
	if (status != STP16_OK)
		return status;

	if (stp16_watch_has(scan, witness) && !test_bit(witness, scan->good)) {
		stp16_debugfs_add(scan, "watch of %u: its witness %u read bad", output, witness);
		return STP16_ERROR_UNSTABLE;
	}

	return STP16_OK;
}

/*
 * Without a witness, a loose supply looks like a loose contact. So one is needed if anything says
 * that more outputs waver: this scan, another output's verdict, or the last scan's error.
 */
static bool stp16_watch_needs_witness(const struct stp16_diag *diag)
{
	unsigned int nbits = diag->scan.test.outputs;

	return bitmap_weight(diag->scan.wavering, nbits) > 1 || !bitmap_empty(diag->loose, nbits) ||
	       diag->status == STP16_ERROR_UNSTABLE;
}

/*
 * Gives @output, which is one of scan->wavering, its verdict. Returns STP16_OK, or else why there
 * is none. STP16_ERROR_UNSTABLE says that it may not waver alone.
 */
enum stp16_status stp16_watch(struct stp16_diag *diag, unsigned int output)
{
	bool is_known = test_bit(output, diag->faulty);
	unsigned int limit = is_known ? STP16_READS_TO_KEEP : STP16_READS_TO_BLAME;
	unsigned int witness = is_known ? STP16_NO_WITNESS : stp16_watch_choose_witness(diag);
	unsigned int tests = 0, calm_tests = 0, bad_reads = 0;
	struct stp16_scan *scan = &diag->scan;
	enum stp16_status status;
	bool is_faulty, is_still_dead;

	while (bad_reads < limit && calm_tests < STP16_CALM_TESTS) {
		/* The witness may be a dark LED, so it is spared until there is cause. */
		status = stp16_watch_test(diag, output, bad_reads ? witness : STP16_NO_WITNESS);
		if (status != STP16_OK || !stp16_watch_has(scan, output))
			return status;

		tests++;
		if (test_bit(output, scan->good)) {
			calm_tests++;
			continue;
		}

		if (!is_known && !stp16_watch_has(scan, witness) && stp16_watch_needs_witness(diag))
			return STP16_ERROR_UNSTABLE;

		calm_tests = 0;
		bad_reads += test_bit(output, scan->bad) ? 2 : 1;
	}

	stp16_debugfs_add(scan, "watch of %u: bad in %u of %u passes", output, bad_reads,
			  2 * tests);
	is_faulty = bad_reads >= limit;
	__assign_bit(output, scan->faulty, is_faulty);

	/* An output that was dead before, and is so throughout, has only met noise. */
	is_still_dead = is_known && !test_bit(output, diag->loose) && bad_reads == 2 * tests;
	__assign_bit(output, scan->loose, is_faulty && !is_still_dead);

	return STP16_OK;
}
