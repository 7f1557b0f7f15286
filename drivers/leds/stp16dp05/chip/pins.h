/* SPDX-License-Identifier: GPL-2.0-only */
/* LE, OE and the borrowed clock pin, whichever way the board wires them */

#ifndef STP16DP05_PINS_H
#define STP16DP05_PINS_H

#include "pwm.h"

struct stp16_pin {
	struct gpio_desc *gpio;
	bool readable;
};

struct stp16_pins {
	struct device *dev;
	struct stp16_pin latch;		/* its GPIO is NULL if LE is on the chip select */
	struct stp16_pin enable;	/* its GPIO is NULL unless it is ours right now */
	struct stp16_pin sck;		/* likewise */
	struct stp16_pwm pwm;
	struct pinctrl *pinctrl;	/* NULL unless a pin is borrowed */
	struct pinctrl_state *default_state;
	struct pinctrl_state *gpio_state;
	bool borrows_enable;
	bool borrows_sck;
	bool push_pull;			/* neither of those two is open-drain or open-source */
	bool vdd_is_switched;
	unsigned int duty;
};

int stp16_pins_init(struct stp16_pins *pins, struct device *dev);
bool stp16_pins_have_latch(const struct stp16_pins *pins);
bool stp16_pins_have_enable(const struct stp16_pins *pins);
int stp16_pins_reset(struct stp16_pins *pins);
int stp16_pins_stop(struct stp16_pins *pins);
int stp16_pins_abandon(struct stp16_pins *pins);
int stp16_pins_forget(struct stp16_pins *pins);

int stp16_pins_set_duty(struct stp16_pins *pins, unsigned int duty);
bool stp16_pins_may_notch(const struct stp16_pins *pins);
int stp16_pins_set_latch(struct stp16_pins *pins, bool high);
int stp16_pins_pulse_latch(struct stp16_pins *pins);

/* These go between stp16_pins_borrow() and stp16_pins_give_back(). */
int stp16_pins_borrow(struct stp16_pins *pins);
bool stp16_pins_are_quick(const struct stp16_pins *pins);
bool stp16_pins_are_atomic(const struct stp16_pins *pins);
int stp16_pins_set_enable(struct stp16_pins *pins, bool on);
int stp16_pins_pulse_clock(struct stp16_pins *pins);
int stp16_pins_give_back(struct stp16_pins *pins, int error);

#endif
