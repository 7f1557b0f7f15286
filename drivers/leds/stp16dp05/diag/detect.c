// SPDX-License-Identifier: GPL-2.0-only
/*
 * Chooses the tests of one scan, and has the worker run them. No single pass is
 * trusted. Documentation/leds/stp16dp05/internals.rst walks through a scan.
 */

#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "diag.h"

#define STP16_TRIES		3

/* Suspects are lit one by one, unless that takes more tests than this. */
#define STP16_MAX_GROUPS	STP16_MAX_CHIPS

/* Its bits alternate, since unchanging data may put a power-saving part to sleep. */
#define STP16_ECHO_TEST_FILL	0x55

/* Returns STP16_UNTESTED if the scan is cancelled, or an output that must be lit is dark. */
static enum stp16_status stp16_detect_step(struct stp16_diag *diag, unsigned int *result)
{
	struct stp16_scan *scan = &diag->scan;
	int ret = stp16_light_run_step(diag->light, &scan->step);

	scan->cancelled = ret == STP16_STEP_CANCELLED;
	if (ret == STP16_STEP_OUTDATED || ret == STP16_STEP_CANCELLED)
		return STP16_UNTESTED;
	if (ret < 0) {
		stp16_debugfs_add(scan, "a call failed: %pe", ERR_PTR(ret));
		scan->bus_error = ret;
		return STP16_ERROR_BUS;
	}

	*result = ret;

	return STP16_OK;
}

/*
 * A chip that missed the key echoes its input, so all ones would read as "no fault".
 * So move each chip's OUT1 from the first pass to a third. An echo shows that 0 three or
 * four outputs higher, which is still within the chip. OUT0 will not do: it must read the
 * same in the first two passes, to show whether the chips are late.
 */
static void stp16_test_split_out1(struct stp16_test *test)
{
	unsigned long *first = test->pass[STP16_PASS_FIRST].pattern;
	unsigned long *out1 = test->pass[STP16_PASS_OUT1].pattern;
	unsigned int i;

	for (i = 1; i < test->outputs; i += test->chip_outputs)
		__assign_bit(i, out1, test_bit(i, first));

	/* Neither pass may be left without an output. */
	if (bitmap_empty(out1, test->outputs) || bitmap_equal(out1, first, test->outputs))
		return;

	bitmap_andnot(first, first, out1, test->outputs);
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
	marked->tracer = STP16_TRACER;
	marked->marker = STP16_MARKER;

	if (purpose == STP16_SURVEY) {
		stp16_test_split_out1(test);
	} else if (purpose == STP16_ECHO_TEST) {
		first->fill = STP16_ECHO_TEST_FILL;
		marked->fill = first->fill ^ 0xff;
	}
}

/* Tests @outputs together. The test is unstable unless the marker is where it was before. */
static enum stp16_status stp16_detect_test(struct stp16_diag *diag, enum stp16_purpose purpose,
					   const unsigned long *outputs)
{
	struct stp16_scan *scan = &diag->scan;
	const struct stp16_alignment *measured = &scan->reading.alignment;
	struct stp16_test *test = &scan->test;
	enum stp16_status status;
	unsigned int next, done;

	stp16_test_prepare(test, purpose, outputs);
	for (next = 0; next < test->num_passes; next += done) {
		scan->step.passes = &test->pass[next];
		scan->step.count = test->num_passes - next;
		status = stp16_detect_step(diag, &done);
		if (status != STP16_OK)
			return status;
	}

	stp16_decode(test, &scan->reading);
	stp16_debugfs_add_test(scan);
	if (scan->reading.flaw != STP16_OK)
		return scan->reading.flaw;

	if (!diag->alignment.found)
		diag->alignment = *measured;
	if (measured->late != diag->alignment.late || measured->ahead != diag->alignment.ahead)
		return STP16_ERROR_UNSTABLE;

	bitmap_or(scan->answered, scan->answered, scan->reading.answered, STP16_MAX_CHIPS);

	return STP16_OK;
}

/* The first of the scan's outputs on that @chip, or -1 if it has none */
static int stp16_detect_first_output(const struct stp16_scan *scan, unsigned int chip)
{
	unsigned int start = chip * scan->test.chip_outputs;
	unsigned int end = start + scan->test.chip_outputs;
	unsigned int output = find_next_bit(scan->outputs, end, start);

	return output < end ? output : -1;
}

/* Runs an echo test if a chip that a verdict depends on has given nothing but a possible echo. */
static enum stp16_status stp16_detect_rule_out_echo(struct stp16_diag *diag)
{
	struct stp16_scan *scan = &diag->scan;
	unsigned int chip, chips = scan->test.outputs / scan->test.chip_outputs;
	DECLARE_BITMAP(outputs, STP16_MAX_OUTPUTS) = { };
	DECLARE_BITMAP(doubted, STP16_MAX_CHIPS) = { };
	enum stp16_status status;

	for_each_clear_bit(chip, scan->answered, chips) {
		int output = stp16_detect_first_output(scan, chip);

		if (output < 0)
			continue;

		/* Light one of its outputs, which keeps a power-saving part awake. */
		__set_bit(chip, doubted);
		__set_bit(output, outputs);
	}

	/*
	 * Chip 0, next to MOSI, matters even with no output in the scan. The marker enters there,
	 * so only it can show that the chips are late. If it missed the key they look early, and
	 * every verdict is one output off.
	 */
	if (!test_bit(0, scan->answered) && !diag->alignment.late)
		__set_bit(0, doubted);

	if (bitmap_empty(doubted, STP16_MAX_CHIPS))
		return STP16_OK;

	status = stp16_detect_test(diag, STP16_ECHO_TEST, outputs);
	if (status != STP16_OK)
		return status;

	if (!bitmap_subset(doubted, scan->answered, STP16_MAX_CHIPS))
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

/* Tests all outputs, together or in halves. Leaves those that do not read good in @suspects. */
static enum stp16_status stp16_detect_survey(struct stp16_diag *diag, unsigned long *suspects)
{
	struct stp16_scan *scan = &diag->scan;
	const unsigned long *outputs = scan->outputs;
	unsigned int nbits = scan->test.outputs, next = 0;
	unsigned int size = bitmap_weight(outputs, nbits);
	DECLARE_BITMAP(group, STP16_MAX_OUTPUTS);
	enum stp16_status status;
	unsigned int tests = 1;

	/*
	 * One wrong bit can move the marker, so a new alignment is measured
	 * twice: on half of the outputs each time, which lights none for longer.
	 */
	if (!diag->alignment.found) {
		size = DIV_ROUND_UP(size, 2);
		tests = 2;
	}

	bitmap_copy(suspects, outputs, nbits);
	while (tests--) {
		/* A lone output has no second half, so it is tested again. */
		if (!stp16_detect_next_group(outputs, nbits, &next, size, group))
			bitmap_copy(group, outputs, nbits);

		status = stp16_detect_test(diag, STP16_SURVEY, group);
		if (status != STP16_OK)
			return status;

		bitmap_andnot(suspects, suspects, scan->reading.good, nbits);
	}

	return stp16_detect_rule_out_echo(diag);
}

/*
 * Finds the faults among @outputs, in small groups. The supply is known to feed @safe_at_once
 * of them, or nothing is known if that is 0.
 */
static enum stp16_status stp16_detect_confirm(struct stp16_diag *diag,
					      const unsigned long *outputs,
					      unsigned int safe_at_once)
{
	struct stp16_scan *scan = &diag->scan;
	unsigned int nbits = scan->test.outputs, next = 0;
	unsigned int min_size = DIV_ROUND_UP(bitmap_weight(outputs, nbits), STP16_MAX_GROUPS);
	unsigned int size = clamp(safe_at_once, min_size, scan->test.chip_outputs);
	const struct stp16_reading *reading = &scan->reading;
	unsigned long *faulty = scan->faulty;
	DECLARE_BITMAP(group, STP16_MAX_OUTPUTS);
	enum stp16_status status;

	bitmap_zero(faulty, nbits);
	while (stp16_detect_next_group(outputs, nbits, &next, size, group)) {
		status = stp16_detect_test(diag, STP16_CONFIRMATION, group);
		if (status != STP16_OK)
			return status;

		bitmap_andnot(group, group, reading->good, nbits);
		if (!bitmap_equal(group, reading->bad, nbits))
			return STP16_ERROR_UNSTABLE;

		bitmap_or(faulty, faulty, group, nbits);
	}

	return stp16_detect_rule_out_echo(diag);
}

/* For when the survey cannot be trusted */
static enum stp16_status stp16_detect_confirm_all(struct stp16_diag *diag)
{
	return stp16_detect_confirm(diag, diag->scan.outputs, 0);
}

static enum stp16_status stp16_detect_try(struct stp16_diag *diag)
{
	struct stp16_scan *scan = &diag->scan;
	unsigned int nbits = scan->test.outputs, safe_at_once = 0;
	unsigned int count = bitmap_weight(scan->outputs, nbits);
	DECLARE_BITMAP(suspects, STP16_MAX_OUTPUTS);
	bool may_have_sagged, survey_was_right, all_were_retested;
	enum stp16_status status;

	bitmap_zero(scan->answered, STP16_MAX_CHIPS);

	/*
	 * Under a sagging supply the results can be noise, and blur the marker. Smaller groups
	 * help then, but a lone output is the smallest already.
	 */
	status = stp16_detect_survey(diag, suspects);
	may_have_sagged = status == STP16_ERROR_UNSTABLE || status == STP16_ERROR_LOST_DATA;
	if (may_have_sagged && count > 1) {
		diag->alignment.found = false;
		return stp16_detect_confirm_all(diag);
	}
	if (status != STP16_OK)
		return status;

	/* With no new suspect, nothing hints at a weak supply, so larger groups can save time. */
	if (bitmap_subset(suspects, diag->faulty, nbits))
		safe_at_once = count - bitmap_weight(suspects, nbits);

	status = stp16_detect_confirm(diag, suspects, safe_at_once);
	if (status != STP16_OK)
		return status;

	survey_was_right = bitmap_equal(scan->faulty, suspects, nbits);
	all_were_retested = bitmap_equal(suspects, scan->outputs, nbits);
	if (survey_was_right || all_were_retested)
		return STP16_OK;

	/* A supply that sags can also hide a short. */
	return stp16_detect_confirm_all(diag);
}

/* Shifts a word from SDI to SDO, to tell a broken wire or a wrong length from other trouble. */
static enum stp16_status stp16_detect_check_loop(struct stp16_diag *diag)
{
	struct stp16_scan *scan = &diag->scan;
	unsigned int clocks, chips;
	enum stp16_status status;

	scan->step.passes = NULL;
	status = stp16_detect_step(diag, &clocks);
	if (status != STP16_OK)
		return status;

	stp16_debugfs_add(scan, "loop from SDI to SDO: %u clocks", clocks);
	chips = DIV_ROUND_CLOSEST(clocks, scan->test.chip_outputs);
	scan->chips_found = chips;
	diag->loop_broken = chips * scan->test.chip_outputs != scan->test.outputs;
	if (!diag->loop_broken)
		return STP16_OK;

	return clocks ? STP16_ERROR_CHAIN_LENGTH : STP16_ERROR_NO_READBACK;
}

static enum stp16_status stp16_detect_keep_trying(struct stp16_diag *diag)
{
	enum stp16_status status, errors[STP16_TRIES];
	unsigned int tries;

	/* While the wiring is wrong, there is no point in flashing the LEDs. */
	status = diag->loop_broken ? stp16_detect_check_loop(diag) : STP16_OK;
	if (status != STP16_OK)
		return status;

	for (tries = 0; tries < STP16_TRIES; tries++) {
		struct stp16_alignment proven = diag->alignment;

		status = stp16_detect_try(diag);
		if (status == STP16_OK)
			return status;

		/* A try that was cut short may have measured a new alignment only once. */
		if (status == STP16_UNTESTED) {
			diag->alignment = proven;
			return status;
		}

		diag->alignment.found = false;
		if (status == STP16_ERROR_BUS)
			return status;

		stp16_debugfs_add_error(&diag->scan, tries + 1, status);
		errors[tries] = status;
	}

	status = stp16_detect_check_loop(diag);
	if (status != STP16_OK)
		return status;

	/* Name a cause only if two of the three tries agree on it. */
	if (errors[0] == errors[1] || errors[0] == errors[2])
		return errors[0];

	return errors[1] == errors[2] ? errors[1] : STP16_ERROR_UNSTABLE;
}

/*
 * Scans diag->scan.outputs. Returns STP16_OK once each has a verdict, good or not, or
 * else an error, or STP16_UNTESTED if there was nothing to test or the scan was cancelled.
 */
enum stp16_status stp16_detect(struct stp16_diag *diag)
{
	enum stp16_status status = STP16_UNTESTED;
	struct stp16_scan *scan = &diag->scan;

	scan->cancelled = false;
	scan->step.must_be_lit = diag->lit_only ? scan->outputs : NULL;

	/* Whenever outputs go dark, a scan of lit outputs only begins again without them. */
	while (status == STP16_UNTESTED && !scan->cancelled &&
	       !bitmap_empty(scan->outputs, scan->test.outputs))
		status = stp16_detect_keep_trying(diag);

	if (status == STP16_OK)
		stp16_debugfs_add(scan, "verdict: faulty [%*pbl]", scan->test.outputs,
				  scan->faulty);
	else if (scan->cancelled)
		stp16_debugfs_add(scan, "cancelled");
	stp16_debugfs_publish(diag);

	return status;
}
