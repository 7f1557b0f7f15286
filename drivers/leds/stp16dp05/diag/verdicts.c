// SPDX-License-Identifier: GPL-2.0-only
/* Keeps each output's verdict from scan to scan, and works out what has changed */

#include "diag.h"

/* Stores the new verdicts, and reports what differs. Any fault turns STP16_OK into STP16_FAULT. */
static void stp16_verdicts_set(struct stp16_diag *diag, enum stp16_status status,
			       const unsigned long *tested, const unsigned long *faulty)
{
	unsigned int nbits = diag->light->chips->outputs;
	DECLARE_BITMAP(changed, STP16_MAX_OUTPUTS);
	DECLARE_BITMAP(flipped, STP16_MAX_OUTPUTS);
	enum stp16_status old = diag->status;
	bool is_new;

	lockdep_assert_held(&diag->scan_lock);
	lockdep_assert_held(&diag->lock);

	if (status == STP16_OK && !bitmap_empty(faulty, nbits))
		status = STP16_FAULT;

	is_new = status != old ||
		 (status == STP16_FAULT && !bitmap_equal(faulty, diag->faulty, nbits));
	bitmap_xor(changed, tested, diag->tested, nbits);
	bitmap_xor(flipped, faulty, diag->faulty, nbits);
	bitmap_or(changed, changed, flipped, nbits);

	diag->status = status;
	bitmap_copy(diag->tested, tested, nbits);
	bitmap_copy(diag->faulty, faulty, nbits);
	bitmap_and(diag->loose, diag->loose, faulty, nbits);

	if (is_new && stp16_report_change(diag, old))
		diag->ops->line_changed(diag, stp16_status_is_alarm(status));
	diag->ops->verdicts_changed(diag, changed);
}

/* For a scan that ended with @status. An error wipes its outputs' verdicts, which may be stale. */
void stp16_verdicts_record(struct stp16_diag *diag, enum stp16_status status)
{
	unsigned int nbits = diag->light->chips->outputs;
	const struct stp16_scan *scan = &diag->scan;
	DECLARE_BITMAP(tested, STP16_MAX_OUTPUTS);
	DECLARE_BITMAP(faulty, STP16_MAX_OUTPUTS);

	guard(mutex)(&diag->lock);
	bitmap_andnot(tested, diag->tested, scan->outputs, nbits);
	bitmap_andnot(faulty, diag->faulty, scan->outputs, nbits);
	if (status == STP16_OK) {
		bitmap_or(tested, tested, scan->outputs, nbits);
		bitmap_or(faulty, faulty, scan->faulty, nbits);
		bitmap_replace(diag->loose, diag->loose, scan->loose, scan->outputs, nbits);
		diag->scans++;
	} else if (status == STP16_ERROR_UNSTABLE) {
		/* What was taken for a loose contact may have been this too. */
		bitmap_andnot(tested, tested, diag->loose, nbits);
		bitmap_andnot(faulty, faulty, diag->loose, nbits);
	}

	stp16_verdicts_set(diag, status, tested, faulty);
}

/* The status by the @tested outputs' verdicts alone */
static enum stp16_status stp16_verdicts_status(const struct stp16_diag *diag,
					       const unsigned long *tested)
{
	return bitmap_empty(tested, diag->light->chips->outputs) ? STP16_UNTESTED : STP16_OK;
}

/* While @error keeps the chips without power, the line says so. No verdict changes here. */
void stp16_verdicts_note_power(struct stp16_diag *diag, int error)
{
	unsigned int nbits = diag->light->chips->outputs;
	enum stp16_status status = diag->status;
	bool line_is_taken = status == STP16_UNSUPPORTED || stp16_status_is_error(status);
	bool power_is_back = diag->lacks_power && !error;
	DECLARE_BITMAP(tested, STP16_MAX_OUTPUTS);
	DECLARE_BITMAP(faulty, STP16_MAX_OUTPUTS);

	if (error && !line_is_taken) {
		diag->scan.bus_error = error;
		status = STP16_ERROR_BUS;
	} else if (power_is_back && status == STP16_ERROR_BUS) {
		status = stp16_verdicts_status(diag, diag->tested);
	}
	diag->lacks_power = error != 0;
	if (status == diag->status)
		return;

	guard(mutex)(&diag->lock);
	bitmap_copy(tested, diag->tested, nbits);
	bitmap_copy(faulty, diag->faulty, nbits);
	stp16_verdicts_set(diag, status, tested, faulty);
}

/* The @ignored outputs lose their verdicts. An error stays unless no output is left to scan. */
void stp16_verdicts_ignore(struct stp16_diag *diag, const unsigned long *ignored)
{
	unsigned int nbits = diag->light->chips->outputs;
	enum stp16_status status = diag->status;
	DECLARE_BITMAP(tested, STP16_MAX_OUTPUTS);
	DECLARE_BITMAP(faulty, STP16_MAX_OUTPUTS);

	guard(mutex)(&diag->lock);
	bitmap_copy(diag->ignored, ignored, nbits);
	bitmap_andnot(tested, diag->tested, ignored, nbits);
	bitmap_andnot(faulty, diag->faulty, ignored, nbits);

	if (status == STP16_OK || status == STP16_FAULT)
		status = stp16_verdicts_status(diag, tested);
	else if (stp16_status_is_error(status) && bitmap_subset(diag->used, ignored, nbits))
		status = STP16_UNTESTED;

	stp16_verdicts_set(diag, status, tested, faulty);
}

/* Copies which outputs have a verdict, and which of those are faulty, as of one moment. */
void stp16_verdicts_get(struct stp16_diag *diag, unsigned long *tested, unsigned long *faulty)
{
	guard(mutex)(&diag->lock);
	bitmap_copy(tested, diag->tested, diag->light->chips->outputs);
	bitmap_copy(faulty, diag->faulty, diag->light->chips->outputs);
}

void stp16_verdicts_get_ignored(struct stp16_diag *diag, unsigned long *ignored)
{
	guard(mutex)(&diag->lock);
	bitmap_copy(ignored, diag->ignored, diag->light->chips->outputs);
}

/* Returns how many scans have given verdicts. */
unsigned long stp16_verdicts_count_scans(struct stp16_diag *diag)
{
	guard(mutex)(&diag->lock);

	return diag->scans;
}
