// SPDX-License-Identifier: GPL-2.0-only
/*
 * Every single mistake in a wire or a property, on each wiring and kind of pin controller,
 * with each bias and set of broken LEDs. A scan must give the right verdict, or an error
 * for which the log names the wire or the property.
 */

#include <linux/module.h>
#include <linux/property.h>

#include "rig.h"

/* Nothing is wired to it on these boards. */
#define SPARE_PIN	SIM_PIN_VDD

static unsigned int rounds = 1;
module_param(rounds, uint, 0444);
MODULE_PARM_DESC(rounds, "Readings of the datasheet for each cell, up to all 128");

struct board_case {
	const char *wiring;
	enum sim_controller controller;
	unsigned int chips;
	enum sim_bias bias;
};

static const struct board_case boards[] = {
	{ "pi", SIM_SWITCHES, 1 },
	{ "pi", SIM_STRICT, 2 },
	{ "pi_mux", SIM_LEAVES, 1 },
	{ "gpio", SIM_SWITCHES, 1 },
	{ "gpio", SIM_STRICT, 1 },
	{ "gpio_mux", SIM_LEAVES, 1 },
	{ "pi_pwm", SIM_SWITCHES, 1 },
	{ "pi_enable", SIM_SWITCHES, 1 },
	{ "pi_8", SIM_SWITCHES, 1 },
	{ "gpio_pwm", SIM_SWITCHES, 1 },
	{ "gpio_enable", SIM_SWITCHES, 1 },
	{ "bits", SIM_SWITCHES, 2 },
};

/* Here the "gpio" state is the mistake: it is written for another kind of controller. */
static const struct board_case misfits[] = {
	{ "pi", SIM_LEAVES, 1 },
	{ "pi_pwm", SIM_LEAVES, 1 },
	{ "pi_enable", SIM_LEAVES, 1 },
	{ "gpio", SIM_LEAVES, 1 },
	{ "pi_mux", SIM_STRICT, 1 },
	{ "gpio_mux", SIM_STRICT, 1 },
};

static struct board_case board_cases[ARRAY_SIZE(boards) * SIM_BIASES];
static struct board_case misfit_cases[ARRAY_SIZE(misfits) * SIM_BIASES];

static void with_each_bias(struct board_case *cases, unsigned int count,
			   const struct board_case *rows)
{
	while (count--) {
		cases[count] = rows[count / SIM_BIASES];
		cases[count].bias = count % SIM_BIASES;
	}
}

static int make_cases(struct kunit_suite *suite)
{
	with_each_bias(board_cases, ARRAY_SIZE(board_cases), boards);
	with_each_bias(misfit_cases, ARRAY_SIZE(misfit_cases), misfits);

	return 0;
}

static void describe_board(struct board_case *board, char *desc)
{
	static const char *const controllers[] = { "strict", "switches", "leaves" };
	static const char *const biases[] = { "as advised", "pull-downs", "pull-ups", "no pulls" };

	snprintf(desc, KUNIT_PARAM_DESC_SIZE, "%s, %s, %s", board->wiring,
		 controllers[board->controller], biases[board->bias]);
}

KUNIT_ARRAY_PARAM(boards, board_cases, describe_board);
KUNIT_ARRAY_PARAM(misfits, misfit_cases, describe_board);

static const char *const wires[] = { "CLK", "SDI", "LE", "OE", "SDO", "nothing" };

static const char *const properties[] = {
	[SIM_PIN_SCK] = "sck-gpios", [SIM_PIN_LE] = "latch-gpios", [SIM_PIN_OE] = "enable-gpios",
};

struct mistake {
	const char *how;
	const char *what;	/* the log must name this, or else the next */
	const char *other;
	struct sim_miswiring miswiring;
};

enum broken { NONE, ONE, FIRST_AND_LAST, BROKEN_SETS };

static void break_leds(struct rig *rig, enum broken broken)
{
	u8 *fault = rig->model->fault;

	memset(fault, SIM_GOOD, rig->outputs);
	if (broken == ONE)
		fault[rig_random(rig, rig->outputs)] = SIM_OPEN;
	if (broken == FIRST_AND_LAST) {
		fault[0] = SIM_OPEN;
		fault[rig->outputs - 1] = SIM_OPEN;
	}
}

/* CLK floats as it changes hands, so a pull-up is a mistake of its own. */
static bool has_stray_clocks(struct rig *rig)
{
	return rig->board->bias == SIM_BIAS_UP && device_property_present(rig->dev, "sck-gpios");
}

static bool log_names(struct rig *rig, const char *name)
{
	return name && strstr(rig->log, name);
}

static void judge(struct rig *rig, const struct mistake *mistake, const char *line)
{
	bool named = log_names(rig, mistake->what) || log_names(rig, mistake->other) ||
		     (has_stray_clocks(rig) && log_names(rig, "CLK"));

	/* From chips that loaded no result, a verdict is right only by luck. */
	KUNIT_ASSERT_TRUE_MSG(rig->test,
			      str_has_prefix(line, "error") ? named :
			      !strcmp(line, rig_true_line(rig)) && rig->model->windows,
			      "%s %s %s, readings %#x: \"%s\" for \"%s\"; %s",
			      mistake->what ?: "", mistake->how, mistake->other ?: "",
			      rig->model->readings, line, rig_true_line(rig), rig->log);
}

static void rewire(struct rig *rig, struct sim_miswiring miswiring)
{
	sim_board_mark(rig->board);
	rig->board->miswiring = miswiring;
	sim_board_route(rig->board);
}

static void scan(struct rig *rig, const struct mistake *mistake)
{
	/* After this error a scan only looks at the loop, so mend the wire for a moment. */
	if (mistake->miswiring.kind && strstr(rig_read(rig, "diagnostics"), "no-readback")) {
		rewire(rig, (struct sim_miswiring){ });
		rig_scan(rig);
	}

	rewire(rig, mistake->miswiring);
	rig_scan(rig);
}

/* Odd, so that the readings come in a mixed order, and each meets each set of broken LEDs */
#define READINGS_STEP	37

/* The first scan is that of probe. If probe refuses the chain, that is the only one. */
static void scan_cells(struct rig *rig, const struct mistake *mistake, unsigned int first)
{
	const struct sim_miswiring *wire = &mistake->miswiring;
	bool sdo_arrives = wire->pin != SIM_PIN_MISO || wire->kind == SIM_WIRE_INVERTED;
	unsigned int cell, windows = 0;

	for (cell = 0; cell < rounds * BROKEN_SETS; cell++) {
		rig->model->readings = (first + cell) * READINGS_STEP % SIM_READINGS;
		rig->board->mosi_idle = rig_random(rig, SIM_MOSI_IDLES);
		break_leds(rig, FIRST_AND_LAST - cell % BROKEN_SETS);

		if (cell) {
			scan(rig, mistake);
		} else {
			rewire(rig, *wire);
			if (rig_bind(rig))
				return judge(rig, mistake, "error at probe");
		}
		judge(rig, mistake, rig_read(rig, "diagnostics"));

		/* Both readings of a key have had their turns. The others need a result to show. */
		windows += rig->model->windows;
		if (cell == 15 && !(windows && sdo_arrives))
			break;
	}
}

/* How many mistakes a sample leaves out before the next */
static unsigned int skips;

static void try_mistake(struct rig *rig, struct mistake mistake)
{
	const struct board_case *row = rig->test->param_value;
	struct sim_board *board = rig->board;
	u8 function[SIM_PINS];

	if (skips--)
		return;
	skips = rig_stride(rig) - 1;

	memcpy(function, board->function, sizeof(function));
	board->bias = row->bias;
	*rig->log = '\0';

	/* With one round, each board goes on through the readings where the last has stopped. */
	scan_cells(rig, &mistake, BROKEN_SETS * rig->test->param_index);
	rig_unbind(rig);

	/* A wrong property may have taken a pin from the host, and any key is broken. */
	memcpy(board->function, function, sizeof(function));
	sim_board_replace_chips(board, row->chips, rig->model->width);
	memset(rig->model->violations, 0, sizeof(rig->model->violations));
}

/* A sample begins with one of the first @mistakes, so that no case goes without. */
static struct rig *prepare(struct kunit *test, unsigned int mistakes)
{
	const struct board_case *row = test->param_value;
	struct rig *rig = rig_prepare(test, row->wiring, row->chips);

	sim_gpio_set_controller(rig->board, row->controller);
	rig_count_log(rig, "leds-stp16dp05 ");
	skips = (rig_stride(rig) - 1) * (1 + test->param_index) % mistakes;

	return rig;
}

static void no_mistake(struct kunit *test)
{
	struct rig *rig = prepare(test, 1);

	try_mistake(rig, (struct mistake){ "no mistake" });

	/* The board now has the advised pulls. With those the light and the protocol are right. */
	rig_sleep_us(1);
	KUNIT_ASSERT_EQ(test, rig_bind(rig), 0);
	KUNIT_ASSERT_EQ(test, rig_set(rig, 2, rig_has_pwm(rig) ? 100 : 255), 0);
	rig_assert_scan(rig, "ok");
	KUNIT_EXPECT_TRUE(test, rig_shows_levels(rig));
}

static void wrong_wire(struct kunit *test)
{
	static const char *const hows[] = { "", "cut", "low", "high", "inverted", "swapped with" };
	struct rig *rig = prepare(test, 30);
	struct sim_miswiring wire;

	for (wire.pin = 0; wire.pin <= SIM_PIN_MISO; wire.pin++) {
		for (wire.kind = SIM_WIRE_CUT; wire.kind < SIM_WIRE_SWAPPED; wire.kind++)
			try_mistake(rig, (struct mistake){
				hows[wire.kind], wires[wire.pin], NULL, wire });
		for (wire.other = 0; wire.other < wire.pin; wire.other++)
			try_mistake(rig, (struct mistake){
				hows[wire.kind], wires[wire.pin], wires[wire.other], wire });
	}
}

static bool has_property(struct rig *rig, enum sim_pin pin)
{
	return pin < ARRAY_SIZE(properties) && properties[pin] &&
	       device_property_present(rig->dev, properties[pin]);
}

static void try_cell(struct rig *rig, const char *how, const char *property, const char *other,
		     unsigned int cell, u32 value)
{
	rig_set_cell(rig, property, cell, value);
	try_mistake(rig, (struct mistake){ how, property, other });
	rig_restore_tree(rig);
}

static void wrong_property(struct kunit *test)
{
	struct rig *rig = prepare(test, 8);
	enum sim_pin pin, other;

	for (pin = 0; pin < ARRAY_SIZE(properties); pin++) {
		if (!has_property(rig, pin))
			continue;

		try_cell(rig, "is inverted", properties[pin], NULL, 2, pin != SIM_PIN_OE);
		for (other = 0; other <= SPARE_PIN; other++) {
			if (other != pin)
				try_cell(rig, "names", properties[pin], wires[other], 1, other);
			if (other >= pin || !has_property(rig, other))
				continue;

			rig_set_cell(rig, properties[other], 1, pin);
			try_cell(rig, "swapped with", properties[pin], properties[other], 1, other);
		}
	}

	if (rig_has_pwm(rig)) {
		try_cell(rig, "has the wrong channel", "pwms", NULL, 1, 1);
		try_cell(rig, "is inverted", "pwms", NULL, 3, PWM_POLARITY_NORMAL);
	}
}

static void wrong_pin_state(struct kunit *test)
{
	try_mistake(prepare(test, 1), (struct mistake){ "does not fit", "\"gpio\" pin state" });
}

static struct kunit_case mistake_cases[] = {
	KUNIT_CASE_PARAM(no_mistake, boards_gen_params),
	KUNIT_CASE_PARAM(wrong_wire, boards_gen_params),
	KUNIT_CASE_PARAM(wrong_property, boards_gen_params),
	KUNIT_CASE_PARAM(wrong_pin_state, misfits_gen_params),
	{ }
};

static struct kunit_suite mistake_suite = {
	.name = "stp16dp05-mistake",
	.suite_init = make_cases,
	.exit = rig_exit,
	.test_cases = mistake_cases,
};

kunit_test_suite(mistake_suite);

MODULE_DESCRIPTION("STP16DP05 tests of every single mistake");
MODULE_LICENSE("GPL");
