// SPDX-License-Identifier: GPL-2.0-only
/* Switches the supplies and the chips on and off, in an order that flashes no LED */

#include <linux/pinctrl/consumer.h>
#include <linux/regulator/consumer.h>
#include <linux/string_helpers.h>

#include "chip.h"

/* The first use of the PWM, and of the "default" pin state, is to clear the chips. */
#define STP16_REFUSED_ADVICE \
	"; the PWM must take the period and polarity in pwms, and latch-gpios must name no pin of the \"default\" state"

static int stp16_get_supply(struct device *dev, const char *name, struct regulator **supply)
{
	struct regulator *regulator = regulator_get_optional(dev, name);

	if (!IS_ERR(regulator))
		*supply = regulator;
	else if (PTR_ERR(regulator) != -ENODEV)
		return dev_err_probe(dev, PTR_ERR(regulator), "%s-supply: cannot get it\n", name);

	return 0;
}

static int stp16_switch_supply(struct stp16_chips *chips, struct regulator *supply, bool on)
{
	int ret;

	if (!supply)
		return 0;

	ret = on ? regulator_enable(supply) : regulator_disable(supply);
	if (ret)
		dev_err(&chips->spi->dev, "cannot switch %s %s (%pe)\n",
			supply == chips->vdd ? "vdd" : "vled", str_on_off(on), ERR_PTR(ret));

	return ret;
}

/*
 * Makes the chips dark, and switches them off. No input may be high once VDD is off, so OE
 * is then left low, which lights nothing with zeros latched. If the latches are not clear,
 * the PWM may stop only once OE is taken off it.
 */
static void stp16_switch_chips_off(struct stp16_chips *chips)
{
	int ret;

	stp16_bus_lock(chips);
	ret = stp16_chips_clear(chips);
	if (!ret && chips->pwm.device)
		ret = stp16_pins_disable_pwm(chips, chips->vdd_is_switched);
	else if (!ret && chips->vdd_is_switched)
		ret = stp16_pins_set_duty(chips, STP16_DUTY_FULL);
	else if (chips->borrows_enable && !pinctrl_select_state(chips->pinctrl, chips->gpio_state))
		stp16_pins_disable_pwm(chips, false);
	stp16_bus_unlock(chips);
	if (ret)
		dev_err(&chips->spi->dev, "cannot switch the LEDs off (%pe)\n", ERR_PTR(ret));

	if (chips->powered)
		stp16_switch_supply(chips, chips->vled, false);
	stp16_switch_supply(chips, chips->vdd, false);
	chips->powered = false;
}

/*
 * The latches hold anything at first, so they are cleared before the LEDs get
 * their supply. On resume a bus error may pass, so it is left to the retries.
 */
int stp16_power_on(struct stp16_chips *chips, bool resuming)
{
	int ret;

	/* Hibernation cuts the power even where retained LEDs have kept the supplies on. */
	chips->duty = STP16_DUTY_UNKNOWN;
	chips->needs_recovery = true;
	chips->needs_keys = true;
	if (chips->powered)
		return 0;

	ret = stp16_switch_supply(chips, chips->vdd, true);
	if (ret)
		return ret;

	ret = resuming ? 0 : stp16_pins_end_init_state(chips);
	ret = ret ?: stp16_chips_clear(chips);
	if (ret && !resuming)
		dev_err_probe(&chips->spi->dev, ret, "cannot clear the chips%s\n",
			      ret == -EINVAL ? STP16_REFUSED_ADVICE : "");
	else
		ret = stp16_switch_supply(chips, chips->vled, true);

	chips->powered = !ret;
	if (ret)
		stp16_switch_chips_off(chips);

	return ret;
}

void stp16_power_off(struct stp16_chips *chips)
{
	if (chips->powered)
		stp16_switch_chips_off(chips);
}

/*
 * Some hosts, such as spi-bcm2835, unbind their devices as they shut down. LEDs that were
 * left lit then still need the supplies, the PWM and the pins, so devres must not have those.
 */
static void stp16_power_exit(void *data)
{
	struct stp16_chips *chips = data;

	if (chips->powered) {
		/* The driver core is about to put the pin states, and the host the device. */
		chips->pinctrl = pinctrl_get(get_device(&chips->spi->dev));
		return;
	}

	stp16_pins_exit(chips);
	regulator_put(chips->vled);
	regulator_put(chips->vdd);
}

/* Gets the supplies, the bus and the pins. It sends nothing yet. */
int stp16_power_init(struct stp16_chips *chips)
{
	struct device *dev = &chips->spi->dev;

	return devm_add_action(dev, stp16_power_exit, chips) ?:
	       stp16_get_supply(dev, "vdd", &chips->vdd) ?:
	       stp16_get_supply(dev, "vled", &chips->vled) ?:
	       stp16_chips_init(chips);
}
