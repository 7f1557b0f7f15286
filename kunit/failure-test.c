// SPDX-License-Identifier: GPL-2.0-only
/* Every call to the bus, the PWM and the pins fails in its turn */

#include <linux/delay.h>
#include <linux/module.h>

#include "rig.h"

RIG_WIRINGS(hosts, RIG_HOSTS);
RIG_WIRINGS(detecting, RIG_DETECTING);
RIG_WIRINGS(with_nodes, "pi_nodes", "gpio_nodes");

#define COMPLAINT	"cannot update the LEDs"

static void arm(struct rig *rig, enum sim_call call, unsigned int skip, unsigned int count,
		int error)
{
	rig->board->failure = (struct sim_failure){ call, skip, count, error };
}

/*
 * No driver can help a window that a failure cuts short, nor a key that is
 * spoilt by a call which made its edge and then failed. And where the PWM stays
 * dead, only clocks can make the LEDs dark, whatever OE is doing.
 */
static void forgive_the_inevitable(struct rig *rig, enum sim_call call)
{
	unsigned int *violations = rig->model->violations;
	bool dead_pwm = call == SIM_CALL_PWM && rig->board->failure.hits > 1;

	violations[SIM_SHORT_WINDOW] = 0;

	/* UML's clock has steps of 256 ns, which can hide the hold of OE before a failure. */
	violations[SIM_SHORT_OE_PULSE] = 0;

	if (dead_pwm)
		violations[SIM_OE_PULSING] = 0;
	if (call == SIM_CALL_SPI_MIDWAY || call == SIM_CALL_GPIO_READ || dead_pwm) {
		violations[SIM_EQUAL_KEYS] = 0;
		violations[SIM_BROKEN_KEY] = 0;
		violations[SIM_LE_ON_EDGE] = 0;
	}
}

/* Fails each call that @action makes: once, or for 50 ms on end if that is @lasting. */
static void fail_each_call_so(struct rig *rig, int (*action)(struct rig *rig), bool lasting)
{
	struct sim_failure *failure = &rig->board->failure;
	unsigned int call, skip, failed = 0;
	struct kunit *test = rig->test;

	/* An outage begins and ends with one such line. While one lasts, the next adds none. */
	rig_count_log(rig, "the LEDs");
	for (call = 0; call < SIM_CALLS; call++) {
		for (skip = 0; ; skip++) {
			unsigned int lines = round_down(rig->log_lines, 2);
			bool optional;
			int ret;

			arm(rig, call, skip, lasting ? UINT_MAX : 1, -ETIMEDOUT);
			ret = action(rig);
			if (!failure->hits) {
				failure->count = 0;
				KUNIT_ASSERT_EQ(test, ret, 0);
				break;
			}

			/* A PWM need not have both polarities. */
			optional = failure->hits == failure->flips;
			failed++;
			msleep(lasting ? 50 : 0);
			failure->count = 0;
			msleep(lasting ? 300 : 100);
			KUNIT_ASSERT_TRUE_MSG(test, ret || rig->log_lines > lines || optional,
					      "call %u, %u", call, skip);
			KUNIT_ASSERT_TRUE_MSG(test, rig_shows_levels(rig), "call %u, %u", call,
					      skip);
			forgive_the_inevitable(rig, call);
			rig_assert_protocol(rig);
		}
	}

	KUNIT_EXPECT_GT(test, failed, 0);
	ssleep(2);
	KUNIT_EXPECT_EQ(test, rig->log_lines % 2, 0);
}

static void fail_each_call(struct rig *rig, int (*action)(struct rig *rig))
{
	fail_each_call_so(rig, action, false);
	fail_each_call_so(rig, action, true);
}

static int toggle(struct rig *rig)
{
	return rig_set(rig, 20, rig->levels[20] ? 0 : rig->levels[3]);
}

static int scan(struct rig *rig)
{
	struct sim_failure armed = rig->board->failure;
	int ret;

	/* An error has wiped the fault. Finding it anew repeats the same calls, for too long. */
	rig->board->failure.count = 0;
	rig_assert_scan(rig, "fault 9");
	rig->board->failure = armed;

	ret = rig_write(rig, "scan", "1");
	KUNIT_ASSERT_STREQ(rig->test, rig_read(rig, "diagnostics"), ret ? "error bus" : "fault 9");

	return ret;
}

static void update_fails(struct kunit *test)
{
	struct rig *rig = rig_open(test, rig_wiring_param(test), 2);

	KUNIT_ASSERT_EQ(test, rig_set(rig, 3, 255), 0);
	fail_each_call(rig, toggle);

	if (rig_has_pwm(rig)) {
		KUNIT_ASSERT_EQ(test, rig_set(rig, 20, 0) ?: rig_set(rig, 3, 100), 0);
		fail_each_call(rig, toggle);
	}
}

static int toggle_and_dim(struct rig *rig)
{
	int ret = toggle(rig);

	/* Apart, so that this is no quick change, which would be sliced */
	msleep(50);
	ret = rig_write(rig, "dimmer", "100") ?: ret;
	ret = toggle(rig) ?: ret;

	return rig_write(rig, "dimmer", "255") ?: ret;
}

RIG_WIRINGS(guarding, RIG_HOSTS, "pi_pwm", "bytes");

/* With such a PWM, more calls come between full and dimmed frames. */
static void update_fails_with_one_polarity(struct kunit *test)
{
	struct rig *rig = rig_open(test, rig_wiring_param(test), 2);

	rig->board->pwm.one_polarity = true;
	KUNIT_ASSERT_EQ(test, rig_set(rig, 3, 255), 0);
	fail_each_call(rig, toggle_and_dim);
}

RIG_WIRINGS(le_on_cs, RIG_LE_ON_CS);

/* The chip select rises after a failure too, and latches what has been shifted. */
static void half_a_frame_gets_no_light(struct kunit *test)
{
	struct rig *rig = rig_open(test, rig_wiring_param(test), 2);

	KUNIT_ASSERT_EQ(test, rig_set(rig, 3, 255), 0);
	sim_board_mark(rig->board);
	arm(rig, SIM_CALL_SPI_MIDWAY, 0, 1, -ETIMEDOUT);
	KUNIT_ASSERT_EQ(test, rig_set(rig, 4, 255), -ETIMEDOUT);
	KUNIT_ASSERT_TRUE(test, sim_model_latched(rig->model, 19));
	msleep(100);

	/* The PWM ends its period first. */
	sim_board_look(rig->board);
	KUNIT_EXPECT_LE(test, rig->model->light[19].lit_ns, 60000);
	KUNIT_EXPECT_TRUE(test, rig_shows_levels(rig));
	rig->model->violations[SIM_TORN_FRAME] = 0;
}

/* These are two cases, as KUnit gives each 300 s of the board's time. */
static void fail_a_scan(struct kunit *test, bool lasting)
{
	struct rig *rig = rig_open(test, rig_wiring_param(test), 2);

	rig->model->readings = SIM_KEY_LATCHES;
	rig->model->fault[9] = SIM_OPEN;
	KUNIT_ASSERT_EQ(test, rig_set(rig, 3, rig_has_pwm(rig) ? 100 : 255), 0);
	fail_each_call_so(rig, scan, lasting);
}

static void scan_fails_once(struct kunit *test)
{
	fail_a_scan(test, false);
}

static void scan_fails_for_a_while(struct kunit *test)
{
	fail_a_scan(test, true);
}

/* A wavering OUT0 takes a scan through a watch, and through tests of the alignment. */
static void watch_fails(struct kunit *test)
{
	struct rig *rig = rig_open(test, "pi", 1);
	unsigned int skip;
	int ret;

	rig->model->bad_output = 0;
	rig->model->bad_window_every = 2;
	for (skip = 0; !rig->board->failure.count; skip++) {
		rig->model->bad_window = 0;
		rig_assert_scan(rig, "ok");

		rig->model->bad_window = 1;
		arm(rig, SIM_CALL_SPI, skip, 1, -EIO);
		ret = rig_write(rig, "scan", "1");
		KUNIT_ASSERT_STREQ(test, rig_read(rig, "diagnostics"),
				   ret ? "error bus" : "fault 0");
		msleep(20);
		KUNIT_ASSERT_FALSE(test, rig->model->detecting);
		forgive_the_inevitable(rig, SIM_CALL_SPI);
	}

	KUNIT_EXPECT_GT(test, skip, 50);
}

static void loop_test_fails(struct kunit *test)
{
	struct rig *rig = rig_open(test, rig_wiring_param(test), 1);
	unsigned int skip;

	for (skip = 0; !rig->board->failure.count; skip++) {
		rig->board->miso = SIM_MISO_WIRED;
		rig_assert_scan(rig, "ok");

		rig->board->miso = SIM_MISO_LOW;
		arm(rig, SIM_CALL_SPI, skip, 1, -EIO);
		KUNIT_ASSERT_EQ(test, rig_write(rig, "scan", "1"), -EIO);
		KUNIT_ASSERT_FALSE(test, rig->model->detecting);
		forgive_the_inevitable(rig, SIM_CALL_SPI);
	}

	KUNIT_EXPECT_STREQ(test, rig_read(rig, "diagnostics"), "error no-readback");
}

/* Beside a blink, for which the LED core would log each error that the driver gave it */
static void retries_back_off(struct kunit *test)
{
	struct rig *rig = rig_open(test, rig_wiring_param(test), 2);
	unsigned long ms = 20;

	rig_count_log(rig, "LED");
	arm(rig, SIM_CALL_SPI, 0, UINT_MAX, -EIO);
	KUNIT_ASSERT_EQ(test, rig_set(rig, 3, 255), -EIO);
	led_blink_set(rig_led(rig, 0), &ms, &ms);
	ssleep(10);
	led_set_brightness(rig_led(rig, 0), 0);
	KUNIT_EXPECT_GT(test, rig->board->failure.hits, 5);
	KUNIT_EXPECT_LE(test, rig->board->failure.hits, 30);
	KUNIT_EXPECT_EQ(test, rig->log_lines, 1);

	rig->board->failure.count = 0;
	rig_sleep_us(USEC_PER_SEC);
	KUNIT_EXPECT_TRUE(test, rig_shows_levels(rig));
}

static void slices_fail(struct kunit *test)
{
	static const enum sim_call calls[] = { SIM_CALL_SPI, SIM_CALL_SPI_MIDWAY, SIM_CALL_PWM };
	struct rig *rig = rig_open(test, rig_wiring_param(test), 2);
	unsigned int i;

	/* Only slices of levels this low use the PWM. */
	KUNIT_ASSERT_EQ(test, rig_set(rig, 0, 25) ?: rig_set(rig, 1, 10), 0);
	for (i = 0; i < 4 * ARRAY_SIZE(calls); i++) {
		rig_count_log(rig, COMPLAINT);
		arm(rig, calls[i / 4], i % 4, 3, -EIO);
		msleep(600);
		forgive_the_inevitable(rig, calls[i / 4]);
		KUNIT_ASSERT_EQ(test, rig->board->failure.hits, 3);
		KUNIT_EXPECT_EQ(test, rig->log_lines, 1);

		rig_watch(rig, 500);
		KUNIT_EXPECT_EQ(test, DIV_ROUND_CLOSEST(sim_board_light_ppm(rig->board, 1) * 255,
							RIG_FULL_PPM), 10);
	}
}

/* Output 17 is on by default, so a probe that fails late could light it. */
static void probe_fails(struct kunit *test)
{
	static const int errors[] = { -EIO, -EPROBE_DEFER };
	unsigned int call, skip, e, i, refused = 0;

	for (e = 0; e < ARRAY_SIZE(errors); e++) {
		for (call = 0; call < SIM_CALLS; call++) {
			bool hit = true;

			for (skip = 0; hit; skip++) {
				struct rig *rig = rig_prepare(test, rig_wiring_param(test), 2);
				int ret;

				sim_board_mark(rig->board);
				arm(rig, call, skip, 1, errors[e]);
				ret = rig_bind(rig);
				hit = rig->board->failure.hits;
				rig->board->failure.count = 0;
				msleep(20);
				sim_board_look(rig->board);
				forgive_the_inevitable(rig, call);

				for (i = 0; ret && i < rig->outputs; i++)
					KUNIT_ASSERT_EQ_MSG(test, rig->model->light[i].lit_ns, 0,
							    "call %u, %u", call, skip);
				if (ret) {
					/* It may have left half a pair of keys. */
					refused++;
					KUNIT_ASSERT_EQ(test, rig_bind(rig), 0);
					rig->model->violations[SIM_EQUAL_KEYS] = 0;
					rig->model->violations[SIM_BROKEN_KEY] = 0;
				}

				rig->levels[17] = 255;
				KUNIT_ASSERT_TRUE_MSG(test, rig_shows_levels(rig), "call %u, %u",
						      call, skip);
			}
		}
	}

	KUNIT_EXPECT_GT(test, refused, 20);
}

static void probe_after_a_crash(struct kunit *test)
{
	unsigned int state, i;

	for (state = 0; state < 3 * SIM_READINGS; state++) {
		struct rig *rig = rig_prepare(test, rig_wiring_param(test), 2);
		bool detecting = state % 3, in_window = state % 3 == 2;

		rig->model->readings = state / 3;
		rig->model->detecting = detecting;
		for (i = 0; i < 2; i++)
			rig->model->chips[i] = (struct sim_chip){
				.shift = 0xffff, .latch = 0xffff, .holding = in_window,
			};

		sim_board_mark(rig->board);
		KUNIT_ASSERT_EQ(test, rig_bind(rig), 0);
		sim_board_look(rig->board);
		for (i = 0; i < rig->outputs; i++)
			if (i != 0 && i != 5 && i != 17)
				KUNIT_ASSERT_EQ(test, rig->model->light[i].lit_ns, 0);

		/* The mode cannot be read, so the first key may repeat the last. */
		KUNIT_EXPECT_EQ(test, rig->model->violations[SIM_EQUAL_KEYS], detecting);
		rig->model->violations[SIM_EQUAL_KEYS] = 0;
		KUNIT_EXPECT_STREQ(test, rig_read(rig, "diagnostics"), "ok");
		rig->levels[17] = 255;
		KUNIT_ASSERT_TRUE(test, rig_shows_levels(rig));
	}
}

RIG_WIRINGS(supplied, "pi_supplied", "gpio_supplied");

static int suspend_and_resume(struct rig *rig)
{
	const struct dev_pm_ops *pm = rig->dev->driver->pm;

	return pm->suspend(rig->dev) ?: pm->resume(rig->dev);
}

static void suspend_fails(struct kunit *test)
{
	struct rig *rig = rig_open(test, rig_wiring_param(test), 2);
	unsigned int call, skip;

	KUNIT_ASSERT_EQ(test, rig_set(rig, 3, 100), 0);
	for (call = 0; call < SIM_CALLS; call++) {
		arm(rig, call, 0, 0, 0);
		for (skip = 0; !rig->board->failure.count; skip++) {
			arm(rig, call, skip, 1, -EIO);
			KUNIT_ASSERT_EQ(test, suspend_and_resume(rig), 0);
			if (rig->board->failure.hits)
				msleep(100);
			KUNIT_ASSERT_TRUE_MSG(test, rig_shows_levels(rig), "call %u, %u",
					      call, skip);
			forgive_the_inevitable(rig, call);

			/* Latches that could not be cleared need OE high to the end. */
			if (rig->board->failure.hits)
				rig->model->violations[SIM_HIGH_WITHOUT_VDD] = 0;
		}
	}
}

/* VDD is the first supply that is switched on, and the LEDs' the second. */
static void a_supply_fails_at_resume(struct kunit *test)
{
	static const char *const complaints[] = { "switch vdd on", "switch vled on" };
	struct rig *rig = rig_open(test, rig_wiring_param(test), 2);
	unsigned int supply, suspends;

	rig->model->fault[9] = SIM_OPEN;
	rig_assert_scan(rig, "fault 9");
	for (supply = 0; supply < ARRAY_SIZE(complaints); supply++) {
		KUNIT_ASSERT_EQ(test, rig_set(rig, 3, 100), 0);
		KUNIT_ASSERT_EQ(test, rig_set(rig, 4, 0), 0);
		rig_count_log(rig, complaints[supply]);

		for (suspends = 1; suspends <= 2; suspends++) {
			arm(rig, SIM_CALL_SUPPLY, supply, UINT_MAX, -EIO);
			KUNIT_ASSERT_EQ(test, suspend_and_resume(rig), 0);
			KUNIT_EXPECT_STREQ(test, rig_read(rig, "diagnostics"), "error bus");
			rig_watch(rig, 3000);
			KUNIT_EXPECT_EQ(test, rig->model->light[3].lit_ns, 0);
			KUNIT_EXPECT_STREQ(test, rig_read(rig, "diagnostics"), "error bus");
			KUNIT_EXPECT_LE(test, rig->board->failure.hits, 20);
			KUNIT_EXPECT_EQ(test, rig->log_lines, suspends);
		}
		KUNIT_EXPECT_EQ(test, rig_set(rig, 4, 100), -EIO);

		rig->board->failure.count = 0;
		msleep(1000);
		KUNIT_EXPECT_TRUE(test, rig_shows_levels(rig));
		KUNIT_EXPECT_STREQ(test, rig_read(rig, "diagnostics"), "fault 9");
		rig_assert_scan(rig, "fault 9");
	}

	/* An unbind leaves no supply on. */
	arm(rig, SIM_CALL_SUPPLY, 1, UINT_MAX, -EIO);
	KUNIT_ASSERT_EQ(test, suspend_and_resume(rig), 0);
	KUNIT_EXPECT_EQ(test, rig_write(rig, "scan", "1"), -EIO);
	rig_unbind(rig);
	KUNIT_EXPECT_FALSE(test, rig->model->powered);
}

static void a_due_scan_waits_for_the_supply(struct kunit *test)
{
	struct rig *rig = rig_open(test, rig_wiring_param(test), 2);

	rig->model->fault[9] = SIM_OPEN;
	rig_assert_scan(rig, "fault 9");
	KUNIT_ASSERT_EQ(test, rig_write(rig, "scan_interval_ms", "2000"), 0);
	arm(rig, SIM_CALL_SUPPLY, 0, UINT_MAX, -EIO);
	KUNIT_ASSERT_EQ(test, suspend_and_resume(rig), 0);
	msleep(3000);
	KUNIT_EXPECT_STREQ(test, rig_read_fault(rig, 9), "open-or-short");

	rig->model->fault[10] = SIM_OPEN;
	rig->board->failure.count = 0;
	msleep(900);
	KUNIT_EXPECT_STREQ(test, rig_read(rig, "diagnostics"), "fault 9-10");
}

static struct kunit_case failure_cases[] = {
	KUNIT_CASE_PARAM(update_fails, detecting_gen_params),
	KUNIT_CASE_PARAM(update_fails_with_one_polarity, guarding_gen_params),
	KUNIT_CASE_PARAM(half_a_frame_gets_no_light, le_on_cs_gen_params),
	KUNIT_CASE_PARAM(scan_fails_once, detecting_gen_params),
	KUNIT_CASE_PARAM(scan_fails_for_a_while, detecting_gen_params),
	KUNIT_CASE(watch_fails),
	KUNIT_CASE_PARAM(loop_test_fails, hosts_gen_params),
	KUNIT_CASE_PARAM(retries_back_off, hosts_gen_params),
	KUNIT_CASE_PARAM(probe_fails, with_nodes_gen_params),
	KUNIT_CASE_PARAM(probe_after_a_crash, with_nodes_gen_params),
	KUNIT_CASE_PARAM(suspend_fails, supplied_gen_params),
	KUNIT_CASE_PARAM(a_supply_fails_at_resume, supplied_gen_params),
	KUNIT_CASE_PARAM(a_due_scan_waits_for_the_supply, supplied_gen_params),
	RIG_REST_NEEDS_SLICES
	KUNIT_CASE_PARAM(slices_fail, hosts_gen_params),
	{ }
};

static struct kunit_suite failure_suite = {
	.name = "stp16dp05-failure",
	.exit = rig_exit,
	.test_cases = failure_cases,
};

kunit_test_suite(failure_suite);

MODULE_DESCRIPTION("STP16DP05 tests of failing hardware");
MODULE_LICENSE("GPL");
