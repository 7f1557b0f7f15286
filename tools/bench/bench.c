// SPDX-License-Identifier: GPL-2.0-only
/*
 * The measurements behind "make bench". It is a KUnit suite only to share the
 * tests' rig; it prints rows of tables, and judges no figure.
 */

#include <linux/delay.h>
#include <linux/module.h>

#include "rig.h"

#define WRITES		2000
#define BLINKERS	64U
#define TOGGLES		20
#define WATCH_MS	4000

#define row(format, ...) pr_info("BENCH " format "\n", ##__VA_ARGS__)

/* A number of thousandths as text, which lives to the end of the block */
#define DECIMAL(thousandths, places) decimal((char [24]) { }, thousandths, places)

static const char *decimal(char *text, u64 thousandths, unsigned int places)
{
	u64 rounded = DIV_ROUND_CLOSEST_ULL(thousandths, int_pow(10, 3 - places));
	u64 one = int_pow(10, places);

	sprintf(text, "%llu.%0*llu", rounded / one, places, rounded % one);

	return text;
}

static unsigned int host_khz;
module_param(host_khz, uint, 0444);
MODULE_PARM_DESC(host_khz, "The rate of the host's time stamp counter");

/* Either driver on its board */
struct subject {
	const char *name;
	unsigned int chips;
	struct sim_board *board;
	struct rig *rig;	/* NULL for the peer */
	struct led_classdev *leds[SIM_MAX_OUTPUTS];
	u64 probe_ns;
	u64 probe_host_ns;
};

static u64 host_ns(u64 cycles)
{
	return cycles * NSEC_PER_MSEC / host_khz;
}

static void probe_begins(struct subject *subject)
{
	sim_board_mark(subject->board);
	subject->probe_host_ns = sim_host_cycles() - subject->board->host_cycles;
}

static void probe_ends(struct subject *subject)
{
	subject->probe_host_ns = host_ns(sim_host_cycles() - subject->board->host_cycles -
					 subject->probe_host_ns);
	sim_board_look(subject->board);
	subject->probe_ns = subject->board->now - subject->board->model.marked_at;
}

static void open_ours(struct kunit *test, struct subject *subject)
{
	unsigned int i;

	subject->name = "this driver";
	subject->rig = rig_prepare(test, "pi", subject->chips);
	subject->board = subject->rig->board;

	probe_begins(subject);
	KUNIT_ASSERT_EQ(test, rig_bind(subject->rig), 0);
	probe_ends(subject);

	for (i = 0; i < 16 * subject->chips; i++)
		subject->leds[i] = rig_led(subject->rig, i);
}

static struct device *find_platform_device(struct kunit *test, const char *prefix,
					   unsigned int chips)
{
	struct device *dev;
	char name[32];

	snprintf(name, sizeof(name), "%speer%u", prefix, chips);
	dev = bus_find_device_by_name(&platform_bus_type, NULL, name);
	KUNIT_ASSERT_NOT_NULL(test, dev);
	put_device(dev);

	return dev;
}

static void open_peer(struct kunit *test, struct subject *subject)
{
	struct device *leds = find_platform_device(test, "leds-", subject->chips), *chain, *led;
	char name[32];
	unsigned int i;

	subject->name = "gpio-74x164";
	subject->rig = NULL;
	subject->board = dev_get_drvdata(find_platform_device(test, "sim-", subject->chips));
	snprintf(name, sizeof(name), "peer%u", subject->chips);
	chain = rig_find_chain(name);
	KUNIT_ASSERT_NOT_NULL(test, chain);
	put_device(chain);

	device_release_driver(leds);
	device_release_driver(chain);
	probe_begins(subject);
	KUNIT_ASSERT_EQ(test, device_attach(chain), 1);
	KUNIT_ASSERT_EQ(test, device_attach(leds), 1);
	probe_ends(subject);

	for (i = 0; i < 16 * subject->chips; i++) {
		snprintf(name, sizeof(name), "peer%u-%u", subject->chips, i);
		led = device_find_child_by_name(leds, name);
		KUNIT_ASSERT_NOT_NULL(test, led);
		subject->leds[i] = dev_get_drvdata(led);
		put_device(led);
	}
}

static void report_traffic(struct subject *subject, const char *job)
{
	struct sim_board *board = subject->board;

	row("traffic|%s|%u|%s|%u|%u|%s", job, subject->chips, subject->name,
	    board->model.latches, board->model.clocks, DECIMAL(board->bus_ns, 1));
}

static void one_write(struct kunit *test, struct subject *subject)
{
	struct sim_board *board = subject->board;
	u64 cycles, fewest = U64_MAX, to_latch_ns, call_ns;
	unsigned int i;

	/* The least of many, since the host has other things to do */
	for (i = 0; i < WRITES; i++) {
		cycles = sim_host_cycles() - board->host_cycles;
		led_set_brightness_sync(subject->leds[1], i % 2 ? 0 : LED_FULL);
		fewest = min(fewest, sim_host_cycles() - board->host_cycles - cycles);
	}

	msleep(20);
	sim_board_mark(board);
	KUNIT_ASSERT_EQ(test, led_set_brightness_sync(subject->leds[1], LED_FULL), 0);
	call_ns = board->now - board->model.marked_at;
	to_latch_ns = board->model.last_latch_at - board->model.marked_at;
	KUNIT_ASSERT_TRUE(test, sim_model_latched(&board->model, 1));

	report_traffic(subject, "one write");
	row("write|%u|%s|%s|%s|%s", subject->chips, subject->name,
	    DECIMAL(to_latch_ns, 1), DECIMAL(call_ns, 1), DECIMAL(host_ns(fewest), 2));
	led_set_brightness_sync(subject->leds[1], 0);
}

static void set_all(struct kunit *test, struct subject *subject, u8 brightness)
{
	unsigned int i, outputs = 16 * subject->chips;

	if (subject->rig) {
		memset(subject->rig->levels, brightness, outputs);
		KUNIT_ASSERT_EQ(test, rig_write_levels(subject->rig), 0);
	}
	for (i = 0; i < outputs; i++) {
		if (!subject->rig)
			led_set_brightness_sync(subject->leds[i], brightness);
		KUNIT_ASSERT_EQ(test, sim_model_latched(&subject->board->model, i), !!brightness);
	}
}

static void measure(struct kunit *test, struct subject *subject)
{
	unsigned int outputs = 16 * subject->chips;

	row("probe|%u|%s|%s|%s", subject->chips, subject->name,
	    DECIMAL(subject->probe_ns / 1000, 1), DECIMAL(subject->probe_host_ns / 1000, 1));

	one_write(test, subject);

	sim_board_mark(subject->board);
	set_all(test, subject, LED_FULL);
	report_traffic(subject, "whole picture");
	set_all(test, subject, 0);

	rig_blink(subject->board, subject->leds, min(outputs, BLINKERS), TOGGLES);
	KUNIT_ASSERT_EQ(test, subject->board->model.light[0].switch_ons, TOGGLES / 2);
	report_traffic(subject, "blinking");
}

static const unsigned int lengths[] = { 1, 4, 64 };

static void beside_the_peer(struct kunit *test)
{
	struct subject *subject = kunit_kzalloc(test, sizeof(*subject), GFP_KERNEL);
	unsigned int i;

	KUNIT_ASSERT_NOT_NULL(test, subject);
	for (i = 0; i < ARRAY_SIZE(lengths); i++) {
		subject->chips = lengths[i];
		open_ours(test, subject);
		measure(test, subject);
		rig_exit(test);

		open_peer(test, subject);
		measure(test, subject);
		device_release_driver(subject->leds[0]->dev->parent);
	}
}

/* The worst of 50 phases of the PWM */
static void measure_scan(struct kunit *test, const char *wiring, unsigned int chips, bool faulty)
{
	struct rig *rig = rig_open(test, wiring, chips);
	u64 flash_ns = 0, gap_ns = 0;
	unsigned int i;

	rig->model->fault[5] = faulty ? SIM_OPEN : SIM_GOOD;
	KUNIT_ASSERT_EQ(test, rig_set(rig, 1, 255), 0);
	for (i = 0; i < 50; i++) {
		rig_sleep_us(200 + i);
		sim_board_mark(rig->board);
		rig_assert_scan(rig, rig_true_line(rig));
		rig_sleep_us(200);
		sim_board_look(rig->board);
		flash_ns = max(flash_ns, rig->model->light[0].lit_ns);
		gap_ns = max(gap_ns, rig->board->now - rig->model->marked_at -
				     rig->model->light[1].lit_ns);
	}

	row("scan|%s|%u|%d|%s|%llu", wiring, chips, faulty, DECIMAL(flash_ns, 1),
	    DIV_ROUND_UP_ULL(gap_ns, 1000));
}

static void scans(struct kunit *test)
{
	static const char *const wirings[] = { RIG_DETECTING };
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(wirings); i++)
		measure_scan(test, wirings[i], 2, false);
	for (i = 0; i < ARRAY_SIZE(lengths); i++)
		measure_scan(test, "pi", lengths[i], false);
	measure_scan(test, "pi", 2, true);
	measure_scan(test, "pi", 64, true);
}

static const struct slice_case {
	unsigned int chips;
	unsigned int levels;
	const char *dimmer;
	unsigned int jitter_us;
} slice_cases[] = {
	{ 2, 1, "255" }, { 2, 2, "255" }, { 2, 8, "255" }, { 2, 32, "255" },
	{ 2, 32, "128" }, { 2, 32, "32" }, { 2, 32, "255", 100 }, { 2, 32, "32", 100 },
	{ 1, 16, "255" }, { 4, 64, "255" }, { 64, 255, "255" },
};

static void measure_slices(struct kunit *test, const struct slice_case *how)
{
	struct rig *rig = rig_open(test, "pi", how->chips);
	u64 dark_ns = 0, error = 0, cycles;
	unsigned long wakeups;
	unsigned int i, dimmer;

	KUNIT_ASSERT_EQ(test, kstrtouint(how->dimmer, 10, &dimmer), 0);
	/* 101 and 255 share no factor, so these levels all differ. */
	for (i = 0; i < rig->outputs; i++)
		rig->levels[i] = 255 - i % how->levels * 101 % 255;
	KUNIT_ASSERT_EQ(test, rig_write(rig, "dimmer", how->dimmer) ?: rig_write_levels(rig), 0);
	msleep(100);

	wakeups = rig_thread_wakeups(rig);
	cycles = sim_host_cycles() - rig->board->host_cycles;
	rig_watch_with_jitter(rig, WATCH_MS, how->jitter_us);
	cycles = sim_host_cycles() - rig->board->host_cycles - cycles;
	wakeups = rig_thread_wakeups(rig) - wakeups;

	for (i = 0; i < rig->outputs; i++) {
		s64 ppm = (s64)sim_board_light_ppm(rig->board, i) * 255 / dimmer;

		error = max_t(u64, error, abs(ppm - rig->levels[i] * RIG_FULL_PPM / 255));
		if (rig->levels[i] >= 16)
			dark_ns = max(dark_ns, rig->model->light[i].longest_dark_ns);
	}

	/* With jitter, the test's own spinning would be counted too. */
	row("slices|%u|%u|%u|%u|%s|%s|%u|%lu|%s|%s", how->chips, how->levels, dimmer,
	    how->jitter_us, DECIMAL(error / 10, 2), DECIMAL(dark_ns / 1000, 1),
	    rig->model->latches * 1000 / WATCH_MS, wakeups * 1000 / WATCH_MS,
	    DECIMAL(rig->board->bus_ns / WATCH_MS / 10, 1),
	    how->jitter_us ? "n/a" : DECIMAL(host_ns(cycles) / WATCH_MS / 10, 1));
}

static void slices(struct kunit *test)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(slice_cases); i++)
		measure_slices(test, &slice_cases[i]);
}

static struct kunit_case bench_cases[] = {
	KUNIT_CASE(beside_the_peer),
	KUNIT_CASE(scans),
	KUNIT_CASE(slices),
	{ }
};

static struct kunit_suite bench_suite = {
	.name = "stp16dp05-bench",
	.exit = rig_exit,
	.test_cases = bench_cases,
};

kunit_test_suite(bench_suite);

MODULE_DESCRIPTION("STP16DP05 benchmark");
MODULE_LICENSE("GPL");
