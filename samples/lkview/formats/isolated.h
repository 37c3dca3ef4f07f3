/* Running a reader in a process of its own, so that a file on which it aborts or spins costs only a message. */
#ifndef LKVIEW_ISOLATED_H
#define LKVIEW_ISOLATED_H

#include "model/model.h"

typedef bool (*model_reader)(model *loaded, const char *path, report *to);

/* As calling the reader, which may use `seconds` of processor time. */
bool isolated_read(model *loaded, const char *path, model_reader reader, unsigned seconds, report *to);

#endif
