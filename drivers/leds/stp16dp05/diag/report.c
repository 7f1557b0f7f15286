// SPDX-License-Identifier: GPL-2.0-only
/* Words the "diagnostics" line, and tells the log, pollers and udev when it changes */

#include <linux/kobject.h>
#include <linux/string.h>
#include <linux/sysfs.h>

#include "diag.h"

#define STP16_LINE_KEY		"DIAGNOSTICS="
#define STP16_NAMES_KEY		"FAULTY_LEDS="
#define STP16_LINE_CUT		",..."

struct stp16_wording {
	const char *line;
	const char *advice;	/* follows it in the log */
};

static const struct stp16_wording stp16_statuses[] = {
	[STP16_UNTESTED] = { "untested", "" },
	[STP16_OK] = { "ok", "" },
	[STP16_FAULT] = { "fault", "; check these LEDs and the LED supply" },
	[STP16_ERROR_NO_READBACK] = {
		"error no-readback",
		": check VDD, CLK, SDI, and the wire from the last chip's SDO to MISO" },
	[STP16_ERROR_CHAIN_LENGTH] = {
		"error chain-length",
		": check #daisy-chained-devices or st,chain-length" },
	[STP16_ERROR_NO_RESPONSE] = {
		"error no-response",
		": check the OE and LE wires, latch-gpios, enable-gpios, pwms, the \"gpio\" pin state, and that every chip has detection",
	},
	[STP16_ERROR_LOST_CLOCKS] = {
		"error no-response",
		": single clocks do not reach CLK; check sck-gpios, and that the \"gpio\" pin state makes that pin a GPIO",
	},
	[STP16_ERROR_STRAY_CLOCKS] = {
		"error unstable",
		": CLK gets extra edges; it needs a pull-down and no pull-up, or else spi-gpio as its host, and sck-gpios must be active high",
	},
	[STP16_ERROR_LOST_DATA] = {
		"error unstable",
		": data gets lost during detection; check the OE wire, pwms (channel and polarity), enable-gpios and the supplies, or lower spi-max-frequency",
	},
	[STP16_ERROR_UNSTABLE] = {
		"error unstable",
		": check for loose wires and a weak supply, or lower spi-max-frequency" },
	[STP16_ERROR_BUS] = {
		"error bus", ": check the SPI, PWM, GPIO and pin controllers, and the regulators" },
};

static const struct stp16_wording stp16_lacks[] = {
	[STP16_LACKS_DETECTION] = {
		"unsupported part", ": this part has no detection" },
	[STP16_LACKS_LATCH] = {
		"unsupported no-latch",
		": LE is taken to be on the chip select; for detection, move that pin from cs-gpios to latch-gpios",
	},
	[STP16_LACKS_READBACK] = {
		"unsupported no-readback", ": detection needs SDO wired to MISO" },
	[STP16_LACKS_ENABLE] = {
		"unsupported no-enable", ": detection needs pwms or enable-gpios" },
	[STP16_LACKS_SINGLE_CLOCK] = {
		"unsupported no-single-clock",
		": detection needs sck-gpios, or a host with 1-bit words" },
};

static const struct stp16_wording *stp16_report_wording(const struct stp16_diag *diag)
{
	if (diag->status == STP16_UNSUPPORTED)
		return &stp16_lacks[diag->light->chips->lacks];

	return &stp16_statuses[diag->status];
}

/* Returns the length of the whole line, like snprintf(). */
static int stp16_report_line(struct stp16_diag *diag, char *buf, size_t size)
{
	const char *line = stp16_report_wording(diag)->line;

	lockdep_assert_held(&diag->lock);

	if (diag->status != STP16_FAULT)
		return snprintf(buf, size, "%s", line);

	return snprintf(buf, size, "%s %*pbl", line, diag->light->chips->outputs, diag->faulty);
}

/* As stp16_report_line(), for readers of the "diagnostics" file */
int stp16_report_get_line(struct stp16_diag *diag, char *buf, size_t size)
{
	guard(mutex)(&diag->lock);

	return stp16_report_line(diag, buf, size);
}

static void stp16_report_log(const struct stp16_diag *diag, const char *line)
{
	const char *advice = stp16_report_wording(diag)->advice;
	const struct stp16_chips *chips = diag->light->chips;
	struct device *dev = stp16_diag_dev(diag);

	if (diag->status == STP16_ERROR_CHAIN_LENGTH)
		dev_warn(dev, "diagnostics: %s%s; it is %u, but %u found\n", line, advice,
			 chips->outputs / chips->chip_outputs, diag->scan.chips_found);
	else if (diag->status == STP16_ERROR_BUS)
		dev_warn(dev, "diagnostics: %s%s (%pe)\n", line, advice,
			 ERR_PTR(diag->scan.bus_error));
	else if (diag->status == STP16_FAULT)
		dev_warn(dev, "diagnostics: %s: open or shorted: %s%s\n", line,
			 diag->names_variable + strlen(STP16_NAMES_KEY), advice);
	else if (stp16_status_is_error(diag->status))
		dev_warn(dev, "diagnostics: %s%s\n", line, advice);
	else
		dev_info(dev, "diagnostics: %s%s\n", line, advice);
}

static void stp16_report_send_uevent(struct stp16_diag *diag)
{
	char *envp[3] = { diag->line_variable };

	if (diag->status == STP16_FAULT)
		envp[1] = diag->names_variable;
	if (diag->has_files && *diag->line_variable)
		kobject_uevent_env(&stp16_diag_dev(diag)->kobj, KOBJ_CHANGE, envp);
}

/* Puts the line in its variable, cut at a comma if it is too long, and returns it. */
static const char *stp16_report_store_line(struct stp16_diag *diag)
{
	size_t room = STP16_LINE_SIZE - strlen(STP16_LINE_KEY) - strlen(STP16_LINE_CUT);
	char *line = diag->line_variable + strlen(STP16_LINE_KEY);

	strscpy(diag->line_variable, STP16_LINE_KEY, STP16_LINE_SIZE);
	if (stp16_report_line(diag, line, room) >= room)
		memcpy(strrchr(line, ','), STP16_LINE_CUT, sizeof(STP16_LINE_CUT));

	return line;
}

/* Puts the names of the faulty LEDs in their variable, as far as @line leaves room. */
static void stp16_report_store_names(struct stp16_diag *diag, const char *line)
{
	size_t room = STP16_NAMES_SIZE - strlen(STP16_NAMES_KEY) - strlen(line);

	strscpy(diag->names_variable, STP16_NAMES_KEY, STP16_NAMES_SIZE);
	diag->ops->list_names(diag, diag->faulty, diag->names_variable + strlen(STP16_NAMES_KEY),
			      room);
}

/*
 * Call once the status differs from @old, or has other faults. This logs it. If its line is
 * new too, this tells pollers and udev, and returns true.
 */
bool stp16_report_change(struct stp16_diag *diag, enum stp16_status old)
{
	const char *line = stp16_report_store_line(diag);

	if (diag->status == STP16_FAULT)
		stp16_report_store_names(diag, line);
	stp16_report_log(diag, line);

	/* Some errors share a line, and differ only in the log. */
	if (stp16_status_is_error(old) && !strcmp(line, stp16_statuses[old].line))
		return false;

	sysfs_notify(&stp16_diag_dev(diag)->kobj, NULL, "diagnostics");
	stp16_report_send_uevent(diag);

	return true;
}

/*
 * A udev rule may read the chain's files, so the first scan's uevent waits for this
 * call. A chain that cannot be scanned says so here.
 */
void stp16_report_files_added(struct stp16_diag *diag)
{
	guard(mutex)(&diag->lock);
	diag->has_files = true;
	if (diag->status == STP16_UNSUPPORTED)
		stp16_report_change(diag, STP16_UNTESTED);
	else
		stp16_report_send_uevent(diag);
}
