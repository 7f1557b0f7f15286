// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reads a test's result from its samples of SDO. This touches no hardware.
 *
 * Where the result lies in the samples depends on when the host samples, and on
 * whether the chip's first bit comes early or late: the datasheet says both. The
 * marker shows which. It follows the result through the chain, in one pass only:
 *
 *   early chip   OUT2 OUT1 OUT0  1   1 1 1 0 0 0 0
 *   late chip    OUT3 OUT2 OUT1 OUT0 1 1 1 0 0 0 0
 *
 * A late chip skips a shift and so loses the marker's first bit. A host that
 * samples after the edge sees all this one place sooner.
 *
 * A bit is an output's verdict only with three proofs. The marker shows that data passes
 * through a chain of this length, the tracer that exactly our clocks arrive, and an
 * answer that is no echo that the chip was in detection mode.
 */

#include <linux/string.h>

#include "diag.h"

/*
 * A chip that missed the key is still a plain shift register, and echoes its pattern.
 * The window's three clocks move that up, and so may the edge that late chips skip.
 */
#define STP16_ECHO_MIN_SHIFT	STP16_WINDOW_CLOCKS
#define STP16_ECHO_MAX_SHIFT	(STP16_WINDOW_CLOCKS + 1)

/* The sample that holds the marker's first bit, or OUT0 if the chips are late */
static unsigned int stp16_decode_marker_at(const struct stp16_test *test,
					   const struct stp16_alignment *alignment)
{
	return test->outputs + 1 - alignment->ahead;
}

/*
 * Whether the tracer lies where this many single @clocks would put it. With none, its bit 0
 * is the last sample. Each clock brings it one sooner, and pushes a high bit out unseen.
 */
static bool stp16_tracer_moved_by(const struct stp16_test *test,
				  const struct stp16_alignment *alignment, unsigned int clocks)
{
	const u8 *samples = test->pass[STP16_PASS_MARKED].after_key;
	unsigned int bit, bit0_at = test->outputs - 1 - alignment->ahead - clocks;

	for (bit = 0; bit < BITS_PER_BYTE && bit <= bit0_at; bit++)
		if (stp16_sdo_at(samples, bit0_at - bit) != !!(STP16_TRACER & BIT(bit)))
			return false;

	return true;
}

static enum stp16_status stp16_decode_clocks(const struct stp16_test *test,
					     const struct stp16_alignment *alignment)
{
	unsigned int clocks;

	for (clocks = 0; clocks <= 2 * STP16_WINDOW_CLOCKS; clocks++) {
		if (!stp16_tracer_moved_by(test, alignment, clocks))
			continue;
		if (clocks < STP16_WINDOW_CLOCKS)
			return STP16_ERROR_LOST_CLOCKS;

		return clocks > STP16_WINDOW_CLOCKS ? STP16_ERROR_STRAY_CLOCKS : STP16_OK;
	}

	return STP16_ERROR_LOST_DATA;
}

static enum stp16_status stp16_decode_alignment(const struct stp16_test *test,
						struct stp16_alignment *alignment)
{
	const struct stp16_pass *marked = &test->pass[STP16_PASS_MARKED];
	const struct stp16_pass *plain = &test->pass[STP16_PASS_FIRST];
	unsigned int start, bit;

	/* This sample is the marker's last 1, or its first 0 if the host is ahead. */
	alignment->ahead = !stp16_pass_sample(marked, test->outputs + hweight8(STP16_MARKER));
	start = stp16_decode_marker_at(test, alignment);

	for (bit = 1; bit < BITS_PER_BYTE; bit++) {
		bool sent = STP16_MARKER & 0x80 >> bit;

		if (stp16_pass_sample(marked, start + bit) != sent ||
		    stp16_pass_sample(plain, start + bit))
			return STP16_ERROR_LOST_DATA;
	}

	/* Early chips give 1 here in the marked pass and 0 in the plain. Anything else is OUT0. */
	alignment->late = !stp16_pass_sample(marked, start) || stp16_pass_sample(plain, start) ||
			  test->is_late;

	/*
	 * A host that is ahead gets an early chip's first bit on the window's last clock. If a
	 * GPIO made that clock, the bit is lost.
	 */
	alignment->found = alignment->late || !alignment->ahead || plain->has_first_sample;

	return alignment->found ? STP16_OK : STP16_ERROR_UNSTABLE;
}

static bool stp16_decode_bit(const struct stp16_test *test, const struct stp16_alignment *alignment,
			     unsigned int pass, unsigned int output)
{
	unsigned int out0 = stp16_decode_marker_at(test, alignment) - !alignment->late;

	return stp16_pass_sample(&test->pass[pass], out0 - output);
}

static void stp16_decode_output(const struct stp16_test *test, struct stp16_reading *reading,
				unsigned int output)
{
	unsigned int pass, lit_reads[2] = { };

	for (pass = 0; pass < test->num_passes; pass++) {
		bool bit = stp16_decode_bit(test, &reading->alignment, pass, output);

		/* What an output reads while it is off is not documented. */
		if (test_bit(output, test->pass[pass].pattern))
			lit_reads[bit]++;
		else
			reading->dark_reads[bit]++;
	}

	__assign_bit(output, reading->good, lit_reads[1] == 2);
	__assign_bit(output, reading->bad, lit_reads[0] == 2);
}

/*
 * The end of the bits that are surely this chip's. Chips that look early may be late, if
 * chip 0 missed the key. Each top bit is then the next chip's OUT0, so leave it out.
 */
static unsigned int stp16_decode_own_end(const struct stp16_test *test,
					 const struct stp16_alignment *alignment, unsigned int chip)
{
	unsigned int end = (chip + 1) * test->chip_outputs;

	return alignment->late ? end : end - 1;
}

/* Whether the chip gave back its pattern, moved up by @shift */
static bool stp16_decode_echo(const struct stp16_test *test,
			      const struct stp16_alignment *alignment, unsigned int pass,
			      unsigned int chip, unsigned int shift)
{
	unsigned int i, end = stp16_decode_own_end(test, alignment, chip);

	for (i = chip * test->chip_outputs + shift; i < end; i++)
		if (stp16_decode_bit(test, alignment, pass, i) !=
		    test_bit(i - shift, test->pass[pass].pattern))
			return false;

	return true;
}

/* Only a chip in detection mode gives anything but an echo. One pass could be noise. */
static bool stp16_decode_answered(const struct stp16_test *test,
				  const struct stp16_alignment *alignment, unsigned int chip)
{
	unsigned int pass, answers = 0;

	for (pass = 0; pass < test->num_passes; pass++)
		answers += !stp16_decode_echo(test, alignment, pass, chip, STP16_ECHO_MIN_SHIFT) &&
			   !stp16_decode_echo(test, alignment, pass, chip, STP16_ECHO_MAX_SHIFT);

	return answers >= 2;
}

/* The two passes of an echo test have opposite fills, so an echo differs in every bit. */
static bool stp16_decode_passed_echo_test(const struct stp16_test *test,
					  const struct stp16_alignment *alignment,
					  unsigned int chip)
{
	unsigned int i, end = stp16_decode_own_end(test, alignment, chip);

	for (i = chip * test->chip_outputs + STP16_ECHO_MAX_SHIFT; i < end; i++)
		if (stp16_decode_bit(test, alignment, STP16_PASS_FIRST, i) ==
		    stp16_decode_bit(test, alignment, STP16_PASS_MARKED, i))
			return true;

	return false;
}

void stp16_decode(const struct stp16_test *test, struct stp16_reading *reading)
{
	const struct stp16_alignment *alignment = &reading->alignment;
	unsigned int i, chips = test->outputs / test->chip_outputs;

	memset(reading, 0, sizeof(*reading));
	reading->flaw = stp16_decode_alignment(test, &reading->alignment);
	if (reading->flaw != STP16_OK)
		return;

	reading->flaw = stp16_decode_clocks(test, alignment);
	if (reading->flaw != STP16_OK)
		return;

	/* The fill is not in the datasheet's sequence, so no output is judged by these passes. */
	if (test->purpose == STP16_ECHO_TEST) {
		for (i = 0; i < chips; i++)
			__assign_bit(i, reading->answered,
				     stp16_decode_passed_echo_test(test, alignment, i));
		return;
	}

	for (i = 0; i < test->outputs; i++)
		stp16_decode_output(test, reading, i);
	for (i = 0; i < chips; i++)
		__assign_bit(i, reading->answered, stp16_decode_answered(test, alignment, i));
}
