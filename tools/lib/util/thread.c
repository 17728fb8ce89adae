// SPDX-License-Identifier: GPL-2.0-only
/* The library's threads. */
#include <signal.h>
#include <string.h>
#include <time.h>

#include "util/error.h"
#include "util/thread.h"

int ls_thread_start(pthread_t *thread, void *(*run)(void *data), void *data)
{
	sigset_t all, before;
	int errnum;

	sigfillset(&all);
	pthread_sigmask(SIG_SETMASK, &all, &before);
	errnum = pthread_create(thread, NULL, run, data);
	pthread_sigmask(SIG_SETMASK, &before, NULL);
	return errnum ? linescan_fail(errnum, "cannot start a thread: %s", strerror(errnum)) : 0;
}

/* Returns false if the ticker is stopped. */
static bool wait_a_period(struct ls_ticker *ticker)
{
	struct timespec due;
	bool running;
	int errnum = 0;

	clock_gettime(CLOCK_MONOTONIC, &due);
	due.tv_nsec += ticker->period_ms % 1000 * 1000000L;
	due.tv_sec += ticker->period_ms / 1000 + due.tv_nsec / 1000000000;
	due.tv_nsec %= 1000000000;

	pthread_mutex_lock(&ticker->lock);
	while (ticker->running && !errnum)
		errnum = pthread_cond_timedwait(&ticker->changed, &ticker->lock, &due);
	running = ticker->running;
	pthread_mutex_unlock(&ticker->lock);
	return running;
}

static void *run_ticker(void *data)
{
	struct ls_ticker *ticker = data;

	while (wait_a_period(ticker) && ticker->tick(ticker->data))
		;
	return NULL;
}

static void destroy_ticker(struct ls_ticker *ticker)
{
	ticker->running = false;
	pthread_cond_destroy(&ticker->changed);
	pthread_mutex_destroy(&ticker->lock);
}

int ls_ticker_start(struct ls_ticker *ticker)
{
	pthread_condattr_t monotonic;
	int ret;

	pthread_condattr_init(&monotonic);
	pthread_condattr_setclock(&monotonic, CLOCK_MONOTONIC);
	pthread_cond_init(&ticker->changed, &monotonic);
	pthread_condattr_destroy(&monotonic);
	pthread_mutex_init(&ticker->lock, NULL);
	ticker->running = true;

	ret = ls_thread_start(&ticker->thread, run_ticker, ticker);
	if (ret)
		destroy_ticker(ticker);
	return ret;
}

void ls_ticker_stop(struct ls_ticker *ticker)
{
	if (!ticker->running)
		return;
	pthread_mutex_lock(&ticker->lock);
	ticker->running = false;
	pthread_cond_signal(&ticker->changed);
	pthread_mutex_unlock(&ticker->lock);
	pthread_join(ticker->thread, NULL);
	destroy_ticker(ticker);
}

int64_t ls_now_ms(void)
{
	struct timespec now;

	clock_gettime(CLOCK_BOOTTIME, &now);
	return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}
