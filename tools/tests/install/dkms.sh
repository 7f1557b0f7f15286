# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# "make install", "make uninstall" and the package, through DKMS on a copy of this system.

# shellcheck source=tools/tests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"

package_has_no_lintian_error() {
	cp "$(make -s -C repo deb)" .
	lintian --fail-on error ./*.deb
}

need_packages git lintian device-tree-compiler
copy_tree repo
git -C repo init -q
git -C repo add .
git -C repo -c user.name=test -c user.email=test@example.org commit -qm "A copy to clone"

# The clone gets the driver as it is, and the package a quicker one.
as_one_file repo
check "the package has no lintian error" package_has_no_lintian_error

if need_releases; then
	as_one_file release-2
	as_one_file release-3
fi

if as_root unshare -m "$TEST_DIR/install/dkms/throwaway" "$PWD" true; then
	kernels=()
	for series in 1 12; do
		headers=$(newest_package system amd64 "^linux-headers-6\.$series\.[-+.0-9deb]*-amd64\$")
		kernels+=("${headers#linux-headers-}")
	done
	as_root unshare -m "$TEST_DIR/install/dkms/throwaway" "$PWD" /mnt/repo/tools/tests/install/dkms/as-a-user "${kernels[@]}"
else
	skip "DKMS" "it needs root, mount namespaces and overlayfs"
fi
