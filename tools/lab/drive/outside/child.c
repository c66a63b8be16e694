#include "tools/lab/drive/outside/child.h"

#include "base/list.h"
#include "formats/base/clock.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

extern char **environ;

enum {
    READ_BYTES = 1 << 16,
    LONGEST_ANSWER_BYTES = 1 << 26, /* 32 bytes for each weight of the two largest lamps */
    COMMAND_NOT_FOUND = 127         /* the shell's exit status for that */
};

#define TIME_TO_LEAVE_S 1.0

static bool open_pipe(int ends[2])
{
    return pipe(ends) == 0 && fcntl(ends[0], F_SETFD, FD_CLOEXEC) == 0 &&
           fcntl(ends[1], F_SETFD, FD_CLOEXEC) == 0;
}

/* In a process group of its own, so that the shell's children can be ended with it. */
static int spawn(Child *child, const char *command, int input, int output)
{
    posix_spawn_file_actions_t actions;
    posix_spawnattr_t attributes;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
    char *arguments[] = {"sh", "-c", (char *)command, NULL};
    int failure =
        posix_spawn(&child->process, "/bin/sh", &actions, &attributes, arguments, environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    return failure;
}

bool child_start(Child *child, const char *command, const char *name, lid_error *error)
{
    int input[2] = {-1, -1};
    int output[2] = {-1, -1};
    *child = (Child){.name = name};
    bool ok = open_pipe(input) && open_pipe(output) && fcntl(input[1], F_SETFL, O_NONBLOCK) == 0;
    if (ok) {
        errno = spawn(child, command, input[0], output[1]);
        ok = errno == 0;
    }
    ok = ok || lid_fail_errno(error, name, "start");
    close(input[0]);
    close(output[1]);
    child->to = input[1];
    child->from = output[0];
    return ok;
}

/* Tells whether it has left. It is not reaped, so that its group's number stays its own. */
static bool wait_for_exit(const Child *child, siginfo_t *how)
{
    const struct timespec pause = {.tv_nsec = 2000000};
    for (double deadline_s = clock_s() + TIME_TO_LEAVE_S; clock_s() < deadline_s;
         nanosleep(&pause, NULL)) {
        how->si_pid = 0;
        if (waitid(P_PID, (id_t)child->process, how, WEXITED | WNOHANG | WNOWAIT) != 0 ||
            how->si_pid != 0) {
            return how->si_pid != 0;
        }
    }
    return false;
}

static bool fail_as_gone(const Child *child, lid_error *error)
{
    siginfo_t how = {0};
    if (!wait_for_exit(child, &how)) {
        return lid_fail(error, NULL, 0, "%s closed its input or output", child->name);
    }
    if (how.si_code != CLD_EXITED) {
        return lid_fail(error, NULL, 0, "%s was killed by signal %d", child->name, how.si_status);
    }
    return lid_fail(
        error, NULL, 0, "%s ended with exit status %d%s", child->name, how.si_status,
        how.si_status == COMMAND_NOT_FOUND ? ", which means that the shell did not find it" : "");
}

/* A write to a closed pipe raises SIGPIPE. We block it for this thread, and take it off again. */
static ssize_t write_quietly(int descriptor, Span bytes)
{
    sigset_t broken_pipe;
    sigset_t before;
    sigemptyset(&broken_pipe);
    sigaddset(&broken_pipe, SIGPIPE);
    pthread_sigmask(SIG_BLOCK, &broken_pipe, &before);
    ssize_t size = write(descriptor, bytes.start, bytes.size);
    int cause = errno;
    if (size < 0 && cause == EPIPE) {
        sigtimedwait(&broken_pipe, NULL, &(struct timespec){0});
    }
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    errno = cause;
    return size;
}

static bool write_some(Child *child, Span *question, lid_error *error)
{
    ssize_t size = write_quietly(child->to, *question);
    if (size > 0) {
        *question = (Span){question->start + size, question->size - (size_t)size};
    }
    return size >= 0 || errno == EAGAIN || errno == EINTR || fail_as_gone(child, error);
}

static bool read_some(Child *child, bool *has_line, lid_error *error)
{
    char bytes[READ_BYTES];
    ssize_t size = read(child->from, bytes, sizeof bytes);
    if (size <= 0) {
        return (size < 0 && errno == EINTR) || fail_as_gone(child, error);
    }
    const char *line_end = memchr(bytes, '\n', (size_t)size);
    if (*has_line || (line_end && line_end != bytes + size - 1)) {
        return lid_fail(
            error, NULL, 0,
            "%s wrote more than one line for one cycle; its own messages belong on standard error",
            child->name);
    }
    *has_line = line_end != NULL;
    buffer_add(&child->answer, bytes, (size_t)size);
    return buffer_check(&child->answer, error) &&
           (child->answer.count <= LONGEST_ANSWER_BYTES ||
            lid_fail(error, NULL, 0, "%s wrote a line of over 64 MiB", child->name));
}

bool child_ask(Child *child, Span question, double timeout_s, Span *answer, lid_error *error)
{
    buffer_truncate(&child->answer, 0);
    double deadline_s = clock_s() + timeout_s;
    bool has_line = false;
    while (question.size > 0 || !has_line) {
        struct pollfd waits[] = {{child->from, POLLIN},
                                 {question.size > 0 ? child->to : -1, POLLOUT}};
        int ready = poll(waits, COUNT_OF(waits), (int)ceil(1000 * fmax(deadline_s - clock_s(), 0)));
        if (ready == 0 || clock_s() > deadline_s + TIME_TO_LEAVE_S) {
            return lid_fail(error, NULL, 0,
                            "%s gave no whole line within %g s; it must end each row with a line "
                            "end, and flush its output",
                            child->name, timeout_s);
        }
        if ((waits[1].revents && !write_some(child, &question, error)) ||
            (waits[0].revents && !read_some(child, &has_line, error))) {
            return false;
        }
    }
    *answer = (Span){child->answer.items, child->answer.count};
    return true;
}

void child_stop(Child *child)
{
    if (!child->name) {
        return;
    }
    close(child->to);
    if (child->process > 0) {
        wait_for_exit(child, &(siginfo_t){0});
        kill(-child->process, SIGKILL);
        waitpid(child->process, NULL, 0);
    }
    close(child->from);
    buffer_free(&child->answer);
    *child = (Child){0};
}
