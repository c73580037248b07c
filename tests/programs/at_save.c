// Preloaded into the program, this interrupts it at a chosen save of the checkpoint "saved", on a machine of any speed.
// Just before save number $SAVE replaces the file, it raises $SIGNAL. If that is 0, it creates "held" and waits for
// ever.

#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

int rename(const char* from, const char* to) {
    static int saves = 0;
    const char* const slash = strrchr(to, '/');
    if (strcmp(slash != NULL ? slash + 1 : to, "saved") == 0 && ++saves == atoi(getenv("SAVE"))) {
        const int number = atoi(getenv("SIGNAL"));
        if (number == 0) {
            close(creat("held", 0600));
            for (;;) {
                pause();
            }
        }
        raise(number);
    }
    return renameat(AT_FDCWD, from, AT_FDCWD, to);
}
