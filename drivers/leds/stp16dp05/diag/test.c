// SPDX-License-Identifier: GPL-2.0-only
/*
 * Has the worker test some outputs, and tells which are good and which bad.
 *
 * In a scan of lit outputs, some may go dark between two passes. The test goes on without them,
 * and they get another as they come back. Those that stay away for too long leave the scan.
 */

#include <linux/jiffies.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "diag.h"

/* Its bits alternate, since unchanging data may put a power-saving part to sleep. */
#define STP16_ECHO_TEST_FILL	0x55

#define STP16_ALIGNMENT_TESTS	3

/* Tests of the same outputs, for the sake of those that keep going dark */
#define STP16_MAX_ROUNDS	8

#define STP16_PATIENCE_MS		20
#define STP16_SUSPECT_PATIENCE_MS	1000
#define STP16_PATIENCE_FACTOR		4

/*
 * How many jiffies in all the scan may wait for dark outputs, by @now. That grows with the time
 * that it has worked: a lamp that blinks quickly is back by then, and one that blinks slowly
 * seldom leaves during a scan. A new suspect is rare, and worth a longer wait.
 */
static unsigned long stp16_test_patience(const struct stp16_scan *scan, unsigned long now)
{
	unsigned int ms = scan->new_suspects ? STP16_SUSPECT_PATIENCE_MS : STP16_PATIENCE_MS;
	unsigned long worked = now - scan->began - scan->waited;

	return msecs_to_jiffies(ms) + STP16_PATIENCE_FACTOR * worked;
}

/* Runs an outdated step again as its outputs are lit, while the scan's patience lasts. */
static int stp16_test_step_when_lit(struct stp16_diag *diag)
{
	struct stp16_scan *scan = &diag->scan;
	unsigned long began = jiffies;
	unsigned long until = began + stp16_test_patience(scan, began) - scan->waited;
	int ret = STP16_STEP_OUTDATED;

	while (ret == STP16_STEP_OUTDATED && time_before(jiffies, until)) {
		stp16_light_await_lit(diag->light, scan->stayed_lit,
				      max_t(long, until - jiffies, 0));
		ret = stp16_light_run_step(diag->light, &scan->step);
	}
	scan->waited += jiffies - began;

	return ret;
}

/* Runs the scan's step. Returns STP16_UNTESTED if that is cancelled, or its outputs stay dark. */
enum stp16_status stp16_test_step(struct stp16_diag *diag, unsigned int *result)
{
	struct stp16_scan *scan = &diag->scan;
	int ret;

	ret = stp16_light_run_step(diag->light, &scan->step);
	if (ret == STP16_STEP_OUTDATED)
		ret = stp16_test_step_when_lit(diag);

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
	test->is_late = false;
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

/* Runs the test that is prepared. Returns STP16_OK if its samples could be decoded. */
static enum stp16_status stp16_test_run(struct stp16_diag *diag)
{
	struct stp16_scan *scan = &diag->scan;
	struct stp16_test *test = &scan->test;
	enum stp16_status status;
	unsigned int next, done;

	bitmap_copy(scan->stayed_lit, test->pass[STP16_PASS_MARKED].pattern, test->outputs);
	scan->step.must_be_lit = NULL;
	if (diag->lit_only && !bitmap_empty(scan->stayed_lit, test->outputs))
		scan->step.must_be_lit = scan->stayed_lit;

	for (next = 0; next < test->num_passes; next += done) {
		scan->step.passes = &test->pass[next];
		scan->step.count = test->num_passes - next;
		status = stp16_test_step(diag, &done);
		if (status != STP16_OK)
			return status;
	}

	stp16_decode(test, &scan->reading);
	stp16_debugfs_add_test(scan);

	return scan->reading.flaw;
}

/*
 * On late chips, an OUT0 that reads 0 and then 1 looks like the marker of early ones. Whether
 * there is cause to think so of this test: they were late before, or the scan has had trouble.
 */
static bool stp16_test_may_look_early(const struct stp16_diag *diag)
{
	if (diag->scan.reading.alignment.late)
		return false;

	return diag->alignment.found ? diag->alignment.late : diag->scan.has_lost_alignment;
}

/*
 * Finds out from tests with nothing lit whether the chips are late, and then tests @outputs again.
 * Even a dark OUT0 might waver, so there are a few, and a spare pass keeps them out of its step.
 */
static enum stp16_status stp16_test_realign(struct stp16_diag *diag, enum stp16_purpose purpose,
					    const unsigned long *outputs)
{
	struct stp16_scan *scan = &diag->scan;
	enum stp16_status status;
	bool is_late = false;
	unsigned int tests;

	for (tests = 0; tests < STP16_ALIGNMENT_TESTS && !is_late; tests++) {
		stp16_test_prepare(&scan->test, STP16_ALIGNMENT_TEST, stp16_no_outputs);
		scan->test.num_passes++;
		status = stp16_test_run(diag);
		if (status != STP16_OK)
			return status;

		is_late = scan->reading.alignment.late;
	}

	stp16_test_prepare(&scan->test, purpose, outputs);
	scan->test.is_late = is_late;

	return stp16_test_run(diag);
}

/* Tests @outputs together. The test is unstable unless the marker is where it was before. */
static enum stp16_status stp16_test_once(struct stp16_diag *diag, enum stp16_purpose purpose,
					 const unsigned long *outputs)
{
	struct stp16_scan *scan = &diag->scan;
	const struct stp16_alignment *measured = &scan->reading.alignment;
	enum stp16_status status;

	stp16_test_prepare(&scan->test, purpose, outputs);
	status = stp16_test_run(diag);
	if (status == STP16_OK && stp16_test_may_look_early(diag))
		status = stp16_test_realign(diag, purpose, outputs);
	if (status != STP16_OK)
		return status;

	if (!diag->alignment.found)
		diag->alignment = *measured;
	if (measured->late != diag->alignment.late || measured->ahead != diag->alignment.ahead)
		return STP16_ERROR_UNSTABLE;

	bitmap_or(scan->answered, scan->answered, scan->reading.answered, STP16_MAX_CHIPS);

	return STP16_OK;
}

/*
 * Tests @outputs, and leaves the result in scan->good and scan->bad. Any that it cannot test,
 * since they are dark, it takes out of scan->outputs.
 */
enum stp16_status stp16_test_outputs(struct stp16_diag *diag, enum stp16_purpose purpose,
				     const unsigned long *outputs)
{
	struct stp16_scan *scan = &diag->scan;
	unsigned int round, nbits = scan->test.outputs;
	DECLARE_BITMAP(left, STP16_MAX_OUTPUTS);
	enum stp16_status status;

	bitmap_zero(scan->good, nbits);
	bitmap_zero(scan->bad, nbits);
	bitmap_copy(left, outputs, nbits);

	for (round = 0; round < STP16_MAX_ROUNDS; round++) {
		status = stp16_test_once(diag, purpose, left);
		if (status == STP16_UNTESTED && !scan->cancelled)
			break;
		if (status != STP16_OK)
			return status;

		bitmap_replace(scan->good, scan->good, scan->reading.good, scan->stayed_lit, nbits);
		bitmap_replace(scan->bad, scan->bad, scan->reading.bad, scan->stayed_lit, nbits);
		if (!bitmap_andnot(left, left, scan->stayed_lit, nbits))
			return STP16_OK;
	}

	stp16_debugfs_add(scan, "left out, as dark: [%*pbl]", nbits, left);
	bitmap_andnot(scan->outputs, scan->outputs, left, nbits);
	bitmap_andnot(scan->suspects, scan->suspects, left, nbits);
	bitmap_andnot(scan->wavering, scan->wavering, left, nbits);
	bitmap_andnot(scan->faulty, scan->faulty, left, nbits);

	return STP16_OK;
}
