#include "formats/base/parallel.h"

#include "base/maths.h"
#include "formats/base/c_locale.h"

#include <pthread.h>
#include <stdatomic.h>
#include <unistd.h>

typedef struct Job {
    Workers workers;
    const char *stage;
    size_t count;
    Task task;
    void *context;
    atomic_size_t next;
    pthread_mutex_t lock; /* for the two below */
    size_t first_failed;
    lid_error *error;
} Job;

typedef struct Worker {
    Job *job;
    int number;
    pthread_t thread;
} Worker;

/* Tasks start in order, so all before a failed one have started, and will finish. */
static void record_failure(Job *job, size_t index, const lid_error *error)
{
    atomic_store(&job->next, job->count);
    pthread_mutex_lock(&job->lock);
    if (index < job->first_failed) {
        job->first_failed = index;
        lid_error_set(job->error, error->status, NULL, 0, "%s", error->message);
    }
    pthread_mutex_unlock(&job->lock);
}

static void *work(void *argument)
{
    USE_C_LOCALE;
    const Worker *worker = argument;
    Job *job = worker->job;
    lid_error error = {0};
    for (size_t index; (index = atomic_fetch_add(&job->next, 1)) < job->count;) {
        if (worker->number == 0 && job->workers.progress) {
            job->workers.progress(job->workers.context, job->stage, index, job->count);
        }
        if (!job->task(job->context, index, worker->number, &error)) {
            record_failure(job, index, &error);
        }
    }
    return NULL;
}

bool parallel_for(Workers workers, const char *stage, size_t count, Task task, void *context,
                  lid_error *error)
{
    Job job = {workers, stage, count, task, context, 0, PTHREAD_MUTEX_INITIALIZER, SIZE_MAX, error};
    long wanted = workers.count > 0 ? workers.count : sysconf(_SC_NPROCESSORS_ONLN);
    wanted = CLAMP(MIN(wanted, (long)count), 1, MAX_WORKERS);

    /* A thread that cannot start leaves its share to the others. */
    Worker pool[MAX_WORKERS] = {{.job = &job}};
    int started = 1;
    for (; started < wanted; started++) {
        pool[started] = (Worker){.job = &job, .number = started};
        if (pthread_create(&pool[started].thread, NULL, work, &pool[started]) != 0) {
            break;
        }
    }
    work(&pool[0]);
    for (int i = 1; i < started; i++) {
        pthread_join(pool[i].thread, NULL);
    }
    if (workers.progress) {
        workers.progress(workers.context, stage, count, count);
    }
    return job.first_failed == SIZE_MAX;
}
