// SPDX-License-Identifier: GPL-2.0-only
/*
 * Every single mistake in a wire or a property, on each wiring and kind of pin controller,
 * with each bias and set of broken LEDs. A scan must give the right verdict, or an error
 * for which the log names the wire or the property.
 */

#include <linux/jhash.h>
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
};

static const struct board_case board_cases[] = {
	{ "pi", SIM_SWITCHES }, { "pi", SIM_STRICT }, { "pi_mux", SIM_LEAVES },
	{ "gpio", SIM_SWITCHES }, { "gpio", SIM_STRICT }, { "gpio_mux", SIM_LEAVES },
	{ "pi_pwm", SIM_SWITCHES }, { "pi_enable", SIM_SWITCHES }, { "pi_8", SIM_SWITCHES },
	{ "gpio_pwm", SIM_SWITCHES }, { "gpio_enable", SIM_SWITCHES }, { "bits", SIM_SWITCHES },
};

/* Here the "gpio" state is the mistake: it is written for another kind of controller. */
static const struct board_case misfit_cases[] = {
	{ "pi", SIM_LEAVES }, { "pi_pwm", SIM_LEAVES }, { "pi_enable", SIM_LEAVES },
	{ "gpio", SIM_LEAVES }, { "bits", SIM_LEAVES },
	{ "pi_mux", SIM_STRICT }, { "gpio_mux", SIM_STRICT },
};

static void describe_board(const struct board_case *board, char *desc)
{
	static const char *const controllers[] = { "strict", "switches", "leaves" };

	snprintf(desc, KUNIT_PARAM_DESC_SIZE, "%s, %s", board->wiring,
		 controllers[board->controller]);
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
			      "%s %s %s, bias %u, readings %#x: \"%s\" for \"%s\"; %s",
			      mistake->what ?: "", mistake->how, mistake->other ?: "",
			      rig->board->bias, rig->model->readings, line, rig_true_line(rig),
			      rig->log);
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
		rig_write(rig, "scan", "1");
	}

	rewire(rig, mistake->miswiring);
	rig_write(rig, "scan", "1");
}

/* The first scan is that of probe. If probe refuses the chain, that is the only cell. */
static void try_with_bias(struct rig *rig, const struct mistake *mistake, unsigned int readings)
{
	unsigned int cell;

	for (cell = 0; cell < rounds * BROKEN_SETS; cell++) {
		rig->model->readings = (readings + 37 * cell) % SIM_READINGS;
		rig->board->mosi_idle = rig_random(rig, SIM_MOSI_IDLES);
		break_leds(rig, FIRST_AND_LAST - cell % BROKEN_SETS);

		if (cell) {
			scan(rig, mistake);
		} else {
			rewire(rig, mistake->miswiring);
			if (rig_bind(rig))
				return judge(rig, mistake, "error at probe");
		}
		judge(rig, mistake, rig_read(rig, "diagnostics"));

		/* The other readings are about results, and these chips never load one. */
		if (cell >= 32 && !rig->model->windows)
			break;
	}
}

static void try_mistake(struct rig *rig, struct mistake mistake)
{
	const struct board_case *row = rig->test->param_value;
	unsigned int readings = jhash(mistake.how, strlen(mistake.how), mistake.miswiring.pin);
	struct sim_board *board = rig->board;
	u8 function[SIM_PINS];
	enum sim_bias bias;

	/* Even with one round, the boards together take each mistake through every reading. */
	readings += 37 * BROKEN_SETS * SIM_BIASES * (row - board_cases);

	memcpy(function, board->function, sizeof(function));
	for (bias = rig_stride(rig) - 1; bias < SIM_BIASES; bias += rig_stride(rig)) {
		board->bias = bias;
		sim_gpio_set_controller(board, row->controller);
		*rig->log = '\0';
		try_with_bias(rig, &mistake, readings + 37 * BROKEN_SETS * bias);
		rig_unbind(rig);

		/* A wrong property may have taken a pin from the host, and any key is broken. */
		memcpy(board->function, function, sizeof(function));
		sim_board_replace_chips(board, rig->model->num_chips, rig->model->width);
		memset(rig->model->violations, 0, sizeof(rig->model->violations));
	}
}

static struct rig *prepare(struct kunit *test)
{
	const struct board_case *row = test->param_value;
	struct rig *rig = rig_prepare(test, row->wiring, 1);

	rig_count_log(rig, "leds-stp16dp05 ");

	return rig;
}

static void no_mistake(struct kunit *test)
{
	try_mistake(prepare(test), (struct mistake){ "no mistake" });
}

static void wrong_wire(struct kunit *test)
{
	static const char *const hows[] = { "", "cut", "low", "high", "inverted", "swapped with" };
	struct rig *rig = prepare(test);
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
	return pin < SIM_INPUTS && properties[pin] &&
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
	struct rig *rig = prepare(test);
	enum sim_pin pin, other;

	for (pin = 0; pin < SIM_INPUTS; pin++) {
		if (!has_property(rig, pin))
			continue;

		try_cell(rig, "has the wrong polarity", properties[pin], NULL, 2, pin != SIM_PIN_OE);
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
		try_cell(rig, "has the wrong polarity", "pwms", NULL, 3, PWM_POLARITY_NORMAL);
	}
}

static void wrong_pin_state(struct kunit *test)
{
	try_mistake(prepare(test), (struct mistake){ "does not fit", "\"gpio\" pin state" });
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
	.exit = rig_exit,
	.test_cases = mistake_cases,
};

kunit_test_suite(mistake_suite);

MODULE_DESCRIPTION("STP16DP05 tests of every single mistake");
MODULE_LICENSE("GPL");
