// SPDX-License-Identifier: GPL-2.0-only
/* The output current that the resistor on R-EXT sets */

#include <linux/bug.h>
#include <linux/fixp-arith.h>
#include <linux/kernel.h>
#include <linux/math64.h>
#include <linux/minmax.h>

#include "stp16dp05.h"

#define STP16_MAX_REXT_OHMS	1000000
#define STP16_UA_PER_MA		1000

struct stp16_rext_row {
	u16 ohms;
	u8 ma;
};

struct stp16_rext_table {
	const struct stp16_rext_row *rows;	/* by rising resistance */
	unsigned int num_rows;
	unsigned int min_ma;
	unsigned int max_ma;
};

/* STP16DP05 table 10, between the first and last test conditions of table 7 */
static const struct stp16_rext_row stp16_rows_100ma[] = {
	{ 190, 100 }, { 215, 90 }, { 229, 85 }, { 241, 80 }, { 259, 75 }, { 278, 70 },
	{ 300, 65 }, { 325, 60 }, { 354, 55 }, { 389, 50 }, { 433, 45 }, { 488, 40 },
	{ 560, 35 }, { 652, 30 }, { 780, 25 }, { 976, 20 }, { 3900, 5 },
};

const struct stp16_rext_table stp16_rext_100ma = {
	.rows = stp16_rows_100ma,
	.num_rows = ARRAY_SIZE(stp16_rows_100ma),
	.min_ma = 5,
	.max_ma = 100,
};

/* STP16DPP05 table 11 */
static const struct stp16_rext_row stp16_rows_40ma[] = {
	{ 331, 60 }, { 497, 40 }, { 667, 30 }, { 1000, 20 }, { 2025, 10 },
	{ 4090, 5 }, { 6930, 3 }, { 11730, 2 }, { 23700, 1 },
};

const struct stp16_rext_table stp16_rext_40ma = {
	.rows = stp16_rows_40ma,
	.num_rows = ARRAY_SIZE(stp16_rows_40ma),
	.min_ma = 3,
	.max_ma = 40,
};

/* Current times resistance is nearly constant, so that is what is interpolated. */
static unsigned int stp16_current_ua(const struct stp16_rext_table *table, unsigned int ohms)
{
	const struct stp16_rext_row *last = &table->rows[table->num_rows - 1];
	const struct stp16_rext_row *low = table->rows, *high = low + 1;
	unsigned int mv;

	while (high < last && high->ohms < ohms)
		low = high++;

	mv = fixp_linear_interpolate(low->ohms, low->ohms * low->ma,
				     high->ohms, high->ohms * high->ma,
				     clamp_t(unsigned int, ohms, low->ohms, high->ohms));

	return DIV_ROUND_CLOSEST(mv * STP16_UA_PER_MA, ohms);
}

int stp16_current_init(struct stp16_chain *chain)
{
	const struct stp16_rext_table *table = chain->part->rext;
	struct device *dev = chain->dev;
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
