// SPDX-License-Identifier: GPL-2.0-only
/* Detection under every reading of the datasheet, and what it costs in light */

#include <linux/module.h>

#include "rig.h"

RIG_WIRINGS(hosts, RIG_HOSTS);
RIG_WIRINGS(hosts_and_widths, RIG_HOSTS, "pi_8");
RIG_WIRINGS(detecting, RIG_DETECTING);
RIG_WIRINGS(with_nodes, "pi_nodes", "gpio_nodes");

struct chain_case {
	const char *wiring;
	unsigned int chips;
	unsigned int stride;	/* through the readings: odd, so that each bit varies */
};

static const struct chain_case chain_cases[] = {
	{ "pi", 1, 1 }, { "pi", 3, 1 }, { "pi", 64, 21 },
	{ "gpio", 1, 1 }, { "gpio", 3, 1 }, { "gpio", 64, 21 },
	{ "pi_pwm", 3, 7 }, { "pi_enable", 3, 7 }, { "gpio_pwm", 3, 7 }, { "gpio_enable", 3, 7 },
	{ "bits", 3, 7 }, { "pi_8", 3, 7 }, { "gpio_8", 3, 7 },
};

static void describe_chain(const struct chain_case *chain, char *desc)
{
	snprintf(desc, KUNIT_PARAM_DESC_SIZE, "%s, %u chips", chain->wiring, chain->chips);
}

KUNIT_ARRAY_PARAM(chains, chain_cases, describe_chain);

enum fault_set { NONE, FIRST, LAST, BOUNDARIES, RANDOM, ALL, FAULT_SETS };

static bool in_set(struct rig *rig, enum fault_set set, unsigned int output)
{
	unsigned int width = rig->model->width, last = rig->outputs - 1;

	switch (set) {
	case FIRST:
		return output == 0;
	case LAST:
		return output == last;
	case BOUNDARIES:
		return output == width - 1 || output == width ||
		       output == last - width || output == last - width + 1;
	case RANDOM:
		return rig_random(rig, rig->outputs) < 4;
	default:
		return set == ALL;
	}
}

static void finds_faults_under_every_reading(struct kunit *test)
{
	const struct chain_case *chain = test->param_value;
	struct rig *rig = rig_open(test, chain->wiring, chain->chips);
	unsigned int readings, set, i;

	for (readings = 0; readings < SIM_READINGS; readings += chain->stride * rig_stride(rig)) {
		rig->model->readings = readings;
		rig->board->mosi_idle = readings / chain->stride % SIM_MOSI_IDLES;

		/* The scan at probe too, where 1024 LEDs do not have to be made again */
		if (chain->chips < 64) {
			rig_unbind(rig);
			memset(rig->model->fault, SIM_GOOD, rig->outputs);
			rig->model->fault[readings % rig->outputs] = SIM_OPEN;
			KUNIT_ASSERT_EQ(test, rig_bind(rig), 0);
			KUNIT_ASSERT_STREQ(test, rig_read(rig, "diagnostics"), rig_true_line(rig));
		}

		for (set = 0; set < FAULT_SETS; set++) {
			for (i = 0; i < rig->outputs; i++)
				rig->model->fault[i] = in_set(rig, set, i) ? SIM_OPEN + i % 3 :
									     SIM_GOOD;
			rig_assert_scan(rig, rig_true_line(rig));
		}
	}
}

static void is_too_short_to_see(struct kunit *test)
{
	struct rig *rig = rig_prepare(test, rig_wiring_param(test), 2);
	unsigned int i;

	sim_board_mark(rig->board);
	KUNIT_ASSERT_EQ(test, rig_bind(rig), 0);
	sim_board_look(rig->board);
	for (i = 0; i < rig->outputs; i++)
		KUNIT_EXPECT_LE(test, rig->model->light[i].lit_ns, 15000);

	/* At every phase of the PWM, with OE low and with OE pulsing */
	for (i = 0; i < 100; i++) {
		KUNIT_ASSERT_EQ(test, rig_set(rig, 1, i % 2 ? 255 : 128), 0);
		rig_sleep_us(200 + i);
		sim_board_mark(rig->board);
		rig_assert_scan(rig, "ok");
		rig_sleep_us(200);
		sim_board_look(rig->board);

		KUNIT_ASSERT_GT(test, rig->model->light[0].lit_ns, 0);
		KUNIT_ASSERT_LE(test, rig->model->light[0].lit_ns, 15000);
		if (i % 2)
			KUNIT_ASSERT_LE(test, rig->board->now - rig->model->marked_at -
					rig->model->light[1].lit_ns, 650000);
		KUNIT_ASSERT_LE(test, sim_light_longest_dark(&rig->model->light[1],
							     rig->board->now), 650000);
	}
}

/* Outputs with no LED on them are the usual case, and must not blink the rest. */
static void known_faults_are_confirmed_together(struct kunit *test)
{
	struct rig *rig = rig_open(test, rig_wiring_param(test), 2);

	memset(rig->model->fault + 20, SIM_OPEN, 12);
	rig_assert_scan(rig, "fault 20-31");

	sim_board_mark(rig->board);
	rig_assert_scan(rig, "fault 20-31");
	KUNIT_EXPECT_EQ(test, rig->model->windows, 5);

	rig->model->fault[25] = SIM_GOOD;
	rig_assert_scan(rig, "fault 20-24,26-31");
}

static void assert_only_lit_shone(struct rig *rig)
{
	unsigned int i;

	sim_board_look(rig->board);
	for (i = 0; i < rig->outputs; i++)
		if (!rig->levels[i])
			KUNIT_ASSERT_EQ_MSG(rig->test, rig->model->light[i].lit_ns, 0,
					    "output %u", i);
}

static void lit_scan_leaves_dark_outputs_alone(struct kunit *test)
{
	struct rig *rig = rig_open(test, rig_wiring_param(test), 2);
	unsigned int readings;

	rig->model->fault[9] = SIM_OPEN;
	rig_assert_scan(rig, "fault 9");
	KUNIT_ASSERT_EQ(test, rig_write(rig, "scan_outputs", "lit"), 0);

	/* Both dark, so 9 stays faulty and 10 good. */
	rig->model->fault[9] = SIM_GOOD;
	rig->model->fault[10] = SIM_OPEN;
	rig_assert_scan(rig, "fault 9");
	KUNIT_EXPECT_STREQ(test, rig_read(rig, "scan_count"), "2");

	rig->levels[4] = 255;
	rig->levels[20] = 255;
	rig->model->fault[20] = SIM_OPEN;
	KUNIT_ASSERT_EQ(test, rig_write_levels(rig), 0);
	sim_board_mark(rig->board);
	for (readings = 0; readings < SIM_READINGS; readings += rig_stride(rig)) {
		rig->model->readings = readings;
		rig_assert_scan(rig, "fault 9,20");
	}
	assert_only_lit_shone(rig);

	KUNIT_ASSERT_EQ(test, rig_set(rig, 9, 255), 0);
	rig_assert_scan(rig, "fault 20");
}

static void never_drives_outputs_without_a_node(struct kunit *test)
{
	struct rig *rig = rig_prepare(test, rig_wiring_param(test), 2);
	unsigned int readings;

	rig->model->fault[1] = SIM_OPEN;
	rig->model->fault[5] = SIM_OPEN;
	sim_board_mark(rig->board);
	KUNIT_ASSERT_EQ(test, rig_bind(rig), 0);

	memset(rig->levels, 255, rig->outputs);
	KUNIT_ASSERT_EQ(test, rig_write_levels(rig), 0);
	for (readings = 0; readings < SIM_READINGS; readings += rig_stride(rig)) {
		rig->model->readings = readings;
		rig_assert_scan(rig, "fault 5");
	}

	memset(rig->levels, 0, rig->outputs);
	rig->levels[0] = 255;
	rig->levels[5] = 255;
	rig->levels[17] = 255;
	assert_only_lit_shone(rig);
	KUNIT_EXPECT_TRUE(test, rig_shows_levels(rig));
}

static void holds_its_pulses_when_writes_are_posted(struct kunit *test)
{
	struct rig *rig = rig_open(test, "pi", 1);

	rig->board->posts_writes = true;
	rig_assert_scan(rig, "ok");
}

static void scans_at_probe_after_an_init_state(struct kunit *test)
{
	struct rig *rig = rig_prepare(test, "gpio_init", 1);

	rig->model->fault[5] = SIM_OPEN;
	rig->model->chips[0].latch = 0xff00;
	sim_board_mark(rig->board);
	KUNIT_ASSERT_EQ(test, rig_bind(rig), 0);
	KUNIT_EXPECT_STREQ(test, rig_read(rig, "diagnostics"), "fault 5");

	/* The state is there to keep stale latches dark. */
	sim_board_look(rig->board);
	KUNIT_EXPECT_EQ(test, rig->model->light[8].lit_ns, 0);
}

static void keeps_to_the_published_sequence(struct kunit *test)
{
	struct rig *rig = rig_open(test, rig_wiring_param(test), 3);
	unsigned int readings, i;

	sim_board_mark(rig->board);
	for (readings = 0; readings < SIM_READINGS; readings += rig_stride(rig)) {
		rig->model->readings = readings;
		memset(rig->model->fault, SIM_GOOD, rig->outputs);
		rig_assert_scan(rig, "ok");

		/* Three LEDs on each chip, and then none */
		for (i = 0; i < rig->outputs; i++)
			if (i % rig->model->width >= readings % 2 * 3)
				rig->model->fault[i] = SIM_OPEN;
		if (readings % 7 == 0)
			rig_assert_scan(rig, rig_true_line(rig));
	}

	KUNIT_EXPECT_EQ(test, rig->model->unpublished_windows, 0);
}

static struct kunit_case detect_cases[] = {
	KUNIT_CASE_PARAM(finds_faults_under_every_reading, chains_gen_params),
	KUNIT_CASE_PARAM(is_too_short_to_see, hosts_gen_params),
	KUNIT_CASE_PARAM(known_faults_are_confirmed_together, hosts_gen_params),
	KUNIT_CASE_PARAM(lit_scan_leaves_dark_outputs_alone, detecting_gen_params),
	KUNIT_CASE_PARAM(never_drives_outputs_without_a_node, with_nodes_gen_params),
	KUNIT_CASE(holds_its_pulses_when_writes_are_posted),
	KUNIT_CASE(scans_at_probe_after_an_init_state),
	KUNIT_CASE_PARAM(keeps_to_the_published_sequence, hosts_and_widths_gen_params),
	{ }
};

static struct kunit_suite detect_suite = {
	.name = "stp16dp05-detect",
	.exit = rig_exit,
	.test_cases = detect_cases,
};

kunit_test_suite(detect_suite);

MODULE_DESCRIPTION("STP16DP05 detection tests");
MODULE_LICENSE("GPL");
