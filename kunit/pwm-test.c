// SPDX-License-Identifier: GPL-2.0-only
/* PWMs with a notch at 100 %, as a Raspberry Pi 5's has, with one polarity, or with a queue */

#include <linux/module.h>
#include <linux/of.h>
#include <linux/property.h>

#include "rig.h"

#define ROUNDS		400

struct timing {
	unsigned int period_ns;
	unsigned int notch_ns;
	unsigned int clock_hz;
};

/*
 * A real notch is 20 ns in 50 us. These meet a clock edge 20 to 50 times as often,
 * but like that one never two in a row. spi-gpio has an edge each 180 ns at any speed.
 */
static const struct timing quick = { 5000, 100, 4000000 };
static const struct timing slow = { 50000, 900, 1000000 };
static const struct timing slow_bitbang = { 20000, 160, 1000000 };

RIG_WIRINGS(dimming, RIG_DIMMING);

/* Scans, with updates between: at full light, dimmed, and in slices */
static struct rig *run_scene(struct kunit *test, bool one_polarity)
{
	static const u8 levels[] = { 0, 255, 0, 255, 0, 255, 100 };
	struct rig *rig = rig_prepare(test, rig_wiring_param(test), 2);
	const struct timing *timing = &slow;
	unsigned int round;

	/* A PWM alone must have time for a few clocks in one period. */
	if (device_property_present(rig->dev, "enable-gpios"))
		timing = &quick;
	else if (of_device_is_compatible(rig->dev->parent->of_node, "spi-gpio"))
		timing = &slow_bitbang;

	rig->board->pwm.notch_ns = timing->notch_ns;
	rig->board->pwm.one_polarity = one_polarity;
	rig->model->fault[9] = SIM_OPEN;
	rig_set_cell(rig, "pwms", 2, timing->period_ns);
	rig_set_property(rig, "spi-max-frequency", timing->clock_hz);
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

	KUNIT_EXPECT_EQ(test, rig->model->keys, 2 * rig->model->windows);

	/* This PWM changes its polarity or starts anew at once, wherever it is in its period. */
	rig->model->violations[SIM_SHORT_OE_PULSE] = 0;

	return rig;
}

/* The rig fails the test for any violation, such as a clock while OE has a notch. */
static void notch_sends_no_key(struct kunit *test)
{
	KUNIT_EXPECT_TRUE(test, rig_shows_levels(run_scene(test, false)));
}

/*
 * Here the notch is on OE while CLK runs, and must spell no key. By chance, notches in
 * two frames can be one edge apart, which begins a key and breaks it off. Nothing else
 * may do that, such as a notch beside the dark clocks before or after a run of lit frames.
 */
static void notch_and_one_polarity_send_no_key(struct kunit *test)
{
	struct rig *rig = run_scene(test, true);

	rig_unbind(rig);
	KUNIT_EXPECT_GT(test, rig->model->violations[SIM_OE_PULSING], 0);
	KUNIT_EXPECT_EQ(test, rig->model->violations[SIM_BROKEN_KEY], rig->board->notch_pairs);
	rig->model->violations[SIM_OE_PULSING] = 0;
	rig->model->violations[SIM_SHORT_OE_PULSE] = 0;
	rig->model->violations[SIM_BROKEN_KEY] = 0;
}

/* Whatever guards against the notch must not light a dimmed LED fully. */
static void first_dimmed_update_gives_no_flash(struct kunit *test)
{
	struct rig *rig = rig_prepare(test, rig_wiring_param(test), 2);

	rig->board->pwm.one_polarity = true;
	KUNIT_ASSERT_EQ(test, rig_bind(rig), 0);
	KUNIT_ASSERT_EQ(test, rig_set(rig, 0, 255) ?: rig_set(rig, 1, 255), 0);
	KUNIT_ASSERT_EQ(test, rig_write(rig, "dimmer", "1"), 0);
	rig_sleep_us(1000);

	sim_board_mark(rig->board);
	KUNIT_ASSERT_EQ(test, rig_set(rig, 1, 0), 0);
	rig_sleep_us(1000);
	sim_board_look(rig->board);
	KUNIT_EXPECT_LE(test, sim_board_light_ppm(rig->board, 0), RIG_FULL_PPM / 250);
}

/*
 * Changes come in pairs and threes within one period: updates, the dimmer, slices and
 * scans. The rig fails the test for a clock while OE pulses.
 */
static void queued_duties_meet_no_clock(struct kunit *test)
{
	struct rig *rig = rig_prepare(test, rig_wiring_param(test), 2);
	unsigned int round, i;

	rig->board->pwm.queues = true;
	KUNIT_ASSERT_EQ(test, rig_bind(rig), 0);
	KUNIT_ASSERT_EQ(test, rig_set(rig, 0, 255), 0);
	sim_board_mark(rig->board);

	for (round = 0; round < 100; round++) {
		for (i = 2 + rig_random(rig, 2); i--;) {
			unsigned int level = rig_random(rig, 8) ? 255 : 9;
			int ret;

			if (!rig_random(rig, 3))
				ret = rig_write(rig, "dimmer", rig_random(rig, 2) ? "128" : "20");
			else if (!rig_random(rig, 8) && rig_can_scan(rig))
				ret = rig_write(rig, "scan", "1");
			else
				ret = rig_set(rig, 20, rig->levels[20] ? 0 : level);
			KUNIT_ASSERT_EQ(test, ret, 0);
		}
		rig_sleep_us(60000 + rig_random(rig, 50));
		rig_assert_protocol(rig);
	}

	KUNIT_EXPECT_GT(test, rig->model->latches, 100);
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
	KUNIT_CASE_PARAM(notch_and_one_polarity_send_no_key, dimming_gen_params),
	KUNIT_CASE_PARAM(first_dimmed_update_gives_no_flash, dimming_gen_params),
	KUNIT_CASE_PARAM(queued_duties_meet_no_clock, dimming_gen_params),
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
