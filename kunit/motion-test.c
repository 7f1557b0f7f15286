// SPDX-License-Identifier: GPL-2.0-only
/*
 * Seeded random scenes, in which LEDs fade, blink and jump beside steady ones
 * while the dimmer moves and scans run. The reference is the ideal light of
 * what was written, and each LED is judged by its worst 20 ms.
 */

#include <linux/math64.h>
#include <linux/module.h>
#include <linux/workqueue.h>

#include "rig.h"

#define SCENES		20
#define MAX_ACTORS	8
#define TICK_US		250
#define WINDOW_TICKS	(20000 / TICK_US)
#define TICKS		(12 * WINDOW_TICKS)

/* Light is in nanoseconds times level times dimmer. */
#define FULL		(255 * 255)

static unsigned int seed = 1;
module_param(seed, uint, 0444);
MODULE_PARM_DESC(seed, "Another seed gives other scenes");

RIG_WIRINGS(wirings, RIG_DETECTING, "bytes", "tied", "pi_8");

enum role { STEADY, FADES, BLINKS, JUMPS, ROLES };

static const char *const role_names[] = { "steady", "fading", "blinking", "jumping" };

struct actor {
	enum role role;
	struct led_classdev *led;
	unsigned int output;
	unsigned int level;	/* its own, or the last one of a fade */
	int slope;
	unsigned int ticks[2];	/* between its changes, while dark and while lit */
	unsigned int next_tick;
	s64 ideal;

	/* Up to each tick */
	s64 error[TICKS];
	s64 steps[TICKS];	/* the sum of its changes */
	s64 stepped;
};

struct scene {
	struct rig *rig;
	unsigned int number;
	unsigned int dimmer;
	bool dimmer_moves;
	bool scans;
	struct work_struct scan;
	int scan_error;
	unsigned int count;
	struct actor actor[MAX_ACTORS];
	u64 at[TICKS];
	unsigned int windows[TICKS];	/* of detection, up to each tick */
};

/* The ends of the scale and the powers of two are where slicers go wrong. */
static unsigned int random_level(struct rig *rig)
{
	switch (rig_random(rig, 4)) {
	case 0:
		return 1 + rig_random(rig, 16);
	case 1:
		return (2 << rig_random(rig, 8)) - 1 - rig_random(rig, 2) ?: 1;
	default:
		return 1 + rig_random(rig, 255);
	}
}

static void set_level(struct scene *scene, struct actor *actor, unsigned int level)
{
	u8 *written = &scene->rig->levels[actor->output];

	actor->stepped += abs((int)level - *written) * scene->dimmer;
	*written = level;
	led_set_brightness(actor->led, level);
}

static void set_dimmer(struct scene *scene, unsigned int dimmer)
{
	struct actor *actor;

	for (actor = scene->actor; actor < scene->actor + scene->count; actor++)
		actor->stepped += abs((int)(dimmer - scene->dimmer)) *
				  scene->rig->levels[actor->output];

	scene->dimmer = dimmer;
	rig_set_dimmer(scene->rig, dimmer);
}

static void act(struct scene *scene, struct actor *actor, unsigned int tick)
{
	struct rig *rig = scene->rig;

	if (actor->role == STEADY || tick < actor->next_tick)
		return;

	if (actor->role == FADES) {
		if (actor->level + actor->slope > 255)
			actor->slope = -actor->slope;
		actor->level += actor->slope;
		set_level(scene, actor, actor->level);
	} else if (actor->role == BLINKS) {
		set_level(scene, actor, rig->levels[actor->output] ? 0 : actor->level);
	} else {
		set_level(scene, actor, random_level(rig));
	}

	actor->next_tick = tick + actor->ticks[!!rig->levels[actor->output]];
}

static void scan(struct work_struct *work)
{
	struct scene *scene = container_of(work, struct scene, scan);
	int ret = rig_write(scene->rig, "scan", "1");

	if (ret)
		scene->scan_error = ret;
}

static void cast(struct scene *scene)
{
	struct rig *rig = scene->rig;
	/* With one level for all, the PWM and the slices take turns. */
	unsigned int common_level = rig_random(rig, 3) ? 0 : random_level(rig);
	unsigned int i, first = rig_random(rig, rig->outputs);

	if (!rig_has_pwm(rig))
		common_level = 255;

	scene->dimmer = 255;
	scene->count = 2 + rig_random(rig, rig_random(rig, 2) ? 1 : MAX_ACTORS - 1);
	scene->dimmer_moves = rig_has_pwm(rig) && !rig_random(rig, 6);
	scene->scans = !rig_random(rig, 5) && rig_can_scan(rig);
	for (i = 0; i < scene->count; i++) {
		struct actor *actor = &scene->actor[i];
		unsigned int pace = 2 << rig_random(rig, 8);

		actor->role = rig_random(rig, ROLES);
		if (!i || (common_level && actor->role != BLINKS))
			actor->role = i ? BLINKS : STEADY;
		actor->output = (first + 3 * i) % rig->outputs;
		actor->led = rig_led(rig, actor->output);
		actor->level = common_level ?: random_level(rig);
		actor->slope = 1 + rig_random(rig, 3);
		actor->ticks[0] = 4 + rig_random(rig, pace);
		actor->ticks[1] = 4 + rig_random(rig, pace);
		set_level(scene, actor, actor->level);
	}

	if (rig_has_pwm(rig))
		set_dimmer(scene, rig_random(rig, 2) ? 255 : random_level(rig));
}

/* Adds the ideal light since the last tick, and compares it with the model's. */
static void record(struct scene *scene, unsigned int tick)
{
	struct rig *rig = scene->rig;
	struct actor *actor;

	sim_board_look(rig->board);
	scene->at[tick] = rig->board->now;
	scene->windows[tick] = rig->model->windows;
	for (actor = scene->actor; actor < scene->actor + scene->count; actor++) {
		if (tick)
			actor->ideal += (scene->at[tick] - scene->at[tick - 1]) *
					rig->levels[actor->output] * scene->dimmer;
		actor->error[tick] = rig->model->light[actor->output].lit_ns * FULL - actor->ideal;
		actor->steps[tick] = actor->stepped;
	}
}

static void play(struct scene *scene)
{
	struct rig *rig = scene->rig;
	unsigned int tick, i;

	sim_board_mark(rig->board);
	for (tick = 0; tick < TICKS; tick++) {
		record(scene, tick);
		for (i = 0; i < scene->count; i++)
			act(scene, &scene->actor[i], tick);
		if (scene->dimmer_moves && !rig_random(rig, WINDOW_TICKS))
			set_dimmer(scene, random_level(rig));
		if (scene->scans && tick % (5 * WINDOW_TICKS) == WINDOW_TICKS)
			schedule_work(&scene->scan);

		/* Uneven, so that the ticks keep in step with nothing in the driver. */
		rig_sleep_us(TICK_US - 20 + rig_random(rig, 40));
	}
	flush_work(&scene->scan);

	if (scene->scans) {
		KUNIT_EXPECT_EQ(rig->test, scene->scan_error, 0);
		KUNIT_EXPECT_GT(rig->test, rig->model->windows, 0);
		KUNIT_EXPECT_STREQ(rig->test, rig_read(rig, "diagnostics"), "ok");
	}
}

/*
 * Beyond the levels that are promised, a change may come this late, and a pass
 * of a scan may take or put off this much of an LED's full light.
 */
#define LATE_NS		200000
#define PASS_NS		400000

static void judge_span(struct scene *scene, const struct actor *actor, unsigned int from,
		       unsigned int to, unsigned int levels)
{
	/* A bright LED takes long to make up for a scan. */
	unsigned int before = from - min(from, 2U * WINDOW_TICKS);
	unsigned int passes = scene->windows[min(to + 4, TICKS - 1)] - scene->windows[before];
	s64 steps = actor->steps[to] - actor->steps[from - min(from, 4U)];
	s64 error = actor->error[to] - actor->error[from];
	s64 level = (scene->at[to] - scene->at[from]) * 255;
	s64 allowed = levels * level + (s64)passes * PASS_NS * FULL;

	/* On and off are about equally late, so all changes together count as one. */
	allowed += min_t(s64, steps, FULL) * LATE_NS;

	KUNIT_ASSERT_LE_MSG(scene->rig->test, abs(error), allowed,
			    "seed %u, scene %u: %s output %u is %lld tenths of a level off in ticks %u to %u",
			    seed, scene->number, role_names[actor->role], actor->output,
			    div64_s64(10 * error, level), from, to);
}

static void judge(struct scene *scene, const struct actor *actor)
{
	bool is_low = actor->role == STEADY && !scene->dimmer_moves &&
		      actor->level * scene->dimmer <= 16 * 255;
	unsigned int tick, mean_levels = 1;

	for (tick = WINDOW_TICKS; tick < TICKS; tick++)
		judge_span(scene, actor, tick - WINDOW_TICKS, tick, is_low ? 4 : 8);

	/* The dimmest blink gets a whole short slice, and dim slices can hold an edge up. */
	if (actor->role == BLINKS)
		mean_levels = actor->level * scene->dimmer <= FULL / 8 ? 6 : 2;
	judge_span(scene, actor, 0, TICKS - 1, mean_levels);
}

static void light_is_what_was_written(struct kunit *test)
{
	unsigned int wiring = (const char *const *)test->param_value - wirings_list;
	struct scene *scene = kunit_kmalloc(test, sizeof(*scene), GFP_KERNEL);
	struct rig *rig = rig_open(test, rig_wiring_param(test), 2);
	unsigned int number, i;

	KUNIT_ASSERT_NOT_NULL(test, scene);
	for (number = 0; number < SCENES; number++) {
		memset(scene, 0, sizeof(*scene));
		scene->rig = rig;
		scene->number = number;
		INIT_WORK(&scene->scan, scan);
		prandom_seed_state(&rig->random, (u64)seed << 16 | wiring << 8 | number);

		cast(scene);
		rig_sleep_us(1000);
		play(scene);
		for (i = 0; i < scene->count; i++)
			judge(scene, &scene->actor[i]);

		memset(rig->levels, 0, rig->outputs);
		KUNIT_ASSERT_EQ(test, rig_write_levels(rig), 0);
		rig_sleep_us(200000);
	}
}

static struct kunit_case motion_cases[] = {
	KUNIT_CASE_PARAM(light_is_what_was_written, wirings_gen_params),
	{ }
};

static struct kunit_suite motion_suite = {
	.name = "stp16dp05-motion",
	.exit = rig_exit,
	.test_cases = motion_cases,
};

kunit_test_suite(motion_suite);

MODULE_DESCRIPTION("STP16DP05 random scenes of changing light");
MODULE_LICENSE("GPL");
