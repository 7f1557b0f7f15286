// SPDX-License-Identifier: GPL-2.0-only
/* The model alone, driven by hand from the datasheet's tables and figures */

#include <kunit/test.h>
#include <linux/module.h>

#include "sim/model.h"

#define STEP_NS	50

struct bench {
	struct sim_model model;
	u64 now;
};

static void drive(struct bench *bench, enum sim_input input, bool level)
{
	bench->now += STEP_NS;
	sim_model_drive(&bench->model, input, level, bench->now);
}

/* Clocks a word in, and returns SDO as seen before each edge. */
static u32 shift(struct bench *bench, u32 word, int bits)
{
	u32 seen = 0;

	while (bits--) {
		drive(bench, SIM_SDI, word >> bits & 1);
		seen = seen << 1 | sim_model_sdo(&bench->model);
		drive(bench, SIM_CLK, true);
		drive(bench, SIM_CLK, false);
	}

	return seen;
}

static void latch(struct bench *bench, u16 word)
{
	shift(bench, word, 16);
	drive(bench, SIM_LE, true);
	drive(bench, SIM_LE, false);
}

/* One edge for each letter */
static void edges(struct bench *bench, const char *oe, const char *le)
{
	for (; *oe; oe++, le++) {
		drive(bench, SIM_OE, *oe == 'H');
		drive(bench, SIM_LE, *le == 'H');
		shift(bench, 0, 1);
	}
}

static int power_up(struct kunit *test)
{
	struct bench *bench = kunit_kzalloc(test, sizeof(*bench), GFP_KERNEL);

	if (!bench)
		return -ENOMEM;

	bench->model.level[SIM_OE] = true;
	sim_model_init(&bench->model, 1, 16, 0);
	sim_model_power(&bench->model, true, true, 0);
	test->priv = bench;

	return 0;
}

static void lights_what_is_latched(struct kunit *test)
{
	struct bench *bench = test->priv;

	latch(bench, 0x8002);
	KUNIT_EXPECT_EQ(test, shift(bench, 0xffff, 16), 0x8002);

	drive(bench, SIM_OE, false);
	bench->now += 1000 - STEP_NS;
	drive(bench, SIM_OE, true);
	sim_model_collect(&bench->model, bench->now + 1000);
	KUNIT_EXPECT_EQ(test, bench->model.light[0].lit_ns, 0);
	KUNIT_EXPECT_EQ(test, bench->model.light[1].lit_ns, 1000);
	KUNIT_EXPECT_EQ(test, bench->model.light[15].lit_ns, 1000);
}

static const struct window_case {
	const char *name;
	unsigned int readings;
	unsigned int clocks;
	unsigned int wait_ns;
	u32 seen;	/* 17 samples, after latching 0x7fff with OUT2 open */
	bool too_short;
} window_cases[] = {
	{ "late", 0, 3, 3000, 0x17ffb },
	{ "early", SIM_RESULT_EARLY, 3, 3000, 0x7ffb << 1 },
	{ "off reads one", SIM_RESULT_EARLY | SIM_OFF_READS_ONE, 3, 3000, 0xfffb << 1 },
	{ "no clocks, as in the text", SIM_RESULT_EARLY, 0, 3000, 0x7fff << 1 },
	{ "under a microsecond", SIM_RESULT_EARLY, 3, 0, 0, true },
	{ "two clocks", SIM_RESULT_EARLY, 2, 3000, 0, true },
	{ "two clocks, load on third", SIM_LOAD_ON_THIRD, 2, 3000, 0xfffc << 1, true },
};

static void describe_window(const struct window_case *row, char *desc)
{
	strscpy(desc, row->name, KUNIT_PARAM_DESC_SIZE);
}

KUNIT_ARRAY_PARAM(window, window_cases, describe_window);

static void loads_the_result(struct kunit *test)
{
	const struct window_case *row = test->param_value;
	struct bench *bench = test->priv;

	bench->model.readings = row->readings;
	bench->model.fault[2] = SIM_OPEN;
	edges(bench, "HLHHH", "LLLHL");
	latch(bench, 0x7fff);

	drive(bench, SIM_OE, false);
	bench->now += row->wait_ns;
	shift(bench, 0, row->clocks);
	drive(bench, SIM_OE, true);

	KUNIT_EXPECT_EQ(test, shift(bench, 0, 17), row->seen);
	KUNIT_EXPECT_EQ(test, bench->model.violations[SIM_SHORT_WINDOW], row->too_short);
}

/* The result of a window that follows @clocks of @data after the pattern's LE */
static u16 test_after_clocks(struct bench *bench, u16 data, int clocks)
{
	u16 result;

	edges(bench, "HLHHH", "LLLHL");
	latch(bench, 0xffff);
	shift(bench, data, clocks);
	drive(bench, SIM_OE, false);
	bench->now += 3000;
	shift(bench, 0, 3);
	drive(bench, SIM_OE, true);
	result = shift(bench, 0, 17);
	edges(bench, "HLHHH", "LLLLL");

	return result;
}

static void clocks_after_the_latch_follow_the_readings(struct kunit *test)
{
	struct bench *bench = test->priv;

	KUNIT_EXPECT_EQ(test, test_after_clocks(bench, 0, 16), 0xffff);
	KUNIT_EXPECT_EQ(test, bench->model.unpublished_windows, 1);

	bench->model.readings = SIM_TESTS_REGISTER;
	KUNIT_EXPECT_EQ(test, test_after_clocks(bench, 0x00f1, 16), 0x00f1);

	bench->model.readings = SIM_SLEEPS_ON_CLOCKS;
	KUNIT_EXPECT_EQ(test, test_after_clocks(bench, 0x5555, 16), 0xffff);
	KUNIT_EXPECT_EQ(test, test_after_clocks(bench, 0xffff, 16), 0);

	bench->model.readings |= SIM_TESTS_REGISTER;
	KUNIT_EXPECT_EQ(test, test_after_clocks(bench, 0, 0), 0xffff);
	KUNIT_EXPECT_EQ(test, bench->model.unpublished_windows, 4);
}

static void each_chip_wakes_by_itself(struct kunit *test)
{
	struct bench *bench = test->priv;

	sim_model_init(&bench->model, 2, 16, 0);
	sim_model_power(&bench->model, true, true, 0);
	edges(bench, "HLHHH", "LLLHL");
	shift(bench, 0, 16);
	latch(bench, 1);
	shift(bench, 1, 16);
	latch(bench, 1);

	/* Long enough for the chip that was lit already */
	drive(bench, SIM_OE, false);
	bench->now += 1000;
	shift(bench, 0, 3);
	drive(bench, SIM_OE, true);
	shift(bench, 0, 1);
	KUNIT_EXPECT_EQ(test, shift(bench, 0, 32), 0x00000001);
}

static void counts_short_pulses(struct kunit *test)
{
	static const struct { enum sim_input input; bool level; u64 least_ns; } pulses[] = {
		{ SIM_CLK, true, 10 }, { SIM_CLK, false, 10 }, { SIM_LE, true, 20 },
	};
	struct bench *bench = test->priv;
	unsigned int i, ns;

	for (i = 0; i < 2 * ARRAY_SIZE(pulses); i++) {
		enum sim_input input = pulses[i / 2].input;
		bool level = pulses[i / 2].level;

		drive(bench, input, !level);
		drive(bench, input, level);
		ns = pulses[i / 2].least_ns - i % 2;
		sim_model_drive(&bench->model, input, !level, bench->now + ns);
		KUNIT_EXPECT_EQ(test, bench->model.violations[SIM_TIMING], (i + 1) / 2);
		bench->now += ns;
	}
}

static void counts_short_pulses_on_oe(struct kunit *test)
{
	static const unsigned int lengths_ns[] = { 100, 100, 99, 99 };
	static const unsigned int counts[] = { 0, 0, 1, 2 };
	struct bench *bench = test->priv;
	struct sim_model *model = &bench->model;
	unsigned int i;

	bench->now += 1000;
	sim_model_drive(model, SIM_OE, false, bench->now);
	for (i = 0; i < ARRAY_SIZE(lengths_ns); i++) {
		bench->now += lengths_ns[i];
		sim_model_drive(model, SIM_OE, !model->level[SIM_OE], bench->now);
		KUNIT_EXPECT_EQ(test, model->violations[SIM_SHORT_OE_PULSE], counts[i]);
	}
}

static void keys_follow_the_readings(struct kunit *test)
{
	struct bench *bench = test->priv;
	struct sim_chip *chip = &bench->model.chips[0];

	latch(bench, 1);
	edges(bench, "HLHHH", "LLLHL");
	KUNIT_EXPECT_TRUE(test, bench->model.detecting);
	KUNIT_EXPECT_EQ(test, chip->shift, 1 << 5);
	KUNIT_EXPECT_EQ(test, chip->latch, 1);

	bench->model.readings = SIM_KEY_HOLDS_DATA;
	edges(bench, "HLHHH", "LLLLL");
	KUNIT_EXPECT_FALSE(test, bench->model.detecting);
	KUNIT_EXPECT_EQ(test, chip->shift, 1 << 7);

	bench->model.readings = SIM_KEY_LATCHES;
	edges(bench, "HLHHH", "LLLHL");
	KUNIT_EXPECT_EQ(test, chip->latch, 1 << 11);
}

static void counts_violations(struct kunit *test)
{
	struct bench *bench = test->priv;
	const unsigned int *violations = bench->model.violations;

	edges(bench, "HLHHH", "LLLLL");
	KUNIT_EXPECT_EQ(test, violations[SIM_EQUAL_KEYS], 1);
	edges(bench, "HLHLLHH", "LLLLLLL");
	KUNIT_EXPECT_EQ(test, violations[SIM_BROKEN_KEY], 1);
	edges(bench, "HH", "HL");
	KUNIT_EXPECT_EQ(test, violations[SIM_LE_ON_EDGE], 1);

	bench->model.torn_clocks = 17;
	latch(bench, 0);
	KUNIT_EXPECT_EQ(test, violations[SIM_TORN_FRAME], 1);

	KUNIT_EXPECT_EQ(test, violations[SIM_TIMING], 0);
	drive(bench, SIM_SDI, true);
	sim_model_drive(&bench->model, SIM_CLK, true, bench->now + 9);
	KUNIT_EXPECT_EQ(test, violations[SIM_TIMING], 1);
}

static void a_byte_is_eight_edges(struct kunit *test)
{
	struct bench *slow = test->priv, *fast = kunit_kmalloc(test, sizeof(*fast), GFP_KERNEL);
	unsigned int width, count, i, chip;
	u8 bytes[SIM_MAX_BYTES];

	KUNIT_ASSERT_NOT_NULL(test, fast);
	for (width = 8; width <= 16; width += 8) {
		sim_model_init(&slow->model, 3, width, slow->now);
		sim_model_power(&slow->model, true, true, slow->now);
		*fast = *slow;
		for (count = 1; count <= SIM_MAX_BYTES; count++) {
			for (i = 0; i < count; i++)
				bytes[i] = count + i * 37;
			KUNIT_ASSERT_TRUE(test, sim_model_shift_bytes(&fast->model, bytes, count,
								      250, 0));
			for (i = 0; i < count; i++)
				KUNIT_ASSERT_EQ(test, bytes[i], shift(slow, count + i * 37, 8));
			for (chip = 0; chip < 3; chip++)
				KUNIT_ASSERT_EQ(test, fast->model.chips[chip].shift,
						slow->model.chips[chip].shift);
		}
	}

	edges(slow, "HL", "LL");
	KUNIT_EXPECT_FALSE(test, sim_model_shift_bytes(&slow->model, bytes, 1, 250, slow->now));
}

static struct kunit_case model_cases[] = {
	KUNIT_CASE(lights_what_is_latched),
	KUNIT_CASE_PARAM(loads_the_result, window_gen_params),
	KUNIT_CASE(clocks_after_the_latch_follow_the_readings),
	KUNIT_CASE(each_chip_wakes_by_itself),
	KUNIT_CASE(counts_short_pulses),
	KUNIT_CASE(counts_short_pulses_on_oe),
	KUNIT_CASE(keys_follow_the_readings),
	KUNIT_CASE(counts_violations),
	KUNIT_CASE(a_byte_is_eight_edges),
	{ }
};

static struct kunit_suite model_suite = {
	.name = "stp16dp05-model",
	.init = power_up,
	.test_cases = model_cases,
};

kunit_test_suite(model_suite);

MODULE_DESCRIPTION("Tests of the STP16DP05 model");
MODULE_LICENSE("GPL");
