// SPDX-License-Identifier: GPL-2.0-only
/*
 * Open and short detection that trusts no single pass
 *
 * Where the result starts in the stream from SDO depends on the chip, on which
 * the datasheet contradicts itself, and on when the host samples. So outputs
 * are tested in two passes, one with a marker of 0 and one with 1, and each
 * pair of samples says what it is:
 *
 *   1, 1  a good output        0, 1  the marker: the result ends here
 *   0, 0  a faulty output      1, 0  the fill: the chip loaded no result
 */

#include <linux/bitmap.h>
#include <linux/math.h>
#include <linux/minmax.h>

#include "detect.h"

#define STP16_TRIES		3

/* The result ends 0 to 2 samples after the chain's length. */
#define STP16_MAX_LAG		2

/* The window's clocks push up to four bits of fill out of a chip that is deaf. */
#define STP16_WINDOW_SHIFTS	4

/* Suspects are lit one by one, or a chip's worth at a time on the longest chain. */
#define STP16_MAX_GROUPS	STP16_MAX_CHIPS

struct stp16_reading {
	DECLARE_BITMAP(good, STP16_MAX_OUTPUTS);
	DECLARE_BITMAP(bad, STP16_MAX_OUTPUTS);
	bool deaf_chip;
};

static int stp16_detect_step_passes(struct stp16_step *step, struct stp16_chips *chips,
				    ktime_t deadline)
{
	struct stp16_detect *detect = container_of(step, struct stp16_detect, step);

	return stp16_chips_test(chips, detect->passes + detect->next_pass,
				ARRAY_SIZE(detect->passes) - detect->next_pass, deadline);
}

static int stp16_detect_step_loop(struct stp16_step *step, struct stp16_chips *chips,
				  ktime_t deadline)
{
	return stp16_chips_measure_loop(chips);
}

/* STP16_UNTESTED means that an output of a lit-only scan has gone dark. */
static enum stp16_status stp16_detect_step(struct stp16_detect *detect, unsigned int *result)
{
	int ret = stp16_worker_run_step(detect->worker, &detect->step);

	if (ret == STP16_STEP_OUTDATED)
		return STP16_UNTESTED;
	if (ret < 0) {
		detect->request->outcome.bus_error = ret;
		return STP16_ERROR_BUS;
	}

	*result = ret;

	return STP16_OK;
}

/* Finds the marker, which must be where it was the last time. */
static bool stp16_detect_align(struct stp16_detect *detect, const unsigned long *zero,
			       const unsigned long *one)
{
	unsigned int outputs = detect->outputs;
	unsigned int end = outputs + BITS_PER_BYTE;

	while (end && !test_bit(end - 1, zero) && test_bit(end - 1, one))
		end--;

	if (end < outputs || end > outputs + STP16_MAX_LAG)
		return false;

	if (!detect->result_end)
		detect->result_end = end;

	return detect->result_end == end;
}

static void stp16_detect_decode_chip(const struct stp16_detect *detect, unsigned int first,
				     const unsigned long *pattern, const unsigned long *zero,
				     const unsigned long *one, struct stp16_reading *reading)
{
	unsigned int end = first + detect->chip_outputs;
	unsigned int last_sample = detect->result_end - 1;
	unsigned int i, fill = 0;

	/* What an output reads while it is off is not documented. */
	if (find_next_bit(pattern, end, first) == end)
		return;

	for (i = first; i < end; i++)
		fill += test_bit(last_sample - i, zero) && !test_bit(last_sample - i, one);

	if (fill >= detect->chip_outputs - STP16_WINDOW_SHIFTS) {
		reading->deaf_chip = true;
		return;
	}

	for_each_set_bit_from(first, pattern, end) {
		bool good = test_bit(last_sample - first, zero);

		if (good == test_bit(last_sample - first, one))
			__set_bit(first, good ? reading->good : reading->bad);
	}
}

/* Outputs on which the passes disagree end up neither good nor bad. */
static enum stp16_status stp16_detect_read(struct stp16_detect *detect,
					   const unsigned long *pattern,
					   struct stp16_reading *reading)
{
	const unsigned long *zero = detect->passes[0].samples, *one = detect->passes[1].samples;
	enum stp16_status status;
	unsigned int first, i, done;

	for (i = 0; i < 2; i++) {
		detect->passes[i] = (struct stp16_pass){ .marker = -i, .fills = true, .fill = i - 1 };
		bitmap_copy(detect->passes[i].pattern, pattern, detect->outputs);
	}

	detect->step.run = stp16_detect_step_passes;
	for (detect->next_pass = 0; detect->next_pass < 2; detect->next_pass += done) {
		status = stp16_detect_step(detect, &done);
		if (status != STP16_OK)
			return status;
	}

	if (!stp16_detect_align(detect, zero, one))
		return STP16_ERROR_UNSTABLE;

	memset(reading, 0, sizeof(*reading));
	for (first = 0; first < detect->outputs; first += detect->chip_outputs)
		stp16_detect_decode_chip(detect, first, pattern, zero, one, reading);

	return STP16_OK;
}

/* Fills @group with the next @size of @outputs from *@next on, if there are any. */
static bool stp16_detect_next_group(const unsigned long *outputs, unsigned int nbits,
				    unsigned int *next, unsigned int size, unsigned long *group)
{
	bitmap_zero(group, nbits);
	for_each_set_bit_from(*next, outputs, nbits) {
		if (!size--)
			break;
		__set_bit(*next, group);
	}

	return !bitmap_empty(group, nbits);
}

/* Lights @outputs together, and leaves those that do not read good in @suspects. */
static enum stp16_status stp16_detect_survey(struct stp16_detect *detect,
					     const unsigned long *outputs,
					     unsigned long *suspects)
{
	unsigned int nbits = detect->outputs, next = 0;
	unsigned int size = bitmap_weight(outputs, nbits);
	DECLARE_BITMAP(group, STP16_MAX_OUTPUTS);
	unsigned int readings = 1;
	struct stp16_reading reading;
	enum stp16_status status;

	/*
	 * One wrong bit can move the marker, so a new alignment is measured
	 * twice: on half of the outputs each time, which lights none for longer.
	 */
	if (!detect->result_end) {
		size = DIV_ROUND_UP(size, 2);
		readings = 2;
	}

	bitmap_copy(suspects, outputs, nbits);
	while (readings--) {
		if (!stp16_detect_next_group(outputs, nbits, &next, size, group))
			bitmap_copy(group, outputs, nbits);

		status = stp16_detect_read(detect, group, &reading);
		if (status != STP16_OK)
			return status;

		bitmap_andnot(suspects, suspects, reading.good, nbits);
	}

	return STP16_OK;
}

/* Tests @outputs in small groups. The supply is known to feed @safe at once. */
static enum stp16_status stp16_detect_confirm(struct stp16_detect *detect,
					      const unsigned long *outputs, unsigned int safe,
					      unsigned long *faulty)
{
	unsigned int nbits = detect->outputs, next = 0;
	unsigned int size = DIV_ROUND_UP(bitmap_weight(outputs, nbits), STP16_MAX_GROUPS);
	DECLARE_BITMAP(group, STP16_MAX_OUTPUTS);
	struct stp16_reading reading;
	enum stp16_status status;

	size = clamp(safe, size, detect->chip_outputs);
	bitmap_zero(faulty, nbits);
	while (stp16_detect_next_group(outputs, nbits, &next, size, group)) {
		status = stp16_detect_read(detect, group, &reading);
		if (status != STP16_OK)
			return status;
		if (reading.deaf_chip)
			return STP16_ERROR_NO_RESPONSE;

		bitmap_andnot(group, group, reading.good, nbits);
		if (!bitmap_equal(group, reading.bad, nbits))
			return STP16_ERROR_UNSTABLE;

		bitmap_or(faulty, faulty, group, nbits);
	}

	return STP16_OK;
}

static enum stp16_status stp16_detect_try(struct stp16_detect *detect, const unsigned long *outputs,
					  const unsigned long *known, unsigned long *faulty)
{
	unsigned int nbits = detect->outputs, safe = 0;
	DECLARE_BITMAP(suspects, STP16_MAX_OUTPUTS);
	enum stp16_status status;

	/* Under a sagging supply the results can be noise, and blur the marker. */
	status = stp16_detect_survey(detect, outputs, suspects);
	if (status == STP16_ERROR_UNSTABLE && bitmap_weight(outputs, nbits) > 1) {
		detect->result_end = 0;
		return stp16_detect_confirm(detect, outputs, 0, faulty);
	}
	if (status != STP16_OK)
		return status;

	/* With no new suspect there is no sign of a sag, so keep the gap short. */
	if (bitmap_subset(suspects, known, nbits))
		safe = bitmap_weight(outputs, nbits) - bitmap_weight(suspects, nbits);

	status = stp16_detect_confirm(detect, suspects, safe, faulty);
	if (status != STP16_OK || bitmap_equal(faulty, suspects, nbits) ||
	    bitmap_equal(suspects, outputs, nbits))
		return status;

	/* The survey was wrong. A supply that sags can also hide a short. */
	return stp16_detect_confirm(detect, outputs, 0, faulty);
}

/* Plain shifting tells a broken loop or a wrong length from other trouble. */
static enum stp16_status stp16_detect_check_loop(struct stp16_detect *detect)
{
	unsigned int clocks, chips;
	enum stp16_status status;

	detect->step.run = stp16_detect_step_loop;
	status = stp16_detect_step(detect, &clocks);
	if (status != STP16_OK)
		return status;

	chips = DIV_ROUND_CLOSEST(clocks, detect->chip_outputs);
	detect->request->outcome.chips_found = chips;
	detect->loop_broken = chips * detect->chip_outputs != detect->outputs;
	if (!detect->loop_broken)
		return STP16_OK;

	return clocks ? STP16_ERROR_CHAIN_LENGTH : STP16_ERROR_NO_READBACK;
}

static enum stp16_status stp16_detect_persist(struct stp16_detect *detect)
{
	struct stp16_request *request = detect->request;
	unsigned int tries, unanswered = 0;
	enum stp16_status status;

	/* While the wiring is wrong, there is no point in flashing the LEDs. */
	status = detect->loop_broken ? stp16_detect_check_loop(detect) : STP16_OK;
	if (status != STP16_OK)
		return status;

	for (tries = 0; tries < STP16_TRIES; tries++) {
		status = stp16_detect_try(detect, request->outputs, request->known,
					  request->faulty);
		if (status == STP16_OK || status == STP16_UNTESTED)
			return status;

		detect->result_end = 0;
		if (status == STP16_ERROR_BUS)
			return status;

		unanswered += status == STP16_ERROR_NO_RESPONSE;
	}

	status = stp16_detect_check_loop(detect);
	if (status != STP16_OK)
		return status;

	return unanswered > STP16_TRIES / 2 ? STP16_ERROR_NO_RESPONSE : STP16_ERROR_UNSTABLE;
}

/* The outcome is STP16_UNTESTED if there is nothing to test. */
void stp16_detect(struct stp16_detect *detect, struct stp16_request *request)
{
	struct stp16_outcome *outcome = &request->outcome;

	detect->request = request;
	detect->step.must_be_lit = request->lit_only ? request->outputs : NULL;

	/* Whenever outputs go dark, a lit-only scan begins again without them. */
	outcome->status = STP16_UNTESTED;
	while (outcome->status == STP16_UNTESTED && !bitmap_empty(request->outputs, detect->outputs))
		outcome->status = stp16_detect_persist(detect);
}

void stp16_detect_init(struct stp16_detect *detect, struct stp16_worker *worker,
		       unsigned int outputs, unsigned int chip_outputs)
{
	detect->worker = worker;
	detect->outputs = outputs;
	detect->chip_outputs = chip_outputs;
}
