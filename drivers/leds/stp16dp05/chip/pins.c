// SPDX-License-Identifier: GPL-2.0-only
/*
 * OE is a PWM, a GPIO, both in turn, or tied low. A pin that belongs to the
 * PWM or the SPI host is borrowed through the "gpio" pin state. Strict pin
 * controllers refuse a GPIO request while the pin has another function, so
 * the descriptor is held only for the length of the loan.
 */

#include <dt-bindings/gpio/gpio.h>
#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/pinctrl/consumer.h>
#include <linux/property.h>

#include "pins.h"

#define STP16_DUTY_UNKNOWN	UINT_MAX

/* Above every setup time and pulse width; a key's OE pulse spans three. */
#define STP16_HOLD_NS		40

static int stp16_pins_write(struct gpio_desc *gpio, bool value)
{
	if (gpiod_cansleep(gpio))
		return gpiod_set_value_cansleep(gpio, value);

	return gpiod_set_value(gpio, value);
}

static int stp16_pins_read(struct gpio_desc *gpio)
{
	return gpiod_cansleep(gpio) ? gpiod_get_value_cansleep(gpio) : gpiod_get_value(gpio);
}

/* Sets a pin, and returns once the chips have seen it. */
static int stp16_pins_set(const struct stp16_pin *pin, bool value)
{
	int ret;

	ret = stp16_pins_write(pin->gpio, value);
	if (ret)
		return ret;

	/* Writes can be posted, as over PCIe on a Raspberry Pi 5. */
	ret = pin->readable ? stp16_pins_read(pin->gpio) : 0;
	if (ret < 0)
		return ret;

	ndelay(STP16_HOLD_NS);

	return 0;
}

/* The low time is held too, or the next pulse could follow at once. */
static int stp16_pins_pulse(const struct stp16_pin *pin)
{
	int raised = stp16_pins_set(pin, true);
	int lowered = stp16_pins_set(pin, false);

	return raised ?: lowered;
}

/* Not every GPIO chip can read its outputs. */
static void stp16_pins_try_reading(struct stp16_pin *pin)
{
	pin->readable = pin->gpio && stp16_pins_read(pin->gpio) >= 0;
}

int stp16_pins_set_latch(struct stp16_pins *pins, bool high)
{
	return stp16_pins_set(&pins->latch, high);
}

int stp16_pins_pulse_latch(struct stp16_pins *pins)
{
	return stp16_pins_pulse(&pins->latch);
}

int stp16_pins_pulse_clock(struct stp16_pins *pins)
{
	return stp16_pins_pulse(&pins->sck);
}

bool stp16_pins_have_latch(const struct stp16_pins *pins)
{
	return pins->latch.gpio;
}

bool stp16_pins_have_enable(const struct stp16_pins *pins)
{
	return pins->pwm.device || pins->enable.gpio;
}

/* Whether OE and CLK move without a wait for any bus */
bool stp16_pins_are_quick(const struct stp16_pins *pins)
{
	return pins->enable.gpio && !gpiod_cansleep(pins->enable.gpio) &&
	       pins->sck.gpio && !gpiod_cansleep(pins->sck.gpio);
}

/*
 * Whether they can be moved with interrupts off. A GPIO that "cannot sleep" may
 * still take a spinlock, which sleeps on PREEMPT_RT. And gpiolib moves an
 * open-drain pin by changing its direction, which may take a mutex.
 */
bool stp16_pins_are_atomic(const struct stp16_pins *pins)
{
	return !IS_ENABLED(CONFIG_PREEMPT_RT) && pins->push_pull && stp16_pins_are_quick(pins);
}

/* By the device tree's flags, as older kernels do not tell. False where those are not known. */
static bool stp16_pins_is_push_pull(struct device *dev, const char *property)
{
	struct fwnode_reference_args args;
	bool push_pull;

	if (fwnode_property_get_reference_args(dev_fwnode(dev), property, "#gpio-cells", 0, 0,
					       &args))
		return false;

	push_pull = fwnode_property_present(args.fwnode, "gpio-controller") &&
		    (args.nargs < 2 || !(args.args[args.nargs - 1] & GPIO_SINGLE_ENDED));
	fwnode_handle_put(args.fwnode);

	return push_pull;
}

static int stp16_pins_disable_pwm(struct stp16_pins *pins, bool light)
{
	pins->duty = STP16_DUTY_UNKNOWN;

	return stp16_pwm_disable(&pins->pwm, light);
}

/* Whether OE is meant to stay low, but may have a notch */
bool stp16_pins_may_notch(const struct stp16_pins *pins)
{
	return pins->pwm.device && pins->duty == STP16_DUTY_FULL && !pins->pwm.flips;
}

/* Without a PWM, every duty but 0 is full light. */
int stp16_pins_set_duty(struct stp16_pins *pins, unsigned int duty)
{
	int ret = 0;

	if (duty == pins->duty)
		return 0;

	/* A disabled PWM promises no level, so dark is a duty of 0. */
	if (pins->pwm.device)
		ret = stp16_pwm_apply(&pins->pwm, duty);
	else if (pins->enable.gpio && pins->duty == STP16_DUTY_UNKNOWN)
		ret = gpiod_direction_output(pins->enable.gpio, !!duty);
	else if (pins->enable.gpio)
		ret = stp16_pins_set(&pins->enable, duty);

	pins->duty = ret ? STP16_DUTY_UNKNOWN : duty;

	return ret;
}

/* Sets OE between two clocks, while the pins are borrowed. */
int stp16_pins_set_enable(struct stp16_pins *pins, bool on)
{
	int ret;

	if (pins->borrows_enable)
		return stp16_pins_set(&pins->enable, on);

	/* A PWM mostly starts with a new period, so a notch then comes after the next clocks. */
	if (on && pins->pwm.device && !pins->pwm.flips) {
		ret = stp16_pins_disable_pwm(pins, false);
		if (ret)
			return ret;
	}

	ret = stp16_pins_set_duty(pins, on ? STP16_DUTY_FULL : 0);
	stp16_pwm_settle(&pins->pwm);

	return ret;
}

static int stp16_pins_request(struct stp16_pins *pins, const char *name, struct stp16_pin *pin,
			      enum gpiod_flags flags)
{
	struct gpio_desc *gpio = gpiod_get(pins->dev, name, flags);

	if (IS_ERR(gpio))
		return PTR_ERR(gpio);

	pin->gpio = gpio;

	return 0;
}

static void stp16_pins_put(struct stp16_pin *pin)
{
	if (pin->gpio)
		gpiod_put(pin->gpio);
	pin->gpio = NULL;
}

static void stp16_pins_free(struct stp16_pins *pins)
{
	stp16_pins_put(&pins->sck);
	if (pins->borrows_enable)
		stp16_pins_put(&pins->enable);
}

static int stp16_pins_take(struct stp16_pins *pins, enum gpiod_flags flags)
{
	int ret;

	ret = pinctrl_select_state(pins->pinctrl, pins->gpio_state);
	if (!ret && pins->borrows_enable)
		ret = stp16_pins_request(pins, "enable", &pins->enable, flags);
	if (!ret && pins->borrows_sck)
		ret = stp16_pins_request(pins, "sck", &pins->sck, flags);

	return ret;
}

/* Call stp16_pins_give_back() afterwards, even if this fails. */
int stp16_pins_borrow(struct stp16_pins *pins)
{
	/* If OE stays with the PWM, that must be steady before the first clock. */
	if (!pins->borrows_enable)
		stp16_pwm_settle(&pins->pwm);

	return pins->pinctrl ? stp16_pins_take(pins, GPIOD_OUT_LOW) : 0;
}

static int stp16_pins_to_owners(struct stp16_pins *pins)
{
	/* OE must not go back to a PWM that is still running. */
	stp16_pwm_settle(&pins->pwm);
	if (!pins->pinctrl)
		return 0;

	stp16_pins_free(pins);

	return pinctrl_select_state(pins->pinctrl, pins->default_state);
}

/* From any state to: OE high, LE low, and the pins with their owners. */
int stp16_pins_reset(struct stp16_pins *pins)
{
	int ret;

	ret = stp16_pins_set_duty(pins, 0);
	if (ret)
		return ret;

	ret = stp16_pins_set_latch(pins, false);
	if (ret)
		return ret;

	return stp16_pins_to_owners(pins);
}

/* Ends a loan whose work came to @error, and returns the first error. */
int stp16_pins_give_back(struct stp16_pins *pins, int error)
{
	int ret = stp16_pins_to_owners(pins);

	if (!error)
		return ret;

	/* Best effort: the chips' next use begins with another reset. */
	stp16_pins_reset(pins);

	return error;
}

/*
 * With zeros latched, OE's level lights nothing, and the pins stay with their
 * owners. No input may be high once VDD is off, so then OE is left low.
 */
int stp16_pins_stop(struct stp16_pins *pins)
{
	if (pins->pwm.device)
		return stp16_pins_disable_pwm(pins, pins->vdd_is_switched);

	return pins->vdd_is_switched ? stp16_pins_set_duty(pins, STP16_DUTY_FULL) : 0;
}

/* With anything latched, the PWM stops only if OE can be taken off it. */
int stp16_pins_abandon(struct stp16_pins *pins)
{
	int ret;

	if (!pins->borrows_enable)
		return 0;

	ret = pinctrl_select_state(pins->pinctrl, pins->gpio_state);
	if (ret)
		return ret;

	return stp16_pins_disable_pwm(pins, false);
}

/* The controllers may have lost their settings, so the next duty must reach them. */
int stp16_pins_forget(struct stp16_pins *pins)
{
	/* That duty is 0, and the PWM core drops a state that it takes to be set already. */
	if (pins->pwm.device && (!pins->duty || pins->duty == STP16_DUTY_UNKNOWN))
		return stp16_pins_disable_pwm(pins, false);

	pins->duty = STP16_DUTY_UNKNOWN;

	return 0;
}

/* Dark at once, unless VDD is still off. */
static enum gpiod_flags stp16_pins_first_flags(const struct stp16_pins *pins)
{
	return pins->vdd_is_switched ? GPIOD_ASIS : GPIOD_OUT_LOW;
}

static int stp16_pins_init_loan(struct stp16_pins *pins)
{
	const char *property = pins->borrows_sck ? "sck-gpios" : "enable-gpios with pwms";
	struct device *dev = pins->dev;
	int ret;

	pins->pinctrl = devm_pinctrl_get(dev);
	if (IS_ERR(pins->pinctrl) && PTR_ERR(pins->pinctrl) != -ENODEV)
		return dev_err_probe(dev, PTR_ERR(pins->pinctrl), "cannot get the pin states\n");

	if (!IS_ERR_OR_NULL(pins->pinctrl)) {
		pins->default_state = pinctrl_lookup_state(pins->pinctrl, PINCTRL_STATE_DEFAULT);
		pins->gpio_state = pinctrl_lookup_state(pins->pinctrl, "gpio");
	}
	if (IS_ERR_OR_NULL(pins->default_state) || IS_ERR_OR_NULL(pins->gpio_state))
		return dev_err_probe(dev, -EINVAL,
				     "%s borrows a pin; add \"default\" and \"gpio\" states to pinctrl-names\n",
				     property);

	/* Fail or defer now, not in a scan. OE stays off the idle PWM. */
	ret = pinctrl_select_state(pins->pinctrl, pins->gpio_state);
	if (ret)
		return dev_err_probe(dev, ret,
				     "cannot select the \"gpio\" pin state; no other node may claim its pins\n");

	ret = stp16_pins_take(pins, stp16_pins_first_flags(pins));
	property = pins->borrows_enable && !pins->enable.gpio ? "enable-gpios" : "sck-gpios";
	stp16_pins_try_reading(&pins->enable);
	stp16_pins_try_reading(&pins->sck);
	stp16_pins_free(pins);
	if (ret)
		return dev_err_probe(dev, ret,
				     "%s: cannot borrow the pin; no other node may claim it\n",
				     property);

	return 0;
}

int stp16_pins_init(struct stp16_pins *pins, struct device *dev)
{
	int ret;

	pins->dev = dev;
	pins->duty = STP16_DUTY_UNKNOWN;
	pins->vdd_is_switched = device_property_present(dev, "vdd-supply");
	pins->borrows_sck = device_property_present(dev, "sck-gpios");
	pins->push_pull = stp16_pins_is_push_pull(dev, "enable-gpios") &&
			  stp16_pins_is_push_pull(dev, "sck-gpios");

	if (device_property_present(dev, "pwms")) {
		ret = stp16_pwm_init(&pins->pwm, dev);
		if (ret)
			return ret;

		pins->borrows_enable = device_property_present(dev, "enable-gpios");
	} else {
		pins->enable.gpio = devm_gpiod_get_optional(dev, "enable",
							    stp16_pins_first_flags(pins));
		if (IS_ERR(pins->enable.gpio))
			return dev_err_probe(dev, PTR_ERR(pins->enable.gpio),
					     "enable-gpios: cannot get the GPIO\n");

		stp16_pins_try_reading(&pins->enable);
	}

	/* A property that names no GPIO is a mistake, and does not mean the chip select. */
	if (device_property_present(dev, "latch-gpios"))
		pins->latch.gpio = devm_gpiod_get(dev, "latch", GPIOD_OUT_LOW);
	else
		pins->latch.gpio = devm_gpiod_get_optional(dev, "latch", GPIOD_OUT_LOW);
	if (IS_ERR(pins->latch.gpio))
		return dev_err_probe(dev, PTR_ERR(pins->latch.gpio),
				     "latch-gpios must name the free GPIO that is wired to LE/DM1\n");

	stp16_pins_try_reading(&pins->latch);

	if (pins->borrows_sck || pins->borrows_enable)
		return stp16_pins_init_loan(pins);

	return 0;
}
