/* Chooses the fastest version of the kernels that this processor can run. */
#include "core/kernels.h"

const lid_kernels *lid_kernels_best(void)
{
    const lid_kernels *avx2 = lid_kernels_avx2();
    return avx2 ? avx2 : lid_kernels_portable();
}
