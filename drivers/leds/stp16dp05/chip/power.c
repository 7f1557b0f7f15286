// SPDX-License-Identifier: GPL-2.0-only
/* See power.h. */

#include <linux/regulator/consumer.h>
#include <linux/string_helpers.h>

#include "power.h"

static int stp16_get_supply(struct device *dev, const char *name, struct regulator **supply)
{
	struct regulator *regulator = devm_regulator_get_optional(dev, name);

	if (!IS_ERR(regulator))
		*supply = regulator;
	else if (PTR_ERR(regulator) != -ENODEV)
		return dev_err_probe(dev, PTR_ERR(regulator), "%s-supply: cannot get it\n", name);

	return 0;
}

static int stp16_switch_supply(struct stp16_power *power, struct regulator *supply, bool on)
{
	int ret;

	if (!supply)
		return 0;

	ret = on ? regulator_enable(supply) : regulator_disable(supply);
	if (ret)
		dev_err(power->dev, "cannot switch %s %s (%pe)\n",
			supply == power->vdd ? "vdd" : "vled", str_on_off(on), ERR_PTR(ret));

	return ret;
}

static void stp16_stop_chips(struct stp16_power *power)
{
	int ret = stp16_chips_stop(power->chips);

	if (ret)
		dev_err(power->dev, "cannot switch the LEDs off (%pe)\n", ERR_PTR(ret));
}

/*
 * The latches hold anything at first, so they are cleared before the LEDs get
 * their supply. On resume a bus error may pass, so it is left to the retries.
 */
int stp16_power_on(struct stp16_power *power, bool resuming)
{
	int ret;

	/* Retained LEDs kept the supplies on, but hibernation cuts the power all the same. */
	if (power->on) {
		ret = stp16_chips_forget(power->chips);
		if (ret)
			dev_warn(power->dev, "cannot reset the PWM (%pe)\n", ERR_PTR(ret));
		return 0;
	}

	ret = stp16_switch_supply(power, power->vdd, true);
	if (ret)
		return ret;

	ret = stp16_chips_clear(power->chips);
	if (ret && !resuming) {
		dev_err_probe(power->dev, ret, "cannot clear the chips\n");
		goto err_stop;
	}

	ret = stp16_switch_supply(power, power->vled, true);
	if (ret)
		goto err_stop;

	power->on = true;

	return 0;

err_stop:
	stp16_stop_chips(power);
	stp16_switch_supply(power, power->vdd, false);

	return ret;
}

void stp16_power_off(struct stp16_power *power)
{
	if (!power->on)
		return;

	stp16_stop_chips(power);
	stp16_switch_supply(power, power->vled, false);
	stp16_switch_supply(power, power->vdd, false);
	power->on = false;
}

int stp16_power_init(struct stp16_power *power, struct device *dev, struct stp16_chips *chips)
{
	power->dev = dev;
	power->chips = chips;

	return stp16_get_supply(dev, "vdd", &power->vdd) ?:
	       stp16_get_supply(dev, "vled", &power->vled);
}
