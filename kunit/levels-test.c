// SPDX-License-Identifier: GPL-2.0-only
/* The light that each LED gives */

#include <linux/delay.h>
#include <linux/module.h>

#include "rig.h"

#define WATCH_MS	2000

RIG_WIRINGS(hosts, RIG_HOSTS);
RIG_WIRINGS(detecting, RIG_DETECTING);
RIG_WIRINGS(all, RIG_ALL);

/* 5 % of the value plus 0.2 % of the full scale that the dimmer leaves */
static void expect_light(struct rig *rig, unsigned int output, unsigned int dimmer)
{
	int full = RIG_FULL_PPM * dimmer / 255, wanted = full * rig->levels[output] / 255;
	int ppm = sim_board_light_ppm(rig->board, output), error = abs(ppm - wanted);

	KUNIT_EXPECT_LE_MSG(rig->test, error, wanted / 20 + full / 500,
			    "level %u gives %d ppm, not %d", rig->levels[output], ppm, wanted);
	KUNIT_EXPECT_EQ(rig->test, !!rig->model->light[output].lit_ns, !!wanted);
}

static void each_output_has_its_number(struct kunit *test)
{
	struct rig *rig = rig_open(test, rig_wiring_param(test), 3);
	unsigned int i;

	for (i = 0; i < rig->outputs; i++) {
		KUNIT_ASSERT_EQ(test, rig_set(rig, i, 255), 0);
		KUNIT_ASSERT_TRUE(test, rig_shows_levels(rig));
		KUNIT_ASSERT_EQ(test, rig_set(rig, i, 0), 0);
	}
}

static void one_level_is_the_duty(struct kunit *test)
{
	struct rig *rig = rig_open(test, rig_wiring_param(test), 2);
	unsigned int level;

	for (level = 0; level <= 255; level++) {
		rig->levels[2] = level;
		rig->levels[30] = level;
		KUNIT_ASSERT_EQ(test, rig_write_levels(rig), 0);
		rig_set_dimmer(rig, 255 - level / 2);
		rig_watch(rig, 10);
		expect_light(rig, 2, 255 - level / 2);
		expect_light(rig, 3, 255);
		KUNIT_ASSERT_EQ(test, rig->model->clocks, 0);
	}

	rig_set_dimmer(rig, 0);
	rig_watch(rig, 10);
	expect_light(rig, 2, 0);
}

/* Near dark and near full light, alone and in slices. The rig fails the test for a short pulse. */
static void no_pulse_is_too_short(struct kunit *test)
{
	static const u32 periods_ns[] = { 50000, 10000, 1000, 150 };
	static const u8 levels[] = { 1, 2, 254, 255 };
	struct rig *rig = rig_prepare(test, rig_wiring_param(test), 1);
	unsigned int period, i;

	for (period = 0; period < ARRAY_SIZE(periods_ns); period++) {
		rig_set_cell(rig, "pwms", 2, periods_ns[period]);
		KUNIT_ASSERT_EQ(test, rig_bind(rig), 0);
		for (i = 0; i < ARRAY_SIZE(levels) * ARRAY_SIZE(levels); i++) {
			KUNIT_ASSERT_EQ(test, rig_set(rig, 0, levels[i % ARRAY_SIZE(levels)]), 0);
			rig_set_dimmer(rig, levels[i / ARRAY_SIZE(levels)]);
			rig_watch(rig, 1);
			KUNIT_ASSERT_GT(test, rig->model->light[0].lit_ns, 0);
		}
		rig_assert_protocol(rig);
		rig_unbind(rig);
		rig_restore_tree(rig);
	}
}

/* The PWM cannot go as low as these levels, so slices take the rest. */
static void the_dimmest_slices_keep_their_levels(struct kunit *test)
{
	struct rig *rig = rig_open(test, rig_wiring_param(test), 1);
	unsigned int i;

	rig_set_dimmer(rig, 2);
	rig->levels[0] = 10;
	rig->levels[1] = 20;
	KUNIT_ASSERT_EQ(test, rig_write_levels(rig), 0);
	msleep(100);
	rig_watch(rig, 500);
	for (i = 0; i < 2; i++)
		expect_light(rig, i, 2);
}

/* A latch that noise has upset then gives no light. Neither writes nor scans put that off. */
static void oe_rises_in_a_dark_chain(struct kunit *test)
{
	struct rig *rig = rig_open(test, rig_wiring_param(test), 2);
	unsigned int round;

	for (round = 0; round < 2; round++) {
		if (round)
			KUNIT_ASSERT_EQ(test, rig_write(rig, "scan_outputs", "lit") ?:
					      rig_write(rig, "scan_interval_ms", "100"), 0);

		KUNIT_ASSERT_EQ(test, rig_set(rig, 3, 255) ?: rig_set(rig, 3, 0), 0);
		rig_sleep_us(USEC_PER_SEC);
		sim_board_look(rig->board);
		KUNIT_EXPECT_TRUE(test, rig->model->level[SIM_OE]);

		KUNIT_ASSERT_EQ(test, rig_write(rig, "scan_interval_ms", "0"), 0);
		KUNIT_ASSERT_EQ(test, rig_set(rig, 4, 255), 0);
		KUNIT_EXPECT_TRUE(test, rig_shows_levels(rig));
		KUNIT_ASSERT_EQ(test, rig_set(rig, 4, 0), 0);
	}
}

struct slice_case {
	const char *wiring;
	unsigned int dimmer;
	unsigned int jitter_us;
};

static const struct slice_case slice_cases[] = {
	{ "pi", 255 }, { "pi", 128 }, { "pi", 32 },
	{ "pi", 255, 100 }, { "pi", 128, 100 }, { "pi", 32, 100 },
	{ "gpio", 255 }, { "gpio", 32, 100 },
	{ "cs_gpio", 255 }, { "cs_own", 255, 100 }, { "cs_own", 32 },
};

static void describe_slices(const struct slice_case *row, char *desc)
{
	snprintf(desc, KUNIT_PARAM_DESC_SIZE, "%s, dimmer %u, jitter %u us",
		 row->wiring, row->dimmer, row->jitter_us);
}

KUNIT_ARRAY_PARAM(slices, slice_cases, describe_slices);

static void measure_levels(struct rig *rig, const struct slice_case *row, unsigned int *ppm)
{
	/* Errors must stay below half a level, and a dim slice ends anywhere in a PWM period. */
	unsigned int ms = row->dimmer > 64 ? WATCH_MS / 4 : 3 * WATCH_MS;
	struct kunit *test = rig->test;
	unsigned int i;

	KUNIT_ASSERT_EQ(test, rig_write_levels(rig), 0);
	msleep(20);
	rig_watch_with_jitter(rig, ms, row->jitter_us);

	for (i = 0; i < rig->outputs; i++) {
		expect_light(rig, i, row->dimmer);
		ppm[rig->levels[i]] = sim_board_light_ppm(rig->board, i);
		if (rig->levels[i] >= 16 && !row->jitter_us)
			KUNIT_EXPECT_LE_MSG(test, rig->model->light[i].longest_dark_ns,
					    5 * NSEC_PER_MSEC, "level %u", rig->levels[i]);
	}

	KUNIT_EXPECT_LE(test, rig->model->latches, 6000 * ms / MSEC_PER_SEC);
	KUNIT_EXPECT_EQ(test, rig->model->keys, 0);
}

/* Neighbouring levels are in different frames, which is the harder test of order. */
static void all_levels_at_once(struct kunit *test)
{
	const struct slice_case *row = test->param_value;
	struct rig *rig = rig_open(test, row->wiring, 2);
	unsigned int *ppm = kunit_kcalloc(test, 256, sizeof(*ppm), GFP_KERNEL);
	unsigned int frame, i;

	KUNIT_ASSERT_NOT_NULL(test, ppm);
	rig_set_dimmer(rig, row->dimmer);
	for (frame = 0; frame < 9; frame += rig_stride(rig)) {
		for (i = 0; i < rig->outputs; i++)
			rig->levels[i] = 9 * i + frame < 256 ? 9 * i + frame : 0;
		measure_levels(rig, row, ppm);
	}

	/* A level that was measured has some light; expect_light() has seen to that. */
	for (i = 1; i < 256; i++)
		if (ppm[i])
			KUNIT_EXPECT_GE_MSG(test, ppm[i], ppm[i - 1], "level %u", i);
}

static void few_levels_at_once(struct kunit *test)
{
	static const u8 pairs[][2] = {
		{ 40, 255 }, { 1, 2 }, { 1, 255 }, { 16, 17 }, { 127, 128 },
	};
	const struct slice_case *row = test->param_value;
	struct rig *rig = rig_open(test, row->wiring, 2);
	unsigned int *ppm = kunit_kcalloc(test, 256, sizeof(*ppm), GFP_KERNEL);
	unsigned int i;

	KUNIT_ASSERT_NOT_NULL(test, ppm);
	rig_set_dimmer(rig, row->dimmer);
	for (i = 0; i < ARRAY_SIZE(pairs); i += rig_stride(rig)) {
		rig->levels[4] = pairs[i][0];
		rig->levels[21] = pairs[i][1];
		measure_levels(rig, row, ppm);
		KUNIT_EXPECT_GE(test, ppm[pairs[i][1]], ppm[pairs[i][0]]);
	}
}

static void slow_bus_lowers_the_rate(struct kunit *test)
{
	struct rig *rig = rig_prepare(test, "pi", 4);
	unsigned int i;

	rig_set_property(rig, "spi-max-frequency", 100000);
	KUNIT_ASSERT_EQ(test, rig_bind(rig), 0);
	for (i = 0; i < rig->outputs; i++)
		rig->levels[i] = 4 * i + i % 4;
	rig_count_log(rig, "mixed levels repeat at");
	KUNIT_ASSERT_EQ(test, rig_write_levels(rig), 0);

	msleep(100);
	rig_watch(rig, 10 * WATCH_MS);
	for (i = 0; i < rig->outputs; i++)
		expect_light(rig, i, 255);
	KUNIT_EXPECT_LE(test, rig->board->bus_ns, 10ULL * WATCH_MS * NSEC_PER_MSEC / 4);
	KUNIT_EXPECT_EQ(test, rig->log_lines, 1);
}

/* Few levels need few slices, so the cycle need not be as long as for many. */
static void slow_bus_keeps_two_levels_quick(struct kunit *test)
{
	struct rig *rig = rig_open(test, "pi", 64);

	KUNIT_ASSERT_EQ(test, rig_set(rig, 0, 128) ?: rig_set(rig, 1, 255), 0);
	msleep(500);
	rig_watch(rig, 500);
	expect_light(rig, 0, 255);
	KUNIT_EXPECT_LE(test, rig->model->light[0].longest_dark_ns, 3 * NSEC_PER_MSEC);
}

/* A stall gives a lit LED too much light, which a low level would take long to make up for. */
static void low_level_returns_after_a_stall(struct kunit *test)
{
	struct rig *rig = rig_open(test, rig_wiring_param(test), 2);
	unsigned int round;

	KUNIT_ASSERT_EQ(test, rig_set(rig, 1, 255), 0);
	for (round = 0; round < 20; round += rig_stride(rig)) {
		unsigned int low = 1 + rig_random(rig, 4);
		unsigned int before = round % 2 ? low : 1 + rig_random(rig, 254);

		KUNIT_ASSERT_EQ(test, rig_set(rig, 0, before), 0);
		while (!sim_model_latched(rig->model, 0))
			rig_sleep_us(5);
		mdelay(1 + rig_random(rig, 5));

		KUNIT_ASSERT_EQ(test, rig_set(rig, 0, low), 0);
		rig_watch(rig, 500);
		KUNIT_EXPECT_LE_MSG(test,
				    sim_light_longest_dark(&rig->model->light[0], rig->board->now),
				    120 * NSEC_PER_MSEC, "level %u after %u", low, before);
	}
}

/* Level 8 earns half a slot in each cycle of 3.6 ms. A longer cycle would flicker sooner. */
static void a_low_level_is_lit_in_each_cycle(struct kunit *test)
{
	struct rig *rig = rig_open(test, rig_wiring_param(test), 2);

	KUNIT_ASSERT_EQ(test, rig_set(rig, 0, 8), 0);
	KUNIT_ASSERT_EQ(test, rig_set(rig, 1, 255), 0);
	msleep(200);
	rig_watch(rig, 1000);
	KUNIT_EXPECT_LE(test, sim_light_longest_dark(&rig->model->light[0], rig->board->now),
			3600 * NSEC_PER_USEC);
}

static void scans_while_slicing(struct kunit *test)
{
	struct rig *rig = rig_open(test, rig_wiring_param(test), 2);
	unsigned int i;

	rig->model->fault[9] = SIM_OPEN;
	KUNIT_ASSERT_EQ(test, rig_set(rig, 0, 40) ?: rig_set(rig, 1, 200), 0);
	KUNIT_ASSERT_EQ(test, rig_write(rig, "scan_interval_ms", "100"), 0);
	rig_watch(rig, WATCH_MS);

	KUNIT_EXPECT_STREQ(test, rig_read(rig, "diagnostics"), "fault 9");
	KUNIT_EXPECT_GT(test, rig->model->windows, 60);
	for (i = 0; i < 2; i++)
		expect_light(rig, i, 255);
}

/* As another driver does */
static void claim(struct led_classdev *led)
{
	mutex_lock(&led->led_access);
	led_sysfs_disable(led);
	mutex_unlock(&led->led_access);
}

static void frame_leaves_a_claimed_led(struct kunit *test)
{
	struct rig *rig = rig_open(test, "pi", 1);
	struct led_classdev *led = rig_led(rig, 3);

	claim(led);
	KUNIT_ASSERT_EQ(test, led_set_brightness_sync(led, 255), 0);

	rig->levels[4] = 255;
	KUNIT_ASSERT_EQ(test, rig_write_levels(rig), 0);
	rig->levels[3] = 255;
	KUNIT_EXPECT_TRUE(test, rig_shows_levels(rig));
}

static void lamp_test_leaves_a_claimed_led(struct kunit *test)
{
	struct rig *rig = rig_open(test, "pi", 1);

	claim(rig_led(rig, 1));
	KUNIT_ASSERT_EQ(test, rig_write(rig, "lamp_test", "0-1"), 0);
	rig->levels[0] = 255;
	KUNIT_EXPECT_TRUE(test, rig_shows_levels(rig));

	KUNIT_ASSERT_EQ(test, rig_set(rig, 1, 255), 0);
	KUNIT_ASSERT_EQ(test, rig_write(rig, "lamp_test", "only 0"), 0);
	KUNIT_EXPECT_TRUE(test, rig_shows_levels(rig));
}

static struct kunit_case levels_cases[] = {
	KUNIT_CASE_PARAM(each_output_has_its_number, all_gen_params),
	KUNIT_CASE_PARAM(one_level_is_the_duty, hosts_gen_params),
	KUNIT_CASE_PARAM(no_pulse_is_too_short, hosts_gen_params),
	KUNIT_CASE_PARAM(oe_rises_in_a_dark_chain, detecting_gen_params),
	KUNIT_CASE(frame_leaves_a_claimed_led),
	KUNIT_CASE(lamp_test_leaves_a_claimed_led),
	RIG_REST_NEEDS_SLICES
	KUNIT_CASE_PARAM(the_dimmest_slices_keep_their_levels, hosts_gen_params),
	KUNIT_CASE_PARAM(all_levels_at_once, slices_gen_params),
	KUNIT_CASE_PARAM(few_levels_at_once, slices_gen_params),
	KUNIT_CASE(slow_bus_lowers_the_rate),
	KUNIT_CASE(slow_bus_keeps_two_levels_quick),
	KUNIT_CASE_PARAM(low_level_returns_after_a_stall, hosts_gen_params),
	KUNIT_CASE_PARAM(a_low_level_is_lit_in_each_cycle, hosts_gen_params),
	KUNIT_CASE_PARAM(scans_while_slicing, hosts_gen_params),
	{ }
};

static struct kunit_suite levels_suite = {
	.name = "stp16dp05-levels",
	.exit = rig_exit,
	.test_cases = levels_cases,
};

kunit_test_suite(levels_suite);

MODULE_DESCRIPTION("STP16DP05 brightness tests");
MODULE_LICENSE("GPL");
