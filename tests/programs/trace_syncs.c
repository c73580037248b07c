// Preloaded into the program, this lists on standard error the files that it syncs, and those that a rename replaces.

#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

int rename(const char* from, const char* to) {
    fprintf(stderr, "replace %s\n", to);
    return renameat(AT_FDCWD, from, AT_FDCWD, to);
}

int fsync(int descriptor) {
    char link[64];
    char path[4096];
    snprintf(link, sizeof(link), "/proc/self/fd/%d", descriptor);
    fprintf(stderr, "sync %.*s\n", (int)readlink(link, path, sizeof(path)), path);
    return fdatasync(descriptor);
}
