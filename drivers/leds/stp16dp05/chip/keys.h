/* SPDX-License-Identifier: GPL-2.0-only */
/* The keys that take the chips into detection mode and out of it */

#ifndef STP16DP05_KEYS_H
#define STP16DP05_KEYS_H

#include "wire.h"

struct stp16_keys {
	struct stp16_wire *wire;
	unsigned int next_edge;	/* of the pair of keys: enter, then resume */
};

void stp16_keys_init(struct stp16_keys *keys, struct stp16_wire *wire);
int stp16_keys_send(struct stp16_keys *keys, unsigned int count);
int stp16_keys_recover(struct stp16_keys *keys);

#endif
