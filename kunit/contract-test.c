// SPDX-License-Identifier: GPL-2.0-only
/* What the SPI core and the bus's other devices can expect of the driver */

#include <linux/kmemleak.h>
#include <linux/module.h>
#include <linux/of.h>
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

RIG_WIRINGS(retaining, "pi_kept", "enable_kept", "bytes_kept");

/* The power goes, and a kernel that knows nothing of ours has run since. */
static void hibernate(struct rig *rig)
{
	const struct dev_pm_ops *pm = rig->dev->driver->pm;
	struct sim_board *board = rig->board;
	struct pwm_state off = { };

	KUNIT_ASSERT_EQ(rig->test, pm->freeze(rig->dev), 0);
	sim_board_look(board);
	sim_wave_apply(&board->pwm, &off, board->now);
	if (board->function[SIM_PIN_OE] == SIM_MUX_OUTPUT)
		board->function[SIM_PIN_OE] = SIM_MUX_INPUT;
	rig->model->powered = false;
	sim_board_route(board);
	KUNIT_ASSERT_EQ(rig->test, pm->restore(rig->dev), 0);
}

static void retained_leds_return_after_hibernation(struct kunit *test)
{
	/* The retained LED's, and the other's */
	static const u8 levels[][2] = { { 255, 0 }, { 99, 0 }, { 0, 0 }, { 255, 255 }, { 0, 99 } };
	unsigned int i, n;

	for (i = 0; i < ARRAY_SIZE(levels); i++) {
		struct rig *rig = rig_open(test, rig_wiring_param(test), 1);

		for (n = 0; n < 2; n++) {
			u8 level = rig_has_pwm(rig) ? levels[i][n] : 255 * !!levels[i][n];

			KUNIT_ASSERT_EQ(test, rig_set(rig, 3 + n, level), 0);
		}
		hibernate(rig);
		KUNIT_EXPECT_TRUE_MSG(test, rig_shows_levels(rig), "row %u", i);
		KUNIT_EXPECT_EQ(test, rig->board->pwm.state.enabled, rig_has_pwm(rig));
	}
}

RIG_WIRINGS(single_ended, "drain", "source");

/* Such a pin changes its direction, and the board warns if interrupts are off for that. */
static void scans_with_a_single_ended_pin(struct kunit *test)
{
	struct rig *rig = rig_open(test, rig_wiring_param(test), 1);

	rig->model->fault[9] = SIM_OPEN;
	rig_assert_scan(rig, "fault 9");
	if (RIG_HAS_SLICES)
		KUNIT_EXPECT_EQ(test, rig_thread(rig)->rt_priority, 1);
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

/* With nothing to receive, a host may end the transfer while a word is still in its shifter. */
static void le_waits_for_a_host_that_does_not_read(struct kunit *test)
{
	struct rig *rig = rig_open(test, "no_sdo", 1);
	u64 clock_ns = NSEC_PER_SEC / to_spi_device(rig->dev)->max_speed_hz;
	const struct sim_model *model = rig->model;

	KUNIT_ASSERT_EQ(test, rig_set(rig, 3, 255), 0);
	KUNIT_EXPECT_GE(test, model->changed_at[SIM_LE], model->last_edge_at + 16 * clock_ns);
	KUNIT_EXPECT_TRUE(test, rig_shows_levels(rig));
}

/* A node that is attached again gets new names. UML 6.1's kmemleak does not scan the boot tree. */
static void names_are_no_leak(struct device_node *node)
{
	struct property *property;

	kmemleak_not_leak(kobject_name(&node->kobj));
	for_each_property_of_node(node, property)
		kmemleak_not_leak(property->attr.attr.name);
}

/* As another driver may in its remove(), with its device locked. The driver must not wait. */
static void a_node_goes_from_a_device_that_is_not_ours(struct kunit *test)
{
	struct rig *rig = rig_prepare(test, "pi_nodes", 2);
	struct device_node *child = of_get_next_child(rig->dev->of_node, NULL);
	struct of_changeset changes;

	KUNIT_ASSERT_NULL(test, rig->dev->driver);
	of_changeset_init(&changes);
	KUNIT_ASSERT_EQ(test, of_changeset_detach_node(&changes, child), 0);

	device_lock(rig->dev);
	KUNIT_EXPECT_EQ(test, of_changeset_apply(&changes), 0);
	device_unlock(rig->dev);

	KUNIT_EXPECT_TRUE(test, of_node_check_flag(child, OF_DETACHED));
	KUNIT_EXPECT_EQ(test, of_changeset_revert(&changes), 0);
	names_are_no_leak(child);
	of_changeset_destroy(&changes);
	of_node_put(child);
}

RIG_WIRINGS(le_on_cs, RIG_LE_ON_CS, "cs_tied");

static void le_on_the_chip_select_gets_no_key(struct kunit *test)
{
	struct rig *rig = rig_prepare(test, rig_wiring_param(test), 2);
	const struct dev_pm_ops *pm;

	rig_count_log(rig, "move that pin from cs-gpios to latch-gpios");
	sim_board_mark(rig->board);
	KUNIT_ASSERT_EQ(test, rig_bind(rig), 0);
	KUNIT_EXPECT_EQ(test, rig->log_lines, 1);
	rig_assert_scan(rig, "unsupported no-latch");

	pm = rig->dev->driver->pm;
	KUNIT_ASSERT_EQ(test, rig_set(rig, 17, 255), 0);
	KUNIT_ASSERT_EQ(test, pm->suspend(rig->dev) ?: pm->resume(rig->dev), 0);
	KUNIT_EXPECT_EQ(test, rig->model->keys, 0);
	KUNIT_EXPECT_TRUE(test, rig_shows_levels(rig));

	rig_unbind(rig);
	KUNIT_EXPECT_TRUE(test, rig_shows_levels(rig));
}

/* As a USB bridge's driver makes one */
static void works_without_a_firmware_node(struct kunit *test)
{
	struct spi_board_info info = { .modalias = "stp16dp05", .chip_select = 1 };
	struct rig *rig = rig_prepare(test, "cs_tied", 1);
	struct device *described = rig->dev;
	struct spi_device *spi = spi_new_device(to_spi_device(described)->controller, &info);

	KUNIT_ASSERT_NOT_NULL(test, spi);
	KUNIT_EXPECT_NOT_NULL(test, spi->dev.driver);
	if (spi->dev.driver) {
		rig->dev = &spi->dev;
		rig->wiring = "stp16dp05";
		KUNIT_EXPECT_STREQ(test, rig_read(rig, "diagnostics"), "unsupported no-latch");
		KUNIT_EXPECT_EQ(test, rig_set(rig, 0, 255) ?: rig_set(rig, 14, 255), 0);
		KUNIT_EXPECT_EQ(test, strlen(rig_read(rig, "frame")), 2 * 16);
		KUNIT_EXPECT_TRUE(test, rig_shows_levels(rig));
		rig->dev = described;
	}
	spi_unregister_device(spi);
}

static struct kunit_case contract_cases[] = {
	KUNIT_CASE_PARAM(suspend_leaves_the_clock_with_the_host, lending_gen_params),
	KUNIT_CASE_PARAM(unbind_leaves_the_clock_with_the_host, lending_gen_params),
	KUNIT_CASE(suspend_selects_the_sleep_state),
	KUNIT_CASE_PARAM(retained_leds_return_after_hibernation, retaining_gen_params),
	KUNIT_CASE_PARAM(scans_with_a_single_ended_pin, single_ended_gen_params),
	KUNIT_CASE(keeps_a_speed_from_the_bus),
	KUNIT_CASE(le_waits_for_a_host_that_does_not_read),
	KUNIT_CASE_PARAM(le_on_the_chip_select_gets_no_key, le_on_cs_gen_params),
	KUNIT_CASE(works_without_a_firmware_node),
	KUNIT_CASE(a_node_goes_from_a_device_that_is_not_ours),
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
