/* A fresh copy of this program, as a child process that answers through a pipe. It inherits no other file, socket or
 * handle, and it does not outlive its parent. */
#ifndef LKVIEW_BASE_CHILD_H
#define LKVIEW_BASE_CHILD_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

typedef struct Child {
    FILE *output;
    intptr_t process;
} Child;

/* A child that crashes ends itself. */
typedef enum ChildEnd { CHILD_ENDED_ITSELF, CHILD_OUT_OF_TIME, CHILD_KILLED } ChildEnd;

/* The arguments start with the name that main was given, and end with NULL. False with the cause in errno. */
bool child_start(Child *child, const char *const *arguments);

/* Closes the pipe and waits for the child. Call it on the thread that started it. */
ChildEnd child_finish(Child *child);

/* For the child: limits its processor time and returns its end of the pipe. NULL in a process that is no child. */
FILE *child_begin(unsigned seconds);

#endif
