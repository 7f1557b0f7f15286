#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Builds the DKMS package from a copy of the tree, and prints its path.

# shellcheck source=tools/lib.sh
. "$(dirname "$0")/../lib.sh"

need_packages build-essential debhelper dh-dkms device-tree-compiler

work=$BUILD/deb
rm -rf "$work"
mkdir -p "$work/source"
cp -r "$TOP"/{Documentation,Kbuild,Makefile,README.md,debian,dkms.conf,drivers,dts,tools} \
	"$work/source"
cd "$work/source"
logged "$work/log" dpkg-buildpackage --build=binary --no-sign
ls "$work"/*.deb
