// SPDX-License-Identifier: GPL-2.0-only
/* The chain's sysfs files, as in Documentation/ABI/testing/sysfs-driver-leds-stp16dp05 */

#include <linux/device.h>
#include <linux/kernel.h>
#include <linux/kstrtox.h>
#include <linux/string.h>
#include <linux/sysfs.h>

#include "stp16dp05.h"

static ssize_t label_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct stp16_chain *chain = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%s\n", chain->label);
}
static DEVICE_ATTR_RO(label);

static ssize_t diagnostics_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct stp16_chain *chain = dev_get_drvdata(dev);
	int len;

	len = stp16_report_get_line(&chain->diag, buf, PAGE_SIZE);

	return len + sysfs_emit_at(buf, len, "\n");
}
static DEVICE_ATTR_RO(diagnostics);

static ssize_t scan_store(struct device *dev, struct device_attribute *attr,
			  const char *buf, size_t count)
{
	struct stp16_chain *chain = dev_get_drvdata(dev);
	int ret;

	if (!sysfs_streq(buf, "1"))
		return -EINVAL;

	ret = stp16_scan_now(&chain->diag);
	if (ret)
		return ret;

	return count;
}
static DEVICE_ATTR_WO(scan);

static ssize_t scan_interval_ms_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct stp16_chain *chain = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%u\n", READ_ONCE(chain->diag.interval_ms));
}

static ssize_t scan_interval_ms_store(struct device *dev, struct device_attribute *attr,
				      const char *buf, size_t count)
{
	struct stp16_chain *chain = dev_get_drvdata(dev);
	unsigned int ms;
	int ret;

	ret = kstrtouint(buf, 10, &ms);
	if (ret)
		return ret;
	if (!stp16_interval_valid(ms))
		return -ERANGE;

	ret = stp16_scan_set_interval(&chain->diag, ms);
	if (ret)
		return ret;

	return count;
}
static DEVICE_ATTR_RW(scan_interval_ms);

static ssize_t scan_outputs_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct stp16_chain *chain = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%s\n", READ_ONCE(chain->diag.lit_only) ? "all [lit]" : "[all] lit");
}

static ssize_t scan_outputs_store(struct device *dev, struct device_attribute *attr,
				  const char *buf, size_t count)
{
	struct stp16_chain *chain = dev_get_drvdata(dev);
	bool lit_only = sysfs_streq(buf, "lit");
	int ret;

	if (!lit_only && !sysfs_streq(buf, "all"))
		return -EINVAL;

	ret = stp16_scan_set_lit_only(&chain->diag, lit_only);
	if (ret)
		return ret;

	return count;
}
static DEVICE_ATTR_RW(scan_outputs);

static ssize_t scan_ignore_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct stp16_chain *chain = dev_get_drvdata(dev);
	DECLARE_BITMAP(ignored, STP16_MAX_OUTPUTS);

	stp16_verdicts_get_ignored(&chain->diag, ignored);

	return sysfs_emit(buf, "%*pbl\n", chain->chips.outputs, ignored);
}

static ssize_t scan_ignore_store(struct device *dev, struct device_attribute *attr,
				 const char *buf, size_t count)
{
	struct stp16_chain *chain = dev_get_drvdata(dev);
	unsigned int nbits = chain->chips.outputs;
	DECLARE_BITMAP(ignored, STP16_MAX_OUTPUTS);
	DECLARE_BITMAP(before, STP16_MAX_OUTPUTS);
	int ret;

	stp16_text_warn_if_cut(dev, attr->attr.name, buf, count);
	ret = stp16_text_read_list(chain, buf, buf + count, ignored);
	if (ret)
		return stp16_text_refuse_list(chain, attr->attr.name, buf, count, ret);

	stp16_verdicts_get_ignored(&chain->diag, before);
	ret = stp16_scan_set_ignored(&chain->diag, ignored);
	if (ret)
		return ret;

	/* An unbuffered program writes the newline separately, and so clears its own list. */
	if (bitmap_empty(ignored, nbits) && !bitmap_empty(before, nbits))
		dev_info_ratelimited(dev, "scan_ignore: cleared by an empty line, so scans may light every output; to set a list, send it and its newline in one write\n");

	return count;
}
static DEVICE_ATTR_RW(scan_ignore);

static ssize_t scan_count_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct stp16_chain *chain = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%lu\n", stp16_verdicts_count_scans(&chain->diag));
}
static DEVICE_ATTR_RO(scan_count);

static ssize_t dimmer_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct stp16_chain *chain = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%u\n", stp16_levels_get_dimmer(&chain->light.levels));
}

static ssize_t dimmer_store(struct device *dev, struct device_attribute *attr,
			    const char *buf, size_t count)
{
	struct stp16_chain *chain = dev_get_drvdata(dev);
	u8 dimmer;
	int ret;

	ret = kstrtou8(buf, 10, &dimmer);
	if (ret)
		return ret;

	stp16_levels_set_dimmer(&chain->light.levels, dimmer);

	ret = stp16_light_sync(&chain->light);
	if (ret)
		return ret;

	return count;
}
static DEVICE_ATTR_RW(dimmer);

static ssize_t current_microamp_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct stp16_chain *chain = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%u\n", chain->current_ua);
}
static DEVICE_ATTR_RO(current_microamp);

static struct attribute *stp16_attrs[] = {
	&dev_attr_label.attr,
	&dev_attr_diagnostics.attr,
	&dev_attr_scan.attr,
	&dev_attr_scan_interval_ms.attr,
	&dev_attr_scan_outputs.attr,
	&dev_attr_scan_ignore.attr,
	&dev_attr_scan_count.attr,
	&dev_attr_dimmer.attr,
	&stp16_frame_attr.attr,
	&stp16_lamp_test_attr.attr,
	&dev_attr_current_microamp.attr,
	NULL
};

static umode_t stp16_attr_is_visible(struct kobject *kobj, struct attribute *attr, int index)
{
	struct stp16_chain *chain = dev_get_drvdata(kobj_to_dev(kobj));

	if (attr == &dev_attr_dimmer.attr && !chain->chips.pwm.period_ns)
		return 0;
	if (attr == &dev_attr_current_microamp.attr && !chain->current_ua)
		return 0;

	return attr->mode;
}

const struct attribute_group stp16_group = {
	.attrs = stp16_attrs,
	.is_visible = stp16_attr_is_visible,
};
