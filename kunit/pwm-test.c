// SPDX-License-Identifier: GPL-2.0-only
/* PWMs whose 100 % has a notch, as a Raspberry Pi 5's does, or that have one polarity */

#include <linux/module.h>

#include "rig.h"

/* A real notch is 20 ns in 50 us. This one meets a clock edge 50 times as often. */
#define NOTCH_NS	100
#define PERIOD_NS	5000
#define ROUNDS		400

RIG_WIRINGS(dimming, RIG_HOSTS, "pi_pwm", "gpio_pwm", "bits", "bytes", RIG_LE_ON_CS);
RIG_WIRINGS(with_enable, RIG_HOSTS, "bits", "cs_gpio", "cs_bitbang");
RIG_WIRINGS(pwm_alone, "pi_pwm", "gpio_pwm");

/* Scans, with updates between: at full light, dimmed, and in slices */
static struct rig *run_scene(struct kunit *test, unsigned int notch_ns, bool one_polarity)
{
	static const u8 levels[] = { 0, 255, 0, 255, 0, 255, 100 };
	struct rig *rig = rig_prepare(test, rig_wiring_param(test), 2);
	unsigned int round;

	rig->board->pwm.notch_ns = notch_ns;
	rig->board->pwm.one_polarity = one_polarity;
	rig->model->fault[9] = SIM_OPEN;
	rig_set_cell(rig, "pwms", 2, PERIOD_NS);
	KUNIT_ASSERT_EQ(test, rig_bind(rig), 0);
	KUNIT_ASSERT_EQ(test, rig_set(rig, 0, 255), 0);

	sim_board_mark(rig->board);
	for (round = 0; round < ROUNDS; round++) {
		unsigned int level = levels[rig_random(rig, ARRAY_SIZE(levels))];

		KUNIT_ASSERT_EQ(test, rig_set(rig, 20, level), 0);
		rig_sleep_us(1 + rig_random(rig, 80));
		if (rig_random(rig, 4)) {
			KUNIT_ASSERT_EQ(test, rig_set(rig, 20, level ? 0 : 255), 0);
			rig_sleep_us(1 + rig_random(rig, 80));
		}

		if (!rig_random(rig, 4) && rig_write(rig, "scan", "1") != -EOPNOTSUPP) {
			KUNIT_ASSERT_STREQ(test, rig_read(rig, "diagnostics"), "fault 9");
			continue;
		}

		/* Slowly enough that the dimmed update is not sliced */
		KUNIT_ASSERT_EQ(test, rig_write(rig, "dimmer", "20"), 0);
		rig_sleep_us(30000);
		KUNIT_ASSERT_EQ(test, rig_set(rig, 20, rig->levels[20] ? 0 : 255), 0);
		KUNIT_ASSERT_EQ(test, rig_write(rig, "dimmer", "255"), 0);
	}

	return rig;
}

static void expect_no_stray_key(struct rig *rig)
{
	KUNIT_EXPECT_EQ(rig->test, rig->model->keys, 2 * rig->model->windows);
}

/* The rig fails the test for any violation, such as a clock while OE has a notch. */
static void notch_sends_no_key(struct kunit *test)
{
	struct rig *rig = run_scene(test, NOTCH_NS, false);

	expect_no_stray_key(rig);
	KUNIT_EXPECT_TRUE(test, rig_shows_levels(rig));
}

/*
 * Here the notch is on OE while CLK runs, and must spell no key. Notches in two
 * frames can still be one edge apart, which is rare and no key either.
 */
static void notch_and_one_polarity_send_no_key(struct kunit *test)
{
	struct rig *rig = run_scene(test, NOTCH_NS, true);

	expect_no_stray_key(rig);
	KUNIT_EXPECT_GT(test, rig->model->violations[SIM_OE_PULSING], 0);
	KUNIT_EXPECT_LE(test, rig->model->violations[SIM_BROKEN_KEY], 1);
	rig->model->violations[SIM_OE_PULSING] = 0;
	rig->model->violations[SIM_BROKEN_KEY] = 0;
}

static void one_polarity_is_enough(struct kunit *test)
{
	struct rig *rig = run_scene(test, 0, true);

	expect_no_stray_key(rig);
	KUNIT_EXPECT_TRUE(test, rig_shows_levels(rig));
}

RIG_WIRINGS(supplied, "pi_supplied", "gpio_supplied");

static void stops_with_one_polarity(struct kunit *test)
{
	struct rig *rig = rig_open(test, rig_wiring_param(test), 1);
	const struct dev_pm_ops *pm = rig->dev->driver->pm;

	rig->board->pwm.one_polarity = true;
	KUNIT_ASSERT_EQ(test, rig_set(rig, 3, 100), 0);
	rig_count_log(rig, "cannot");

	KUNIT_ASSERT_EQ(test, pm->suspend(rig->dev), 0);
	KUNIT_EXPECT_FALSE(test, rig->board->pwm.state.enabled);
	KUNIT_ASSERT_EQ(test, pm->resume(rig->dev), 0);
	KUNIT_EXPECT_TRUE(test, rig_shows_levels(rig));

	rig_unbind(rig);
	KUNIT_EXPECT_FALSE(test, rig->board->pwm.state.enabled);
	KUNIT_EXPECT_EQ(test, rig->log_lines, 0);
}

static struct kunit_case pwm_cases[] = {
	KUNIT_CASE_PARAM(notch_sends_no_key, dimming_gen_params),
	KUNIT_CASE_PARAM(notch_and_one_polarity_send_no_key, with_enable_gen_params),
	KUNIT_CASE_PARAM(one_polarity_is_enough, pwm_alone_gen_params),
	KUNIT_CASE_PARAM(stops_with_one_polarity, supplied_gen_params),
	{ }
};

static struct kunit_suite pwm_suite = {
	.name = "stp16dp05-pwm",
	.exit = rig_exit,
	.test_cases = pwm_cases,
};

kunit_test_suite(pwm_suite);

MODULE_DESCRIPTION("STP16DP05 tests on PWMs with limits");
MODULE_LICENSE("GPL");
