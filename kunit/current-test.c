// SPDX-License-Identifier: GPL-2.0-only
/* current_microamp against the datasheets' R-EXT tables */

#include <linux/module.h>

#include "rig.h"

struct point {
	unsigned int ohms;
	unsigned int ua;
};

static const struct point dp05[] = {
	{ 976, 20000 }, { 780, 25000 }, { 652, 30000 }, { 560, 35000 }, { 488, 40000 },
	{ 433, 45000 }, { 389, 50000 }, { 354, 55000 }, { 325, 60000 }, { 300, 65000 },
	{ 278, 70000 }, { 259, 75000 }, { 241, 80000 }, { 229, 85000 }, { 215, 90000 },
	/* Table 7, and two that lie between rows */
	{ 3900, 5000 }, { 970, 20000 }, { 190, 100000 }, { 1950, 10000 }, { 470, 41500 },
	{ }
};

/* Tables 15 and 10, and the top of table 7 */
static const struct point dps05[] = {
	{ 4270, 5000 }, { 2056, 10000 }, { 976, 20000 }, { 488, 40000 }, { 389, 50000 },
	{ 241, 80000 }, { 229, 85000 }, { 190, 100000 },
	{ }
};

static const struct point dpp05[] = {
	{ 6930, 3000 }, { 4090, 5000 }, { 2025, 10000 }, { 1000, 20000 }, { 667, 30000 },
	{ 497, 40000 }, { 1340, 15000 },
	{ }
};

static const struct point dp05_outside[] = { { 180, 105500 }, { 7800, 2500 }, { } };
static const struct point dpp05_outside[] = {
	{ 23700, 1000 }, { 11730, 2000 }, { 331, 60000 }, { }
};

static const struct current_case {
	const char *wiring;
	const struct point *points;
	bool outside;
} current_cases[] = {
	{ "dp05", dp05 }, { "dp05", dp05_outside, true }, { "dps05", dps05 },
	{ "dpp05", dpp05 }, { "dpp05", dpp05_outside, true }, { "dpps05", dpp05 },
};

static void describe_current(const struct current_case *row, char *desc)
{
	snprintf(desc, KUNIT_PARAM_DESC_SIZE, "%s, %s its range", row->wiring,
		 row->outside ? "outside" : "inside");
}

KUNIT_ARRAY_PARAM(currents, current_cases, describe_current);

static void matches_the_table(struct kunit *test)
{
	const struct current_case *row = test->param_value;
	const struct point *point;

	for (point = row->points; point->ohms; point++) {
		struct rig *rig = rig_prepare(test, row->wiring, 1);
		unsigned int ua;

		rig_set_property(rig, "st,rext-ohms", point->ohms);
		rig_count_log(rig, "uA, outside the");
		KUNIT_ASSERT_EQ(test, rig_bind(rig), 0);
		KUNIT_ASSERT_EQ(test, kstrtouint(rig_read(rig, "current_microamp"), 10, &ua), 0);

		KUNIT_EXPECT_GE(test, ua, point->ua * 98 / 100);
		KUNIT_EXPECT_LE(test, ua, point->ua * 102 / 100);
		KUNIT_EXPECT_EQ(test, rig->log_lines, row->outside);
	}
}

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(matches_the_table, currents_gen_params),
	{ }
};

static struct kunit_suite current_suite = {
	.name = "stp16dp05-current",
	.exit = rig_exit,
	.test_cases = cases,
};

kunit_test_suite(current_suite);

MODULE_DESCRIPTION("STP16DP05 output current tests");
MODULE_LICENSE("GPL");
