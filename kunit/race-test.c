// SPDX-License-Identifier: GPL-2.0-only
/* Writers, scans and other users of the bus that get in each other's way */

#include <linux/module.h>
#include <linux/workqueue.h>

#include "rig.h"

/* The board has no preemption, so a slow LE is where the others get to run. */
#define STALL_US	50

RIG_WIRINGS(wirings, RIG_DETECTING);

struct helper {
	struct work_struct work;
	struct rig *rig;
	unsigned int rounds;
	bool stop;
	int result;
};

static void scan_once(struct work_struct *work)
{
	struct helper *helper = container_of(work, struct helper, work);

	helper->result = rig_write(helper->rig, "scan", "1");
}

static void write_during_a_scan(struct kunit *test)
{
	struct rig *rig = rig_open(test, rig_wiring_param(test), 2);
	struct led_classdev *led = rig_led(rig, 6);
	struct helper scanner = { .rig = rig };
	unsigned int delay_us, in_detection = 0;

	rig->board->latch_stall_us = STALL_US;
	INIT_WORK_ONSTACK(&scanner.work, scan_once);
	for (delay_us = 10; delay_us < 3000; delay_us += 50) {
		schedule_work(&scanner.work);
		rig_sleep_us(delay_us);
		in_detection += rig->model->detecting;

		rig->levels[6] = rig->levels[6] ? 0 : 255;
		led_set_brightness(led, rig->levels[6]);
		flush_work(&scanner.work);
		/* Until the budget has paid for the scan, or the next would wait for that. */
		rig_sleep_us(20000);

		KUNIT_EXPECT_EQ(test, scanner.result, 0);
		KUNIT_EXPECT_TRUE(test, rig_shows_levels(rig));
	}
	destroy_work_on_stack(&scanner.work);

	KUNIT_EXPECT_GT(test, in_detection, 0);
}

/* The chips have no chip select, so it is all the same whose traffic this is. */
static void make_noise(struct work_struct *work)
{
	struct helper *helper = container_of(work, struct helper, work);
	static const u8 noise[] = { 0xff, 0x5a, 0xff };

	while (!READ_ONCE(helper->stop) && !helper->result) {
		helper->result = spi_write_then_read(to_spi_device(helper->rig->dev),
						     noise, sizeof(noise), NULL, 0);
		helper->rounds++;
		rig_sleep_us(STALL_US / 2);
	}
}

static void traffic_between_shift_and_latch(struct kunit *test)
{
	struct rig *rig = rig_open(test, rig_wiring_param(test), 2);
	struct helper other = { .rig = rig };
	unsigned int i;

	rig->board->latch_stall_us = STALL_US;
	rig->model->fault[9] = SIM_OPEN;
	INIT_WORK_ONSTACK(&other.work, make_noise);
	schedule_work(&other.work);

	for (i = 0; i < rig->outputs; i++) {
		KUNIT_EXPECT_EQ(test, rig_set(rig, i, 255), 0);
		KUNIT_EXPECT_TRUE(test, rig_shows_levels(rig));
		KUNIT_EXPECT_EQ(test, rig_write(rig, "scan", "1"), 0);
		KUNIT_EXPECT_STREQ(test, rig_read(rig, "diagnostics"), "fault 9");
	}

	WRITE_ONCE(other.stop, true);
	flush_work(&other.work);
	destroy_work_on_stack(&other.work);
	KUNIT_EXPECT_EQ(test, other.result, 0);
	KUNIT_EXPECT_GT(test, other.rounds, rig->outputs);
}

/* Many faults make many steps, and output 6 goes dark between two of them. */
static void lit_scan_spares_what_goes_dark(struct kunit *test)
{
	struct rig *rig = rig_open(test, rig_wiring_param(test), 1);
	struct helper scanner = { .rig = rig };

	memset(rig->levels, 255, rig->outputs);
	KUNIT_ASSERT_EQ(test, rig_write_levels(rig), 0);
	KUNIT_ASSERT_EQ(test, rig_write(rig, "scan_outputs", "lit"), 0);
	rig->model->sag_above = 2;
	rig->model->fault[9] = SIM_OPEN;

	INIT_WORK_ONSTACK(&scanner.work, scan_once);
	schedule_work(&scanner.work);
	rig_sleep_us(15000);
	KUNIT_EXPECT_EQ(test, rig_set(rig, 6, 0), 0);
	KUNIT_EXPECT_STREQ(test, rig_read(rig, "scan_count"), "1");
	sim_board_mark(rig->board);
	flush_work(&scanner.work);
	destroy_work_on_stack(&scanner.work);

	sim_board_look(rig->board);
	KUNIT_EXPECT_EQ(test, rig->model->light[6].lit_ns, 0);
	KUNIT_EXPECT_STREQ(test, rig_read(rig, "diagnostics"), "fault 9");
}

/* A slow LE makes each pass a step, and output 6 goes dark between any two of the survey's. */
static void lit_survey_spares_what_goes_dark(struct kunit *test)
{
	struct rig *rig = rig_open(test, rig_wiring_param(test), 1);
	struct helper scanner = { .rig = rig };
	unsigned int delay_us, in_time = 0;

	memset(rig->levels, 255, rig->outputs);
	KUNIT_ASSERT_EQ(test, rig_write(rig, "scan_outputs", "lit"), 0);
	rig->board->latch_stall_us = 2 * STALL_US;

	INIT_WORK_ONSTACK(&scanner.work, scan_once);
	for (delay_us = 500; delay_us < 30000; delay_us += 1500) {
		rig->levels[6] = 255;
		KUNIT_EXPECT_EQ(test, rig_write_levels(rig), 0);
		rig_sleep_us(20000);
		schedule_work(&scanner.work);
		rig_sleep_us(delay_us);
		KUNIT_EXPECT_EQ(test, rig_set(rig, 6, 0), 0);
		sim_board_mark(rig->board);
		flush_work(&scanner.work);

		sim_board_look(rig->board);
		in_time += rig->model->windows > 0;
		KUNIT_EXPECT_EQ(test, rig->model->light[6].lit_ns, 0);
		KUNIT_EXPECT_EQ(test, scanner.result, 0);
	}
	destroy_work_on_stack(&scanner.work);

	KUNIT_EXPECT_GT(test, in_time, 0);
}

/* Nothing sleeps between the two writes, so the worker has not seen the first. */
static void lamp_test_hides_no_earlier_write(struct kunit *test)
{
	struct rig *rig = rig_open(test, "pi", 1);

	rig_sleep_us(20000);
	sim_board_mark(rig->board);
	led_set_brightness(rig_led(rig, 6), 255);
	KUNIT_ASSERT_EQ(test, rig_write(rig, "lamp_test", "only 3"), 0);
	sim_board_look(rig->board);
	KUNIT_EXPECT_GT(test, rig->model->light[6].lit_ns, 0);

	rig->levels[3] = 255;
	KUNIT_EXPECT_TRUE(test, rig_shows_levels(rig));
}

static void shutdown_ends_a_scan(struct kunit *test)
{
	struct rig *rig = rig_open(test, "pi", 2);
	struct helper scanner = { .rig = rig };

	memset(rig->model->fault, SIM_OPEN, rig->outputs);
	INIT_WORK_ONSTACK(&scanner.work, scan_once);
	schedule_work(&scanner.work);
	rig_sleep_us(15000);
	sim_board_mark(rig->board);
	to_spi_driver(rig->dev->driver)->shutdown(to_spi_device(rig->dev));
	flush_work(&scanner.work);
	destroy_work_on_stack(&scanner.work);

	/* A step has three passes at most. */
	KUNIT_EXPECT_LE(test, rig->model->windows, 3);
	KUNIT_EXPECT_FALSE(test, rig->model->detecting);
	KUNIT_EXPECT_EQ(test, scanner.result, -EBUSY);
	KUNIT_EXPECT_STREQ(test, rig_read(rig, "scan_count"), "1");
}

RIG_WIRINGS(lending, "pi", "pi_pwm", "pi_enable");

#define QUEUED		6

struct neighbour {
	struct spi_message message[QUEUED];
	struct spi_transfer transfer[QUEUED];
	u8 bytes[64];
};

/* The rig fails the test for a transfer that finds its clock pin gone. */
static void queued_messages_keep_their_clock(struct kunit *test)
{
	struct spi_board_info info = { "other", .chip_select = 1, .max_speed_hz = 1000000 };
	struct neighbour *other = kunit_kzalloc(test, sizeof(*other), GFP_KERNEL);
	struct rig *rig = rig_open(test, rig_wiring_param(test), 2);
	struct spi_device *spi;
	unsigned int round, i;

	/* With such a PWM, the first frame after a scan borrows the pins too. */
	rig->board->pwm.one_polarity = true;

	KUNIT_ASSERT_NOT_NULL(test, other);
	KUNIT_ASSERT_EQ(test, rig_set(rig, 0, 255), 0);
	spi = spi_new_device(to_spi_device(rig->dev)->controller, &info);
	KUNIT_ASSERT_NOT_NULL(test, spi);
	rig->model->fault[9] = SIM_OPEN;
	rig_assert_scan(rig, "fault 9");

	for (round = 0; round < 80; round++) {
		rig_sleep_us(20000);
		sim_board_mark(rig->board);
		for (i = 0; i < QUEUED; i++) {
			other->transfer[i] = (struct spi_transfer){
				.tx_buf = other->bytes,
				.len = 1 + rig_random(rig, sizeof(other->bytes)),
			};
			spi_message_init_with_transfers(&other->message[i], &other->transfer[i], 1);
			KUNIT_EXPECT_EQ(test, spi_async(spi, &other->message[i]), 0);
		}

		rig_sleep_us(1 + rig_random(rig, 500));
		if (round % 2)
			KUNIT_EXPECT_EQ(test, rig_set(rig, 1, rig->levels[1] ? 0 : 255), 0);
		else
			KUNIT_EXPECT_EQ(test, rig_write(rig, "scan", "1"), 0);
		KUNIT_EXPECT_STREQ(test, rig_read(rig, "diagnostics"), "fault 9");

		/* The LEDs stay lit while the driver waits. */
		sim_board_look(rig->board);
		KUNIT_EXPECT_LE(test, sim_light_longest_dark(rig->model->light, rig->board->now),
				1200000);
	}

	spi_unregister_device(spi);
}

static struct kunit_case race_cases[] = {
	KUNIT_CASE_PARAM(write_during_a_scan, wirings_gen_params),
	KUNIT_CASE_PARAM(lit_scan_spares_what_goes_dark, wirings_gen_params),
	KUNIT_CASE_PARAM(traffic_between_shift_and_latch, wirings_gen_params),
	KUNIT_CASE_PARAM(lit_survey_spares_what_goes_dark, wirings_gen_params),
	KUNIT_CASE(lamp_test_hides_no_earlier_write),
	KUNIT_CASE(shutdown_ends_a_scan),
	KUNIT_CASE_PARAM(queued_messages_keep_their_clock, lending_gen_params),
	{ }
};

static struct kunit_suite race_suite = {
	.name = "stp16dp05-race",
	.exit = rig_exit,
	.test_cases = race_cases,
};

kunit_test_suite(race_suite);

MODULE_DESCRIPTION("STP16DP05 tests of concurrent use");
MODULE_LICENSE("GPL");
