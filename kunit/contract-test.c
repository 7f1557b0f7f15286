// SPDX-License-Identifier: GPL-2.0-only
/* What the SPI core and the bus's other devices can expect of the driver */

#include <linux/module.h>
#include <linux/pinctrl/consumer.h>

#include "rig.h"

RIG_WIRINGS(lending, "pi", "pi_pwm", "pi_enable", "pi_supplied");

static void suspend_leaves_the_clock_with_the_host(struct kunit *test)
{
	struct rig *rig = rig_open(test, rig_wiring_param(test), 1);
	const struct dev_pm_ops *pm = rig->dev->driver->pm;

	KUNIT_ASSERT_EQ(test, rig_set(rig, 3, 255), 0);
	KUNIT_ASSERT_EQ(test, pm->suspend(rig->dev), 0);
	KUNIT_EXPECT_EQ(test, rig->board->function[SIM_PIN_SCK], SIM_MUX_SPI);
	rig_watch(rig, 10);
	KUNIT_EXPECT_EQ(test, rig->model->light[3].lit_ns, 0);
	KUNIT_ASSERT_EQ(test, pm->resume(rig->dev), 0);
}

/* The driver core frees the device's pins next, which the handle here puts off. */
static void unbind_leaves_the_clock_with_the_host(struct kunit *test)
{
	struct rig *rig = rig_open(test, rig_wiring_param(test), 1);
	struct pinctrl *pins = pinctrl_get(rig->dev);

	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, pins);
	rig_unbind(rig);
	KUNIT_EXPECT_EQ(test, rig->board->function[SIM_PIN_SCK], SIM_MUX_SPI);
	pinctrl_put(pins);
}

static void suspend_selects_the_sleep_state(struct kunit *test)
{
	struct rig *rig = rig_open(test, "sleepy", 1);
	const struct dev_pm_ops *pm = rig->dev->driver->pm;

	KUNIT_ASSERT_EQ(test, rig_set(rig, 3, 100), 0);
	KUNIT_ASSERT_EQ(test, pm->suspend(rig->dev), 0);
	KUNIT_EXPECT_EQ(test, rig->board->function[SIM_PIN_OE], SIM_MUX_INPUT);
	KUNIT_ASSERT_EQ(test, pm->resume(rig->dev), 0);
	KUNIT_EXPECT_TRUE(test, rig_shows_levels(rig));
}

/* ACPI and board info put the speed in the device, and give no property. */
static void keeps_a_speed_from_the_bus(struct kunit *test)
{
	static const unsigned int given_hz[] = { 1000000, 10000000, 0, 125000000 };
	static const unsigned int frame_ns[] = { 16000, 1600, 4000, 4000 };
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(given_hz); i++) {
		struct rig *rig = rig_prepare(test, "no_speed", 1);

		to_spi_device(rig->dev)->max_speed_hz = given_hz[i];
		KUNIT_ASSERT_EQ(test, rig_bind(rig), 0);
		sim_board_mark(rig->board);
		KUNIT_ASSERT_EQ(test, rig_set(rig, 3, 255), 0);
		KUNIT_EXPECT_EQ(test, rig->board->bus_ns, SIM_SPI_LATENCY_NS + frame_ns[i]);
	}
}

static struct kunit_case contract_cases[] = {
	KUNIT_CASE_PARAM(suspend_leaves_the_clock_with_the_host, lending_gen_params),
	KUNIT_CASE_PARAM(unbind_leaves_the_clock_with_the_host, lending_gen_params),
	KUNIT_CASE(suspend_selects_the_sleep_state),
	KUNIT_CASE(keeps_a_speed_from_the_bus),
	{ }
};

static struct kunit_suite contract_suite = {
	.name = "stp16dp05-contract",
	.exit = rig_exit,
	.test_cases = contract_cases,
};

kunit_test_suite(contract_suite);

MODULE_DESCRIPTION("STP16DP05 tests of the kernel's contracts");
MODULE_LICENSE("GPL");
