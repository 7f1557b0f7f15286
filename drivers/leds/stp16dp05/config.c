// SPDX-License-Identifier: GPL-2.0-only
/* Reads and checks the properties of the chain's own node */

#include <linux/property.h>
#include <linux/spi/spi.h>
#include <linux/string.h>
#include <linux/units.h>

#include "stp16dp05.h"

#define STP16_DEFAULT_HZ		4000000
#define STP16_DEFAULT_INTERVAL_MS	10000
#define STP16_MAX_REXT_OHMS		1000000
#define STP16_MAX_LABEL			(LED_MAX_NAME_SIZE - sizeof("::indicator-1023"))

/* On older kernels, spi_get_device_match_data() dereferences NULL if nothing matches. */
static int stp16_read_part(struct stp16_chain *chain, struct spi_device *spi)
{
	const struct spi_device_id *id = spi_get_device_id(spi);

	chain->part = device_get_match_data(&spi->dev);
	if (!chain->part && id)
		chain->part = (const struct stp16_part *)id->driver_data;
	if (!chain->part)
		return dev_err_probe(&spi->dev, -ENODEV,
				     "\"%s\" names no part, which driver_override cannot make up for; name one, such as st,stp16dp05\n",
				     spi->modalias);

	chain->chips.chip_outputs = chain->part->outputs;
	chain->chips.part_detects = chain->part->detects;

	return 0;
}

static int stp16_read_label(struct stp16_chain *chain, struct device *dev)
{
	const char *label = chain->part->name;

	device_property_read_string(dev, "label", &label);
	if (!*label || strlen(label) > STP16_MAX_LABEL || strchr(label, '/'))
		return dev_err_probe(dev, -EINVAL,
				     "label is \"%s\"; use 1 to %zu characters, and no slash\n",
				     label, STP16_MAX_LABEL);

	chain->label = label;

	return 0;
}

/* The Raspberry Pi's overlay parameters cannot set a property whose name has a '#'. */
static int stp16_read_length(struct stp16_chain *chain, struct device *dev)
{
	const char *name = "#daisy-chained-devices";
	u32 chips = 1;
	int ret;

	if (!device_property_present(dev, name))
		name = "st,chain-length";
	else if (device_property_present(dev, "st,chain-length"))
		return dev_err_probe(dev, -EINVAL,
				     "%s and st,chain-length mean the same; drop one\n", name);

	ret = stp16_read_optional_u32(dev, dev_fwnode(dev), name, 1, STP16_MAX_CHIPS, &chips);
	chain->chips.outputs = chips * chain->part->outputs;

	return ret;
}

static int stp16_read_current(struct stp16_chain *chain, struct device *dev)
{
	const struct stp16_rext_table *table = chain->part->rext;
	u32 ohms = 0;
	int ret;

	ret = stp16_read_optional_u32(dev, dev_fwnode(dev), "st,rext-ohms", 1,
				      STP16_MAX_REXT_OHMS, &ohms);
	if (ret || !ohms)
		return ret;

	if (!table) {
		dev_info(dev, "st,rext-ohms: no table for the %s, so the current is not checked\n",
			 chain->part->name);
		return 0;
	}

	chain->current_ua = stp16_current_ua(table, ohms);
	if (chain->current_ua < table->min_ma * STP16_UA_PER_MA ||
	    chain->current_ua > table->max_ma * STP16_UA_PER_MA)
		dev_warn(dev, "st,rext-ohms gives %u uA, outside the %u to %u mA of the %s\n",
			 chain->current_ua, table->min_ma, table->max_ma, chain->part->name);

	return 0;
}

static int stp16_read_speed(struct stp16_chain *chain, struct spi_device *spi)
{
	u32 hz = spi->max_speed_hz, max_hz = chain->part->max_mhz * HZ_PER_MHZ;
	int ret;

	/* ACPI or board info may have set a speed. If nothing has, the core puts the host's. */
	if (!hz || hz == spi->controller->max_speed_hz)
		hz = STP16_DEFAULT_HZ;

	ret = stp16_read_optional_u32(&spi->dev, dev_fwnode(&spi->dev), "spi-max-frequency",
				      1, max_hz, &hz);
	if (ret)
		return ret;

	spi->max_speed_hz = min(hz, max_hz);

	return 0;
}

static int stp16_read_scans(struct stp16_chain *chain, struct device *dev)
{
	u32 ms = STP16_DEFAULT_INTERVAL_MS;

	device_property_read_u32(dev, "st,scan-interval-ms", &ms);
	if (!stp16_interval_valid(ms))
		return dev_err_probe(dev, -EINVAL,
				     "st,scan-interval-ms is %u; use 0, or %u to %u\n",
				     ms, STP16_INTERVAL_MIN_MS, STP16_INTERVAL_MAX_MS);

	chain->diag.interval_ms = ms;
	chain->diag.lit_only = device_property_read_bool(dev, "st,scan-lit-only");

	return 0;
}

int stp16_config_read(struct stp16_chain *chain, struct spi_device *spi)
{
	struct device *dev = &spi->dev;
	int ret;

	ret = stp16_read_part(chain, spi);
	if (ret)
		return ret;

	ret = stp16_read_speed(chain, spi);
	if (ret)
		return ret;

	ret = stp16_read_scans(chain, dev);
	if (ret)
		return ret;

	ret = stp16_read_length(chain, dev);
	if (ret)
		return ret;

	ret = stp16_read_label(chain, dev);
	if (ret)
		return ret;

	ret = stp16_read_current(chain, dev);
	if (ret)
		return ret;

	return stp16_nodes_read(chain);
}
