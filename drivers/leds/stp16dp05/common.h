/* SPDX-License-Identifier: GPL-2.0-only */
/* What every layer knows */

#ifndef STP16DP05_COMMON_H
#define STP16DP05_COMMON_H

#include "chip/chip.h"

/* Verdicts, then errors, then chains that cannot be scanned */
enum stp16_status {
	STP16_UNTESTED,
	STP16_OK,
	STP16_FAULT,
	STP16_ERROR_NO_READBACK,
	STP16_ERROR_CHAIN_LENGTH,
	STP16_ERROR_NO_RESPONSE,
	STP16_ERROR_UNSTABLE,
	STP16_ERROR_BUS,
	STP16_UNSUPPORTED_PART,
	STP16_UNSUPPORTED_NO_LATCH,
	STP16_UNSUPPORTED_NO_READBACK,
	STP16_UNSUPPORTED_NO_ENABLE,
	STP16_UNSUPPORTED_NO_SINGLE_CLOCK,
};

/* What a write to "scan" returns */
static inline int stp16_status_error(enum stp16_status status)
{
	if (status >= STP16_UNSUPPORTED_PART)
		return -EOPNOTSUPP;

	return status >= STP16_ERROR_NO_READBACK ? -EIO : 0;
}

/* How a scan ended */
struct stp16_outcome {
	enum stp16_status status;
	unsigned int chips_found;	/* with STP16_ERROR_CHAIN_LENGTH */
	int bus_error;			/* with STP16_ERROR_BUS */
};

#endif
