/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A chain of STP16DP05s as its pins see it, written from the datasheet. It
 * shares nothing with the driver, and knows of no kernel subsystem.
 */

#ifndef SIM_MODEL_H
#define SIM_MODEL_H

#include <linux/bits.h>
#include <linux/prandom.h>
#include <linux/types.h>

#include "light.h"

/* More than the driver takes, for chains that are longer than declared */
#define SIM_MAX_CHIPS	72
#define SIM_MAX_OUTPUTS	(SIM_MAX_CHIPS * 16)

/* The most that sim_model_shift_bytes() takes */
#define SIM_MAX_BYTES	64

/* Where the sources disagree or are silent. A clear bit is the likelier way. */
#define SIM_RESULT_EARLY	BIT(0)	/* the first bit is out before OE rises */
#define SIM_LOAD_ON_THIRD	BIT(1)	/* not from the second OE-low edge on */
#define SIM_KEY_LATCHES		BIT(2)	/* the entry key's LE pulse latches */
#define SIM_KEY_HOLDS_DATA	BIT(3)	/* edges 3 to 5 of a key do not shift */
#define SIM_OFF_READS_ONE	BIT(4)	/* an output that is latched off reads good */
#define SIM_TESTS_REGISTER	BIT(5)	/* an output is tested only if its register bit is 1 too */
#define SIM_SLEEPS_ON_CLOCKS	BIT(6)	/* 16 clocks of unchanged data: asleep until the next LE */
#define SIM_READINGS		BIT(7)

enum sim_input { SIM_CLK, SIM_SDI, SIM_LE, SIM_OE, SIM_INPUTS };

enum sim_fault { SIM_GOOD, SIM_OPEN, SIM_SHORT_GND, SIM_SHORT_SUPPLY, SIM_FAULTS };

enum sim_violation {
	SIM_EQUAL_KEYS,
	SIM_BROKEN_KEY,
	SIM_LE_ON_EDGE,
	SIM_SHORT_WINDOW,
	SIM_TIMING,
	SIM_SHORT_OE_PULSE,
	SIM_OE_PULSING,
	SIM_TORN_FRAME,
	SIM_PIN_MISSING,
	SIM_HIGH_WITHOUT_VDD,
	SIM_VIOLATIONS
};

struct sim_chip {
	u16 shift;
	u16 latch;
	u16 at_window;		/* the register as the window began */
	bool holding;		/* the next edge only puts the result on SDO */
	bool deaf;		/* it ignores keys, like a part without detection */
	bool last_in;
	u8 unchanged;		/* clocks of that data, since the last LE */
	u64 awake_at;
};

struct sim_model {
	/* Set these at will. */
	unsigned int num_chips;
	unsigned int width;
	unsigned int readings;
	unsigned int watched;		/* light is summed for so many chips; 0: all */
	u8 fault[SIM_MAX_OUTPUTS];
	unsigned int sag_above;		/* lit outputs that the supply can feed; 0: all */
	unsigned int bad_window;	/* counts down to a window whose result is ... */
	unsigned int bad_window_every;	/* (and then starts again from this) */
	unsigned int bad_output;	/* ... wrong here; SIM_MAX_OUTPUTS: all zeros */
	DECLARE_BITMAP(loose, SIM_MAX_OUTPUTS);	/* these are open at random ... */
	unsigned int loose_percent;	/* ... in so many of the windows, each by itself */

	struct sim_chip chips[SIM_MAX_CHIPS];
	struct rnd_state random;
	bool powered;
	bool led_supply;
	bool detecting;
	bool level[SIM_INPUTS];
	u64 changed_at[SIM_INPUTS];
	u64 last_edge_at;
	bool clocked_since_latch;
	u8 oe_history;			/* one bit for each edge, the last in bit 0 */
	u8 le_history;
	unsigned int low_edges;
	bool window_long_enough;
	bool window_bad;
	DECLARE_BITMAP(open_in_window, SIM_MAX_OUTPUTS);
	unsigned int load;		/* outputs lit in this window */
	unsigned int torn_clocks;	/* clocks until a failed transfer is shifted out */

	/* Since sim_model_mark(), and as of sim_model_collect() */
	struct sim_gate gate;
	struct sim_light light[SIM_MAX_OUTPUTS];

	u64 marked_at;
	unsigned int clocks;
	unsigned int latches;
	unsigned int keys;
	unsigned int windows;
	unsigned int unpublished_windows;	/* with a clock since LE, unlike ST's figures */
	unsigned int power_ups;
	unsigned int violations[SIM_VIOLATIONS];
};

extern const char *const sim_violation_names[SIM_VIOLATIONS];
extern const char *const sim_fault_names[SIM_FAULTS];

static inline unsigned int sim_model_outputs(const struct sim_model *model)
{
	return model->num_chips * model->width;
}

static inline bool sim_model_latched(const struct sim_model *model, unsigned int output)
{
	return model->chips[output / model->width].latch & BIT(output % model->width);
}

void sim_model_init(struct sim_model *model, unsigned int chips, unsigned int width, u64 now);
void sim_model_drive(struct sim_model *model, enum sim_input input, bool level, u64 now);
bool sim_model_shift_bytes(struct sim_model *model, u8 *bytes, unsigned int count,
			   unsigned int clock_ns, u64 now);
bool sim_model_sdo(const struct sim_model *model);
void sim_model_flip_latch(struct sim_model *model, unsigned int output, u64 now);
void sim_model_brown_out(struct sim_model *model, u64 now);
void sim_model_power(struct sim_model *model, bool logic, bool leds, u64 now);
void sim_model_collect(struct sim_model *model, u64 now);
void sim_model_forget_light(struct sim_model *model, u64 now);
void sim_model_mark(struct sim_model *model, u64 now);

#endif
