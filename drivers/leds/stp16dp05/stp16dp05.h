/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * ST STP16DP05 family of constant-current LED sinks
 *
 * Calls go down this list, and a layer alone writes the struct in its header:
 *
 *   core, sysfs  a chain's life, and its files
 *   scan         when to scan, and which outputs
 *   report       the log, pollers, udev and the fault trigger
 *   leds         the LED class devices
 *   verdicts     what the scans have found
 *   detect       which tests to run                         (with decode and evidence)
 *   worker       the real-time thread that owns the chips   (with budget and notices)
 *   slice        different levels at once
 *   levels       each output's level
 *   power        the supplies
 *   chips        what is latched, and recovery
 *   pass, keys   the detection protocol
 *   wire, pins   SPI, LE and OE                             (with pwm)
 *   config       the firmware's properties                  (with nodes and parts)
 *
 * Locks nest in this order: scan, report, verdicts, frame, levels. The worker's
 * thread takes only the last, which is a spinlock, its own, and the SPI bus.
 */

#ifndef STP16DP05_H
#define STP16DP05_H

#include <linux/notifier.h>

#include "chip/chip.h"
#include "diag/scan.h"

struct stp16_chain {
	struct device *dev;
	struct notifier_block bus_notifier;
	struct stp16_config config;
	struct stp16_scan scan;
	struct stp16_report report;
	struct stp16_leds leds;
	struct stp16_verdicts verdicts;
	struct stp16_light light;
	struct stp16_chips chips;
};

extern const struct attribute_group *stp16_groups[];

#endif
