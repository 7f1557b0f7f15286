// SPDX-License-Identifier: GPL-2.0-only
/*
 * The GPIO chip and its pin controller. That is strict unless a test chooses another
 * kind: a pin that has a function cannot be requested as a GPIO, nor the other way round.
 * A GPIO that is freed becomes an input. As on an STM32, a change of direction may sleep.
 */

#include <linux/delay.h>
#include <linux/gpio/driver.h>
#include <linux/pinctrl/pinconf-generic.h>
#include <linux/pinctrl/pinconf.h>
#include <linux/pinctrl/pinctrl.h>
#include <linux/pinctrl/pinmux.h>
#include <linux/property.h>

#include "uml.h"

#define SIM_GPIO_NS	60
#define SIM_REQUEST_NS	5000
#define SIM_MUX_NS	3000

static const struct pinctrl_pin_desc sim_pins[SIM_PINS] = {
	PINCTRL_PIN(SIM_PIN_SCK, "sck"), PINCTRL_PIN(SIM_PIN_MOSI, "mosi"),
	PINCTRL_PIN(SIM_PIN_LE, "le"), PINCTRL_PIN(SIM_PIN_OE, "oe"),
	PINCTRL_PIN(SIM_PIN_MISO, "miso"), PINCTRL_PIN(SIM_PIN_VDD, "vdd"),
	PINCTRL_PIN(SIM_PIN_VLED, "vled"),
};

static const char *const sim_functions[] = {
	[SIM_MUX_SPI] = "spi", [SIM_MUX_PWM] = "pwm", [SIM_MUX_INPUT] = "gpio",
};

static void sim_set_function(struct sim_board *board, unsigned int pin,
			     enum sim_function function, unsigned int cost_ns)
{
	WARN_ONCE(irqs_disabled(), "this call may sleep\n");
	if (pin == SIM_PIN_SCK && board->spi_busy)
		board->model.violations[SIM_PIN_MISSING]++;

	sim_board_sync(board);
	board->function[pin] = function;
	sim_board_route(board);
	sim_wait(board, board->now, cost_ns);
}

/* Not every controller lets the GPIO block take a pin from the SPI host or the PWM. */
static void sim_set_direction(struct sim_board *board, unsigned int pin,
			      enum sim_function direction, unsigned int cost_ns)
{
	bool kept = board->controller == SIM_LEAVES && board->function[pin] < SIM_MUX_INPUT;

	sim_set_function(board, pin, kept ? board->function[pin] : direction, cost_ns);
}

static int sim_gpio_get(struct gpio_chip *gc, unsigned int pin)
{
	struct sim_board *board = gpiochip_get_data(gc);
	/* spi-gpio takes a failed read for a one, which is another test. */
	int ret = pin == SIM_PIN_MISO ? 0 : sim_fail(board, SIM_CALL_GPIO_READ);

	sim_board_sync(board);
	sim_wait(board, board->now, SIM_GPIO_NS);

	return ret ?: sim_board_level(board, pin);
}

static int sim_gpio_set(struct gpio_chip *gc, unsigned int pin, int value)
{
	struct sim_board *board = gpiochip_get_data(gc);
	unsigned int half_ns = board->posts_writes ? 0 : SIM_GPIO_NS / 2;
	u64 start;

	if (pin == SIM_PIN_LE && board->latch_stall_us)
		fsleep(board->latch_stall_us);

	sim_board_sync(board);
	start = board->now;
	sim_board_spend(board, half_ns);
	board->gpio_level[pin] = value;
	sim_board_route(board);
	sim_wait(board, start, half_ns);

	return 0;
}

#ifdef SIM_NO_GPIO_SET_ERRORS
static void sim_gpio_set_void(struct gpio_chip *gc, unsigned int pin, int value)
{
	sim_gpio_set(gc, pin, value);
}

#define sim_gpio_set sim_gpio_set_void
#endif

static int sim_gpio_output(struct gpio_chip *gc, unsigned int pin, int value)
{
	struct sim_board *board = gpiochip_get_data(gc);

	sim_board_sync(board);
	board->gpio_level[pin] = value;
	sim_set_direction(board, pin, SIM_MUX_OUTPUT, SIM_GPIO_NS);

	return 0;
}

static int sim_gpio_input(struct gpio_chip *gc, unsigned int pin)
{
	sim_set_direction(gpiochip_get_data(gc), pin, SIM_MUX_INPUT, SIM_GPIO_NS);

	return 0;
}

static int sim_gpio_direction(struct gpio_chip *gc, unsigned int pin)
{
	struct sim_board *board = gpiochip_get_data(gc);

	return board->function[pin] == SIM_MUX_OUTPUT ? GPIO_LINE_DIRECTION_OUT :
							GPIO_LINE_DIRECTION_IN;
}

static int sim_gpio_add_ranges(struct gpio_chip *gc)
{
	return gpiochip_add_pin_range(gc, dev_name(gc->parent), 0, 0, SIM_PINS);
}

/* Each pin is a group of its own. */
static int sim_group_count(struct pinctrl_dev *pctl)
{
	return SIM_PINS;
}

static const char *sim_group_name(struct pinctrl_dev *pctl, unsigned int group)
{
	return sim_pins[group].name;
}

static int sim_group_pins(struct pinctrl_dev *pctl, unsigned int group,
			  const unsigned int **pins, unsigned int *count)
{
	*pins = &sim_pins[group].number;
	*count = 1;

	return 0;
}

static int sim_function_count(struct pinctrl_dev *pctl)
{
	return ARRAY_SIZE(sim_functions);
}

static const char *sim_function_name(struct pinctrl_dev *pctl, unsigned int function)
{
	return sim_functions[function];
}

static int sim_function_groups(struct pinctrl_dev *pctl, unsigned int function,
			       const char *const **groups, unsigned int *count)
{
	static const char *const spi[] = { "sck", "mosi", "miso", "le" };
	static const char *const gpio[] = { "sck", "oe" };
	static const char *const pwm[] = { "oe" };
	static const struct { const char *const *names; unsigned int count; } pins[] = {
		[SIM_MUX_SPI] = { spi, ARRAY_SIZE(spi) },
		[SIM_MUX_PWM] = { pwm, ARRAY_SIZE(pwm) },
		[SIM_MUX_INPUT] = { gpio, ARRAY_SIZE(gpio) },
	};

	*groups = pins[function].names;
	*count = pins[function].count;

	return 0;
}

static int sim_set_mux(struct pinctrl_dev *pctl, unsigned int function, unsigned int pin)
{
	struct sim_board *board = pinctrl_dev_get_drvdata(pctl);
	int ret = sim_fail(board, SIM_CALL_PIN_STATE);

	if (!ret)
		sim_set_function(board, pin, function, SIM_MUX_NS);

	return ret;
}

static int sim_pin_free(struct pinctrl_dev *pctl, unsigned int pin)
{
	sim_set_direction(pinctrl_dev_get_drvdata(pctl), pin, SIM_MUX_INPUT, SIM_MUX_NS);

	return 0;
}

static int sim_pin_request_gpio(struct pinctrl_dev *pctl, struct pinctrl_gpio_range *range,
				unsigned int pin)
{
	struct sim_board *board = pinctrl_dev_get_drvdata(pctl);

	sim_board_sync(board);
	sim_wait(board, board->now, SIM_REQUEST_NS);

	return sim_fail(board, SIM_CALL_GPIO_REQUEST);
}

/* The pulls are resistors on the board; setting one only takes time, or fails. */
static int sim_pin_configure(struct pinctrl_dev *pctl, unsigned int pin, unsigned long *configs,
			     unsigned int count)
{
	struct sim_board *board = pinctrl_dev_get_drvdata(pctl);

	sim_board_sync(board);
	sim_wait(board, board->now, SIM_MUX_NS);

	/* If this fails, the core of 6.12 never frees the state's functions. */
	if (board->function[SIM_PIN_SCK] == SIM_MUX_SPI ||
	    board->function[SIM_PIN_OE] == SIM_MUX_PWM)
		return 0;

	return sim_fail(board, SIM_CALL_PIN_STATE);
}

static const struct pinctrl_ops sim_pinctrl_ops = {
	.get_groups_count = sim_group_count,
	.get_group_name = sim_group_name,
	.get_group_pins = sim_group_pins,
	.dt_node_to_map = pinconf_generic_dt_node_to_map_pin,
	.dt_free_map = pinconf_generic_dt_free_map,
};

#define SIM_PINMUX_OPS(is_strict) {			\
	.get_functions_count = sim_function_count,	\
	.get_function_name = sim_function_name,		\
	.get_function_groups = sim_function_groups,	\
	.set_mux = sim_set_mux,				\
	.free = sim_pin_free,				\
	.gpio_request_enable = sim_pin_request_gpio,	\
	.strict = is_strict,				\
}

static const struct pinmux_ops sim_strict_ops = SIM_PINMUX_OPS(true);
static const struct pinmux_ops sim_lax_ops = SIM_PINMUX_OPS(false);

static const struct pinconf_ops sim_pinconf_ops = {
	.pin_config_set = sim_pin_configure,
};

static const struct pinctrl_desc sim_pinctrl = {
	.name = "stp16-sim",
	.pins = sim_pins,
	.npins = SIM_PINS,
	.pctlops = &sim_pinctrl_ops,
	.pmxops = &sim_strict_ops,
	.confops = &sim_pinconf_ops,
	.owner = THIS_MODULE,
};

/* Call it while the chain has no driver. */
void sim_gpio_set_controller(struct sim_board *board, enum sim_controller controller)
{
	board->controller = controller;
	board->pinctrl->pmxops = controller == SIM_STRICT ? &sim_strict_ops : &sim_lax_ops;
}
EXPORT_SYMBOL_GPL(sim_gpio_set_controller);

int sim_gpio_register(struct sim_board *board)
{
	struct gpio_chip *gc = devm_kmalloc(board->dev, sizeof(*gc), GFP_KERNEL);
	struct pinctrl_dev *pctl;

	board->pinctrl = devm_kmemdup(board->dev, &sim_pinctrl, sizeof(sim_pinctrl), GFP_KERNEL);
	if (!gc || !board->pinctrl)
		return -ENOMEM;

	*gc = (struct gpio_chip){
		.label = dev_name(board->dev),
		.parent = board->dev,
		.owner = THIS_MODULE,
		.base = -1,
		.ngpio = SIM_PINS,
		.request = gpiochip_generic_request,
		.free = gpiochip_generic_free,
		.get = sim_gpio_get,
		.set = sim_gpio_set,
		.get_direction = sim_gpio_direction,
		.direction_input = sim_gpio_input,
		.direction_output = sim_gpio_output,
		.add_pin_ranges = sim_gpio_add_ranges,
	};
	if (device_property_read_bool(board->dev, "sim,write-only-gpios"))
		gc->get = NULL;

	return devm_pinctrl_register_and_init(board->dev, board->pinctrl, board, &pctl) ?:
	       pinctrl_enable(pctl) ?:
	       devm_gpiochip_add_data(board->dev, gc, board);
}
