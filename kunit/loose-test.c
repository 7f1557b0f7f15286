// SPDX-License-Identifier: GPL-2.0-only
/* Loose contacts, which must be found, and what only looks like them. All is seeded. */

#include <linux/module.h>

#include "rig.h"

#define SCANS	40

static unsigned int rounds = 1;
module_param(rounds, uint, 0444);
MODULE_PARM_DESC(rounds, "How many times as many scans to make under noise");

RIG_WIRINGS(hosts, RIG_HOSTS);
RIG_WIRINGS(hosts_and_widths, RIG_HOSTS, "bits", "pi_8");

/* Scans, and returns false for an error. Otherwise @blamed gets the verdict. */
static bool scan(struct rig *rig, unsigned long *blamed)
{
	const char *line;

	rig_scan(rig);
	line = rig_read(rig, "diagnostics");
	bitmap_zero(blamed, SIM_MAX_OUTPUTS);
	if (str_has_prefix(line, "fault "))
		KUNIT_ASSERT_EQ(rig->test, bitmap_parselist(line + 6, blamed, rig->outputs), 0);

	return !str_has_prefix(line, "error");
}

/* No good LED is blamed, and no dead one is missed. */
static void assert_fair(struct rig *rig, const unsigned long *blamed)
{
	unsigned int i;

	for (i = 0; i < rig->outputs; i++)
		if (!test_bit(i, rig->model->loose))
			KUNIT_ASSERT_EQ_MSG(rig->test, !!test_bit(i, blamed),
					    rig->model->fault[i] != SIM_GOOD,
					    "output %u, readings %#x, noise %u", i,
					    rig->model->readings, rig->board->miso_noise);
}

/*
 * A contact that holds through a scan is not seen in it. But once found, it stays found, unless it
 * has never been seen to close: then it was taken for dead, and seems mended once.
 */
static void find_loose_contacts(struct rig *rig, unsigned int scans)
{
	DECLARE_BITMAP(missed, SIM_MAX_OUTPUTS);
	DECLARE_BITMAP(before, SIM_MAX_OUTPUTS) = { };
	DECLARE_BITMAP(blamed, SIM_MAX_OUTPUTS);
	unsigned int lapses = 0;

	bitmap_copy(missed, rig->model->loose, SIM_MAX_OUTPUTS);
	while (scans--) {
		KUNIT_ASSERT_TRUE_MSG(rig->test, scan(rig, blamed), "%*pbl are loose, readings %#x",
				      rig->outputs, rig->model->loose, rig->model->readings);
		assert_fair(rig, blamed);
		bitmap_andnot(missed, missed, blamed, rig->outputs);
		lapses += !bitmap_subset(before, blamed, rig->outputs);
		bitmap_copy(before, blamed, rig->outputs);
	}

	KUNIT_ASSERT_TRUE_MSG(rig->test, bitmap_empty(missed, rig->outputs), "%*pbl, readings %#x",
			      rig->outputs, missed, rig->model->readings);
	KUNIT_ASSERT_LE(rig->test, lapses, 1);
}

static void mend(struct rig *rig)
{
	bitmap_zero(rig->model->loose, SIM_MAX_OUTPUTS);
	rig->model->bad_window = 0;
	rig_assert_scan(rig, rig_true_line(rig));
}

/* The first output lies next to the marker, so it gets every other round. */
static void one_loose_contact_is_a_fault(struct kunit *test)
{
	struct rig *rig = rig_open(test, rig_wiring_param(test), 2);
	unsigned int round;

	rig->model->fault[5] = SIM_OPEN;
	for (round = 0; round < SCANS; round += rig_stride(rig)) {
		rig->model->readings = rig_random(rig, SIM_READINGS);
		mend(rig);

		rig->model->loose_percent = round % 4 < 2 ? 50 : 40 + rig_random(rig, 60);
		__set_bit(round % 2 ? 0 : 6 + rig_random(rig, rig->outputs - 6), rig->model->loose);
		find_loose_contacts(rig, 12);
	}
}

static void a_few_are_all_found(struct kunit *test)
{
	struct rig *rig = rig_open(test, rig_wiring_param(test), 3);
	unsigned int round, i;

	rig->model->fault[20] = SIM_SHORT_SUPPLY;
	rig->model->loose_percent = 50;
	for (round = 0; round < 12; round += rig_stride(rig)) {
		mend(rig);
		for (i = 0; i < 2 + round % 6; i++)
			__set_bit(rig_random(rig, 20), rig->model->loose);
		find_loose_contacts(rig, 12);
	}
}

static void the_longest_chain(struct kunit *test)
{
	struct rig *rig = rig_open(test, "pi", 64);

	rig->model->fault[700] = SIM_OPEN;
	rig->model->loose_percent = 50;
	__set_bit(0, rig->model->loose);
	__set_bit(1023, rig->model->loose);
	find_loose_contacts(rig, 8);
}

/* In every other window, so that each test has it, in its first pass or in its second */
static void a_steady_waver_is_found_at_once(struct kunit *test)
{
	struct rig *rig = rig_open(test, rig_wiring_param(test), 2);
	static const unsigned int outputs[] = { 0, 2, 7, 15 };
	char line[16];
	unsigned int i;

	rig->model->bad_window_every = 2;
	for (i = 0; i < 16 * ARRAY_SIZE(outputs); i += rig_stride(rig)) {
		rig->model->readings = (i & 1 ? SIM_RESULT_EARLY : 0) |
				       (i & 2 ? SIM_OFF_READS_ONE : 0);
		mend(rig);

		rig->model->bad_window = i & 4 ? 1 : 2;
		rig->model->bad_output = outputs[i / 16];
		snprintf(line, sizeof(line), "fault %u", outputs[i / 16]);
		if (i & 8) {
			rig_unbind(rig);
			KUNIT_ASSERT_EQ(test, rig_bind(rig), 0);
			KUNIT_ASSERT_STREQ_MSG(test, rig_read(rig, "diagnostics"), line, "%u", i);
		}
		rig_assert_scan(rig, line);
		rig_assert_scan(rig, line);
	}
}

static void a_lit_scan_finds_it_and_lights_no_other(struct kunit *test)
{
	struct rig *rig = rig_open(test, rig_wiring_param(test), 2);
	unsigned int lit, i;

	KUNIT_ASSERT_EQ(test, rig_write(rig, "scan_outputs", "lit"), 0);
	rig->model->loose_percent = 50;
	sim_board_mark(rig->board);
	for (lit = 0; lit < 3; lit++) {
		KUNIT_ASSERT_EQ(test, rig_set(rig, lit, 255), 0);
		__set_bit(0, rig->model->loose);
		find_loose_contacts(rig, 12);
		mend(rig);
	}

	sim_board_look(rig->board);
	for (i = lit; i < rig->outputs; i++)
		KUNIT_EXPECT_EQ(test, rig->model->light[i].lit_ns, 0);
}

/* Lets scans test the first @count outputs alone. */
static void use_outputs(struct rig *rig, unsigned int count)
{
	char list[16] = "";

	if (count < rig->outputs)
		snprintf(list, sizeof(list), "%u-%u", count, rig->outputs - 1);
	KUNIT_ASSERT_EQ(rig->test, rig_write(rig, "scan_ignore", list), 0);
}

static const unsigned int noise_rates[] = { 10, 20, 30, 50, 100, 300, 1000, 3000, 10000 };

static void describe_noise(const unsigned int *one_in, char *desc)
{
	snprintf(desc, KUNIT_PARAM_DESC_SIZE, "1 bit in %u", *one_in);
}

KUNIT_ARRAY_PARAM(noise_rates, noise_rates, describe_noise);

/* The fewer the outputs, the fewer bits can give the noise away. */
static void noise_blames_no_good_led(struct kunit *test)
{
	static const unsigned int counts[] = { 1, 2, 3, 8, 32 };
	unsigned int one_in = *(const unsigned int *)test->param_value;
	unsigned int host, i, scans = 0, verdicts = 0;
	DECLARE_BITMAP(blamed, SIM_MAX_OUTPUTS);

	for (host = 0; host < ARRAY_SIZE(hosts_list); host++) {
		struct rig *rig = rig_open(test, hosts_list[host], 2);

		memset(rig->levels, 255, rig->outputs);
		KUNIT_ASSERT_EQ(test, rig_write_levels(rig), 0);
		prandom_seed_state(&rig->model->random, one_in);
		rig->model->fault[20] = SIM_OPEN;
		rig->model->loose_percent = 50;
		for (i = 0; i < 2 * SCANS * rounds; i += rig_stride(rig), scans++) {
			unsigned int count = counts[i / 4 % ARRAY_SIZE(counts)];
			const char *outputs = i / 4 % 3 ? "all" : "lit";

			/* A quiet scan now and then, or a broken loop would end all others early */
			if (i % 4 == 0) {
				rig->board->miso_noise = 0;
				rig->model->readings = rig_random(rig, SIM_READINGS);
				KUNIT_ASSERT_EQ(test, rig_write(rig, "scan_outputs", outputs), 0);
				use_outputs(rig, 1);
				rig_scan(rig);
			}

			use_outputs(rig, count);
			__assign_bit(7, rig->model->loose, i % 40 >= 20);
			rig->board->miso_noise = one_in;
			if (!scan(rig, blamed))
				continue;

			verdicts++;
			if (count <= 20)
				__set_bit(20, blamed);
			assert_fair(rig, blamed);
		}
	}

	kunit_info(test, "1 bit in %u: %u of %u scans gave a verdict\n", one_in, verdicts, scans);
	if (one_in >= 3000)
		KUNIT_EXPECT_GE(test, verdicts, scans * 9 / 10);
}

/* The LEDs' supply drops out for one window in so many. No LED is to blame for that. */
static void a_loose_supply_blames_none(struct kunit *test)
{
	static const unsigned int counts[] = { 2, 4, 32 };
	struct rig *rig = rig_open(test, rig_wiring_param(test), 2);
	DECLARE_BITMAP(blamed, SIM_MAX_OUTPUTS);
	unsigned int i;

	rig->model->bad_output = SIM_MAX_OUTPUTS;
	for (i = 0; i < 3 * SCANS; i += rig_stride(rig)) {
		use_outputs(rig, counts[i % ARRAY_SIZE(counts)]);
		rig->model->bad_window = 1 + rig_random(rig, 3);
		rig->model->bad_window_every = 2 + i / 6;
		if (scan(rig, blamed))
			assert_fair(rig, blamed);
	}
}

/* A lone lamp cannot tell, but the second does. From then on the line holds still. */
static void a_loose_supply_under_a_running_light(struct kunit *test)
{
	struct rig *rig = rig_open(test, rig_wiring_param(test), 2);
	unsigned int i;

	KUNIT_ASSERT_EQ(test, rig_write(rig, "scan_outputs", "lit"), 0);
	rig->model->bad_output = SIM_MAX_OUTPUTS;
	rig->model->bad_window = 1;
	rig->model->bad_window_every = 2;
	for (i = 2; i < 12; i++) {
		KUNIT_ASSERT_EQ(test, rig_set(rig, i - 1, 0), 0);
		KUNIT_ASSERT_EQ(test, rig_set(rig, i, 255), 0);
		rig_assert_scan(rig, i == 2 ? "fault 2" : "error unstable");
	}

	mend(rig);
}

/* Each has two flashes in the survey, and two more since the supply is in doubt. */
static void one_wrong_bit_lights_no_witness(struct kunit *test)
{
	struct rig *rig = rig_open(test, "pi", 2);
	unsigned int i;

	sim_board_mark(rig->board);
	rig->model->bad_window = 1;
	rig->model->bad_output = 7;
	rig_assert_scan(rig, "ok");

	sim_board_look(rig->board);
	for (i = 0; i < rig->outputs; i++)
		if (i != 7)
			KUNIT_EXPECT_LE(test, rig->model->light[i].lit_ns, 30000);
}

static void a_lit_witness_is_preferred(struct kunit *test)
{
	struct rig *rig = rig_open(test, "pi", 2);
	unsigned int i;

	KUNIT_ASSERT_EQ(test, rig_set(rig, 25, 255), 0);
	sim_board_mark(rig->board);
	rig->model->bad_output = 7;
	rig->model->bad_window = 1;
	rig->model->bad_window_every = 2;
	rig_assert_scan(rig, "fault 7");

	sim_board_look(rig->board);
	for (i = 0; i < rig->outputs; i++)
		if (i != 7 && i != 25)
			KUNIT_EXPECT_LE(test, rig->model->light[i].lit_ns, 15000);
}

/* A lamp may be lit only briefly, so a plain fault takes no more passes than a known one. */
static void a_lit_scan_is_quick_to_blame_a_dead_lamp(struct kunit *test)
{
	struct rig *rig = rig_open(test, "pi", 2);

	KUNIT_ASSERT_EQ(test, rig_write(rig, "scan_outputs", "lit"), 0);
	KUNIT_ASSERT_EQ(test, rig_set(rig, 6, 255), 0);
	rig->model->fault[6] = SIM_OPEN;
	sim_board_mark(rig->board);
	rig_assert_scan(rig, "fault 6");
	KUNIT_EXPECT_EQ(test, rig->model->windows, 4);
}

static void too_many_are_an_error(struct kunit *test)
{
	struct rig *rig = rig_open(test, rig_wiring_param(test), 3);

	bitmap_fill(rig->model->loose, rig->outputs);
	rig->model->loose_percent = 50;
	rig_assert_scan(rig, "error unstable");
}

static struct kunit_case loose_cases[] = {
	KUNIT_CASE_PARAM(one_loose_contact_is_a_fault, hosts_and_widths_gen_params),
	KUNIT_CASE_PARAM(a_few_are_all_found, hosts_gen_params),
	KUNIT_CASE(the_longest_chain),
	KUNIT_CASE_PARAM(a_steady_waver_is_found_at_once, hosts_gen_params),
	KUNIT_CASE_PARAM(a_lit_scan_finds_it_and_lights_no_other, hosts_gen_params),
	KUNIT_CASE_PARAM(noise_blames_no_good_led, noise_rates_gen_params),
	KUNIT_CASE_PARAM(a_loose_supply_blames_none, hosts_gen_params),
	KUNIT_CASE_PARAM(a_loose_supply_under_a_running_light, hosts_gen_params),
	KUNIT_CASE(one_wrong_bit_lights_no_witness),
	KUNIT_CASE(a_lit_witness_is_preferred),
	KUNIT_CASE(a_lit_scan_is_quick_to_blame_a_dead_lamp),
	KUNIT_CASE_PARAM(too_many_are_an_error, hosts_gen_params),
	{ }
};

static struct kunit_suite loose_suite = {
	.name = "stp16dp05-loose",
	.exit = rig_exit,
	.test_cases = loose_cases,
};

kunit_test_suite(loose_suite);

MODULE_DESCRIPTION("STP16DP05 loose contacts and noise");
MODULE_LICENSE("GPL");
