// SPDX-License-Identifier: GPL-2.0-only
/*
 * Chooses the outputs of each slice. Each has an account of the light that it is owed:
 * its level earns light all the time, and what it really gave is taken off. A slice
 * lights the outputs that can pay for it, and lasts until one of them has nothing left,
 * or a dark one has earned a whole slot. So every account stays between zero and one
 * slot of light. A late slice, a new level or a slice on credit can take it outside, and
 * that is paid back.
 *
 * A slot is far less light in dim slices, where the PWM runs. An output that was saving up for
 * a slot at full duty then has too much. Paying that out would keep the LED too bright for long,
 * and dropping it at each blink of a neighbour would keep the LED too dark. So the excess is set
 * aside until the slices are at full duty again.
 *
 * Light is counted in nanoseconds times duty.
 */

#include <linux/math64.h>
#include <linux/minmax.h>

#include "slice.h"

/* A stall is made up for by no more than this much of the slices' full light, or four slots. */
#define STP16_MAX_OWED_NS	1500000LL

/* The light that @output has given since its account was last settled */
static s64 stp16_account_given(const struct stp16_slice *slice, unsigned int output)
{
	s64 given = 0;

	if (test_bit(output, slice->last))
		given += slice->given;
	if (test_bit(output, slice->before_last))
		given += slice->overrun;

	return given;
}

/* What an output at @duty has earned since then, less what it gave */
static s64 stp16_account_change(const struct stp16_slice *slice, unsigned int output,
				unsigned int duty)
{
	return slice->elapsed_ns * duty - stp16_account_given(slice, output);
}

/* The light of a lit output in one slot */
static s64 stp16_slot_light(const struct stp16_slice *slice)
{
	return slice->slot_ns * slice->duty;
}

/*
 * The most that an output may have saved as it begins to give light at @duty: the shortest
 * slice and what it earns in two cycles, but no more than a slot.
 */
static s64 stp16_account_most_at_start(const struct stp16_slice *slice, unsigned int duty)
{
	s64 shortest_light = slice->least_ns * slice->duty;
	s64 earned = 2 * slice->cycle_ns * duty;

	return min(shortest_light + earned, stp16_slot_light(slice));
}

/* Whether an output that is @owed so much, and earns @duty meanwhile, can pay for the slice */
static bool stp16_account_can_pay(const struct stp16_slice *slice, s64 owed, unsigned int duty)
{
	return owed + slice->price_ns * duty >= slice->price_ns * slice->duty;
}

/* Lights an output that was just switched on, even on credit, so that no blink is lost. */
static void stp16_account_force_on(struct stp16_slice *slice, unsigned int output, s64 owed,
				   unsigned int duty)
{
	__set_bit(output, slice->frame);
	if (!stp16_account_can_pay(slice, owed, duty))
		slice->is_on_credit = true;
}

/* Gives @output a new @duty. If it is @switched_on, it is lit in the next slice. */
static void stp16_account_set_level(struct stp16_slicer *slicer, unsigned int output,
				    unsigned int duty, bool switched_on)
{
	struct stp16_account *account = &slicer->account[output];
	struct stp16_slice *slice = &slicer->slice;
	bool was_off = switched_on || !account->duty;
	s64 owed;

	/* The time until now counts at the old duty. */
	owed = account->owed + stp16_account_change(slice, output, account->duty);

	/* It keeps enough for quick changes to add up, but not for a flash. */
	if (was_off)
		owed = min(owed, stp16_account_most_at_start(slice, duty));
	else
		owed = min(owed, 2 * stp16_slot_light(slice));

	if (switched_on) {
		/* An old debt must not keep it dark. */
		owed = max(owed, 0LL);
		stp16_account_force_on(slice, output, owed, duty);
	}

	/*
	 * stp16_accounts_settle() comes next, and counts that same time at the new duty for
	 * all outputs alike. Take that off beforehand, so that the account ends at @owed.
	 */
	account->owed = owed - stp16_account_change(slice, output, duty);
	account->duty = duty;

	/* Light that the old level earned would be a flash at the new one. */
	account->set_aside = 0;
}

/* Gives each account the duty that its output has in @snapshot. */
static void stp16_accounts_set_levels(struct stp16_slicer *slicer,
				      const struct stp16_snapshot *snapshot)
{
	unsigned int i;

	for (i = 0; i < slicer->chips->outputs; i++) {
		unsigned int duty = snapshot->level[i] * snapshot->dimmer;
		bool switched_on = slicer->has_new_levels && test_bit(i, slicer->switched_on);

		if (switched_on || duty != slicer->account[i].duty)
			stp16_account_set_level(slicer, i, duty, switched_on);
	}
}

/* Bounds an account, so that a stall is not made up for by a flash or a long darkness. */
static s64 stp16_account_limit(const struct stp16_slice *slice, s64 owed, s64 duty)
{
	s64 of_full_light, of_own_light, limit;

	/* An output that is off is bounded later, in stp16_account_set_level(). */
	if (!duty)
		return owed;

	/* At full light there is no way to make up for anything. */
	if (duty == slice->duty)
		return clamp(owed, 0LL, stp16_slot_light(slice));

	/* Much light at once would be seen as a flash. */
	of_full_light = max(STP16_MAX_OWED_NS, 4 * slice->slot_ns) * slice->duty;

	/*
	 * A dim LED would be dark for long to earn even that much back. So allow only what it
	 * earns in a while, and the shortest slice, which is the least that it can be given.
	 */
	of_own_light = max_t(s64, STP16_MEMORY_NS, 2 * slice->cycle_ns) * duty;
	of_own_light += slice->least_ns * slice->duty;

	limit = min(of_full_light, of_own_light);

	/* A slot is what any account may have to save up, so that much is never taken away. */
	return clamp(owed, -limit, max(limit, stp16_slot_light(slice)));
}

/* Returns @owed within its limit. In a dim slice, sets the excess aside in @account. */
static s64 stp16_account_trim(struct stp16_slicer *slicer, struct stp16_account *account, s64 owed)
{
	const struct stp16_slice *slice = &slicer->slice;
	s64 kept = stp16_account_limit(slice, owed, account->duty);
	s64 full_slot_light = slice->slot_ns * STP16_DUTY_FULL;

	if (owed > kept && stp16_slice_is_dim(slice)) {
		account->set_aside = min(account->set_aside + owed - kept, full_slot_light);
		slicer->has_set_aside = true;
	}

	return kept;
}

/* Call once the slices are at full duty again. */
static void stp16_accounts_return_set_aside(struct stp16_slicer *slicer)
{
	unsigned int i;

	for (i = 0; i < slicer->chips->outputs; i++) {
		slicer->account[i].owed += slicer->account[i].set_aside;
		slicer->account[i].set_aside = 0;
	}
	slicer->has_set_aside = false;
}

/*
 * Brings the accounts in one @word of a frame up to the next slice, as far as the last bit in
 * @used. Returns a bit for each that can pay for that slice.
 *
 * This is stp16_account_change() and stp16_account_can_pay() for each of them. On a long chain
 * the loop is much of what a slice costs, so it has all that it needs in local variables.
 */
static unsigned long stp16_accounts_settle(struct stp16_slicer *slicer, unsigned int word,
					   unsigned long used)
{
	const struct stp16_slice *slice = &slicer->slice;
	const unsigned long last = slice->last[word];
	const unsigned long before_last = slice->before_last[word];
	const s64 elapsed_ns = slice->elapsed_ns;
	const s64 given = slice->given;
	const s64 overrun = slice->overrun;
	const s64 slot_light = stp16_slot_light(slice);
	const s64 price_ns = slice->price_ns;
	const s64 price = price_ns * slice->duty;
	struct stp16_account *account = &slicer->account[word * BITS_PER_LONG];
	const struct stp16_account *end = account + fls_long(used);
	unsigned long bit, can_pay = 0;

	for (bit = 1; account < end; bit <<= 1, account++) {
		s64 duty = account->duty;
		s64 owed = account->owed + elapsed_ns * duty;

		if (last & bit)
			owed -= given;
		if (before_last & bit)
			owed -= overrun;

		/* One comparison for "owed < 0 || owed > slot_light" */
		if (unlikely((u64)owed > slot_light))
			owed = stp16_account_trim(slicer, account, owed);
		account->owed = owed;

		if (owed + price_ns * duty >= price)
			can_pay |= bit;
	}

	return can_pay;
}

/* Returns @ns, or less if by then a lit @output has nothing left, or a dark one has a slot. */
static s64 stp16_account_cut(const struct stp16_slicer *slicer, unsigned int output, s64 ns)
{
	const struct stp16_account *account = &slicer->account[output];
	const struct stp16_slice *slice = &slicer->slice;
	unsigned int rate;
	s64 left;

	if (test_bit(output, slice->frame)) {
		left = account->owed;
		rate = slice->duty - account->duty;
	} else {
		left = stp16_slot_light(slice) - account->owed;
		rate = account->duty;
	}

	if (!rate || left >= ns * rate)
		return ns;

	return div_s64(left, rate);
}

/*
 * Returns the longest slice that the accounts of the outputs in @have_levels allow. Each allows
 * price_ns at least. So once the answer is within an eighth of that, the rest are not asked.
 */
static s64 stp16_accounts_allow_ns(const struct stp16_slicer *slicer,
				   const unsigned long *have_levels)
{
	const struct stp16_slice *slice = &slicer->slice;
	s64 close_ns = slice->price_ns + div_s64(slice->price_ns, 8);
	s64 ns = slice->ns;
	unsigned int output;

	for_each_set_bit(output, have_levels, slicer->chips->outputs) {
		if (ns <= close_ns)
			return min(ns, slice->price_ns);
		ns = stp16_account_cut(slicer, output, ns);
	}

	return ns;
}

/* Brings the accounts up to the next slice, fills in its frame, and cuts its length to fit. */
void stp16_accounts_choose(struct stp16_slicer *slicer, const struct stp16_snapshot *snapshot)
{
	struct stp16_slice *slice = &slicer->slice;
	unsigned int word, outputs = slicer->chips->outputs;

	bitmap_copy(slice->before_last, slice->last, outputs);
	bitmap_copy(slice->last, slice->frame, outputs);
	bitmap_zero(slice->frame, outputs);
	slice->is_on_credit = false;
	if (slicer->has_new_levels || !stp16_slice_runs(slicer))
		stp16_accounts_set_levels(slicer, snapshot);
	if (slicer->has_set_aside && !stp16_slice_is_dim(slice))
		stp16_accounts_return_set_aside(slicer);

	for (word = 0; word < BITS_TO_LONGS(outputs); word++) {
		unsigned long lit = snapshot->lit[word];
		unsigned long used = lit | slice->last[word] | slice->before_last[word];

		slice->frame[word] |= stp16_accounts_settle(slicer, word, used) & lit;
	}

	slice->ns = stp16_accounts_allow_ns(slicer, snapshot->lit);
}
