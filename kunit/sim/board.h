/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A chain's model on a board: the board's clock, and the wires from its
 * controllers to the chips. Calls go one way:
 *
 *   uml/, pi/   the controllers, which set what drives each pin
 *   control     the board in debugfs
 *   failure     calls that fail on demand
 *   board       the clock and the wires
 *   wave, trace, meter, model
 *   light       sums of each LED's light
 *
 * sim_lock guards every board. The controllers in uml/ do without, since they
 * run on one CPU with no preemption.
 */

#ifndef SIM_BOARD_H
#define SIM_BOARD_H

#include <linux/device.h>
#include <linux/spi/spi.h>
#include <linux/spinlock.h>

#include "meter.h"
#include "model.h"
#include "trace.h"
#include "wave.h"

/* The first four are the model's inputs. uml/board.dtsi has the same numbers. */
enum sim_pin {
	SIM_PIN_SCK = SIM_CLK,
	SIM_PIN_MOSI = SIM_SDI,
	SIM_PIN_LE = SIM_LE,
	SIM_PIN_OE = SIM_OE,
	SIM_PIN_MISO,
	SIM_PIN_VDD,
	SIM_PIN_VLED,
	SIM_PINS
};

enum sim_function { SIM_MUX_SPI, SIM_MUX_PWM, SIM_MUX_INPUT, SIM_MUX_OUTPUT };

enum sim_miso { SIM_MISO_WIRED, SIM_MISO_LOW, SIM_MISO_HIGH, SIM_MISO_FLOATING };

/* What sets the level of a pad that nothing drives */
enum sim_bias {
	SIM_BIAS_ADVISED,	/* OE has a pull-up to VDD, and the others pull-downs */
	SIM_BIAS_DOWN,
	SIM_BIAS_UP,
	SIM_BIAS_NONE,		/* a pad keeps its level, and a loose wire picks up noise */
	SIM_BIASES
};

enum sim_wire { SIM_WIRE_GOOD, SIM_WIRE_CUT, SIM_WIRE_LOW, SIM_WIRE_HIGH, SIM_WIRE_INVERTED,
		SIM_WIRE_SWAPPED };

/* One mistake in the five wires to the chips */
struct sim_miswiring {
	enum sim_wire kind;
	enum sim_pin pin;
	enum sim_pin other;	/* of a swap */
};

/* What a GPIO request does to a pin that has another function, in uml/ */
enum sim_controller {
	SIM_STRICT,		/* it fails, as on an STM32 */
	SIM_SWITCHES,		/* it takes the pin, as on a Raspberry Pi */
	SIM_LEAVES,		/* it succeeds and changes nothing, as on an i.MX */
};

/* Calls that can be made to fail: the first two on any board, and the others in uml/ */
enum sim_call {
	SIM_CALL_SPI,		/* before its first clock */
	SIM_CALL_SPI_MIDWAY,	/* after half of its words, rounded up */
	SIM_CALL_PWM,
	SIM_CALL_GPIO_REQUEST,
	SIM_CALL_GPIO_READ,
	SIM_CALL_PIN_STATE,
	SIM_CALL_SUPPLY,	/* to switch one on */
	SIM_CALLS
};

struct sim_failure {
	enum sim_call call;
	unsigned int skip;	/* this many succeed, */
	unsigned int count;	/* then this many fail */
	int error;
	unsigned int one_in;	/* if not 0, each of those is picked at random from so many */
	unsigned int spacing;	/* this many succeed after each that fails */
	unsigned int hits;
	unsigned int flips;	/* of the hits, those that would have flipped the PWM's polarity */
};

enum sim_mosi_idle { SIM_MOSI_LOW, SIM_MOSI_HIGH, SIM_MOSI_LAST, SIM_MOSI_IDLES };

struct sim_board {
	struct device *dev;
	struct dentry *debugfs;
	struct sim_model model;
	u64 now;

	/* See uml/eye.c. */
	u64 stalled_from;		/* 0: never */
	u64 stalled_ns;

	/* What drives the pins; call sim_board_route() after a change. */
	u8 function[SIM_PINS];
	bool gpio_level[SIM_PINS];
	bool spi_level[SIM_PINS];
	struct sim_wave pwm;
	bool spi_busy;			/* the model has had a transfer whose time is not over */
	bool pad_level[SIM_PINS];	/* the last, while there is no bias */

	/* See sim_gpio_set_controller(). */
	enum sim_controller controller;
	struct pinctrl_desc *pinctrl;

	/* Set these at will. */
	bool oe_tied_low;
	bool switched_supplies;
	enum sim_miso miso;
	unsigned int miso_noise;	/* in uml/, one sample in so many is wrong; 0: none */
	enum sim_bias bias;
	struct sim_miswiring miswiring;
	enum sim_mosi_idle mosi_idle;
	unsigned int latch_stall_us;	/* before LE moves, as if preempted */
	bool posts_writes;		/* GPIO writes take no time, as over PCIe */
	struct sim_failure failure;

	/* Since sim_board_mark() */
	u64 bus_ns;
	unsigned int last_notch;	/* the last of the model's clocks that met one, or 0 */
	unsigned int notch_pairs;	/* times that two notches had one clock between them */

	struct sim_trace *trace;	/* NULL until it is first used */
	struct sim_meter *meter;	/* likewise */
	bool metering;
};

extern raw_spinlock_t sim_lock;

int sim_board_init(struct sim_board *board, struct device *dev);
void sim_board_sync(struct sim_board *board);
void sim_board_spend(struct sim_board *board, unsigned int ns);
void sim_board_route(struct sim_board *board);
bool sim_board_level(struct sim_board *board, enum sim_pin pin);
u8 sim_board_shift(struct sim_board *board, u8 word, int bits, unsigned int clock_ns);
void sim_board_shift_bytes(struct sim_board *board, u8 *bytes, unsigned int count,
			   unsigned int clock_ns);
void sim_board_replace_chips(struct sim_board *board, unsigned int chips, unsigned int width);
void sim_board_mark(struct sim_board *board);
void sim_board_look(struct sim_board *board);
unsigned int sim_board_light_ppm(const struct sim_board *board, unsigned int output);

/* failure.c */
int sim_fail(struct sim_board *board, enum sim_call call);
int sim_failure_attach(struct sim_board *board, struct spi_controller *host);

/* control.c */
int sim_meter_start(struct sim_board *board);
void sim_control_last_look(struct sim_board *board);
int sim_control_register(struct sim_board *board);

#endif
