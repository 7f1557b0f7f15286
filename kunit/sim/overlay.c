// SPDX-License-Identifier: GPL-2.0-only
/* Applies and removes overlays at run time, as the Pi's own kernels do through configfs */

#include <linux/kernel_read_file.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/sizes.h>
#include <linux/vmalloc.h>

#ifdef SIM_NO_OVERLAY_BASE
#define of_overlay_fdt_apply(blob, size, id, ...) of_overlay_fdt_apply(blob, size, id)
#endif

static int changesets[4];
static unsigned int applied;

static int sim_overlay_apply(const char *path, const struct kernel_param *param)
{
	void *blob = NULL;
	ssize_t size;
	int ret;

	if (applied == ARRAY_SIZE(changesets))
		return -ENOSPC;

	size = kernel_read_file_from_path(path, 0, &blob, SZ_1M, NULL, READING_FIRMWARE);
	if (size < 0)
		return size;

	ret = of_overlay_fdt_apply(blob, size, &changesets[applied], NULL);
	if (ret)
		of_overlay_remove(&changesets[applied]);
	else
		applied++;
	vfree(blob);

	return ret;
}
module_param_call(path, sim_overlay_apply, NULL, NULL, 0200);
MODULE_PARM_DESC(path, "A compiled overlay to apply");

static int sim_overlay_remove(const char *unused, const struct kernel_param *param)
{
	return applied ? of_overlay_remove(&changesets[--applied]) : -ENOENT;
}
module_param_call(remove, sim_overlay_remove, NULL, NULL, 0200);
MODULE_PARM_DESC(remove, "Any write removes the last overlay");

MODULE_DESCRIPTION("Applies and removes device tree overlays");
MODULE_LICENSE("GPL");
