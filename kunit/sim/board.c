// SPDX-License-Identifier: GPL-2.0-only
/* The board's clock, and the wires from its controllers to the chips */

#include <linux/irqflags.h>
#include <linux/ktime.h>
#include <linux/math64.h>
#include <linux/property.h>

#include "board.h"

/* After this many of the PWM's edges in a row, the model has seen a whole period. */
#define SIM_EDGES_TO_LEARN	5

DEFINE_RAW_SPINLOCK(sim_lock);

static bool pwm_drives_oe(const struct sim_board *board)
{
	return board->function[SIM_PIN_OE] == SIM_MUX_PWM && !board->oe_tied_low;
}

static void run_until(struct sim_board *board, u64 until)
{
	struct sim_wave *pwm = &board->pwm;
	unsigned int edges = 0;
	u64 at, periods;

	while ((at = sim_wave_step(pwm, until))) {
		board->now = at;
		sim_board_route(board);
		if (++edges != SIM_EDGES_TO_LEARN || board->trace)
			continue;

		periods = sim_wave_skip(pwm, until);
		if (pwm_drives_oe(board))
			sim_gate_repeat(&board->model.gate, periods * pwm->state.period,
					periods * sim_wave_low_ns(pwm));
	}

	board->now = until;
}

/* As run_until(), but what the LEDs give from board->stalled_from on is not counted. */
static void run_through_stall(struct sim_board *board, u64 until)
{
	run_until(board, max(board->now, board->stalled_from));
	sim_model_collect(&board->model, board->now);

	board->stalled_ns += until - board->now;
	run_until(board, until);
	sim_model_forget_light(&board->model, until);
}

/*
 * Catches up with the kernel's clock. That one moves in steps, so the board
 * keeps its own between them.
 */
void sim_board_sync(struct sim_board *board)
{
	unsigned long flags;
	u64 now;

	/*
	 * With time travel, reading the clock costs time unless interrupts are off.
	 * This runs for each edge, so it uses the calls that lockdep does not follow.
	 */
	raw_local_irq_save(flags);
	now = max(ktime_get_mono_fast_ns(), board->now);
	raw_local_irq_restore(flags);

	if (IS_ENABLED(CONFIG_UML) && board->stalled_from && now > board->stalled_from)
		run_through_stall(board, now);
	else
		run_until(board, now);
}

/* Moves the board's clock alone. The caller has the kernel's follow. */
void sim_board_spend(struct sim_board *board, unsigned int ns)
{
	run_until(board, board->now + ns);
}

static bool has_supply(const struct sim_board *board, enum sim_pin pin)
{
	return !board->switched_supplies ||
	       (board->function[pin] == SIM_MUX_OUTPUT && board->gpio_level[pin]);
}

static bool noise(struct sim_board *board)
{
	return prandom_u32_state(&board->model.random) & 1;
}

static __always_inline bool pad_level(struct sim_board *board, enum sim_pin pin)
{
	if (pin == SIM_PIN_OE && board->oe_tied_low)
		return false;

	switch (board->function[pin]) {
	case SIM_MUX_SPI:
		return board->spi_level[pin];
	case SIM_MUX_PWM:
		return sim_wave_level(&board->pwm);
	case SIM_MUX_OUTPUT:
		return board->gpio_level[pin];
	}

	if (board->bias == SIM_BIAS_ADVISED)
		return pin == SIM_PIN_OE && has_supply(board, SIM_PIN_VDD);

	return board->bias == SIM_BIAS_NONE ? board->pad_level[pin] : board->bias == SIM_BIAS_UP;
}

/* At an input that no wire drives. The chips pull OE up and LE down, weakly. */
static bool loose_level(struct sim_board *board, enum sim_pin pin)
{
	if (board->bias == SIM_BIAS_DOWN || board->bias == SIM_BIAS_UP)
		return board->bias == SIM_BIAS_UP;
	if (board->bias == SIM_BIAS_NONE && pin != SIM_PIN_OE && pin != SIM_PIN_LE)
		return noise(board);

	return pin == SIM_PIN_OE;
}

/* At the far end of a wire that should have this @level */
static bool miswired_level(struct sim_board *board, enum sim_pin pin, bool level)
{
	const struct sim_miswiring *wrong = &board->miswiring;
	enum sim_pin source = pin == wrong->pin ? wrong->other : wrong->pin;

	if (pin != wrong->pin && (wrong->kind != SIM_WIRE_SWAPPED || pin != wrong->other))
		return level;

	switch (wrong->kind) {
	case SIM_WIRE_CUT:
		return loose_level(board, pin);
	case SIM_WIRE_INVERTED:
		return !level;
	case SIM_WIRE_SWAPPED:
		/* A swap with SDO joins two inputs. */
		if (pin == SIM_PIN_MISO || source == SIM_PIN_MISO)
			return loose_level(board, pin);
		return pad_level(board, source);
	default:
		return wrong->kind == SIM_WIRE_HIGH;
	}
}

/* The Pi board is charged for the time of this code, and so has no mistakes. */
static __always_inline bool input_level(struct sim_board *board, enum sim_pin pin)
{
	bool level = pad_level(board, pin);

	if (!IS_ENABLED(CONFIG_UML))
		return level;

	board->pad_level[pin] = level;

	return board->miswiring.kind ? miswired_level(board, pin, level) : level;
}

static bool miso_level(struct sim_board *board)
{
	bool level = sim_model_sdo(&board->model);

	if (board->miso == SIM_MISO_FLOATING)
		return noise(board);
	if (board->miso != SIM_MISO_WIRED)
		return board->miso == SIM_MISO_HIGH;
	if (!IS_ENABLED(CONFIG_UML))
		return level;
	if (board->function[SIM_PIN_MISO] == SIM_MUX_OUTPUT)
		return board->gpio_level[SIM_PIN_MISO];
	if (board->miso_noise && !(prandom_u32_state(&board->model.random) % board->miso_noise))
		level = !level;

	return board->miswiring.kind ? miswired_level(board, SIM_PIN_MISO, level) : level;
}

bool sim_board_level(struct sim_board *board, enum sim_pin pin)
{
	return pin == SIM_PIN_MISO ? miso_level(board) : pad_level(board, pin);
}

static void record_light(struct sim_board *board)
{
	struct sim_meter_event event = { board->now, board->model.chips[0].latch };

	if (pwm_drives_oe(board) && board->model.powered && board->model.led_supply)
		event.ppm = board->pwm.low_ppm;
	else if (board->model.gate.open)
		event.ppm = SIM_FULL_PPM;

	sim_meter_record(board->meter, event);
}

static void clocked_while_pulsing(struct sim_board *board)
{
	struct sim_model *model = &board->model;

	model->violations[SIM_OE_PULSING]++;
	if (!sim_wave_in_notch(&board->pwm))
		return;

	if (board->last_notch && model->clocks == board->last_notch + 2)
		board->notch_pairs++;
	board->last_notch = model->clocks;
}

/* Call after any change to what drives a pin. */
void sim_board_route(struct sim_board *board)
{
	bool vdd = has_supply(board, SIM_PIN_VDD), vled = has_supply(board, SIM_PIN_VLED);
	struct sim_model *model = &board->model;
	unsigned int clocks = model->clocks;
	int input;

	/* A pull-up falls with its supply. */
	if (!vdd && board->function[SIM_PIN_OE] == SIM_MUX_INPUT)
		sim_model_drive(model, SIM_OE, false, board->now);
	if (vdd != model->powered || vled != model->led_supply)
		sim_model_power(model, vdd, vled, board->now);

	for (input = SIM_INPUTS - 1; input >= 0; input--)
		if (input_level(board, input) != model->level[input])
			sim_model_drive(model, input, !model->level[input], board->now);

	if (model->clocks != clocks && pwm_drives_oe(board) && !sim_wave_steady(&board->pwm))
		clocked_while_pulsing(board);

	if (board->trace)
		sim_trace_record(board->trace, model, board->now);
	if (board->metering)
		record_light(board);
}
EXPORT_SYMBOL_GPL(sim_board_route);

static void set_spi_line(struct sim_board *board, enum sim_pin pin, bool level)
{
	board->spi_level[pin] = level;
	sim_board_route(board);
}

static bool is_plainly_wired(const struct sim_board *board)
{
	return board->function[SIM_PIN_SCK] == SIM_MUX_SPI &&
	       board->function[SIM_PIN_MOSI] == SIM_MUX_SPI &&
	       board->function[SIM_PIN_MISO] != SIM_MUX_OUTPUT &&
	       board->miso != SIM_MISO_FLOATING && !board->miso_noise && !board->miswiring.kind &&
	       !board->trace && (!pwm_drives_oe(board) || sim_wave_steady(&board->pwm));
}

/* Returns false, and does nothing, if the model must see each edge. */
static bool shift_at_once(struct sim_board *board, u8 *bytes, unsigned int count,
			  unsigned int clock_ns)
{
	unsigned int ns = count * BITS_PER_BYTE * clock_ns;

	if (!is_plainly_wired(board) ||
	    !sim_model_shift_bytes(&board->model, bytes, count, clock_ns, board->now))
		return false;

	board->spi_level[SIM_PIN_MOSI] = board->model.level[SIM_SDI];
	board->bus_ns += ns;
	sim_board_spend(board, ns);
	if (board->miso != SIM_MISO_WIRED)
		memset(bytes, miso_level(board) ? U8_MAX : 0, count);

	return true;
}

/* One word from a hardware SPI host, which samples MISO before each edge */
u8 sim_board_shift(struct sim_board *board, u8 word, int bits, unsigned int clock_ns)
{
	u8 received = word;

	if (bits == BITS_PER_BYTE && shift_at_once(board, &received, 1, clock_ns))
		return received;

	board->bus_ns += bits * clock_ns;
	if (board->function[SIM_PIN_SCK] != SIM_MUX_SPI)
		board->model.violations[SIM_PIN_MISSING]++;

	for (received = 0; bits--;) {
		set_spi_line(board, SIM_PIN_MOSI, word & BIT(bits));
		sim_board_spend(board, clock_ns / 2);
		received = received << 1 | sim_board_level(board, SIM_PIN_MISO);
		set_spi_line(board, SIM_PIN_SCK, true);
		sim_board_spend(board, clock_ns - clock_ns / 2);
		set_spi_line(board, SIM_PIN_SCK, false);
	}

	return received;
}

/* The same for 1 to SIM_MAX_BYTES bytes, which become those that were received */
void sim_board_shift_bytes(struct sim_board *board, u8 *bytes, unsigned int count,
			   unsigned int clock_ns)
{
	for (; count && !shift_at_once(board, bytes, count, clock_ns); bytes++, count--)
		*bytes = sim_board_shift(board, *bytes, BITS_PER_BYTE, clock_ns);
}

/* A fresh chain, and a board with no faults */
void sim_board_replace_chips(struct sim_board *board, unsigned int chips, unsigned int width)
{
	sim_board_sync(board);
	sim_model_init(&board->model, chips, width, board->now);
	board->miso = SIM_MISO_WIRED;
	board->miso_noise = 0;
	board->bias = SIM_BIAS_ADVISED;
	board->miswiring.kind = SIM_WIRE_GOOD;
	board->latch_stall_us = 0;
	board->posts_writes = false;
	board->pwm.one_polarity = false;
	board->pwm.notch_ns = 0;
	board->pwm.queues = false;
	board->failure = (struct sim_failure){ };
	sim_board_route(board);
}
EXPORT_SYMBOL_GPL(sim_board_replace_chips);

/* Starts a measurement. */
void sim_board_mark(struct sim_board *board)
{
	sim_board_sync(board);
	sim_model_mark(&board->model, board->now);
	board->bus_ns = 0;
	board->last_notch = 0;
	board->notch_pairs = 0;
}
EXPORT_SYMBOL_GPL(sim_board_mark);

/* Brings the measurement up to date. */
void sim_board_look(struct sim_board *board)
{
	sim_board_sync(board);
	sim_model_collect(&board->model, board->now);
}
EXPORT_SYMBOL_GPL(sim_board_look);

/* An output's mean light from the mark to the last look, in millionths */
unsigned int sim_board_light_ppm(const struct sim_board *board, unsigned int output)
{
	const struct sim_model *model = &board->model;

	return mul_u64_u64_div_u64(model->light[output].lit_ns, SIM_FULL_PPM,
				   board->now - model->marked_at ?: 1);
}
EXPORT_SYMBOL_GPL(sim_board_light_ppm);

int sim_board_init(struct sim_board *board, struct device *dev)
{
	u32 chips = 1, width = 16;

	device_property_read_u32(dev, "sim,chips", &chips);
	device_property_read_u32(dev, "sim,outputs-per-chip", &width);
	if (!chips || chips > SIM_MAX_CHIPS || (width != 8 && width != 16))
		return dev_err_probe(dev, -EINVAL, "no such chain: %u x %u\n", chips, width);

	board->dev = dev;
	board->oe_tied_low = device_property_read_bool(dev, "sim,oe-tied-low");
	board->switched_supplies = device_property_read_bool(dev, "sim,switched-supplies");
	board->pwm.idles_inactive = device_property_read_bool(dev, "sim,pwm-idles-inactive");
	memset(board->function, SIM_MUX_INPUT, sizeof(board->function));
	board->model.level[SIM_OE] = !board->oe_tied_low;
	sim_board_replace_chips(board, chips, width);
	dev_set_drvdata(dev, board);

	return 0;
}
