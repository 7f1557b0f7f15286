/* SPDX-License-Identifier: GPL-2.0-only */
/* Today's kernel API on kernels back to 6.1. The Makefile sets STP16_NO_*. */

#ifndef STP16DP05_COMPAT_H
#define STP16DP05_COMPAT_H

#include <linux/gpio/consumer.h>
#include <linux/mutex.h>
#include <linux/property.h>
#include <linux/pwm.h>
#include <linux/spinlock.h>

#ifndef STP16_NO_HEX_H
#include <linux/hex.h>
#endif

#ifdef STP16_NO_CLEANUP_H
struct stp16_guard {
	struct mutex *mutex;	/* the lock, */
	spinlock_t *spinlock;	/* or else this one */
	unsigned long flags;
	bool done;
};

static inline struct stp16_guard stp16_guard_mutex(struct mutex *lock)
{
	mutex_lock(lock);

	return (struct stp16_guard){ .mutex = lock };
}

static inline struct stp16_guard stp16_guard_spinlock_irqsave(spinlock_t *lock)
{
	struct stp16_guard guard = { .spinlock = lock };

	spin_lock_irqsave(lock, guard.flags);

	return guard;
}

static inline void stp16_unguard(struct stp16_guard *guard)
{
	if (guard->mutex)
		mutex_unlock(guard->mutex);
	else
		spin_unlock_irqrestore(guard->spinlock, guard->flags);
}

#undef guard
#undef scoped_guard
#define stp16_guard_spinlock_irq stp16_guard_spinlock_irqsave
#define STP16_GUARD(name) struct stp16_guard name __attribute__((__cleanup__(stp16_unguard)))
#define guard(kind) STP16_GUARD(__UNIQUE_ID(guard)) = stp16_guard_##kind
#define scoped_guard(kind, lock) \
	for (STP16_GUARD(scope) = stp16_guard_##kind(lock); !scope.done; scope.done = true)
#else
#include <linux/cleanup.h>
#endif

static inline void stp16_put_child(struct fwnode_handle **child)
{
	fwnode_handle_put(*child);
}

#define stp16_for_each_child(next, parent, child)				\
	for (struct fwnode_handle *child __attribute__((__cleanup__(stp16_put_child))) =	\
		next(parent, NULL); child; child = next(parent, child))

#ifndef device_for_each_child_node_scoped
#define device_for_each_child_node_scoped(dev, child) \
	stp16_for_each_child(device_get_next_child_node, dev, child)
#endif

#ifndef fwnode_for_each_available_child_node_scoped
#define fwnode_for_each_available_child_node_scoped(node, child) \
	stp16_for_each_child(fwnode_get_next_available_child_node, node, child)
#endif

#ifdef STP16_NO_DEVM_MUTEX_INIT
#define devm_mutex_init(dev, lock) ({ (void)(dev); mutex_init(lock); 0; })
#endif

/* Like BH work, work on that queue runs on the same CPU, after the softirq that queued it. */
#ifdef STP16_NO_BH_WORKQUEUE
#define system_bh_wq system_highpri_wq
#endif

#ifdef STP16_NO_DFL_WORKQUEUE
#define system_dfl_wq system_unbound_wq
#endif

#ifdef STP16_NO_GPIOD_SET_ERRORS
#define gpiod_set_value(desc, value) (gpiod_set_value(desc, value), 0)
#define gpiod_set_value_cansleep(desc, value) (gpiod_set_value_cansleep(desc, value), 0)
#endif

#ifdef STP16_NO_TIMER_DELETE_SYNC
#define timer_delete_sync del_timer_sync
#endif

#ifdef STP16_NO_PWM_APPLY_MIGHT_SLEEP
#define pwm_apply_might_sleep pwm_apply_state
#endif

#endif
