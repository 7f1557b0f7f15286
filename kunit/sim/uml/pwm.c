// SPDX-License-Identifier: GPL-2.0-only
/* The PWM. Its second channel goes nowhere. */

#include <linux/pwm.h>

#include "uml.h"

#define SIM_PWM_NS	1000

static struct sim_board *to_board(struct pwm_chip *chip)
{
#ifdef SIM_NO_PWMCHIP_ALLOC
	return dev_get_drvdata(chip->dev);
#else
	return dev_get_drvdata(pwmchip_parent(chip));
#endif
}

static int sim_pwm_apply(struct pwm_chip *chip, struct pwm_device *device,
			 const struct pwm_state *state)
{
	struct sim_board *board = to_board(chip);
	bool flipped = state->polarity != PWM_POLARITY_INVERSED;
	int ret;

	if (device->hwpwm)
		return 0;
	if (flipped && board->pwm.one_polarity)
		return -EINVAL;

	ret = sim_fail(board, SIM_CALL_PWM);
	if (ret) {
		board->failure.flips += flipped;
		return ret;
	}

	sim_board_sync(board);
	sim_wave_apply(&board->pwm, state, board->now);
	sim_board_route(board);
	sim_wait(board, board->now, SIM_PWM_NS);

	return 0;
}

static int sim_pwm_request(struct pwm_chip *chip, struct pwm_device *device)
{
	return sim_fail(to_board(chip), SIM_CALL_PWM);
}

static const struct pwm_ops sim_pwm_ops = {
	.request = sim_pwm_request,
	.apply = sim_pwm_apply,
};

int sim_pwm_register(struct sim_board *board)
{
	struct pwm_chip *chip;

#ifdef SIM_NO_PWMCHIP_ALLOC
	chip = devm_kzalloc(board->dev, sizeof(*chip), GFP_KERNEL);
	if (!chip)
		return -ENOMEM;
	chip->dev = board->dev;
	chip->npwm = 2;
#else
	chip = devm_pwmchip_alloc(board->dev, 2, 0);
	if (IS_ERR(chip))
		return PTR_ERR(chip);
#endif
	chip->ops = &sim_pwm_ops;

	return devm_pwmchip_add(board->dev, chip);
}
