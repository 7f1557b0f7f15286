// SPDX-License-Identifier: GPL-2.0-only
/* The chips' logic: shift registers, latches, mode keys and detection */

#include <linux/bitmap.h>
#include <linux/export.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "model.h"

/* In nanoseconds. The pulse widths are the STP16DPP05's, and hold for high and low alike. */
#define T_W_CLK		10
#define T_W_LAT		20
#define T_W_OE		100
#define T_SETUP		10
#define T_HOLD		5
#define T_CLK_PERIOD	33

/* Figure 16, and the time that a power-saving part took to wake */
#define T_DETECT	1000
#define T_WAKE		1050
#define WINDOW_EDGES	3
#define SLEEP_CLOCKS	16

/* Table 12 and figure 18, the first edge leftmost */
#define KEY_MASK	0b11111
#define KEY_OE		0b10111
#define KEY_LE_ENTER	0b00010

const char *const sim_violation_names[SIM_VIOLATIONS] = {
	[SIM_EQUAL_KEYS] = "two equal keys in a row",
	[SIM_BROKEN_KEY] = "OE low for one edge, but no key",
	[SIM_LE_ON_EDGE] = "LE high on an edge outside the entry key",
	[SIM_SHORT_WINDOW] = "detection window too short",
	[SIM_TIMING] = "setup time, hold time or pulse width",
	[SIM_SHORT_OE_PULSE] = "OE low or high for less than 100 ns",
	[SIM_OE_PULSING] = "clock while the PWM moves OE",
	[SIM_TORN_FRAME] = "half-shifted frame latched",
	[SIM_PIN_MISSING] = "SPI transfer without its clock pin",
	[SIM_HIGH_WITHOUT_VDD] = "an input high while VDD is off",
};
EXPORT_SYMBOL_GPL(sim_violation_names);

const char *const sim_fault_names[SIM_FAULTS] = { "good", "open", "short-gnd", "short-supply" };

/* Whether edge number @edge of a key is the last one that the chips saw */
static bool at_key_edge(const struct sim_model *model, unsigned int edge)
{
	return (model->oe_history & GENMASK(edge - 1, 0)) == KEY_OE >> (5 - edge);
}

static unsigned int count_lit(const struct sim_model *model)
{
	unsigned int i, lit = 0;

	for (i = 0; i < model->num_chips; i++)
		lit += hweight16(model->chips[i].latch);

	return lit;
}

static void update_gate(struct sim_model *model, u64 now)
{
	bool open = model->powered && model->led_supply && !model->level[SIM_OE];

	sim_gate_set(&model->gate, open, now);
}

static unsigned int watched_chips(const struct sim_model *model)
{
	return min_not_zero(model->watched, model->num_chips);
}

/* Brings each LED's light up to date. Call it before the latches or faults change. */
void sim_model_collect(struct sim_model *model, u64 now)
{
	unsigned int i, bits, watched = watched_chips(model);
	struct sim_gate gate;

	update_gate(model, now);
	gate = model->gate;
	if (!gate.sum.lit_ns)
		return;

	/* A short to ground would light the LED, but not by the chip's doing. */
	for (i = 0; i < watched; i++) {
		unsigned int first = i * model->width;

		for (bits = model->chips[i].latch; bits; bits &= bits - 1) {
			unsigned int output = first + __ffs(bits);

			if (model->fault[output] == SIM_GOOD)
				sim_light_add(&model->light[output], &gate);
		}
	}

	model->gate.sum = (struct sim_light){ };
}
EXPORT_SYMBOL_GPL(sim_model_collect);

static void load_latches(struct sim_model *model, u64 now)
{
	bool in_key = at_key_edge(model, 3) || at_key_edge(model, 4);
	unsigned int i, watched = watched_chips(model);

	sim_model_collect(model, now);

	for (i = 0; i < model->num_chips; i++) {
		struct sim_chip *chip = &model->chips[i];
		unsigned long rising = chip->shift & ~chip->latch;

		if (in_key && !chip->deaf && !(model->readings & SIM_KEY_LATCHES))
			continue;

		if (!chip->latch || chip->unchanged == SLEEP_CLOCKS)
			chip->awake_at = now + T_WAKE;
		chip->unchanged = 0;

		for (; rising && i < watched; rising &= rising - 1)
			model->light[i * model->width + __ffs(rising)].switch_ons++;
		chip->latch = chip->shift;
	}

	model->clocked_since_latch = false;
}

static bool had_time(const struct sim_model *model, const struct sim_chip *chip)
{
	return model->low_edges >= WINDOW_EDGES &&
	       model->last_edge_at >= max(model->changed_at[SIM_OE], chip->awake_at) + T_DETECT;
}

static bool reads_good(struct sim_model *model, unsigned int output)
{
	bool sagging = model->sag_above && model->load > model->sag_above;
	const struct sim_chip *chip = &model->chips[output / model->width];
	u16 tested = chip->latch;

	if (model->readings & SIM_TESTS_REGISTER)
		tested &= chip->at_window;
	if (!(tested & BIT(output % model->width)))
		return model->readings & SIM_OFF_READS_ONE;
	if (!had_time(model, chip) || chip->unchanged == SLEEP_CLOCKS || !model->led_supply)
		return false;
	if (model->loose_percent && test_bit(output, model->open_in_window))
		return false;

	/* A low supply starves most good LEDs, then all, and takes a short below 2.4 V. */
	if (sagging && model->fault[output] == SIM_GOOD)
		return model->load < 2 * model->sag_above &&
		       prandom_u32_state(&model->random) % 4 == 0;
	if (sagging && model->fault[output] == SIM_SHORT_SUPPLY)
		return true;

	return model->fault[output] == SIM_GOOD;
}

static void shake_contacts(struct sim_model *model)
{
	unsigned int output;

	bitmap_zero(model->open_in_window, SIM_MAX_OUTPUTS);
	for_each_set_bit(output, model->loose, sim_model_outputs(model))
		if (prandom_u32_state(&model->random) % 100 < model->loose_percent)
			__set_bit(output, model->open_in_window);
}

static u16 error_status(struct sim_model *model, unsigned int chip)
{
	unsigned int bit, output = chip * model->width;
	u16 status = 0;

	if (model->window_bad && model->bad_output == SIM_MAX_OUTPUTS)
		return 0;

	for (bit = 0; bit < model->width; bit++, output++)
		if (reads_good(model, output) != (model->window_bad && model->bad_output == output))
			status |= BIT(bit);

	return status;
}

static bool chip_sdo(const struct sim_model *model, const struct sim_chip *chip)
{
	/* Figure 17 shows no data before that edge, so give the worst. */
	return !!(chip->shift & BIT(model->width - 1)) != chip->holding;
}

bool sim_model_sdo(const struct sim_model *model)
{
	return model->powered && chip_sdo(model, &model->chips[model->num_chips - 1]);
}
EXPORT_SYMBOL_GPL(sim_model_sdo);

/* A chip that sleeps for this reason draws no current in the window. Its light is not modelled. */
static void watch_data(struct sim_chip *chip, bool in)
{
	if (chip->unchanged < SLEEP_CLOCKS)
		chip->unchanged = in == chip->last_in ? chip->unchanged + 1 : 1;
	chip->last_in = in;
}

static void move_data(struct sim_model *model)
{
	bool loading = model->detecting &&
		       model->low_edges >= (model->readings & SIM_LOAD_ON_THIRD ? 3 : 2);
	bool frozen = model->readings & SIM_KEY_HOLDS_DATA &&
		      (at_key_edge(model, 3) || at_key_edge(model, 4) || at_key_edge(model, 5));
	bool in = model->level[SIM_SDI];
	unsigned int i;

	for (i = 0; i < model->num_chips; i++) {
		struct sim_chip *chip = &model->chips[i];
		bool out = chip_sdo(model, chip);

		if (model->readings & SIM_SLEEPS_ON_CLOCKS)
			watch_data(chip, in);

		if (loading && !chip->deaf) {
			chip->shift = error_status(model, i);
			chip->holding = !(model->readings & SIM_RESULT_EARLY);
		} else if (chip->holding) {
			chip->holding = false;
		} else if (!frozen || chip->deaf) {
			chip->shift = (chip->shift << 1 | in) & GENMASK(model->width - 1, 0);
		}
		in = out;
	}
}

static void watch_keys(struct sim_model *model)
{
	unsigned int le = model->le_history & KEY_MASK;

	if (model->level[SIM_LE] && !at_key_edge(model, 4))
		model->violations[SIM_LE_ON_EDGE]++;

	/* H, L, H two edges ago was the start of a key. */
	if ((model->oe_history >> 2 & 0b111) != KEY_OE >> 2)
		return;

	if (!at_key_edge(model, 5) || (le && le != KEY_LE_ENTER)) {
		model->violations[SIM_BROKEN_KEY]++;
		return;
	}

	model->keys++;
	if (model->detecting == !!le)
		model->violations[SIM_EQUAL_KEYS]++;
	model->detecting = le;
}

static void watch_window(struct sim_model *model)
{
	unsigned int i;

	if (model->level[SIM_OE]) {
		if (model->detecting && model->low_edges > 1 && !model->window_long_enough)
			model->violations[SIM_SHORT_WINDOW]++;
		model->low_edges = 0;
		model->clocked_since_latch = true;
		return;
	}

	model->low_edges++;
	model->window_long_enough = model->low_edges >= WINDOW_EDGES;
	for (i = 0; model->detecting && i < model->num_chips; i++) {
		struct sim_chip *chip = &model->chips[i];

		if (model->low_edges == 1)
			chip->at_window = chip->shift;
		if (chip->latch && !had_time(model, chip))
			model->window_long_enough = false;
	}
	if (!model->detecting || model->low_edges != 2)
		return;

	model->windows++;
	model->unpublished_windows += model->clocked_since_latch;
	model->load = count_lit(model);
	model->window_bad = model->bad_window && !--model->bad_window;
	if (model->window_bad)
		model->bad_window = model->bad_window_every;
	if (model->loose_percent)
		shake_contacts(model);
}

static void rising_edge(struct sim_model *model, u64 now)
{
	if (now < model->changed_at[SIM_SDI] + T_SETUP ||
	    now < model->changed_at[SIM_LE] + T_SETUP ||
	    now < model->last_edge_at + T_CLK_PERIOD)
		model->violations[SIM_TIMING]++;

	model->last_edge_at = now;
	model->clocks++;
	if (model->torn_clocks)
		model->torn_clocks--;
	model->oe_history = model->oe_history << 1 | model->level[SIM_OE];
	model->le_history = model->le_history << 1 | model->level[SIM_LE];

	watch_window(model);
	move_data(model);
	watch_keys(model);
	if (model->level[SIM_LE])
		load_latches(model, now);
}

static void latch_opens(struct sim_model *model, u64 now)
{
	if (!at_key_edge(model, 3)) {
		model->latches++;
		if (model->torn_clocks)
			model->violations[SIM_TORN_FRAME]++;
	}

	load_latches(model, now);
}

static bool too_soon(const struct sim_model *model, enum sim_input input, u64 now)
{
	switch (input) {
	case SIM_CLK:
		return now < model->changed_at[SIM_CLK] + T_W_CLK;
	case SIM_SDI:
		return now < model->last_edge_at + T_HOLD;
	case SIM_LE:
		return now < model->changed_at[SIM_LE] + T_W_LAT;
	default:
		return false;
	}
}

void sim_model_drive(struct sim_model *model, enum sim_input input, bool level, u64 now)
{
	if (model->level[input] == level)
		return;

	if (model->powered && too_soon(model, input, now))
		model->violations[SIM_TIMING]++;
	if (model->powered && input == SIM_OE && now < model->changed_at[SIM_OE] + T_W_OE)
		model->violations[SIM_SHORT_OE_PULSE]++;

	model->level[input] = level;
	model->changed_at[input] = now;
	if (!model->powered) {
		model->violations[SIM_HIGH_WITHOUT_VDD] += level;
		return;
	}

	if (input == SIM_CLK && level)
		rising_edge(model, now);
	else if (input == SIM_LE && level)
		latch_opens(model, now);
	else if (input == SIM_OE)
		update_gate(model, now);
}
EXPORT_SYMBOL_GPL(sim_model_drive);

static bool only_shifts(const struct sim_model *model)
{
	unsigned int i;

	if (!model->powered || model->level[SIM_LE] || model->level[SIM_CLK])
		return false;
	if (model->oe_history != (model->level[SIM_OE] ? U8_MAX : 0))
		return false;
	if ((model->detecting && !model->level[SIM_OE]) || model->readings & SIM_SLEEPS_ON_CLOCKS)
		return false;

	for (i = 0; i < model->num_chips; i++)
		if (model->chips[i].holding)
			return false;

	return true;
}

/*
 * Eight clocks for each of @bytes from @now on, all at once, for a board that is charged
 * for the model's code. They become SDO as seen before each edge. Returns false, and
 * does nothing, unless these edges would only shift.
 */
bool sim_model_shift_bytes(struct sim_model *model, u8 *bytes, unsigned int count,
			   unsigned int clock_ns, u64 now)
{
	unsigned int i, clocks = count * BITS_PER_BYTE;
	u8 line[2 * SIM_MAX_CHIPS + SIM_MAX_BYTES], *at = line;
	bool wide = model->width > BITS_PER_BYTE;
	u64 end = now + (u64)clocks * clock_ns;

	if (clock_ns < T_CLK_PERIOD || !only_shifts(model))
		return false;

	model->level[SIM_SDI] = bytes[count - 1] & 1;

	/* Line up the registers and then the new bytes, in the order in which they leave. */
	for (i = model->num_chips; i--;) {
		if (wide)
			*at++ = model->chips[i].shift >> BITS_PER_BYTE;
		*at++ = model->chips[i].shift;
	}
	memcpy(at, bytes, count);

	memcpy(bytes, line, count);
	for (at = line + count, i = model->num_chips; i--; at += 1 + wide)
		model->chips[i].shift = wide ? at[0] << BITS_PER_BYTE | at[1] : at[0];

	model->changed_at[SIM_CLK] = end;
	model->last_edge_at = end - clock_ns / 2;
	model->le_history = 0;
	model->clocked_since_latch = true;
	model->clocks += clocks;
	model->torn_clocks -= min(model->torn_clocks, clocks);

	return true;
}
EXPORT_SYMBOL_GPL(sim_model_shift_bytes);

/* As noise would */
void sim_model_flip_latch(struct sim_model *model, unsigned int output, u64 now)
{
	sim_model_collect(model, now);
	model->chips[output / model->width].latch ^= BIT(output % model->width);
}

/* A dip of VDD that the host does not see */
void sim_model_brown_out(struct sim_model *model, u64 now)
{
	unsigned int i;

	sim_model_collect(model, now);
	for (i = 0; i < model->num_chips; i++)
		model->chips[i] = (struct sim_chip){ .deaf = model->chips[i].deaf };
	model->detecting = false;
}

/* There is no reset: registers and latches power up holding anything. */
void sim_model_power(struct sim_model *model, bool logic, bool leds, u64 now)
{
	unsigned int i;

	sim_model_collect(model, now);

	if (logic && !model->powered) {
		for (i = 0; i < model->num_chips; i++) {
			u32 noise = prandom_u32_state(&model->random);

			model->chips[i].shift = noise & GENMASK(model->width - 1, 0);
			model->chips[i].latch = noise >> 16 & GENMASK(model->width - 1, 0);
			model->chips[i].holding = false;
		}
		model->detecting = false;
		model->oe_history = U8_MAX;
		model->le_history = 0;
		model->low_edges = 0;
		model->power_ups++;
	}

	for (i = 0; model->powered && !logic && i < SIM_INPUTS; i++)
		model->violations[SIM_HIGH_WITHOUT_VDD] += model->level[i];

	model->powered = logic;
	model->led_supply = leds;
	update_gate(model, now);
}
EXPORT_SYMBOL_GPL(sim_model_power);

/* Drops the light since the last sim_model_collect(). */
void sim_model_forget_light(struct sim_model *model, u64 now)
{
	update_gate(model, now);
	model->gate.sum = (struct sim_light){ };
}

/* Starts the light and all counts but the violations from zero. */
void sim_model_mark(struct sim_model *model, u64 now)
{
	unsigned int i;

	sim_model_forget_light(model, now);
	for (i = 0; i < sim_model_outputs(model); i++)
		model->light[i] = (struct sim_light){ .dark_since = now };

	model->marked_at = now;
	model->clocks = 0;
	model->latches = 0;
	model->keys = 0;
	model->windows = 0;
	model->unpublished_windows = 0;
	model->power_ups = 0;
}

/* New chips, without power. The levels on their pins stay. */
void sim_model_init(struct sim_model *model, unsigned int chips, unsigned int width, u64 now)
{
	bool level[SIM_INPUTS];

	memcpy(level, model->level, sizeof(level));
	memset(model, 0, sizeof(*model));
	memcpy(model->level, level, sizeof(level));
	model->num_chips = chips;
	model->width = width;
	prandom_seed_state(&model->random, chips);
	sim_model_mark(model, now);
}
EXPORT_SYMBOL_GPL(sim_model_init);
