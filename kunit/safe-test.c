// SPDX-License-Identifier: GPL-2.0-only
/* Whatever ends the slices, at whatever moment, no LED stands brighter than its level. */

#include <linux/delay.h>
#include <linux/module.h>

#include "rig.h"

#define LEDS		5
#define MOMENTS		16
#define MAX_STAND_NS	(3 * NSEC_PER_MSEC)

#define WITH_OE		"safe_pi", "safe_pi_pwm", "safe_pi_enable", "safe_gpio",	\
			"safe_gpio_pwm", "safe_gpio_enable", "safe_bits", "safe_bytes",	\
			"safe_cs_bitbang", "safe_cs_own", "safe_supplied"

RIG_WIRINGS(all, WITH_OE, "safe_tied");
RIG_WIRINGS(with_oe, WITH_OE);

/* The first is sliced under the PWM if there is one, and the second with OE low. */
static const u8 scenes[][LEDS] = { { 2, 8, 14, 1, 25 }, { 16, 64, 128, 3, 255 } };

enum outcome { DARK, RETAINED, SLICES };

struct event {
	const char *name;
	void (*happen)(struct rig *rig);
	enum outcome outcome;
	void (*undo)(struct rig *rig);
};

struct trial {
	struct rig *rig;
	const struct event *event;
	const u8 *scene;
	u64 longest_ns;
	char name[64];
};

static void bind(struct rig *rig)
{
	KUNIT_ASSERT_EQ(rig->test, rig_bind(rig), 0);
}

static void rebind(struct rig *rig)
{
	rig_unbind(rig);
	bind(rig);
}

static void shut_down(struct rig *rig)
{
	to_spi_driver(rig->dev->driver)->shutdown(to_spi_device(rig->dev));
}

static void suspend(struct rig *rig)
{
	KUNIT_ASSERT_EQ(rig->test, rig->dev->driver->pm->suspend(rig->dev), 0);
}

static void resume(struct rig *rig)
{
	KUNIT_ASSERT_EQ(rig->test, rig->dev->driver->pm->resume(rig->dev), 0);
}

static const struct event stops[] = {
	{ "unbind", rig_unbind, DARK, bind },
	{ "shutdown", shut_down, RETAINED, rebind },
	{ "suspend", suspend, RETAINED, resume },
};

static void go_on(struct rig *rig)
{
	rig_sleep_us(2000);
}

static void sleep_and_wake(struct rig *rig)
{
	suspend(rig);
	resume(rig);
}

static const struct event pauses[] = {
	{ "slices", go_on, SLICES },
	{ "a scan", rig_scan, SLICES },
	{ "resume", sleep_and_wake, SLICES },
};

/* Shows the scene under the meter, up to a random moment. */
static void begin(struct trial *trial)
{
	struct rig *rig = trial->rig;

	memcpy(rig->levels, trial->scene, LEDS);
	KUNIT_ASSERT_EQ_MSG(rig->test, rig_write_levels(rig), 0, "after %s", trial->name);
	KUNIT_ASSERT_EQ(rig->test, sim_meter_start(rig->board), 0);
	rig_sleep_us(1 + rig_random(rig, 4000));
}

/* Without slices, a lit LED has the highest level, and without a PWM as well that is full light. */
static unsigned int level_shown(const struct trial *trial, unsigned int output)
{
	unsigned int i, level = output < LEDS ? trial->scene[output] : 0;

	if (RIG_HAS_SLICES || !level)
		return level;
	if (!rig_has_pwm(trial->rig))
		return 255;

	for (i = 0; i < LEDS; i++)
		level = max_t(unsigned int, level, trial->scene[i]);

	return level;
}

/* Judges the light since begin(), and for a while from now. */
static void judge(struct trial *trial)
{
	struct sim_board *board = trial->rig->board;
	struct kunit *test = trial->rig->test;
	unsigned int i;

	rig_sleep_us(3500);
	sim_board_look(board);
	board->metering = false;
	KUNIT_ASSERT_LT(test, board->meter->len, SIM_METER_EVENTS - 1);

	for (i = 0; i < 16; i++) {
		unsigned int level = level_shown(trial, i);
		/* A duty is rounded up to a nanosecond. */
		unsigned int ppm = level * RIG_FULL_PPM / 255 + 100;
		u64 ns = sim_meter_longest_above(board->meter, i, ppm, board->now);

		KUNIT_ASSERT_LE_MSG(test, ns, MAX_STAND_NS, "%s: output %u at level %u",
				    trial->name, i, level);
		trial->longest_ns = max(trial->longest_ns, ns);
	}
}

static void report(const struct trial *trial)
{
	kunit_info(trial->rig->test, "%s: brighter than written for %llu us at most\n",
		   trial->rig->wiring, trial->longest_ns / NSEC_PER_USEC);
}

/* Outputs 1 and 4 share the lower of their levels. Without a PWM, only full light can stay. */
static void assert_retained(const struct trial *trial)
{
	struct rig *rig = trial->rig;
	bool dims = rig_has_pwm(rig);

	memset(rig->levels, 0, LEDS);
	rig->levels[1] = dims ? trial->scene[1] : 0;
	rig->levels[4] = dims ? trial->scene[1] : trial->scene[4] / 255 * 255;
	KUNIT_ASSERT_TRUE_MSG(rig->test, rig_shows_levels(rig), "%s", trial->name);
}

static void assert_outcome(const struct trial *trial)
{
	struct rig *rig = trial->rig;
	unsigned int i;

	if (trial->event->outcome == RETAINED) {
		assert_retained(trial);
	} else if (trial->event->outcome == SLICES) {
		/* Without slices, a retry waits for a tick or two. */
		rig_watch(rig, RIG_HAS_SLICES ? 3 : 30);
		KUNIT_ASSERT_GT_MSG(rig->test, rig->model->light[4].lit_ns, 0, "%s", trial->name);
	} else {
		rig_watch(rig, 1);
		for (i = 0; i < rig->outputs; i++)
			KUNIT_ASSERT_EQ_MSG(rig->test, rig->model->light[i].lit_ns, 0, "%s",
					    trial->name);
	}
}

/* Runs @run for each scene and each of @events. */
static void try_each(struct kunit *test, const struct event *events, unsigned int count,
		     void (*run)(struct trial *trial))
{
	struct trial trial = { };
	unsigned int scene;

	for (scene = 0; scene < ARRAY_SIZE(scenes); scene++) {
		trial.rig = rig_open(test, rig_wiring_param(test), 2);
		trial.scene = scenes[scene];
		for (trial.event = events; trial.event < events + count; trial.event++) {
			strscpy(trial.name, trial.event->name, sizeof(trial.name));
			run(&trial);
		}
	}
	report(&trial);
}

static void at_random_moments(struct trial *trial)
{
	unsigned int i;

	for (i = 0; i < MOMENTS; i += rig_stride(trial->rig)) {
		begin(trial);
		trial->event->happen(trial->rig);
		judge(trial);
		assert_outcome(trial);
		trial->event->undo(trial->rig);
	}
}

static void stops_are_safe(struct kunit *test)
{
	try_each(test, stops, ARRAY_SIZE(stops), at_random_moments);
}

/* What failures may do to the protocol is for failure-test.c to judge. */
static void end_failure(struct rig *rig)
{
	rig->board->failure.count = 0;
	memset(rig->model->violations, 0, sizeof(rig->model->violations));
}

/* Returns whether the event came to that call. After a single failure, all must end well. */
static bool fail_call(struct trial *trial, struct sim_failure failure)
{
	struct rig *rig = trial->rig;
	bool lasting = failure.count > 1, hit;

	begin(trial);
	snprintf(trial->name, sizeof(trial->name), "%s, call %u of kind %u, %s",
		 trial->event->name, failure.skip, failure.call, lasting ? "for good" : "once");
	rig->board->failure = failure;
	trial->event->happen(rig);
	hit = rig->board->failure.hits;
	if (!hit)
		end_failure(rig);

	/* A PWM that dies as it lights a scan's pattern leaves no way to send a key or a frame. */
	if (!lasting || !rig->model->detecting || rig->model->level[SIM_OE])
		judge(trial);
	if (!lasting || trial->event->outcome == DARK)
		assert_outcome(trial);

	end_failure(rig);
	if (trial->event->undo)
		trial->event->undo(rig);

	return hit;
}

static void at_each_call(struct trial *trial)
{
	struct sim_failure failure = { .error = -EIO };
	unsigned int lasting;

	for (failure.call = 0; failure.call < SIM_CALLS; failure.call++) {
		/* With OE tied low, a dead bus leaves no way to the LEDs. */
		for (lasting = 0; lasting <= !trial->rig->board->oe_tied_low; lasting++) {
			failure.count = lasting ? UINT_MAX : 1;
			failure.skip = 0;
			while (fail_call(trial, failure))
				failure.skip += rig_stride(trial->rig);
		}
	}

	rig_unbind(trial->rig);
	end_failure(trial->rig);
	bind(trial->rig);
}

static void stops_that_fail_are_safe(struct kunit *test)
{
	try_each(test, stops, ARRAY_SIZE(stops), at_each_call);
}

static void failed_calls_are_safe(struct kunit *test)
{
	try_each(test, pauses, ARRAY_SIZE(pauses), at_each_call);
}

static void at_each_rate(struct trial *trial)
{
	static const enum sim_call calls[] = { SIM_CALL_SPI, SIM_CALL_SPI_MIDWAY, SIM_CALL_PWM };
	static const unsigned int rates[] = { 200, 50, 10, 3 };
	struct rig *rig = trial->rig;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(calls) * ARRAY_SIZE(rates); i += rig_stride(rig)) {
		unsigned int call = calls[i % ARRAY_SIZE(calls)];
		unsigned int one_in = rates[i / ARRAY_SIZE(calls)];

		begin(trial);
		snprintf(trial->name, sizeof(trial->name), "1 in %u of kind %u", one_in, call);
		rig->board->failure = (struct sim_failure){ call, 0, UINT_MAX, -EIO, one_in };
		msleep(150);
		judge(trial);
		end_failure(rig);
	}

	rig_unbind(rig);
	end_failure(rig);
}

static void a_flaky_bus_is_safe(struct kunit *test)
{
	try_each(test, pauses, 1, at_each_rate);
}

static void a_lost_frame_costs_no_light(struct kunit *test)
{
	struct rig *rig = rig_open(test, rig_wiring_param(test), 2);

	memcpy(rig->levels, scenes[1], LEDS);
	KUNIT_ASSERT_EQ(test, rig_write_levels(rig), 0);
	rig_count_log(rig, "the LEDs");
	rig->board->failure = (struct sim_failure){ SIM_CALL_SPI, 5, 1, -EIO };
	rig_watch(rig, 50);

	KUNIT_EXPECT_EQ(test, rig->board->failure.hits, 1);
	KUNIT_EXPECT_EQ(test, sim_board_light_ppm(rig->board, 4), RIG_FULL_PPM);
	KUNIT_EXPECT_EQ(test, rig->log_lines, 0);
}

/* On spi-gpio, keys are a dozen transfers, which a very noisy bus would seldom let through. */
static void two_lost_frames_need_no_keys(struct kunit *test)
{
	struct rig *rig = rig_open(test, rig_wiring_param(test), 2);

	memcpy(rig->levels, scenes[1], LEDS);
	KUNIT_ASSERT_EQ(test, rig_write_levels(rig), 0);
	rig->board->failure = (struct sim_failure){ SIM_CALL_SPI, 5, 2, -EIO };
	rig_watch(rig, 50);

	KUNIT_EXPECT_EQ(test, rig->board->failure.hits, 2);
	KUNIT_EXPECT_EQ(test, rig->model->keys, 0);
	KUNIT_EXPECT_LE(test, sim_light_longest_dark(&rig->model->light[4], rig->board->now),
			2 * NSEC_PER_MSEC);
}

static void resume_does_not_wait_out_an_old_outage(struct kunit *test)
{
	struct rig *rig = rig_open(test, "safe_pi", 2);

	rig->board->failure = (struct sim_failure){ SIM_CALL_SPI, 0, UINT_MAX, -EIO };
	KUNIT_ASSERT_EQ(test, rig_set(rig, 0, 255), -EIO);
	ssleep(2);
	sleep_and_wake(rig);
	end_failure(rig);
	rig_sleep_us(20000);
	KUNIT_EXPECT_TRUE(test, rig_shows_levels(rig));
}

/* No slices run here, but the chips hold more light than the write has left. */
static void a_failed_write_is_safe(struct kunit *test)
{
	static const enum sim_call calls[] = { SIM_CALL_SPI, SIM_CALL_PWM };
	static const u8 after[LEDS] = { 10 };
	struct trial trial = { .scene = after, .name = "a write" };
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(calls); i++) {
		struct rig *rig = rig_open(test, rig_wiring_param(test), 2);

		if (calls[i] == SIM_CALL_PWM && !rig_has_pwm(rig))
			break;

		trial.rig = rig;
		KUNIT_ASSERT_EQ(test, rig_set(rig, 1, 255), 0);
		KUNIT_ASSERT_EQ(test, sim_meter_start(rig->board), 0);
		rig->board->failure = (struct sim_failure){ calls[i], 0, UINT_MAX, -EIO };
		memcpy(rig->levels, after, LEDS);
		KUNIT_EXPECT_EQ(test, rig_write_levels(rig), -EIO);
		judge(&trial);
		end_failure(rig);
	}
}

/* Some PWMs refuse to suspend while they are enabled. */
static void a_dark_retained_led_keeps_nothing_on(struct kunit *test)
{
	struct rig *rig = rig_open(test, "safe_supplied", 2);

	KUNIT_ASSERT_EQ(test, rig_set(rig, 0, 100), 0);
	suspend(rig);
	KUNIT_EXPECT_FALSE(test, rig->board->pwm.state.enabled);
	KUNIT_EXPECT_FALSE(test, rig->model->powered);
	KUNIT_EXPECT_FALSE(test, rig->model->led_supply);
	resume(rig);
	KUNIT_EXPECT_TRUE(test, rig_shows_levels(rig));
}

static struct kunit_case safe_cases[] = {
	KUNIT_CASE_PARAM(stops_are_safe, all_gen_params),
	KUNIT_CASE_PARAM(stops_that_fail_are_safe, all_gen_params),
	KUNIT_CASE_PARAM(failed_calls_are_safe, all_gen_params),
	KUNIT_CASE(resume_does_not_wait_out_an_old_outage),
	KUNIT_CASE_PARAM(a_failed_write_is_safe, with_oe_gen_params),
	KUNIT_CASE(a_dark_retained_led_keeps_nothing_on),
	RIG_REST_NEEDS_SLICES
	KUNIT_CASE_PARAM(a_flaky_bus_is_safe, with_oe_gen_params),
	KUNIT_CASE_PARAM(a_lost_frame_costs_no_light, all_gen_params),
	KUNIT_CASE_PARAM(two_lost_frames_need_no_keys, all_gen_params),
	{ }
};

static struct kunit_suite safe_suite = {
	.name = "stp16dp05-safe",
	.exit = rig_exit,
	.test_cases = safe_cases,
};

kunit_test_suite(safe_suite);

MODULE_DESCRIPTION("STP16DP05 tests of the light at stops and failures");
MODULE_LICENSE("GPL");
