/* Running a reader in a process of its own, so that a file on which it aborts or spins costs only a message. */
#ifndef LKVIEW_ASSIMP_ISOLATED_H
#define LKVIEW_ASSIMP_ISOLATED_H

#include "model/model.h"

typedef bool (*ModelReader)(Model *model, const char *path, Report *report);

/* That process is this program again, so main must call this before it reads its arguments. In such a process it runs
 * the reader and exits. In any other it returns. */
void isolated_serve(int count, char **arguments, ModelReader reader);

/* As calling that reader, which may use `seconds` of processor time. */
bool isolated_read(Model *model, const char *path, unsigned seconds, Report *report);

#endif
