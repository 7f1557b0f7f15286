// SPDX-License-Identifier: GPL-2.0-only
/* Seeded random scans: 9 wirings x 4 chains x 300 = 10800 */

#include <linux/module.h>

#include "rig.h"

#define CHAINS	4
#define SCANS	300

static unsigned int seed = 1;
module_param(seed, uint, 0444);
MODULE_PARM_DESC(seed, "Another seed gives other scans");

RIG_WIRINGS(wirings, RIG_DETECTING, "pi_8", "gpio_8");

static void scramble_board(struct rig *rig)
{
	struct sim_model *model = rig->model;
	unsigned int faults = rig_random(rig, 4);

	if (!rig_random(rig, 8))
		model->readings = rig_random(rig, SIM_READINGS);
	rig->board->mosi_idle = rig_random(rig, SIM_MOSI_IDLES);

	memset(model->fault, SIM_GOOD, rig->outputs);
	while (faults--)
		model->fault[rig_random(rig, rig->outputs)] = rig_random(rig, SIM_FAULTS);

	model->sag_above = rig_random(rig, 16) ? 0 : 1 + rig_random(rig, rig->outputs);
	model->bad_window = rig_random(rig, 16) ? 0 : 1 + rig_random(rig, 6);
	model->bad_output = rig_random(rig, 2) ? rig_random(rig, rig->outputs) : SIM_MAX_OUTPUTS;
}

/* Returns whether the levels differ. */
static bool scramble_levels(struct rig *rig)
{
	bool mixed = rig_has_pwm(rig) && !rig_random(rig, 4);
	unsigned int i, level = rig_has_pwm(rig) ? 1 + rig_random(rig, 255) : 255;

	/* From dark, since one dimmed level is sliced too if it follows another this quickly. */
	if (!mixed) {
		memset(rig->levels, 0, rig->outputs);
		KUNIT_ASSERT_EQ(rig->test, rig_write_levels(rig), 0);
	}

	for (i = 0; i < rig->outputs; i++) {
		if (mixed)
			level = rig_random(rig, 256);
		rig->levels[i] = rig_random(rig, 2) ? level : 0;
	}
	KUNIT_ASSERT_EQ(rig->test, rig_write_levels(rig), 0);
	rig_sleep_us(1 + rig_random(rig, 500));

	return mixed;
}

static void scan_once(struct rig *rig, unsigned long *known_faulty)
{
	bool lit_only = !rig_random(rig, 3);
	unsigned int i;
	bool mixed;

	scramble_board(rig);
	mixed = scramble_levels(rig);
	KUNIT_ASSERT_EQ(rig->test, rig_write(rig, "scan_outputs", lit_only ? "lit" : "all"), 0);

	for (i = 0; i < rig->outputs; i++)
		if (!lit_only || rig->levels[i])
			__assign_bit(i, known_faulty, rig->model->fault[i] != SIM_GOOD);
	snprintf(rig->expected, sizeof(rig->expected), "fault %*pbl", rig->outputs, known_faulty);

	rig_assert_scan(rig, bitmap_empty(known_faulty, rig->outputs) ? "ok" : rig->expected);
	KUNIT_ASSERT_TRUE(rig->test, mixed || rig_shows_levels(rig));
}

static void every_verdict_is_right(struct kunit *test)
{
	unsigned int wiring = (const char *const *)test->param_value - wirings_list;
	unsigned int chips, i;

	for (chips = 1; chips <= CHAINS; chips++) {
		struct rig *rig = rig_open(test, rig_wiring_param(test), chips);
		DECLARE_BITMAP(known_faulty, SIM_MAX_OUTPUTS) = { };

		prandom_seed_state(&rig->random, (u64)seed << 16 | wiring << 8 | chips);
		for (i = 0; i < SCANS; i += rig_stride(rig))
			scan_once(rig, known_faulty);
	}
}

static struct kunit_case random_cases[] = {
	KUNIT_CASE_PARAM(every_verdict_is_right, wirings_gen_params),
	{ }
};

static struct kunit_suite random_suite = {
	.name = "stp16dp05-random",
	.exit = rig_exit,
	.test_cases = random_cases,
};

kunit_test_suite(random_suite);

MODULE_DESCRIPTION("STP16DP05 random scans");
MODULE_LICENSE("GPL");
