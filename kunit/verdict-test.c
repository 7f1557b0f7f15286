// SPDX-License-Identifier: GPL-2.0-only
/* Boards that tempt the driver to give a false verdict */

#include <linux/module.h>

#include "rig.h"

RIG_WIRINGS(hosts, RIG_HOSTS);
RIG_WIRINGS(hosts_and_widths, RIG_HOSTS, "bits", "pi_8", "gpio_8");

static void sagging_supply(struct kunit *test)
{
	static const unsigned int limits[] = { 1, 4, 16, 40 };
	struct rig *rig = rig_open(test, rig_wiring_param(test), 3);
	unsigned int i, readings;

	for (i = 0; i < ARRAY_SIZE(limits); i++) {
		rig->model->sag_above = limits[i];
		for (readings = 0; readings < 4; readings += rig_stride(rig)) {
			rig->model->readings = readings;
			memset(rig->model->fault, SIM_GOOD, rig->outputs);
			rig_assert_scan(rig, "ok");

			/* The sag hides the second. */
			rig->model->fault[7] = SIM_OPEN;
			rig->model->fault[30] = SIM_SHORT_SUPPLY;
			rig_assert_scan(rig, "fault 7,30");
		}
	}
}

static void sagging_supply_after_a_repair(struct kunit *test)
{
	struct rig *rig = rig_open(test, rig_wiring_param(test), 1);
	unsigned int i;

	for (i = 0; i < 20; i += rig_stride(rig)) {
		rig->model->sag_above = 0;
		memset(rig->model->fault, SIM_OPEN, rig->outputs);
		rig_assert_scan(rig, "fault 0-15");

		rig->model->sag_above = 8;
		memset(rig->model->fault, SIM_GOOD, rig->outputs);
		rig_assert_scan(rig, "ok");
	}
}

static void sagging_supply_on_the_longest_chain(struct kunit *test)
{
	struct rig *rig = rig_open(test, rig_wiring_param(test), 64);

	rig->model->sag_above = 16;
	rig->model->fault[500] = SIM_SHORT_SUPPLY;
	rig_assert_scan(rig, "fault 500");
}

static void try_each_bad_window(struct rig *rig, unsigned int output, bool at_probe)
{
	unsigned int window;

	for (window = 1; !rig->model->bad_window; window++) {
		rig->model->bad_window = window;
		rig->model->bad_output = output;
		if (at_probe) {
			rig_unbind(rig);
			KUNIT_ASSERT_EQ(rig->test, rig_bind(rig), 0);
			KUNIT_ASSERT_STREQ(rig->test, rig_read(rig, "diagnostics"),
					   rig_true_line(rig));
		} else {
			rig_assert_scan(rig, rig_true_line(rig));
		}
	}

	KUNIT_ASSERT_GT(rig->test, window, 3);
	rig->model->bad_window = 0;
}

/* A wrong bit on output 0 is the worst: it sits next to the marker. */
static void one_bad_pass(struct kunit *test)
{
	static const unsigned int wrong[] = { 0, 1, 15, SIM_MAX_OUTPUTS };
	struct rig *rig = rig_open(test, rig_wiring_param(test), 1);
	unsigned int i, faults, early;

	for (early = 0; early < 2; early++) {
		rig->model->readings = early ? SIM_RESULT_EARLY : 0;
		for (faults = 0; faults < 4; faults++) {
			rig->model->fault[0] = faults & 1 ? SIM_OPEN : SIM_GOOD;
			rig->model->fault[1] = faults & 2 ? SIM_OPEN : SIM_GOOD;
			for (i = 0; i < ARRAY_SIZE(wrong); i += rig_stride(rig)) {
				try_each_bad_window(rig, wrong[i], true);
				try_each_bad_window(rig, wrong[i], false);
			}
		}
	}
}

RIG_WIRINGS(with_nodes, "pi_nodes", "gpio_nodes");

/* Here a result that is off by one shows no suspect that could give it away. */
static void one_bad_pass_among_unused_outputs(struct kunit *test)
{
	struct rig *rig = rig_open(test, rig_wiring_param(test), 2);

	rig->model->readings = SIM_OFF_READS_ONE;
	rig->model->fault[0] = SIM_OPEN;
	try_each_bad_window(rig, 0, true);
}

/* The verdict is @line under every reading, and the LEDs still obey. */
static void assert_error(struct rig *rig, const char *line)
{
	unsigned long before, after;
	unsigned int readings;

	KUNIT_ASSERT_EQ(rig->test, kstrtoul(rig_read(rig, "scan_count"), 10, &before), 0);
	for (readings = 0; readings < SIM_READINGS; readings += rig_stride(rig)) {
		rig->model->readings = readings;
		rig->board->mosi_idle = readings % SIM_MOSI_IDLES;
		KUNIT_ASSERT_EQ(rig->test, rig_set(rig, 2, readings % 2 ? 90 : 255), 0);
		rig_assert_scan(rig, line);
		KUNIT_ASSERT_TRUE(rig->test, rig_shows_levels(rig));
	}

	KUNIT_ASSERT_EQ(rig->test, kstrtoul(rig_read(rig, "scan_count"), 10, &after), 0);
	KUNIT_EXPECT_EQ(rig->test, after, before);
	KUNIT_EXPECT_STREQ(rig->test, rig_read_fault(rig, 2), "untested");
}

static void broken_readback(struct kunit *test)
{
	struct rig *rig = rig_open(test, rig_wiring_param(test), 2);
	enum sim_miso miso;

	for (miso = SIM_MISO_LOW; miso <= SIM_MISO_FLOATING; miso++) {
		rig->board->miso = miso;
		assert_error(rig, "error no-readback");

		sim_board_mark(rig->board);
		rig_assert_scan(rig, "error no-readback");
		KUNIT_EXPECT_EQ(test, rig->model->windows, 0);

		rig->board->miso = SIM_MISO_WIRED;
		rig_assert_scan(rig, "ok");
	}
}

static void wrong_length(struct kunit *test)
{
	static const unsigned int lengths[] = { 1, 2, 4, 9 };
	unsigned int i, readings;

	for (i = 0; i < ARRAY_SIZE(lengths); i++) {
		struct rig *rig = rig_prepare(test, rig_wiring_param(test), 3);

		sim_board_replace_chips(rig->board, lengths[i], rig->model->width);
		for (readings = 0; readings < SIM_READINGS; readings += 3 * rig_stride(rig)) {
			rig_unbind(rig);
			rig->model->readings = readings;
			KUNIT_ASSERT_EQ(test, rig_bind(rig), 0);
			KUNIT_ASSERT_STREQ(test, rig_read(rig, "diagnostics"),
					   "error chain-length");
		}
		assert_error(rig, "error chain-length");
	}
}

static void chips_without_detection(struct kunit *test)
{
	struct rig *rig = rig_open(test, rig_wiring_param(test), 3);
	unsigned int deaf, i;

	for (deaf = 1; deaf < BIT(3); deaf++) {
		for (i = 0; i < 3; i++)
			rig->model->chips[i].deaf = deaf & BIT(i);
		assert_error(rig, "error no-response");
	}
}

/* Behind chip 0, they do no harm once their outputs are left out. */
static void mixed_chain(struct kunit *test)
{
	struct rig *rig = rig_open(test, rig_wiring_param(test), 3);
	unsigned int width = rig->model->width, readings;

	for (readings = 0; readings < SIM_READINGS; readings += rig_stride(rig)) {
		unsigned int plain = 1 + rig_random(rig, 2);
		unsigned int tested = rig_random(rig, 2) ? 0 : 3 - plain;
		char list[16];

		snprintf(list, sizeof(list), "%u-%u", plain * width, (plain + 1) * width - 1);
		KUNIT_ASSERT_EQ(test, rig_write(rig, "scan_ignore", list), 0);
		rig->model->readings = readings;
		rig->model->chips[plain].deaf = true;
		rig->model->fault[tested * width + rig_random(rig, width)] = SIM_OPEN;
		rig_assert_scan(rig, rig_true_line(rig));

		rig->model->chips[plain].deaf = false;
		memset(rig->model->fault, SIM_GOOD, rig->outputs);
	}
}

/* The window's clocks fill a deaf chip's lowest bits from its neighbour. */
static void lit_scan_of_a_chip_without_detection(struct kunit *test)
{
	struct rig *rig = rig_open(test, rig_wiring_param(test), 3);
	unsigned int readings;

	rig->model->chips[1].deaf = true;
	KUNIT_ASSERT_EQ(test, rig_write(rig, "scan_outputs", "lit"), 0);
	KUNIT_ASSERT_EQ(test, rig_set(rig, rig->model->width, 255), 0);
	for (readings = 0; readings < SIM_READINGS; readings += rig_stride(rig)) {
		rig->model->readings = readings;
		rig_assert_scan(rig, "error no-response");
	}
}

/* Whichever one output is lit, and whichever chip is deaf: an error or the truth */
static void lit_scan_of_each_output(struct kunit *test)
{
	static const unsigned int readings[] = {
		0, SIM_RESULT_EARLY, SIM_OFF_READS_ONE | SIM_TESTS_REGISTER,
		SIM_RESULT_EARLY | SIM_OFF_READS_ONE | SIM_SLEEPS_ON_CLOCKS,
	};
	struct rig *rig = rig_open(test, rig_wiring_param(test), 2);
	unsigned int width = rig->model->width, output, i;

	KUNIT_ASSERT_EQ(test, rig_write(rig, "scan_outputs", "lit"), 0);
	for (output = 0; output < rig->outputs; output += rig_stride(rig)) {
		KUNIT_ASSERT_EQ(test, rig_set(rig, output, 255), 0);
		for (i = 0; i < ARRAY_SIZE(readings); i++) {
			rig->model->readings = readings[i];
			rig->model->chips[output / width].deaf = true;
			rig_assert_scan(rig, "error no-response");
			rig->model->chips[output / width].deaf = false;

			/* This one would move the verdicts of the chips behind it. */
			rig->model->chips[0].deaf = true;
			rig_assert_scan(rig, "error no-response");
			rig->model->chips[0].deaf = false;

			rig->model->fault[output] = SIM_OPEN;
			rig_assert_scan(rig, rig_true_line(rig));
			rig->model->fault[output] = SIM_GOOD;
			rig_assert_scan(rig, "ok");
		}
		KUNIT_ASSERT_EQ(test, rig_set(rig, output, 0), 0);
	}
}

static void passes_that_never_agree(struct kunit *test)
{
	struct rig *rig = rig_open(test, rig_wiring_param(test), 2);

	rig->model->bad_output = SIM_MAX_OUTPUTS;
	rig->model->fault[9] = SIM_OPEN;
	rig->model->bad_window = 2;
	rig->model->bad_window_every = 2;
	assert_error(rig, "error unstable");
}

RIG_WIRINGS(lending, "pi", "pi_8");

static void clocks_that_go_nowhere(struct kunit *test)
{
	struct rig *rig = rig_prepare(test, rig_wiring_param(test), 1);

	rig_set_cell(rig, "sck-gpios", 1, SIM_PIN_VDD);
	rig->model->fault[rig->outputs - 1] = SIM_OPEN;
	rig_count_log(rig, "single clocks do not reach CLK");
	KUNIT_ASSERT_EQ(test, rig_bind(rig), 0);
	assert_error(rig, "error no-response");
	KUNIT_EXPECT_EQ(test, rig->log_lines, 1);
}

/* The edge after the window would push an early chip's only fault out of the chain. */
static void clock_that_floats_high(struct kunit *test)
{
	struct rig *rig = rig_open(test, rig_wiring_param(test), 1);
	unsigned int readings;

	rig->model->fault[rig->outputs - 1] = SIM_OPEN;
	rig->board->bias = SIM_BIAS_UP;
	rig_count_log(rig, "CLK gets extra edges");
	for (readings = 0; readings < SIM_READINGS; readings += rig_stride(rig)) {
		rig->model->readings = readings;
		rig->board->mosi_idle = readings % SIM_MOSI_IDLES;
		KUNIT_ASSERT_EQ(test, rig_set(rig, 2, readings % 2 ? 90 : 255), 0);
		KUNIT_ASSERT_EQ(test, rig_write(rig, "scan", "1"), -EIO);
		KUNIT_ASSERT_STREQ(test, rig_read(rig, "diagnostics"), "error unstable");
		KUNIT_ASSERT_TRUE(test, rig_shows_levels(rig));
	}
	KUNIT_EXPECT_EQ(test, rig->log_lines, 1);

	/* No driver can time such edges. */
	memset(rig->model->violations, 0, sizeof(rig->model->violations));

	rig->board->bias = SIM_BIAS_ADVISED;
	rig_assert_scan(rig, rig_true_line(rig));
}

static void longest_list_fits(struct kunit *test)
{
	struct rig *rig = rig_open(test, "pi", 64);
	unsigned int i;

	for (i = 0; i < rig->outputs; i++)
		rig->model->fault[i] = i % 3 == 1 ? SIM_GOOD : SIM_OPEN;

	rig_assert_scan(rig, rig_true_line(rig));
	KUNIT_EXPECT_GT(test, strlen(rig_read(rig, "diagnostics")), 2600);
}

static struct kunit_case verdict_cases[] = {
	KUNIT_CASE_PARAM(sagging_supply, hosts_gen_params),
	KUNIT_CASE_PARAM(sagging_supply_after_a_repair, hosts_gen_params),
	KUNIT_CASE_PARAM(sagging_supply_on_the_longest_chain, hosts_gen_params),
	KUNIT_CASE_PARAM(one_bad_pass, hosts_gen_params),
	KUNIT_CASE_PARAM(one_bad_pass_among_unused_outputs, with_nodes_gen_params),
	KUNIT_CASE_PARAM(broken_readback, hosts_gen_params),
	KUNIT_CASE_PARAM(wrong_length, hosts_and_widths_gen_params),
	KUNIT_CASE_PARAM(chips_without_detection, hosts_and_widths_gen_params),
	KUNIT_CASE_PARAM(mixed_chain, hosts_and_widths_gen_params),
	KUNIT_CASE_PARAM(lit_scan_of_a_chip_without_detection, hosts_and_widths_gen_params),
	KUNIT_CASE_PARAM(lit_scan_of_each_output, hosts_and_widths_gen_params),
	KUNIT_CASE_PARAM(passes_that_never_agree, hosts_gen_params),
	KUNIT_CASE_PARAM(clocks_that_go_nowhere, lending_gen_params),
	KUNIT_CASE_PARAM(clock_that_floats_high, lending_gen_params),
	KUNIT_CASE(longest_list_fits),
	{ }
};

static struct kunit_suite verdict_suite = {
	.name = "stp16dp05-verdict",
	.exit = rig_exit,
	.test_cases = verdict_cases,
};

kunit_test_suite(verdict_suite);

MODULE_DESCRIPTION("STP16DP05 tests against false verdicts");
MODULE_LICENSE("GPL");
