#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# patch.sh VERSION: mends User-Mode Linux in the kernel tree that it is run in.

set -euo pipefail

# From 6.13 on, UML sizes its buffers for the vector registers by the CPU, and needs neither.
if grep -q have_xstate_support arch/x86/um/os-Linux/registers.c; then
	# The host takes the registers back only in a buffer of the CPU's whole size. With AMX that
	# is larger than UML's, and no process could start. UML lets no program use AMX's tiles, so
	# the rest can be zeros.
	sed -i '/^int restore_fp_registers/,/^}/ {
		s/^\tstruct iovec iov;/\tstatic char whole[65536];\n&/
		s/^\t\tif (ptrace(PTRACE_SETREGSET/\t\t__builtin_memcpy(whole, fp_regs, iov.iov_len);\
\t\tiov = (struct iovec){ whole, sizeof(whole) };\n&/
	}' arch/x86/um/os-Linux/registers.c
	# A signal's frame ends before the registers of AVX-512, so its handler would change them.
	sed -i -e 's/sizeof(struct _xstate)/sizeof(regs->regs.fp)/' \
		-e 's/^\tstruct _xstate fpstate;/&\n\tunsigned long more_fpstate[MAX_FP_NR];/' \
		arch/x86/um/signal.c
fi

# UML's scheduler counts in ticks, so the driver would time its turns by the wall clock. It would
# take a stall of the host for its own CPU time, and pay by holding one slice for up to a second.
# So the simulator's kernel counts exactly, as a Pi's does, except that a real-time kernel thread
# is never charged more than half a millisecond at a stretch.
cat >>arch/um/kernel/time.c <<'END'

#ifndef CONFIG_UML_TIME_TRAVEL_SUPPORT
unsigned long long sched_clock(void)
{
	static u64 last, sum;
	unsigned long flags;
	u64 now, step, result;

	raw_local_irq_save(flags);
	now = os_nsecs();
	step = last ? now - last : 0;
	last = now;
	if ((current->flags & PF_KTHREAD) && current->rt_priority)
		step = min_t(u64, step, NSEC_PER_MSEC / 2);
	result = sum += step;
	raw_local_irq_restore(flags);

	return result;
}
#endif
END

# Older UMLs copy KASAN's shadow memory for each new process, which is a quarter
# of a shell test's time. build.sh keeps KASAN off what such a process runs.
grep -q MADV_DONTFORK arch/um/os-Linux/mem.c ||
	sed -i '/^void kasan_map_memory/,/^}/ s/^}/\tmadvise(start, len, MADV_DONTFORK);\n}/' \
		arch/um/os-Linux/mem.c

# For each allocation UML scans the whole stack, of which it keeps nothing unless
# there are frame pointers. That is a quarter of a KUnit suite's time.
sed -i 's/^\tdump_trace(tsk, &dump_ops/\tif (IS_ENABLED(CONFIG_FRAME_POINTER))\n\t&/' \
	arch/um/kernel/stacktrace.c

# 6.1 walks a process's memory map without its lock, which lockdep reports.
[ "$1" != 6.1 ] || sed -i '/^void force_flush_all/,/^}/ {
	s/^\tfor_each_vma/\tmmap_read_lock(mm);\n&/
	s/^}/\tmmap_read_unlock(mm);\n}/
}' arch/um/kernel/tlb.c
