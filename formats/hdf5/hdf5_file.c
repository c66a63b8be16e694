#include "formats/hdf5/hdf5_file.h"

void hdf5_start(Hdf5 *hdf5)
{
    *hdf5 = (Hdf5){0};
    H5Eset_auto2(H5E_DEFAULT, NULL, NULL); /* stop libhdf5 from printing errors */
    H5PLset_loading_state(0);              /* a file must not be able to load plug-ins */
}

hid_t hdf5_keep(Hdf5 *hdf5, hid_t handle)
{
    hdf5->failed |= handle < 0 || !LIST_PUSH(hdf5->handles, handle);
    return handle;
}

void hdf5_check(Hdf5 *hdf5, herr_t status)
{
    hdf5->failed |= status < 0;
}

void hdf5_release(Hdf5 *hdf5, size_t count)
{
    while (hdf5->handles.count > count) {
        hdf5_check(hdf5, H5Idec_ref(hdf5->handles.items[--hdf5->handles.count]));
    }
}

void hdf5_finish(Hdf5 *hdf5)
{
    hdf5_release(hdf5, 0);
    free(hdf5->handles.items);
    H5Eclear2(H5E_DEFAULT);
}

hid_t hdf5_text_type(Hdf5 *hdf5)
{
    hid_t type = hdf5_keep(hdf5, H5Tcopy(H5T_C_S1));
    hdf5_check(hdf5, H5Tset_size(type, H5T_VARIABLE));
    hdf5_check(hdf5, H5Tset_cset(type, H5T_CSET_UTF8));
    return type;
}
