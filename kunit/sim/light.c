// SPDX-License-Identifier: GPL-2.0-only
/*
 * Each LED's light over time
 *
 * OE moves far more often than the latches do. So its low periods are summed
 * in @common, which is handed to the latched outputs when the latches change.
 */

#include <linux/export.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "model.h"

static void note_dark(struct sim_light *light, u64 until)
{
	u64 dark_ns = until - light->dark_since;

	light->longest_dark_ns = max(light->longest_dark_ns, dark_ns);
	light->blinks += dark_ns >= SIM_BLINK_NS;
}

/* Call when OE or a supply has changed. */
void sim_light_update(struct sim_model *model, u64 now)
{
	struct sim_light *common = &model->common;

	if (model->shining && now > model->shining_since) {
		if (common->lit_ns)
			note_dark(common, model->shining_since);
		else
			model->first_light = model->shining_since;
		common->lit_ns += now - model->shining_since;
		common->dark_since = now;
	}

	model->shining = model->powered && model->led_supply && !model->level[SIM_OE];
	model->shining_since = now;
}

/* OE goes on for @span_ns as in its last whole period, and is low for @low_ns of it. */
void sim_light_repeat(struct sim_model *model, u64 span_ns, u64 low_ns)
{
	model->shining_since += span_ns;
	if (!model->common.lit_ns)
		return;

	model->common.lit_ns += low_ns;
	model->common.dark_since += span_ns;
}

/* Call before the latches or faults change, and before reading @light. */
void sim_light_collect(struct sim_model *model, u64 now)
{
	struct sim_light *common = &model->common;
	unsigned int i;

	sim_light_update(model, now);
	if (!common->lit_ns)
		return;

	for (i = 0; i < sim_model_outputs(model); i++) {
		struct sim_light *light = &model->light[i];

		/* A short to ground would light the LED, but not by the chip's doing. */
		if (!sim_model_latched(model, i) || model->fault[i] != SIM_GOOD)
			continue;

		note_dark(light, model->first_light);
		light->longest_dark_ns = max(light->longest_dark_ns, common->longest_dark_ns);
		light->blinks += common->blinks;
		light->lit_ns += common->lit_ns;
		light->dark_since = common->dark_since;
	}

	memset(common, 0, sizeof(*common));
}
EXPORT_SYMBOL_GPL(sim_light_collect);

u64 sim_model_longest_dark(const struct sim_model *model, unsigned int output, u64 now)
{
	const struct sim_light *light = &model->light[output];

	return max(light->longest_dark_ns, now - light->dark_since);
}
EXPORT_SYMBOL_GPL(sim_model_longest_dark);

/* Starts the light and all counts but the violations from zero. */
void sim_model_mark(struct sim_model *model, u64 now)
{
	unsigned int i;

	sim_light_update(model, now);
	memset(&model->common, 0, sizeof(model->common));
	for (i = 0; i < sim_model_outputs(model); i++)
		model->light[i] = (struct sim_light){ .dark_since = now };

	model->marked_at = now;
	model->clocks = 0;
	model->latches = 0;
	model->keys = 0;
	model->windows = 0;
	model->unpublished_windows = 0;
	model->power_ups = 0;
}
