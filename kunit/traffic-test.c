// SPDX-License-Identifier: GPL-2.0-only
/* What writes cost: frames on the bus, and wake-ups of the thread */

#include <linux/delay.h>
#include <linux/module.h>

#include "rig.h"

#define WATCH_MS	2000
#define BLINK_MS	500

RIG_WIRINGS(hosts, RIG_HOSTS);
RIG_WIRINGS(dimming, RIG_DIMMING);
RIG_WIRINGS(all, RIG_ALL);

/* At every phase of the PWM. The rig fails the test for any violation. */
static void dimmed_updates_send_no_key(struct kunit *test)
{
	struct rig *rig = rig_open(test, rig_wiring_param(test), 2);
	unsigned int i;

	sim_board_mark(rig->board);
	for (i = 0; i < 1000; i++) {
		unsigned int output = rig_random(rig, rig->outputs);

		KUNIT_ASSERT_EQ(test, rig_set(rig, output, 255 * rig_random(rig, 2)), 0);
		rig_set_dimmer(rig, rig_random(rig, 2) ? 255 : rig_random(rig, 256));
		rig_sleep_us(1 + rig_random(rig, 80));
	}

	KUNIT_EXPECT_GT(test, rig->model->latches, 400);
	KUNIT_EXPECT_EQ(test, rig->model->keys, 0);
}

static void one_level_is_idle(struct kunit *test)
{
	struct rig *rig = rig_open(test, rig_wiring_param(test), 2);
	unsigned long wakeups;

	KUNIT_ASSERT_EQ(test, rig_set(rig, 0, 40) ?: rig_set(rig, 1, 200), 0);
	wakeups = rig_thread_wakeups(rig);
	msleep(100);
	KUNIT_EXPECT_GT(test, rig_thread_wakeups(rig), wakeups);

	KUNIT_ASSERT_EQ(test, rig_set(rig, 1, 40), 0);
	KUNIT_EXPECT_TRUE(test, rig_shows_levels(rig));
	wakeups = rig_thread_wakeups(rig);
	rig_watch(rig, WATCH_MS);
	KUNIT_EXPECT_EQ(test, rig_thread_wakeups(rig), wakeups);
	KUNIT_EXPECT_EQ(test, rig->model->clocks, 0);
}

/* Quick updates are sliced, but a new duty alone is no such update. */
static void a_fade_returns_to_the_pwm(struct kunit *test)
{
	struct rig *rig = rig_open(test, rig_wiring_param(test), 2);
	unsigned int i;

	rig_set_dimmer(rig, 200);
	sim_board_mark(rig->board);
	for (i = 0; i < 8; i++) {
		KUNIT_ASSERT_EQ(test, rig_set(rig, i, 255), 0);
		rig_sleep_us(2000);
	}
	KUNIT_EXPECT_GT(test, rig->model->latches, 16);

	for (i = 0; i < 20; i++) {
		if (i == 5)
			sim_board_mark(rig->board);
		rig_set_dimmer(rig, 201 + i);
		rig_sleep_us(16600);
	}
	KUNIT_EXPECT_EQ(test, rig->model->clocks, 0);
}

static void unchanged_writes_wake_nobody(struct kunit *test)
{
	struct rig *rig = rig_open(test, rig_wiring_param(test), 2);
	unsigned long wakeups;

	KUNIT_ASSERT_EQ(test, rig_set(rig, 0, 40), 0);
	msleep(100);
	wakeups = rig_thread_wakeups(rig);

	KUNIT_ASSERT_EQ(test, rig_set(rig, 0, 40) ?: rig_set(rig, 1, 0), 0);
	KUNIT_ASSERT_EQ(test, rig_write_levels(rig), 0);
	rig_set_dimmer(rig, 255);
	KUNIT_ASSERT_EQ(test, rig_write(rig, "scan_outputs", "all"), 0);
	KUNIT_ASSERT_EQ(test, rig_write(rig, "scan_ignore", "\n"), 0);
	KUNIT_ASSERT_EQ(test, rig_write(rig, "scan_interval_ms", "0"), 0);
	msleep(100);
	KUNIT_EXPECT_EQ(test, rig_thread_wakeups(rig), wakeups);
}

static void one_change_is_one_frame(struct kunit *test)
{
	struct rig *rig = rig_open(test, rig_wiring_param(test), 4);

	sim_board_mark(rig->board);
	KUNIT_ASSERT_EQ(test, rig_set(rig, 7, 255), 0);
	KUNIT_EXPECT_EQ(test, rig->model->latches, 1);
	KUNIT_EXPECT_EQ(test, rig->model->clocks, rig->outputs);

	sim_board_mark(rig->board);
	KUNIT_ASSERT_EQ(test, rig_set(rig, 7, 255) ?: rig_set(rig, 8, 0), 0);
	KUNIT_ASSERT_EQ(test, rig_write_levels(rig), 0);
	KUNIT_EXPECT_EQ(test, rig->model->clocks, 0);

	memset(rig->levels + 10, 255, 40);
	KUNIT_ASSERT_EQ(test, rig_write_levels(rig), 0);
	KUNIT_EXPECT_EQ(test, rig->model->latches, 1);
	KUNIT_EXPECT_TRUE(test, rig_shows_levels(rig));
}

/* Starts the core's blink timer, as the timer trigger does, and measures @toggles. */
static void blink(struct sim_board *board, struct led_classdev **leds, unsigned int count,
		  unsigned int toggles)
{
	unsigned long ms = BLINK_MS;
	unsigned int i;

	/* Just after a tick, so that all start in the same one */
	sim_board_mark(board);
	msleep(20);
	for (i = 0; i < count; i++)
		led_blink_set(leds[i], &ms, &ms);

	/* The timer wheel may add a tick to each toggle, so follow the LED. */
	for (i = 1; i <= toggles; i++)
		while (!!READ_ONCE(leds[count - 1]->brightness) != i % 2)
			msleep(20);

	msleep(BLINK_MS / 2);
	sim_board_look(board);
}

static void blinks_in_one_tick_share_a_frame(struct kunit *test)
{
	struct rig *rig = rig_open(test, rig_wiring_param(test), 4);
	struct led_classdev *leds[64];
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(leds); i++)
		leds[i] = rig_led(rig, i);

	blink(rig->board, leds, ARRAY_SIZE(leds), 20);

	KUNIT_EXPECT_EQ(test, rig->model->latches, 20);
	for (i = 0; i < ARRAY_SIZE(leds); i++)
		KUNIT_EXPECT_EQ(test, rig->model->light[i].switch_ons, 10);
}

/* With no preemption here, all these writes come before the driver's thread runs. */
static void blinks_faster_than_the_bus_all_show(struct kunit *test)
{
	struct rig *rig = rig_open(test, "pi", 1);
	unsigned int i;

	sim_board_mark(rig->board);
	for (i = 0; i < 20; i++)
		led_set_brightness(rig_led(rig, 3), i % 2 ? 0 : 255);
	KUNIT_ASSERT_EQ(test, rig_set(rig, 4, 0), 0);
	KUNIT_EXPECT_EQ(test, rig->model->light[3].switch_ons, 10);
	KUNIT_EXPECT_EQ(test, rig->model->latches, 20);

	/* An endless backlog would be worse than merged blinks. */
	sim_board_mark(rig->board);
	for (i = 0; i <= 1000; i++)
		led_set_brightness(rig_led(rig, 3), i % 2 ? 0 : 255);
	KUNIT_ASSERT_EQ(test, rig_set(rig, 3, 255), 0);
	/* Without slices the full queue is shown, and then the newest levels. */
	KUNIT_EXPECT_LE(test, rig->model->latches, RIG_HAS_SLICES ? 32 : 33);
	if (!RIG_HAS_SLICES)
		KUNIT_EXPECT_GE(test, rig->model->light[3].switch_ons, 16);
	KUNIT_EXPECT_TRUE(test, rig_shows_levels(rig));
}

static struct kunit_case traffic_cases[] = {
	KUNIT_CASE_PARAM(dimmed_updates_send_no_key, dimming_gen_params),
	KUNIT_CASE_PARAM(one_change_is_one_frame, all_gen_params),
	KUNIT_CASE_PARAM(blinks_in_one_tick_share_a_frame, hosts_gen_params),
	KUNIT_CASE(blinks_faster_than_the_bus_all_show),
	RIG_REST_NEEDS_SLICES
	KUNIT_CASE_PARAM(one_level_is_idle, hosts_gen_params),
	KUNIT_CASE_PARAM(a_fade_returns_to_the_pwm, hosts_gen_params),
	KUNIT_CASE_PARAM(unchanged_writes_wake_nobody, hosts_gen_params),
	{ }
};

static struct kunit_suite traffic_suite = {
	.name = "stp16dp05-traffic",
	.exit = rig_exit,
	.test_cases = traffic_cases,
};

kunit_test_suite(traffic_suite);

MODULE_DESCRIPTION("STP16DP05 bus traffic tests");
MODULE_LICENSE("GPL");
