// SPDX-License-Identifier: GPL-2.0-only
/* A module that applies an overlay at run time, as the Pi's own kernels do through configfs */

#include <linux/kernel_read_file.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/vmalloc.h>

static char *path;
module_param(path, charp, 0);
MODULE_PARM_DESC(path, "The compiled overlay");

static int changeset;

static int __init sim_overlay_init(void)
{
	void *blob = NULL;
	ssize_t size;
	int ret;

	size = kernel_read_file_from_path(path, 0, &blob, SZ_1M, NULL, READING_FIRMWARE);
	if (size < 0)
		return size;

	ret = of_overlay_fdt_apply(blob, size, &changeset, NULL);
	if (ret)
		of_overlay_remove(&changeset);
	vfree(blob);

	return ret;
}
module_init(sim_overlay_init);

MODULE_DESCRIPTION("Applies a device tree overlay");
MODULE_LICENSE("GPL");
