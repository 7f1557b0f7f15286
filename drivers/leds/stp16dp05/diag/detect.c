// SPDX-License-Identifier: GPL-2.0-only
/* No single pass is trusted. Documentation/leds/stp16dp05/internals.rst walks through a scan. */

#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "detect.h"

#define STP16_TRIES		3

/* Suspects are lit one by one, or a chip's worth at a time on the longest chain. */
#define STP16_MAX_GROUPS	STP16_MAX_CHIPS

/* On each chip. It is low enough that a deaf chip's echo of it stays in that chip. */
#define STP16_HOLE		1

/* Its bits alternate, since unchanging data may put a power-saving part to sleep. */
#define STP16_ROLL_CALL_FILL	0x55

/* STP16_UNTESTED means that the scan is cancelled, or an output of a lit-only one went dark. */
static enum stp16_status stp16_detect_step(struct stp16_detect *detect, unsigned int *result)
{
	int ret = stp16_light_run_step(detect->light, &detect->step);

	detect->request->cancelled = ret == STP16_STEP_CANCELLED;
	if (ret == STP16_STEP_OUTDATED || ret == STP16_STEP_CANCELLED)
		return STP16_UNTESTED;
	if (ret < 0) {
		stp16_evidence_add(&detect->evidence, "a call failed: %pe", ERR_PTR(ret));
		detect->request->outcome.bus_error = ret;
		return STP16_ERROR_BUS;
	}

	*result = ret;

	return STP16_OK;
}

/* All ones would come back from a deaf chip as all good. A hole comes back moved. */
static void stp16_test_add_holes(struct stp16_test *test)
{
	unsigned long *first = test->pass[STP16_PASS_FIRST].pattern;
	unsigned long *holes = test->pass[STP16_PASS_HOLES].pattern;
	unsigned int i;

	for (i = STP16_HOLE; i < test->outputs; i += test->chip_outputs)
		__assign_bit(i, holes, test_bit(i, first));

	if (bitmap_empty(holes, test->outputs) || bitmap_equal(holes, first, test->outputs))
		return;

	bitmap_andnot(first, first, holes, test->outputs);
	test->num_passes++;
}

static void stp16_test_prepare(struct stp16_test *test, enum stp16_purpose purpose,
			       const unsigned long *outputs)
{
	struct stp16_pass *marked = &test->pass[STP16_PASS_MARKED];
	struct stp16_pass *first = &test->pass[STP16_PASS_FIRST];

	memset(test->pass, 0, sizeof(test->pass));
	test->purpose = purpose;
	test->num_passes = 2;
	bitmap_copy(first->pattern, outputs, test->outputs);
	bitmap_copy(marked->pattern, outputs, test->outputs);
	marked->marker = STP16_MARKER;

	if (purpose == STP16_SURVEY) {
		stp16_test_add_holes(test);
	} else if (purpose == STP16_ROLL_CALL) {
		first->fill = STP16_ROLL_CALL_FILL;
		marked->fill = first->fill ^ 0xff;
	}
}

/* Tests @outputs together. The marker must be where it was the last time. */
static enum stp16_status stp16_detect_test(struct stp16_detect *detect, enum stp16_purpose purpose,
					   const unsigned long *outputs)
{
	const struct stp16_alignment *measured = &detect->reading.alignment;
	struct stp16_test *test = &detect->test;
	enum stp16_status status;
	unsigned int next, done;

	stp16_test_prepare(test, purpose, outputs);
	for (next = 0; next < test->num_passes; next += done) {
		detect->step.passes = &test->pass[next];
		detect->step.count = test->num_passes - next;
		status = stp16_detect_step(detect, &done);
		if (status != STP16_OK)
			return status;
	}

	stp16_decode(test, &detect->reading);
	stp16_evidence_add_test(&detect->evidence, test, &detect->reading);
	if (!detect->alignment.found)
		detect->alignment = *measured;
	if (!measured->found || measured->late != detect->alignment.late ||
	    measured->ahead != detect->alignment.ahead)
		return STP16_ERROR_UNSTABLE;

	bitmap_or(detect->answered, detect->answered, detect->reading.answered, STP16_MAX_CHIPS);

	return STP16_OK;
}

/* Calls on the chips that matter and have only given what a deaf chip could have. */
static enum stp16_status stp16_detect_roll_call(struct stp16_detect *detect)
{
	unsigned int chip, width = detect->test.chip_outputs;
	DECLARE_BITMAP(outputs, STP16_MAX_OUTPUTS) = { };
	DECLARE_BITMAP(called, STP16_MAX_CHIPS) = { };
	enum stp16_status status;

	/* Each gets one output lit, which keeps a power-saving part awake. */
	for_each_clear_bit(chip, detect->answered, detect->test.outputs / width) {
		unsigned int end = (chip + 1) * width;
		unsigned int output = find_next_bit(detect->request->outputs, end, chip * width);

		if (output < end)
			__set_bit(output, outputs);

		/* A deaf chip 0 would make a late chain look early, and move every verdict. */
		if (output < end || (chip == 0 && !detect->alignment.late))
			__set_bit(chip, called);
	}
	if (bitmap_empty(called, STP16_MAX_CHIPS))
		return STP16_OK;

	status = stp16_detect_test(detect, STP16_ROLL_CALL, outputs);
	if (status != STP16_OK)
		return status;

	if (!bitmap_subset(called, detect->answered, STP16_MAX_CHIPS))
		return STP16_ERROR_NO_RESPONSE;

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

/* Lights all outputs together, and leaves those that do not read good in @suspects. */
static enum stp16_status stp16_detect_survey(struct stp16_detect *detect, unsigned long *suspects)
{
	const unsigned long *outputs = detect->request->outputs;
	unsigned int nbits = detect->test.outputs, next = 0;
	unsigned int size = bitmap_weight(outputs, nbits);
	DECLARE_BITMAP(group, STP16_MAX_OUTPUTS);
	enum stp16_status status;
	unsigned int tests = 1;

	/*
	 * One wrong bit can move the marker, so a new alignment is measured
	 * twice: on half of the outputs each time, which lights none for longer.
	 */
	if (!detect->alignment.found) {
		size = DIV_ROUND_UP(size, 2);
		tests = 2;
	}

	bitmap_copy(suspects, outputs, nbits);
	while (tests--) {
		if (!stp16_detect_next_group(outputs, nbits, &next, size, group))
			bitmap_copy(group, outputs, nbits);

		status = stp16_detect_test(detect, STP16_SURVEY, group);
		if (status != STP16_OK)
			return status;

		bitmap_andnot(suspects, suspects, detect->reading.good, nbits);
	}

	return stp16_detect_roll_call(detect);
}

/* Finds the faults among @outputs, in small groups. The supply can feed @supply_feeds at once. */
static enum stp16_status stp16_detect_confirm(struct stp16_detect *detect,
					      const unsigned long *outputs,
					      unsigned int supply_feeds)
{
	unsigned int nbits = detect->test.outputs, next = 0;
	unsigned int size = DIV_ROUND_UP(bitmap_weight(outputs, nbits), STP16_MAX_GROUPS);
	const struct stp16_reading *reading = &detect->reading;
	unsigned long *faulty = detect->request->faulty;
	DECLARE_BITMAP(group, STP16_MAX_OUTPUTS);
	enum stp16_status status;

	size = clamp(supply_feeds, size, detect->test.chip_outputs);
	bitmap_zero(faulty, nbits);
	while (stp16_detect_next_group(outputs, nbits, &next, size, group)) {
		status = stp16_detect_test(detect, STP16_CONFIRMATION, group);
		if (status != STP16_OK)
			return status;

		bitmap_andnot(group, group, reading->good, nbits);
		if (!bitmap_equal(group, reading->bad, nbits))
			return STP16_ERROR_UNSTABLE;

		bitmap_or(faulty, faulty, group, nbits);
	}

	return stp16_detect_roll_call(detect);
}

static enum stp16_status stp16_detect_try(struct stp16_detect *detect)
{
	const struct stp16_request *request = detect->request;
	unsigned int nbits = detect->test.outputs, supply_feeds = 0;
	unsigned int count = bitmap_weight(request->outputs, nbits);
	DECLARE_BITMAP(suspects, STP16_MAX_OUTPUTS);
	enum stp16_status status;

	bitmap_zero(detect->answered, STP16_MAX_CHIPS);

	/* Under a sagging supply the results can be noise, and blur the marker. */
	status = stp16_detect_survey(detect, suspects);
	if (status == STP16_ERROR_UNSTABLE && count > 1) {
		detect->alignment.found = false;
		return stp16_detect_confirm(detect, request->outputs, 0);
	}
	if (status != STP16_OK)
		return status;

	/* With no new suspect there is no sign of a sag, so keep the scan short. */
	if (bitmap_subset(suspects, request->known, nbits))
		supply_feeds = count - bitmap_weight(suspects, nbits);

	status = stp16_detect_confirm(detect, suspects, supply_feeds);
	if (status != STP16_OK || bitmap_equal(request->faulty, suspects, nbits) ||
	    bitmap_equal(suspects, request->outputs, nbits))
		return status;

	/* The survey was wrong. A supply that sags can also hide a short. */
	return stp16_detect_confirm(detect, request->outputs, 0);
}

/* Plain shifting tells a broken loop or a wrong length from other trouble. */
static enum stp16_status stp16_detect_check_loop(struct stp16_detect *detect)
{
	unsigned int clocks, chips;
	enum stp16_status status;

	detect->step.passes = NULL;
	status = stp16_detect_step(detect, &clocks);
	if (status != STP16_OK)
		return status;

	stp16_evidence_add(&detect->evidence, "loop from SDI to SDO: %u clocks", clocks);
	chips = DIV_ROUND_CLOSEST(clocks, detect->test.chip_outputs);
	detect->request->outcome.chips_found = chips;
	detect->loop_broken = chips * detect->test.chip_outputs != detect->test.outputs;
	if (!detect->loop_broken)
		return STP16_OK;

	return clocks ? STP16_ERROR_CHAIN_LENGTH : STP16_ERROR_NO_READBACK;
}

static enum stp16_status stp16_detect_keep_trying(struct stp16_detect *detect)
{
	unsigned int tries, unanswered = 0;
	enum stp16_status status;

	/* While the wiring is wrong, there is no point in flashing the LEDs. */
	status = detect->loop_broken ? stp16_detect_check_loop(detect) : STP16_OK;
	if (status != STP16_OK)
		return status;

	for (tries = 0; tries < STP16_TRIES; tries++) {
		struct stp16_alignment proven = detect->alignment;

		status = stp16_detect_try(detect);
		if (status == STP16_OK)
			return status;

		/* A try that was cut short may have measured a new alignment only once. */
		if (status == STP16_UNTESTED) {
			detect->alignment = proven;
			return status;
		}

		detect->alignment.found = false;
		if (status == STP16_ERROR_BUS)
			return status;

		stp16_evidence_add(&detect->evidence, "try %u failed: %s", tries + 1,
				   status == STP16_ERROR_NO_RESPONSE ? "no-response" : "unstable");
		unanswered += status == STP16_ERROR_NO_RESPONSE;
	}

	status = stp16_detect_check_loop(detect);
	if (status != STP16_OK)
		return status;

	return unanswered > STP16_TRIES / 2 ? STP16_ERROR_NO_RESPONSE : STP16_ERROR_UNSTABLE;
}

void stp16_detect(struct stp16_detect *detect, struct stp16_request *request)
{
	enum stp16_status status = STP16_UNTESTED;

	detect->request = request;
	request->cancelled = false;
	detect->step.must_be_lit = request->lit_only ? request->outputs : NULL;

	/* Whenever outputs go dark, a lit-only scan begins again without them. */
	while (status == STP16_UNTESTED && !request->cancelled &&
	       !bitmap_empty(request->outputs, detect->test.outputs))
		status = stp16_detect_keep_trying(detect);

	request->outcome.status = status;
	if (status == STP16_OK)
		stp16_evidence_add(&detect->evidence, "verdict: faulty [%*pbl]",
				   detect->test.outputs, request->faulty);
	else if (request->cancelled)
		stp16_evidence_add(&detect->evidence, "cancelled");
	stp16_evidence_publish(&detect->evidence);
}

int stp16_detect_init(struct stp16_detect *detect, struct device *dev, struct stp16_light *light,
		      unsigned int outputs, unsigned int chip_outputs)
{
	detect->light = light;
	detect->test.outputs = outputs;
	detect->test.chip_outputs = chip_outputs;

	return stp16_evidence_init(&detect->evidence, dev);
}
