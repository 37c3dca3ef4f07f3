#include "base/posix/features.h"

#include "import/assimp/isolated.h"

#include "base/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

/* One end of the pipe. Both ends run the same transfer functions, so they cannot disagree about the layout. */
typedef struct PipeEnd {
    FILE *stream;
    bool receiving, failed, out_of_memory;
} PipeEnd;

static void transfer(PipeEnd *end, void *bytes, size_t size) {
    if (end->failed) return;
    end->failed = (end->receiving ? fread(bytes, 1, size, end->stream) : fwrite(bytes, 1, size, end->stream)) != size;
}

/* A pointer that arrives inside a struct says only whether an array follows. This returns the one to keep in its
 * place: NULL after any failure, so that a half-received model can be freed. */
static void *transfer_array(PipeEnd *end, void *array, size_t count, size_t size) {
    if (!end->receiving) {
        if (array) transfer(end, array, count * size);
        return array;
    }
    if (!array || end->failed) return NULL;
    void *received = memory_allocate(count, size);
    if (!received) end->failed = end->out_of_memory = true;
    transfer(end, received, count * size);
    if (!end->failed) return received;
    memory_free(received);
    return NULL;
}

static char *transfer_text(PipeEnd *end, char *text) {
    size_t size = text && !end->receiving ? strlen(text) + 1 : 0;
    transfer(end, &size, sizeof size);
    return transfer_array(end, text, size, 1);
}

static void *transfer_list(PipeEnd *end, void *list, size_t *count, size_t *capacity, size_t size) {
    void *kept = transfer_array(end, list, *count, size);
    if (!kept) *count = 0;
    *capacity = *count;
    return kept;
}

static void transfer_part(PipeEnd *end, ModelMesh *p) {
    p->positions = transfer_array(end, p->positions, p->vertex_count, sizeof *p->positions);
    p->normals = transfer_array(end, p->normals, p->vertex_count, sizeof *p->normals);
    p->uvs = transfer_array(end, p->uvs, p->vertex_count, sizeof *p->uvs);
    p->tangents = transfer_array(end, p->tangents, p->vertex_count, sizeof *p->tangents);
    p->colors = transfer_array(end, p->colors, p->vertex_count, sizeof *p->colors);
    p->indices = transfer_array(end, p->indices, p->index_count, sizeof *p->indices);
    p->smoothing_groups = transfer_array(end, p->smoothing_groups, p->index_count / 3, sizeof *p->smoothing_groups);
}

static void transfer_texture(PipeEnd *end, Texture *t) {
    t->name = transfer_text(end, t->name);
    t->path = transfer_text(end, t->path);
    t->encoded = transfer_array(end, t->encoded, t->encoded_size, 1);
    t->image.pixels = transfer_array(end, t->image.pixels, (size_t)t->image.width * t->image.height, 4);
}

static void transfer_model(PipeEnd *end, Model *m) {
    transfer(end, m, sizeof *m);
    m->meshes = transfer_list(end, m->meshes, &m->mesh_count, &m->mesh_capacity, sizeof *m->meshes);
    m->placements =
        transfer_list(end, m->placements, &m->placement_count, &m->placement_capacity, sizeof *m->placements);
    m->materials = transfer_list(end, m->materials, &m->material_count, &m->material_capacity, sizeof *m->materials);
    m->textures = transfer_list(end, m->textures, &m->texture_count, &m->texture_capacity, sizeof *m->textures);
    m->files = transfer_list(end, m->files, &m->file_count, &m->file_capacity, sizeof *m->files);
    for (size_t i = 0; i < m->mesh_count; i++) transfer_part(end, &m->meshes[i]);
    for (size_t i = 0; i < m->material_count; i++) m->materials[i].name = transfer_text(end, m->materials[i].name);
    for (size_t i = 0; i < m->texture_count; i++) transfer_texture(end, &m->textures[i]);
    for (size_t i = 0; i < m->file_count; i++) m->files[i] = transfer_text(end, m->files[i]);
}

/* The child sends any number of warnings, and then an error or a model. */
typedef struct Message {
    enum { MESSAGE_WARNING, MESSAGE_ERROR, MESSAGE_MODEL } kind;
    char line[REPORT_LINE_SIZE];
} Message;

static void send_warning(void *user, const char *line) {
    Message warning = {.kind = MESSAGE_WARNING};
    (void)snprintf(warning.line, sizeof warning.line, "%s", line);
    transfer(user, &warning, sizeof warning);
}

/* The child leaves no core file, says nothing to the terminal, and does not run the window's signal handlers. */
static void confine(unsigned seconds) {
    (void)setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    (void)setrlimit(RLIMIT_CPU, &(struct rlimit){seconds, (rlim_t)seconds + 1});
    static const int signals[] = {SIGINT, SIGTERM, SIGPIPE, SIGXCPU};
    for (size_t i = 0; i < sizeof signals / sizeof *signals; i++) (void)signal(signals[i], SIG_DFL);
    const int nowhere = open("/dev/null", O_WRONLY);
    (void)dup2(nowhere, STDOUT_FILENO);
    (void)dup2(nowhere, STDERR_FILENO);
}

static void send_result(FILE *stream, const char *path, ModelReader reader) {
    PipeEnd end = {.stream = stream};
    Report report = {.on_warning = send_warning, .user = &end};
    Model model = {0};
    Message last = {.kind = reader(&model, path, &report) ? MESSAGE_MODEL : MESSAGE_ERROR};
    memcpy(last.line, report.error, sizeof last.line);
    transfer(&end, &last, sizeof last);
    if (last.kind == MESSAGE_MODEL) transfer_model(&end, &model);
    (void)fflush(stream);
}

/* False, without a report, if the child stopped before it had finished. */
static bool receive_result(Model *model, FILE *stream, const char *path, Report *report) {
    PipeEnd end = {.stream = stream, .receiving = true};
    Message next = {0};
    for (transfer(&end, &next, sizeof next); !end.failed && next.kind == MESSAGE_WARNING;
         transfer(&end, &next, sizeof next))
        report_warning(report, "%s", next.line);
    if (end.failed) return false;
    if (next.kind == MESSAGE_ERROR) return report_error(report, "%s", next.line);
    transfer_model(&end, model);
    return end.out_of_memory ? report_out_of_memory(report, path) : !end.failed;
}

static bool report_stop(int status, const char *path, unsigned seconds, Report *report) {
    const int cause = WIFSIGNALED(status) ? WTERMSIG(status) : 0;
    if (cause == SIGXCPU)
        return report_error(report, "%s: the reader had not finished after %u s; the file is probably damaged", path,
                            seconds);
    if (cause == SIGKILL) return report_error(report, "%s: the reader was killed, probably for lack of memory", path);
    return report_error(report, "%s: the reader crashed; the file is probably damaged or cut short", path);
}

static bool report_no_process(const char *path, Report *report) {
    return report_error(report, "%s: cannot start a process to read it: %s", path, strerror(errno));
}

bool isolated_read(Model *model, const char *path, ModelReader reader, unsigned seconds, Report *report) {
    int ends[2];
    if (pipe(ends) != 0) return report_no_process(path, report);
    const pid_t child = fork();
    const int kept = child == 0 ? 1 : 0;
    FILE *stream = child < 0 ? NULL : fdopen(ends[kept], child == 0 ? "wb" : "rb");
    if (!stream) {
        report_no_process(path, report);
        (void)close(ends[kept]);
    }
    (void)close(ends[1 - kept]);
    if (child == 0) {
        confine(seconds);
        if (stream) send_result(stream, path, reader);
        _exit(0);
    }
    const bool received = stream && receive_result(model, stream, path, report);
    if (stream) (void)fclose(stream);
    int status = 0;
    while (child > 0 && waitpid(child, &status, 0) < 0 && errno == EINTR) continue;
    return received || report_stop(status, path, seconds, report);
}
