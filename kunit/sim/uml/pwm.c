// SPDX-License-Identifier: GPL-2.0-only
/*
 * The PWM. A new duty waits for the end of the period, and a disabled channel
 * drives low whatever its polarity, which on OE is full light.
 *
 * It uses no timer: its edges are played to the chips when the board's clock
 * moves on.
 */

#include <linux/math64.h>
#include <linux/pwm.h>

#include "board.h"

#define SIM_PWM_NS	1000

bool sim_pwm_level(const struct sim_pwm *pwm)
{
	return pwm->state.enabled && pwm->active != (pwm->state.polarity == PWM_POLARITY_INVERSED);
}

static bool is_flat(const struct pwm_state *state)
{
	return !state->enabled || !state->duty_cycle || state->duty_cycle == state->period;
}

bool sim_pwm_steady(const struct sim_pwm *pwm)
{
	return is_flat(&pwm->state) &&
	       (!pwm->next_waits || pwm->next.duty_cycle == pwm->state.duty_cycle);
}

static void start_period(struct sim_pwm *pwm, u64 at)
{
	if (pwm->next_waits)
		pwm->state = pwm->next;
	pwm->next_waits = false;
	pwm->period_start = at;
	pwm->active = pwm->state.duty_cycle;
}

void sim_pwm_run(struct sim_board *board, u64 until)
{
	struct sim_pwm *pwm = &board->pwm;

	while (pwm->next_waits || !is_flat(&pwm->state)) {
		bool pulse_ends = pwm->active && !is_flat(&pwm->state);
		u64 at = pwm->period_start +
			 (pulse_ends ? pwm->state.duty_cycle : pwm->state.period);

		if (at > until)
			return;

		if (pulse_ends)
			pwm->active = false;
		else
			start_period(pwm, at);

		board->now = at;
		sim_board_route(board);
	}
}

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
	struct sim_pwm *pwm = &board->pwm;
	bool runs_on = pwm->state.enabled && state->enabled;
	int ret = sim_fail(board, SIM_CALL_PWM);

	if (ret)
		return ret;

	sim_board_sync(board);
	pwm->next = *state;
	pwm->next_waits = true;
	if (runs_on) {
		/* Periods without an edge were not played. */
		pwm->period_start += div64_u64(board->now - pwm->period_start, pwm->state.period) *
				     pwm->state.period;
	} else {
		start_period(pwm, board->now);
		sim_board_route(board);
	}
	sim_board_wait(board, SIM_PWM_NS);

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
	chip->npwm = 1;
#else
	chip = devm_pwmchip_alloc(board->dev, 1, 0);
	if (IS_ERR(chip))
		return PTR_ERR(chip);
#endif
	chip->ops = &sim_pwm_ops;

	return devm_pwmchip_add(board->dev, chip);
}
