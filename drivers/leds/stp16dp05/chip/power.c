// SPDX-License-Identifier: GPL-2.0-only
/* Switches the supplies and the chips on and off, in an order that flashes no LED */

#include <linux/pinctrl/consumer.h>
#include <linux/regulator/consumer.h>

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

static int stp16_supply_enable(struct regulator *supply)
{
	return supply ? regulator_enable(supply) : 0;
}

static void stp16_supply_disable(struct stp16_chips *chips, struct regulator *supply)
{
	int ret = supply ? regulator_disable(supply) : 0;

	if (ret)
		dev_err(&chips->spi->dev, "cannot switch %s off (%pe)\n",
			supply == chips->vdd ? "vdd" : "vled", ERR_PTR(ret));
}

/* What leads on from each stage, for the log */
static const char *const stp16_power_stages[] = {
	[STP16_POWER_OFF] = "switch vdd on",
	[STP16_POWER_VDD] = "clear the chips",
	[STP16_POWER_CLEAR] = "switch vled on",
};

/* The latches hold anything at first, so they are cleared before the LEDs get their supply. */
static int stp16_power_next_stage(struct stp16_chips *chips)
{
	int ret;

	if (chips->power == STP16_POWER_OFF)
		ret = stp16_supply_enable(chips->vdd);
	else if (chips->power == STP16_POWER_VDD)
		ret = stp16_chips_clear(chips);
	else
		ret = stp16_supply_enable(chips->vled);
	if (ret)
		return ret;

	WRITE_ONCE(chips->power, chips->power + 1);

	return 0;
}

/* Goes on from where the last try failed, if any did. It does not log, so the worker can retry. */
int stp16_power_finish(struct stp16_chips *chips)
{
	int ret = 0;

	while (!ret && !stp16_power_is_on(chips))
		ret = stp16_power_next_stage(chips);

	return ret;
}

static void stp16_power_forget_state(struct stp16_chips *chips)
{
	chips->duty = STP16_DUTY_UNKNOWN;
	chips->needs_recovery = true;
	chips->needs_keys = true;
}

/* For probe. Call stp16_power_off() afterwards, even if this fails. */
int stp16_power_on(struct stp16_chips *chips)
{
	bool needs_advice;
	int ret;

	stp16_power_forget_state(chips);

	/* VDD comes first, since the "default" pin state may drive the chips' inputs high. */
	ret = stp16_power_next_stage(chips);
	if (!ret)
		ret = stp16_pins_end_init_state(chips);
	if (!ret)
		ret = stp16_power_finish(chips);
	if (!ret)
		return 0;

	needs_advice = ret == -EINVAL && chips->power == STP16_POWER_VDD;

	return dev_err_probe(&chips->spi->dev, ret, "cannot %s%s\n",
			     stp16_power_stages[chips->power],
			     needs_advice ? STP16_REFUSED_ADVICE : "");
}

/* An error here may pass, so it is left to the worker's retries. */
void stp16_power_resume(struct stp16_chips *chips)
{
	int ret;

	/* Hibernation cuts the power even where retained LEDs have kept the supplies on. */
	stp16_power_forget_state(chips);

	ret = stp16_power_finish(chips);
	if (ret)
		dev_err(&chips->spi->dev, "cannot %s (%pe)\n", stp16_power_stages[chips->power],
			ERR_PTR(ret));
}

/*
 * Stops the PWM of chips that have zeros latched. No input may be high once VDD is off,
 * so if that is switched, OE is left low.
 */
static int stp16_power_rest_oe(struct stp16_chips *chips)
{
	if (chips->pwm.device)
		return stp16_pins_disable_pwm(chips, chips->vdd_is_switched);

	if (chips->vdd_is_switched)
		return stp16_pins_set_duty(chips, STP16_DUTY_FULL);

	return 0;
}

/*
 * For chips that may have anything latched. A stopped PWM could light that, so it stops
 * only if the "gpio" pin state has taken OE off it.
 */
static void stp16_power_abandon_pwm(struct stp16_chips *chips)
{
	if (!chips->borrows_enable)
		return;

	if (pinctrl_select_state(chips->pinctrl, chips->gpio_state))
		return;

	stp16_pins_disable_pwm(chips, false);
}

/* Makes the chips dark, and switches them off. */
void stp16_power_off(struct stp16_chips *chips)
{
	int ret;

	if (chips->power == STP16_POWER_OFF)
		return;

	stp16_bus_lock(chips);
	ret = stp16_chips_clear(chips);
	if (ret)
		stp16_power_abandon_pwm(chips);
	else
		ret = stp16_power_rest_oe(chips);
	stp16_bus_unlock(chips);
	if (ret)
		dev_err(&chips->spi->dev, "cannot switch the LEDs off (%pe)\n", ERR_PTR(ret));

	if (stp16_power_is_on(chips))
		stp16_supply_disable(chips, chips->vled);
	stp16_supply_disable(chips, chips->vdd);
	WRITE_ONCE(chips->power, STP16_POWER_OFF);
}

/*
 * Some hosts, such as spi-bcm2835, unbind their devices as they shut down. LEDs that were
 * left lit then still need the supplies, the PWM and the pins, so devres must not have those.
 */
static void stp16_power_exit(void *data)
{
	struct stp16_chips *chips = data;

	if (stp16_power_is_on(chips)) {
		/*
		 * Leak a reference to the pin states and one to their device, on purpose. Both
		 * are about to be put, and a pin that is freed becomes an input.
		 */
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
	int ret;

	ret = devm_add_action(dev, stp16_power_exit, chips);
	if (ret)
		return ret;

	ret = stp16_get_supply(dev, "vdd", &chips->vdd);
	if (ret)
		return ret;

	ret = stp16_get_supply(dev, "vled", &chips->vled);
	if (ret)
		return ret;

	return stp16_chips_init(chips);
}
