/* SPDX-License-Identifier: GPL-2.0-only */
/* Different levels at once, by time slices. Only the worker's thread calls this. */

#ifndef STP16DP05_SLICE_H
#define STP16DP05_SLICE_H

#include "chips.h"
#include "levels.h"
#include "notices.h"

struct stp16_slicer;

#ifdef CONFIG_LEDS_STP16DP05_SLICE
struct stp16_slicer *stp16_slice_init(struct device *dev, struct stp16_chips *chips,
				      struct stp16_notices *notices);
bool stp16_slice_wants(struct stp16_slicer *slicer, const struct stp16_picture *picture);
int stp16_slice_show(struct stp16_slicer *slicer, const struct stp16_picture *picture);
ktime_t stp16_slice_end_time(const struct stp16_slicer *slicer);
int stp16_slice_next(struct stp16_slicer *slicer);
void stp16_slice_pause(struct stp16_slicer *slicer);
#else
static inline struct stp16_slicer *stp16_slice_init(struct device *dev, struct stp16_chips *chips,
						    struct stp16_notices *notices)
{
	return NULL;
}

static inline bool stp16_slice_wants(struct stp16_slicer *slicer,
				     const struct stp16_picture *picture)
{
	return false;
}

static inline int stp16_slice_show(struct stp16_slicer *slicer,
				   const struct stp16_picture *picture)
{
	return -EOPNOTSUPP;
}

static inline ktime_t stp16_slice_end_time(const struct stp16_slicer *slicer) { return KTIME_MAX; }
static inline int stp16_slice_next(struct stp16_slicer *slicer) { return -EOPNOTSUPP; }
static inline void stp16_slice_pause(struct stp16_slicer *slicer) { }
#endif

#endif
