// SPDX-License-Identifier: GPL-2.0-only
/* See report.h. */

#include <linux/kobject.h>
#include <linux/leds.h>
#include <linux/string.h>
#include <linux/sysfs.h>

#include "report.h"

#define STP16_UEVENT_KEY	"DIAGNOSTICS="
#define STP16_REPORT_CUT	",..."

static const struct {
	const char *line;
	const char *advice;
} stp16_statuses[] = {
	[STP16_UNTESTED] = { "untested", "" },
	[STP16_OK] = { "ok", "" },
	[STP16_FAULT] = { "fault", ": open or shorted; check these LEDs and the LED supply" },
	[STP16_ERROR_NO_READBACK] = {
		"error no-readback",
		": check VDD, CLK, SDI, and the wire from the last chip's SDO to MISO" },
	[STP16_ERROR_CHAIN_LENGTH] = {
		"error chain-length",
		": check #daisy-chained-devices or st,chain-length" },
	[STP16_ERROR_NO_RESPONSE] = {
		"error no-response",
		": check the OE and LE wires, and that every chip has detection" },
	[STP16_ERROR_UNSTABLE] = {
		"error unstable",
		": check for loose wires and a weak supply, or lower spi-max-frequency" },
	[STP16_ERROR_BUS] = {
		"error bus", ": check the SPI, PWM, GPIO and pin controllers" },
	[STP16_UNSUPPORTED_PART] = {
		"unsupported part", ": this part has no detection" },
	[STP16_UNSUPPORTED_NO_LATCH] = {
		"unsupported no-latch",
		": LE is taken to be on the chip select; for detection, move that pin from cs-gpios to latch-gpios",
	},
	[STP16_UNSUPPORTED_NO_READBACK] = {
		"unsupported no-readback", ": detection needs SDO wired to MISO" },
	[STP16_UNSUPPORTED_NO_ENABLE] = {
		"unsupported no-enable", ": detection needs pwms or enable-gpios" },
	[STP16_UNSUPPORTED_NO_SINGLE_CLOCK] = {
		"unsupported no-single-clock",
		": detection needs sck-gpios, or a host with 1-bit words" },
};

static bool stp16_status_alarms(enum stp16_status status)
{
	return status == STP16_FAULT || stp16_status_error(status) == -EIO;
}

/* Returns the length of the whole line, like snprintf(). */
int stp16_report_line(struct stp16_report *report, char *buf, size_t size)
{
	struct stp16_findings findings;
	const char *line;

	stp16_verdicts_get(report->verdicts, &findings);
	line = stp16_statuses[findings.outcome.status].line;
	if (findings.outcome.status != STP16_FAULT)
		return snprintf(buf, size, "%s", line);

	return snprintf(buf, size, "%s %*pbl", line, report->config->outputs, findings.faulty);
}

/* Fills in the uevent's variable, and returns its value. */
static const char *stp16_report_compose(struct stp16_report *report)
{
	size_t room = sizeof(report->event) - strlen(STP16_UEVENT_KEY) - strlen(STP16_REPORT_CUT);
	char *line = report->event + strlen(STP16_UEVENT_KEY);

	lockdep_assert_held(&report->lock);

	strscpy(report->event, STP16_UEVENT_KEY, sizeof(report->event));
	if (stp16_report_line(report, line, room) >= room)
		memcpy(strrchr(line, ','), STP16_REPORT_CUT, sizeof(STP16_REPORT_CUT));

	return line;
}

static void stp16_report_log(struct stp16_report *report, const struct stp16_outcome *outcome,
			     const char *line)
{
	const char *advice = stp16_statuses[outcome->status].advice;
	const struct stp16_config *config = report->config;
	struct device *dev = report->dev;

	if (outcome->status == STP16_ERROR_CHAIN_LENGTH)
		dev_warn(dev, "diagnostics: %s%s; it is %u, but %u found\n", line, advice,
			 config->outputs / config->part->outputs, outcome->chips_found);
	else if (outcome->status == STP16_ERROR_BUS)
		dev_warn(dev, "diagnostics: %s%s (%pe)\n", line, advice,
			 ERR_PTR(outcome->bus_error));
	else if (stp16_status_alarms(outcome->status))
		dev_warn(dev, "diagnostics: %s%s\n", line, advice);
	else
		dev_info(dev, "diagnostics: %s%s\n", line, advice);
}

static enum led_brightness stp16_report_trigger_level(struct stp16_report *report)
{
	enum stp16_status status = stp16_verdicts_outcome(report->verdicts).status;

	return stp16_status_alarms(status) ? LED_FULL : LED_OFF;
}

static void stp16_report_send_uevent(struct stp16_report *report)
{
	char *envp[2] = { report->event };

	if (report->bound && *report->event)
		kobject_uevent_env(&report->dev->kobj, KOBJ_CHANGE, envp);
}

/* The chain's files appear only after probe, and the first line's uevent waits for them. */
void stp16_report_bound(struct stp16_report *report)
{
	guard(mutex)(&report->lock);
	report->bound = true;
	stp16_report_send_uevent(report);
}

static void stp16_report_new_line(struct stp16_report *report)
{
	struct stp16_outcome outcome = stp16_verdicts_outcome(report->verdicts);

	guard(mutex)(&report->lock);
	stp16_report_log(report, &outcome, stp16_report_compose(report));
	sysfs_notify(&report->dev->kobj, NULL, "diagnostics");
	stp16_report_send_uevent(report);
	led_trigger_event(&report->trigger, stp16_report_trigger_level(report));
}

void stp16_report_changes(struct stp16_report *report, const struct stp16_changes *changes)
{
	if (changes->line)
		stp16_report_new_line(report);

	stp16_leds_notify(report->leds, changes->outputs);
}

#ifdef CONFIG_LEDS_TRIGGERS
static int stp16_trigger_activate(struct led_classdev *cdev)
{
	struct stp16_report *report = container_of(cdev->trigger, struct stp16_report, trigger);

	stp16_led_reserve(cdev, true);

	guard(mutex)(&report->lock);
	led_set_brightness(cdev, stp16_report_trigger_level(report));

	return 0;
}

static void stp16_trigger_deactivate(struct led_classdev *cdev)
{
	stp16_led_reserve(cdev, false);
}

static int stp16_trigger_register(struct stp16_report *report, const char *prefix)
{
	struct led_trigger *trigger = &report->trigger;

	trigger->activate = stp16_trigger_activate;
	trigger->deactivate = stp16_trigger_deactivate;
	trigger->name = devm_kasprintf(report->dev, GFP_KERNEL, "%s-fault", prefix);
	if (!trigger->name)
		return -ENOMEM;

	return devm_led_trigger_register(report->dev, trigger);
}
#else
static int stp16_trigger_register(struct stp16_report *report, const char *prefix)
{
	return 0;
}
#endif

int stp16_report_init(struct stp16_report *report, struct device *dev,
		      const struct stp16_config *config, struct stp16_verdicts *verdicts,
		      struct stp16_leds *leds)
{
	int ret;

	report->dev = dev;
	report->config = config;
	report->verdicts = verdicts;
	report->leds = leds;

	ret = devm_mutex_init(dev, &report->lock);
	if (ret)
		return ret;

	ret = stp16_trigger_register(report, config->label);
	if (ret == -EEXIST) {
		dev_warn(dev, "label %s is taken, so the trigger is %s-fault; give each chain its own\n",
			 config->label, dev_name(dev));
		ret = stp16_trigger_register(report, dev_name(dev));
	}
	if (ret)
		return dev_err_probe(dev, ret, "cannot register the fault trigger\n");

	/* No scan will say that the chain cannot be scanned. */
	if (stp16_verdicts_outcome(verdicts).status != STP16_UNTESTED)
		stp16_report_new_line(report);

	return 0;
}
