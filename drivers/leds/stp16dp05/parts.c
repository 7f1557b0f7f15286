// SPDX-License-Identifier: GPL-2.0-only
/* The members of the family, and the current that R-EXT gives on each */

#include <linux/bug.h>
#include <linux/fixp-arith.h>
#include <linux/kernel.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/module.h>

#include "stp16dp05.h"

struct stp16_rext_row {
	u16 ohms;
	u8 ma;
};

/* STP16DP05 table 10, between the first and last test conditions of table 7 */
static const struct stp16_rext_row stp16_rows_dp05[] = {
	{ 190, 100 }, { 215, 90 }, { 229, 85 }, { 241, 80 }, { 259, 75 }, { 278, 70 },
	{ 300, 65 }, { 325, 60 }, { 354, 55 }, { 389, 50 }, { 433, 45 }, { 488, 40 },
	{ 560, 35 }, { 652, 30 }, { 780, 25 }, { 976, 20 }, { 3900, 5 },
};

static const struct stp16_rext_table stp16_rext_dp05 = {
	.rows = stp16_rows_dp05,
	.num_rows = ARRAY_SIZE(stp16_rows_dp05),
	.min_ma = 5,
	.max_ma = 100,
};

/*
 * STP16DPS05 table 10, with the ends of tables 7 and 15. For 5 mA those have 3900 and 4270 ohms.
 * This takes 4270: the current that it then gives for 3900 is within table 7's tolerance.
 */
static const struct stp16_rext_row stp16_rows_dps05[] = {
	{ 190, 100 }, { 229, 85 }, { 241, 80 }, { 259, 75 }, { 278, 70 }, { 300, 65 },
	{ 325, 60 }, { 354, 55 }, { 389, 50 }, { 433, 45 }, { 488, 40 }, { 560, 35 },
	{ 652, 30 }, { 780, 25 }, { 976, 20 }, { 2056, 10 }, { 4270, 5 },
};

static const struct stp16_rext_table stp16_rext_dps05 = {
	.rows = stp16_rows_dps05,
	.num_rows = ARRAY_SIZE(stp16_rows_dps05),
	.min_ma = 5,
	.max_ma = 100,
};

/* Table 11 of the STP16DPP05 and of the STAP16DPPS05 */
static const struct stp16_rext_row stp16_rows_dpp05[] = {
	{ 331, 60 }, { 497, 40 }, { 667, 30 }, { 1000, 20 }, { 2025, 10 },
	{ 4090, 5 }, { 6930, 3 }, { 11730, 2 }, { 23700, 1 },
};

static const struct stp16_rext_table stp16_rext_dpp05 = {
	.rows = stp16_rows_dpp05,
	.num_rows = ARRAY_SIZE(stp16_rows_dpp05),
	.min_ma = 3,
	.max_ma = 40,
};

/*
 * Returns the output current for an R-EXT of @ohms. Current times resistance is nearly
 * constant, so this interpolates that voltage between two rows, and holds it beyond the table.
 */
unsigned int stp16_current_ua(const struct stp16_rext_table *table, unsigned int ohms)
{
	const struct stp16_rext_row *last = &table->rows[table->num_rows - 1];
	const struct stp16_rext_row *high = &table->rows[1];
	const struct stp16_rext_row *low;
	unsigned int mv;

	while (high < last && high->ohms < ohms)
		high++;
	low = high - 1;

	mv = fixp_linear_interpolate(low->ohms, low->ohms * low->ma,
				     high->ohms, high->ohms * high->ma,
				     clamp_t(unsigned int, ohms, low->ohms, high->ohms));

	return DIV_ROUND_CLOSEST(mv * STP16_UA_PER_MA, ohms);
}

static const struct stp16_part stap08dp05_part = {
	.name = "stap08dp05",
	.outputs = 8,
	.detects = true,
	.max_mhz = 30,
};

static const struct stp16_part stap16dpps05_part = {
	.name = "stap16dpps05",
	.outputs = 16,
	.detects = true,
	.max_mhz = 30,
	.rext = &stp16_rext_dpp05,
};

static const struct stp16_part stap16dps05_part = {
	.name = "stap16dps05",
	.outputs = 16,
	.detects = true,
	.max_mhz = 30,
};

static const struct stp16_part stp08cp05_part = {
	.name = "stp08cp05",
	.outputs = 8,
	.max_mhz = 30,
};

static const struct stp16_part stp08dp05_part = {
	.name = "stp08dp05",
	.outputs = 8,
	.detects = true,
	.max_mhz = 30,
};

static const struct stp16_part stp16c596_part = {
	.name = "stp16c596",
	.outputs = 16,
	.max_mhz = 25,
};

static const struct stp16_part stp16cp05_part = {
	.name = "stp16cp05",
	.outputs = 16,
	.max_mhz = 30,
};

static const struct stp16_part stp16cpc26_part = {
	.name = "stp16cpc26",
	.outputs = 16,
	.max_mhz = 30,
};

static const struct stp16_part stp16cpps05_part = {
	.name = "stp16cpps05",
	.outputs = 16,
	.max_mhz = 30,
};

static const struct stp16_part stp16cps05_part = {
	.name = "stp16cps05",
	.outputs = 16,
	.max_mhz = 30,
};

static const struct stp16_part stp16dp05_part = {
	.name = "stp16dp05",
	.outputs = 16,
	.detects = true,
	.max_mhz = 30,
	.rext = &stp16_rext_dp05,
};

static const struct stp16_part stp16dpp05_part = {
	.name = "stp16dpp05",
	.outputs = 16,
	.detects = true,
	.max_mhz = 30,
	.rext = &stp16_rext_dpp05,
};

static const struct stp16_part stp16dpps05_part = {
	.name = "stp16dpps05",
	.outputs = 16,
	.detects = true,
	.max_mhz = 30,
};

static const struct stp16_part stp16dps05_part = {
	.name = "stp16dps05",
	.outputs = 16,
	.detects = true,
	.max_mhz = 30,
	.rext = &stp16_rext_dps05,
};

const struct of_device_id stp16_of_ids[] = {
	{ .compatible = "st,stap08dp05", .data = &stap08dp05_part },
	{ .compatible = "st,stap16dpps05", .data = &stap16dpps05_part },
	{ .compatible = "st,stap16dps05", .data = &stap16dps05_part },
	{ .compatible = "st,stp08cp05", .data = &stp08cp05_part },
	{ .compatible = "st,stp08dp05", .data = &stp08dp05_part },
	{ .compatible = "st,stp16c596", .data = &stp16c596_part },
	{ .compatible = "st,stp16cp05", .data = &stp16cp05_part },
	{ .compatible = "st,stp16cpc26", .data = &stp16cpc26_part },
	{ .compatible = "st,stp16cpps05", .data = &stp16cpps05_part },
	{ .compatible = "st,stp16cps05", .data = &stp16cps05_part },
	{ .compatible = "st,stp16dp05", .data = &stp16dp05_part },
	{ .compatible = "st,stp16dpp05", .data = &stp16dpp05_part },
	{ .compatible = "st,stp16dpps05", .data = &stp16dpps05_part },
	{ .compatible = "st,stp16dps05", .data = &stp16dps05_part },
	{ }
};
MODULE_DEVICE_TABLE(of, stp16_of_ids);

const struct spi_device_id stp16_spi_ids[] = {
	{ .name = "stap08dp05", .driver_data = (kernel_ulong_t)&stap08dp05_part },
	{ .name = "stap16dpps05", .driver_data = (kernel_ulong_t)&stap16dpps05_part },
	{ .name = "stap16dps05", .driver_data = (kernel_ulong_t)&stap16dps05_part },
	{ .name = "stp08cp05", .driver_data = (kernel_ulong_t)&stp08cp05_part },
	{ .name = "stp08dp05", .driver_data = (kernel_ulong_t)&stp08dp05_part },
	{ .name = "stp16c596", .driver_data = (kernel_ulong_t)&stp16c596_part },
	{ .name = "stp16cp05", .driver_data = (kernel_ulong_t)&stp16cp05_part },
	{ .name = "stp16cpc26", .driver_data = (kernel_ulong_t)&stp16cpc26_part },
	{ .name = "stp16cpps05", .driver_data = (kernel_ulong_t)&stp16cpps05_part },
	{ .name = "stp16cps05", .driver_data = (kernel_ulong_t)&stp16cps05_part },
	{ .name = "stp16dp05", .driver_data = (kernel_ulong_t)&stp16dp05_part },
	{ .name = "stp16dpp05", .driver_data = (kernel_ulong_t)&stp16dpp05_part },
	{ .name = "stp16dpps05", .driver_data = (kernel_ulong_t)&stp16dpps05_part },
	{ .name = "stp16dps05", .driver_data = (kernel_ulong_t)&stp16dps05_part },
	{ }
};
MODULE_DEVICE_TABLE(spi, stp16_spi_ids);
