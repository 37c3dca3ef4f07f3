/* Running a reader in a process of its own, so that a file on which it aborts or spins costs only a message. */
#ifndef LKVIEW_ISOLATED_H
#define LKVIEW_ISOLATED_H

#include "model/model.h"

typedef bool (*ModelReader)(Model *model, const char *path, Report *report);

/* As calling the reader, which may use `seconds` of processor time. */
bool isolated_read(Model *model, const char *path, ModelReader reader, unsigned seconds, Report *report);

#endif
