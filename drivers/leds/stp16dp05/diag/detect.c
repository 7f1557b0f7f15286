// SPDX-License-Identifier: GPL-2.0-only
/*
 * Chooses the tests of one scan. No single pass is trusted.
 * Documentation/leds/stp16dp05/internals.rst walks through a scan.
 */

#include <linux/jiffies.h>
#include <linux/math.h>
#include <linux/minmax.h>

#include "diag.h"

#define STP16_TRIES		3

/* Suspects are lit one by one, unless that takes more tests than this. */
#define STP16_MAX_GROUPS	STP16_MAX_CHIPS

/* More outputs than this do not fail or waver at once, each by itself. */
#define STP16_FEW_OUTPUTS	8

/* The confirmations in which a new fault must show */
#define STP16_TESTS_TO_PROVE	3

static void stp16_detect_doubt_alignment(struct stp16_diag *diag)
{
	diag->alignment.found = false;
	diag->scan.has_lost_alignment = true;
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

	status = stp16_test_outputs(diag, STP16_ECHO_TEST, outputs);
	if (status != STP16_OK)
		return status;

	if (bitmap_subset(doubted, scan->answered, STP16_MAX_CHIPS))
		return STP16_OK;

	/* A chip whose output has gone dark has had no fair test. */
	if (!bitmap_subset(outputs, scan->outputs, scan->test.outputs))
		return STP16_UNTESTED;

	return STP16_ERROR_NO_RESPONSE;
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

/* Call after the survey. */
static void stp16_detect_weigh_suspects(struct stp16_diag *diag)
{
	struct stp16_scan *scan = &diag->scan;
	unsigned int nbits = scan->test.outputs;
	bool is_quiet = !scan->has_lost_alignment && !stp16_status_is_error(diag->status);
	DECLARE_BITMAP(fresh, STP16_MAX_OUTPUTS);

	bitmap_andnot(fresh, scan->suspects, diag->faulty, nbits);
	scan->new_suspects = bitmap_weight(fresh, nbits);

	/*
	 * Two cases need only one confirmation. Many suspects take many tests, whose markers all
	 * show that there is little noise. And a lamp that is lit may go dark soon, so a scan of
	 * lit outputs hurries unless it has seen a sign of noise.
	 */
	if (scan->new_suspects > STP16_FEW_OUTPUTS || (diag->lit_only && is_quiet))
		bitmap_or(scan->proven, scan->proven, scan->failed_survey, nbits);
}

/* Tests all outputs, together or in halves. Those that do not read good are the suspects. */
static enum stp16_status stp16_detect_survey(struct stp16_diag *diag)
{
	struct stp16_scan *scan = &diag->scan;
	const unsigned long *outputs = scan->outputs;
	unsigned int nbits = scan->test.outputs, next = 0;
	unsigned int size = bitmap_weight(outputs, nbits);
	DECLARE_BITMAP(group, STP16_MAX_OUTPUTS);
	bool in_halves = !diag->alignment.found;
	enum stp16_status status;
	unsigned int tests = 1;

	/*
	 * One wrong bit can move the marker, so a new alignment is measured
	 * twice: on half of the outputs each time, which lights none for longer.
	 */
	if (in_halves) {
		size = DIV_ROUND_UP(size, 2);
		tests = 2;
	}

	/* Those that are known to be loose get a watch in any case. */
	bitmap_andnot(scan->suspects, outputs, scan->wavering, nbits);
	while (tests--) {
		/* A lone output has no second half, so it is tested again. */
		if (!stp16_detect_next_group(outputs, nbits, &next, size, group))
			bitmap_copy(group, outputs, nbits);

		status = stp16_test_outputs(diag, STP16_SURVEY, group);
		if (status != STP16_OK)
			return status;

		/* A half that has gone dark has measured nothing. */
		if (in_halves && !bitmap_intersects(group, outputs, nbits))
			return STP16_UNTESTED;

		bitmap_andnot(scan->suspects, scan->suspects, scan->good, nbits);
		bitmap_or(scan->failed_survey, scan->failed_survey, scan->bad, nbits);
	}
	stp16_detect_weigh_suspects(diag);

	return stp16_detect_rule_out_echo(diag);
}

static bool stp16_detect_too_many_waver(const struct stp16_scan *scan)
{
	return bitmap_weight(scan->wavering, scan->test.outputs) > STP16_FEW_OUTPUTS;
}

/* Sorts the outputs of the @group that was just tested into the good, faulty and wavering. */
static void stp16_detect_sort_group(struct stp16_scan *scan, const unsigned long *group)
{
	unsigned int output;

	for_each_set_bit(output, group, scan->test.outputs) {
		bool is_bad = test_bit(output, scan->bad);
		bool is_good = test_bit(output, scan->good);
		bool was_bad = test_bit(output, scan->faulty);

		/* It has gone dark. */
		if (!test_bit(output, scan->outputs))
			continue;

		__assign_bit(output, scan->faulty, is_bad);
		if (!is_bad && (!is_good || was_bad))
			__set_bit(output, scan->wavering);
	}
}

/* Noise can spoil an output's bit in two passes or three, so a new fault must show in more. */
static enum stp16_status stp16_detect_confirm_group(struct stp16_diag *diag, unsigned long *group)
{
	struct stp16_scan *scan = &diag->scan;
	unsigned int tests, nbits = scan->test.outputs;
	enum stp16_status status;

	for (tests = 0; tests < STP16_TESTS_TO_PROVE; tests++) {
		status = stp16_test_outputs(diag, STP16_CONFIRMATION, group);
		if (status != STP16_OK)
			return status;

		stp16_detect_sort_group(scan, group);
		if (stp16_detect_too_many_waver(scan))
			return STP16_ERROR_UNSTABLE;

		bitmap_and(group, group, scan->faulty, nbits);
		if (!bitmap_andnot(group, group, scan->proven, nbits))
			return STP16_OK;
	}

	bitmap_or(scan->proven, scan->proven, group, nbits);

	return STP16_OK;
}

/* Moves up to @size outputs from @left to @group. In a scan of lit outputs, dark ones come last. */
static void stp16_detect_take_group(struct stp16_diag *diag, unsigned long *left, unsigned int size,
				    unsigned long *group)
{
	unsigned int nbits = diag->scan.test.outputs, next = 0;
	DECLARE_BITMAP(ready, STP16_MAX_OUTPUTS);

	bitmap_copy(ready, left, nbits);
	if (diag->lit_only)
		stp16_light_prefer_lit(diag->light, ready);

	stp16_detect_next_group(ready, nbits, &next, size, group);
	bitmap_andnot(left, left, group, nbits);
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
	unsigned int nbits = scan->test.outputs;
	unsigned int min_size = DIV_ROUND_UP(bitmap_weight(outputs, nbits), STP16_MAX_GROUPS);
	unsigned int size = clamp(safe_at_once, min_size, scan->test.chip_outputs);
	DECLARE_BITMAP(group, STP16_MAX_OUTPUTS);
	DECLARE_BITMAP(left, STP16_MAX_OUTPUTS);
	enum stp16_status status;

	bitmap_copy(left, outputs, nbits);
	while (!bitmap_empty(left, nbits)) {
		stp16_detect_take_group(diag, left, size, group);
		status = stp16_detect_confirm_group(diag, group);
		if (status != STP16_OK)
			return status;
	}

	return stp16_detect_rule_out_echo(diag);
}

/* For when the survey cannot be trusted */
static enum stp16_status stp16_detect_confirm_all(struct stp16_diag *diag)
{
	return stp16_detect_confirm(diag, diag->scan.outputs, 0);
}

/* Fills @cleared with the suspects that have read good since. Returns whether there are any. */
static bool stp16_detect_get_cleared(const struct stp16_scan *scan, unsigned long *cleared)
{
	bitmap_andnot(cleared, scan->suspects, scan->faulty, scan->test.outputs);

	return bitmap_andnot(cleared, cleared, scan->wavering, scan->test.outputs);
}

/* Sorts the scan's outputs into the good, the faulty and the wavering. */
static enum stp16_status stp16_detect_sort(struct stp16_diag *diag)
{
	struct stp16_scan *scan = &diag->scan;
	unsigned int nbits = scan->test.outputs, safe_at_once = 0;
	unsigned int count = bitmap_weight(scan->outputs, nbits);
	DECLARE_BITMAP(cleared, STP16_MAX_OUTPUTS);
	bool may_have_sagged, all_were_retested;
	enum stp16_status status;

	/*
	 * Under a sagging supply the results can be noise, and blur the marker. Smaller groups
	 * help then, but a lone output is the smallest already.
	 */
	status = stp16_detect_survey(diag);
	may_have_sagged = status == STP16_ERROR_UNSTABLE || status == STP16_ERROR_LOST_DATA;
	if (may_have_sagged && count > 1) {
		stp16_detect_doubt_alignment(diag);
		bitmap_zero(scan->suspects, nbits);
		return stp16_detect_confirm_all(diag);
	}
	if (status != STP16_OK)
		return status;

	/* With no new suspect, nothing hints at a weak supply, so larger groups can save time. */
	if (!scan->new_suspects)
		safe_at_once = bitmap_weight(scan->outputs, nbits) -
			       bitmap_weight(scan->suspects, nbits) -
			       bitmap_weight(scan->wavering, nbits);

	status = stp16_detect_confirm(diag, scan->suspects, safe_at_once);
	if (status != STP16_OK)
		return status;

	/* If the suspects have all gone dark, nothing tells whether the supply has sagged. */
	if (scan->new_suspects && bitmap_empty(scan->suspects, nbits))
		return STP16_UNTESTED;

	all_were_retested = bitmap_equal(scan->suspects, scan->outputs, nbits);
	if (!stp16_detect_get_cleared(scan, cleared) || all_were_retested)
		return STP16_OK;

	/* A supply that sags can also hide a short. */
	return stp16_detect_confirm_all(diag);
}

/* Gives the wavering outputs their verdicts. */
static enum stp16_status stp16_detect_watch(struct stp16_diag *diag)
{
	struct stp16_scan *scan = &diag->scan;
	unsigned int output, nbits = scan->test.outputs;
	DECLARE_BITMAP(cleared, STP16_MAX_OUTPUTS);
	enum stp16_status status;

	if (stp16_detect_too_many_waver(scan))
		return STP16_ERROR_UNSTABLE;

	for_each_set_bit(output, scan->wavering, nbits) {
		status = stp16_watch(diag, output);
		if (status != STP16_OK)
			return status;
	}

	/* Several suspects that turn out good are the supply's doing, but one may be loose. */
	stp16_detect_get_cleared(scan, cleared);
	if (bitmap_weight(cleared, nbits) != 1)
		return STP16_OK;

	output = find_first_bit(cleared, nbits);
	__set_bit(output, scan->wavering);
	status = stp16_watch(diag, output);
	if (status == STP16_UNTESTED || status == STP16_ERROR_BUS)
		return status;

	/* If noise or the supply has spoilt that watch, the output's confirmation stands. */
	return STP16_OK;
}

static enum stp16_status stp16_detect_try(struct stp16_diag *diag)
{
	struct stp16_scan *scan = &diag->scan;
	unsigned int nbits = scan->test.outputs;
	enum stp16_status status;

	if (diag->lit_only)
		stp16_light_drop_dark(diag->light, scan->outputs);
	if (bitmap_empty(scan->outputs, nbits))
		return STP16_UNTESTED;

	bitmap_zero(scan->answered, STP16_MAX_CHIPS);
	scan->new_suspects = 0;
	bitmap_zero(scan->failed_survey, nbits);
	bitmap_copy(scan->proven, diag->faulty, nbits);
	bitmap_zero(scan->faulty, nbits);
	bitmap_zero(scan->loose, nbits);
	bitmap_and(scan->wavering, diag->loose, scan->outputs, nbits);

	status = stp16_detect_sort(diag);
	if (status != STP16_OK)
		return status;

	status = stp16_detect_watch(diag);
	if (status != STP16_OK)
		return status;

	return bitmap_empty(scan->outputs, nbits) ? STP16_UNTESTED : STP16_OK;
}

/* Shifts a word from SDI to SDO, to tell a broken wire or a wrong length from other trouble. */
static enum stp16_status stp16_detect_check_loop(struct stp16_diag *diag)
{
	struct stp16_scan *scan = &diag->scan;
	unsigned int clocks, chips;
	enum stp16_status status;

	scan->step.passes = NULL;
	scan->step.must_be_lit = NULL;
	status = stp16_test_step(diag, &clocks);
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

		stp16_detect_doubt_alignment(diag);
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
	scan->has_lost_alignment = false;
	scan->began = jiffies;
	scan->waited = 0;
	if (diag->lit_only)
		stp16_light_drop_dark(diag->light, scan->outputs);

	/* If outputs that have gone dark were needed for a proof, begin again without them. */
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
