/* SPDX-License-Identifier: GPL-2.0-only */
/* The last scan, pass by pass, in debugfs */

#ifndef STP16DP05_EVIDENCE_H
#define STP16DP05_EVIDENCE_H

#include <linux/list.h>
#include <linux/mutex.h>

#include "decode.h"

struct stp16_evidence {
	struct list_head growing;	/* the scan's own */
	struct mutex lock;		/* for @last */
	struct list_head last;
	struct dentry *dir;
};

#ifdef CONFIG_DEBUG_FS
int stp16_evidence_init(struct stp16_evidence *evidence, struct device *dev);
void stp16_evidence_add_test(struct stp16_evidence *evidence, const struct stp16_test *test,
			     const struct stp16_reading *reading);
__printf(2, 3) void stp16_evidence_add(struct stp16_evidence *evidence, const char *format, ...);
void stp16_evidence_publish(struct stp16_evidence *evidence);
#else
static inline int stp16_evidence_init(struct stp16_evidence *evidence, struct device *dev)
{
	return 0;
}

static inline void stp16_evidence_add_test(struct stp16_evidence *evidence,
					   const struct stp16_test *test,
					   const struct stp16_reading *reading)
{
}

static inline __printf(2, 3) void stp16_evidence_add(struct stp16_evidence *evidence,
						     const char *format, ...)
{
}

static inline void stp16_evidence_publish(struct stp16_evidence *evidence) { }
#endif

#endif
