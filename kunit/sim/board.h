/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A simulated board: the chain's model behind a GPIO chip, a strict pin
 * controller, a PWM and an SPI host. Each call to them takes simulated time.
 *
 * The board runs on one CPU without preemption, and nothing here runs in
 * interrupts, so it needs no lock: no change of its state spans a sleep.
 */

#ifndef SIM_BOARD_H
#define SIM_BOARD_H

#include <linux/gpio/driver.h>
#include <linux/platform_device.h>
#include <linux/pwm.h>
#include <linux/spi/spi.h>

#include "model.h"

/* The first four are the model's inputs. board.dtsi has the same numbers. */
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

enum sim_mosi_idle { SIM_MOSI_LOW, SIM_MOSI_HIGH, SIM_MOSI_LAST, SIM_MOSI_IDLES };

/* Calls that can be made to fail */
enum sim_call {
	SIM_CALL_SPI,		/* before its first clock */
	SIM_CALL_SPI_MIDWAY,	/* after half of its words, rounded up */
	SIM_CALL_PWM,
	SIM_CALL_GPIO_REQUEST,
	SIM_CALL_GPIO_READ,
	SIM_CALL_PIN_STATE,
	SIM_CALLS
};

struct sim_failure {
	enum sim_call call;
	unsigned int skip;	/* this many succeed, */
	unsigned int count;	/* then this many fail */
	int error;
	unsigned int hits;
};

struct sim_pwm {
	struct pwm_state state;
	struct pwm_state next;	/* takes over at the end of the period */
	bool next_waits;
	u64 period_start;
	bool active;
};

struct sim_trace_event {
	u64 at;
	u8 levels;		/* a bit for each pin up to MISO */
};

struct sim_board {
	struct device *dev;
	struct sim_model model;
	u64 now;
	u64 unspent_ns;
	u64 host_cycles;	/* that went on simulating, for the benchmark to subtract */
	u64 entered_cycles;

	u8 function[SIM_PINS];
	bool gpio_level[SIM_PINS];
	bool spi_level[SIM_PINS];
	struct sim_pwm pwm;
	bool oe_tied_low;
	bool switched_supplies;
	enum sim_miso miso;

	enum sim_mosi_idle mosi_idle;
	unsigned int latch_stall_us;	/* before LE moves, as if preempted */
	unsigned int transfers;
	u64 bus_ns;

	struct sim_failure failure;
	int (*host_transfer)(struct spi_controller *host, struct spi_device *spi,
			     struct spi_transfer *transfer);

	struct sim_trace_event *trace;
	unsigned int trace_len;

	struct gpio_chip gpio;
};

/* Real time, which time travel hides from the kernel */
static inline u64 sim_host_cycles(void)
{
	return __builtin_ia32_rdtsc();
}

/* board.c */
void sim_board_sync(struct sim_board *board);
void sim_board_spend(struct sim_board *board, unsigned int ns);
void sim_board_wait(struct sim_board *board, unsigned int ns);
void sim_board_route(struct sim_board *board);
bool sim_board_level(struct sim_board *board, enum sim_pin pin);
void sim_board_replace_chips(struct sim_board *board, unsigned int chips, unsigned int width);
void sim_board_mark(struct sim_board *board);
void sim_board_look(struct sim_board *board);
unsigned int sim_board_light_ppm(const struct sim_board *board, unsigned int output);

/* failure.c */
int sim_fail(struct sim_board *board, enum sim_call call);
void sim_failure_attach(struct sim_board *board, struct spi_controller *host);

/* gpio.c, pwm.c, spi.c */
int sim_gpio_register(struct sim_board *board);
int sim_pwm_register(struct sim_board *board);
extern struct platform_driver sim_spi_driver;
void sim_pwm_run(struct sim_board *board, u64 until);
bool sim_pwm_level(const struct sim_pwm *pwm);
bool sim_pwm_steady(const struct sim_pwm *pwm);

/* trace.c */
int sim_trace_start(struct sim_board *board);
void sim_trace_record(struct sim_board *board);
int sim_trace_show(struct seq_file *file, void *unused);

/* control.c */
int sim_control_register(struct sim_board *board);

#endif
