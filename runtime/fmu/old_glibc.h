/* Lets the FMU load on a simulation host whose glibc is older than that of the build machine.
 * The linker binds each function to its newest version, so we ask for the first, which every later
 * glibc keeps. The Makefile puts this header before each source file of the Linux FMU. */
#ifndef LID_FMU_OLD_GLIBC_H
#define LID_FMU_OLD_GLIBC_H

#include <sys/stat.h>

#if defined(__GLIBC__) && (defined(__x86_64__) || defined(__aarch64__))

#ifdef __x86_64__
#define FIRST_GLIBC "GLIBC_2.2.5"
#define STAT_LAYOUT 1
#else
#define FIRST_GLIBC "GLIBC_2.17"
#define STAT_LAYOUT 0
#endif

#define BIND_TO_FIRST_VERSION(name) __asm__(".symver " #name "," #name "@" FIRST_GLIBC)

BIND_TO_FIRST_VERSION(exp);
BIND_TO_FIRST_VERSION(exp2);
BIND_TO_FIRST_VERSION(exp2f);
BIND_TO_FIRST_VERSION(fmod);
BIND_TO_FIRST_VERSION(hypot);
BIND_TO_FIRST_VERSION(log);
BIND_TO_FIRST_VERSION(log2);
BIND_TO_FIRST_VERSION(pow);
BIND_TO_FIRST_VERSION(powf);

/* Before 2.33 glibc had no symbol fstat, and programs called __fxstat. */
__asm__(".symver versioned_fstat,__fxstat@" FIRST_GLIBC);
int versioned_fstat(int layout, int descriptor, struct stat *status);
#define fstat(descriptor, status) versioned_fstat(STAT_LAYOUT, descriptor, status)

#endif
#endif
