// SPDX-License-Identifier: GPL-2.0-only
/* For a build outside a kernel tree. In one, the kernel's own version says which driver this is. */

#include <linux/module.h>

MODULE_VERSION(STP16_VERSION);
