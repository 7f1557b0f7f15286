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
 * STP16DPS05 table 10, with the ends of tables 7 and 15. Those two disagree on
 * 5 mA, but 4270 ohms leaves table 7's 3900 within its limits.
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

/* Current times resistance is nearly constant, so that is what is interpolated. */
unsigned int stp16_current_ua(const struct stp16_rext_table *table, unsigned int ohms)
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

/* Name, outputs, detection, fastest clock in MHz, R-EXT table */
#define STP16_PARTS {							\
	STP16_ID(stap08dp05, 8, true, 30, NULL),			\
	STP16_ID(stap16dpps05, 16, true, 30, &stp16_rext_dpp05),	\
	STP16_ID(stap16dps05, 16, true, 30, NULL),			\
	STP16_ID(stp08cp05, 8, false, 30, NULL),			\
	STP16_ID(stp08dp05, 8, true, 30, NULL),				\
	STP16_ID(stp16c596, 16, false, 25, NULL),			\
	STP16_ID(stp16cp05, 16, false, 30, NULL),			\
	STP16_ID(stp16cpc26, 16, false, 30, NULL),			\
	STP16_ID(stp16cpps05, 16, false, 30, NULL),			\
	STP16_ID(stp16cps05, 16, false, 30, NULL),			\
	STP16_ID(stp16dp05, 16, true, 30, &stp16_rext_dp05),		\
	STP16_ID(stp16dpp05, 16, true, 30, &stp16_rext_dpp05),		\
	STP16_ID(stp16dpps05, 16, true, 30, NULL),			\
	STP16_ID(stp16dps05, 16, true, 30, &stp16_rext_dps05),		\
	{ }								\
}

#define STP16_PART(...)	(&(const struct stp16_part){ __VA_ARGS__ })

#define STP16_ID(id, ...) { .compatible = "st," #id, .data = STP16_PART(#id, __VA_ARGS__) }
const struct of_device_id stp16_of_ids[] = STP16_PARTS;
MODULE_DEVICE_TABLE(of, stp16_of_ids);
#undef STP16_ID

#define STP16_ID(id, ...) \
	{ .name = #id, .driver_data = (kernel_ulong_t)STP16_PART(#id, __VA_ARGS__) }
const struct spi_device_id stp16_spi_ids[] = STP16_PARTS;
MODULE_DEVICE_TABLE(spi, stp16_spi_ids);
