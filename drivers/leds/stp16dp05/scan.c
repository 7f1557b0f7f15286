// SPDX-License-Identifier: GPL-2.0-only
/* When to scan, what the verdicts are, and who is told */

#include <linux/bitmap.h>
#include <linux/devm-helpers.h>
#include <linux/kobject.h>
#include <linux/leds.h>
#include <linux/slab.h>
#include <linux/string.h>
#include <linux/sysfs.h>
#include <linux/workqueue.h>

#include "stp16dp05.h"

#define STP16_UEVENT_KEY	"DIAGNOSTICS="

/* A log line holds 1 KiB and a whole uevent 2 KiB, but a list can take 2.7. */
#define STP16_REPORT_SIZE	800
#define STP16_REPORT_CUT	",..."

static const struct {
	const char *line;
	const char *advice;
	int error;
} stp16_statuses[] = {
	[STP16_UNTESTED] = { "untested", "" },
	[STP16_OK] = { "ok", "" },
	[STP16_FAULT] = { "fault", ": open or shorted; check these LEDs and the LED supply" },
	[STP16_ERROR_NO_READBACK] = {
		"error no-readback",
		": check VDD, CLK, SDI, and the wire from the last chip's SDO to MISO", -EIO },
	[STP16_ERROR_CHAIN_LENGTH] = {
		"error chain-length",
		": check #daisy-chained-devices or st,chain-length", -EIO },
	[STP16_ERROR_NO_RESPONSE] = {
		"error no-response",
		": check the OE and LE wires, and that every chip has detection", -EIO },
	[STP16_ERROR_UNSTABLE] = {
		"error unstable",
		": check for loose wires and a weak supply, or lower spi-max-frequency", -EIO },
	[STP16_ERROR_BUS] = {
		"error bus", ": check the SPI, PWM, GPIO and pin controllers", -EIO },
	[STP16_UNSUPPORTED_PART] = {
		"unsupported part", ": this part has no detection", -EOPNOTSUPP },
	[STP16_UNSUPPORTED_NO_READBACK] = {
		"unsupported no-readback", ": detection needs SDO wired to MISO", -EOPNOTSUPP },
	[STP16_UNSUPPORTED_NO_ENABLE] = {
		"unsupported no-enable", ": detection needs pwms or enable-gpios", -EOPNOTSUPP },
	[STP16_UNSUPPORTED_NO_SINGLE_CLOCK] = {
		"unsupported no-single-clock",
		": detection needs sck-gpios, or a host with 1-bit words", -EOPNOTSUPP },
};

static bool stp16_scan_supported(const struct stp16_scan *scan)
{
	return stp16_statuses[scan->status].error != -EOPNOTSUPP;
}

static bool stp16_scan_alarming(enum stp16_status status)
{
	return status == STP16_FAULT || stp16_statuses[status].error == -EIO;
}

static enum led_brightness stp16_scan_trigger_level(const struct stp16_scan *scan)
{
	return stp16_scan_alarming(READ_ONCE(scan->status)) ? LED_FULL : LED_OFF;
}

/* Returns the length of the whole line, like snprintf(). */
int stp16_scan_format(struct stp16_chain *chain, char *buf, size_t size)
{
	const struct stp16_scan *scan = &chain->scan;
	const char *line = stp16_statuses[scan->status].line;

	if (scan->status == STP16_FAULT)
		return snprintf(buf, size, "%s %*pbl", line, chain->outputs, scan->faulty);

	return snprintf(buf, size, "%s", line);
}

static noinline_for_stack void stp16_scan_report(struct stp16_chain *chain)
{
	char event[STP16_REPORT_SIZE] = STP16_UEVENT_KEY;
	char *line = event + strlen(STP16_UEVENT_KEY);
	size_t room = sizeof(event) - strlen(STP16_UEVENT_KEY) - strlen(STP16_REPORT_CUT);
	enum stp16_status status = chain->scan.status;
	const char *advice = stp16_statuses[status].advice;
	char *envp[2] = { event };
	struct device *dev = chain->dev;

	if (stp16_scan_format(chain, line, room) >= room)
		memcpy(strrchr(line, ','), STP16_REPORT_CUT, sizeof(STP16_REPORT_CUT));

	if (status == STP16_ERROR_CHAIN_LENGTH)
		dev_warn(dev, "diagnostics: %s%s; it is %u, but %u found\n", line, advice,
			 chain->outputs / chain->part->outputs, chain->detect.chips_found);
	else if (status == STP16_ERROR_BUS)
		dev_warn(dev, "diagnostics: %s%s (%pe)\n", line, advice,
			 ERR_PTR(chain->detect.bus_error));
	else if (stp16_scan_alarming(status))
		dev_warn(dev, "diagnostics: %s%s\n", line, advice);
	else
		dev_info(dev, "diagnostics: %s%s\n", line, advice);

	sysfs_notify(&dev->kobj, NULL, "diagnostics");
	kobject_uevent_env(&dev->kobj, KOBJ_CHANGE, envp);
	led_trigger_event(&chain->scan.trigger, stp16_scan_trigger_level(&chain->scan));
}

/* Replaces the bits of @map under @mask, and marks those that differ in @changed. */
static bool stp16_scan_replace(unsigned long *map, const unsigned long *value,
			       const unsigned long *mask, unsigned long *changed,
			       unsigned int nbits)
{
	DECLARE_BITMAP(flips, STP16_MAX_OUTPUTS);
	bool differs;

	bitmap_xor(flips, map, value, nbits);
	differs = bitmap_and(flips, flips, mask, nbits);
	bitmap_xor(map, map, flips, nbits);
	bitmap_or(changed, changed, flips, nbits);

	return differs;
}

/* After an error nothing is known of @outputs: an old "ok" could be false. */
static void stp16_scan_record(struct stp16_chain *chain, enum stp16_status status,
			      const unsigned long *outputs, const unsigned long *faulty)
{
	const unsigned long *none = stp16_no_outputs;
	DECLARE_BITMAP(changed, STP16_MAX_OUTPUTS) = { };
	struct stp16_scan *scan = &chain->scan;
	unsigned int nbits = chain->outputs;
	bool valid = status == STP16_OK;
	bool new_list;

	stp16_scan_replace(scan->tested, valid ? outputs : none, outputs, changed, nbits);
	new_list = stp16_scan_replace(scan->faulty, valid ? faulty : none, outputs, changed, nbits);

	if (valid) {
		scan->count++;
		if (!bitmap_empty(scan->faulty, nbits))
			status = STP16_FAULT;
	}

	if (status != scan->status || (status == STP16_FAULT && new_list)) {
		WRITE_ONCE(scan->status, status);
		stp16_scan_report(chain);
	}

	if (!bitmap_empty(changed, nbits))
		stp16_leds_notify(chain, changed);
}

/* Returns what a write to "scan" does. */
int stp16_scan_run(struct stp16_chain *chain)
{
	struct stp16_scan *scan = &chain->scan;
	const unsigned long *outputs = scan->lit_only ? stp16_levels_lit(chain) : chain->described;
	DECLARE_BITMAP(faulty, STP16_MAX_OUTPUTS);
	enum stp16_status status;

	if (!chain->levels.running)
		return -EBUSY;

	if (stp16_scan_supported(scan) && !bitmap_empty(outputs, chain->outputs)) {
		stp16_wire_claim(&chain->wire);
		stp16_slice_pause(chain);
		status = stp16_detect(&chain->detect, outputs, scan->faulty, faulty);
		/* If this fails, it logs and retries; the verdict still holds. */
		stp16_levels_show(chain);
		stp16_wire_release(&chain->wire);

		stp16_scan_record(chain, status, outputs, faulty);
	}

	return stp16_statuses[scan->status].error;
}

/* Starts the interval anew. */
void stp16_scan_schedule(struct stp16_chain *chain)
{
	struct stp16_scan *scan = &chain->scan;

	if (scan->interval_ms && chain->levels.running && stp16_scan_supported(scan))
		mod_delayed_work(system_freezable_wq, &scan->work,
				 msecs_to_jiffies(scan->interval_ms));
	else
		cancel_delayed_work(&scan->work);
}

static void stp16_scan_work(struct work_struct *work)
{
	struct stp16_chain *chain = container_of(work, struct stp16_chain, scan.work.work);

	mutex_lock(&chain->lock);
	/* The interval may have been cleared while this waited for the lock. */
	if (chain->scan.interval_ms)
		stp16_scan_run(chain);
	stp16_scan_schedule(chain);
	mutex_unlock(&chain->lock);
}

#ifdef CONFIG_LEDS_TRIGGERS
static int stp16_scan_trigger_activate(struct led_classdev *cdev)
{
	struct stp16_scan *scan = container_of(cdev->trigger, struct stp16_scan, trigger);

	led_set_brightness(cdev, stp16_scan_trigger_level(scan));

	return 0;
}

static int stp16_scan_add_trigger(struct stp16_chain *chain, const char *prefix)
{
	struct led_trigger *trigger = &chain->scan.trigger;

	trigger->activate = stp16_scan_trigger_activate;
	trigger->name = devm_kasprintf(chain->dev, GFP_KERNEL, "%s-fault", prefix);
	if (!trigger->name)
		return -ENOMEM;

	return devm_led_trigger_register(chain->dev, trigger);
}
#else
static int stp16_scan_add_trigger(struct stp16_chain *chain, const char *prefix)
{
	return 0;
}
#endif

int stp16_scan_init(struct stp16_chain *chain)
{
	struct stp16_scan *scan = &chain->scan;
	struct device *dev = chain->dev;
	int ret;

	chain->detect.wire = &chain->wire;
	chain->detect.chip_outputs = chain->part->outputs;
	scan->status = chain->part->detects ? stp16_detect_support(&chain->wire) :
					      STP16_UNSUPPORTED_PART;
	chain->wire.uses_keys = stp16_scan_supported(scan);

	ret = stp16_scan_add_trigger(chain, chain->label);
	if (ret == -EEXIST) {
		dev_warn(dev, "label %s is taken, so the trigger is %s-fault; give each chain its own\n",
			 chain->label, dev_name(dev));
		ret = stp16_scan_add_trigger(chain, dev_name(dev));
	}
	if (ret)
		return dev_err_probe(dev, ret, "cannot register the fault trigger\n");

	if (!stp16_scan_supported(scan))
		stp16_scan_report(chain);

	return devm_delayed_work_autocancel(dev, &scan->work, stp16_scan_work);
}
