/* SPDX-License-Identifier: GPL-2.0-only */
/* The members of the family */

#ifndef STP16DP05_PARTS_H
#define STP16DP05_PARTS_H

#include <linux/mod_devicetable.h>

#include "diag/diag.h"

#define STP16_UA_PER_MA		1000

struct stp16_rext_table {
	const struct stp16_rext_row *rows;	/* by rising resistance */
	unsigned int num_rows;
	unsigned int min_ma;
	unsigned int max_ma;
};

struct stp16_part {
	const char *name;
	unsigned int outputs;
	bool detects;
	unsigned int max_mhz;
	const struct stp16_rext_table *rext;	/* NULL if we have none */
};

extern const struct of_device_id stp16_of_ids[];
extern const struct spi_device_id stp16_spi_ids[];

unsigned int stp16_current_ua(const struct stp16_rext_table *table, unsigned int ohms);

#endif
