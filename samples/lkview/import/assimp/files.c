#include "import/assimp/files.h"

#ifdef HAVE_ASSIMP
#include "base/file.h"
#include "base/memory.h"

#include <assimp/cfileio.h>

typedef struct OpenFile {
    struct aiFile callbacks;
    const char *bytes; /* if there is no stream */
    FILE *stream;
    size_t size, position;
} OpenFile;

static size_t size_of(struct aiFile *handle) { return ((OpenFile *)handle)->size; }
static size_t tell(struct aiFile *handle) { return ((OpenFile *)handle)->position; }

static size_t read_items(struct aiFile *handle, char *items, size_t size, size_t count) {
    OpenFile *file = (OpenFile *)handle;
    if (size == 0) return 0;
    if (count > (file->size - file->position) / size) count = (file->size - file->position) / size;
    if (file->stream) {
        count = file_seek(file->stream, file->position) ? fread(items, size, count, file->stream) : 0;
    } else {
        memcpy(items, file->bytes + file->position, count * size);
    }
    file->position += count * size;
    return count;
}

/* An offset that leads backwards comes as a huge number, and the sum wraps round. */
static enum aiReturn seek(struct aiFile *handle, size_t offset, enum aiOrigin origin) {
    OpenFile *file = (OpenFile *)handle;
    const size_t position = offset + (origin == aiOrigin_CUR   ? file->position
                                      : origin == aiOrigin_END ? file->size
                                                               : 0);
    if (position > file->size) return aiReturn_FAILURE;
    file->position = position;
    return aiReturn_SUCCESS;
}

static FILE *open_side_file(uint64_t *size, AssimpFiles *files, const char *name) {
    char *path = path_finder_find_uri(&files->finder, files->source->path, name);
    FILE *stream = path ? file_open(path, size, &files->failure) : NULL;
    if (!path || (stream && !text_table_add(&files->opened, path, 0))) files->out_of_memory = true;
    if (stream) files->failure = (Report){0};
    memory_free(path);
    return stream;
}

static void close_file(struct aiFileIO *callbacks, struct aiFile *handle) {
    (void)callbacks;
    OpenFile *file = (OpenFile *)handle;
    if (file->stream) (void)fclose(file->stream);
    memory_free(file);
}

static struct aiFile *open_file(struct aiFileIO *callbacks, const char *name, const char *mode) {
    (void)mode;
    AssimpFiles *files = (AssimpFiles *)(void *)callbacks->UserData;
    OpenFile *file = memory_allocate(1, sizeof *file);
    files->out_of_memory |= !file;
    if (!file) return NULL;
    const bool is_source = strcmp(name, files->source_name) == 0;
    uint64_t size = files->source->size;
    FILE *stream = is_source ? NULL : open_side_file(&size, files, name);
    *file =
        (OpenFile){.callbacks = {.ReadProc = read_items, .TellProc = tell, .FileSizeProc = size_of, .SeekProc = seek},
                   .bytes = files->source->bytes,
                   .stream = stream,
                   .size = (size_t)size};
    if (is_source || stream) return &file->callbacks;
    memory_free(file);
    return NULL;
}

struct aiFileIO assimp_file_callbacks(AssimpFiles *files) {
    return (struct aiFileIO){.OpenProc = open_file, .CloseProc = close_file, .UserData = (char *)files};
}
#endif
