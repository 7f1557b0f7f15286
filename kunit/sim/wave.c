// SPDX-License-Identifier: GPL-2.0-only
/* A PWM's edges. There is no timer: the board asks for them as its clock moves on. */

#include <linux/export.h>
#include <linux/math64.h>
#include <linux/string.h>

#include "wave.h"

bool sim_wave_level(const struct sim_wave *wave)
{
	const struct pwm_state *state = &wave->state;
	bool inverted = state->polarity == PWM_POLARITY_INVERSED;

	return state->enabled ? wave->active != inverted : wave->idles_inactive && inverted;
}

static bool is_flat(const struct pwm_state *state)
{
	return !state->enabled || !state->duty_cycle || state->duty_cycle == state->period;
}

bool sim_wave_steady(const struct sim_wave *wave)
{
	const struct pwm_state *next, *state = &wave->state;

	for (next = wave->next; next < wave->next + wave->waiting; next++)
		if (next->duty_cycle != state->duty_cycle || next->polarity != state->polarity)
			return false;

	return is_flat(state);
}

bool sim_wave_in_notch(const struct sim_wave *wave)
{
	const struct pwm_state *state = &wave->state;

	return state->enabled && !wave->active &&
	       state->duty_cycle + wave->notch_ns == state->period;
}

/* In each period */
u64 sim_wave_low_ns(const struct sim_wave *wave)
{
	const struct pwm_state *state = &wave->state;

	if (!state->enabled)
		return sim_wave_level(wave) ? 0 : state->period;
	if (state->polarity == PWM_POLARITY_INVERSED)
		return state->duty_cycle;

	return state->period - state->duty_cycle;
}

static void start_period(struct sim_wave *wave, u64 at)
{
	if (wave->waiting) {
		wave->state = wave->next[0];
		memmove(wave->next, wave->next + 1, --wave->waiting * sizeof(*wave->next));
		wave->low_ppm = div64_u64(sim_wave_low_ns(wave) * SIM_FULL_PPM,
					  wave->state.period ?: 1);
	}
	wave->period_start = at;
	wave->active = wave->state.duty_cycle;
}

/* Call with all edges up to @now played. */
void sim_wave_apply(struct sim_wave *wave, const struct pwm_state *state, u64 now)
{
	bool runs = wave->state.enabled && state->enabled;
	u64 period = wave->state.period;

	if (!wave->queues || !runs)
		wave->waiting = 0;
	if (wave->waiting < SIM_WAVE_QUEUE)
		wave->waiting++;
	wave->next[wave->waiting - 1] = *state;
	wave->next[wave->waiting - 1].period += wave->notch_ns;
	if (wave->notch_ns)
		wave->state.polarity = state->polarity;

	/* Periods without an edge were not played. */
	if (runs)
		wave->period_start += div64_u64(now - wave->period_start, period) * period;
	else
		start_period(wave, now);
}
EXPORT_SYMBOL_GPL(sim_wave_apply);

/* Plays the next edge and returns its time, or 0 if there is none up to @until. */
u64 sim_wave_step(struct sim_wave *wave, u64 until)
{
	bool flat = is_flat(&wave->state), pulse_ends = wave->active && !flat;
	u64 at = wave->period_start + (pulse_ends ? wave->state.duty_cycle : wave->state.period);

	if ((flat && !wave->waiting) || at > until)
		return 0;

	if (pulse_ends)
		wave->active = false;
	else
		start_period(wave, at);

	return at;
}

/* Passes over the whole periods that end before @until, and counts them. */
u64 sim_wave_skip(struct sim_wave *wave, u64 until)
{
	u64 periods;

	if (wave->waiting || is_flat(&wave->state))
		return 0;

	periods = div64_u64(until - wave->period_start, wave->state.period);
	if (periods)
		periods--;
	wave->period_start += periods * wave->state.period;

	return periods;
}
