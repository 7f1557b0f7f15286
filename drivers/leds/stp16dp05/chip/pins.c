// SPDX-License-Identifier: GPL-2.0-only
/*
 * Drives LE, OE and single clocks, whichever way the board wires them. OE is a
 * PWM, a GPIO, both in turn, or tied low; then nothing here has an effect on it.
 * Its GPIO is active low, so a value of 1 is light.
 *
 * To borrow a pin is to take it from the PWM or the SPI host for some microseconds,
 * through the "gpio" pin state. Strict pin controllers refuse a GPIO request while
 * the pin has another function, so the descriptor is held only that long.
 */

#include <dt-bindings/gpio/gpio.h>
#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/pinctrl/consumer.h>
#include <linux/property.h>
#include <linux/pwm.h>

#include "chip.h"

/* Above every setup time, and every pulse width but OE's */
#define STP16_HOLD_NS		40

static int stp16_pin_write(struct gpio_desc *gpio, bool value)
{
	if (gpiod_cansleep(gpio))
		return gpiod_set_value_cansleep(gpio, value);

	return gpiod_set_value(gpio, value);
}

static int stp16_pin_read(struct gpio_desc *gpio)
{
	return gpiod_cansleep(gpio) ? gpiod_get_value_cansleep(gpio) : gpiod_get_value(gpio);
}

/* Sets a pin, and returns once the chips have seen it. */
int stp16_pin_set(const struct stp16_pin *pin, bool value)
{
	int ret;

	ret = stp16_pin_write(pin->gpio, value);
	if (ret)
		return ret;

	/* Writes can be posted, as over PCIe on a Raspberry Pi 5. */
	ret = pin->readable ? stp16_pin_read(pin->gpio) : 0;
	if (ret < 0)
		return ret;

	ndelay(STP16_HOLD_NS);

	return 0;
}

/* Sets a pin high and low again. It goes low even after a failure, which may have raised it. */
int stp16_pin_pulse(const struct stp16_pin *pin)
{
	int raise_error = stp16_pin_set(pin, true);
	int lower_error = stp16_pin_set(pin, false);

	return raise_error ? raise_error : lower_error;
}

/* Sets OE as a GPIO, and holds it for the shortest pulse, even after a failure. */
static int stp16_pins_set_enable_gpio(struct stp16_chips *chips, bool on)
{
	int ret;

	/* A borrowed pin is an output. One that we keep may not be, at first or after a failure. */
	if (!chips->borrows_enable && chips->duty == STP16_DUTY_UNKNOWN)
		ret = gpiod_direction_output(chips->enable.gpio, on);
	else
		ret = stp16_pin_set(&chips->enable, on);
	ndelay(STP16_MIN_PULSE_NS);

	return ret;
}

/* Not every GPIO chip can read its outputs. */
static void stp16_pin_try_reading(struct stp16_pin *pin)
{
	pin->readable = pin->gpio && stp16_pin_read(pin->gpio) >= 0;
}

/* Asks the device tree, as older gpiolibs do not tell. Returns false if in doubt. */
static bool stp16_pin_is_push_pull(struct device *dev, const char *property)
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

int stp16_pins_disable_pwm(struct stp16_chips *chips, bool oe_low)
{
	chips->duty = STP16_DUTY_UNKNOWN;

	return stp16_pwm_disable(&chips->pwm, oe_low);
}

/* Without a PWM, every duty but 0 is full light. */
int stp16_pins_set_duty(struct stp16_chips *chips, unsigned int duty)
{
	int ret = 0;

	if (duty == chips->duty)
		return 0;

	/* A disabled PWM promises no level, so dark is a duty of 0. */
	if (chips->pwm.device)
		ret = stp16_pwm_apply(&chips->pwm, duty);
	else if (chips->enable.gpio)
		ret = stp16_pins_set_enable_gpio(chips, duty);

	chips->duty = ret ? STP16_DUTY_UNKNOWN : duty;

	return ret;
}

/* Sets OE between two clocks, while the pins are borrowed. */
int stp16_pins_set_enable(struct stp16_chips *chips, bool on)
{
	int ret;

	if (chips->borrows_enable)
		return stp16_pins_set_enable_gpio(chips, on);

	/*
	 * A notch comes at the end of a period. So stop such a PWM: the duty below then
	 * begins a new period, and the wait for it ends just after the start of the next.
	 * That leaves the caller's clocks most of a period before a notch.
	 */
	if (on && stp16_pwm_may_notch(&chips->pwm)) {
		ret = stp16_pins_disable_pwm(chips, false);
		if (ret)
			return ret;
	}

	ret = stp16_pins_set_duty(chips, on ? STP16_DUTY_FULL : 0);
	stp16_pwm_settle(&chips->pwm);

	return ret;
}

static int stp16_pin_request(struct stp16_chips *chips, const char *name, struct stp16_pin *pin,
			     enum gpiod_flags flags)
{
	struct gpio_desc *gpio = gpiod_get(&chips->spi->dev, name, flags);

	if (IS_ERR(gpio))
		return PTR_ERR(gpio);

	pin->gpio = gpio;

	return 0;
}

static void stp16_pin_put(struct stp16_pin *pin)
{
	if (pin->gpio)
		gpiod_put(pin->gpio);
	pin->gpio = NULL;
}

static void stp16_pins_free(struct stp16_chips *chips)
{
	stp16_pin_put(&chips->sck);
	if (chips->borrows_enable)
		stp16_pin_put(&chips->enable);
}

static int stp16_pins_take(struct stp16_chips *chips, enum gpiod_flags flags)
{
	int ret;

	ret = pinctrl_select_state(chips->pinctrl, chips->gpio_state);
	if (!ret && chips->borrows_enable)
		ret = stp16_pin_request(chips, "enable", &chips->enable, flags);
	if (!ret && chips->borrows_sck)
		ret = stp16_pin_request(chips, "sck", &chips->sck, flags);

	return ret;
}

/* Call stp16_pins_give_back() afterwards, even if this fails. */
int stp16_pins_borrow(struct stp16_chips *chips)
{
	/* Until the PWM's last duty is on OE, a pulse could be cut short, or meet a clock. */
	stp16_pwm_settle(&chips->pwm);

	return chips->pinctrl ? stp16_pins_take(chips, GPIOD_OUT_LOW) : 0;
}

/* Undoes stp16_pins_borrow(). Returns @error, from the work in between, or else its own. */
int stp16_pins_give_back(struct stp16_chips *chips, int error)
{
	int ret;

	/* OE must not go back to a PWM that is still at its old duty. */
	stp16_pwm_settle(&chips->pwm);
	if (!chips->pinctrl)
		return error;

	stp16_pins_free(chips);
	ret = pinctrl_select_state(chips->pinctrl, chips->default_state);

	return error ? error : ret;
}

/* From any state to: OE high, LE low, and the pins with their owners. */
int stp16_pins_reset(struct stp16_chips *chips)
{
	int ret;

	ret = stp16_pins_set_duty(chips, 0);
	if (ret)
		return ret;

	ret = stp16_pin_set(&chips->latch, false);
	if (ret)
		return ret;

	return stp16_pins_give_back(chips, 0);
}

/*
 * The driver core keeps an "init" state until probe is over, which is too late for the first
 * scan. Where pins are borrowed, giving them back ends it.
 */
int stp16_pins_end_init_state(struct stp16_chips *chips)
{
	int ret;

	if (chips->pinctrl)
		return 0;

	ret = stp16_pins_reset(chips);
	if (ret)
		return ret;

	return pinctrl_select_default_state(&chips->spi->dev);
}

/* Switch the LEDs off at once, which is OE high. But while VDD is off, no input may be high. */
static enum gpiod_flags stp16_pins_first_flags(const struct stp16_chips *chips)
{
	return chips->vdd_is_switched ? GPIOD_ASIS : GPIOD_OUT_LOW;
}

static int stp16_pins_find_states(struct stp16_chips *chips)
{
	struct device *dev = &chips->spi->dev;

	chips->pinctrl = devm_pinctrl_get(dev);
	if (IS_ERR(chips->pinctrl) && PTR_ERR(chips->pinctrl) != -ENODEV)
		return dev_err_probe(dev, PTR_ERR(chips->pinctrl), "cannot get the pin states\n");

	if (!IS_ERR_OR_NULL(chips->pinctrl)) {
		chips->default_state = pinctrl_lookup_state(chips->pinctrl, PINCTRL_STATE_DEFAULT);
		chips->gpio_state = pinctrl_lookup_state(chips->pinctrl, "gpio");
	}
	if (!IS_ERR_OR_NULL(chips->default_state) && !IS_ERR_OR_NULL(chips->gpio_state))
		return 0;

	return dev_err_probe(dev, -EINVAL,
			     "%s%s borrows a pin; add \"default\" and \"gpio\" states to pinctrl-names\n",
			     chips->borrows_sck ? chips->sck.property : chips->enable.property,
			     chips->borrows_sck ? "" : " with pwms");
}

/*
 * Borrows the pins once, so that probe fails and not a scan. The "gpio" state stays selected,
 * which keeps OE off the idle PWM. After an error, *@culprit is a pin that cannot be borrowed.
 */
static int stp16_pins_try_borrowing(struct stp16_chips *chips, const struct stp16_pin **culprit)
{
	struct device *dev = &chips->spi->dev;
	int ret;

	/* Without their states, neither pin can be borrowed. */
	*culprit = chips->borrows_sck ? &chips->sck : &chips->enable;
	ret = stp16_pins_find_states(chips);
	if (ret)
		return ret;

	/* Taking the pins does this too, but a failure here has a cause of its own. */
	ret = pinctrl_select_state(chips->pinctrl, chips->gpio_state);
	if (ret)
		return dev_err_probe(dev, ret,
				     "cannot select the \"gpio\" pin state; no other node may claim its pins\n");

	ret = stp16_pins_take(chips, stp16_pins_first_flags(chips));
	if (chips->borrows_enable && !chips->enable.gpio)
		*culprit = &chips->enable;
	stp16_pin_try_reading(&chips->enable);
	stp16_pin_try_reading(&chips->sck);
	stp16_pins_free(chips);
	if (ret)
		return dev_err_probe(dev, ret,
				     "%s: cannot borrow the pin; no other node may claim it, nor on a strict controller the \"gpio\" pin state, and latch-gpios, enable-gpios and sck-gpios must differ\n",
				     (*culprit)->property);

	return 0;
}

/* Trees are in use whose "-gpio" pins cannot be borrowed. Those chains go on without them. */
static int stp16_pins_init_borrowing(struct stp16_chips *chips)
{
	const struct stp16_pin *culprit;
	int ret;

	while (chips->borrows_sck || chips->borrows_enable) {
		ret = stp16_pins_try_borrowing(chips, &culprit);
		if (!ret || ret == -EPROBE_DEFER || !culprit->has_old_spelling)
			return ret;

		dev_warn(&chips->spi->dev,
			 "%s is ignored, and the chain goes on without borrowing that pin\n",
			 culprit->property);
		if (culprit == &chips->sck)
			chips->borrows_sck = false;
		else
			chips->borrows_enable = false;
		chips->pinctrl = NULL;
	}

	return 0;
}

static bool stp16_property_names_a_node(struct device *dev, const char *property)
{
	struct fwnode_handle *node = fwnode_find_reference(dev_fwnode(dev), property, 0);

	if (IS_ERR(node))
		return false;

	fwnode_handle_put(node);

	return true;
}

/* gpiolib takes the old spelling where the usual one gives it no GPIO. */
static void stp16_pin_find_property(struct device *dev, struct stp16_pin *pin, const char *usual,
				    const char *old)
{
	pin->has_old_spelling = !stp16_property_names_a_node(dev, usual) &&
				stp16_property_names_a_node(dev, old);
	pin->property = pin->has_old_spelling ? old : usual;
}

void stp16_pins_find_properties(struct stp16_chips *chips)
{
	struct device *dev = &chips->spi->dev;

	stp16_pin_find_property(dev, &chips->latch, "latch-gpios", "latch-gpio");
	stp16_pin_find_property(dev, &chips->enable, "enable-gpios", "enable-gpio");
	stp16_pin_find_property(dev, &chips->sck, "sck-gpios", "sck-gpio");
}

int stp16_pins_init(struct stp16_chips *chips)
{
	struct device *dev = &chips->spi->dev;
	int ret;

	chips->vdd_is_switched = device_property_present(dev, "vdd-supply");
	chips->borrows_sck = device_property_present(dev, chips->sck.property);
	chips->push_pull = stp16_pin_is_push_pull(dev, chips->enable.property) &&
			   stp16_pin_is_push_pull(dev, chips->sck.property);

	if (device_property_present(dev, "pwms")) {
		ret = stp16_pwm_init(&chips->pwm, dev);
		if (ret)
			return ret;

		chips->borrows_enable = device_property_present(dev, chips->enable.property);
	} else {
		ret = stp16_pin_request(chips, "enable", &chips->enable,
					stp16_pins_first_flags(chips));
		if (ret && ret != -ENOENT)
			return dev_err_probe(dev, ret, "%s: cannot get the GPIO\n",
					     chips->enable.property);

		stp16_pin_try_reading(&chips->enable);
	}

	/* A property that names no GPIO is a mistake, and does not mean the chip select. */
	ret = stp16_pin_request(chips, "latch", &chips->latch, GPIOD_OUT_LOW);
	if (ret && (ret != -ENOENT || device_property_present(dev, chips->latch.property)))
		return dev_err_probe(dev, ret,
				     "%s must name the free GPIO that is wired to LE/DM1\n",
				     chips->latch.property);

	stp16_pin_try_reading(&chips->latch);

	return stp16_pins_init_borrowing(chips);
}

void stp16_pins_exit(struct stp16_chips *chips)
{
	stp16_pin_put(&chips->latch);
	stp16_pin_put(&chips->enable);
	pwm_put(chips->pwm.device);
}
