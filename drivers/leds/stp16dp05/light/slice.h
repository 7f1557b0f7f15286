/* SPDX-License-Identifier: GPL-2.0-only */
/* Different levels at once, by time slices. Only the worker's thread calls this. */

#ifndef STP16DP05_SLICE_H
#define STP16DP05_SLICE_H

#include "../chip/chip.h"
#include "levels.h"
#include "notices.h"

struct stp16_slicer;

#ifdef CONFIG_LEDS_STP16DP05_SLICE
struct stp16_slicer *stp16_slice_init(struct device *dev, struct stp16_chips *chips,
				      struct stp16_notices *notices, unsigned int outputs);
bool stp16_slice_wants(struct stp16_slicer *slicer, const struct stp16_picture *picture);
int stp16_slice_show(struct stp16_slicer *slicer, const struct stp16_picture *picture, s64 cost_ns);
ktime_t stp16_slice_end_time(const struct stp16_slicer *slicer);
ktime_t stp16_slice_change_time(const struct stp16_slicer *slicer);
void stp16_slice_interrupt(struct stp16_slicer *slicer);
void stp16_slice_stop(struct stp16_slicer *slicer);
#else
static inline struct stp16_slicer *stp16_slice_init(struct device *dev, struct stp16_chips *chips,
						    struct stp16_notices *notices,
						    unsigned int outputs)
{
	return NULL;
}

static inline bool stp16_slice_wants(struct stp16_slicer *slicer,
				     const struct stp16_picture *picture)
{
	return false;
}

static inline int stp16_slice_show(struct stp16_slicer *slicer,
				   const struct stp16_picture *picture, s64 cost_ns)
{
	return -EOPNOTSUPP;
}

static inline ktime_t stp16_slice_end_time(const struct stp16_slicer *slicer) { return KTIME_MAX; }
static inline ktime_t stp16_slice_change_time(const struct stp16_slicer *slicer) { return 0; }
static inline void stp16_slice_interrupt(struct stp16_slicer *slicer) { }
static inline void stp16_slice_stop(struct stp16_slicer *slicer) { }
#endif

#endif
