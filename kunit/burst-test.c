// SPDX-License-Identifier: GPL-2.0-only
/* Writers that outrun the chips: what is latched, and what is left of the CPU */

#include <linux/delay.h>
#include <linux/module.h>
#include <linux/workqueue.h>

#include "rig.h"

#define BURSTS		60
#define MAX_WRITES	80
#define LEDS		4
#define WORK_US		20

/* Without slices, the driver would rather show a backlog late than drop it. */
#define BACKLOG_US	(RIG_HAS_SLICES ? 20000 : 300000)

static unsigned int seed = 1;
module_param(seed, uint, 0444);
MODULE_PARM_DESC(seed, "Another seed gives other bursts");

RIG_WIRINGS(all, RIG_DETECTING, "bytes", "tied");

struct order_case {
	const char *dimmer;
	u32 period_ns;
};

static const struct order_case order_cases[] = {
	{ "255", 50000 }, { "128", 50000 }, { "10", 50000 }, { "128", 1000000 },
};

static void describe_order(const struct order_case *row, char *desc)
{
	snprintf(desc, KUNIT_PARAM_DESC_SIZE, "dimmer %s, period %u", row->dimmer, row->period_ns);
}

KUNIT_ARRAY_PARAM(orders, order_cases, describe_order);

static struct rig *open_dimmed(struct kunit *test)
{
	const struct order_case *row = test->param_value;
	struct rig *rig = rig_prepare(test, "pi", 1);

	rig_set_cell(rig, "pwms", 2, row->period_ns);
	KUNIT_ASSERT_EQ(test, rig_bind(rig), 0);
	KUNIT_ASSERT_EQ(test, rig_write(rig, "dimmer", row->dimmer), 0);

	return rig;
}

/* Returns the number of states, of which the first is the one before the burst. */
static unsigned int write_burst(struct rig *rig, u16 *held)
{
	unsigned int i, count = 2 + rig_random(rig, MAX_WRITES - 1);
	unsigned int pause_us = 1 << rig_random(rig, 11);

	for (i = 1; i < count; i++) {
		unsigned int n, output = rig_random(rig, LEDS);
		bool as_frame = !rig_random(rig, 30);

		held[i] = as_frame ? rig_random(rig, BIT(LEDS)) : held[i - 1] ^ BIT(output);
		for (n = 0; n < LEDS; n++)
			rig->levels[n] = held[i] & BIT(n) ? 255 : 0;

		if (as_frame)
			KUNIT_ASSERT_EQ(rig->test, rig_write_levels(rig), 0);
		else
			led_set_brightness(rig_led(rig, output), rig->levels[output]);
		if (i + 1 < count && rig_random(rig, 2))
			rig_sleep_us(1 + rig_random(rig, pause_us));
	}

	return count;
}

/* A time slice shows a part of a state. At full light there are none. */
static void only_states_that_were_held_are_latched(struct kunit *test)
{
	const struct order_case *row = test->param_value;
	bool may_slice = RIG_HAS_SLICES && strcmp(row->dimmer, "255");
	struct rig *rig = open_dimmed(test);
	u16 held[MAX_WRITES + 1] = { };
	unsigned int burst, count, i, n;

	prandom_seed_state(&rig->random, seed);
	for (burst = 0; burst < BURSTS; burst++) {
		KUNIT_ASSERT_EQ(test, sim_meter_start(rig->board), 0);
		count = write_burst(rig, held);
		rig_sleep_us(BACKLOG_US);

		for (i = 0, n = 0; i < rig->board->meter->len; i++) {
			u16 latched = rig->board->meter->events[i].latches;

			while (n < count && (may_slice ? latched & ~held[n] : latched != held[n]))
				n++;
			KUNIT_ASSERT_LT_MSG(test, n, count, "burst %u latched %#x", burst, latched);
		}

		/* Nothing older is left to come, and the slices end by themselves. */
		held[0] = held[count - 1];
		rig_watch(rig, 40);
		for (n = 0; n < LEDS; n++)
			KUNIT_ASSERT_EQ(test, !!rig->model->light[n].lit_ns, !!rig->levels[n]);
		rig_watch(rig, 10);
		KUNIT_ASSERT_EQ(test, rig->model->chips[0].latch, held[0]);
		KUNIT_ASSERT_EQ(test, rig->model->clocks, 0);
	}

	rig->board->metering = false;
}

/* As from a script, or a disk's trigger: alone, beside a steady LED, and beside two levels */
static void an_on_and_an_off_are_both_shown(struct kunit *test)
{
	static const u8 levels[] = { 255, 128, 254, 1, 255 };
	struct rig *rig = open_dimmed(test);
	unsigned int neighbours, i;

	for (neighbours = 0; neighbours < 3; neighbours++) {
		for (i = 0; i < 50; i++) {
			sim_board_mark(rig->board);
			led_set_brightness(rig_led(rig, 5), levels[i % ARRAY_SIZE(levels)]);
			if (i % 2)
				rig_sleep_us(10);
			led_set_brightness(rig_led(rig, 5), 0);
			rig_sleep_us(i < 25 ? 40000 : 15000);
			sim_board_look(rig->board);
			KUNIT_ASSERT_GT_MSG(test, rig->model->light[5].lit_ns, 0, "%u, blink %u",
					    neighbours, i);
			KUNIT_ASSERT_FALSE(test, sim_model_latched(rig->model, 5));
		}
		KUNIT_ASSERT_EQ(test, rig_set(rig, neighbours, neighbours ? 40 : 255), 0);
	}
}

struct scanner {
	struct work_struct work;
	struct rig *rig;
	bool stop;
	int error;
};

static void scan_without_end(struct work_struct *work)
{
	struct scanner *scanner = container_of(work, struct scanner, work);

	while (!READ_ONCE(scanner->stop) && !scanner->error)
		scanner->error = rig_write(scanner->rig, "scan", "1");
}

/* Like the cpu trigger, this writer runs whenever the driver lets it. */
static void a_writer_keeps_the_cpu(struct kunit *test)
{
	struct rig *rig = rig_open(test, rig_wiring_param(test), 2);
	struct led_classdev *led = rig_led(rig, 5);
	struct scanner scanner = { .rig = rig };
	unsigned int round, writes;
	ktime_t end;

	INIT_WORK_ONSTACK(&scanner.work, scan_without_end);
	for (round = 0; round < 4; round++) {
		if (round == 1)
			KUNIT_EXPECT_EQ(test, rig_set(rig, 0, 3) ?: rig_set(rig, 1, 128), 0);
		if (round == 2 && rig_can_scan(rig))
			schedule_work(&scanner.work);

		sim_board_mark(rig->board);
		end = ktime_add_ms(ktime_get(), 100);
		for (writes = 0; ktime_before(ktime_get(), end); writes++) {
			led_set_brightness(led, writes % 2 ? 0 : 255);
			udelay(WORK_US);
			cond_resched();
		}

		KUNIT_EXPECT_GE(test, WORK_US * writes, 75000);
		KUNIT_EXPECT_GT(test, rig->model->light[5].switch_ons, RIG_HAS_SLICES ? 10 : 5);
	}

	WRITE_ONCE(scanner.stop, true);
	flush_work(&scanner.work);
	destroy_work_on_stack(&scanner.work);

	/* The writer has not starved the scans either. */
	KUNIT_EXPECT_EQ(test, scanner.error, 0);
	if (rig_can_scan(rig))
		KUNIT_EXPECT_GT(test, rig->model->windows, 3);
}

static struct kunit_case burst_cases[] = {
	KUNIT_CASE_PARAM(a_writer_keeps_the_cpu, all_gen_params),
	KUNIT_CASE_PARAM(only_states_that_were_held_are_latched, orders_gen_params),
	KUNIT_CASE_PARAM(an_on_and_an_off_are_both_shown, orders_gen_params),
	{ }
};

static struct kunit_suite burst_suite = {
	.name = "stp16dp05-burst",
	.exit = rig_exit,
	.test_cases = burst_cases,
};

kunit_test_suite(burst_suite);

MODULE_DESCRIPTION("STP16DP05 tests of quick writes");
MODULE_LICENSE("GPL");
