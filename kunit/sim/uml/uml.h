/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The board in User-Mode Linux: a GPIO chip, a pin controller, a PWM and
 * an SPI host of its own. Each call to them takes simulated time, and can fail.
 */

#ifndef SIM_UML_H
#define SIM_UML_H

#include <linux/platform_device.h>
#include <linux/spi/spi.h>

#include "../board.h"

#define SIM_SPI_LATENCY_NS	10000

/* wait.c */
void sim_wait(struct sim_board *board, u64 since, unsigned int ns);

/* eye.c, gpio.c, pwm.c, spi.c, supply.c */
int sim_eye_register(struct sim_board *board);
int sim_gpio_register(struct sim_board *board);
void sim_gpio_set_controller(struct sim_board *board, enum sim_controller controller);
int sim_pwm_register(struct sim_board *board);
extern struct platform_driver sim_spi_driver;
extern struct platform_driver sim_supply_driver;

#endif
