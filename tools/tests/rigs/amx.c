// SPDX-License-Identifier: GPL-2.0-only
/*
 * For LD_PRELOAD: ptrace() as on a CPU with AMX. It gives a longer set of registers,
 * and takes back no less than the whole.
 */

#define _GNU_SOURCE
#include <dlfcn.h>
#include <elf.h>
#include <errno.h>
#include <linux/ptrace.h>
#include <string.h>
#include <sys/uio.h>

#define AMX_BYTES	11008

long ptrace(int request, int pid, long set, void *data)
{
	static long (*real)(int request, int pid, long set, void *data);
	struct iovec *iov = data;
	size_t room;
	long ret;

	if (!real)
		real = dlsym(RTLD_NEXT, "ptrace");
	if ((request != PTRACE_GETREGSET && request != PTRACE_SETREGSET) || set != NT_X86_XSTATE)
		return real(request, pid, set, data);

	room = iov->iov_len < AMX_BYTES ? iov->iov_len : AMX_BYTES;
	if (request == PTRACE_SETREGSET && room < AMX_BYTES) {
		errno = EFAULT;
		return -1;
	}

	ret = real(request, pid, set, data);
	if (!ret && request == PTRACE_GETREGSET && iov->iov_len < room) {
		memset(iov->iov_base + iov->iov_len, 0, room - iov->iov_len);
		iov->iov_len = room;
	}

	return ret;
}
